"""What every drawing format is reduced to: segments on layers, texts, leaders and circles, in its own units."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...geom.section import Point
from ...language import Text

METRES = {"mm": 0.001, "m": 1.0, "cm": 0.01, "inch": 0.0254, "ft": 0.3048}
FARTHEST = 1e13  # drawing units: a coordinate beyond this is damage
LARGEST = 500_000_000  # bytes

CLOSED, FILL, CURVED = 1, 2, 4  # what a segment is part of
# Segments that stand for a dimension, and for one that shows a symbol such as H.
DIMENSION, VARIABLE = 8, 64
WRITTEN = DIMENSION | VARIABLE
DASHED, CHAIN = 128, 256  # line types: dashes or dots, as for what is hidden; dash and dot, as for axes and boundaries
BROKEN = DASHED | CHAIN
_LONGEST_TEXT = 1000  # letters in one line
ILLEGIBLE = "…‥…"  # stands for a text that is not read
_ENDLESS_FIGURE = re.compile(r"(?:\d,?){30}")


class SegmentTable(NamedTuple):
    """Columns, with a row for each segment."""

    segments: Array  # n × 2 × 2
    strokes: np.ndarray  # equal for the successive segments of one line
    flags: np.ndarray
    handles: np.ndarray
    values: Array  # the n of 1:n at which a line is drawn; of an annotation, the number that it shows

    def where(self, rows: np.ndarray) -> SegmentTable:
        return SegmentTable(*(column[rows] for column in self))

    def having(self, flags: int) -> np.ndarray:
        return self.flags & flags != 0


class TextLine(NamedTuple):
    """One line of text."""

    text: str  # as it is shown
    centre: Point
    height: float
    angle: float  # degrees anticlockwise, from 0 to 360
    width: float  # an estimate, unless the format records it: the font is not known
    align: float  # which of its points is exact, whatever the font: 0 its start, 0.5 its middle, 1 its end
    layer: str
    layout: str = ""  # the sheet of paper space that it stands on; none in model space

    @property
    def plain(self) -> str:
        return squeezed(self.text)

    @property
    def direction(self) -> Point:
        return math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))

    @property
    def ends(self) -> tuple[Point, Point]:
        """Its start and its end, half-way up the letters."""
        return self._point(-0.5, 0.0), self._point(0.5, 0.0)

    @property
    def corners(self) -> tuple[Point, ...]:
        """Anticlockwise from the foot of its first letter."""
        return self._point(-0.5, -0.5), self._point(0.5, -0.5), self._point(0.5, 0.5), self._point(-0.5, 0.5)

    def _point(self, widths: float, heights: float) -> Point:
        (x, y), (cos, sin) = self.centre, self.direction
        along, up = widths * self.width, heights * self.height
        return x + along * cos - up * sin, y + along * sin + up * cos


class Leader(NamedTuple):
    """A leader that is an entity of its own. One that is drawn as loose lines is among the segments."""

    points: tuple[Point, ...]  # from the tip of its arrow
    text: str  # a multileader's own, its lines parted by new lines; they are among the texts too
    layer: str


class Viewport(NamedTuple):
    """A window of paper space on the model."""

    layout: str
    box: tuple[float, float, float, float]  # left, bottom, right and top of what it shows
    scale: float  # units of the model in one of the paper


class SetAside(NamedTuple):
    """What a sheet of paper space has outside its viewports. It is moved to the right of the model, in paper units."""

    layout: str
    left: float  # where it lies then
    right: float


def legible(text: str) -> str:
    """A text as it may be searched. One longer than any note, or with a figure longer than any number, is not read."""
    endless = len(text) > _LONGEST_TEXT or _ENDLESS_FIGURE.search(unicodedata.normalize("NFKC", text))
    return ILLEGIBLE if endless else text


def squeezed(text: str) -> str:
    """Text in half-width capitals, without its spaces."""
    return "".join(unicodedata.normalize("NFKC", text).upper().split())


@dataclass(frozen=True, eq=False)
class Linework:
    """All that a drawing shows. Of hidden layers, only the segments are kept."""

    path: Path
    layers: dict[str, SegmentTable]
    annotations: SegmentTable
    hidden: frozenset[str]  # layers that are frozen or switched off
    header_units: str | None
    scaled: bool  # the format itself records each line's scale
    notes: tuple[Text, ...]
    texts: tuple[TextLine, ...] = ()
    leaders: tuple[Leader, ...] = ()
    circles: Array = field(default_factory=lambda: np.empty((0, 3)))  # x, y and radius, which is 0 for a point
    viewports: tuple[Viewport, ...] = ()
    arrowheads: Array = field(default_factory=lambda: np.empty((0, 2, 2)))  # the sides of filled triangles
    set_aside: tuple[SetAside, ...] = ()

    @cached_property
    def extents(self) -> dict[str, Array]:
        """For each layer, the rows left, bottom, right and top of its segments."""
        ends = {name: layer.segments.transpose(1, 2, 0) for name, layer in self.layers.items()}
        return {name: np.concatenate((np.minimum(a, b), np.maximum(a, b))) for name, (a, b) in ends.items()}
