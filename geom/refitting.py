"""A ground line round concrete that has changed: each side is cut short at it, or carried on level to it.

`ahead` ends where the line met the old wall's front, and `behind` starts where it left its back.
"""

from collections.abc import Sequence

from .profile import FAR, Profile, through_concrete
from .section import Point, Ring
from .tolerances import SAME_PLACE


def new_contacts(
    ahead: Sequence[Point], behind: Sequence[Point], rings: Sequence[Ring]
) -> tuple[Point | None, Point | None]:
    """Where the ground meets the new concrete, in front and behind; None where that side misses it."""
    lines = Profile.through([*ahead, (FAR / 4, ahead[-1][1])]), Profile.through([(-FAR / 4, behind[0][1]), *behind])
    fronts, backs = ([found for ring in rings if (found := line.contacts(ring))] for line in lines)
    return min((found[0] for found in fronts), default=None), max((found[1] for found in backs), default=None)


def rejoined(ahead: Sequence[Point], front: Point, ring: Ring, back: Point, behind: Sequence[Point]) -> list[Point]:
    """The whole ground line, through the new contacts `front` and `back`."""
    before = [point for point in ahead if point[0] < front[0] - SAME_PLACE]
    after = [(x, y) for x, y in behind if (round(x - back[0], 6), round(y - back[1], 6)) > (0, 0)]
    return [*before, front, *through_concrete(ring, front, back), back, *after]
