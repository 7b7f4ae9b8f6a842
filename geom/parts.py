"""Finding the stem, toe, heel and haunches in a wall's outline.

All in the wall's own frame. Each side of the outline is read upwards from the base:
the slab's tip, its top, perhaps a haunch, then the face of the stem.
"""

from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import NamedTuple

from ..errors import InputError
from ..language import say
from .lines import at_level, crossing, steepness
from .outline import clockwise, corners
from .profile import Profile
from .section import Point, Ring, Segment, bounds
from .tolerances import ROUNDING
from .underside import LEVEL, form_of, underside_of

_SLAB_TOP, _STEEP_SLAB_TOP, _FLAT, _FACE = 35.0, 50.0, 20.0, 68.0  # degrees from the horizontal
_SHORTEST_SLAB = 0.03  # m: anything less is a chamfer
_FLAT_BATTER = 1 / 3  # of a face's height: an edge that rises more is part of the face, however flat
_HIGHEST_SLAB = 0.6  # of the wall's height


class Side(NamedTuple):
    """The front or the back of a wall."""

    slab: tuple[Point, ...]  # from the base's corner over the slab to its root; empty where there is no slab
    haunch: tuple[Point, ...]
    face: tuple[Point, ...]  # from the root, as if there were no haunch, to the crest

    @property
    def root(self) -> Point:
        return self.face[0]

    @property
    def chord(self) -> Segment:
        """The face as one plane. A chamfer or a sloping crest is no part of it, but a long flat batter is."""
        tall = _FLAT_BATTER * (self.face[-1][1] - self.root[1])
        rises = [
            edge for edge in pairwise(self.face) if steepness(edge) > _STEEP_SLAB_TOP or edge[1][1] - edge[0][1] > tall
        ]
        return self.root, rises[-1][1] if rises else self.face[-1]

    @property
    def main(self) -> Segment:
        """The face's tallest straight stretch."""
        return max(pairwise(self.face), key=lambda edge: edge[1][1] - edge[0][1])

    def face_from(self, y: float) -> tuple[Point, ...]:
        """The face above a level, produced downwards if it starts higher."""
        edge = next(edge for edge in pairwise(self.face) if edge[1][1] > max(y, edge[0][1]) + ROUNDING)
        return at_level(edge, y), *self.face[self.face.index(edge[1]) :]


@dataclass(frozen=True, slots=True)
class Parts:
    """A wall's outline in its own frame, divided into its members."""

    outline: Ring
    front: Side
    back: Side
    height: float
    base_width: float
    underside: tuple[Point, ...]  # from the toe to the heel, straight across the root of a key
    base_form: str  # level, inclined or stepped
    key: tuple[Point, ...]  # from the front of its root, round it, to the back of its root; or empty

    @property
    def body(self) -> Ring:
        """The outline without its key."""
        return self._on(self.underside) if self.key else self.outline

    @property
    def levelled(self) -> Ring:
        """The outline as if its underside were level with the toe."""
        if self.base_form == "level":
            return self.body
        back = self.back.slab or self.back.face
        return self._on(((0.0, 0.0), at_level((back[0], back[1]), 0.0) if back[0][1] < 0 else (self.base_width, 0.0)))

    def _on(self, base: tuple[Point, ...]) -> Ring:
        """The outline, closed along another base."""
        toe, *above, heel = _from_toe(self.outline, self.underside, self.key)
        return clockwise(corners([toe, *above, *([heel] if heel[1] > 0 else []), *base[::-1]]))

    @property
    def heel_level(self) -> float:
        """The lowest level on which earth and water press from behind."""
        return min(self.underside[-1][1], 0.0) if self.base_form == "inclined" else 0.0

    @property
    def tilt(self) -> float:
        """tan α of an inclined base, positive where it falls towards the heel."""
        return -self.underside[-1][1] / self.base_width if self.base_form == "inclined" else 0.0

    def slab_outline(self, side: Side) -> Ring:
        x = side.root[0]
        if self.base_form == "level":
            return clockwise([*side.slab, (x, 0.0)])
        under = Profile.through(self.underside)
        back = under.between(0.0, x).points[::-1] if side is self.front else under.between(x, self.base_width).points
        return clockwise(corners([*side.slab, *back]))

    @property
    def toe_length(self) -> float:
        return self.front.root[0] if self.front.slab else 0.0

    @property
    def heel_length(self) -> float:
        return self.base_width - self.back.root[0] if self.back.slab else 0.0

    @property
    def root_level(self) -> float:
        """The level at which the stem is fixed: where its back, which the soil presses on, meets the base."""
        level = (self.back if self.back.slab else self.front).root[1]
        return level if self.base_form == "level" else max(level, self.underside[-1][1])

    @property
    def thinnest_slab(self) -> float:
        """The least thickness of the toe and the heel, chamfers and rounded edges aside."""
        tops = [side.slab[-2:] for side in (self.front, self.back) if side.slab]
        under = Profile.through(self.underside)
        return min((y - under.height(x, 1) for top in tops for x, y in top), default=self.height)

    def length_of(self, member: str) -> float:
        return {"stem": self.height - self.root_level, "toe": self.toe_length, "heel": self.heel_length}[member]

    @property
    def stem(self) -> Ring:
        """The stem above its root, without haunches."""
        level = self.root_level
        return clockwise(corners([*self.front.face_from(level), *self.back.face_from(level)[::-1]]))

    @property
    def core(self) -> Ring:
        """The outline without haunches: they weigh, but are not counted on for strength."""
        front, back = self.front, self.back
        return clockwise(corners([*front.slab, *front.face, *back.face[::-1], *back.slab[::-1]]))

    @property
    def root_width(self) -> float:
        level = self.root_level
        return self.back.face_from(level)[0][0] - self.front.face_from(level)[0][0]

    @property
    def crest_width(self) -> float:
        return self.back.chord[1][0] - self.front.chord[1][0]


def find_parts(outline: Ring) -> Parts:
    """The parts of an outline in its own frame. Raises InputError where it has none that can be checked."""
    _, _, _, height = bounds(outline)
    under = underside_of(outline)
    form = under and form_of(under.line)
    if not under or not form or under.line[0][0] > _SHORTEST_SLAB or abs(under.line[0][1]) > LEVEL:
        raise InputError(say("error.base_not_level"))
    ring = _from_toe(outline, under.line, under.key)
    heel = len(ring) - 1
    crest = [i for i, (_, y) in enumerate(ring) if y >= height - LEVEL]
    front, back = ring[: crest[0] + 1], ring[crest[-1] : heel + 1][::-1]
    if len(crest) != crest[-1] - crest[0] + 1 or len(front) < 2 or len(back) < 2:
        raise InputError(say("error.two_stems"))
    width = ring[heel][0]
    if any(x > width + _SHORTEST_SLAB and steepness(edge) < _FLAT for edge in pairwise(back) for x in _outwards(edge)):
        raise InputError(say("error.base_not_level"))
    return Parts(outline, _side(front, 1, height), _side(back, -1, height), height, width, under.line, form, under.key)


def _from_toe(outline: Ring, line: tuple[Point, ...], key: tuple[Point, ...]) -> Ring:
    """The outline from the bottom of the toe, over the crest, to the bottom of the heel."""
    below = {*line, *key}
    start = next((i for i, point in enumerate(outline) if point not in below and outline[i - 1] in below), 0)
    above = tuple(takewhile(lambda point: point not in below, (*outline[start:], *outline[:start])))
    if len(above) + len(below & set(outline)) != len(outline):
        raise InputError(say("error.base_not_level"))
    return line[0], *above, line[-1]


def _outwards(edge: Segment) -> tuple[float, ...]:
    """The far end of a back edge that runs away from the wall, as the underside of a stepped base does."""
    return (edge[1][0],) if edge[1][0] > edge[0][0] + _SHORTEST_SLAB else ()


def _side(chain: tuple[Point, ...], inwards: int, height: float) -> Side:
    """One side's slab, haunch and face, from its corners listed upwards. `inwards` is +1 for the front."""
    pieces = list(pairwise(chain))
    runs = [inwards * (b[0] - a[0]) for a, b in pieces]
    rises = [b[1] - a[1] for a, b in pieces]
    angles = [steepness(piece) for piece in pieces]
    for (a, _), run, rise, angle in zip(pieces, runs, rises, angles, strict=True):
        if (angle < _FLAT and run < -_SHORTEST_SLAB) or (rise < -_SHORTEST_SLAB and angle > _FLAT):
            raise InputError(say("error.projection", y=a[1]))
    low = [
        i for i in range(1, len(pieces) - 1) if runs[i] > _SHORTEST_SLAB and pieces[i][1][1] < _HIGHEST_SLAB * height
    ]
    tops = [i for i in low if angles[i] <= _SLAB_TOP] or [i for i in low if angles[i] <= _STEEP_SLAB_TOP]
    if not tops:
        return Side((), (), chain)
    top = max(tops, key=lambda i: (round(runs[i], 6), -i))
    while top + 2 < len(pieces) and angles[top + 1] <= _FLAT:
        top += 1
    tallest = max(range(top + 1, len(pieces)), key=lambda i: rises[i])
    face = next(i for i in range(top + 1, len(pieces)) if angles[i] >= _FACE or i == tallest)
    root = crossing(pieces[top], pieces[face]) if face > top + 1 else None
    if root is None:
        return Side(chain[: face + 1], (), chain[face:])
    root = round(root[0], 7), round(root[1], 7)
    return Side((*chain[: top + 1], root), chain[top + 1 : face + 1], (root, *chain[face + 1 :]))
