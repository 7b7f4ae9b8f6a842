"""The marked-up drawing of a review: the original is kept, and each remark stands at its place."""

import math
import re
import shutil
from collections import Counter

import ezdxf
import pypdfium2
import pytest

import yoheki
from yoheki.analysis.review import failures
from yoheki.app.jobs.markup import markups
from yoheki.exporters.markup.as_dxf import to_dxf
from yoheki.exporters.markup.marks import lay_out
from yoheki.importers.formats.as_shown import as_shown
from yoheki.importers.formats.linework import DIMENSION
from yoheki.importers.formats.registry import read_linework
from yoheki.sizing.corrections import corrections

from support.walls import REAL_FILES, ROOT, TEE, load, merged, needs_real_files, project, save

X, Y = 150_000, -42_000  # mm: where the toe is drawn
BARS = {"centre_depth": 80, "stem_back": "D13@250", "base_top": "D22@125", "base_bottom": "D16@125"}
BARS |= {"stem_distribution": "D16@125"}


def drawn(folder, version="R2010", sign=1, on_paper=False, width="3000"):
    """The stock wall with a note, a block, and a dimension across its base that shows `width`."""
    document = ezdxf.new(version, units=4)
    space = document.paperspace() if on_paper else document.modelspace()

    def at(x, y):
        return X + 1000 * sign * x, Y + 1000 * y

    space.add_polyline2d([at(*point) for point in TEE], close=True)
    space.add_line(at(-5, 0.7), at(0.6, 0.7))
    space.add_line(at(1, 4), at(12, 4))
    space.add_text("φ=28°", height=125, dxfattribs={"insert": at(8, 7)})
    space.add_text("한글 😀", height=125, dxfattribs={"insert": at(8, 9)})
    document.blocks.new("north").add_circle((0, 0), 300)
    space.add_blockref("north", at(10, 8))
    space.add_linear_dim(at(0, -0.8), at(0, 0), at(3, 0), text=width, override={"dimtxt": 125, "dimlfac": 1}).render()
    document.saveas(folder / "sheet.dxf")
    source = {"file": "sheet.dxf", "scale": 1}
    data = project({"source": source, "bars": BARS}, purpose="review", language="en")
    return save(folder / "wall.toml", merged(data, {"ground": {"surface": None, "source": source}}))


def marked(path, language="en"):
    results = yoheki.check(path)
    (markup,) = markups(results)
    (path.parent / "markup.dxf").write_bytes(to_dxf(lay_out(markup, results, language)))
    return ezdxf.readfile(path.parent / "markup.dxf")


def texts(space, layer):
    return " ".join(text.dxf.text for text in space.query(f'TEXT[layer=="{layer}"]'))


def rings(space, layer):
    return [tuple(circle.dxf.center)[:2] for circle in space.query(f'CIRCLE[layer=="{layer}"]')]


def content(space):
    return Counter((one.dxftype(), one.dxf.handle) for one in space if not one.dxf.layer.startswith("REVIEW-"))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("markup")
    path = drawn(folder, width="3200")
    before = (folder / "sheet.dxf").read_bytes()
    yoheki.build(path, only=["markup.dxf", "markup.pdf"])
    assert (folder / "sheet.dxf").read_bytes() == before
    return folder


def test_the_original_is_kept_whole(built):
    original, copy = (ezdxf.readfile(built / name) for name in ("sheet.dxf", "wall-out/markup.dxf"))
    assert content(copy.modelspace()) == content(original.modelspace())
    assert not copy.audit().errors


def test_each_kind_of_remark_stands_at_its_place(built):
    space = ezdxf.readfile(built / "wall-out" / "markup.dxf").modelspace()
    assert (X + 1000, Y + 400) in rings(space, "REVIEW-NG")  # the back of the stem's root
    assert re.search(r"NG stem root: steel stress.*back bars: D13@250 to D\d+@\d+", texts(space, "REVIEW-NG"))
    assert "Figured 3200, but drawn and checked as 3000" in texts(space, "REVIEW-DIM")
    assert any(x == X + 1500 for x, _ in rings(space, "REVIEW-DIM"))
    assert "Not checked: base, distribution bars" in texts(space, "REVIEW-UNCHECKED")
    assert "friction angle (°): 28 (but checked with 30)" in texts(space, "REVIEW-NG")
    (outline,) = (line for line in space.query('LWPOLYLINE[layer=="REVIEW-READ"]') if len(line) == len(TEE))
    assert set(outline.vertices()) == {(X + 1000 * x, Y + 1000 * y) for x, y in TEE}


def test_the_pdf_has_the_original_and_the_remarks(built):
    words = "".join(
        page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(built / "wall-out/markup.pdf")
    )
    assert all(part in words for part in ("φ=28°", "3200", "Figured 3200", "steel stress"))


@pytest.mark.parametrize(("version", "sign", "on_paper"), [("R12", -1, False), ("R2000", 1, True)])
def test_old_files_either_facing_and_paper_space(tmp_path, version, sign, on_paper):
    copy = marked(drawn(tmp_path, version, sign, on_paper), "ja")
    space = copy.paperspace() if on_paper else copy.modelspace()
    assert copy.acad_release == version
    assert (X + 1000 * sign, Y + 400) in rings(space, "REVIEW-NG")
    assert "たて壁 付け根" in texts(space, "REVIEW-NG")
    assert not texts(space, "REVIEW-DIM")


@pytest.mark.parametrize("name", ["from-jww", "from-ifc", "l-wall"])
def test_other_formats_and_typed_walls_are_drawn_again(tmp_path, name):
    for file in (ROOT / "samples").glob(f"{name}.*"):
        shutil.copy(file, tmp_path)
    path = tmp_path / f"{name}.toml"
    path.write_text('purpose = "review"\n' + path.read_text(encoding="utf-8"), encoding="utf-8")
    space = marked(path).modelspace()
    ends = [tuple(end)[:2] for line in space.query("LINE") for end in (line.dxf.start, line.dxf.end)]
    outline = max(space.query('LWPOLYLINE[layer=="REVIEW-READ"]'), key=len)
    assert all(min(math.dist(corner, end) for end in ends) < 0.1 for corner in outline.vertices())


def test_a_drawing_that_is_named_like_the_copy_is_not_overwritten(tmp_path):
    path = drawn(tmp_path)
    (tmp_path / "sheet.dxf").rename(tmp_path / "markup.dxf")
    path.write_text(path.read_text(encoding="utf-8").replace("sheet.dxf", "markup.dxf"), encoding="utf-8")
    before = (tmp_path / "markup.dxf").read_bytes()
    with pytest.raises(yoheki.InputError, match="overwrite an input"):
        yoheki.build(path, tmp_path, ["markup.dxf"])
    assert (tmp_path / "markup.dxf").read_bytes() == before


def test_a_design_has_no_markup(tmp_path):
    with pytest.raises(yoheki.InputError, match='purpose = "review"'):
        yoheki.build(save(tmp_path / "wall.toml", project()), only=["markup.pdf"])


def test_each_failure_has_its_own_least_change():
    """No single change cures both the sliding and the stem."""
    wall = {"outline": TEE, "bars": BARS, "foundation": {"friction": 0.35}}
    results = yoheki.check(load(project(wall, purpose="review")))
    found = corrections(results, results.walls[0])
    heel, bars = found["sliding", ""], found["steel", "stem"]
    assert (heel.key, bars.key) == ("heel", "bars.stem_back")

    def slides(length):
        outline = [(x + (length - 2.0) * (x == 3.0), y) for x, y in TEE]
        (result,) = yoheki.check(load(project(wall | {"outline": outline}, purpose="review"))).walls
        return ("sliding", "") in failures(result)

    assert slides(heel.new - 0.05)
    assert not slides(heel.new)


@needs_real_files
def test_a_dwg_keeps_the_pictures_of_its_dimensions():
    linework = read_linework(REAL_FILES / "rcc_retaining_wall.dwg")
    pictures = as_shown(linework).dimensions
    assert len(pictures.texts) == len(linework.annotations.where(linework.annotations.having(DIMENSION)).values) == 3


def test_the_sample_sheet_needs_no_value_typed(cli, tmp_path):
    shutil.copy(ROOT / "samples" / "office-sheet.dxf", tmp_path)
    assert cli("init", "office-sheet.dxf").status == 0
    path = tmp_path / "office-sheet.toml"
    path.write_text(re.sub(r"(?ms)^assumed = \[$.*?^\]$", "", path.read_text(encoding="utf-8")), encoding="utf-8")
    results = yoheki.check(path)
    assert (results.project.purpose, results.ok, results.walls[0].choices) == ("review", True, ())
    assert not texts(marked(path).modelspace(), "REVIEW-NG")


def test_notes_in_paper_space_are_enlarged_to_the_scale_of_their_viewport(tmp_path):
    path = drawn(tmp_path)
    document = ezdxf.readfile(tmp_path / "sheet.dxf")
    document.paperspace().add_viewport((150, 150), (250, 200), (X + 3000, Y + 2000), 200 * 50).dxf.id = 2
    document.paperspace().add_text("μ=0.5", height=3, dxfattribs={"insert": (330, 200)})
    document.save()
    (markup,) = markups(yoheki.check(path))
    (note,) = (text for text in markup.original.texts if text.text == "μ=0.5")
    assert math.dist(note.corners[0], note.corners[3]) == pytest.approx(3 * 50)
    assert [one.words for one in markup.walls[0].readings if one.apart] == [note.corners]
