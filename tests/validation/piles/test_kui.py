"""FORUM8's sample Kui_1, each figure within 0.5 %. docs/piles.md says how it is known."""

from pathlib import Path

import pytest

import yoheki
from yoheki.analysis.core.context import Study
from yoheki.analysis.core.forces import Force, Resultant
from yoheki.analysis.core.formula import SILENT
from yoheki.analysis.loads.cases import load_cases
from yoheki.analysis.piles.body import ring_section
from yoheki.analysis.piles.case import check_piles
from yoheki.analysis.piles.circle import circle_stresses
from yoheki.analysis.piles.head import check_anchorage
from yoheki.analysis.piles.springs import subgrade_of

LOADS = {"normal": (17019.8, 0.0, 0.0), "seismic": (16627.4, 2410.5, 19623.1)}
LENGTH, CENTRE = 9.0, 5.7


def near(*values):
    return pytest.approx(values, rel=0.005)


@pytest.fixture(scope="module")
def project():
    return yoheki.load(Path(__file__).with_name("kui-1.toml"))


@pytest.fixture(scope="module")
def study(project):
    return Study(project.walls[0], project.standard.rules)


@pytest.fixture(scope="module")
def solved(project, study):
    found = {}
    for case in load_cases(study, project, True)[0]:
        V, H, M = LOADS[case.id]
        total = Resultant.of([Force("", V / LENGTH, CENTRE, H / LENGTH, M / H if H else 0.0)])
        found[case.id] = check_piles(study, case, total)[1]
    return found


def test_subgrade(study, solved):
    subgrade = subgrade_of(study)
    steps = {step.symbol: step.value for step in subgrade.stages[1].steps}
    assert (subgrade.beta, steps["z_beta"], steps["alpha_E0"]) == near(0.149629, 6.6832, 6869.3)
    assert (subgrade.width, subgrade.axial) == near(2.8319, 560774)
    assert solved["normal"].springs.coefficients == near(3466, 6586, 34661, 86654)
    assert solved["seismic"].springs.coefficients == near(6932, 13171, 69323, 173307)


def test_head_springs(solved):
    assert solved["normal"].springs.head == near(33490, 120476, 807526)
    assert solved["seismic"].springs.head == near(54140, 164549, 943120)


def test_normal_reactions(solved):
    reactions = solved["normal"].reactions
    assert (*reactions.axial, reactions.settlement) == near(*[1418.32] * 4, 2.53)


def test_seismic_reactions(solved):
    found = solved["seismic"].reactions
    assert (found.shift, found.settlement, found.turn / 1000) == near(4.72, 2.47, 0.00033262)
    assert (found.axial[0], found.axial[-1], found.shear, found.moment) == near(2224.99, 546.25, 200.87, -463.17)
    assert (abs(solved["seismic"].curves["hinged"].moment).max(),) == near(409.04)


@pytest.mark.parametrize(
    ("axial", "moment", "concrete", "steel"),
    [(1418.32, 0.0, 1.08, -16.20), (546.25, 463.17, 4.25, 76.30), (352.01, 463.17, 4.34, 93.24)],
)
def test_section(study, axial, moment, concrete, steel):
    assert circle_stresses(SILENT, ring_section(study), axial, moment) == near(concrete, steel)


def test_capacity_and_anchorage(study, solved):
    capacity = solved["normal"].capacity
    assert capacity.frictions == near(0, 38, 100, 200)
    assert (capacity.tip, capacity.skin, capacity.tip + capacity.skin) == near(3392.92, 5488.99, 8882.00)
    assert (capacity.weight, check_anchorage(study).steps[0].value) == near(415.4, 792)
