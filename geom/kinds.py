"""Telling from a shape what kind of wall it is, and which way it is likely to face."""

import math

from ..errors import InputError
from .frame import frame_of
from .lines import steepness
from .parts import Parts, find_parts
from .section import Ring

CANTILEVERS = ("inverted-t", "l", "reverse-l")
_LEAST_LEAN = 0.05  # m: a back that overhangs its root by less is upright
_GRAVITY_BASE = (0.25, 1.2)  # the base's width over the height
_PARALLEL = 0.5  # degrees
_THICKEST_BLOCKS = 0.6  # m, with their backing concrete


def kind_of(parts: Parts) -> str | None:
    """The type of wall that has these proportions. None for a shape that is no wall: a frame, an elevation, a kerb."""
    stem_height = parts.height - parts.root_level
    slabs = parts.toe_length + parts.heel_length
    slender = parts.root_width <= max(0.4 * stem_height, 1.3 * parts.crest_width)
    overhang = parts.back.chord[1][0] - parts.back.root[0]
    # Blocks that lean back on a footing, or on a gravity wall, have ledges and no slabs.
    longest = max(parts.toe_length, parts.heel_length)
    on_ledges = overhang > 0.2 * stem_height and longest < max(parts.root_level, 0.25 * parts.height)
    if slabs >= 0.6 * parts.root_width and slender and parts.root_width < stem_height and not on_ledges:
        if parts.toe_length and parts.heel_length:
            return "inverted-t"
        return "l" if parts.heel_length else "reverse-l"
    top = parts.back.chord[1][1], parts.front.chord[1][1]
    if min(top) < 0.9 * parts.height or not 0 < parts.crest_width < 0.75 * parts.height:
        return None
    if parts.front.chord[1][0] > parts.base_width / 3 and parts.back.chord[1][0] > parts.back.root[0] + _LEAST_LEAN:
        return "block" if _is_blocks(parts) else "leaning"
    tapered = parts.crest_width < 0.9 * parts.root_width
    return "gravity" if tapered and _GRAVITY_BASE[0] <= parts.base_width / parts.height <= _GRAVITY_BASE[1] else None


def _is_blocks(parts: Parts) -> bool:
    """Parallel faces, no further apart than blocks with their backing concrete."""
    front, back = steepness(parts.front.main), steepness(parts.back.main)
    return abs(front - back) < _PARALLEL and parts.crest_width * math.sin(math.radians(front)) <= _THICKEST_BLOCKS


def likely_sign(ring: Ring) -> int:
    """+1 if the soil is likely on the right. A guess from proportions, for use only where no ground says so."""
    scores = {}
    for sign in (1, -1):
        try:
            parts = find_parts(frame_of(ring, sign).ring(ring))
        except InputError:
            continue
        kind = kind_of(parts)
        (foot, _), (top, _) = parts.back.chord
        if kind in CANTILEVERS:  # the heel is usually the longer slab, and the batter is on the soil's side
            scores[sign] = parts.heel_length + (foot - top) / 100
        elif kind:  # a plain wall leans into the soil, and is otherwise battered in front
            scores[sign] = (0 if kind == "gravity" else 100) + parts.front.chord[1][0]
    return max(scores, key=lambda sign: round(scores[sign], 6), default=1)
