"""Bars from one mat to the other: stirrups where the shear needs them, and spacers elsewhere."""

from __future__ import annotations

from itertools import pairwise

from ...geom.section import Point
from ...model.bars import BARS, BarSet
from ...model.project import Face
from ...model.reinforcement import Stirrups
from ...model.rules.general import Rules
from .cage import Cage
from .distribution import grid
from .marks import STEP, Path, Schedule, gaps_along
from .mats import height_on

_CLEAR = 0.05  # m from the end of a mat
_SHALLOWEST = 0.03  # m between the mats


def spacer(rules: Rules) -> Stirrups:
    """The bars that hold two mats apart where there are no stirrups."""
    pitch = 1000 * rules.detailing.spacer_pitch
    return Stirrups(BarSet(BARS[max(min(rules.bar_sizes), 13 if rules.least_bar > 10 else 10)], pitch), pitch)


def add_links(cage: Cage) -> None:
    """Add the stirrups or spacers of the stem, the toe and the heel."""
    rules, parts, schedule, bars, lines = cage.study.rules, cage.parts, cage.schedule, cage.bars, cage.lines
    reach = {
        "stem": (parts.root_level, parts.height),
        "toe": (0.0, parts.toe_length),
        "heel": (parts.base_width - parts.heel_length, parts.base_width),
    }
    for member, (start, end) in reach.items():
        web, upright = bars.stirrups.get(member), member == "stem"
        link = web or spacer(rules)
        faces: tuple[Face, Face] = ("stem_front", "stem_back") if upright else ("base_bottom", "base_top")
        if bars.bare.intersection(faces):  # one mat needs no links
            continue
        size = link.along.bar.size
        # In the member's own axes: along it, then through it. A link has the cover of the main bars, or more.
        mats = [
            tuple(
                (point[upright], point[not upright] + way * max(0, size - bars.sets[face].bar.size) / 2000)
                for point in lines[face]
            )
            for face, way in zip(faces, (1, -1), strict=True)
        ]
        radius = (rules.detailing.stirrup_radius + 0.5) * size / 1000
        width = 2 * radius if web else rules.detailing.bend_tail * size / 1000 + radius
        low = max(start, *(mat[0][0] for mat in mats)) + _CLEAR
        high = min(end, *(mat[-1][0] for mat in mats)) - _CLEAR - width
        if high < low and not web:
            continue
        gaps = gaps_along(high - low, link.along.spacing)
        shares = [index / gaps for index in range(gaps + 1)] if web else [(index + 0.5) / gaps for index in range(gaps)]
        tail = rules.detailing.hook_tail * size / 1000 + radius if web else 0.0
        places = [low + (high - low) * share for share in shares] if high > low else [(low + high) / 2]
        if not web:
            held = (at - radius for at in grid(cage, "stem_distribution" if upright else "base_distribution"))
            places = _holding(places, [at for at in held if low <= at <= high])
        shapes = [shape for at in places if (shape := _link(mats, at, width, tail))]
        copies = [tuple((b, a) if upright else (a, b) for a, b in shape) for shape in shapes]
        if copies:
            stations = schedule.stations(link.across) if web else _midway(schedule, link.across)
            role = f"{member}_stirrups" if web else f"{member}_spacers"
            schedule.in_section("S", role, link, copies, stations, radius=radius)


def _midway(schedule: Schedule, spacing: float) -> tuple[float, ...]:
    gaps = (gap for row in schedule.rows(spacing) for gap in pairwise(row))
    return tuple(a + STEP * round((b - a) / 2 / STEP) for a, b in gaps)


def _holding(places: list[float], held: list[float]) -> list[float]:
    """Each spacer moved back to where it has a pair of distribution bars in its bends, if one is free."""
    found: list[float] = []
    for at in places:
        free = (own for own in held if own <= at and own > max(found, default=-1.0))
        found.append(max(free, default=at))
    return found


def _link(mats: list[Path], at: float, width: float, tail: float) -> list[Point]:
    """The shape of one link. With a tail, each end is a half turn; without, a leg along the mat. It follows neither mat
    over a step."""
    ends = []
    for mat, inmost in zip(mats, (max, min), strict=True):
        near, far = height_on(mat, at), height_on(mat, at + width)
        steps = [
            point[1]
            for a, b in pairwise(mat)
            if abs(b[1] - a[1]) > b[0] - a[0] and at - _CLEAR < b[0] and a[0] < at + width + _CLEAR
            for point in (a, b)
        ]
        ends.append((inmost(near, far, *steps),) * 2 if steps else (near, far))
    (a, a_far), (b, b_far) = ends
    if min(b - a, b_far - a_far) < _SHALLOWEST:
        return []
    body, tail = [(at + width, a_far), (at, a), (at, b), (at + width, b_far)], min(tail, b_far - a_far)
    return [(at + width, a_far + tail), *body, (at + width, b_far - tail)] if tail else body
