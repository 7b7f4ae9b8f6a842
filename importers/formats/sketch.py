"""What the adapters of the drawing formats draw on: lines in space, blocks, and annotations."""

from __future__ import annotations

import math
import re
import unicodedata
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...geom.profile import Array
from ...language import Text, say
from ...model.schema.table import MOST_POINTS
from .linework import (
    CLOSED,
    DIMENSION,
    FARTHEST,
    ILLEGIBLE,
    VARIABLE,
    WRITTEN,
    Leader,
    Linework,
    SegmentTable,
    SetAside,
    TextLine,
    Viewport,
    legible,
    squeezed,
)
from .paper_space import Window, over_windows, span_of, viewport_of
from .section_plane import section_plane

_SAME_POINT = 1e-9  # drawing units
DEEPEST = 32
MOST_ENTITIES = 5_000_000
_MOST_SEGMENTS = 4 * MOST_ENTITIES  # a few long polylines, repeated, fill memory as surely as many entities

_ROUND = 0.02  # of the radius: a closed curve that keeps this near to a circle is one
_WIDE, _NARROW = 1.1, 0.7  # of a text's height: the width of a full-width letter, and of any other

# Until a sketch is finished, texts, circles and leaders are segments too, so that a block's matrix moves them all
# alike. A text is two sides of its box, and a circle is a radius.
_TEXT, _CIRCLE, _LEADER, _ARROWHEAD = 1 << 9, 1 << 10, 1 << 11, 1 << 12
_MARKS = _TEXT | _CIRCLE | _LEADER | _ARROWHEAD
BY_BLOCK, BY_LAYER = 1 << 13, 1 << 14  # in a block: the line type is that of the insert, or of the insert's layer

Vector = Sequence[float]  # x, y, z

_NUMBER = re.compile(r"(?:[HBLTW]\d?=)?(\d{1,3}(?:,\d{3})+|\d+(?:\.\d+)?)(?:MM|M)?")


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


def stated_length(text: str) -> float | None:
    """The number in a dimension's text: 4500, 4,500, 4.500, H=4.5m. Of a range, such as 2000～4500, the greatest."""
    matches = [_NUMBER.fullmatch(part) for part in re.split("[~〜]", squeezed(legible(text)))]
    return max(float(match[1].replace(",", "")) for match in matches if match) if all(matches) else None


def letter_widths(text: str) -> float:
    """An estimate of a text's width, in its own heights."""
    if text.isascii():
        return _NARROW * len(text)
    return sum(_WIDE if unicodedata.east_asian_width(letter) in "WFA" else _NARROW for letter in text)


class _Wording(NamedTuple):
    text: str
    align: float
    layout: str


class Sketch:
    """A drawing or a block while it is read. Blocks share the numbered layers and wordings of their `parent`."""

    def __init__(self, parent: Sketch | None = None, layout: str = "") -> None:
        self.names: dict[str, int] = parent.names if parent else {"0": 0}
        self.line_type = 0  # flags that every line takes, until it is set again
        self._wordings: list[_Wording] = parent._wordings if parent else []
        self._layout = layout
        self._points, self._values, self._rows = array("d"), array("d"), array("q")
        self._expanded = 0
        self._handles: list[str] = []
        self._placed: list[tuple[SegmentTable, np.ndarray]] = []
        self._viewports: list[Viewport] = []
        self._set_aside: list[SetAside] = []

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
        if flags & CLOSED and len(points) > 8 and (centre := _centre_if_round(points)):
            self.circle(layer, centre, points[0])
        else:
            self._add(layer, handle, points, flags | self.line_type, value)

    def _add(self, layer: str, handle: str, points: Sequence[Vector], flags: int, value: float) -> None:
        for point in points:
            self._points.extend(point)
        self._rows.extend((len(points), self.number(layer), flags))
        self._values.append(value)
        self._handles.append(handle)

    def dimension(self, layer: str, start: Vector, end: Vector, shown: float | str) -> None:
        if stated := stated_length(shown) if isinstance(shown, str) else shown:
            self._add(layer, "", (start, end), DIMENSION, stated)
        elif re.fullmatch(r"[BHT]\d?", squeezed(str(shown))):
            self._add(layer, "", (start, end), VARIABLE, 1.0)

    def circle(self, layer: str, centre: Vector, rim: Vector) -> None:
        """A circle through a point of its rim, or a dot if that is its centre."""
        self._add(layer, "", (centre, rim), _CIRCLE, 1.0)

    def arrowhead(self, layer: str, corners: Sequence[Vector]) -> None:
        """A filled triangle."""
        self._add(layer, "", (*corners, corners[0]), _ARROWHEAD, 1.0)

    def leader(self, layer: str, points: Sequence[Vector], text: str = "") -> None:
        """A leader, from the tip of its arrow."""
        if 1 < len(points) <= MOST_POINTS:
            self._add(layer, "", points, _LEADER, self._worded(text, 0.0))

    def text(self, layer: str, text: str, foot: Vector, along: Vector, up: Vector, align: float = 0.0) -> None:
        """A line of text in the box that `along` and `up` span from the foot of its first letter."""
        if not text.strip():
            return
        top, end = ([a + b for a, b in zip(foot, side, strict=True)] for side in (up, along))
        self._add(layer, "", (top, foot, end), _TEXT, self._worded(text.strip(), align))

    def _worded(self, text: str, align: float) -> int:
        self._wordings.append(_Wording(legible(text), align, self._layout))
        return len(self._wordings) - 1

    def place(
        self,
        block: Sketch,
        matrices: Array,
        handle: str,
        layers: Callable[[np.ndarray], np.ndarray],
        scale: float = 1,
        layer_type: int = 0,
    ) -> None:
        """A block under each of some 4 × 4 matrices that act on row vectors.

        `layers` renumbers its layers. Its lines that go by the block take `line_type`, and those that go by the
        insert's layer take `layer_type`.
        """
        table, numbers = block.table
        if not len(numbers):
            return
        times = len(matrices)
        self._expanded += times * len(numbers)
        if self._expanded > _MOST_SEGMENTS:
            raise InputError(say("error.too_many_entities", limit=MOST_ENTITIES))
        ends = table.segments[None] @ matrices[:, None, :3, :3] + matrices[:, None, None, 3, :3]
        strokes = table.strokes[None] + (table.strokes[-1] + 1) * np.arange(times)[:, None]
        values = np.where(table.having(WRITTEN | _MARKS), table.values, scale)
        flags = table.flags & ~(BY_BLOCK | BY_LAYER)
        flags[table.having(BY_BLOCK)] |= self.line_type
        flags[table.having(BY_LAYER)] |= layer_type
        handles = np.empty(strokes.size, dtype=object)
        handles[:] = handle
        placed = SegmentTable(
            ends.reshape(-1, 2, 3), strokes.ravel(), np.tile(flags, times), handles, np.tile(values, times)
        )
        self._placed.append((placed, np.tile(layers(numbers), times)))

    def with_layouts(self, layouts: Sequence[tuple[Sketch, Sequence[Window]]]) -> Sketch:
        """The model, with the sheets of paper space.

        What lies over a viewport goes where the viewport shows it in the model. The rest of each sheet is set to the
        right of all that came before.
        """
        whole = Sketch(self)
        model = self.table[0]
        whole._placed += [self.table] if len(model.flags) else []
        right = span_of(model)[1] if len(model.flags) else None
        for paper, windows in layouts:
            table, numbers = paper.table
            table = table._replace(values=paper._on_layout(table))
            segments, outside = table.segments.copy(), np.ones(len(numbers), dtype=bool)
            for window, rows in over_windows(table, table.having(_TEXT), table.having(_LEADER), windows):
                segments[rows] = segments[rows] @ window.to_model[:3, :3] + window.to_model[3, :3]
                outside &= ~rows
                whole._viewports.append(viewport_of(paper._layout, window))
            if outside.any():
                start, end = span_of(table.where(outside))
                shift = 0.0 if right is None else right + (end - start) - start
                segments[outside, :, 0] += shift
                if right is not None:
                    whole._set_aside.append(SetAside(paper._layout, start + shift, end + shift))
                right = end + shift
            if len(numbers):
                whole._placed.append((table._replace(segments=segments), numbers))
        return whole

    def _on_layout(self, table: SegmentTable) -> Array:
        """The table's values, with each text given this layout's name. Those of its blocks have none."""
        values = table.values.copy()
        for row in np.flatnonzero(table.having(_TEXT)).tolist():
            wording = self._wordings[int(values[row])]
            if not wording.layout:
                values[row] = self._worded(wording.text, wording.align)
        return values

    @property
    def is_blank(self) -> bool:
        """Whether it has no lines. Nothing can be drawn on it once this is asked."""
        return bool(self.table[0].having(WRITTEN | _MARKS).all())

    @cached_property
    def table(self) -> tuple[SegmentTable, np.ndarray]:
        """Everything drawn, still in three dimensions, and the layer of each segment."""
        counts, layers, flags = np.array(self._rows, dtype=np.int64).reshape(-1, 3).T
        points = np.array(self._points).reshape(-1, 3)
        strokes = np.repeat(np.arange(len(counts)), counts - 1)
        starts = np.arange(len(strokes)) + strokes
        own = SegmentTable(
            np.stack((points[starts], points[starts + 1]), axis=1),
            strokes,
            flags[strokes].astype(np.int32),
            np.array(self._handles, dtype=object)[strokes],
            np.array(self._values)[strokes],
        )
        parts, first = [own], len(counts)
        for placed, _ in self._placed:
            parts.append(placed._replace(strokes=placed.strokes + first))
            first += int(placed.strokes[-1]) + 1
        numbers = np.concatenate([layers[strokes], *(numbers for _, numbers in self._placed)])
        self._placed.clear()
        return SegmentTable(*map(np.concatenate, zip(*parts, strict=True))), numbers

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
        sound = (np.abs(table.segments) < FARTHEST).all(axis=(1, 2))
        if not sound.all():
            notes.append(say("note.lines_unsound", file=path.name, count=int((~sound).sum())))
            keep = ~np.isin(table.strokes, table.strokes[~sound])
            table, numbers = table.where(keep), numbers[keep]
        keep, axes = section_plane(table.segments, table.having(_MARKS), plane, path, notes)
        table = table._replace(segments=table.segments[:, :, axes])
        written = table.having(WRITTEN)
        drawn = np.flatnonzero(keep & ~table.having(WRITTEN | _MARKS))
        drawn = drawn[np.argsort(numbers[drawn], kind="stable")]
        names = list(self.names)
        groups = np.split(drawn, np.flatnonzero(np.diff(numbers[drawn])) + 1)
        layers = {names[numbers[rows[0]]]: table.where(rows) for rows in groups if len(rows)}
        hidden = set(hidden)
        if off := tuple(name for name in layers if name in hidden):
            notes.append(say("note.layers_hidden", file=path.name, names=off[:12]))
        shown = ~np.isin(numbers, [self.names.get(name, -1) for name in hidden])
        annotations = table.where(keep & written & shown)
        whole = shown if keep.all() else shown & ~np.isin(table.strokes, table.strokes[~keep])
        texts, leaders, circles = (whole & table.having(flag) for flag in (_TEXT, _LEADER, _CIRCLE))
        radii = table.segments[circles]
        lines = self._texts(table.where(texts), numbers[texts])
        pointers = self._leaders(table.where(leaders), numbers[leaders])
        if unread := sum(own.text == ILLEGIBLE for own in (*lines, *pointers)):
            notes.append(say("note.texts_unread", file=path.name, count=unread))
        return Linework(
            path,
            layers,
            annotations,
            frozenset(off),
            units,
            scaled,
            tuple(notes),
            lines,
            pointers,
            np.column_stack((radii[:, 0], np.linalg.norm(radii[:, 1] - radii[:, 0], axis=1))),
            tuple(self._viewports),
            table.segments[whole & table.having(_ARROWHEAD)],
            tuple(self._set_aside),
        )

    def _texts(self, sides: SegmentTable, numbers: np.ndarray) -> tuple[TextLine, ...]:
        top, foot, end = sides.segments[::2, 0], sides.segments[::2, 1], sides.segments[1::2, 1]
        heights, widths = np.linalg.norm(top - foot, axis=1), np.linalg.norm(end - foot, axis=1)
        angles = np.degrees(np.arctan2(*(end - foot).T[::-1])).round(6) % 360
        columns = (top + end) / 2, heights, angles, widths, sides.values[::2].astype(int), numbers[::2]
        names, lines = list(self.names), []
        for centre, height, angle, width, index, layer in zip(*(column.tolist() for column in columns), strict=True):
            if height > 0:
                text, align, layout = self._wordings[index]
                lines.append(TextLine(text, tuple(centre), height, angle, width, align, names[layer], layout))
        return tuple(lines)

    def _leaders(self, rows: SegmentTable, numbers: np.ndarray) -> tuple[Leader, ...]:
        names, leaders = list(self.names), []
        for start, stop in pairwise([*np.flatnonzero(np.diff(rows.strokes, prepend=-1)).tolist(), len(numbers)]):
            points = [rows.segments[start, 0].tolist(), *rows.segments[start:stop, 1].tolist()]
            text = self._wordings[int(rows.values[start])].text
            leaders.append(Leader(tuple((x, y) for x, y in points), text, names[numbers[start]]))
        return tuple(leaders)


def _centre_if_round(ring: Sequence[Vector]) -> Vector | None:
    """The centre of a closed line whose points go evenly round one."""
    if math.dist(ring[0], ring[1]) > 0.5 * math.dist(ring[0], ring[len(ring) // 2]):
        return None
    centre = [(min(axis) + max(axis)) / 2 for axis in zip(*ring, strict=True)]
    radii = [math.dist(centre, point) for point in ring]
    even = max(radii) - min(radii) <= _ROUND * max(radii)
    return centre if even and all(math.dist(a, b) < 0.8 * radii[0] for a, b in pairwise(ring)) else None
