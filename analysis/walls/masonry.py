"""練積み造: no calculation, but the least dimensions of 施行令 第10条 and 別表第四."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

from ...geom.lines import steepness
from ...geom.profile import TOUCH
from ...geom.tolerances import ROUNDING
from ...language import Text, say
from ..core.context import Study, deciding_height, front_level
from ..core.expression import Value
from ..core.formula import Stage, Working, formula
from ..core.planes import face_of, root_level
from ..core.stacking import FOOTING_DEPTH, added_footing
from ..core.verdict import Check, compare, failed, not_checked
from ..loads.cases import Case
from ..loads.surcharges import peak_surcharge
from ..members.plain_section import width_at
from ..results import Analysed
from .requirements import check_embedment
from .rigid_body import reactions

_ON_LIMIT = 1e-6  # degrees or m: an angle or a height this near to a limit of the table is within it


@formula("H_exposed")
def combined_height(H_exposed: Value, h_upper: Value) -> Value:
    """上段擁壁を含めた地上高さ, m. Derived: the lower of two tiers is taken as part of one wall as high as both."""
    return H_exposed + h_upper


@formula("t_top")
def truncated_top(t_top: Value, t: Value, h_upper: Value, H_exposed: Value) -> Value:
    """上端の必要厚さ, m. Derived: the thickness at this crest of a wall as high as both tiers, tapering evenly
    between the values of 別表第四."""
    return t_top + (t - t_top) * h_upper / H_exposed


def check_wall(study: Study, cases: list[Case]) -> Analysed:
    """Check a masonry wall against the table. `cases` serve only for its reactions on a wall below."""
    wall, rule, work = study.wall, study.rules.masonry, Working()
    table = wall.masonry
    assert table
    study.note("masonry")
    height, top = work.given("H_exposed", deciding_height(wall, study.rules)), rule.top[str(table.foundation_class)]
    if study.carried_height:  # under an upper wall, it must be the lower part of a wall as high as both
        height = work(combined_height, H_exposed=height, h_upper=study.carried_height)
    angle = work.given("theta_face", steepness(face_of(wall, wall.parts.front)))
    checks = [
        compare("height", "H_exposed", height, rule.heights[-1]),
        compare("face_angle", "theta_face", angle, rule.angles[-1]),
    ]
    if all(check.status == "passed" for check in checks):
        row, column = bisect_left(rule.angles, angle - _ON_LIMIT), bisect_left(rule.heights, height - _ON_LIMIT)
        least = rule.thickness[str(table.cliff_class)][row][column]
        thinnest = _bottom_thickness(study, work)
        if least:
            angles, heights = _band("angles", rule.angles, row), _band("heights", rule.heights, column)
            soil = say(f"field.choice-masonry-{table.cliff_class}")
            work.given("t_least", least, say("term.masonry_cell", soil=soil, angles=angles, heights=heights))
        outside = failed("bottom_thickness", say("note.masonry_outside", height=height, angle=angle))
        checks.append(compare("bottom_thickness", "t", thinnest, least, at_least=True) if least else outside)
        if study.carried_height and least:
            top = work(truncated_top, t_top=top, t=max(least, top), h_upper=study.carried_height, H_exposed=height)
    ground_class = str(table.foundation_class)
    checks.append(compare("top_thickness", "t", round(wall.parts.crest_width, 5), top, at_least=True))
    if table.unit_depth is None:
        study.note("unit_depth", least=rule.unit_depth)
    else:
        checks.append(compare("unit_depth", "t", table.unit_depth, rule.unit_depth, at_least=True))
    if not table.on_rock:
        # A footing lies below the embedded masonry, and is no part of it.
        checks.append(check_embedment(study, work, rule.embedment[ground_class], root_level(wall)))
    if footing := added_footing(wall):
        study.note("footing_added", width=1000 * (footing[2][0] - footing[0][0]), depth=1000 * FOOTING_DEPTH)
    stage = Stage("masonry", work.steps, (*checks, *_beyond_the_table(study)))
    return Analysed(stages=(stage,), reactions=tuple(reactions(study, case) for case in cases))


def _bottom_thickness(study: Study, work: Working) -> float:
    """下端部分の厚さ: the least level thickness at the ground in front and below it."""
    wall = study.wall
    ground = max(front_level(wall, study.rules), 0.0)
    cuts = ((level, *width_at(wall.parts.outline, level)) for level in (ground, min(ground, root_level(wall))))
    level, front, back = min(cuts, key=lambda cut: round(cut[2] - cut[1], 5))
    return work.given("t", round(back - front, 5), say("term.masonry_cut", level=level, front=front, back=back))


def _band(name: str, limits: Sequence[float], index: int) -> Text:
    """A row or a column of the table, in words."""
    if index:
        return say(f"term.masonry_{name}", low=limits[index - 1], high=limits[index])
    return say(f"term.masonry_{name}_first", high=limits[0])


def _beyond_the_table(study: Study) -> list[Check]:
    """A not-checked verdict for each load, slope or water level that the table does not allow for."""
    wall, limit = study.wall, study.rules.masonry.surcharge
    start = float(wall.ground.backfill.x[0])
    reach = start + 1.5 * wall.parts.height
    loads = [load for load in wall.surcharges if load.start < reach]
    reasons = {
        "masonry_loads": bool(wall.loads)
        or any(load.shear for load in loads)
        or peak_surcharge(loads, start, reach) > limit + ROUNDING,
        "masonry_slope": wall.ground.backfill.between(start, reach).y.max()
        > wall.parts.height + study.carried_height + TOUCH,
        "masonry_water": bool(wall.water and wall.water.normal.back),
    }
    return [not_checked("masonry", say(f"note.{key}", limit=limit)) for key, beyond in reasons.items() if beyond]
