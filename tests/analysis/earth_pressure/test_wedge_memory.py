"""Wedges that are kept from other walls, and slip lines that are followed only once, change no thrust."""

import random

import numpy as np
import pytest

from yoheki.analysis.check import check_project
from yoheki.analysis.earth_pressure import bent_wedge
from yoheki.analysis.earth_pressure.wedge_memory import keeping_wedges

from support.walls import load, project

START = {"toe": 0.6, "heel": 2.4, "base": 0.45, "level": 1.8, "phi": 36.0, "c": 0.0, "gamma": 19.0, "q": 10.0}
START |= {"from_x": 3.0, "force": 0.0, "bank": 0.0, "water": 0.0, "kh": 0.1}
STEPS = {"toe": 0.2, "heel": 0.1, "base": 0.05, "level": 0.1, "phi": -2.0, "c": 3.0, "gamma": 0.5, "q": 2.0}
STEPS |= {"from_x": 0.7, "force": 8.0, "bank": 0.3, "water": 1.0, "kh": 0.03}


def layered(toe, heel, base, level, phi, c, gamma, q, from_x, force, bank, water, kh):
    wall = {"toe": toe, "heel": heel, "base_thickness": base, "at": [0.6 - toe, 0.0], "water": {"back": water}}
    loads = [{"kind": "residential", "pressure": q, "from_x": from_x}]
    loads += [{"kind": "dead", "force": force, "x": 4.5}] if force else []
    return load(
        project(
            wall,
            [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [4.0, 4.0], [6.0, 4.0 + bank], [30, 4.0 + bank]],
            loads=loads,
            soils={"lower": {"unit_weight": gamma, "friction_angle": phi, "cohesion": c}},
            ground={"layers": [{"soil": "lower", "top": [[-5, level], [30, level]]}]},
            rules={"backfill_cohesion": True, "submerged_wedge": True},
            seismic={"kh": kh},
        )
    )


def utilisations(site):
    return [check.utilisation or 0.0 for check in check_project(site, slip=False).walls[0].checks]


@pytest.mark.parametrize("first", [0, 1])
def test_no_change_to_the_site_is_mistaken_for_the_wall_before(first):
    values, sites = dict(START), [layered(**START)]
    for name in random.Random(0).sample(sorted(STEPS), len(STEPS))[first::2]:
        values[name] += STEPS[name]
        sites.append(layered(**values))
    with keeping_wedges():
        recalled = list(map(utilisations, sites))
    for site, found in zip(sites, recalled, strict=True):
        assert found == pytest.approx(utilisations(site), rel=1e-6)


def test_straight_wedges_and_their_notes_are_recalled_in_another_frame():
    def checked(toe, q=10.0, from_x=3.0):
        wall = {"toe": toe, "at": [0.6 - toe, 0.0]}
        loads = [{"kind": "residential", "pressure": q}, {"kind": "dead", "force": 20.0, "x": from_x + 1.5}]
        site = load(project(wall, [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [4.0, 4.0], [5.5, 4.4]], loads=loads))
        result = check_project(site, slip=False).walls[0]
        pressures = (own for case in result.cases for own in (case.earth_pressure, case.stem_pressure))
        places = [x for own in pressures for x in (own.peak.cuts.exit_x, *np.ravel(own.wedge))]
        return result.notes, [*places, *(check.utilisation or 0.0 for check in result.checks)]

    walls = [(0.6,), (0.9,), (0.9, 11.0), (0.9, 11.0, 3.1)]
    with keeping_wedges():
        recalled = [checked(*wall) for wall in walls]
    for wall, (notes, numbers) in zip(walls, recalled, strict=True):
        own_notes, own_numbers = checked(*wall)
        assert [note.key for note in notes] == [note.key for note in own_notes]
        assert "note.ground_ends_on_slope" in [note.key for note in notes]
        assert numbers == pytest.approx(own_numbers, rel=1e-6, abs=1e-9)


def test_a_longer_toe_needs_no_new_wedges(monkeypatch):
    longer, asked, each_bend = layered(**START | {"toe": 0.8}), [], bent_wedge.BentWedges._each_bend
    expected = utilisations(longer)
    with keeping_wedges():
        utilisations(layered(**START))
        monkeypatch.setattr(
            bent_wedge.BentWedges, "_each_bend", lambda *given: asked.append(given[1].size) or each_bend(*given)
        )
        assert utilisations(longer) == pytest.approx(expected, rel=1e-6)
    assert not asked


def test_lines_that_are_not_cut_at_the_loads_carry_the_same_loads():
    """Any cohesion has them cut at every edge of a load."""
    whole, cut = (layered(**START | {"c": c, "force": 8.0, "bank": 0.5, "water": 1.0}) for c in (0.0, 1e-9))
    thrusts = [
        [(own.horizontal, own.height) for case in cases for own in (case.earth_pressure, case.stem_pressure)]
        for cases in (check_project(site, slip=False).walls[0].cases for site in (whole, cut))
    ]
    assert np.array(thrusts[0]) == pytest.approx(np.array(thrusts[1]), rel=1e-6)


def test_a_line_in_one_soil_is_the_same_however_it_would_bend(monkeypatch):
    site = layered(**START | {"c": 3.0, "force": 8.0})
    once = utilisations(site)
    monkeypatch.setattr(bent_wedge, "_MANY_LINES", 10**9)
    assert once == pytest.approx(utilisations(site), rel=1e-9)
