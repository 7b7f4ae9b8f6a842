"""A new `@formula` needs a `pin.its_name(expected, ...)` in one of the `test_formulas_*.py` beside this file."""

import importlib
from pathlib import Path

from support.formulas import every_formula, pin


def test_every_formula_is_pinned_at_generic_arguments():
    """Generic: every argument is given, and none is 0 or 1, which would hide a sign or a power."""
    for path in Path(__file__).parent.glob("test_formulas_*.py"):
        for name, test in vars(importlib.import_module(path.stem)).items():
            if name.startswith("test_"):
                test()
    assert len(every_formula()) > 200
    assert [formula.function.__name__ for formula in every_formula() if formula not in pin.generic] == []
