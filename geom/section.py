"""Area, first moments and centroid of a polygon by the coordinate method (座標値法)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

Point = tuple[float, float]
Ring = tuple[Point, ...]
"""A polygon's corners, clockwise, the first not repeated."""
Segment = tuple[Point, Point]


def edges(ring: Sequence[Point]) -> Iterator[Segment]:
    return zip(ring, (*ring[1:], ring[0]), strict=True)


def bounds(points: Sequence[Point]) -> tuple[float, float, float, float]:
    """Left, bottom, right and top."""
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


class Share(NamedTuple):
    """What the edge that leaves `corner` adds to each sum: one row of the report's table."""

    corner: Point
    area: float
    moment_x: float  # about the x axis
    moment_y: float


class Section(NamedTuple):
    """A polygon's area and first moments, with what each edge adds to them."""

    ring: Ring
    shares: tuple[Share, ...]
    area: float
    moment_x: float
    moment_y: float

    @property
    def centroid(self) -> Point:
        return self.moment_y / self.area, self.moment_x / self.area


def measure(ring: Ring) -> Section:
    """The section properties of a clockwise ring."""
    shares = tuple(
        Share(
            (x0, y0),
            (x1 * y0 - x0 * y1) / 2,
            (x1 - x0) * (y0**2 + (y1 - y0) * (y1 + 2 * y0) / 3) / 2,
            -(y1 - y0) * (x0**2 + (x1 - x0) * (x1 + 2 * x0) / 3) / 2,
        )
        for (x0, y0), (x1, y1) in edges(ring)
    )
    return Section(
        ring,
        shares,
        sum(share.area for share in shares),
        sum(share.moment_x for share in shares),
        sum(share.moment_y for share in shares),
    )
