"""What the adapters of the drawing formats draw on: lines in space, blocks, and annotations."""

from __future__ import annotations

import math
import re
import unicodedata
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError
from ...geom.profile import Array
from ...language import Text, say
from ...model.schema.table import MOST_POINTS
from .linework import CLOSED, DIMENSION, FIGURES, SCALE, VARIABLE, WRITTEN, Layer, Linework

_SAME_POINT = 1e-9  # drawing units
_IN_PLANE = 1e-7  # of a segment's length: moving less along an axis is not moving
_SAME_PLANE = 1e-4  # of the longest segment
DEEPEST = 32
MOST_ENTITIES = 5_000_000
_MOST_SEGMENTS = 4 * MOST_ENTITIES  # a few long polylines, repeated, fill memory as surely as many entities

Vector = Sequence[float]  # x, y, z

_AXES = {"xy": (0, 1, 2), "xz": (0, 2, 1), "yz": (1, 2, 0)}
_NUMBER = re.compile(r"(?:[HBL]=)?(\d{1,3}(?:,\d{3})+|\d+(?:\.\d+)?)(?:MM|M)?")
_SCALE = re.compile(r"(?:(?<![A-Z])S=|縮尺[:=]?|SCALE[:=]?)1[:/](\d+)")


def check_nesting(root: Hashable, contents: Callable[[Any], tuple[int, Iterable[tuple[Hashable, int]]]]) -> None:
    """Refuses blocks that are too deep or too many before any is expanded.

    `contents` gives the number of a block's own entities, and the blocks in it with how often each is repeated.
    """
    known: dict[Hashable, tuple[int, int]] = {}

    def measure(block: Hashable, depth: int) -> tuple[int, int]:
        if block not in known and depth <= DEEPEST:
            total, inner = contents(block)
            levels = 0
            for other, times in inner:
                count, below = measure(other, depth + 1)
                total, levels = total + count * times, max(levels, below + 1)
            known[block] = total, levels
        if block not in known or depth + known[block][1] > DEEPEST:
            raise InputError(say("error.blocks_too_deep", limit=DEEPEST))
        if known[block][0] > MOST_ENTITIES:
            raise InputError(say("error.too_many_entities", limit=MOST_ENTITIES))
        return known[block]

    measure(root, 0)


def _stated_length(text: str) -> float | None:
    """The number in a dimension's text: 4500, 4,500, 4.500, H=4.5m. Of a range, such as 2000～4500, the greatest."""
    matches = [_NUMBER.fullmatch(part) for part in re.split("[~〜]", _plain(text))]
    return max(float(match[1].replace(",", "")) for match in matches if match) if all(matches) else None


def _plain(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).upper().split())


class Sketch:
    """Layers are numbers into `names`, which a drawing's blocks share."""

    def __init__(self, names: dict[str, int] | None = None) -> None:
        self.names = {} if names is None else names
        self._points, self._values, self._rows = array("d"), array("d"), array("q")
        self._expanded = 0
        self._handles: list[str] = []
        self._placed: list[tuple[Layer, np.ndarray]] = []

    def number(self, layer: str) -> int:
        return self.names.setdefault(layer, len(self.names))

    def line(self, layer: str, handle: str, points: Sequence[Vector], flags: int = 0, value: float = 1.0) -> None:
        if len(points) > MOST_POINTS:
            raise InputError(say("error.too_many_points", limit=MOST_POINTS))
        if len(points) < 2:
            return
        if len(points) > 3 and math.dist(points[0], points[-1]) < _SAME_POINT:
            flags |= CLOSED
        elif flags & CLOSED:
            points = [*points, points[0]]
        for point in points:
            self._points.extend(point)
        self._rows.extend((len(points), self.number(layer), flags))
        self._values.append(value)
        self._handles.append(handle)

    def dimension(self, layer: str, start: Vector, end: Vector, shown: float | str) -> None:
        if stated := _stated_length(shown) if isinstance(shown, str) else shown:
            self.line(layer, "", (start, end), DIMENSION, stated)
        elif re.fullmatch(r"[BHT]\d?", _plain(str(shown))):
            self.line(layer, "", (start, end), VARIABLE)

    def text(self, layer: str, text: str, centre: Vector, along: Vector) -> None:
        """Keeps what tells of scale. `along` runs with the text and is as long as the text is high."""
        ends = centre, [a + b for a, b in zip(centre, along, strict=True)]
        stated = _stated_length(text)
        if stated and (stated > 40 or "." in text):  # small whole numbers are marks
            self.line(layer, "", ends, FIGURES, stated)
        elif scale := _SCALE.search(_plain(text)):
            self.line(layer, "", ends, SCALE, float(scale[1]))

    def place(
        self, block: Sketch, matrices: Array, handle: str, layers: Callable[[np.ndarray], np.ndarray], scale: float = 1
    ) -> None:
        """A block under each of some 4 × 4 matrices that act on row vectors. `layers` renumbers its layers."""
        table, numbers = block.table
        if not len(numbers):
            return
        times = len(matrices)
        self._expanded += times * len(numbers)
        if self._expanded > _MOST_SEGMENTS:
            raise InputError(say("error.too_many_entities", limit=MOST_ENTITIES))
        ends = table.segments[None] @ matrices[:, None, :3, :3] + matrices[:, None, None, 3, :3]
        strokes = table.strokes[None] + (table.strokes[-1] + 1) * np.arange(times)[:, None]
        values = np.where(table.having(WRITTEN), table.values, scale)
        handles = np.empty(strokes.size, dtype=object)
        handles[:] = handle
        placed = Layer(
            ends.reshape(-1, 2, 3), strokes.ravel(), np.tile(table.flags, times), handles, np.tile(values, times)
        )
        self._placed.append((placed, np.tile(layers(numbers), times)))

    @cached_property
    def table(self) -> tuple[Layer, np.ndarray]:
        """Everything drawn, still in three dimensions, and the layer of each segment."""
        counts, layers, flags = np.array(self._rows, dtype=np.int64).reshape(-1, 3).T
        points = np.array(self._points).reshape(-1, 3)
        strokes = np.repeat(np.arange(len(counts)), counts - 1)
        starts = np.arange(len(strokes)) + strokes
        own = Layer(
            np.stack((points[starts], points[starts + 1]), axis=1),
            strokes,
            flags[strokes].astype(np.int8),
            np.array(self._handles, dtype=object)[strokes],
            np.array(self._values)[strokes],
        )
        parts, first = [own], len(counts)
        for placed, _ in self._placed:
            parts.append(placed._replace(strokes=placed.strokes + first))
            first += int(placed.strokes[-1]) + 1
        numbers = np.concatenate([layers[strokes], *(numbers for _, numbers in self._placed)])
        self._placed.clear()
        return Layer(*map(np.concatenate, zip(*parts, strict=True))), numbers

    def linework(
        self,
        path: Path,
        units: str | None,
        notes: Sequence[Text],
        *,
        hidden: Iterable[str] = (),
        scaled: bool = False,
        plane: str | None = None,
    ) -> Linework:
        table, numbers = self.table
        notes = list(notes)
        sound = (np.abs(table.segments) < 1e13).all(axis=(1, 2))
        if not sound.all():
            notes.append(say("note.lines_unsound", file=path.name, count=int((~sound).sum())))
            keep = ~np.isin(table.strokes, table.strokes[~sound])
            table, numbers = table.where(keep), numbers[keep]
        keep, axes = _section_plane(table, plane, path, notes)
        table = table._replace(segments=table.segments[:, :, axes])
        written = table.having(WRITTEN)
        drawn = np.flatnonzero(keep & ~written)
        drawn = drawn[np.argsort(numbers[drawn], kind="stable")]
        names = list(self.names)
        groups = np.split(drawn, np.flatnonzero(np.diff(numbers[drawn])) + 1)
        layers = {names[numbers[rows[0]]]: table.where(rows) for rows in groups if len(rows)}
        hidden = set(hidden)
        if off := tuple(name for name in layers if name in hidden):
            notes.append(say("note.layers_hidden", file=path.name, names=off[:12]))
        shown = ~np.isin(numbers, [self.names.get(name, -1) for name in hidden])
        annotations = table.where(keep & written & shown)
        return Linework(path, layers, annotations, frozenset(off), units, scaled, tuple(notes))


def _section_plane(table: Layer, plane: str | None, path: Path, notes: list[Text]) -> tuple[np.ndarray, list[int]]:
    """The segments that lie in the section, and its two axes. XY unless more is drawn upright than flat."""
    spans = np.abs(table.segments[:, 1] - table.segments[:, 0])
    moves = spans > _IN_PLANE * spans.max(axis=1, keepdims=True, initial=0.0)
    lengths = np.linalg.norm(spans, axis=1)
    upright = {name: moves[:, 2] & ~moves[:, _AXES[name][2]] for name in ("xz", "yz")}
    weights = {name: lengths[rows].sum() for name, rows in upright.items()}
    if plane is None:
        sideways = {name: lengths[moves[:, _AXES[name][2]]].sum() for name in upright}
        plane = next((name for name in upright if weights[name] > sideways[name]), "xy")
        if plane == "xy" and (moves[:, 2] & ~moves[:, :2].any(axis=1)).sum() > 1:
            notes.append(say("note.plane_other", file=path.name))
    *axes, depth = _AXES[plane]
    if plane == "xy":
        return np.ones(len(spans), dtype=bool), axes
    notes.append(say("note.plane", file=path.name, plane=plane.upper()))
    depths = table.segments[:, 0, depth]
    rising = depths[upright[plane]]
    near = _SAME_PLANE * lengths.max(initial=0.0)
    if len(rising) and np.ptp(rising) > near:
        raise InputError(say("error.several_planes", plane=plane.upper()))
    return ~moves[:, depth] & (np.abs(depths - (rising[0] if len(rising) else 0.0)) <= near), axes
