"""A wall's own coordinates: toe at the origin, retained soil on the right."""

from collections.abc import Sequence
from typing import NamedTuple

from .outline import clockwise
from .section import Point, Ring, bounds
from .underside import LEVEL, underside_of


class Frame(NamedTuple):
    """Converts between the site's coordinates and a wall's own."""

    toe: Point
    sign: int  # +1 where the soil is retained on the right of the site's section, -1 on the left

    def x(self, site_x: float) -> float:
        # Rounding to 0.1 µm makes the result independent of where the wall stands, even in survey coordinates.
        return round(self.sign * (site_x - self.toe[0]), 7) + 0.0

    def local(self, point: Point) -> Point:
        return self.x(point[0]), round(point[1] - self.toe[1], 7) + 0.0

    def site(self, point: Point) -> Point:
        return self.toe[0] + self.sign * point[0], self.toe[1] + point[1]

    def ring(self, ring: Ring) -> Ring:
        return clockwise([self.local(point) for point in ring])

    def line(self, points: Sequence[Point]) -> tuple[Point, ...]:
        """A line that runs left to right on the site, running front to back."""
        return tuple(self.local(point) for point in points)[:: self.sign]

    def site_line(self, points: Sequence[Point]) -> tuple[Point, ...]:
        """The reverse of `line`."""
        return tuple(map(self.site, points))[:: self.sign]


def frame_of(ring: Ring, sign: int) -> Frame:
    """The origin is at the bottom of the toe, which a key or an inclined base may reach below."""
    left, bottom, right, _ = bounds(ring)
    under = underside_of(ring)
    if under and (toe := under.line[0 if sign > 0 else -1][1]) > bottom + LEVEL:
        bottom = toe
    return Frame((left if sign > 0 else right, bottom), sign)
