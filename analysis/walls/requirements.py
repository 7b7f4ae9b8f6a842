"""What a standard requires of a wall apart from its calculation."""

from __future__ import annotations

import math

from ...geom.profile import TOUCH
from ...geom.section import measure
from ...language import say
from ...model.project import Surcharge, Wall
from ...model.reinforcement import TwoLayers
from ...model.rules.general import Embedment
from ..core.context import Study
from ..core.formula import Stage, Working
from ..core.verdict import Check, compare, failed, not_checked
from ..layout import least_embedment
from ..members.bar_choice import Reinforcement
from ..stability.bearing import channel_drop, ground_embedment

_NARROWEST = 1.0  # m: a narrower strip is no surcharge on the lot
_RISE = 0.1  # of the wall's height: ground that rises less is level
_SHALLOW = 0.35  # m: the least embedment that any built-in standard asks for, where it asks for one


def check_embedment(study: Study, work: Working, rule: Embedment, foot: float = 0.0) -> Check:
    """Beside a channel, from its bed."""
    wall, channel = study.wall, study.wall.front_channel
    depth = min(wall.ground.surface.height(0.0, -1), wall.ground.front_contact[1]) - foot - channel_drop(study)
    least = work(least_embedment, r=rule.share, H_exposed=wall.exposed_height, D_0=rule.least)
    if channel and not channel.improved:
        rule = study.rules.layout.unimproved_channel
        least = max(least, work(least_embedment, r=rule.share, H_exposed=wall.exposed_height, D_0=rule.least))
    return compare("embedment", "D_f", round(depth, 5), least, at_least=True)


def check_requirements(study: Study, bars: Reinforcement | None) -> Stage:
    wall, rules, work = study.wall, study.rules, Working()
    checks = []
    limit = study.wall_rule.height_limit
    if limit and wall.parts.height > limit + 1e-9:
        checks.append(not_checked("height", say("note.over_height", height=wall.parts.height, limit=limit)))
    _before_backfill(study)
    if wall.traits.by_table:
        return Stage("requirements", (), tuple(checks))
    near = _near_loads(wall)
    if wall.surcharges and not near:
        study.note("loads_far", distance=min(load.start for load in wall.surcharges))
    if rules.least_surcharge:
        spread = [load for load in near if load.end - load.start >= _NARROWEST]
        totals = (sum(other.pressure for other in spread if other.start <= load.start < other.end) for load in spread)
        check = compare("surcharge", "q", max(totals, default=0.0), rules.least_surcharge, at_least=True)
        checks += [check] if check.status == "failed" else []
    if rules.embedment or wall.front_channel:
        checks.append(check_embedment(study, work, rules.embedment or rules.layout.embedment))
    elif not wall.piles and (depth := ground_embedment(study)) < _SHALLOW:
        study.note("shallow_embedment", depth=depth)
    soil, mu = wall.foundation.soil, wall.foundation.friction
    if soil and mu and not wall.piles and mu > math.tan(math.radians(soil.friction_angle)) + 0.005:
        study.note("friction_over_soil", mu=mu, soil=soil.name, phi=soil.friction_angle)
    soils = (wall.ground.soil, *(layer.soil for layer in wall.ground.layers))
    for soil in dict.fromkeys((*(soil for soil in soils if not soil.selected), wall.foundation.soil)):
        if soil and soil.from_class and rules.soil_classes[str(soil.soil_class)].banned:
            checks.append(failed("soil_class", say("note.class_banned", soil=soil.name, soil_class=soil.soil_class)))
    if bars and rules.least_bar:
        sets = [*bars.sets.values(), *([bars.cutoff.upper] if bars.cutoff else [])]
        size = min(bar_set.bar.size for bar_set in (*sets, *(s.inner for s in sets if isinstance(s, TwoLayers))))
        checks += [compare("bar_size", "diameter", size, rules.least_bar, at_least=True)] * (size < rules.least_bar)
    return Stage("requirements", work.steps, tuple(checks))


def _near_loads(wall: Wall) -> list[Surcharge]:
    """Those that start within the wall's height of its back, or of the shoulder of a slope that rises from there."""
    ground, rear = wall.ground.backfill, max(x for x, _ in wall.parts.outline)
    reach = rear + wall.parts.height
    if ground.height(reach) > ground.y[0] + _RISE * wall.parts.height:
        reach = max(rear, float(ground.x[ground.y.argmax()])) + wall.parts.height
    return [load for load in wall.surcharges if load.start < reach]


def _before_backfill(study: Study) -> None:
    """A wall that leans is held by the soil behind it, in every case that is checked."""
    parts = study.wall.parts
    x = measure(parts.body).centroid[0]
    if x >= parts.base_width:
        study.note("falls_unfilled", x=x, width=parts.base_width)
    elif parts.back.main[1][0] > parts.back.main[0][0] + TOUCH:
        study.note("leans_unfilled")
