"""Published calculations, value by value. docs/validation.md names each source and where we differ from it.

Each NAME.expected.json holds a command and, by path, [value, tolerance], a "least" or "most", or an exact value.
"""

import json
from pathlib import Path

import pytest

import yoheki
from yoheki.geom.section import measure

FOLDER = Path(__file__).parent


@pytest.mark.parametrize("file", sorted(FOLDER.rglob("*.expected.json")), ids=lambda file: file.name.split(".")[0])
def test_published_values(file):
    case = json.loads(file.read_text(encoding="utf-8"))
    data = yoheki.as_dict(yoheki.check(file.parent / case["command"][1]))
    assert case["expect"]
    for path, want in case["expect"].items():
        got = data
        for step in path.split("/"):
            got = got[int(step) if isinstance(got, list) else step]
        if isinstance(want, dict):
            assert want.get("least", got) <= got <= want.get("most", got), path
        else:
            assert got == (pytest.approx(want[0], abs=want[1]) if isinstance(want, list) else want), path


@pytest.mark.parametrize("name", ["inverted-t", "reverse-l"])
def test_the_published_walls_pass(name):
    assert yoheki.check(FOLDER / "cantilever" / f"{name}.toml").ok


def test_sip_cutoff_shear_factors_and_bond():
    """「RC擁壁設計システム Ver4.2 出力例」 4.5.2 and 5.5.3, each to its printed digit."""
    results = yoheki.check(FOLDER / "cantilever" / "inverted-t.toml")
    cutoff = results.walls[0].bars.cutoff
    assert (cutoff.full, cutoff.half, cutoff.anchorage) == pytest.approx((0.054, 0.543, 0.321), abs=0.0005)
    sections = yoheki.as_dict(results)["walls"][0]["cases"]["normal"]["sections"]
    for name, allowable, bond in (("stem-root", 0.37, 0.33), ("stem-full", 0.30, 0.62), ("toe-shear", 0.26, 0.47)):
        assert sections[name]["allowable_shear_stress"] == pytest.approx(allowable, abs=0.005)
        assert sections[name]["bond_stress"] == pytest.approx(bond, abs=0.005)
    assert (sections["toe-root"]["tension_face"], sections["heel-root"]["tension_face"]) == ("bottom", "top")


def test_sip_coordinate_table():
    """「無筋擁壁設計システム 出力例」 2.3.2: the footing, row by row."""
    section = measure(((0.0, 0.0), (0.0, 0.4), (0.1, 0.4), (0.7, 0.3), (0.7, 0.0)))
    rows = [value for share in section.shares for value in (share.area, share.moment_x, share.moment_y)]
    printed = [0, 0, 0, 0.020, 0.008, 0, 0.125, 0.037, 0.010, 0.105, 0, 0.074, 0, 0, 0]
    assert rows == pytest.approx(printed, abs=0.00051)
    assert section.centroid == pytest.approx((0.332, 0.180), abs=0.0005)
