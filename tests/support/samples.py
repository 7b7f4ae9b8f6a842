"""The samples' results, shared by the tests of one process."""

from dataclasses import replace
from functools import cache

import yoheki

from .walls import ROOT


@cache
def sample(name):
    """A sample's results, worked out once. A test that patches the analysis must check the sample itself."""
    return yoheki.check(ROOT / "samples" / f"{name}.toml")


def drawn_with(results, **keys):
    """The same results with other keys in `[drawing]`, which no check reads."""
    drawing = results.project.drawing.model_copy(update=keys)
    return replace(results, project=replace(results.project, drawing=drawing))
