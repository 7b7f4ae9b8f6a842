"""The allowable bearing (許容支持力度) under a base, by whichever method the project calls for."""

from ..core.context import Study
from ..core.formula import Working
from ..loads.cases import Case
from .bearing import as_given, by_formula
from .bearing_tests import from_tests
from .slope_bearing import near_slope


def allowable_bearing(study: Study, case: Case, work: Working, vertical: float, horizontal: float, e: float) -> float:
    """From a test of the ground, as given, or by the formula; and then reduced near a slope."""
    foundation, table = study.wall.foundation, study.wall.foundation.table
    if table.plate_test or table.sounding or table.ground_type:
        level = from_tests(study, case, work)
    elif foundation.allowable_bearing:
        level = as_given(study, case, work, foundation.allowable_bearing)
    else:
        level = by_formula(study, case, work, foundation.soil, (vertical, horizontal, e))
    return near_slope(study, case, work, level, e) if study.on_slope else level
