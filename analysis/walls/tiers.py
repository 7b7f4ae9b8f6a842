"""An upper wall's effect on a lower one (枚方市「擁壁構造設計指針」二段擁壁の取扱い).

The upper wall is taken out of the ground, and its base reactions Qv and Qh load the floor of the pit that it leaves.
A slip plane in front of it meets none of them, and one through its base meets a part. A plane that passes behind it
carries the whole wall, whose own earth pressure is then an inner force: so at the heel the reactions are taken off
again, and the weight of what was in the pit is put on.

An upper wall on piles, columns or mixed ground is taken a second time, with the pit as deep as those works and the
reactions at their foot.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from ...geom.profile import TOUCH, Profile
from ...geom.section import Point
from ...language import say
from ...model.project import LINE_WIDTH, Surcharge
from ..core.context import Study
from ..core.forces import Resultant
from ..layout import Tier
from ..loads.cases import Case
from ..loads.weights import load_forces
from ..results import CaseResult, Works
from ..stability.spread import as_if_spread

if TYPE_CHECKING:
    from ..improvement.flanks import BuriedBlock

_STRIPS = 24
_TOE = 0.1  # of the base
_KIND = "upper-wall"
_Measure = Callable[[Resultant], float]
_EXTREMES: dict[str, _Measure] = {
    "push": lambda total: total.horizontal,
    "weight": lambda total: total.vertical,
    "tilt": lambda total: (total.overturning_moment - total.resisting_moment) / total.vertical,
}
"""The ways in which one arrangement of an upper wall's loads can be the worst for the wall below."""


class Upper(NamedTuple):
    """A solved wall that bears on the one below."""

    tier: Tier
    study: Study
    cases: Sequence[CaseResult]
    block: BuriedBlock | None = None  # its works, in its own frame

    @property
    def deep(self) -> bool:
        """Whether it has works that end above the lower wall's base, where a slip plane can pass under them."""
        return bool(self.block and self.block.depth < self.tier.toe[1])

    @property
    def over_heel(self) -> bool:
        """Whether such works reach in front of the lower wall's virtual back, where no wedge carries them."""
        rear = max(x for x, _ in self.tier.lower.parts.outline)
        return bool(self.block and self.tier.toe[1] > 0 and self.tier.toe[0] + self.block.left < rear - TOUCH)


def buried_block(study: Study, works: Works) -> BuriedBlock | None:
    """The columns or the mixed ground under a wall, as they were checked; or its piles with the soil among them."""
    piles, B = study.wall.piles, study.wall.parts.base_width
    if not (piles or study.wall.foundation.table.improved):
        return None
    from ..improvement.columns import block_of  # it needs the piles' beam
    from ..improvement.flanks import BuriedBlock

    if piles:
        return BuriedBlock(0.0, B, piles.given.length)
    if works.columns:
        return block_of(works.columns.table, works.columns.layout)
    mat = works.replaced
    return mat and BuriedBlock((B - mat.width) / 2, (B + mat.width) / 2, mat.depth)


class Footprint(NamedTuple):
    """An upper wall in one load case, in the lower wall's frame."""

    start: float
    end: float
    level: float
    reaction: tuple[Point, ...]  # (x, q) at the two ends of the contact
    horizontal: float  # Qh
    weight: float  # of all that is taken out of the pit
    outer_horizontal: float = 0.0  # the part of Qh that is a load from outside, such as a fence's


def under(ground: Profile, loads: Sequence[Surcharge], wall: Footprint) -> tuple[Profile, tuple[Surcharge, ...]]:
    before, after = (
        ground.between(float(ground.x[0]), wall.start),
        ground.between(wall.end, max(wall.end + 1.0, float(ground.x[-1]))),
    )
    pit = Profile.through([*before.points, (wall.start, wall.level), (wall.end, wall.level), *after.points])
    kept, weight = [], wall.weight
    for load in loads:
        weight += load.pressure * max(0.0, min(load.end, wall.end) - max(load.start, wall.start))
        pieces = load._replace(end=min(load.end, wall.start)), load._replace(start=max(load.start, wall.end))
        kept += [piece for piece in pieces if piece.end > piece.start]
    (x0, q0), (x1, q1) = wall.reaction
    vertical = (q0 + q1) * (x1 - x0) / 2
    for left, right in pairwise(np.linspace(x0, x1, _STRIPS + 1).tolist()):
        q = q0 + (q1 - q0) * ((left + right) / 2 - x0) / (x1 - x0)
        kept.append(Surcharge(_KIND, q, left, right, shear=q * wall.horizontal / vertical, inertial=False))
    heel, inner = (wall.end, wall.end + LINE_WIDTH), wall.horizontal - wall.outer_horizontal
    kept.append(Surcharge(_KIND, -vertical / LINE_WIDTH, *heel, shear=-inner / LINE_WIDTH, inertial=False))
    kept.append(Surcharge(_KIND, weight / LINE_WIDTH, *heel))
    return pit, tuple(kept)


def carrying_extremes(study: Study, case: Case, uppers: Sequence[Upper]) -> list[tuple[Case, Case | None]]:
    """The case with the upper walls' reactions in it; then, as further cases, with their loads arranged so that they
    push, weigh and tilt the most; and all those again with the reactions at the foot of any ground works.

    Each comes bare and loaded; it is None loaded if a reaction could not be found.
    """
    found = [(case, _carrying(study, case, uppers, None))]
    depths = (False, True) if any(upper.deep for upper in uppers) else (False,)
    for deep, extreme in list(product(depths, (None, *_EXTREMES)))[1:]:
        bare = replace(case, further=True)
        for name in filter(None, (extreme, "deep" if deep else None)):
            bare = replace(bare, id=f"{bare.id}-upper-{name}", name=say(f"term.variant_upper_{name}", case=bare.name))
        loaded = _carrying(study, bare, uppers, _EXTREMES[extreme] if extreme else None, deep)
        if all(_reactions_in(loaded) != _reactions_in(other) for _, other in found):
            found.append((bare, loaded))
    return found


def _reactions_in(case: Case | None) -> tuple[Surcharge, ...] | None:
    return case and (case.tiered[1] if case.tiered else ())


def _carrying(
    study: Study, case: Case, uppers: Sequence[Upper], measure: _Measure | None, deep: bool = False
) -> Case | None:
    chosen: list[tuple[Upper, CaseResult]] = []
    for upper in sorted(uppers, key=lambda own: own.tier.toe):
        if (result := _matching(case, upper.cases)) is None:
            return None
        chosen.append((upper, _extreme(result, upper.cases, measure) if measure else result))
    key = "carried", case.surcharges, deep, *(result.case.id for _, result in chosen)  # one is often every extreme
    if (tiered := study.once(key, lambda: _under_each(study, case.surcharges, chosen, deep))) is None:
        return None
    return case if tiered[0] is study.wall.ground.backfill else replace(case, tiered=tiered)


def _under_each(
    study: Study, loads: tuple[Surcharge, ...], chosen: Sequence[tuple[Upper, CaseResult]], deep: bool
) -> tuple[Profile, tuple[Surcharge, ...]] | None:
    """The ground and its loads, with each upper wall taken out as it stands in one of its cases."""
    ground = study.wall.ground.backfill
    for upper, result in chosen:
        if (footprint := _footprint(study, upper.tier, upper.study, result)) is None:
            return None
        if deep and upper.deep and not upper.over_heel:
            footprint = _under_works(upper, result.case, footprint)
        if footprint.level > 0:  # a base as deep as the lower wall's own is under every slip plane
            ground, loads = under(ground, loads, footprint)
    return ground, loads


def _matching(case: Case, results: Sequence[CaseResult]) -> CaseResult | None:
    """The upper wall's case of the same name; failing that, the same without its variant; failing that, its first."""
    by_id, name = {result.case.id: result for result in results}, case.id
    while name and name not in by_id:
        name = name.rpartition("-")[0]
    return by_id[name] if name else next((r for r in results if r.case.limits.seismic == case.limits.seismic), None)


def _extreme(matching: CaseResult, results: Sequence[CaseResult], measure: _Measure) -> CaseResult:
    """Of the cases that differ from the matching one only in where their loads stand, the greatest by a measure."""

    def setting(case: Case) -> object:
        return case.limits, case.wall_shaking, case.soil_shaking, case.water, [own for own in case.loads if own.impact]

    def size(result: CaseResult) -> float:
        total = result.stability.resultant if result.stability else None
        return measure(total) if total and total.vertical > 0 else -math.inf

    return max((matching, *(own for own in results if setting(own.case) == setting(matching.case))), key=size)


def _footprint(study: Study, tier: Tier, upper: Study, result: CaseResult) -> Footprint | None:
    if result.stability is None or result.stability.resultant.vertical <= 0:
        return None
    if any(check.kind == "earth_pressure" for check in result.stopped):  # its thrust is only indicative
        return None
    (x, y), parts, total = tier.toe, tier.upper.parts, result.stability.resultant
    # The distribution is the upper wall's own where it has one, made to carry the whole of its vertical force.
    ends = result.stability.reaction
    if tier.upper.piles:
        study.note("pile_upper_wall", name=tier.upper.name)
        if not (ends := as_if_spread(total, parts.base_width)):
            return None
    if not ends and (result.stability.eccentricity or 0.0) > 0:  # it tips forwards, and stands on its toe
        if tier.upper.unknown_structure:
            return None
        ends = (0.0, 1.0), (_TOE * parts.base_width, 0.0)
    (x0, q0), (x1, q1) = ends or ((0.0, 1.0), (parts.base_width, 1.0))
    scale = 2 * total.vertical / ((q0 + q1) * (x1 - x0))
    weight = study.once(("in the pit", tier.upper.name), lambda: _weight_in_pit(study, tier, upper))
    outer = load_forces(upper, result.case)
    return Footprint(
        x,
        x + parts.base_width,
        y,
        ((x + x0, scale * q0), (x + x1, scale * q1)),
        total.horizontal,
        weight + sum(force.vertical for force in outer),
        sum(force.horizontal for force in outer),
    )


def _under_works(upper: Upper, case: Case, base: Footprint) -> Footprint:
    """The wall and its ground works as one body, which also has its own weight and the pressure on its back."""
    from ..improvement.block import BaseLoad, moments_down
    from ..improvement.flanks import flanks_of

    block, wall, x = upper.block, upper.study.wall, upper.tier.toe[0]
    assert block
    flanks, B = flanks_of(upper.study, case, block), wall.parts.base_width
    left, right = min(block.left, 0.0), max(block.right, B)
    ledges = [(a, b) for a, b in ((left, 0.0), (B, right)) if b > a + TOUCH]
    soil = float(flanks.whole_weight.sum()) * (right - left) / block.width
    soil += wall.ground.soil.unit_weight * sum(wall.ground.surface.below(a, b, 0.0).area for a, b in ledges)
    loads = sum(
        own.pressure * max(min(own.end, b) - max(own.start, a), 0.0) for own in case.surcharges for a, b in ledges
    )
    (x0, q0), (x1, q1) = base.reaction
    own, at = (q0 + q1) * (x1 - x0) / 2, x0 - x + (x1 - x0) * (q0 + 2 * q1) / (3 * (q0 + q1))
    vertical = own + soil + loads
    e = float(moments_down(BaseLoad(case, own, base.horizontal, at, max(q0, q1)), block, flanks)[-1]) / vertical
    # A trapezoid; or a triangle from the nearer edge, no shorter than the toe on which a tipping wall stands.
    contact = min(max(3 * (block.width / 2 - abs(e)), _TOE * block.width), block.width)
    slope = min(6 * abs(e) / block.width, 1.0)
    near, far = (vertical / contact * (1 + side * slope) for side in (1, -1))
    if e >= 0:
        reaction = (x + block.left, near), (x + block.left + contact, far)
    else:
        reaction = (x + block.right - contact, far), (x + block.right, near)
    push = base.horizontal + float((flanks.active + flanks.inertia).sum())
    level = base.level - block.depth
    return Footprint(x + left, x + right, level, reaction, push, base.weight + soil, base.outer_horizontal)


def _weight_in_pit(study: Study, tier: Tier, upper: Study) -> float:
    """Of the upper wall and the soil over its base, kN/m."""
    parts, surface = tier.upper.parts, tier.upper.ground.surface
    concrete, column = shapely.Polygon(parts.outline), surface.below(0.0, parts.base_width, 0.0)
    beyond = surface.below(parts.base_width, parts.base_width + parts.height, 0.0)
    soil = column.difference(concrete).area - beyond.intersection(concrete).area
    return upper.concrete_weight * concrete.area + study.wall.ground.soil.unit_weight * soil
