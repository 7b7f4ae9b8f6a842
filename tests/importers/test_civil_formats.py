"""J-LandXML as road designers export it, boring logs of DTD 5.00, and IFC walls with joints."""

import pytest
from pytest import approx

import yoheki

from support.drawn import Model

RELATIVE = '<Feature><Property label="heightType" value="fhOffset"/></Feature>'
WALL = [(0, 0), (2.4, 0), (2.4, 0.3), (0.3, 0.3), (0.3, 3), (0, 3)]


def part(name, whole, *points, more=""):
    listed = "".join(f"<CrossSectPnt>{x} {y}</CrossSectPnt>" for x, y in points)
    return f'<DesignCrossSectSurf name="{name}" desc="{whole}">{listed}{more}</DesignCrossSectSurf>'


def line_of(folder, parts, profile="", **keys):
    (folder / "a.xml").write_text(
        '<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments><Alignment name="本線">'
        f'{profile}<CrossSects><CrossSect sta="90">{"".join(parts)}</CrossSect></CrossSects>'
        "</Alignment></Alignments></LandXML>",
        encoding="utf-8",
    )
    return [tuple(point) for point in yoheki.inspect(folder / "a.xml", station=90, **keys)["line"]]


@pytest.mark.parametrize("side", [1, -1])
def test_a_surface_of_named_parts_is_joined(tmp_path, side):
    points = [(0, 55.5), (side * 3.5, 55.43), (side * 6.5, 53.43), (side * 6.5, 50.5), (side * 9, 50.5)]
    names = ("Carriageway", "SlopeFill", "RetainingWall", "Other")
    parts = [part(name, "道路面", *points[i : i + 2]) for i, name in enumerate(names)]
    assert line_of(tmp_path, parts[::-1]) == points[::side]
    assert line_of(tmp_path, parts[:3], layer="道路面") == points[:4][::side]
    assert line_of(tmp_path, parts, layer="SlopeFill") == points[1:3][::side]


def test_heights_above_the_design_level_become_true_levels(tmp_path):
    subgrade = part("SubGrade", "路床面", (0, -0.5), (3.5, -0.57), more=RELATIVE)
    road = part("Carriageway", "道路面", (0, 55.5), (3.5, 55.43))
    assert line_of(tmp_path, [road, subgrade], layer="路床面") == [(0, approx(55.0)), (3.5, approx(54.93))]
    # Grades of +2 % and -2 % meet at station 100, level 52. Ten metres into the 40 m curve, the parabola lies
    # 0.04 × 10² / (2 × 40) = 0.05 m under the grade's 51.8.
    corners = '<PVI>0 50</PVI><ParaCurve length="40">100 52</ParaCurve><PVI>200 50</PVI>'
    profile = f"<Profile><ProfAlign>{corners}</ProfAlign></Profile>"
    assert line_of(tmp_path, [subgrade], profile)[0] == (0, approx(51.75 - 0.5))
    with pytest.raises(yoheki.InputError, match="fhOffset"):
        line_of(tmp_path, [subgrade])


def test_a_boring_log_of_dtd_5_is_read_with_a_warning(tmp_path):
    tag, test = "工学的地質区分名現場土質名", "標準貫入試験"
    (tmp_path / "BED0001.XML").write_text(
        f'<ボーリング情報 DTD_version="5.00"><コア情報><{tag}><{tag}_下端深度>002.00</{tag}_下端深度>'
        f"<{tag}_{tag}>砂</{tag}_{tag}></{tag}><{test}><{test}_開始深度>001.15</{test}_開始深度>"
        f"<{test}_合計打撃回数>08</{test}_合計打撃回数><{test}_合計貫入量>300</{test}_合計貫入量></{test}>"
        "</コア情報></ボーリング情報>",
        encoding="cp932",
    )
    notes = " ".join(yoheki.inspect(tmp_path / "BED0001.XML", language="en")["notes"])
    assert "0.00 to 2.00 m deep, mean N 8" in notes and "units of DTD 4.00" in notes


@pytest.mark.parametrize("station", [None, "governing", 5.0])
@pytest.mark.parametrize("joint", [0.0, 0.02])
def test_a_wall_is_cut_beside_its_joint(tmp_path, station, joint):
    model = Model()
    first, second = (model.extrusion(WALL, 5 - joint / 2).Items[0] for _ in range(2))
    second.Position = model.axes((0, 10, 0), (0.0, -1.0, 0.0))
    model.add("IfcWall", "W", model.shape("SweptSolid", first, second))
    (section,) = yoheki.inspect(model.save(tmp_path / "a.ifc"), station=station)["sections"]
    assert (section["area"], section["usable"]) == (approx(1.53), True)
