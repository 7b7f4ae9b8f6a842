"""What a program or a saved file can rely on, listed through the public interface alone.

To record a release, copy its samples and standards into a folder named after its commit, and with that release
installed run, from tests/: `python -m promises.surface promises/COMMIT`.
"""

import contextlib
import inspect
import io
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

import yoheki
from yoheki.app.cli import main

from support.served import serving
from support.walls import ROOT

ATTRIBUTES = {
    "Project": "path title language",
    "Results": "ok status project",
    "InputError": "file line place render",
    "Batch": "counts reused files ok rows",
}


def unpack(release, folder):
    """The release's projects, beside the drawings that they name."""
    shutil.copytree(release / "projects", folder, dirs_exist_ok=True)
    for suffix in ("dxf", "ifc", "jww"):
        for drawing in (ROOT / "samples").glob(f"*.{suffix}"):
            shutil.copy(drawing, folder)
    return folder


def key_paths(data, path=""):
    """Every path of keys in JSON data. The items of a list, and the cases of a wall, share theirs."""
    if isinstance(data, list):
        return {found for item in data for found in key_paths(item, f"{path}[]")}
    if not isinstance(data, dict):
        return set()
    named = [(f"{path}/{'*' if path.endswith('/cases') else key}", value) for key, value in data.items()]
    return {found for name, value in named for found in (name, *key_paths(value, name))}


def printed(*arguments):
    out = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
    with contextlib.redirect_stdout(out), contextlib.suppress(SystemExit):
        main([*map(str, arguments)])
    out.seek(0)
    return out.read()


_CHECKED = {}


def checked(path):
    """What `yoheki check --json` prints of a project. The lists share one run of each."""
    if (key := (path.name, path.read_bytes())) not in _CHECKED:
        _CHECKED[key] = json.loads(printed("check", path, "--json"))
    return _CHECKED[key]


def python_names(folder):
    """A positional parameter keeps its name, place and default; a keyword-only one, its name and default."""
    found = set(yoheki.__all__)
    for name in filter(lambda name: inspect.isfunction(getattr(yoheki, name)), yoheki.__all__):
        for place, parameter in enumerate(inspect.signature(getattr(yoheki, name)).parameters.values()):
            where = place if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else parameter.kind.name
            default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
            found.add(f"{name}({where}: {parameter.name}{default})")
    results = yoheki.check(folder / "gravity.toml")
    try:
        yoheki.load(folder / "absent.toml")
    except yoheki.InputError as error:
        for thing in (results, results.project, error, yoheki.Batch({"passed": 0}, 0, ())):
            kind = type(thing).__name__
            found |= {f"{kind}.{name}" for name in ATTRIBUTES[kind].split() if hasattr(thing, name)}
    return found


def flags(_):
    commands = re.findall(r"^  ([a-z]+)  ", printed("--help"), re.MULTILINE)
    return {
        " ".join((*command, flag))
        for command in ((), *zip(commands))
        for flag in re.findall(r"--[a-z][a-z-]*", printed(*command, "--lang", "en", "--help"))
    }


def json_keys(folder):
    found = {f"check {key}" for path in sorted(folder.glob("*.toml")) for key in key_paths(checked(path))}
    runs = [("inspect", folder / f"from-{name}") for name in ("drawing.dxf", "ifc.ifc", "jww.jww")]
    runs += [
        ("build", folder / "gravity.toml", "--only", "results.json"),
        ("compare", folder / "l-wall.toml", "--standard", "takuchi"),
        ("design", folder / "design.toml", "--out", folder / "designed" / "design.toml"),
        ("line", folder / "line" / "wall.toml", "--only", "results.json"),
        ("batch", folder / "batch" / "walls.csv", "--workers", 1),
    ]
    return found | {f"{run[0]} {path}" for run in runs for path in key_paths(json.loads(printed(*run, "--json")))}


def project_keys(_):
    schema = json.loads(printed("schema", "--lang", "en"))

    def keys(node, path):
        if isinstance(node, list):
            return {key for item in node for key in keys(item, path)}
        if not isinstance(node, dict):
            return set()
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        found = {f"{path} = {value}" for value in node.get("enum", ())}
        for name, inner in node.get("properties", {}).items():
            found |= {f"{path}.{name}", *keys(inner, f"{path}.{name}")}
        return found | keys([node.get(word) for word in ("anyOf", "items", "additionalProperties")], path)

    return keys(schema, "")


def routes(folder):
    """Each route is asked as the release's page asks it, and gives its status and the first two levels of keys."""
    found = set()
    with serving(folder) as server:

        def ask(method, route, body=None, label=None, **query):
            reply, label = server.send(method, route, body, **query), f"{method} {label or route}"
            data = reply.json if "json" in reply.headers.get("content-type", "") else {}
            found.add(f"{label} {reply.status}")
            paths = (path for path in key_paths(data) if path.count("/") <= 2)
            found.update(f"{label} {path}" for path in paths if not path.startswith(("/words/", "/schema/")))
            return data

        for route in ("/", "/static/main.js", "/api/setup", "/api/files"):
            ask("GET", route)
        text = {"path": "l-wall.toml", "text": ask("POST", "/api/open", {"name": "l-wall.toml"})["text"]}
        edit = {"kind": "edit", "edits": [{"place": ["title"], "value": "A"}], "follow": True}
        checked = ask("POST", "/api/check", {**text, "change": edit, "look": {"wall": 0, "case": "normal"}})
        key = re.search(r'"key": "([^"]*sliding[^"]*|\d[^"]*)"', json.dumps(checked))[1]
        ask("POST", "/api/working", {**text, "key": key})
        ask("POST", "/api/sample", {"name": "gravity"})
        ask("PUT", "/api/uploads", (folder / "from-drawing.dxf").read_bytes(), name="a.dxf")
        for route in ("/api/inspect", "/api/start"):
            ask("POST", route, {"path": "from-drawing.dxf", "numbers": [1]})
        for route in ("/api/rules", "/api/compare"):
            ask("POST", route, text)
        ask("POST", "/api/save", {**text, "name": "saved.toml"})
        ask("POST", "/api/disk", {"name": "saved.toml", "others": []})
        ask("POST", "/api/build", {**text, "only": "results.json"})
        job = f"/api/designs/{next(iter(ask('POST', '/api/designs', text).values()))}"
        found.add(f"GET /api/designs/NAME {server.send('GET', job).status}")
        ask("DELETE", job, label="/api/designs/NAME")
    return found


def meaning(path):
    """What a project says of its walls, as its results repeat it."""
    facts = ("name", "type", "facing", "height", "base_width", "length", "area")
    walls = checked(path)["walls"]
    return [
        " ".join(f"{wall[key]:.6g}" if isinstance(wall[key], float) else str(wall[key]) for key in facts)
        for wall in walls
    ]


def walls(folder):
    return {f"{path.name}: {wall}" for path in folder.glob("*.toml") for wall in meaning(path)}


SURFACES = (python_names, flags, json_keys, project_keys, routes, walls)

if __name__ == "__main__":
    release = Path(sys.argv[1])
    for surface in SURFACES:
        with tempfile.TemporaryDirectory() as place:
            lines = sorted(surface(unpack(release, Path(place))))
        (release / f"{surface.__name__}.txt").write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
