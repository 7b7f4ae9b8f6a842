"""Columns of improved soil (柱状改良) in plan: where their rows lie, and the section that each has to itself."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ..geom.section import Point
from ..geom.tolerances import ROUNDING
from .schema.improvement import ColumnsTable


class ColumnSection(NamedTuple):
    """A circle, less what it shares with the columns that overlap it. Bending is across the wall."""

    area: float
    centroid: float  # from the toe
    inertia: float
    modulus: float  # the section modulus of its farther edge
    girth: float  # the length that touches the soil


class ColumnRow(NamedTuple):
    """One row of columns along the wall."""

    x: float  # from the toe
    shaft: ColumnSection
    head: ColumnSection  # the part of it that lies under the base


class ColumnLayout(NamedTuple):
    """The rows under one base, front first. Lengths are in metres."""

    diameter: float
    pitch: float  # along the wall
    base_width: float
    rows: tuple[ColumnRow, ...]

    @property
    def left(self) -> float:
        """The front face of the block that the columns make."""
        return self.rows[0].x - self.diameter / 2

    @property
    def right(self) -> float:
        return self.rows[-1].x + self.diameter / 2

    @property
    def spacings(self) -> list[float]:
        """From each row's centre to the next."""
        return [b.x - a.x for a, b in pairwise(self.rows)]

    @property
    def head_area(self) -> float:
        """Of one column of each row, so far as they lie under the base."""
        return sum(row.head.area for row in self.rows)

    @property
    def block_ratio(self) -> float:
        """The share of the block's plan that is columns."""
        return sum(row.shaft.area for row in self.rows) / ((self.right - self.left) * self.pitch)

    @property
    def lap(self) -> float:
        """The narrowest joint between two rows, along the wall. Zero unless every row overlaps the next."""
        widest = max(self.spacings, default=self.diameter)
        return min(math.sqrt(max(self.diameter**2 - widest**2, 0.0)), self.pitch)

    @property
    def covered(self) -> float:
        """How much of the block's width the columns take up."""
        return self.diameter + sum(min(spacing, self.diameter) for spacing in self.spacings)

    def count(self, length: float) -> int:
        """The columns of one row in a wall of this length. They are spread evenly, so are no further apart than the
        pitch."""
        return max(math.ceil(length / self.pitch - ROUNDING), 1)

    def centres(self, length: float) -> list[Point]:
        """Each column's x and station."""
        count = self.count(length)
        return [(row.x, length * (index + 0.5) / count) for row in self.rows for index in range(count)]


def row_places(table: ColumnsTable, base_width: float) -> tuple[float, ...]:
    """Each row's distance from the toe. Without a spacing, the outer faces are flush with the ends of the base."""
    if isinstance(table.rows, list):
        return tuple(sorted(table.rows))
    gaps = table.rows - 1
    spacing = table.spacing or max(base_width - table.diameter, 0.0) / max(gaps, 1)
    return tuple(base_width / 2 + spacing * (index - gaps / 2) for index in range(table.rows))


def layout_of(table: ColumnsTable, base_width: float) -> ColumnLayout:
    return _layout(table.diameter, table.pitch, base_width, row_places(table, base_width))


@lru_cache(maxsize=256)
def _layout(diameter: float, pitch: float, base_width: float, places: tuple[float, ...]) -> ColumnLayout:
    """Where columns overlap, each has the part that is nearer to its own centre."""
    borders = pairwise((-math.inf, *((a + b) / 2 for a, b in pairwise(places)), math.inf))
    rows = (
        ColumnRow(
            x,
            _section(diameter / 2, pitch, x, left, right),
            _section(diameter / 2, pitch, x, max(left, 0.0), min(right, base_width)),
        )
        for x, (left, right) in zip(places, borders, strict=True)
    )
    return ColumnLayout(diameter, pitch, base_width, tuple(rows))


def _section(radius: float, pitch: float, centre: float, left: float, right: float) -> ColumnSection:
    """The part of a circle that lies between two x, and within half the pitch of its centre along the wall."""
    start, end = max(left - centre, -radius), min(right - centre, radius)
    if end - start < ROUNDING:
        return ColumnSection(0.0, centre, 0.0, 0.0, 0.0)
    flat = math.sqrt(max(radius**2 - pitch**2 / 4, 0.0))  # nearer the centre than this, its width is the pitch
    inner, outer = (min(max(x, start), end) for x in (-flat, flat))
    arcs = (start, inner), (outer, end)
    area, first, second, girth = (
        sum(_of_circle(radius, b)[order] - _of_circle(radius, a)[order] for a, b in arcs) for order in range(4)
    )
    area, first, second = (
        own + pitch * (outer**power - inner**power) / power for power, own in enumerate((area, first, second), 1)
    )
    shift = first / area
    inertia = second - area * shift**2
    return ColumnSection(area, centre + shift, inertia, inertia / max(end - shift, shift - start), girth)


def _of_circle(radius: float, x: float) -> tuple[float, float, float, float]:
    """The integrals over x of a circle's width, of that times x and times x², and of the length of its two arcs."""
    half, angle = math.sqrt(max(radius**2 - x**2, 0.0)), math.asin(x / radius)
    second = (x * (2 * x**2 - radius**2) * half + radius**4 * angle) / 4
    return x * half + radius**2 * angle, -2 * half**3 / 3, second, 2 * radius * angle
