"""A piled wall as the ground and the wall below it feel it: with no help from its piles."""

from __future__ import annotations

from ...geom.section import Point
from ..core.forces import Resultant


def as_if_spread(total: Resultant, width: float) -> tuple[Point, Point] | None:
    """(x, q) at the ends of the contact that the base would have alone; None if it would overturn."""
    distance = (total.resisting_moment - total.overturning_moment) / total.vertical
    if not 0 < distance < width:
        return None
    if distance < width / 3:
        return (0.0, 2 * total.vertical / (3 * distance)), (3 * distance, 0.0)
    if distance > 2 * width / 3:
        return (3 * distance - 2 * width, 0.0), (width, 2 * total.vertical / (3 * (width - distance)))
    mean, tilt = total.vertical / width, 3 - 6 * distance / width
    return (0.0, mean * (1 + tilt)), (width, mean * (1 - tilt))
