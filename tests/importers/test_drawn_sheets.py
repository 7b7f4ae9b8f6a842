"""Small sheets, each with one thing that an office draws and a reader may take amiss.

sheets/expected.json gives, by path, [value, tolerance] or an exact value. A path that ends in # is a list's length.
"""

import json
from pathlib import Path

import pytest

import yoheki

FOLDER = Path(__file__).parent / "sheets"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CASES)
def test_a_sheet_is_read_as_it_was_drawn(name):
    found = yoheki.inspect(FOLDER / name, **CASES[name].get("keys", {}))
    for path, want in CASES[name]["expect"].items():
        got = found
        for step in path.split("/"):
            got = len(got) if step == "#" else got[int(step) if step.lstrip("-").isdigit() else step]
        assert got == (pytest.approx(want[0], abs=want[1]) if isinstance(want, list) else want), path
    assert all(section["usable"] and not section["contested"] for section in found["sections"])
