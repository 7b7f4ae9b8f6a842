"""The allowable bearing (許容支持力度) under a base, by whichever method the project calls for."""

import math

from ...language import say
from ..core.context import Study
from ..core.formula import Working
from ..core.verdict import OutOfRange
from ..loads.cases import Case
from .bearing import as_given, by_formula
from .bearing_tests import from_tests
from .slope_bearing import angle_within_berm, best_near_slope, near_slope


def allowable_bearing(
    study: Study, case: Case, work: Working, vertical: float, horizontal: float, e: float, pressure: float = math.inf
) -> float:
    """That of improved ground by its strength, or else that of the natural ground."""
    if study.wall.foundation.table.improved:
        from .improved_bearing import by_strength

        return by_strength(study, case, work)
    return natural_bearing(study, case, work, vertical, horizontal, e, pressure)


def natural_bearing(
    study: Study, case: Case, work: Working, vertical: float, horizontal: float, e: float, pressure: float = math.inf
) -> float:
    """From a test of the ground, as given, or by the formula; and then reduced near a slope.

    Where the berm is too narrow for the method, a lower bound is returned if it is enough for `pressure`.
    """
    foundation, table = study.wall.foundation, study.wall.foundation.table
    soil, load = foundation.soil, (vertical, horizontal, e)
    if table.plate_test or foundation.by_soundings or table.ground_type:
        level = from_tests(study, case, work)
    elif foundation.allowable_bearing:
        level = as_given(study, case, work, foundation.allowable_bearing)
    else:
        if soil and study.on_slope and table.crest_bearing:
            own, soil = soil, best_near_slope(study, case, soil, load)
            if soil is not own:
                work.given("phi", soil.friction_angle, say("term.judged_weaker", phi=own.friction_angle))
        level = by_formula(study, case, work, soil, load)
    if not study.on_slope:
        return level
    try:
        return near_slope(study, case, work, level, e, soil)
    except OutOfRange:
        # A soil is no worse than one with less φ, whose failure ends before the slope.
        if (
            not (soil and foundation.by_formula)
            or (phi := angle_within_berm(study, e)) is None
            or phi >= soil.friction_angle
        ):
            raise
        weaker = soil._replace(friction_angle=phi)
        if by_formula(study, case, Working(), weaker, load) < pressure:
            raise
        work.given("phi", phi, say("term.judged_weaker", phi=soil.friction_angle))
        return by_formula(study, case, work, weaker, load)
