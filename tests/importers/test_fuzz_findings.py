"""Input that crashed or hung a reader. The runs are so long that a pattern which backtracks would never finish."""

import random
from itertools import islice

import openpyxl
import pytest

import yoheki
from yoheki.errors import InputError
from yoheki.exporters.drawing.model import TITLE, Drawing, Shape
from yoheki.exporters.sheets.arrange import flowed
from yoheki.exporters.sheets.paper import BORDERS
from yoheki.importers.bars_and_notes.wording import tokens_of
from yoheki.importers.formats.linework import legible
from yoheki.importers.formats.log_table import log_in_file, table_in_text
from yoheki.importers.formats.product_table import read_product_table
from yoheki.importers.formats.registry import read_linework
from yoheki.importers.soundings.report import points_in_file, points_in_text
from yoheki.importers.text.japanese_input import typed_number
from yoheki.importers.text.toml_file import line_of, parse_toml
from yoheki.model.bars import parse_bar_set

from fuzz import parsers
from fuzz.watch import Watch
from support.walls import ROOT, draw

RUN = 300_000
READERS = {
    "log": (log_in_file, "深度,土質,N値", "1.3,細砂,7"),
    "soundings": (points_in_file, "深度,Wsw,Na", "0.25,1,7"),
    "products": (
        lambda path: read_product_table(path, None),
        "製品名,壁高,底版幅,天端厚,底版厚,製品長",
        "A,2 m,1.5,0.1,15cm,2",
    ),
}


def refusal(action, *arguments):
    with pytest.raises(InputError) as caught:
        action(*arguments)
    return caught.value


def test_an_endless_figure_is_no_number():
    assert typed_number("9" * 400) is None and typed_number("9" * RUN + "x") is None
    assert refusal(parse_bar_set, f"D{'1' * 5000}@250").message.key == "error.bar_form"
    assert [tokens_of(legible(f"φ={digit * 400}°30'")) for digit in "9９²"] == [(), (), ()]


def test_a_text_too_long_to_read_is_noted(tmp_path):
    def notes(length):
        path = draw(tmp_path / "a.dxf", lambda space: (space.add_line((0, 0), (1, 1)), space.add_mtext("注" * length)))
        return {note.key for note in read_linework(path).notes}

    assert notes(1001) - notes(1000) == {"note.texts_unread"}


@pytest.mark.parametrize(
    ("text", "key"),
    [
        (f"a = 0x{'f' * 5000}", "integer_too_long"),
        ("a." * RUN + "a = 1", "nested_too_deep"),
        ('file = "' + "a\\" * RUN, "toml"),
        ("[soils." + "土" * RUN, "toml"),
    ],
    ids=["integer", "dotted-key", "path", "heading"],
)
def test_endless_toml_is_refused_at_its_line(text, key):
    error = refusal(parse_toml, f"format = 1\n{text}", ROOT / "wall.toml")
    assert (error.message.key, error.line) == (f"error.{key}", 2)


def test_a_line_is_found_after_endless_spaces():
    assert line_of(" " * RUN + "\nheight = 1", ("height",)) == 2


def test_an_endless_text_in_a_drawing_is_passed_over(tmp_path):
    def build(space):
        space.add_lwpolyline([(0, 0), (2000, 0), (2000, 300), (300, 300), (300, 3000), (0, 3000)], close=True)
        for row, text in enumerate(("D16" + "(" * 30_000, "q=" + "1." * 30_000)):
            space.add_text(text, height=100).set_placement((2500, 300 * row))

    (section,) = yoheki.inspect(draw(tmp_path / "wall.dxf", build))["sections"]
    assert section["height"] == pytest.approx(3.0)


@pytest.mark.parametrize("name", READERS)
def test_a_table_without_end_is_refused_and_a_coloured_last_column_is_not(name, tmp_path):
    read, headings, row = READERS[name]
    (path := tmp_path / "table.csv").write_text(f"{headings}\n" + f"{row}\n" * RUN, encoding="utf-8")
    error = refusal(read, path)
    assert error.file == path and error.message.key in ("error.table_too_large", "error.precast_too_long")

    path.write_text(f"{headings}\n{row}\n", encoding="utf-8")
    book = openpyxl.Workbook()
    for line in (headings, row):
        book.active.append(line.split(","))
    for line in (1, 2, 40):
        book.active[f"XFD{line}"].fill = openpyxl.styles.PatternFill("solid", "FFFF00")
    book.save(workbook := tmp_path / "table.xlsx")
    assert repr(read(workbook)).replace(".xlsx", ".csv") == repr(read(path))


@pytest.mark.parametrize("name", READERS)
def test_empty_rows_at_the_end_and_an_endless_remark_do_no_harm(name, tmp_path):
    read, headings, row = READERS[name]
    (path := tmp_path / "table.csv").write_text(f"{headings},備考\n{row},{'(' * 1000}…\n", encoding="utf-8")
    plain = read(path)
    path.write_text(f"{headings},備考\n{row},{'(' * 100_000}\n" + ",,,\n" * RUN, encoding="utf-8")
    assert read(path) == plain


def test_a_view_that_fits_no_sheet_is_refused():
    view = Drawing(50)
    view.items.append(Shape(((0.0, 0.0), (1.0, 1e8)), TITLE))
    assert refusal(flowed, [view], BORDERS["A3"], 50).message.key == "error.view_beyond_sheet"


def test_soundings_cannot_have_points_without_end():
    text = "測点,深度,Wsw,Na\n" + "".join(f"P{number},0.25,1,7\n" for number in range(201))
    assert refusal(points_in_text, text).message.key == "error.too_many_soundings"


@pytest.mark.parametrize(
    "text",
    [
        "深度,Wsw,Na,貫入量\n25cm,750 N,0回,250mm\n0.5 m,1kN,5回,25 cm\n750mm,100kgf,10,0.25m",
        "深度(cm),Wsw(kgf),Na\n25,75,0\n0.5m,1000N,5\n75,1 kN,10",
        "深度 Wsw Na\n25 cm 0.75 kN 0\n0.50 m 1 kN 5 回\n0.75 m 1 kN 10",
    ],
)
def test_a_soundings_cell_may_carry_its_unit(text):
    (point,) = points_in_text(text)
    read = [(row.depth, row.sounded.load, row.sounded.turns, row.sounded.kind) for row in point.readings]
    assert read == [(0.25, 0.75, 0, None), (0.5, 1, 20, None), (0.75, 1, 40, None)]


@pytest.mark.parametrize("row", ["0.25kN,1,5", "0.25,1m,5", "0.25,1,5cm"])
def test_a_unit_of_another_quantity_is_refused(row):
    assert refusal(points_in_text, f"深度,Wsw,Na\n{row}").message.key == "error.sounding_cell"


@pytest.mark.parametrize(
    "text",
    [
        "深度,土質,N値,D50\n130cm,細砂,7回,0.2mm\n2.15m～2.45m,細砂,6/450mm,0.3 mm",
        "深度(cm),土質,N値,D50\n130,細砂,7,0.2\n2.3 m,細砂,6/45cm,0.3",
        "深度 土質 N値 D50\n1.3 m 細砂 7 0.2 mm\n215-245 cm 細砂 6/45 0.3",
    ],
)
def test_a_logs_cell_may_carry_its_unit(text):
    log = table_in_text(text).as_log("B")
    assert [figure for test in log.tests for figure in test] == pytest.approx([1.3, 7, 2.3, 6 * 30 / 45])
    assert [sample.grading for sample in log.samples] == [{"d50": 0.2}, {"d50": 0.3}]


@pytest.mark.parametrize("target", parsers.TARGETS)
def test_each_target_of_the_fuzzer_runs(target, tmp_path):
    watch = Watch()
    for what, action in islice(parsers.TARGETS[target](tmp_path, random.Random(0)), 2):
        watch.run(target, what, action, 60)
    assert (watch.ran[target], watch.findings) == (2, {})
