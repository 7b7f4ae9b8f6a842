"""The comparison that every check ends in, and how the checks add up to a verdict."""

import math

import pytest

from yoheki.analysis.core.verdict import compare, failed, governing, not_checked, overall
from yoheki.language import say

REASON = say("note.no_cases")


@pytest.mark.parametrize(
    ("demand", "capacity", "status", "utilisation"),
    [
        (3.0, 4.0, "passed", 0.75),
        (0.3, 0.4, "passed", 0.75),
        (-3.0, 4.0, "passed", -0.75),
        (4.0, 4.0, "passed", 1.0),
        (0.1 + 0.2, 0.3, "passed", 1.0),
        (4.0000001, 4.0, "failed", 1.0),
        (math.inf, 4.0, "failed", math.inf),
        (3.0, math.inf, "passed", 0.0),
        (0.0, 0.0, "passed", 0.0),
        (-0.1, 0.0, "passed", 0.0),
        (0.1, 0.0, "failed", math.inf),
        (0.1, -0.5, "failed", math.inf),
        (-0.1, -0.5, "failed", math.inf),
    ],
)
def test_demand_against_capacity(demand, capacity, status, utilisation):
    most, least = compare("steel", "sigma_s", demand, capacity), compare("cover", "t", capacity, demand, at_least=True)
    for check in (most, least):
        assert (check.status, check.utilisation) == (status, pytest.approx(utilisation))
    assert (most.at_least, least.at_least) == (False, True)


@pytest.mark.parametrize("at_least", [False, True])
@pytest.mark.parametrize("numbers", [(math.nan, 2.0), (2.0, math.nan), (math.nan, 0.0), (math.inf, math.inf)])
def test_what_is_no_number_fails(numbers, at_least):
    assert compare("steel", "sigma_s", *numbers, at_least=at_least).status == "failed"


def test_the_worst_check_is_the_verdict():
    low, high, over = (compare("steel", "sigma_s", value, 200.0) for value in (180.0, 180.001, 900.0))
    unknown, fallen = not_checked("slabs", REASON), failed("uplift", REASON)
    assert overall([]) == "not-checked"
    for checks, worst in (
        ((low, high), high),
        ((high, unknown), unknown),
        ((unknown, over), over),
        ((over, fallen), fallen),
    ):
        for order in (checks, checks[::-1]):
            assert governing(order) is worst
            assert overall(order) == worst.status
    assert (unknown.status, fallen.status) == ("not-checked", "failed")
