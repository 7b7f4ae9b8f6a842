"""What each drawing format gives beside its lines: line types, texts, leaders, circles and paper space."""

import os
from pathlib import Path

import ezdwg
import ezdxf
import ezjww
import ezsxf
import numpy as np
import pytest
from ezdxf.enums import TextEntityAlignment
from ezdxf.math import Vec2
from ezdxf.render import mleader
from pytest import approx

import yoheki
from yoheki.importers.formats.line_types import line_type
from yoheki.importers.formats.linework import BROKEN, CHAIN, DASHED, DIMENSION, FILL
from yoheki.importers.formats.registry import read_linework

REAL_FILES = Path(os.environ.get("YOHEKI_REAL_FILES", "no real files"))
WALL = [(0, 0), (2400, 0), (2400, 300), (300, 300), (300, 3000), (0, 3000)]


def saved(document, folder):
    document.saveas(folder / "a.dxf")
    return read_linework(folder / "a.dxf")


def types_by_level(linework):
    """The line type of each level line, by its y."""
    rows = (pair for layer in linework.layers.values() for pair in zip(layer.segments, layer.flags, strict=True))
    return {round(segment[0, 1]): flags & BROKEN for segment, flags in rows}


def test_line_types_go_by_entity_layer_and_block(tmp_path):
    document = ezdxf.new()
    document.linetypes.add("A", [3, 2, -1])
    document.linetypes.add("B", [9, 6, -1, 1, -1])
    document.layers.add("axis", linetype="B")
    space, inner, outer = document.modelspace(), document.blocks.new("inner"), document.blocks.new("outer")
    space.add_line((0, 1), (5, 1))
    space.add_line((0, 2), (5, 2), dxfattribs={"linetype": "A"})
    space.add_line((0, 3), (5, 3), dxfattribs={"layer": "axis"})
    space.add_line((0, 4), (5, 4), dxfattribs={"layer": "axis", "linetype": "Continuous"})
    inner.add_line((0, 5), (5, 5), dxfattribs={"linetype": "ByBlock"})
    inner.add_line((0, 6), (5, 6))
    outer.add_blockref("inner", (0, 0), dxfattribs={"linetype": "ByBlock"})
    space.add_blockref("outer", (0, 0), dxfattribs={"layer": "axis", "linetype": "A"})
    assert types_by_level(saved(document, tmp_path)) == {1: 0, 2: DASHED, 3: CHAIN, 4: 0, 5: DASHED, 6: CHAIN}


@pytest.mark.parametrize(
    ("name", "kind"),
    [("HIDDEN2", DASHED), ("破線", DASHED), ("dotted", DASHED), ("CENTER", CHAIN), ("一点鎖線", CHAIN),
     ("long dashed dotted", CHAIN), ("dashed double-dotted", CHAIN), ("chain", CHAIN), ("continuous", 0)],
)  # fmt: skip
def test_a_line_type_with_no_pattern_goes_by_its_name(name, kind):
    assert line_type(name) == kind


def test_texts_keep_their_place_through_alignment_paragraphs_and_blocks(tmp_path):
    document = ezdxf.new()
    space, block = document.modelspace(), document.blocks.new("note")
    space.add_text("%%c=30%%d", height=10).set_placement((100, 50), align=TextEntityAlignment.MIDDLE_RIGHT)
    space.add_mtext("{\\fMS Gothic;設計条件}\\Pγ=18", dxfattribs={"insert": (0, 0), "char_height": 6})
    block.add_text("①D16", height=2).set_placement((1, 0), align=TextEntityAlignment.MIDDLE_CENTER)
    insert = space.add_blockref("note", (500, 500), dxfattribs={"xscale": 10, "yscale": 10, "rotation": 90})
    insert.add_attrib("TITLE", "1号擁壁", (7, 7))
    document.layers.add("old").off()
    space.add_text("gone", dxfattribs={"layer": "old"})
    texts = {line.text: line for line in saved(document, tmp_path).texts}
    assert set(texts) == {"Ø=30°", "設計条件", "γ=18", "①D16", "1号擁壁"}
    assert texts["Ø=30°"].ends[1] == approx((100, 50))
    assert [texts[name].ends[0] for name in ("設計条件", "γ=18")] == [approx((0, -3)), approx((0, -13))]
    assert (*texts["①D16"].centre, texts["①D16"].height, texts["①D16"].angle) == approx((500, 510, 20, 90))


@pytest.mark.parametrize("raised", ["{\\H0.7x;\\S2^;}", "\\S2^ ;"])
def test_a_raised_exponent_stays_in_its_line(tmp_path, raised):
    document = ezdxf.new()
    document.modelspace().add_mtext(f"q=10kN/m{raised} 以上^Jμ=0.5")
    assert [line.plain.replace("^", "") for line in saved(document, tmp_path).texts] == ["Q=10KN/M2以上", "Μ=0.5"]


def test_leaders_and_dots_are_no_lines(tmp_path):
    document = ezdxf.new(setup=["dimstyles"])
    space = document.modelspace()
    space.add_leader([(0, 0), (10, 10), (30, 10)])
    builder = space.add_multileader_mtext("Standard")
    builder.set_content("D16@250", char_height=3)
    builder.add_leader_line(mleader.ConnectionSide.left, [Vec2(50, 0)])
    builder.build(insert=Vec2(70, 20))
    space.add_circle((1, 2), 8, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_lwpolyline([(10, 0, 1), (20, 0, 1)], "xyb", close=True)
    space.add_hatch().paths.add_edge_path().add_arc((40, 40), 6)
    space.add_point((9, 9))
    space.add_solid([(0, 0), (3, 1), (3, -1)])
    linework = saved(document, tmp_path)
    assert not linework.layers and len(linework.arrowheads) == 3
    assert [(one.points[0], one.text) for one in linework.leaders] == [((0, 0), ""), ((50, 0), "D16@250")]
    assert [line.text for line in linework.texts] == ["D16@250"]
    assert linework.circles == approx(np.array([(-1, 2, 8), (15, 0, 5), (40, 40, 6), (9, 9, 0)]), abs=0.01)


def test_paper_space_is_seen_through_its_viewport(tmp_path):
    document = ezdxf.new(units=4)
    document.modelspace().add_lwpolyline(WALL, close=True)
    paper = document.layout("Layout1")
    paper.add_viewport((150, 150), (200, 200), view_center_point=(1200, 1500), view_height=6000)
    paper.add_text("D16@250", height=3).set_placement((160, 170), align=TextEntityAlignment.MIDDLE_CENTER)
    paper.add_linear_dim((110, 90), (110, 100), (190, 100), override={"dimlfac": 30}).render()
    paper.add_text("S=1:30", height=3).set_placement((350, 20))
    linework = saved(document, tmp_path)
    callout, caption = linework.texts
    assert (*callout.centre, callout.height) == approx((1500, 2100, 90))
    assert caption.layout == "Layout1" and caption.ends[0][0] > 2400
    assert linework.viewports == (("Layout1", approx((-1800, -1500, 4200, 4500)), approx(30)),)
    dimensions = linework.annotations.where(linework.annotations.having(DIMENSION))
    assert (*dimensions.segments.ravel(), *dimensions.values) == approx((0, 0, 2400, 0, 2400))
    assert [section["height"] for section in yoheki.inspect(tmp_path / "a.dxf")["sections"]] == [approx(3.0)]


def test_a_table_across_a_viewport_s_edge_stays_whole(tmp_path):
    document = ezdxf.new(units=4)
    document.modelspace().add_lwpolyline(WALL, close=True)
    paper = document.layout("Layout1")
    paper.add_viewport((150, 150), (200, 200), view_center_point=(1200, 1500), view_height=6000)
    for text, x in (("上載荷重", 235), ("12kN/m2", 265)):
        paper.add_text(text, height=3).set_placement((x, 200))
    document.saveas(tmp_path / "a.dxf")
    assert yoheki.inspect(tmp_path / "a.dxf")["sections"][0]["conditions"] == {"surcharge": 12}


def test_a_drawing_that_is_all_in_paper_space(tmp_path):
    document = ezdxf.new(units=4)
    document.layouts.new("構造図").add_lwpolyline(WALL, close=True)
    document.saveas(tmp_path / "a.dxf")
    found = yoheki.inspect(tmp_path / "a.dxf", language="en")
    assert [section["area"] for section in found["sections"]] == [approx(1.53)]
    assert any("paper space (構造図)" in note for note in found["notes"])


@pytest.mark.parametrize(
    ("written", "name"),
    [(b"\\M+19769\\M+195C7", "擁壁"), ("擁壁".encode(), "擁壁"), ("擁壁".encode("cp932"), "擁壁"),
     ("γ".encode(), "γ"), ("ﾃｽ".encode("cp932"), "ﾃｽ")],
)  # fmt: skip
@pytest.mark.parametrize("version", ["R2000", "R2010"])
def test_names_under_a_japanese_code_page(tmp_path, version, written, name):
    document = ezdxf.new(version)
    document.modelspace().add_line((0, 0), (1, 1), dxfattribs={"layer": "NAME"})
    document.modelspace().add_text("NAME")
    document.saveas(path := tmp_path / "a.dxf")
    lines = path.read_bytes().replace(b"ANSI_1252", b"ANSI_932").splitlines()
    path.write_bytes(b"\n".join(written if line == b"NAME" else line for line in lines) + b"\n")
    linework = read_linework(path)
    assert (list(linework.layers), linework.texts[0].text) == ([name], name)


def test_jww_annotation(tmp_path):
    drawing = ezjww.new()
    space = drawing.modelspace()
    for level, style in ((1, 1), (2, 2), (3, 5)):
        space.add_line((0, level), (9, level), jwwattribs={"pen_style": style})
    space.add_circle((4, 5), 2)
    space.add_text("18kN/m^u3", (10, 20))
    drawing.saveas(str(tmp_path / "a.jww"))
    linework = read_linework(tmp_path / "a.jww")
    assert types_by_level(linework) == {1: 0, 2: DASHED, 3: CHAIN}
    assert linework.circles == approx(np.array([(4, 5, 2)]))
    assert [(line.text, line.corners[0]) for line in linework.texts] == [("18kN/m3", approx((10, 20)))]


def test_sxf_annotation(tmp_path):
    document = ezsxf.new_sfc("a.sfc")
    document.add_line((0, 1), (9, 1), line_type=document.add_line_type("dashed"))
    document.add_circle((4, 5), 2)
    document.add_text("D16@250", (10, 20), height=3, width=12)
    document.save(tmp_path / "a.sfc")
    linework = read_linework(tmp_path / "a.sfc")
    assert types_by_level(linework) == {1: DASHED}
    assert linework.circles == approx(np.array([(4, 5, 2)]))
    assert [(line.text, line.centre) for line in linework.texts] == [("D16@250", approx((16, 21.5)))]


def test_dwg_annotation_and_paper_space(tmp_path):
    document = ezdwg.new()
    space = document.modelspace()
    space.add_hatch([WALL])
    space.add_circle((70, 400), 7)
    space.add_linear_dim((0, -500), (0, 0), (2400, 0))
    document.paperspace().add_viewport((150, 150), 200, 200, view_center=(1200, 1500), view_height=6000)
    document.paperspace().add_text("D16@250", (160, 170), height=3)
    document.save(str(tmp_path / "a.dwg"))
    linework = read_linework(tmp_path / "a.dwg")
    assert linework.layers["0"].having(FILL).sum() == len(WALL)
    assert linework.circles == approx(np.array([(70, 400, 7)]))
    assert linework.annotations.values[linework.annotations.having(DIMENSION)] == approx([2400])
    assert [(line.text, line.corners[0]) for line in linework.texts] == [("D16@250", approx((1500, 2100)))]


@pytest.mark.skipif(not REAL_FILES.is_dir(), reason="needs YOHEKI_REAL_FILES")
def test_the_dimensions_of_a_real_dwg():
    linework = read_linework(REAL_FILES / "rcc_isolated_footing.dwg")
    assert linework.annotations.having(DIMENSION).sum() == 9
    assert "MULTILEADER × 7" in linework.notes[-1].render("en")
