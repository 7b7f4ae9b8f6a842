"""What `yoheki check` of an ordinary wall must not load or build. benchmarks/one_wall.py has the time."""

import json
import re
import subprocess
import sys
from functools import cache

import pytest

from support.walls import ROOT

LIBRARIES = """
    defusedxml ezdxf fastapi ifcopenshell jinja2 openpyxl PIL rich tomlkit trimesh typst docx xlsxwriter
    asyncio concurrent email importlib.metadata logging multiprocessing tempfile zipfile
    numpy.ma numpy.polynomial numpy.random pydantic.networks"""
OURS = """
    sizing app.alignment app.batch app.jobs app.schema app.web app.cli.batch app.cli.drawing app.cli.line
    exporters.bim exporters.drawing exporters.folder exporters.report exporters.sheets exporters.tables
    importers.alignment importers.recognition importers.rows importers.soundings
    importers.project.fence_loads importers.project.improvement model.column_layout model.schema.line geom.slip_lines
    analysis.alignment analysis.cliffs analysis.improvement analysis.piles analysis.slip analysis.solids
    analysis.walls.precast analysis.walls.tiers
    analysis.earth_pressure.bent_wedge analysis.earth_pressure.improved_wedge analysis.rebar.rib_bars
    analysis.foundation.certificate analysis.foundation.key_stresses analysis.foundation.product_choice
    analysis.foundation.replacement analysis.foundation.replacement_concrete analysis.stability.shear_key"""
SOFT_GROUND = re.compile(r"yoheki\.analysis\.(liquefaction\.|settlement\.(?!soft_soils))")
ONLY_FOR_JSON = "exporters.json exporters.document.math_layout"

CODE = """if True:
    import contextlib, json, sys, numpy
    with_numpy = set(sys.modules)  # version 1 loads all its parts
    from yoheki.app.cli import main
    with contextlib.suppress(SystemExit):
        main()
    from yoheki.model.schema.table import Table
    def under(table):
        return [one for child in table.__subclasses__() for one in (child, *under(child))]
    built = [table.__name__ for table in under(Table) if table.__pydantic_complete__]
    print(json.dumps({"modules": list(sys.modules.keys() - with_numpy), "validators": built}), file=sys.stderr)"""


@cache
def loaded_by(path, *flags):
    command = [sys.executable, "-c", CODE, "check", str(ROOT / path), *flags]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stderr)


@pytest.mark.parametrize(
    "arguments",
    [("samples/inverted-t.toml",), ("samples/l-wall.toml", "--lang", "ja"), ("samples/block.toml", "--json")],
    ids=" ".join,
)
def test_nothing_optional_is_imported(arguments):
    ours = OURS if "--json" in arguments else f"{OURS} {ONLY_FOR_JSON}"
    barred = {*LIBRARIES.split(), *(f"yoheki.{name}" for name in ours.split())}
    modules = loaded_by(*arguments)["modules"]
    assert "yoheki.analysis.check" in modules and sorted(barred.intersection(modules)) == []
    assert [*filter(SOFT_GROUND.match, modules)] == []


def test_the_barred_modules_exist():
    paths = (ROOT.joinpath(*name.split(".")) for name in f"{OURS} {ONLY_FOR_JSON}".split())
    assert [path for path in paths if not (path.is_dir() or path.with_suffix(".py").is_file())] == []


def test_validators_are_built_only_for_the_tables_that_the_project_has():
    built = {re.sub("Table$", "", name) for name in loaded_by("samples/inverted-t.toml")["validators"]}
    assert built == {"Project", "Seismic", "Soil", "Ground", "Load", "Wall", "Water", "Foundation", "Bars", "Depths"}


def test_an_override_builds_no_validator_for_the_standards_other_tables():
    built = loaded_by("tests/validation/cantilever/inverted-t.toml")["validators"]
    assert [name for name in built if not name.endswith("Table")] == ["Rules"]
