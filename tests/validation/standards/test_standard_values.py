"""Every value of every built-in standard against a second statement of it. README.md describes the files."""

import math
import re
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple, get_args

import pytest
from pydantic_core import PydanticUndefined

from yoheki.importers.project import standard_file
from yoheki.importers.project.standard_file import built_in_names, read_standard
from yoheki.model import standards
from yoheki.model.rules.general import Rules
from yoheki.model.schema.table import Table

HERE = Path(__file__).parent
FOLDER = Path(standards.__file__).parent
NAMES = ["common", *built_in_names()]
CONFIRMED = {"read": True, "second_hand": True, "scope": True, "recalled": False, "substituted": False, "own": False}


class Stated(NamedTuple):
    value: object
    confirmed: bool
    cites: str = ""


def toml(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def worked_out(value):
    if isinstance(value, dict):
        return [list(row) for row in zip(*worked_out(value["columns"]), strict=True)]
    if isinstance(value, list):
        return [worked_out(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"=[\d\s.e+\-*/()]+", value):
        return eval(value[1:])
    return value


def leaves(table, key=()):
    for name, value in table.items():
        if isinstance(value, dict) and "columns" not in value:
            yield from leaves(value, (*key, name))
        else:
            yield (*key, name), worked_out(value)


@cache
def statement(name):
    file = toml(HERE / f"{name}.toml")
    own = {}
    for entry in file["entries"]:
        (kind,) = CONFIRMED.keys() & entry
        assert entry.pop(kind), f"{name}: an entry names no clause"
        for key, value in leaves(entry):
            assert key not in own, f"{name}: {key} is stated twice"
            own[key] = Stated(value, CONFIRMED[kind], file.get("cites", "") if kind == "read" else "")
    inherited = statement(file["extends"]) if "extends" in file else {}
    tables = {key[:depth] for key in own for depth in range(1, len(key))}
    kept = {
        key: Stated(stated.value, stated.confirmed and not file.get("borrowed"))
        for key, stated in inherited.items()
        if key not in tables and not any(key[:depth] in own for depth in range(1, len(key)))
    }
    return kept | own


def equal(a, b):
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(equal, a, b))
    if type(a) in (int, float) and type(b) in (int, float):
        return math.isclose(a, b, rel_tol=1e-12)
    return type(a) is type(b) and a == b


def disagreements(name, entries):
    stated = statement(name)
    for key in entries.keys() - stated:
        yield f"{'.'.join(key)} needs an entry in tests/validation/standards"
    for key in stated.keys() - entries:
        yield f"{'.'.join(key)} is missing from model/standards"
    for key, entry in entries.items():
        if key in stated:
            value, confirmed, cites = stated[key]
            if not equal(entry.value, value):
                yield f"{entry.name} is {entry.value}, but its source has {value}"
            if entry.confirmed != confirmed:
                yield f"{entry.name} should be {'confirmed' if confirmed else 'unconfirmed'}"
            if cites not in entry.source:
                yield f"{entry.name} should cite {cites}"


def entries_of(name):
    return standard_file._built_in(name).entries


@pytest.mark.parametrize("name", NAMES)
def test_a_standard_agrees_with_its_sources(name):
    assert list(disagreements(name, entries_of(name))) == []


@pytest.mark.parametrize("name", built_in_names())
def test_a_project_gets_the_values_that_were_compared(name):
    assert read_standard(name, HERE, {})[0].entries == entries_of(name)


def changed(value):
    """The value with one number, switch or word in it changed, in every way."""
    if isinstance(value, list):
        yield [*value, 0]
        for index, item in enumerate(value):
            yield from ([*value[:index], other, *value[index + 1 :]] for other in changed(item))
    elif isinstance(value, bool):
        yield not value
    else:
        yield value + ("x" if isinstance(value, str) else 1e-4)


@pytest.mark.parametrize("path", sorted(FOLDER.rglob("*.toml")), ids=lambda path: path.stem)
def test_any_one_value_changed_in_a_file_is_caught(path):
    """Each value typed in the file reaches the standard that is compared, and no other value there would pass."""
    name = "common" if path.parent.name == "parts" else path.stem
    layers, stated = standard_file._built_in(name), statement(name)
    typed = [(key, index) for index, clause in enumerate(toml(path)["clauses"]) for key, _ in leaves(clause)]
    values = [(key, index) for key, index in typed if key not in (("source",), ("unconfirmed",), ("cite",))]
    assert values
    for key, index in values:
        file, clause = layers.origins[key]
        assert (file.path, clause) == (path, index), f"{key} is hidden by a later clause"
        assert not any(equal(other, stated[key].value) for other in changed(layers.entries[key].value)), key


def test_a_changed_value_a_new_rule_and_a_lost_one_are_named():
    entries = dict(entries_of("takuchi"))
    key = ("conditions", "normal", "overturning")
    entries[key] = replace(entries[key], value=1.2)
    entries["settlement",] = replace(entries.pop(("seismic_height",)), key=("settlement",))
    assert list(disagreements("takuchi", entries)) == [
        "settlement needs an entry in tests/validation/standards",
        "seismic_height is missing from model/standards",
        "conditions.normal.overturning is 1.2, but its source has 1.5",
    ]


def tables_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return {annotation}.union(*(tables_in(field.annotation) for field in annotation.model_fields.values()))
    return set().union(*map(tables_in, get_args(annotation)))


def test_the_defaults_of_the_rules_classes_are_stated():
    declared = {
        (table.__name__, name): list(field.default) if isinstance(field.default, tuple) else field.default
        for table in tables_in(Rules)
        for name, field in table.model_fields.items()
        if field.default is not None and field.default is not PydanticUndefined and not isinstance(field.default, Table)
    }
    stated = dict(leaves(toml(HERE / "defaults.toml")))
    assert declared.keys() == stated.keys()
    assert [key for key in stated if not equal(declared[key], stated[key])] == []


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        ("common-piles", {"piles"}),
        ("common-slope", {"piles", "slope"}),
        ("common-foundation", {"piles", "slope", "foundation"}),
        ("common-detailing", {"piles", "slope", "foundation", "detailing"}),
        ("common-works", {"piles", "slope", "foundation", "detailing", "works"}),
    ],
)
def test_a_users_file_may_extend_some_of_the_common_parts(tmp_path, name, tables):
    """The file gives all of takuchi's other rules itself."""
    rest = [entry for key, entry in entries_of("takuchi").items() if key[0] not in tables]
    lines = ["format = 1", 'title = "mine"', f'extends = "{name}"', "[[clauses]]", 'source = "mine"']
    path = tmp_path / "mine.toml"
    path.write_text("\n".join([*lines, *(entry.spelt for entry in rest)]), encoding="utf-8")
    standard, read = read_standard(path.name, tmp_path, {})
    inherited = {key: entry for key, entry in standard.entries.items() if entry.source != "mine"}
    assert inherited == {key: entry for key, entry in entries_of("common").items() if key[0] in tables}
    assert read == (path.resolve(),)
