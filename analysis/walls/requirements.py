"""What a standard requires of a wall apart from its calculation."""

from __future__ import annotations

import math
from collections.abc import Iterator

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
_ROUNDING = 1e-9  # m
_MU_ROUNDING = 0.005  # μ is usually typed to two decimals


def check_embedment(study: Study, work: Working, rule: Embedment, foot: float = 0.0) -> Check:
    """根入れ: the depth of the level `foot` under the ground in front, or under the bed of a channel there."""
    wall, channel = study.wall, study.wall.front_channel
    depth = min(wall.ground.surface.height(0.0, -1), wall.ground.front_contact[1]) - foot - channel_drop(study)
    least = work(least_embedment, r=rule.share, H_exposed=wall.exposed_height, D_0=rule.least)
    if channel and not channel.improved:
        rule = study.rules.layout.unimproved_channel
        least = max(least, work(least_embedment, r=rule.share, H_exposed=wall.exposed_height, D_0=rule.least))
    return compare("embedment", "D_f", round(depth, 5), least, at_least=True)


def check_requirements(study: Study, bars: Reinforcement | None) -> Stage:
    """The standard's limits on height, surcharge, embedment, soils and bars. A masonry wall has its own."""
    work = Working()
    checks = list(_check_height(study))
    _note_stability_before_backfill(study)
    if study.wall.kind != "masonry":
        checks += _check_surcharge(study)
        checks += _check_least_embedment(study, work)
        _note_friction_over_soil(study)
        checks += _check_soil_classes(study)
        checks += _check_bar_size(study, bars)
    return Stage("requirements", work.steps, tuple(checks))


def _check_height(study: Study) -> Iterator[Check]:
    height, limit = study.wall.parts.height, study.wall_rule.height_limit
    if limit and height > limit + _ROUNDING:
        yield not_checked("height", say("note.over_height", height=height, limit=limit))


def _check_surcharge(study: Study) -> Iterator[Check]:
    wall, least = study.wall, study.rules.least_surcharge
    near = _near_loads(wall)
    if wall.surcharges and not near:
        study.note("loads_far", distance=min(load.start for load in wall.surcharges))
    if least:
        spread = [load for load in near if load.end - load.start >= _NARROWEST]
        totals = (sum(other.pressure for other in spread if other.start <= load.start < other.end) for load in spread)
        check = compare("surcharge", "q", max(totals, default=0.0), least, at_least=True)
        if check.status == "failed":
            yield check


def _check_least_embedment(study: Study, work: Working) -> Iterator[Check]:
    wall, rules = study.wall, study.rules
    if rules.embedment or wall.front_channel:
        yield check_embedment(study, work, rules.embedment or rules.layout.embedment)
    elif not wall.piles and (depth := ground_embedment(study)) < _SHALLOW:
        study.note("shallow_embedment", depth=depth)


def _note_friction_over_soil(study: Study) -> None:
    wall = study.wall
    soil, mu = wall.foundation.soil, wall.foundation.friction
    if soil and mu and not wall.piles and mu > math.tan(math.radians(soil.friction_angle)) + _MU_ROUNDING:
        study.note("friction_over_soil", mu=mu, soil=soil.name, phi=soil.friction_angle)


def _check_soil_classes(study: Study) -> Iterator[Check]:
    """A class that the standard bans is admitted only for selected fill, which the base does not stand on."""
    wall = study.wall
    soils = (wall.ground.soil, *(layer.soil for layer in wall.ground.layers))
    for soil in dict.fromkeys((*(soil for soil in soils if not soil.selected), wall.foundation.soil)):
        if soil and soil.from_class and study.rules.soil_classes[str(soil.soil_class)].banned:
            yield failed("soil_class", say("note.class_banned", soil=soil.name, soil_class=soil.soil_class))


def _check_bar_size(study: Study, bars: Reinforcement | None) -> Iterator[Check]:
    if bars and (least := study.rules.least_bar):
        sets = [*bars.sets.values(), *([bars.cutoff.upper] if bars.cutoff else [])]
        size = min(bar_set.bar.size for bar_set in (*sets, *(s.inner for s in sets if isinstance(s, TwoLayers))))
        if size < least:
            yield compare("bar_size", "diameter", size, least, at_least=True)


def _near_loads(wall: Wall) -> list[Surcharge]:
    """The surcharges that start within the wall's height of its back, or of the shoulder of a slope behind it."""
    ground, rear = wall.ground.backfill, max(x for x, _ in wall.parts.outline)
    reach = rear + wall.parts.height
    if ground.height(reach) > ground.y[0] + _RISE * wall.parts.height:
        reach = max(rear, float(ground.x[ground.y.argmax()])) + wall.parts.height
    return [load for load in wall.surcharges if load.start < reach]


def _note_stability_before_backfill(study: Study) -> None:
    """Say so if the wall needs the soil behind it to stand: every case that is checked has that soil in place."""
    parts = study.wall.parts
    x = measure(parts.body).centroid[0]
    if x >= parts.base_width:
        study.note("falls_unfilled", x=x, width=parts.base_width)
    elif parts.back.main[1][0] > parts.back.main[0][0] + TOUCH:
        study.note("leans_unfilled")
