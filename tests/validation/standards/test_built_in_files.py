"""A run takes the built-in standards on trust. Here they pass everything that a user's file must pass."""

import shutil

import pytest

from yoheki.importers.project.standard_file import built_in_names, read_standard
from yoheki.model.schema.table import Table

from support.walls import ROOT


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    """The files as a user's, each extending the copy of its parent."""
    folder = shutil.copytree(ROOT / "model" / "standards", tmp_path_factory.mktemp("copies") / "standards")
    for path in folder.glob("*.toml"):
        text = path.read_text(encoding="utf-8")
        for name in ("common", *built_in_names()):
            text = text.replace(f'extends = "{name}"', f'extends = "{name}.toml"')
        path.write_text(text, encoding="utf-8")
    return folder


def exactly(value):
    """With the types and the given keys, which `==` overlooks."""
    if isinstance(value, Table):
        return type(value), value.model_fields_set, exactly(dict(value))
    if isinstance(value, dict):
        return [(key, exactly(item)) for key, item in value.items()]
    return type(value), [*map(exactly, value)] if isinstance(value, list | tuple) else value


@pytest.mark.parametrize("name", built_in_names())
def test_a_built_in_standard_is_what_validating_it_gives(name, copies):
    (trusted, _), (validated, _) = read_standard(name, copies, {}), read_standard(f"{name}.toml", copies, {})
    assert exactly(trusted.rules) == exactly(validated.rules)
    assert (trusted.title, trusted.entries) == (validated.title, validated.entries)


@pytest.mark.parametrize("part", sorted(path.name for path in (ROOT / "model/standards/parts").glob("*.toml")))
def test_a_built_in_part_opens_as_a_users_file(part, copies):
    path = copies / "parts" / part
    path.write_text('extends = "takuchi"\n' + path.read_text(encoding="utf-8"), encoding="utf-8")
    assert read_standard(part, path.parent, {})[1] == (path.resolve(),)


@pytest.mark.parametrize("name", built_in_names())
def test_overrides_give_what_validating_the_whole_standard_gives(name, copies):
    overrides = {"least_bar": 16, "cover": {"stem": 55}, "conditions": {"normal": {"sliding": 2}}, "passive": False}
    partly, wholly = (read_standard(own, copies, overrides)[0] for own in (name, f"{name}.toml"))
    assert exactly(partly.rules) == exactly(wholly.rules) and partly.rules.cover.stem == 55
