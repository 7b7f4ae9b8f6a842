"""The least surcharge (最小上載荷重) that a standard asks for. Only load that adds to the thrust meets it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...geom.profile import FAR, TOUCH
from ...geom.tolerances import ROUNDING
from ...language import say
from ...model.project import Surcharge, Wall
from ..core.context import Study
from ..core.planes import stability_plane
from ..core.verdict import Check, OutOfRange, compare, failed
from ..earth_pressure.by_coefficient import table_applies
from ..earth_pressure.for_stability import stability_pressure
from ..earth_pressure.setting import setting_of
from ..loads.cases import Case
from ..loads.surcharges import peak_surcharge

_NARROWEST = 1.0  # m: a narrower strip is no surcharge on the lot
_RISE = 0.1  # of the wall's height: ground that rises less is level
_LEAST_SHARE = 0.2  # of the thrust that the least surcharge would add: loads that add less hardly touch the wedge
_WHOLE_SHARE = 0.9  # loads that add less are listed


def check_least_surcharge(study: Study, cases: Sequence[Case]) -> Iterator[Check]:
    """A failed check if no everyday case carries it. With no cases, only the size and place of the loads are judged."""
    wall, least = study.wall, study.rules.least_surcharge
    reach = _reach(wall)
    if wall.surcharges and (nearest := min(load.start for load in wall.surcharges)) >= reach:
        study.note("loads_far", distance=nearest)
    if not least or _coefficient_has_it(study, cases):
        return
    everyday = {
        case.surcharges: case
        for case in reversed(cases)  # of those with the same loads, the plainest comes first
        if case.limits.bearing == "long" and not case.limits.seismic
    }
    options = everyday.items() or [(wall.surcharges, None)]
    q, share = max(_counted(study, loads, case, reach) for loads, case in options)
    check = compare("surcharge", "q", q, least, at_least=True)
    if check.status == "failed":
        beside = any(_near_peak(wall, loads, reach) >= least for loads, _ in options)
        yield failed("surcharge", say("note.surcharge_off_wedge")) if beside else check
        return
    if share < _WHOLE_SHARE:
        study.note("surcharge_partial", percent=100 * share, least=least)
    if q < study.rules.building_surcharge:
        study.note("surcharge_for_building", q=q, building=study.rules.building_surcharge)


def _reach(wall: Wall) -> float:
    """The x a wall's height beyond its back, or beyond the shoulder of a slope that rises from there."""
    ground, rear = wall.ground.backfill, max(x for x, _ in wall.parts.outline)
    reach = rear + wall.parts.height
    if ground.height(reach) > ground.y[0] + _RISE * wall.parts.height:
        return max(rear, float(ground.x[ground.y.argmax()])) + wall.parts.height
    return reach


def _near_peak(wall: Wall, loads: Sequence[Surcharge], reach: float) -> float:
    return peak_surcharge(loads, float(wall.ground.backfill.x[0]), reach + _NARROWEST, _NARROWEST)


def _coefficient_has_it(study: Study, cases: Sequence[Case]) -> bool:
    """Whether the thrust comes from 別表第二, under a standard that then asks for no surcharge."""
    ground, use = study.wall.ground, study.rules.pressure_table
    tabled = any(soil.by_table for soil in (ground.soil, *(layer.soil for layer in ground.layers)))
    if not (tabled and use and use.meets_least_surcharge):
        return False
    used = all(table_applies(setting_of(_silent(study), case, *stability_plane(study), -FAR)) for case in cases[:1])
    if used:
        study.note("surcharge_in_table", q=use.built_in_surcharge)
    return used


def _counted(study: Study, loads: Sequence[Surcharge], case: Case | None, reach: float) -> tuple[float, float]:
    """The surcharge that counts, and the share of the least surcharge's thrust that the loads add, up to 1."""
    wall, least = study.wall, study.rules.least_surcharge
    q = _near_peak(wall, loads, reach)
    if case is None or case.tiered or q < least - ROUNDING:  # under an upper wall, that wall's reactions load the wedge
        return q, 1.0
    top = max(stability_plane(study)[0].top[0], float(wall.ground.backfill.x[0]))
    if peak_surcharge(loads, top, reach, reach - top - TOUCH) >= least - ROUNDING:
        return q, 1.0
    share = _thrust_share(study, case)
    return (q if share >= _LEAST_SHARE else 0.0), share


def _thrust_share(study: Study, case: Case) -> float:
    """The thrust that a case's strips add, over that which the least surcharge would add on all the ground."""
    wall, least = study.wall, study.rules.least_surcharge
    strips = tuple(load._replace(shear=0.0) for load in case.surcharges if not load.is_line)
    whole = strips[0]._replace(pressure=least, start=float(wall.ground.backfill.x[0]), end=FAR)
    try:
        bare, given, full = (
            stability_pressure(_silent(study), replace(case, surcharges=loads)).force
            for loads in ((), strips, (whole,))
        )
    except OutOfRange:  # the case itself then has no verdict
        return 1.0
    if full - bare <= ROUNDING:  # the coefficient holds the least surcharge already, or cohesion carries it
        return 1.0
    return min((given - bare) / (full - bare), 1.0)


def _silent(study: Study) -> Study:
    """The same wall, for trials whose notes and results are not to be kept."""
    return Study(study.wall, study.rules, study.carried_height, study.on_slope)
