"""Imports run one way: between layers, between the sub-packages of a layer, and between modules."""

import ast
import re
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter

import pytest

from support.walls import ROOT

LAYERS = {
    "language": set(),
    "geom": {"language"},
    "model": {"language", "geom"},
    "importers": {"language", "geom", "model"},
    "analysis": {"language", "geom", "model"},
    "sizing": {"language", "geom", "model", "importers", "analysis"},
    "exporters": {"language", "geom", "model", "analysis"},
}
ORDER = {
    "analysis": "core cliffs loads earth_pressure members stability rebar quantities"
    " liquefaction settlement piles improvement slip"
    " layout results global_slip walls foundation review check in_part solids alignment",
    "importers": "text formats annotation recognition bars_and_notes soundings project rows survey statements"
    " alignment",
    "exporters": "files folder drawing document json tables views sheets bim report markup outputs line_outputs",
    "sizing": "target_wall buildable design_margin grid prices trial bars candidate least move_back transcript margins"
    " editing bounds small_piles works search levers remedy corrections small_piles offers",
    "app": "fault_log console schema jobs api alignment batch web reference cli",
}
"""Within a layer, each part imports only those before it."""
MOST_MODULES = 26

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for layer in (*LAYERS, "app")
    for path in (ROOT / layer).rglob("*.py")
}


def imported_by(path):
    """Our modules that a file imports anywhere: at its head, inside a function, or for type checking."""
    folders = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = ".".join(filter(None, (*folders[: len(folders) - node.level + 1], node.module)))
            for alias in node.names:
                yield from [name for name in (f"{base}.{alias.name}", base) if name in MODULES][:1]


GRAPH = {name: set(imported_by(path)) for name, path in MODULES.items()}
EDGES = [(name.split("."), other.split(".")) for name, others in GRAPH.items() for other in others]


def test_there_is_no_circle():
    assert len(list(TopologicalSorter(GRAPH).static_order())) == len(MODULES)


def test_the_pages_scripts_make_no_circle():
    scripts = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "app/web/static").glob("*.js")}
    graph = {name: re.findall(r'from "\./([\w.]+)"', text) for name, text in scripts.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(scripts)


def test_an_import_inside_a_function_is_seen():
    assert "app.cli.commands" in GRAPH["app.cli"]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_under_it(layer):
    assert [(a, b) for a, b in EDGES if a[0] == layer and b[0] not in {layer, *LAYERS[layer]}] == []


@pytest.mark.parametrize("layer", ORDER)
def test_a_part_imports_only_those_before_it(layer):
    order = ORDER[layer].split()
    assert set(order) == {name.split(".")[1] for name in MODULES if name.startswith(f"{layer}.")}
    inside = [(a, b) for a, b in EDGES if a[0] == b[0] == layer and a[1:] and b[1:]]
    assert [(a, b) for a, b in inside if order.index(b[1]) > order.index(a[1])] == []


def test_no_folder_is_crowded():
    files = (*MODULES.values(), *(ROOT / "tests").rglob("*.py"))
    counts = Counter(path.parent for path in files if path.stem != "__init__")
    assert [folder for folder, count in counts.items() if count > MOST_MODULES] == []


def test_importing_leaves_the_garbage_collector_alone():
    code = "import gc; gc.disable = gc.freeze = gc.unfreeze = gc.set_threshold = None; from yoheki import *"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
