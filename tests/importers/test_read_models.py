import json
import math

import pytest

import yoheki
from yoheki.importers.formats.ifc import Model as Reader
from yoheki.importers.recognition.model_sections import model_sheet

from support.drawn import Model, box, scaled
from support.walls import REAL_FILES, TEE, load, needs_real_files, project, run

STEM, BASE = box(0.6, 0.4, 1.0, 4.0), box(0, 0, 3, 0.4)
SURFACE = [(-5, 0.7), (0.6, 0.7), (1.0, 4.0), (40, 4.0)]


def tee(height):
    return [(x, height if y == 4 else y) for x, y in TEE]


def sections(model, folder, **keys):
    return yoheki.inspect(model.save(folder / "模型.ifc"), language="en", **keys)["sections"]


def refusal(model, folder, ground=None, **source):
    model.save(folder / "a.ifc")
    with pytest.raises(yoheki.InputError) as error:
        load(project({"source": {"file": "a.ifc", **source}}, ground=ground or {}), folder)
    return error.value.render("en")


def varying():
    """3 m high at its start, 4 m at 7 m along, and 3.5 m at its end."""
    model = Model(turn=0.4)
    rows = [[(x, y, z) for x, z in (*tee(height), TEE[0])] for y, height in ((0, 3.0), (7, 4.0), (10, 3.5))]
    model.add("IfcWall", "W", model.skin(rows))
    return model


@pytest.mark.parametrize(
    ("station", "height"), [(None, 3 + 5 / 7), ("governing", 4.0), (3.5, 3.5), (0, 3.0), (10, 3.5)]
)
def test_a_wall_whose_height_varies(tmp_path, station, height):
    (found,) = sections(varying(), tmp_path, station=station)
    assert found["height"] == pytest.approx(height, abs=1e-4)
    assert "7.000 m" in " ".join(found["notes"])


def test_a_project_takes_the_governing_section(cli, tmp_path):
    varying().save(tmp_path / "a.ifc")
    wall = run({"source": {"file": "a.ifc"}}, folder=tmp_path)
    assert (wall["height"], "cut_governs" in str(wall["codes"])) == (pytest.approx(4.0, abs=1e-4), True)
    assert cli("init", "a.ifc").status == 0
    assert yoheki.load(tmp_path / "a.toml").walls[0].parts.height == pytest.approx(4.0, abs=1e-4)
    assert "between 0 and 10.000" in refusal(varying(), tmp_path, element="W", station=11)


def test_a_curved_wall_is_cut_square_to_its_faces(tmp_path):
    model = Model()
    angles = [math.radians(step) for step in range(0, 91, 3)]
    model.add(
        "IfcWall",
        "W",
        model.skin([[((20 + x) * math.cos(a), (20 + x) * math.sin(a), z) for x, z in (*TEE, TEE[0])] for a in angles]),
    )
    for station in (4, "governing"):  # a facet of 3° is cos 1.5° as thick as the curve
        assert sections(model, tmp_path, station=station)[0]["area"] == pytest.approx(
            2.64 * math.cos(math.radians(1.5)), rel=1e-4
        )


def test_a_skew_end_gives_no_governing_section(tmp_path):
    model = Model()
    shape = model.brep(TEE)
    for point in model.file.by_type("IfcCartesianPoint"):
        x, y, z = point.Coordinates
        point.Coordinates = x, y + 0.5 * x, z
    model.add("IfcWall", "W", shape)
    assert sections(model, tmp_path, station="governing")[0]["area"] == pytest.approx(2.64)


def test_a_mesh_with_no_underside_is_closed_and_one_with_no_corner_is_not(tmp_path):
    model = Model()
    model.add("IfcWall", "open", model.skin([[(x, y, z) for x, z in (*TEE[1:], TEE[0])] for y in (0, 10)]))
    (found,) = sections(model, tmp_path)
    assert (found["area"], "(3.000 m) was closed" in " ".join(found["notes"])) == (pytest.approx(2.64), True)
    model.add("IfcWall", "torn", model.skin([[(x, y, z) for x, z in (*TEE[2:], TEE[0])] for y in (0, 10)]))
    assert "no closed section" in refusal(model, tmp_path, element="torn")


def test_blinding_is_left_out_and_a_footing_is_joined(tmp_path):
    model = Model("IFC2X3", 0.01)
    model.add("IfcWallStandardCase", "W", model.extrusion(STEM))
    model.add("IfcFooting", "blinding", model.extrusion(box(-0.1, -0.1, 3.1, 0)))
    footing = model.add("IfcFooting", "F", model.extrusion(BASE, 12))
    model.add("IfcFooting", "elsewhere", model.extrusion(box(9, 0, 12, 0.4)))
    (found,) = sections(model, tmp_path)
    assert (found["area"], found["elements"][1:]) == (pytest.approx(2.64), [footing])


def test_a_wall_that_is_made_of_parts(tmp_path):
    model = Model()
    parts = [model.add("IfcBuildingElementPart", "", model.extrusion(shape)) for shape in (STEM, BASE)]
    wall = model.new("IfcWall", model.guid(), Name="W")
    model.new("IfcRelAggregates", model.guid(), RelatingObject=wall, RelatedObjects=[*map(model.file.by_guid, parts)])
    assert [found["area"] for found in sections(model, tmp_path)] == [pytest.approx(2.64)]


def test_a_stem_on_something_doubtful_stops(tmp_path):
    model = Model()
    model.add("IfcWall", "stem", model.extrusion([(0.6, 0.3), (1.1, 0.3), (0.9, 2), (0.6, 2)]))
    upstand = [(0, 0), (2, 0), (2, 0.6), (1.7, 0.6), (1.7, 0.3), (0, 0.3)]
    model.add("IfcBuildingElementProxy", "slab", model.extrusion(upstand))
    assert "to join them" in refusal(model, tmp_path, element="stem")
    assert sections(model, tmp_path, element=["stem"])[0]["area"] == pytest.approx(0.68)
    assert sections(model, tmp_path, element=["stem", "slab"])[0]["area"] == pytest.approx(0.68 + 0.69)


def test_elements_are_chosen_by_name_or_id_and_others_are_said_to_be_no_walls(tmp_path):
    model = Model()
    first = model.add("IfcWall", "擁壁", model.extrusion(TEE))
    second = model.add("IfcWall", "擁壁", model.extrusion(scaled(TEE, 1.5, (20, 0))))
    model.add("IfcWall", "塀", model.extrusion(box(40, 0, 40.2, 2)))
    assert [found["elements"] for found in sections(model, tmp_path)] == [[second], [first]]
    assert "塀" in " ".join(yoheki.inspect(tmp_path / "模型.ifc")["notes"])
    (fence,) = sections(model, tmp_path, element="塀")
    assert (fence["type"], fence["usable"], fence["area"]) == (None, False, pytest.approx(0.4))
    assert f'element = "{first}"' in refusal(model, tmp_path, element="擁壁")
    assert "擁壁" in refusal(model, tmp_path, element="擁璧")
    reader = Reader(tmp_path / "a.ifc")
    model_sheet(reader, first, "governing")
    assert list(reader.meshes) == [first]


def test_terraces_and_their_terrain_are_cut_by_one_plane(tmp_path):
    model = Model(turn=0.3, origin=(5000, -7000, 0))
    for name, origin in (("low", (0, 0)), ("high", (9, 3.3))):
        model.add("IfcWall", name, model.extrusion(scaled(TEE, 1, origin), 10 + origin[0]))
    model.add("IfcGeographicElement", "T", model.terrain([*SURFACE[:3], (9.6, 4), (10, 7.3), (30, 7.3)]))
    model.save(tmp_path / "a.ifc")
    data = project(
        {"source": {"file": "a.ifc", "element": "low"}}, ground={"surface": None, "source": {"file": "a.ifc"}}
    )
    data["walls"].append({**data["walls"][0], "name": "W2", "source": {"file": "a.ifc", "element": "high"}})
    read = load(data, tmp_path)
    assert [wall.frame.toe for wall in read.walls] == [(0, 0), pytest.approx((9, 3.3))]
    assert read.site.surface[-1] == pytest.approx((30, 7.3))


def test_terrains_over_one_another_are_chosen_by_name(tmp_path):
    model = Model()
    model.add("IfcWall", "W", model.extrusion(TEE))
    model.add("IfcGeographicElement", "finished", model.terrain(SURFACE))
    model.add("IfcGeographicElement", "old", model.terrain([(-9, 0), (40, 9)]))
    assert "finished" in refusal(model, tmp_path, {"surface": None, "source": {"file": "a.ifc"}})
    ground = {"surface": None, "source": {"file": "a.ifc", "element": "finished"}}
    assert run({"source": {"file": "a.ifc"}}, ground=ground, folder=tmp_path)["cases"]["normal"]["horizontal"] == (
        pytest.approx(run()["cases"]["normal"]["horizontal"])
    )


@pytest.mark.parametrize(
    ("schema", "extra", "status", "said"),
    [
        ("IFC4X3_RC2", "", 0, "is a draft"),
        ("IFC4X1", "", 0, "is a draft"),
        ("IFC4X3_RC2", "#9999=IFCLINEARPLACEMENT($,$,$);", 2, "redefined"),
        ("IFC2X2_FINAL", "", 2, "cannot be read"),
    ],
)
def test_draft_schemas(cli, tmp_path, schema, extra, status, said):
    model = Model("IFC4X3_ADD2")
    model.add("IfcWall", "NAME", model.extrusion(TEE))
    text = model.file.to_string().replace("IFC4X3_ADD2", schema).replace("DATA;", f"DATA;{extra}")
    (tmp_path / "a.ifc").write_bytes(text.replace("'NAME'", "'表の擁壁'").encode("cp932"))
    done = cli("inspect", "a.ifc", "--element", "表の擁壁")
    assert (done.status, said in done.out + done.err) == (status, True)


def test_a_mapped_item_that_contains_itself(tmp_path):
    model = Model()
    shape = model.mapped(TEE)
    shape.Items[0].MappingSource.MappedRepresentation = shape
    model.add("IfcWall", "W", shape)
    assert "contains itself" in refusal(model, tmp_path)


def test_an_element_that_has_lost_a_solid(cli, tmp_path):
    model = Model()
    stem, base = (model.extrusion(part).Items[0] for part in (STEM, BASE))
    model.add("IfcWall", "W", model.shape("SweptSolid", stem, base))
    assert sections(model, tmp_path)[0]["area"] == pytest.approx(2.64)
    kept = [line for line in model.file.to_string().splitlines() if not line.startswith(f"#{base.id()}=")]
    (tmp_path / "a.ifc").write_text("\n".join(kept), encoding="ascii")
    assert "missing from the file" in cli("inspect", "a.ifc").err


@needs_real_files
def test_a_real_abutment(cli):
    done = cli("inspect", REAL_FILES / "Ziegelstrasse.ifc", "--element", "1yUhE1LS56Ix9f45kMfx39", "--json")
    (found,) = json.loads(done.out)["sections"]
    # The reference cut is square to the plan's rectangle, and this one to the stem, 2° away.
    assert (found["area"], found["height"], found["base_width"]) == pytest.approx((17.415, 7.62, 4.933), rel=0.01)
    reader = Reader(REAL_FILES / "Ziegelstrasse.ifc")
    model_sheet(reader, found["elements"][0], "governing")
    assert list(reader.meshes) == found["elements"]


@needs_real_files
def test_real_elements_that_are_no_walls():
    found = yoheki.inspect(REAL_FILES / "Cambridge.ifc", language="en", element="0I527eM2v0LeKLtscXbWKu")
    (section,) = found["sections"]
    assert (section["area"], section["base_width"], section["height"]) == pytest.approx((2.362, 1.915, 1.324), abs=1e-3)
    assert (section["usable"], "IFC4X3_RC1" in found["notes"][1]) == (False, True)
    for name in ("UT-Earthworks-01.ifc", "reinforcing-assembly.ifc"):
        assert yoheki.inspect(REAL_FILES / name)["sections"] == []
