"""What a marked-up drawing is made from. Points are in the original drawing's own coordinates."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...analysis.results import Remedy, WallResult
from ...analysis.review import Failure
from ...geom.profile import Array
from ...geom.section import Point, Segment, bounds
from ...language import Text
from ..drawing.model import Box


class Strokes(NamedTuple):
    """The lines of one layer that have one line type."""

    layer: str
    segments: Array  # n × 2 × 2
    pattern: str = "solid"  # or "dashed", or "chain"
    hidden: bool = False


class Lettering(NamedTuple):
    """One line of the original's text."""

    text: str
    corners: tuple[Point, ...]  # of its box, anticlockwise from the foot of its first letter
    align: float  # which of its points is exact: 0 its start, 0.5 its middle, 1 its end
    layer: str


@dataclass(frozen=True)
class Original:
    """All that a drawing shows."""

    name: str
    units: str | None
    strokes: tuple[Strokes, ...]
    texts: tuple[Lettering, ...] = ()
    circles: Array = field(default_factory=lambda: np.empty((0, 3)))  # x, y and radius
    document: Any = None  # of a DXF file, as ezdxf holds it: the marks are added to it, and nothing is redrawn
    layout: str | None = None  # of that document, if the wall is in paper space

    @cached_property
    def segments(self) -> Array:
        """Those that show."""
        return np.concatenate([np.empty((0, 2, 2)), *(one.segments for one in self.strokes if not one.hidden)])

    @cached_property
    def box(self) -> Box:
        corners = np.reshape([text.corners for text in self.texts], (-1, 2))
        points = np.concatenate((self.segments.reshape(-1, 2), corners))
        return bounds([tuple(points.min(axis=0).tolist()), tuple(points.max(axis=0).tolist())])


class StatedValue(NamedTuple):
    """A value that the drawing states."""

    key: str  # of [walls.bars], after "bars.", or the name of a design condition
    value: str
    text: str  # the words that state it; none if it was measured
    used: str | None = None  # what the project has instead, if it differs
    words: tuple[Point, ...] = ()  # the corners of the text that it was read from
    tip: Point | None = None  # a point of the bar that it is about
    apart: bool = False  # that text is on a sheet of paper space, and not where the wall is


class WrongDimension(NamedTuple):
    """A dimension whose figure is not the length that it spans."""

    span: Segment
    stated: float  # m
    drawn: float


class MarkedWall(NamedTuple):
    """One wall of a drawing, with all that is to be written about it."""

    result: WallResult
    factors: tuple[float, float]  # the metres in one unit of the drawing, across and up
    corrections: Mapping[Failure, Remedy | None]  # None where changes were tried, and none passes
    ground: tuple[tuple[Point, ...], ...] = ()  # in front, and behind
    ground_read: bool = False  # from the drawing, and not typed in the project
    readings: tuple[StatedValue, ...] = ()
    unused: tuple[Text, ...] = ()  # about words that look like bars or conditions, and were not used
    dimensions: tuple[WrongDimension, ...] = ()

    def place(self, point: Point) -> Point:
        """Where a point of the wall's own frame is drawn."""
        x, y = self.result.wall.frame.site(point)
        return x / self.factors[0], y / self.factors[1]

    @property
    def outline(self) -> list[Point]:
        return [self.place(point) for point in self.result.wall.parts.outline]


class Markup(NamedTuple):
    """One drawing and its walls."""

    original: Original
    walls: tuple[MarkedWall, ...]
