"""Inputs that contradict each other, or leave out what the standard requires. Each withholds an OK."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ...geom.profile import FAR, TOUCH, Profile, distinct
from ...geom.regions import strata
from ...geom.tolerances import HAIR, SAME_PLACE, SLIVER
from ...language import say
from ...model.project import Project, Site, Wall
from ...model.soil_map import ROCKS
from ...model.standard import Entry
from ..core.context import Study
from ..core.verdict import Check, failed, not_checked
from ..layout import Tier
from ..loads.cases import DRY, Case
from ..quantities.earthworks import Replaced

_LEVEL = 0.05  # m: two water levels this near are the same
_CLIFF = 0.3  # m by which the ground may rise over a line at 45°
_RISE = 0.1  # of the wall's height: by how much the water table may rise within the wedge


def doubted_inputs(project: Project, wall: Wall | None = None) -> Iterator[Check]:
    """Values that are marked as provisional, and those of this wall or of the site that no real site has."""
    if project.assumed:
        yield not_checked("inputs", say("note.provisional", keys=project.assumed))
    unchecked = {other.name for other in project.walls if other.unknown_structure}  # they have no verdict to withhold
    for value in project.implausible_values:
        if wall is None or value.wall in (None, wall.name, *unchecked):
            yield not_checked("inputs", value.reason)


def water_conflicts(study: Study) -> Iterator[Check]:
    """A water table that the wall's own water levels, with which it is calculated, do not stand for."""
    wall, line = study.wall, study.wall.ground.groundwater.normal
    table = wall.ground.water_table if wall.own_water or line is None else Profile.through(line)
    if table is None:
        return
    parts, own = wall.parts, wall.water.normal if wall.water else DRY
    rear = max(x for x, _ in parts.outline)
    front = table.height(0.0, -1)
    back = float(table.between(min(float(wall.ground.backfill.x[0]), parts.base_width), rear + HAIR).y.max())
    if max(front, back) > parts.height + _LEVEL:
        yield not_checked("water", say("note.water_over_crest", level=max(front, back), height=parts.height))
    elif back > own.back + _LEVEL or front > max(own.front, own.back) + _LEVEL:
        yield not_checked("water", say("note.water_contradicted", front=max(front, 0.0), back=max(back, 0.0)))
    elif (level := _highest_in_wedge(table, parts.base_width, parts.height)) > own.back + _RISE * parts.height:
        yield not_checked("water", say("note.water_rises", level=level, back=own.back))


def _highest_in_wedge(table: Profile, heel: float, height: float) -> float:
    """The highest water over a plane that rises from the heel at 45°."""
    xs = distinct(np.linspace(heel, heel + height, 101), table.between(heel, heel + height).x)
    levels = np.interp(xs, table.x, table.y)
    return float(levels[levels >= xs - heel].max(initial=0.0))


def gaps_in_cases(study: Study, cases: Sequence[Case], tall: bool) -> Iterator[Check]:
    """Cases or rules changed so far that an OK would say nothing. A `tall` wall needs its seismic cases."""
    rules, plain = study.rules, [case for case in cases if not case.limits.seismic]
    asked = [rules.conditions[rule.condition] for name in rules.cases if (rule := rules.cases[name])]
    everyday = [case for case in plain if case.limits.bearing == "long"]
    if not any(case.limits.sliding for case in everyday):
        yield not_checked("cases", say("note.no_normal_case"))
    shaken = {case.limits.bearing for case in cases if case.wall_shaking.kh or case.soil_shaking.kh}
    if tall and (not shaken or any(one.seismic and one.bearing and one.bearing not in shaken for one in asked)):
        yield not_checked("seismic", say("note.no_seismic_case", height=rules.seismic_height))
    for case in cases:
        for check in ("overturning", "sliding"):
            if 0 < (factor := getattr(case.limits, check)) < 1:
                yield not_checked(check, say("note.factor_under_one", factor=factor), case.id)


def walls_over_base(study: Study, project: Project, tiers: Sequence[Tier]) -> Iterator[Check]:
    """Another wall that stands over this one's base, facing either way, where the calculation sees only soil."""
    wall = study.wall
    known = {wall.name, *(tier.upper.name for tier in tiers if tier.lower is wall)}
    for other in project.walls if wall.ground.shared else ():
        if other.ground.shared and other.name not in known:
            column = shapely.box(TOUCH, 0.0, max(x for x, _ in wall.parts.outline) - TOUCH, FAR)
            above = min(y for _, y in other.seen_from(wall)) > 0
            if above and column.intersects(shapely.Polygon(other.seen_from(wall))):
                yield not_checked("layout", say("note.upper_over_heel", name=other.name))


def over_property_lines(wall: Wall, replaced: Replaced | None) -> Iterator[Check]:
    """Concrete that crosses a property line, replacement concrete included; and new ground that does."""
    xs = [x for x, _ in wall.parts.outline] + [wall.frame.x(x) for x, _ in wall.block_on_site or ()]
    front, back = wall.property_lines
    if front is not None and front - min(xs) > SAME_PLACE:
        yield failed("property_line", say("note.over_front_line", distance=front - min(xs)))
    if back is not None and max(xs) - back > SAME_PLACE:
        yield failed("property_line", say("note.over_back_line", distance=max(xs) - back))
    if replaced and replaced.depth:
        B = wall.parts.base_width
        room = min(math.inf if front is None else -front, math.inf if back is None else back - B)
        if (over := (replaced.width - B) / 2 - room) > SAME_PLACE and room > -SAME_PLACE:
            yield failed("property_line", say("note.over_line_replaced", distance=over))


def unheld_cliff(study: Study, project: Project) -> Iterator[Check]:
    """Soil that no wall holds and that stands steeper than 45°: most often a ground line drawn for another wall."""
    wall, ground = study.wall, study.wall.ground
    others = (other for other in project.walls if other is not wall and other.ground.shared and ground.shared)
    fronts = (min(x for x, _ in other.seen_from(wall)) for other in others)
    start = float(ground.backfill.x[0])
    end = min([max(start, wall.parts.base_width) + wall.parts.height, *(x for x in fronts if x > start)])
    line = Profile.through([ground.backfill.points[0], *ground.backfill.between(start, end).points])
    if (project.slope and ground.shared) or _rock_over_crest(wall, start, end):
        line = line.capped(wall.parts.height)  # global slip checks what is higher, or it is rock
    over = line.y - line.x
    excess = over - np.minimum.accumulate(over)
    if excess.max() > _CLIFF:
        yield not_checked(
            "cliff", say("note.cliff_behind", level=float(line.y[excess.argmax()]), height=wall.parts.height)
        )


def _rock_over_crest(wall: Wall, start: float, end: float) -> bool:
    """Whether all the ground higher than the crest, between two x, is rock."""
    ground = wall.ground
    if not any(soil.cliff in ROCKS for soil in (ground.soil, *(layer.soil for layer in ground.layers))):
        return False
    body = ground.backfill.below(start, end, wall.parts.height)
    return all(soil.cliff in ROCKS for soil, region in ground.regions() if region.intersection(body).area > SLIVER)


def factors_under_one(entries: Sequence[Entry]) -> Iterator[Check]:
    """Safety factors under 1 among the rules that were used."""
    for entry in entries:
        under_one = isinstance(entry.value, int | float) and entry.value < 1
        if under_one and any(str(part).endswith("safety") for part in entry.key):
            yield not_checked("cases", say("note.factor_under_one", factor=entry.value))


def hidden_layers(site: Site) -> Iterator[Check]:
    """A weaker layer that later ones hide wholly, as happens when layers are listed from the bottom up."""
    if len(site.layers) < 2:
        return
    shapes = strata([layer.outline or Profile.through(layer.top or ()) for layer in site.layers])[1:]
    for index, (layer, shape) in enumerate(zip(site.layers, shapes, strict=True)):
        soil, later = layer.soil, [other.soil for other in site.layers[index + 1 :]]
        if shape.area < SLIVER and any(
            soil.friction_angle < s.friction_angle or soil.cohesion < s.cohesion for s in later
        ):
            yield not_checked("layers", say("note.layer_hidden", soil=soil.name))
