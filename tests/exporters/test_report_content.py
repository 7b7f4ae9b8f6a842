"""What a report opens with, which cases it works, and that each number can be followed."""

import io
from itertools import pairwise

import numpy as np
import pypdfium2
import pytest
import shapely

from yoheki.analysis.members.load_lines import load_lines, plate_terms
from yoheki.exporters.document.math_layout import Atom, Group
from yoheki.exporters.document.model import (
    Document,
    DocumentTable,
    Figure,
    Heading,
    Line,
    Lines,
    Paper,
    Paragraph,
    Verdict,
)
from yoheki.exporters.document.pdf import to_pdf
from yoheki.exporters.document.wording import comparison
from yoheki.exporters.drawing.clear_labels import drawn_lines, inked, mask_of, with_clear_labels
from yoheki.exporters.drawing.model import OUTLINE, Drawing, Label
from yoheki.exporters.report import compose_report
from yoheki.exporters.report.slab_loads import loading_of

from support.printed import cell_text, texts_of
from support.samples import sample
from support.walls import check

SHAKEN = {"seismic": {"zone_factor": 1.0}}


def tables(report, caption):
    return [block for block in report.blocks if isinstance(block, DocumentTable) and caption in block.caption]


def cells(table):
    return [[cell_text(cell) for cell in row] for row in table.rows]


def headings(report, level):
    return [block.text for block in report.blocks if isinstance(block, Heading) and block.level == level]


def test_it_opens_as_the_law_asks():
    report = compose_report(check(), "ja")
    assert headings(report, 1)[:2] == ["擁壁の概要", "構造計画"]
    assert headings(report, 2)[1:3] == ["設計方針", "設計条件"] and "たて壁の応力算定と断面算定" in headings(report, 2)


def test_the_conditions_are_those_of_the_order():
    """施行令 第9条: both factors are 1.5. 建築基準法施行令 第91条: F/3, and twice that in the short term."""
    report = compose_report(check({"concrete": 24, "foundation": {"friction": 0.9}}, **SHAKEN), "ja")
    (required,), (allowable,), (base,) = (tables(report, name) for name in ("所要安全率", "許容応力度", "基礎の条件"))
    assert cells(required)[0][:2] == ["常時", "≧ 1.50"] and "B/6" in cells(required)[0][2]
    assert [row[2] for row in cells(allowable)] == ["8.00", "16.00", "24.00"]
    assert "0.600" in [cell for row in cells(base) for cell in row]  # as it was used, not as it was typed
    assert {row[3] for row in cells(*tables(report, "配筋とかぶり"))} == {"40", "60"}


@pytest.mark.parametrize(("front", "needed"), [(0.5, False), (0.49, True)])
def test_a_wall_over_five_metres_needs_a_qualified_designer(front, needed):
    surface = [[-9, front], [0.6, front], [0.9, 5.5], [30, 5.5]]
    texts = "".join(texts_of(compose_report(check({"height": 5.5}, surface), "ja")))
    assert ("資格を有する者の設計によらなければならない" in texts, "第21条" in texts) == (needed, True)


def test_a_road_wall_is_not_under_that_law():
    assert "資格" not in "".join(texts_of(compose_report(check(standard="road"), "ja")))


@pytest.mark.parametrize("name", ["l-wall", "counterfort", "mixed", "piles"])
def test_every_check_of_every_case_is_printed(name):
    results = sample(name)
    report = compose_report(results, "en")
    printed = "\n".join(texts_of(report))
    for table in tables(report, "case by case"):  # a value stands over its limit
        for above, below in pairwise(cells(table)):
            printed += "".join(f"\n{value} {limit}" for value, limit in zip(above, below, strict=True))
    checks = (check for wall in results.walls for case in wall.cases for check in case.checks)
    assert [check for check in checks if comparison(check) not in printed] == []


def test_the_governing_case_is_worked_unless_all_are_asked_for():
    results, whole = check({"heel": 1.6}, **SHAKEN), check({"heel": 1.6}, report={"cases": "all"}, **SHAKEN)
    names = {case.case.id: case.case.name.render("en") for case in results.walls[0].cases}
    worst = max((own for own in results.checks if own.section == "stem-root"), key=lambda own: own.utilisation)

    def worked(results):
        blocks = compose_report(results, "en").blocks
        titles = [block for block in blocks if isinstance(block, Heading)]
        start = next(at for at, title in enumerate(titles) if title.text.lower().startswith("stem root"))
        end = next(at for at, title in enumerate(titles) if at > start and title.level < 4)
        return [title.text for title in titles[start + 1 : end]]

    assert worked(results) == [names[worst.case], "Values in each case"]
    assert worked(whole) == list(names.values())


def test_each_case_of_slip_has_its_slices_and_no_two_headings_share_a_number():
    report = compose_report(sample("slope"), "ja")
    assert len(tables(report, "分割片の計算")) == 2
    numbers = [block.number for block in report.blocks if isinstance(block, Heading)]
    assert all(first != second for first, second in pairwise(numbers))


def test_an_ordinary_wall_takes_about_twenty_pages():
    assert 15 <= len(pypdfium2.PdfDocument(to_pdf(compose_report(sample("l-wall"), "ja")))) <= 23


def test_chosen_chapters_make_an_extract_that_hides_no_failure():
    report = compose_report(check({"heel": 0.8}, report={"chapters": ["quantities"]}), "ja")
    assert (report.title, headings(report, 2)) == ("構造計算書（抜粋）", ["配筋と数量"])
    assert Verdict("failed", "NG") in report.blocks[1].text
    assert not any("[1]" in text for text in texts_of(report))  # there is no list of sources to refer to


def test_a_slabs_ordinates_are_its_loads():
    """A 0.4 m slab under 3.6 m of soil and 10 kN/m²."""
    wall = check().walls[0]
    (heel,) = (own for own in wall.cases[0].diagrams if own.member == "heel")
    length = wall.wall.parts.heel_length
    lines = {line.name.render("en"): line.ordinates for line in load_lines(heel.loading, length)}
    level = [np.array([(0, w), (length, w)]) for w in (0.4 * 24, 3.6 * 18, 10)]
    assert [np.array(own) for own in lines.values()][:3] == [pytest.approx(own) for own in level]


@pytest.mark.parametrize("name", ["l-wall", "inverted-t", "channel", "piles"])
def test_the_ordinates_add_up_to_the_shear_at_the_root(name):
    wall = sample(name).walls[0]
    slabs = [own for case in wall.cases for own in case.diagrams if own.member != "stem" and not own.across]
    assert slabs
    for slab in slabs:
        lines = load_lines(slab.loading, wall.wall.parts.length_of(slab.member))
        total = sum((b - a) * (v + w) / 2 for line in lines for (a, v), (b, w) in pairwise(line.ordinates))
        total += sum(force for line in lines for _, force in line.forces)
        assert total == pytest.approx(slab.shear[0], abs=0.05)


def test_the_wedges_corners_give_its_area():
    report = compose_report(sample("l-wall"), "en")
    (table,) = tables(report, "Corners and area of the wedge")
    x, y, shares = ([float(cell) for cell in row[1:] if cell] for row in cells(table))
    assert shapely.Polygon(zip(x, y, strict=True)).area == pytest.approx(shares[-1], abs=0.01)
    assert f"{shares[-1]:.3f} m²" in texts_of(report)  # the A of the working


def test_a_plates_coefficient_is_under_that_of_a_fixed_beam():
    """w·l²/12 at the supports of a strip, and w·(l/2)²/2 for the overhang, bound the plate's moment."""
    results = sample("counterfort")
    case = results.walls[0].cases[0]
    section = next(own for own in case.sections if own.name == "stem-support")
    terms, ribs = plate_terms(loading_of(case, section), section), results.walls[0].wall.counterforts
    assert terms.span == pytest.approx(ribs.spacing - ribs.thickness)
    assert 0.02 < terms.coefficient < 1 / 8
    row = cells(tables(compose_report(results, "en"), "of the plate")[0])[0]
    assert float(row[1]) * float(row[2]) * terms.span**2 == pytest.approx(float(row[3]), abs=0.02)


def test_a_label_steps_aside_from_a_line():
    drawing = Drawing(1, [Label("12.34", (0.0, 0.0))])
    drawing.line(((-20, 0.3), (20, 0.3)), OUTLINE)
    (label,) = with_clear_labels(drawing).labels
    assert label.at[0] == 0 and 1.25 < abs(label.at[1] - 0.3) < 2.5


@pytest.mark.parametrize("name", ["l-wall", "mixed"])
def test_no_line_is_seen_through_a_label(name):
    figures = (block for block in compose_report(sample(name), "ja").blocks if isinstance(block, Figure))
    for drawing in (drawing for figure in figures for drawing in figure.drawings):
        crossed = (label for label in drawing.labels if drawn_lines(drawing).intersects(shapely.box(*inked(label))))
        assert [label.text for label in crossed if mask_of(label) not in drawing.items] == []


def page_texts(*blocks):
    data = to_pdf(Document("ja", "題", "", (), blocks, Paper(210.0, 120.0, 20.0, 20.0, 20.0, 20.0), None))
    return [page.get_textpage() for page in pypdfium2.PdfDocument(io.BytesIO(data))]


def test_no_row_is_left_alone_on_a_page():
    rows = [DocumentTable("表", ("見出し",), tuple(("行",) for _ in range(count)), "l") for count in range(14, 26)]
    lines = [Lines(tuple(Line("式", (Atom("number", "1"),)) for _ in range(count))) for count in range(8, 20)]
    for blocks, word in ((rows, "行"), (lines, "式")):
        pages = page_texts(*(part for block in blocks for part in (block, Paragraph("次"))))
        runs = [part.count(word) for page in pages for part in page.get_text_range().split("次")]
        assert len(runs) > len(pages) > 10 and not {1, 2} & set(runs)


def test_a_fraction_under_a_root_keeps_its_size():
    inner = Group("root", (Group("fraction", (Atom("number", "7"), Atom("number", "8"))),))
    (page,) = page_texts(Lines((Line("", (Group("fraction", (Atom("number", "9"), inner)),)),)))
    text = page.get_text_range()
    sizes = {pypdfium2.raw.FPDFText_GetFontSize(page, text.index(digit)) for digit in "789"}
    assert len(sizes) == 1
