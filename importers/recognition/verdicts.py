"""Sorting the readings of a sheet at one scale into walls, doubtful shapes and open outlines."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ...geom.assembly import GAP
from ...geom.grouping import Indices
from ...geom.junctions import TooDenseError
from ...geom.kinds import CANTILEVERS
from ...geom.section import Point, Ring
from ...language import Text, say
from ..formats.layer_names import role_of
from ..formats.linework import CURVED, FILL
from .attachments import Part
from .evidence import DOUBTFUL, WeighedReading, is_wall, weigh
from .outlines import OutlineSearch, Reading
from .rivals import is_inside, overlap, plainest, touching
from .view import View
from .wall_shapes import DrawnWall, ring_of, side_of

_DECISIVE = 1.2  # a difference in the evidence for two readings of the same lines
_WIDEST_PLAIN_GAP = 0.5  # m: with a whole side missing, only a cantilever's outline is telling
_THINNEST_BLOCK = 0.08  # m: what stands on a crest and is thinner is a post


class Gap(NamedTuple):
    """Where an outline that would be a wall is open. In metres."""

    at: Point
    width: float
    layer: str
    ring: Ring
    view: View

    @property
    def note(self) -> Text:
        x, y = self.view.to_drawing(self.at).tolist()
        return say("note.outline_open", layer=self.layer, x=x, y=y, width=1000 * self.width)


class Shapes(NamedTuple):
    """What was found at one scale, or at several."""

    walls: tuple[DrawnWall, ...] = ()
    doubtful: tuple[DrawnWall, ...] = ()
    gaps: tuple[Gap, ...] = ()
    dense: tuple[str, ...] = ()  # layers that could not be searched in full

    def with_those_of(self, other: Shapes) -> Shapes:
        return Shapes(*((*own, *more) for own, more in zip(self, other, strict=True)))  # pyright: ignore[reportArgumentType]


@np.errstate(divide="ignore", invalid="ignore")  # raised inside GEOS at the mitre of a needle
def find_shapes(view: View, rows: Indices, searched: Indices, other_units: bool = False) -> Shapes:
    """Among some `rows` of those lines that are `searched` at all. `other_units`: the header names other units."""
    readings, dense = _readings(view, rows)
    candidates = weigh(plainest(readings, view), view, searched, other_units)
    candidates = _without_beaten([candidate for candidate in candidates if candidate.score >= DOUBTFUL])
    best = max((candidate.score for candidate in candidates), default=0.0)
    sure = [candidate for candidate in candidates if is_wall(candidate, best)]
    closed = [candidate for candidate in sure if not candidate.reading.opening]
    shapes = [candidate.reading.shape for candidate in closed]
    contested = {index for a, b in touching(shapes) if overlap(shapes[a], shapes[b]) for index in (a, b)}
    walls = [_described(candidate, view, index in contested) for index, candidate in enumerate(closed)]
    gaps = [_gap(candidate, view) for candidate in sure if candidate.reading.opening]
    gaps = [gap for gap in gaps if gap.width <= _WIDEST_PLAIN_GAP or not walls]
    rest = [one for one in candidates if not one.reading.opening and not any(one is other for other in closed)]
    doubtful = [_described(candidate, view, False)._replace(suspicion=_suspicion(candidate)) for candidate in rest]
    return Shapes(tuple(walls), tuple(doubtful), tuple(gaps), tuple(dense))


def _readings(view: View, rows: Indices) -> tuple[list[Reading], list[str]]:
    """Of all layers together, or where that is too much, of each by itself; and the layers that are too dense."""
    lines = view.annotation.lines
    layers = np.unique(lines.layer[rows]).tolist()
    found: list[Reading] = []
    try:
        search = OutlineSearch(view, rows)
        found = [reading for reading in search.readings() if _is_telling(reading)]
        if search.complete:
            return found, []
    except TooDenseError:
        pass
    if len(layers) == 1:
        return found, [lines.names[layers[0]]]
    each = [_readings(view, rows[lines.layer[rows] == layer]) for layer in layers]
    return [reading for own, _ in each for reading in own], [name for _, dense in each for name in dense]


def _is_telling(reading: Reading) -> bool:
    return not reading.opening or reading.opening.gap <= _WIDEST_PLAIN_GAP or reading.kind in CANTILEVERS


def _without_beaten(candidates: list[WeighedReading]) -> list[WeighedReading]:
    """Of those that overlap, or lie face to face, the one that the evidence favours."""
    candidates = sorted(candidates, key=lambda candidate: -candidate.score)
    shapes, beaten = [candidate.reading.shape for candidate in candidates], set()
    for a, b in touching(shapes):
        if a not in beaten and b not in beaten:
            lead = (_lead if overlap(shapes[a], shapes[b]) else _lead_beside)(candidates[a], candidates[b])
            beaten |= {b} if lead > 0 else {a} if lead < 0 else set()
    silhouettes = [
        shapely.union_all([one.reading.shape, *one.reading.pieces(Part.RIB)])
        for one in candidates
        if one.reading.pieces(Part.RIB)
    ]
    return [
        candidate
        for index, candidate in enumerate(candidates)
        if index not in beaten and not any(_is_congruent(shapes[index], other) for other in silhouettes)
    ]


def _lead(first: WeighedReading, second: WeighedReading) -> float:
    """Above 0 where the first of two readings of the same lines stands alone, and below 0 where the second does."""
    difference = first.score - second.score
    if is_inside(second.reading.shape, first.reading.shape):
        return difference + _DECISIVE
    if is_inside(first.reading.shape, second.reading.shape):
        return difference - _DECISIVE
    if abs(difference) >= _DECISIVE:
        return difference
    return first.spanned - second.spanned


def _lead_beside(first: WeighedReading, second: WeighedReading) -> float:
    """The same for two shapes that touch. Of two that share much of a face, one is the stone or the fill behind."""
    one, other = first.reading.shape, second.reading.shape
    shared = one.exterior.intersection(other.buffer(2 * GAP))
    heights = [shape.bounds[3] - shape.bounds[1] for shape in (one, other)]
    if shared.is_empty or shared.bounds[3] - shared.bounds[1] < 0.5 * min(heights):
        return 0.0
    kinds = [(own.reading.kind in CANTILEVERS) for own in (first, second)]
    if all(kinds):
        return 0.0
    if any(kinds):
        return kinds[0] - kinds[1]
    if abs(first.score - second.score) >= _DECISIVE:
        return first.score - second.score
    if abs(heights[0] - heights[1]) > 0.05:
        return heights[0] - heights[1]
    x, y = shapely.get_coordinates(shared).T
    lean = np.sign(x[y.argmax()] - x[y.argmin()])  # stone lies under a wall that leans
    return float(lean * (other.centroid.x - one.centroid.x))


def _is_congruent(shape: shapely.Polygon, other: shapely.Geometry) -> bool:
    """Whether a shape is a wall and its counterfort in one outline: the same wall, cut through the counterfort."""
    shift = np.subtract(shapely.bounds(other)[:2], shape.bounds[:2])
    moved = shapely.transform(shape, lambda points: points + shift)
    return moved.symmetric_difference(other).area < 0.03 * shape.area


def _layers(candidate: WeighedReading, view: View) -> tuple[str, ...]:
    """Those that draw a shape: the one that draws most of it first."""
    lines, rows = view.annotation.lines, candidate.rows
    lengths = np.bincount(lines.layer[rows], lines.length[rows] * np.where(lines.drawn[rows], 1.0, 0.01))
    order = sorted(
        np.flatnonzero(lengths).tolist(), key=lambda index: (role_of(lines.names[index]) != "wall", -lengths[index])
    )
    return tuple(lines.names[index] for index in order) or ("",)


def _gap(candidate: WeighedReading, view: View) -> Gap:
    opening = candidate.reading.opening
    assert opening
    return Gap((opening.place.real, opening.place.imag), opening.gap, _layers(candidate, view)[0], candidate.ring, view)


def _suspicion(candidate: WeighedReading) -> Text:
    causes = tuple(say(f"note.against_{kind}") for kind in candidate.against[:2])
    return say("note.doubtful", causes=causes or (say("note.against_unsupported"),))


def _described(candidate: WeighedReading, view: View, contested: bool) -> DrawnWall:
    reading, own = candidate.reading, view.annotation.lines.table.where(candidate.rows)
    gaps, propped = (
        [turn.gap for turn in reading.gaps],
        bool(reading.pieces(Part.PROP)) and Part.FOOTING not in reading.joined,
    )
    blocks = max(reading.pieces(Part.FENCE), key=lambda piece: piece.area, default=None)
    blocks = blocks if blocks and blocks.bounds[2] - blocks.bounds[0] >= _THINNEST_BLOCK else None
    rib = max(reading.pieces(Part.RIB), key=lambda piece: piece.area, default=None)
    drains = reading.pieces(Part.BACKFILL)
    sides = {side_of(piece, reading.shape) for piece in drains}
    notes = (
        (gaps, say("note.gaps_closed", count=len(gaps), widest=1000 * max(gaps, default=0.0))),
        (reading.joined, say("note.shapes_joined", count=len(reading.joined) + 1)),
        (reading.seams, say("note.seams_closed")),
        (Part.KEY in reading.joined, say("note.key_joined")),
        (Part.CAP in reading.joined, say("note.cap_joined")),
        (len(own.flags) and own.having(FILL).all(), say("note.from_hatch")),
        (own.having(CURVED).any(), say("note.curves_flattened")),
        (reading.pieces(Part.BEDDING), say("note.bedding_left_out")),
        (reading.pieces(Part.PILE), say("note.piles_left_out")),
        (candidate.over, say("note.lines_left_out", count=candidate.over)),
        (propped, say("note.stands_on_shape")),
        (contested, say("note.contested")),
    )
    return DrawnWall(
        candidate.ring,
        _layers(candidate, view),
        tuple(note for applies, note in notes if applies),
        view,
        tuple(dict.fromkeys(filter(None, own.handles.tolist()))),
        contested or propped,
        blocks=ring_of(blocks) if blocks else None,
        counterfort=ring_of(rib) if rib else None,
        footing=ring_of(reading.footing) if reading.footing else None,
        drain=ring_of(drains[0]) if len(sides) == 1 else None,
        exposed=candidate.exposed,
    )
