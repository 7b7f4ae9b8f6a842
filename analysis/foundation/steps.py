"""The limits on a stepped base (段切り基礎)."""

from __future__ import annotations

from itertools import pairwise

from ..core.formula import Stage
from ..core.verdict import compare
from .findings import Findings, SolvedWall


def check(wall: SolvedWall) -> Findings | None:
    """The height of each step and of all together, and the width of the lowest tread."""
    study, parts = wall.study, wall.study.wall.parts
    if parts.base_form != "stepped" or wall.by_table:
        return None
    line, B, limits = parts.underside, parts.base_width, study.rules.foundation.step_limits
    study.note("stepped")
    checks = (
        compare("step_height", "h_step", max(b[1] - a[1] for a, b in pairwise(line)), limits.riser),
        compare("step_height", "h_steps", line[-1][1], min(limits.total, limits.total_share * B)),
        compare("lowest_tread", "b_tread", line[1][0], limits.tread_share * B, at_least=True),
    )
    return Findings(general=(Stage("steps", (), checks),))
