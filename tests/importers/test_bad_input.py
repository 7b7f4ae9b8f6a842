import pytest
from hypothesis import given
from hypothesis import strategies as st

import yoheki

from support.walls import ROOT, TEE, load, project, run, save

CROSSED = [TEE[0], TEE[2], TEE[1], *TEE[3:]]
CASES = {
    "crossed outline": ({"wall": {"outline": CROSSED}}, "walls[1].outline", "crosses itself"),
    "flat outline": ({"wall": {"outline": [[0, 0], [1, 1], [2, 2]]}}, "walls[1].outline", "encloses nothing"),
    "millimetres": ({"wall": {"height": 4000}}, "walls[1].height", "write 4"),
    "millimetre outline": ({"wall": {"outline": [[1000 * x, 1000 * y] for x, y in TEE]}}, "outline", "millimetres"),
    "millimetre ground": (
        {"surface": [[-5000, 700], [600, 700], [1000, 4000], [9000, 4000]]},
        "surface",
        "millimetres",
    ),
    "metre cover": ({"wall": {"bars": {"centre_depth": 0.07}}}, "centre_depth", "millimetres"),
    "tonnes": ({"fill": {"unit_weight": 1.8}}, "soils.fill.unit_weight", "kN/m"),
    "misspelt key": ({"wall": {"heigth": 4.0, "height": None}}, "walls[1].heigth", '"height"'),
    "misspelt in a union": ({"wall": {"foundation": {"allowable_bearing": {"lng": 5}}}}, "bearing.lng", '"long"'),
    "misspelt rule": ({"rules": {"submerged_wege": False}}, "rules.submerged_wege", '"submerged_wedge"'),
    "wrong rule": ({"rules": {"pressure_method": "rankine"}}, "rules.pressure_method", "trial-wedge"),
    "no cases": ({"rules": {"cases": {"normal": False}}}, "rules.cases", "normal case"),
    "unknown bar": ({"wall": {"bars": {"stem_back": "D14@250"}}}, "bars.stem_back", "D13"),
    "not a bar": ({"wall": {"bars": {"base_top": "13mm"}}}, "bars.base_top", "D13@250"),
    "unknown soil": ({"ground": {"soil": "fil"}}, "ground.soil", '"fill"'),
    "unknown steel": ({"wall": {"steel": "SD490"}}, "walls[1].steel", "SD490"),
    "unknown standard": ({"standard": "takuti"}, "standard", '"takuchi"'),
    "impossible angle": ({"fill": {"friction_angle": 95.0}}, "friction_angle", "degrees"),
    "newer format": ({"format": 2, "novelty": 1}, "format", "Upgrade"),
    "no format": ({"format": None}, "format", "format = 1"),
    "text for a number": ({"wall": {"toe": "wide"}}, "walls[1].toe", "a number"),
    "true for a number": ({"wall": {"toe": True}}, "walls[1].toe", "a number"),
    "missing dimension": ({"wall": {"heel": None}}, "walls[1].heel", "missing"),
    "two shapes": ({"wall": {"outline": TEE, "height": 4.0}}, "walls[1].height", "exactly one"),
    "ground backwards": ({"surface": [[40, 4], [1, 4], [0.6, 0.7], [-5, 0.7]]}, "surface[2]", "left to right"),
    "ground elsewhere": ({"surface": [[-5, 50.7], [0.6, 50.7], [1, 54]]}, "ground.surface", "does not meet"),
    "level ground": ({"surface": [[-5, 2], [9, 2]]}, "ground.surface", "retains nothing"),
    "base in the air": ({"surface": [[-5, -1], [0.6, -1], [1, 4], [9, 4]]}, "ground.surface", "in the air"),
    "facing": ({"surface": [[-9, 4], [0.6, 4], [1, 0.7], [9, 0.7]]}, "walls[1].facing", "wrong way"),
    "flood": ({"wall": {"water": {"back": 9.0}}}, "water.back", "above the wall"),
    "section off the wall": (
        {"wall": {"sections": [{"name": "a", "member": "toe", "from_tip": 2}]}},
        "from_tip",
        "0.600",
    ),
    "no kh": ({"standard": "maff-canal", "seismic": {}}, "seismic.kh", "Give `kh`"),
    "no drawing": ({"wall": {"source": {"file": "none.dxf"}}}, "source.file", "no drawing"),
    "a box": ({"wall": {"outline": [[0, 0], [9, 0], [9, 4], [0, 4]]}}, "outline", "not recognised"),
}


@pytest.mark.parametrize("name", CASES)
def test_bad_input_names_file_place_and_remedy(cli, tmp_path, name):
    changes, place, remedy = CASES[name]
    save(tmp_path / "擁壁.toml", project(**changes))
    done = cli("build", "擁壁.toml", "--json")
    assert (done.status, done.out) == (2, "")
    assert all(part in done.err for part in ("擁壁.toml", place, remedy)), done.err
    assert [path.name for path in tmp_path.iterdir()] == ["擁壁.toml"]
    assert cli("check", "擁壁.toml", "--lang", "ja").err.startswith("エラー")


@pytest.mark.parametrize(
    ("old", "new"), [("toe = 0.8", "tow = 0.8"), ("friction = 0.6", "friction = 6"), ("heel = 2.3", "heel = 2,3")]
)
def test_the_line_is_named(cli, tmp_path, old, new):
    lines = (ROOT / "samples" / "inverted-t.toml").read_text(encoding="utf-8").replace(old, new).splitlines()
    (tmp_path / "a.toml").write_text("\n".join(lines), encoding="utf-8")
    assert f"a.toml:{lines.index(new) + 1}:" in cli("check", "a.toml").err


@pytest.mark.parametrize(
    "content", [None, b"", b"\x00\x01\xff\xfe", b"#" * 5_000_001, b"a = " + b"[" * 5000], ids=range(5)
)
def test_files_that_are_no_project(cli, tmp_path, content):
    if content is not None:
        (tmp_path / "a.toml").write_bytes(content)
    done = cli("check", "a.toml")
    assert (done.status, "a.toml" in done.err) == (2, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_encodings_of_windows_editors(tmp_path, encoding):
    text = save(tmp_path / "a.toml", project(title="宅地の擁壁")).read_text(encoding="utf-8")
    (tmp_path / "a.toml").write_text(text, encoding=encoding, newline="\r\n")
    assert yoheki.load(tmp_path / "a.toml").title == "宅地の擁壁"


def test_to_x_alone_never_loses_the_load_of_a_mirrored_wall():
    mirrored = {"wall": {"facing": "right"}, "surface": [[-40, 4], [-1, 4], [-0.6, 0.7], [5, 0.7]]}
    load_ = {"kind": "residential", "pressure": 10.0}
    assert run(**mirrored, loads=[{**load_, "to_x": -1.0}])["cases"] == run()["cases"]
    with pytest.raises(yoheki.InputError):
        run(**mirrored, loads=[{**load_, "to_x": -2.0}])


def places(data, path=()):
    items = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    return [place for key, item in items for place in [(*path, key), *places(item, (*path, key))]]


FULL = project(
    {"water": {"front": 0.5, "back": 1.0}, "haunch": {"back": 0.2}, "back_batter": 0.02, "bars": {"centre_depth": 70}},
    fill={"cohesion": 1.0},
    standard="maff-canal",
    seismic={"kh": 0.1, "kv": 0.05},
)


@given(
    st.lists(
        st.tuples(st.sampled_from(places(FULL)), st.sampled_from([0, 1e-9, 0.06, 0.5, 1, 3, 25, -1, "", [], {}])),
        max_size=3,
    )
)
def test_any_slip_of_the_hand_gives_results_or_an_input_error(changes):
    data = project(**{key: value for key, value in FULL.items() if key != "format"})
    for place, value in sorted(changes, key=lambda change: -len(change[0])):
        holder = data
        for step in place[:-1]:
            holder = holder[step]
        holder[place[-1]] = value
    try:
        results = yoheki.check(load(data))
    except yoheki.InputError as error:
        assert error.render("ja") != error.render("en")
    else:
        assert yoheki.as_dict(results)["status"] in ("passed", "failed", "not-checked")


@pytest.mark.parametrize("command", ["check", "build", "compare", "design", "line"])
@pytest.mark.parametrize(
    ("name", "text", "advice"),
    [
        ("section.dxf", "0\nEOF\n", "yoheki init section.dxf"),
        ("walls.csv", "name,height\nW1,3.0\n", "yoheki batch"),
        ("city.toml", 'format = 1\nextends = "takuchi"\n', 'standard = "city.toml"'),
        ("wall.toml.txt", "format = = 1\n", "not valid TOML"),
    ],
)
def test_another_kind_of_file_in_a_projects_place(cli, tmp_path, command, name, text, advice):
    (tmp_path / name).write_text(text, encoding="utf-8")
    done = cli(command, name)
    assert done.status == 2 and advice in done.err
