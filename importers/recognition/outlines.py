"""The wall outlines among a drawing's lines at one scale, and those that fail to close."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.assembly import GAP, Assembler, Assembly
from ...geom.kinds import CANTILEVERS
from ...geom.networks import TooDenseError
from ...geom.profile import Array
from ...geom.section import Point, Ring
from ...language import Text, say
from ..formats.layer_names import role_of
from ..formats.linework import CLOSED, CURVED, FILL, Layer, View
from .pieces import LayerShapes, Piece
from .wall_shapes import DrawnWall, ring_of, wall_kind

_CLEAR = 0.01  # m: a shape this far inside another is its reinforcement


class Gap(NamedTuple):
    """Where an outline that would be a wall is open. In metres."""

    at: Point
    width: float
    layer: str
    ring: Ring
    view: View

    @property
    def note(self) -> Text:
        x, y = (value / self.view.metres for value in self.at)
        return say("note.outline_open", layer=self.layer, x=x, y=y, width=1000 * self.width)


class Outlines(NamedTuple):
    walls: list[DrawnWall]
    gaps: list[Gap]
    dense: list[str]  # layers that could not be searched in full


class _Reading(NamedTuple):
    body: Assembly
    pieces: tuple[Piece, ...]
    tier: int

    @property
    def shape(self) -> shapely.Polygon:
        return self.body.shape

    @property
    def cantilever(self) -> bool:
        return self.body.kind in CANTILEVERS


@np.errstate(divide="ignore", invalid="ignore")  # raised inside GEOS at the mitre of a needle
def find_outlines(view: View, chosen: dict[str, Layer], dimension_lines: Array) -> Outlines:
    """`chosen` and `dimension_lines`, the middles of lines with a figure on them, are in the drawing's units."""
    layers = {name: layer._replace(segments=layer.segments * view.metres) for name, layer in chosen.items()}
    shapes = [LayerShapes(name, layer) for name, layer in layers.items() if len(layer.segments)]
    marks = shapely.STRtree(np.asarray(shapely.points(dimension_lines * view.metres)))
    dense: list[str] = []

    def gather(tier: int) -> list[Piece]:
        found: list[Piece] = []
        for layer in shapes:
            try:
                if layer.name not in dense:
                    found += layer.enclosed(tier == 2) if tier else layer.outlined()
            except TooDenseError:
                dense.append(layer.name)
        return found

    strict = [piece for layer in shapes for piece in layer.closed()] + gather(0)
    readings = _readings(strict, marks, 0)
    for tier in (1, 2):
        loose = gather(tier)
        found = _readings([*loose, *_round(loose, strict)], marks, tier)
        earlier = _Index(readings)
        readings += [new for new in found if all(_adds_to(new, old) for old in earlier.overlapping(new.shape))]
    whole = [piece for layer in shapes if layer.name not in dense for piece in layer.whole_lined()]
    walls = _settled(_with_whole(readings, whole, marks))
    used = {piece.layer for reading, _, _ in walls for piece in reading.pieces}
    open_ones = []
    for layer in shapes:
        if layer.name not in dense and (layer.name in used or not walls or role_of(layer.name) == "wall"):
            try:
                open_ones += _open_outlines(layer, strict, marks, not walls)
            except TooDenseError:
                dense.append(layer.name)
    gaps, index = [], _Index([reading for reading, _, _ in walls])
    for reading, at, width in open_ones:
        within = index.overlapping(reading.shape)
        # What closes inside an open outline is its stem or its bars, and must not pass for the wall.
        if all(_part_of(old, reading) for old in within) and (ring := ring_of(reading.shape)):
            walls = [wall for wall in walls if not any(wall[0] is old for old in within)]
            if not any(shapely.Point(gap.at).dwithin(shapely.Point(at), GAP) for gap in gaps):
                gaps.append(Gap(at, width, reading.pieces[0].layer, ring, view))
    lines = _Lines(layers)
    drawn = [wall for entry in walls if (wall := _described(*entry, lines, view))]
    return Outlines(drawn, gaps, [*dense, *(layer.name for layer in shapes if layer.tangled)])


class _Index:
    def __init__(self, readings: Sequence[_Reading]) -> None:
        self._readings, self._tree = readings, shapely.STRtree([reading.shape for reading in readings])

    def overlapping(self, shape: shapely.Polygon) -> list[_Reading]:
        near = [self._readings[i] for i in sorted(self._tree.query(shape, "intersects").tolist())]
        return [old for old in near if old.shape.intersection(shape).area > 0.05 * min(old.shape.area, shape.area)]


def _readings(pieces: Sequence[Piece], marks: shapely.STRtree, tier: int) -> list[_Reading]:
    if not pieces:
        return []
    shapes = [piece.shape for piece in pieces]
    spare = np.zeros(len(pieces), dtype=bool)
    spare[marks.query(shapely.get_exterior_ring(shapes), "dwithin", 1e-3)[0]] = True
    spare &= [not piece.drawn for piece in pieces]
    bodies = Assembler(shapes, spare, wall_kind).bodies()
    return [_Reading(body, tuple(pieces[i] for i in sorted(body.members)), tier) for body in bodies]


def _round(new: Sequence[Piece], strict: Sequence[Piece]) -> list[Piece]:
    """The strict pieces that new ones may join. Loose lines of the same layer have been read afresh."""
    if not new or not strict:
        return []
    pairs = shapely.STRtree([piece.shape for piece in strict]).query([piece.shape for piece in new], "dwithin", GAP)
    near = {j for i, j in pairs.T.tolist() if strict[j].drawn or strict[j].layer != new[i].layer}
    return [strict[j] for j in sorted(near)]


def _covers(outer: _Reading, inner: _Reading) -> bool:
    return outer.shape.buffer(GAP, join_style="mitre").covers(inner.shape)


def _same(first: _Reading, second: _Reading) -> bool:
    return first.shape.exterior.hausdorff_distance(second.shape.exterior) <= GAP


def _inside(inner: _Reading, outer: _Reading) -> bool:
    shapes = [piece.shape for piece in inner.pieces]
    return any(outer.shape.contains(shape) and outer.shape.exterior.distance(shape) > _CLEAR for shape in shapes)


def _part_of(inner: _Reading, outer: _Reading) -> bool:
    return _covers(outer, inner) and (_inside(inner, outer) or (outer.cantilever and not inner.cantilever))


def _adds_to(new: _Reading, old: _Reading) -> bool:
    """A looser reading counts only where it finds more of a wall than a stricter one did."""
    return _part_of(old, new) or (new.tier == 1 and _covers(new, old) and not _same(new, old))


def _with_whole(readings: list[_Reading], pieces: Sequence[Piece], marks: shapely.STRtree) -> list[_Reading]:
    """An outline of whole lines is more likely meant than a piece of it that some other line cuts off."""
    whole = [
        _Reading(Assembly(piece.shape, kind, frozenset(), False, False, False), (piece,), 0)
        for piece in pieces
        if (kind := wall_kind(piece.shape))
    ]
    earlier, circuits = _Index(readings), _Index(whole)

    def sound(old: _Reading) -> bool:
        drawn = all(piece.drawn for piece in old.pieces)
        return drawn or any(_same(old, new) for new in circuits.overlapping(old.shape))

    added, dropped = [], set()
    for new in whole:
        near = earlier.overlapping(new.shape)
        if near and len(marks.query(new.shape.exterior, "dwithin", 1e-3)):
            continue
        rivals = [old for old in near if sound(old) and not old.body.optional and not _inside(old, new)]
        if all(_covers(new, old) and _is_triangle(new.shape.difference(old.shape)) for old in rivals):
            added.append(new)
        dropped |= {id(old) for old in near if not sound(old) and _covers(new, old) and not rivals}
    return [*(old for old in readings if id(old) not in dropped), *added]


def _is_triangle(shape: shapely.Geometry) -> bool:
    return shapely.get_num_coordinates(shapely.simplify(shapely.buffer(shape, -1e-4), GAP)) == 4


def _settled(readings: Iterable[_Reading]) -> list[tuple[_Reading, list[str], bool]]:
    """Each wall once, with the layers that draw it, and whether another reading contests it."""

    def plainness(reading: _Reading) -> tuple[object, ...]:
        first = reading.pieces[0]
        return reading.tier, reading.body.optional, len(reading.pieces), not first.drawn, role_of(first.layer) != "wall"

    ordered = sorted(readings, key=plainness)
    index, layers = _Index(ordered), {}
    for reading in ordered:
        twins = (old for old in index.overlapping(reading.shape) if id(old) in layers and _same(old, reading))
        layers.setdefault(id(next(twins, reading)), []).extend(piece.layer for piece in reading.pieces)
    distinct = [reading for reading in ordered if id(reading) in layers]
    index = _Index(distinct)
    kept = [
        reading
        for reading in distinct
        if not any(_part_of(reading, other) for other in index.overlapping(reading.shape) if not other.body.optional)
    ]
    index = _Index(kept)
    return [(reading, layers[id(reading)], len(index.overlapping(reading.shape)) > 1) for reading in kept]


def _open_outlines(
    layer: LayerShapes, strict: Sequence[Piece], marks: shapely.STRtree, whole_sides: bool
) -> list[tuple[_Reading, Point, float]]:
    pieces, bridges = layer.bridged(whole_sides)
    if not pieces:
        return []
    middles = shapely.STRtree(np.asarray(shapely.points(bridges.mean(axis=1))))
    found = []
    for reading in _readings([*pieces, *_round(pieces, strict)], marks, 0):
        used = bridges[middles.query(reading.shape.exterior, "dwithin", GAP / 2)]
        if reading.body.optional or not 0 < len(used) <= 8:
            continue
        widest = used[np.linalg.norm(used[:, 1] - used[:, 0], axis=1).argmax()]
        meeting = used[np.linalg.norm(used[:, 1] - widest[1], axis=1) < GAP, 0]
        ends = meeting if len(meeting) == 2 else widest
        width, (x, y) = float(np.hypot(*(ends[1] - ends[0]))), ends.mean(axis=0).tolist()
        if width <= 0.5 or reading.cantilever:
            found.append((reading, (x, y), width))
    return found


class _Lines:
    """Finds the segments that draw an outline, and those drawn over it."""

    def __init__(self, layers: dict[str, Layer]) -> None:
        self._layers = layers
        self._trees: dict[str, shapely.STRtree] = {}

    def about(self, shape: shapely.Polygon, names: Iterable[str]) -> tuple[Layer, int]:
        along, over = [], 0
        edge, body = shape.exterior.buffer(GAP / 2), shape.buffer(2 * GAP)
        for name in names:
            layer = self._layers[name]
            if name not in self._trees:
                self._trees[name] = shapely.STRtree(np.asarray(shapely.linestrings(layer.segments)))
            rows = self._trees[name].query(shape, "dwithin", GAP)
            lines = self._trees[name].geometries[rows]
            shared = shapely.length(shapely.intersection(lines, edge))
            own = shared > np.minimum(10 * GAP, 0.9 * shapely.length(lines))
            # A closed shape that lies against the wall shares a side with it, and still does not draw it.
            outside = layer.strokes[rows[~shapely.covers(body, lines) & layer.having(CLOSED)[rows]]]
            own &= ~np.isin(layer.strokes[rows], outside)
            along.append(layer.where(rows[own]))
            over += len(np.setdiff1d(layer.strokes[rows], layer.strokes[rows[own]]))
        return Layer(*map(np.concatenate, zip(*along, strict=True))), over


def _described(reading: _Reading, layers: list[str], contested: bool, lines: _Lines, view: View) -> DrawnWall | None:
    body, names = reading.body, tuple(dict.fromkeys(layers))
    own, over = lines.about(body.shape, names)
    gaps = np.concatenate([piece.gaps for piece in reading.pieces])
    seams = shapely.union_all([piece.shape for piece in reading.pieces]).area < body.shape.area - 1e-5
    notes = (
        (len(gaps), say("note.gaps_closed", count=len(gaps), widest=1000 * gaps.max(initial=0.0))),
        (len(reading.pieces) > 1, say("note.shapes_joined", count=len(reading.pieces))),
        (seams, say("note.seams_closed")),
        (len(own.flags) and own.having(FILL).all(), say("note.from_hatch")),
        (own.having(CURVED).any(), say("note.curves_flattened")),
        (body.bedded, say("note.bedding_left_out")),
        (over, say("note.lines_left_out", count=over)),
        (body.propped, say("note.stands_on_shape")),
        (contested, say("note.contested")),
    )
    ring, handles = ring_of(body.shape), tuple(dict.fromkeys(filter(None, own.handles.tolist())))
    repairs = tuple(note for applies, note in notes if applies)
    return DrawnWall(ring, names, repairs, view, handles, contested or body.propped) if ring else None
