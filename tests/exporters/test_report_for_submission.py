"""What a permit officer or a fabricator looks for: each figure's working, and tables that agree with the sheets."""

from dataclasses import replace

import pytest

import yoheki
from yoheki.analysis.rebar.cuts import cuts_by_mark
from yoheki.analysis.solids.drains import drain_holes
from yoheki.exporters.document.model import DocumentTable
from yoheki.exporters.report import compose_report
from yoheki.exporters.report.checklist import compose_checklist
from yoheki.exporters.report.line import compose_line_report
from yoheki.exporters.sheets.bending import varying_tables
from yoheki.exporters.views.rebar import BlockExtent, mat_view, rebar_section

from support.printed import cell_text, texts_of
from support.samples import sample
from support.walls import ROOT, check


def rows_of(report, caption):
    found = (block for block in report.blocks if isinstance(block, DocumentTable) and caption in block.caption)
    return [[cell_text(cell) for cell in row] for row in next(found).rows]


def test_masonry_names_its_cell_of_the_table_and_its_added_footing():
    """The face is at 1:0.4, or 68.2°, and 3 m high. It is 0.7 m wide at the foot and 0.4 m at the top of 3.5 m."""
    text = "\n".join(texts_of(compose_report(sample("masonry"), "ja")))
    assert "別表第四: 第二種、65° 超 70° 以下、2 m 超 3 m 以下" in text
    assert f"y = 0.500 m で、背面 x = {0.2 + 0.7 - 0.3 * 0.5 / 3.5:.3f} m、前面 x = 0.200 m" in text
    assert "幅 900 mm、厚さ 300 mm" in text


def test_forms_are_worked_face_by_face():
    """The wall is 15 m long, with an upright front of 5.5 m and a heel that ends 0.35 m thick."""
    rows = rows_of(compose_report(sample("l-wall"), "ja"), "数量計算書")
    first = [row[0] for row in rows].index("型枠")
    faces = {row[1]: float(row[3]) for row in rows[first : first + 5]}
    assert (faces["前面"], faces["かかとの端面"]) == (5.5 * 15, 0.35 * 15)
    assert faces.pop("合計") == pytest.approx(sum(faces.values()), abs=0.002)


def test_a_table_of_lengths_says_where_each_bar_goes():
    straight = next(mark for mark in sample("l-wall").walls[0].marks if mark.role == "base_bottom")
    paths = [((0.0, 0.0), (length, 0.0)) for length in (2.0, 2.0, 3.0, 2.5, 2.0)]
    bars = [replace(straight, path=path, copies=(path,), count=1, stations=(at,)) for at, path in enumerate(paths)]
    bars += [replace(bar, mark="F9") for bar in bars]
    (table,) = varying_tables(list(cuts_by_mark(bars).values()), "ja")
    texts = [label.text for label in table.labels]
    assert f"変化筋表 {straight.mark}, F9" in texts
    assert texts[-15:] == [
        *("1", "3000", "3000", "1", "3"),
        *("2", "2500", "2500", "1", "4"),
        *("3", "2000", "2000", "3", "1-2, 5"),
    ]


def test_a_block_s_bar_table_in_the_report_is_the_steel_of_its_quantities():
    line = yoheki.check_line(ROOT / "samples" / "line" / "wall.toml")
    steel = sum(one.total for one in line.blocks[0].quantities if one.item == "steel")
    assert float(rows_of(compose_line_report(line, "ja"), "鉄筋表")[-1][-1]) == pytest.approx(steel, abs=0.05)


def test_a_low_face_has_staggered_drains_at_stations_that_can_be_set_out():
    results = check({"height": 3.0}, [[-5, 0.7], [0.6, 0.7], [1.0, 3.0], [40, 3.0]])
    stations, levels = zip(*drain_holes(results.walls[0], results.project.standard.rules), strict=True)
    assert len(set(levels)) == 2
    assert len(set(stations)) == len(stations)
    assert [200 * at for at in stations] == pytest.approx([round(200 * at) for at in stations])


def test_the_crest_s_depths_add_up_and_haunch_bars_are_set_out():
    result = sample("l-wall").walls[0]
    assert "70+160+70=300" in [label.text for label in rebar_section(result, "ja", 40).labels]
    view = mat_view(result, result.marks, "back", BlockExtent((0.0, 15.0), [5.5] * 2, [5.25] * 2), "ja", 100)
    assert any("H1" in label.text.split(",") for label in view.labels)


def test_the_checklist_lists_what_the_sheets_lack():
    keys = ("drawing.foundation_soil", "walls.works.existing_ground", "report.designer")
    bare = "".join(texts_of(compose_checklist(check(), "ja")))
    assert all(key in bare for key in keys)
    given = check(drawing={"foundation_soil": "ローム"}, report={"designer": "設計室"})
    assert [key for key in keys if key in "".join(texts_of(compose_checklist(given, "ja")))] == [keys[1]]


def test_no_stone_is_laid_between_a_base_and_the_rock_that_it_grips():
    items = {quantity.item for quantity in sample("stepped-base").walls[0].quantities}
    assert "blinding" in items
    assert "base_stone" not in items
