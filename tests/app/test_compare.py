import json

import yoheki

from support.walls import numbers, project, save


def test_each_column_is_the_check_under_that_standard(tmp_path):
    found = yoheki.compare(save(tmp_path / "a.toml", project()), ["sendai", "road"], "en")["standards"]
    for name in ("sendai", "road"):
        alone = yoheki.as_dict(yoheki.check(save(tmp_path / f"{name}.toml", project(standard=name))), "en")
        assert numbers(found[name]["results"]["walls"]) == numbers(alone["walls"])
    assert numbers(found["sendai"]["results"]["walls"]) != numbers(found["road"]["results"]["walls"])


def test_a_standard_that_does_not_cover_the_wall_is_shown_with_its_reason(cli, tmp_path):
    path = save(tmp_path / "a.toml", project())
    done = cli("compare", path)
    assert (done.status, "hirakata" in done.out, "Not checked under jsce-block" in done.out) == (1, True, True)
    refused = json.loads(cli("compare", path, "--json").out)["standards"]["jsce-block"]
    assert (refused["ok"], refused["status"], refused["results"]) == (False, "not-checked", None)


def test_a_misspelt_standard_is_bad_input(cli, tmp_path):
    done = cli("compare", save(tmp_path / "a.toml", project()), "--standard", "sendia")
    assert (done.status, "--standard" in done.err, "sendai" in done.err) == (2, True, True)
