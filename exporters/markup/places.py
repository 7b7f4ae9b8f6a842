"""Where on a wall each check belongs, in the wall's own frame."""

from __future__ import annotations

from ...analysis.core.verdict import Check
from ...analysis.results import WallResult
from ...geom.lines import at_level
from ...geom.parts import Parts
from ...geom.profile import Profile
from ...geom.section import Point

_UNDER_BASE = {"overturning": 0.0, "eccentricity": 0.3, "thrust_line": 0.3, "sliding": 0.5, "without_key": 0.5}
_UNDER_BASE |= {
    "bearing": 0.1,
    "given_bearing": 0.1,
    "natural_soil": 0.4,
    "replacement": 0.4,
    "uplift": 0.7,
    "slip": 1.0,
}
"""By kind of check, a share of the base's width from the toe."""
_FACES = {  # a member, a share of its length from the root, and whether on its back or top
    "stem_back": ("stem", 0.2, True),
    "stem_front": ("stem", 0.5, False),
    "stem_distribution": ("stem", 0.75, True),
    "stem_ties": ("stem", 0.6, True),
    "base_top": ("slab", 0.3, True),
    "base_bottom": ("slab", 0.5, False),
    "base_distribution": ("slab", 0.8, True),
    "heel_ties": ("slab", 0.6, True),
}


def place_of(result: WallResult, check: Check) -> Point:
    parts, name = result.wall.parts, (check.section or "").removeprefix("bars-").replace("-ties", "_ties")
    for case in result.cases:
        for section in (*case.sections, *case.plain_sections):
            if case.case.id == check.case and section.name == check.section:
                return _on_member(parts, section.member, section.from_root, section.side in ("back", "top"))
    if name in _FACES:
        member, share, outer = _FACES[name]
        member = max("heel", "toe", key=parts.length_of) if member == "slab" else member
        return _on_member(parts, member, share * parts.length_of(member), outer)
    if parts.key and "key" in (name, check.kind.partition("_")[0]):
        return min(parts.key, key=lambda point: point[1])
    if name.startswith("counterfort"):
        return (parts.back.chord[1][0] + parts.base_width) / 2, (parts.height + parts.root_level) / 2
    if check.kind in _UNDER_BASE or check.kind.startswith(("pile", "head", "block", "step")):
        x = _UNDER_BASE.get(check.kind, 0.5) * parts.base_width
        return x, Profile.through(parts.underside).height(x)
    if check.kind == "embedment":
        return result.wall.ground.front_contact
    if check.kind == "cutoff":
        return _on_member(parts, "stem", result.wall.bars.cutoff_height or parts.length_of("stem") / 2, True)
    return parts.front.chord[1]


def _on_member(parts: Parts, member: str, from_root: float, outer: bool) -> Point:
    """A point of the stem's back or front, or of a slab's top or underside."""
    if member == "stem":
        return at_level((parts.back if outer else parts.front).chord, parts.root_level + from_root)
    x = parts.toe_length - from_root if member == "toe" else parts.back.root[0] + from_root
    top = (parts.front if member == "toe" else parts.back).slab[1:]
    return x, Profile.through(sorted(top) if outer and len(top) > 1 else parts.underside).height(x)
