"""Generated office sheets: the generator and its scorer, and then the reader against them."""

import copy

import ezdxf
import pytest
from shapely import Polygon

from support.office_sheets import NEEDS_HELP, RIGHT, SILENTLY_WRONG, faults_in, grade_of, office_sheet, read_and_score


def test_a_seed_gives_one_sound_drawing(tmp_path):
    for seed in range(6):
        sheet = office_sheet(seed)
        assert sheet.dxf == office_sheet(seed).dxf
        assert all(Polygon(wall.outline).is_valid for wall in sheet.walls)
        (tmp_path / "sheet.dxf").write_bytes(sheet.dxf)
        assert not ezdxf.readfile(tmp_path / "sheet.dxf").audit().errors


@pytest.fixture(scope="module")
def perfect():
    """A wall with everything drawn, and the reading that a perfect reader would give, 7 m to the right."""
    sheets = (office_sheet(seed).walls for seed in range(100))
    wall = next(w[0] for w in sheets if len(w) == 1 and w[0].bars and w[0].ground and "surcharge" in w[0].conditions)
    section = {
        "type": wall.types[0],
        "outline": [(x + 7, y) for x, y in wall.outline],
        "ground": {"surface": [(x + 7, y) for x, y in wall.ground.surface]},
        "bars": {**wall.bars, "centre_depth": wall.depths},
        "conditions": dict(wall.conditions),
        **{"facing": wall.facing, "facing_guessed": False, "usable": True, "contested": False, "notes": []},
        **{"height": 1, "base_width": 1, "area": 1},
    }
    return wall, section


@pytest.mark.parametrize(
    ("change", "grade"),
    [
        (lambda s: None, RIGHT),
        (lambda s: s.update(contested=True), NEEDS_HELP),
        (lambda s: s["bars"].pop("stem_back"), NEEDS_HELP),
        (lambda s: s.update(ground=None, notes=["It is broken."]), NEEDS_HELP),
        (lambda s: s.update(ground=None), SILENTLY_WRONG),
        (lambda s: s["bars"].update(stem_back="D51@100"), SILENTLY_WRONG),
        (lambda s: s["bars"].update(centre_depth=25), SILENTLY_WRONG),
        (lambda s: s["conditions"].update(surcharge=1), SILENTLY_WRONG),
        (lambda s: s.update(outline=[(x, 1.02 * y) for x, y in s["outline"]]), SILENTLY_WRONG),
        (lambda s: s["ground"].update(surface=[(x, y - 0.1) for x, y in s["ground"]["surface"]]), SILENTLY_WRONG),
    ],
)
def test_the_scorer_tells_each_kind_of_misreading(perfect, change, grade):
    wall, section = copy.deepcopy(perfect)
    change(section)
    assert grade_of(faults_in({"sections": [section], "gaps": []}, [wall])) == grade


def test_the_scorer_counts_a_false_wall(perfect):
    assert grade_of(faults_in({"sections": [perfect[1]], "gaps": []}, [])) == SILENTLY_WRONG


def test_no_sheet_is_silently_misread_and_most_need_no_help(tmp_path):
    """benchmarks/sheets.py does the same for as many seeds as are asked for."""
    faults = {seed: read_and_score(office_sheet(seed), tmp_path) for seed in range(20)}
    grades = [grade_of(own) for own in faults.values()]
    assert SILENTLY_WRONG not in grades, faults
    assert grades.count(RIGHT) >= 18, faults
