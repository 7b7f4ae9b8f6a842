"""The bars of the counterforts: main bars along the sloping edge, and ties to the stem and the heel."""

from __future__ import annotations

import math

from ...geom.bends import bent_length
from ...geom.lines import at_level, crossing, offset
from ...geom.section import Point, Segment
from ...model.bars import BarSet
from ...model.reinforcement import BarGroup
from ..core.formula import SILENT
from ..core.joints import rib_stations
from ..loads.weights import rib_outline
from ..members.bar_choice import RIB_PITCH, Ribs, rib_layer
from ..members.cutoff import anchorage_length
from .cage import Cage
from .marks import Anchor, Path, bend_radius, beyond, gaps_along, round_up_to_10mm
from .mats import between, height_on, run_along, straightened


def add_rib_bars(cage: Cage, ribs: Ribs) -> None:
    wall, main = cage.study.wall, ribs.main
    assert wall.counterforts
    edge, depth = (max(rib_outline(wall)), wall.parts.back.chord[1]), cage.depth["stem_back"]
    each, half = rib_layer(cage.study), wall.counterforts.thickness / 2 - depth
    for layer in range(math.ceil(main.count / each)):
        count, inset = min(each, main.count - layer * each), layer * RIB_PITCH / 1000
        beside = [half * (2 * index / (count - 1) - 1) for index in range(count)] if count > 1 else [0.0]
        path, anchor = _main(cage, _moved(edge, depth + inset), BarSet(main.bar, RIB_PITCH), inset, layer)
        stations = tuple(at + aside for at in rib_stations(wall) for aside in beside)
        cage.schedule.in_section("C", "counterfort", BarGroup(count, main.bar), [path], stations, anchor=anchor)
    for member, ties in ribs.ties.items():
        # Round the outside of the main bars, but never into the cover.
        least = (cage.study.rules.cover.stem + ties.bar.size / 2) / 1000
        inside = max(depth - (main.bar.size + ties.bar.size) / 2000, min(least, depth))
        _ties(cage, member, ties, _moved(edge, inside), wall.counterforts.thickness - 2 * inside)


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
    copies, embedded = [], []
    for at in (start + (end - start) * (index + 0.5) / count for index in range(count)):
        if member == "stem":
            x = between(front, at, at + 0.01)[0][0] + (cage.bars.sets["stem_front"].bar.size / 1000 + size) / 2
            copies.append(((x, at), (max(min(at_level(slope, at)[0], floor[-1][0]), x + 0.01), at)))
            embedded.append(parts.back.face_from(at)[0][0] - x)
        else:
            y = height_on(floor, at)
            copies.append(((at, y), (at, max(min(_over(slope, at)[1], front[-1][1]), y + 0.01))))
            embedded.append(height_on(tuple(parts.back.slab[:0:-1]), at) - y)
    width, radius = max(width - 2 * size if member == "heel" else width, 2 * size), bend_radius(study, ties.bar)
    stations = rib_stations(study.wall)
    room = stations[0] - cage.schedule.spans[0][0] - width / 2
    short = anchorage_length(study, SILENT, "stem_back", ties) - min(embedded) + radius / 2
    tail = max(min(max(cage.schedule.tail(ties.bar), round_up_to_10mm(short)), room), size)
    anchor = Anchor("stem_back", ties, bent_length([(0.0, min(embedded)), (0.0, 0.0), (tail, 0.0)], radius))
    stirrup = (study.rules.detailing.stirrup_radius + 0.5) * size
    cage.schedule.in_section(
        "C", f"{member}_ties", ties, copies, stations, straddle=(width, tail), anchor=anchor, radius=stirrup
    )
