"""The bars of the counterforts: main bars along the sloping edge, and ties to the stem and the heel."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...geom.bends import bent_length
from ...geom.lines import at_level, crossing, offset
from ...geom.section import Point, Segment
from ...model.bars import BarSet
from ...model.reinforcement import BarGroup
from ..core.formula import SILENT
from ..core.joints import rib_stations
from ..loads.weights import rib_outline
from ..members.bar_choice import RIB_PITCH, Ribs, rib_depth_of_bars, rib_layer
from ..members.cutoff import anchorage_length
from .cage import Cage
from .marks import Anchor, Path, bend_radius, beyond, gaps_along, round_up_to_10mm
from .mats import between, height_on, run_along, straightened
from .placing import Obstacles

_SLIDES = tuple(way * count * 0.01 for count in range(13) for way in (1, -1))[1:]  # m, of a tie along its member
_LIFTS = np.array([0.0, 0.003, 0.006, 0.01, 0.015, 0.02, 0.03, 0.04])  # m, of its tails off their mat


def add_rib_bars(cage: Cage, ribs: Ribs) -> None:
    wall, main = cage.study.wall, ribs.main
    assert wall.counterforts
    edge, each = (max(rib_outline(wall)), wall.parts.back.chord[1]), rib_layer(cage.study)
    stem, heel = (ribs.ties[member].bar.size for member in ("stem", "heel"))
    depth = rib_depth_of_bars(cage.study, main.bar.size, max(stem, heel)) / 1000
    # At each side the heel's ties lie outside the main bars, and the stem's outside those.
    half = wall.counterforts.thickness / 2 - rib_depth_of_bars(cage.study, main.bar.size, stem + heel) / 1000
    for layer in range(math.ceil(main.count / each)):
        count, inset = min(each, main.count - layer * each), layer * RIB_PITCH / 1000
        beside = [half * (2 * index / (count - 1) - 1) for index in range(count)] if count > 1 else [0.0]
        path, anchor = _main(cage, _moved(edge, depth + inset), BarSet(main.bar, RIB_PITCH), inset, layer)
        stations = tuple(at + aside for at in rib_stations(wall) for aside in beside)
        cage.schedule.in_section("C", "counterfort", BarGroup(count, main.bar), [path], stations, anchor=anchor)
    for member, ties in ribs.ties.items():
        wrap = (main.bar.size + ties.bar.size) / 2000
        width = 2 * (half + wrap + (heel / 1000 if member == "stem" else 0.0))
        _ties(cage, member, ties, _moved(edge, depth - wrap), max(width, 2 * ties.bar.size / 1000))


def _moved(edge: Segment, distance: float) -> Segment:
    a, b = offset(edge, distance)
    return a, b


def _over(slope: Segment, x: float) -> Point:
    return crossing(slope, ((x, 0.0), (x, 1.0))) or slope[0]


def _main(cage: Cage, slope: Segment, bars: BarSet, inset: float, layer: int) -> tuple[Path, Anchor]:
    """From the stem's front bars down the slope, down the heel's tip, and back along the bottom mat."""
    front, floor = cage.lines["stem_front"], cage.floor(bars.bar.size, layer * bars.bar.size / 1000)
    met = crossing(slope, (front[-2], front[-1])) or slope[1]
    top, x = at_level(slope, min(met[1], front[-1][1])), floor[-1][0] - inset
    knee = _over(slope, x)
    knee = knee if knee[1] > height_on(floor, x) + 0.1 else at_level(slope, height_on(floor, x) + 0.1)

    def build(foot: float) -> Path:
        return straightened([top, knee, *run_along(floor, knee[0], -foot)])

    def held(path: Path) -> Path:
        return beyond(path, 1, max(rib_outline(cage.study.wall))[1], -1)

    return cage.schedule.anchored("stem_back", bars, build, held, cage.schedule.tail(bars.bar))


def _ties(cage: Cage, member: str, ties: BarSet, slope: Segment, width: float) -> None:
    """Each starts at the far mat of the stem or the heel, where its tails run along the wall."""
    study, parts, size = cage.study, cage.parts, ties.bar.size / 1000
    front, floor = cage.lines["stem_front"], cage.floor(ties.bar.size)
    start, end = (parts.root_level, front[-1][1]) if member == "stem" else (parts.back.root[0], floor[-1][0])
    count = gaps_along(end - start, ties.spacing)
    bottom = cage.lines["base_bottom"]
    mat = (cage.bars.sets["stem_front" if member == "stem" else "base_bottom"].bar.size / 1000 + size) / 2
    lifts = _LIFTS * (1 if member == "stem" else 1j)
    obstacles = Obstacles(mark for mark in cage.schedule.marks if mark.role != "stem_ties")
    heads = [path[-1] for mark in cage.schedule.marks if mark.role == "stem_ties" for path in mark.copies]
    crossed = (cage.bars.ribs.ties["stem"].bar.size / 1000 + size) / 2 if cage.bars.ribs else 0.0

    def leg(at: float) -> Segment:
        if member == "stem":
            x = between(front, at, at + 0.01)[0][0] + mat
            return (x, at), (max(min(at_level(slope, at)[0], floor[-1][0]), x + 0.01), at)
        y = height_on(bottom, at) + mat
        return (at, y), (at, max(min(_over(slope, at)[1], front[-1][1]), y + 0.01))

    def free(places: list[float]) -> Iterator[Segment | None]:
        """The tie at each place, if its tails and its head, which run along the wall, meet no other bar."""
        legs = list(map(leg, places))
        feet, tops = np.array(legs).view(complex)[..., 0].T
        tails = feet + lifts[:, None]  # by lift and tie
        clear = obstacles.clear(tails, ties.bar.size) & (np.abs(tails - feet) < np.abs(tops - feet) / 2)
        clear &= obstacles.clear(tops[None], ties.bar.size)
        for at, (_, head), own, serving in zip(places, legs, tails.T.tolist(), clear.T.tolist(), strict=True):
            tail = own[serving.index(True)] if start <= at <= end and any(serving) else None
            if tail is None or any(math.hypot(x - at, max(y - head[1], 0.0)) < crossed for x, y in heads):
                yield None
            else:
                yield (tail.real, tail.imag), head

    planned = [start + (end - start) * (index + 0.5) / count for index in range(count)]
    laid: dict[float, Segment] = {}
    for slide in (slide for slide in _SLIDES if abs(slide) < 0.45 * (end - start) / count):
        if left := [at for at in planned if at not in laid]:
            laid |= {at: tie for at, tie in zip(left, free([at + slide for at in left]), strict=True) if tie}
    copies = [laid.get(at) or leg(at) for at in planned]
    if member == "stem":
        embedded = [parts.back.face_from(y)[0][0] - x for (x, y), _ in copies]
    else:
        embedded = [height_on(tuple(parts.back.slab[:0:-1]), x) - y for (x, y), _ in copies]
    radius = bend_radius(study, ties.bar)
    stations = rib_stations(study.wall)
    room = stations[0] - cage.schedule.spans[0][0] - width / 2
    short = anchorage_length(study, SILENT, "stem_back", ties) - min(embedded) + radius / 2
    tail = max(min(max(cage.schedule.tail(ties.bar), round_up_to_10mm(short)), room), size)
    anchor = Anchor("stem_back", ties, bent_length([(0.0, min(embedded)), (0.0, 0.0), (tail, 0.0)], radius))
    stirrup = (study.rules.detailing.stirrup_radius + 0.5) * size
    cage.schedule.in_section(
        "C", f"{member}_ties", ties, copies, stations, straddle=(width, tail), anchor=anchor, radius=stirrup
    )
