"""A stock of projects and drawings for the tests."""

import copy
import json
import os
from pathlib import Path

import ezdxf
import pytest

import yoheki
from yoheki.importers.project.project_file import project_from
from yoheki.importers.text.toml_file import TomlFile

ROOT = Path(__file__).parents[2]
SAMPLES = sorted((ROOT / "samples").glob("*.toml"))
REAL_FILES = Path(os.environ.get("YOHEKI_REAL_FILES", ROOT.parent / "shared" / "real-files"))
needs_real_files = pytest.mark.skipif(
    not REAL_FILES.is_dir(), reason="other people's files are not part of the project"
)

TEE = [(0, 0), (3.0, 0), (3.0, 0.4), (1.0, 0.4), (1.0, 4.0), (0.6, 4.0), (0.6, 0.4), (0, 0.4)]
DIMENSIONS = {"type": "inverted-t", "height": 4.0, "toe": 0.6, "heel": 2.0, "stem_top": 0.4, "base_thickness": 0.4}
_PLAIN = {
    "format": 1,
    "title": "test",
    "standard": "takuchi",
    "soils": {"fill": {"unit_weight": 18.0, "submerged_unit_weight": 9.0, "friction_angle": 30.0}},
    "ground": {"soil": "fill", "surface": [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [40, 4.0]]},
    "loads": [{"kind": "residential", "pressure": 10.0}],
    "walls": [
        {
            "name": "W1",
            **DIMENSIONS,
            "length": 10.0,
            "concrete": 24,
            "steel": "SD295",
            "foundation": {"friction": 0.5, "allowable_bearing": {"long": 200.0, "short": 400.0, "ultimate": 600.0}},
        }
    ],
}


def merged(base, changes):
    """Tables are merged key by key; None removes a key."""
    result = copy.deepcopy(base)
    for key, value in changes.items():
        if value is None:
            result.pop(key, None)
        elif isinstance(value, dict) and isinstance(result.get(key), dict):
            result[key] = merged(result[key], value)
        else:
            result[key] = value
    return result


def project(wall=None, surface=None, fill=None, **changes):
    """A 4 m inverted T that passes, with changes. A wall given a shape of its own loses the stock dimensions."""
    data = merged(_PLAIN, {"soils": {"fill": fill or {}}, **({"ground": {"surface": surface}} if surface else {})})
    wall = wall or {}
    if "outline" in wall or "source" in wall or wall.get("type", "l") not in ("inverted-t", "l", "reverse-l"):
        wall = {**dict.fromkeys(DIMENSIONS), **wall}
    data["walls"][0] = merged(data["walls"][0], wall)
    return json.loads(json.dumps(merged(data, changes)))


def load(data, folder=Path()):
    return project_from(TomlFile(folder / "wall.toml", "", data))


def check(*arguments, folder=Path(), **changes):
    return yoheki.check(load(project(*arguments, **changes), folder))


def run(*arguments, **changes):
    """The first wall's results as data, with the project's assumptions' codes beside them."""
    data = yoheki.as_dict(check(*arguments, **changes), "en")
    return {**data["walls"][0], "codes": {item["code"] for item in data["assumptions"]}}


def verdicts(wall, kind):
    return {item["status"] for item in wall["checks"] if item["check"] == kind}


def as_toml(value, top=True):
    if isinstance(value, dict):
        pairs = [f"{json.dumps(key, ensure_ascii=False)} = {as_toml(item, False)}" for key, item in value.items()]
        return "\n".join(pairs) + "\n" if top else "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(as_toml(item, False) for item in value) + "]"
    return json.dumps(value, ensure_ascii=False)


def save(path, data):
    path.write_text(as_toml(data), encoding="utf-8")
    return path


def numbers(data, path=""):
    """Every number of a result, by its path."""
    if isinstance(data, dict | list):
        items = data.items() if isinstance(data, dict) else enumerate(data)
        return {name: value for key, item in items for name, value in numbers(item, f"{path}/{key}").items()}
    return {path: data} if isinstance(data, float | bool) else {}


def draw(path, build, version="R2010", units=4):
    document = ezdxf.new(version, units=units)
    build(document.modelspace())
    document.saveas(path)
    return path


def millimetres(points, origin=(0, 0), sign=1):
    return [(origin[0] + sign * 1000 * x, origin[1] + 1000 * y) for x, y in points]
