"""A stem or a base too thin for two mats of bars."""

import pytest

import yoheki

from support.limits import cracked
from support.walls import check, run, verdicts

LIGHT = [{"kind": "residential", "pressure": 5.0}]


def small(kind="l", stem=0.2, base=0.2, **more):
    slabs = {"l": (None, 1.2), "reverse-l": (1.6, None), "inverted-t": (0.5, 1.0)}[kind]
    wall = {"type": kind, "height": 1.5, "stem_top": stem, "base_thickness": base, "toe": slabs[0], "heel": slabs[1]}
    toe = slabs[0] or 0.0
    return {"wall": wall | more, "surface": [[-5, 0.35], [toe, 0.35], [toe + stem, 1.5], [40, 1.5]], "loads": LIGHT}


@pytest.mark.parametrize("kind", ["l", "reverse-l", "inverted-t"])
@pytest.mark.parametrize(("stem", "base"), [(0.2, 0.2), (0.15, 0.15), (0.15, 0.3), (0.3, 0.18)])
def test_a_thin_wall_is_detailed_with_its_cover_spacing_and_anchorage(kind, stem, base):
    result = check(**small(kind, stem, base)).walls[0]
    assert [(own.kind, own.section) for own in result.general_checks if own.status != "passed"] == []
    roles = {mark.role for mark in result.marks}
    assert ("stem_front" in roles, {"base_top", "base_bottom"} <= roles) == (stem >= 0.2, base >= 0.22)
    assert ("stem_spacers" in roles) == (stem >= 0.2)


def test_one_mat_is_checked_at_its_true_depth_from_either_face():
    wall = run(**small("inverted-t", bars={"base_top": "D13@250", "centre_depth": {"base_top": 70}}))
    assert (wall["bars"]["base_bottom"], "one_mat" in wall["codes"]) == (None, True)
    for name, face, depth in (("heel-root", "top", 130), ("toe-root", "bottom", 70)):
        section = wall["cases"]["normal"]["sections"][name]
        expected = cracked(moment=section["moment"], area=4 * 126.7, depth=depth, width=1000)
        assert (section["tension_face"], section["steel_stress"]) == (face, pytest.approx(expected.steel))


def test_two_mats_that_are_given_are_checked_as_they_are():
    wall = run(**small(bars={"base_top": "D13@250", "base_bottom": "D13@250"}))
    assert "failed" in verdicts(wall, "clear_spacing")


def test_one_mat_has_half_the_distribution_bars():
    one, two = (check(**small(base=base)).walls[0] for base in (0.2, 0.25))
    counts = [next(mark.count for mark in own.marks if mark.role == "base_distribution") for own in (one, two)]
    assert 2 * counts[0] == counts[1]
    assert yoheki.as_dict(check(**small()))["ok"]
