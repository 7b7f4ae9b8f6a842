"""Rules about the source itself."""

import ast
import re
import string
import tomllib
from collections import Counter

import pytest

from yoheki.analysis.core.symbols import SYMBOLS
from yoheki.importers.project.standard_file import built_in_names, read_standard
from yoheki.language import LANGUAGES, catalogue
from yoheki.model.rules.general import Rules
from yoheki.model.schema.table import Table

from support.catalogue import CATALOGUE
from support.walls import ROOT

FOLDERS = ("language", "geom", "model", "importers", "analysis", "sizing", "exporters", "app", "samples")
SOURCES = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py")]


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    assert set(listed) == {"yoheki", *(".".join(("yoheki", *path.parent.relative_to(ROOT).parts)) for path in SOURCES)}


def test_every_formula_gives_its_japanese_name_its_unit_and_its_origin():
    form = re.compile(r"[^,]*[\u3041-\u9fff][^,]*, \S[^.]*\.\s+\S")
    formulas = [
        node
        for path in SOURCES
        if "@formula(" in (text := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.FunctionDef)
        and any(ast.unparse(mark).startswith("formula(") for mark in node.decorator_list)
    ]
    assert formulas and [node.name for node in formulas if not form.match(ast.get_docstring(node) or "")] == []


def test_no_two_public_classes_share_a_name():
    names = Counter(
        name for path in SOURCES for name in re.findall(r"^class ([A-Z]\w*)", path.read_text(encoding="utf-8"), re.M)
    )
    assert "Project" in names and [name for name, count in names.items() if count > 1] == []


def test_the_analysis_names_no_standard():
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "analysis").rglob("*.py"))
    assert [name for name in built_in_names() if f'"{name}"' in text] == []


def test_every_entry_is_found_on_its_own_line():
    for topic, entries in CATALOGUE.items():
        for key, texts in entries.items():
            assert catalogue._entry(f"{topic}.{key}") == texts and len(texts) == len(LANGUAGES)


def test_both_languages_take_the_same_arguments():
    for topic, entries in CATALOGUE.items():
        for key, texts in entries.items():
            japanese, english = (
                {field for _, field, _, _ in string.Formatter().parse(text)} - {None} for text in texts
            )
            assert japanese == english, f"{topic}.{key}"


def test_every_key_in_the_source_is_in_the_catalogue():
    patterns = {
        rf'"({"|".join(CATALOGUE)})\.(?!toml|html|css|pdf|docx|typ")([\w-]+)"': None,
        r'study\.note\(\s*"()(\w+)"': "note",
        r'page\.(?:words|paragraph|lead)\(\s*"()(\w+)"': "report",
    }
    for path in SOURCES:
        for pattern, default in patterns.items():
            for topic, key in re.findall(pattern, path.read_text(encoding="utf-8")):
                assert key in CATALOGUE[topic or default], f"{path.name}: {key}"


def test_every_symbol_has_a_name():
    assert set(SYMBOLS) == set(CATALOGUE["symbol"])


@pytest.mark.parametrize("name", built_in_names())
def test_every_value_of_a_standard_has_a_source(name):
    standard, _ = read_standard(name, ROOT, {})
    assert all(entry.source for entry in standard.entries.values())


def keys_of(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return {key for name, field in annotation.model_fields.items() for key in (name, *keys_of(field.annotation))}
    return {key for argument in getattr(annotation, "__args__", ()) for key in keys_of(argument)}


def test_every_rule_is_documented():
    """test_schema.py does the same for a project's keys, whose page is no evidence for a rule of the same name."""
    paths = (path for path in (ROOT / "docs").glob("*.md") if path.name != "project-keys.md")
    pages = "\n".join(path.read_text(encoding="utf-8") for path in paths)
    quoted = " ".join(re.findall(r"`([^`\n]+)`", pages))
    assert sorted(keys_of(Rules) - set(re.findall(r"\w+", quoted))) == []
