"""A new kind of check needs a `pair`, `at_most` or `at_least` in one of the `test_limits_*.py` beside this file."""

import re
import tomllib
from pathlib import Path

from support.walls import ROOT


def first_arguments(paths, functions):
    """The literal first arguments of the calls of some functions."""
    call = re.compile(rf'\b(?:{"|".join(functions)})\(\s*"(\w+)"')
    return {kind for path in paths for kind in call.findall(path.read_text(encoding="utf-8"))}


def test_every_kind_of_check_has_a_pair():
    """The catalogue names every kind, those that the source passes on in a variable included."""
    made = first_arguments((ROOT / "analysis").rglob("*.py"), {"compare", "failed", "not_checked", "Check"})
    catalogue = (tomllib.loads(path.read_text(encoding="utf-8")) for path in (ROOT / "language").rglob("*.toml"))
    named = {key[6:] for subject in catalogue for key in subject.get("term", ()) if key.startswith("check_")}
    assert "sliding" in made
    assert made <= named
    assert named == first_arguments(Path(__file__).parent.glob("test_limits_*.py"), {"pair", "at_most", "at_least"})
