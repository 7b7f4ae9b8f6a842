"""Programs written against a release keep working, and the files saved with it keep opening.

Each folder beside this file is a release. Its lists were recorded with that release, and are never edited.
"""

import shutil
import tomllib
from pathlib import Path

import pytest

import yoheki

from promises.surface import SURFACES, unpack

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/projects"))
STANDARDS = [path for release in RELEASES for path in sorted(release.glob("standards/*")) if "common" not in path.name]


@pytest.mark.parametrize("surface", SURFACES, ids=lambda surface: surface.__name__)
@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_nothing_released_is_gone(release, surface, tmp_path):
    released = set((release / f"{surface.__name__}.txt").read_text(encoding="utf-8").splitlines())
    assert released and sorted(released - surface(unpack(release, tmp_path))) == []


def leaves(table, key=()):
    for name, value in table.items():
        if isinstance(value, dict) and value:
            yield from leaves(value, (*key, name))
        else:
            yield (*key, name), value


@pytest.mark.parametrize("alone", [False, True], ids=["extending-ours", "with-its-own-parents"])
@pytest.mark.parametrize("standard", STANDARDS, ids=lambda path: f"{path.parents[1].name}-{path.stem}")
def test_a_released_standard_opens_whole_as_a_users_file(standard, alone, tmp_path):
    """With its own parents it inherits nothing of today's, so every rule added since needs a default."""
    for path in standard.parent.iterdir():
        text = path.read_text(encoding="utf-8")
        if alone and (parent := tomllib.loads(text).get("extends")):
            text = text.replace(f'extends = "{parent}"', f'extends = "{parent}.toml"')
        (tmp_path / path.name).write_text(text, encoding="utf-8")
    sample = "large-block.toml" if standard.stem == "jsce-block" else "l-wall.toml"
    project = Path(shutil.copy(standard.parents[1] / "projects" / sample, tmp_path / "project.toml"))
    text = project.read_text(encoding="utf-8")
    text = text.replace(f'standard = "{tomllib.loads(text)["standard"]}"', f'standard = "{standard.name}"')
    text = text.replace('kind = "residential"', 'kind = "vehicle"')

    results = yoheki.check(yoheki.load(project, text))

    entries = results.project.standard.entries
    clauses = tomllib.loads(standard.read_text(encoding="utf-8")).get("clauses", [])
    written = {key: value for clause in clauses for key, value in leaves(clause)}
    rules = {key: value for key, value in written.items() if key not in (("source",), ("unconfirmed",))}
    assert {key: entries[key].value for key in rules} == rules
    assert results.walls[0].checks
