"""The bars that are drawn in a section: lines along its faces, and rows of dots. All in the wall's own frame."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.lines import steepness
from ...geom.parts import Parts
from ...geom.profile import Array
from ...geom.section import Point
from ...model.project import FACES, Face

_PARALLEL = math.cos(math.radians(6))
_STEEPEST_SLAB = 50.0  # degrees
# All in metres:
LEAST_DEPTH, MOST_DEPTH = 0.02, 0.3
SECOND_LAYER = 0.0395  # the least gap of two layers, less what rounding takes
INTO_BASE = 0.05  # below the root, that a bar reaches if it is anchored in the base
_SHORTEST_PIECE = 0.03
_SAME_DEPTH = 0.006
_BREAK = 0.06  # between the pieces of one bar, as when its dashes are drawn one by one
_THICKEST_BAR = 0.042  # between the two lines of a bar that is drawn with its thickness
_SAME_END = 0.08
_LARGEST_DOT = 0.035  # its radius
_SHORTEST_STOPPED = 0.5  # above the root: a shorter leg is a hook or a starter
ALMOST = 0.85  # of a length: a bar that is so long runs the whole of it


class Edge(NamedTuple):
    """A straight piece of a face. Positions along a stem are its y, and along a slab its x."""

    face: Face
    start: Point
    end: Point

    @property
    def axis(self) -> int:
        return axis_of(self.face)

    def depths(self, points: Array) -> Array:
        """How far points lie inside this face."""
        way = np.subtract(self.end, self.start) / math.dist(self.start, self.end)
        inwards = np.array([-way[1], way[0]]) * (1 if self.face in ("stem_back", "base_bottom") else -1)
        return (points - self.start) @ inwards


class BarRun(NamedTuple):
    """A bar, as far as it runs along a face."""

    face: Face
    depth: float  # of its centre, at the face's critical section or as near to it as the bar comes
    start: float
    end: float
    pieces: tuple[tuple[Point, Point], ...]

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> Point:
        (x0, y0), (x1, y1) = max(self.pieces, key=lambda piece: math.dist(*piece))
        return (x0 + x1) / 2, (y0 + y1) / 2

    def distance(self, point: Point) -> float:
        return float(shapely.MultiLineString(self.pieces).distance(shapely.Point(point)))


class Dot(NamedTuple):
    """A bar that runs along the wall, seen end on."""

    face: Face
    depth: float
    centre: Point
    radius: float


def depth_in_millimetres(depth: float) -> float:
    """To the half millimetre, as a cover and half of a D13 or a D19 are. Any coarser would take from the cover."""
    return round(2000 * depth) / 2


def axis_of(face: str) -> int:
    return 1 if face.startswith("stem") else 0


def edges_of(parts: Parts) -> list[Edge]:
    """The faces that bars follow, each piece running upwards or backwards."""
    lines: list[tuple[Face, Sequence[Point]]] = [
        ("stem_back", parts.back.face),
        ("stem_front", parts.front.face),
        ("base_top", parts.back.slab[::-1]),
        ("base_top", parts.front.slab),
        ("base_bottom", parts.underside),
    ]
    return [
        Edge(face, *piece)
        for face, line in lines
        for piece in pairwise(line)
        if math.dist(*piece) > _SHORTEST_PIECE and (steepness(piece) > _STEEPEST_SLAB) == bool(axis_of(face))
    ]


def _nearest_edges(edges: Sequence[Edge], segments: Array) -> tuple[np.ndarray, Array]:
    """For each segment, the index of the nearest edge that it runs along, or -1; and its depth there."""
    nearest, least = np.full(len(segments), -1), np.full(len(segments), np.inf)
    spans = segments[:, 1] - segments[:, 0]
    for index, edge in enumerate(edges):
        way = np.subtract(edge.end, edge.start) / math.dist(edge.start, edge.end)
        ends, own = np.sort(segments[:, :, edge.axis], axis=1), (edge.start[edge.axis], edge.end[edge.axis])
        shared = np.minimum(ends[:, 1], max(own)) - np.maximum(ends[:, 0], min(own))
        depths = edge.depths(segments)
        fits = (np.abs(spans @ way) > _PARALLEL * np.linalg.norm(spans, axis=1)) & (shared > _SHORTEST_PIECE / 2)
        # A single layer in the middle of a member goes to the face that is in tension, which is listed first.
        fits &= (depths.min(axis=1) >= LEAST_DEPTH) & (depths.max(axis=1) < np.minimum(MOST_DEPTH, least - _SAME_DEPTH))
        nearest[fits], least[fits] = index, depths.max(axis=1)[fits]
    return nearest, least


def dot_at(edges: Sequence[Edge], centre: Point, radius: float) -> Dot | None:
    """A dot, with the face that it is nearest to."""
    apart = [shapely.LineString((edge.start, edge.end)).distance(shapely.Point(centre)) for edge in edges]
    depth, edge = min(zip(apart, edges, strict=True), key=lambda pair: round(pair[0], 3))
    return Dot(edge.face, depth, centre, radius) if LEAST_DEPTH <= depth <= MOST_DEPTH else None


class DrawnBars:
    """The bars among the lines and circles (x, y, radius) in and round a section."""

    def __init__(self, parts: Parts, segments: Array, circles: Array) -> None:
        self.parts, self._edges = parts, edges_of(parts)
        inside = shapely.Polygon(parts.outline).buffer(-LEAST_DEPTH / 2)
        within = shapely.contains_xy(inside, segments[:, :, 0], segments[:, :, 1]).all(axis=1)
        self.lines: Array = segments[within]
        self.runs = _single_lines(
            [run for run in _runs(self._edges, self.lines, self._clear_of_haunch) if self._is_bar(run)]
        )
        circles = circles[shapely.contains_xy(inside, circles[:, 0], circles[:, 1]) & (circles[:, 2] <= _LARGEST_DOT)]
        centres = {(round(x, 4), round(y, 4)): radius for x, y, radius in circles.tolist()}
        self._circles = centres
        self.dots = [dot for centre, radius in centres.items() if (dot := dot_at(self._edges, centre, radius))]

    def _is_bar(self, run: BarRun) -> bool:
        if axis_of(run.face):
            above = run.end - max(run.start, self.parts.root_level)
            return above >= min(_SHORTEST_STOPPED, 0.5 * self.parts.length_of("stem"))
        slabs = [length for length in (self.parts.toe_length, self.parts.heel_length) if length]
        return run.length >= 0.6 * min(slabs, default=math.inf) and run.length > MOST_DEPTH

    def critical(self, face: Face) -> float:
        """The position along a face at which its bars work hardest: just beyond the root of the member in tension."""
        parts, beyond = self.parts, _SAME_END
        if axis_of(face):
            return parts.root_level + 2 * beyond
        on_heel = parts.heel_length and (face == "base_top" or not parts.toe_length)
        return parts.back.root[0] + beyond if on_heel else max(parts.front.root[0] - beyond, parts.front.root[0] / 2)

    def _clear_of_haunch(self, face: Face) -> float:
        """The position nearest to the critical one at which a slab's top is not hidden under a haunch."""
        position = self.critical(face)
        for side in (self.parts.front, self.parts.back) if face == "base_top" else ():
            xs = [x for x, _ in side.haunch]
            if xs and min(xs) < position < max(xs):
                return max(xs) + _SAME_END if side is self.parts.back else min(xs) - _SAME_END
        return position

    def layers(self, face: Face) -> list[BarRun]:
        """The longest bars through a face's critical section, the outermost first."""
        runs = [run for run in self.runs if run.face == face and run.start <= self.critical(face) <= run.end]
        longest = max((run.length for run in runs), default=0.0)
        return sorted(
            (run for run in runs if run.length >= ALMOST * longest), key=lambda run: (round(run.depth, 3), -run.length)
        )

    def stopped(self) -> list[BarRun]:
        """The bars of the stem's back that rise from its root and stop well below others."""
        runs = [run for run in self.runs if run.face == "stem_back"]
        top, root = max((run.end for run in runs), default=0.0), self.parts.root_level
        return [
            run for run in runs if run.start <= self.critical("stem_back") and run.end - root < ALMOST * (top - root)
        ]

    def breaks(self, run: BarRun, tips: Sequence[Point]) -> list[float]:
        """The heights at which a stem's bar is marked as ending: by a tick, or by a join of two lines."""
        joins = [max(a[1], b[1]) for a, b in run.pieces[:-1]] if len(run.pieces) <= 3 else []
        return self.ticks(run, tips) or self._clear_of_ends(run, joins)

    def _clear_of_ends(self, run: BarRun, heights: Sequence[float]) -> list[float]:
        low, high = self.parts.root_level + _SHORTEST_STOPPED, run.end - _SHORTEST_STOPPED / 2
        return sorted({round(y, 3) for y in heights if low < y < high})

    def ticks(self, run: BarRun, tips: Sequence[Point]) -> list[float]:
        """The heights of the short strokes on a stem's bar, but for those at the tips of leaders."""
        ticks = [
            min(line, key=run.distance)[1]
            if min(map(run.distance, line)) < _SAME_DEPTH
            else (line[0][1] + line[1][1]) / 2
            for line in ([(x, y) for x, y in segment] for segment in self.lines.tolist())
            if math.dist(*line) < _SHORTEST_STOPPED / 3
            and steepness((line[0], line[1])) < 80
            and shapely.LineString(line).dwithin(shapely.MultiLineString(run.pieces), _SAME_DEPTH)
            and not any(shapely.LineString(line).dwithin(shapely.Point(tip), _SAME_DEPTH) for tip in tips)
        ]
        return self._clear_of_ends(run, ticks)

    def has_dot_at(self, point: Point) -> bool:
        return any(math.dist(centre, point) <= radius + _SAME_DEPTH / 3 for centre, radius in self._circles.items())

    def row(self, dot: Dot) -> list[Dot]:
        """The dots that are in line with one, in order along their face."""
        row = [
            other
            for other in self.dots
            if other.face == dot.face
            and abs(other.depth - dot.depth) <= _SAME_DEPTH
            and math.isclose(other.radius, dot.radius, abs_tol=_SAME_DEPTH / 3)
        ]
        return sorted(row, key=lambda other: other.centre[axis_of(dot.face)])


def _runs(edges: Sequence[Edge], segments: Array, critical: Callable[[Face], float]) -> Iterator[BarRun]:
    nearest, depths = _nearest_edges(edges, segments)
    for face in FACES:
        axis = axis_of(face)
        pieces = {
            (a, b): depth
            for index, depth, ends in zip(nearest.tolist(), depths.tolist(), segments.round(5).tolist(), strict=True)
            if index >= 0 and edges[index].face == face
            for a, b in [sorted(((x, y) for x, y in ends), key=lambda point: point[axis])]
        }
        for run in _joined([BarRun(face, depth, a[axis], b[axis], ((a, b),)) for (a, b), depth in pieces.items()]):
            yield run._replace(depth=_depth_at(run, edges, critical(face)))


def _depth_at(run: BarRun, edges: Sequence[Edge], position: float) -> float:
    """A bar's depth at a position along its face, or at its nearest end. It need not be quite parallel to the face."""
    axis, points = axis_of(run.face), np.array(run.pieces).reshape(-1, 2)
    position = min(max(position, run.start), run.end)
    point = np.array([np.interp(position, points[:, axis], points[:, other]) for other in (0, 1)])
    own = [edge for edge in edges if edge.face == run.face]
    edge = min(own, key=lambda edge: shapely.LineString(edge[1:]).distance(shapely.Point(point)))
    return float(edge.depths(point))


def _joined(pieces: list[BarRun]) -> list[BarRun]:
    """Pieces that follow one another become one bar. Those that overlap are different bars."""
    runs: list[BarRun] = []
    for piece in sorted(pieces, key=lambda piece: (piece.start, -piece.end)):
        for index, run in enumerate(runs):
            follows = -_SAME_DEPTH <= piece.start - run.end <= _BREAK
            across = abs(piece.pieces[0][0][1 - axis_of(run.face)] - run.pieces[-1][1][1 - axis_of(run.face)])
            if follows and min(across, abs(piece.depth - run.depth)) <= _SAME_DEPTH:
                runs[index] = run._replace(
                    depth=max(run.depth, piece.depth), end=piece.end, pieces=(*run.pieces, *piece.pieces)
                )
                break
        else:
            runs.append(piece)
    return runs


def _single_lines(runs: list[BarRun]) -> list[BarRun]:
    """Where bars are drawn with their thickness, each pair of lines as one bar. That is so on every face or on none."""
    kept: list[BarRun] = []
    doubled: set[Face] = set()
    for run in sorted(runs, key=lambda run: run.depth):
        for index, other in enumerate(kept):
            alike = max(abs(run.start - other.start), abs(run.end - other.end)) <= _SAME_END
            if alike and run.face == other.face and _SAME_DEPTH < run.depth - other.depth <= _THICKEST_BAR:
                kept[index] = other._replace(depth=(run.depth + other.depth) / 2, pieces=(*other.pieces, *run.pieces))
                doubled.add(run.face)
                break
        else:
            kept.append(run)
    return kept if doubled == {run.face for run in runs} else runs
