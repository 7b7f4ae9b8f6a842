"""Which kind of line a line type draws: unbroken, dashed or chain."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .linework import CHAIN, DASHED

_CHAIN = re.compile(r"CENTER|PHANTOM|DASH.*DOT|DIVIDE|BORDER|CHAIN|SHORT DASHED|鎖|点長?[短破]線", re.I)
_DASHED = re.compile(r"DASH|HIDDEN|DOT|破線|点線", re.I)
_UNEQUAL = 1.5  # the ratio of a chain line's long dash to its short one is greater


def line_type(name: str, dashes: Sequence[float] | None = None) -> int:
    """The flag DASHED or CHAIN, or 0: by the lengths of the dashes where they are known, and else by the name."""
    if dashes is None:
        return CHAIN if _CHAIN.search(name) else DASHED if _DASHED.search(name) else 0
    if not dashes:
        return 0
    return CHAIN if max(dashes) > _UNEQUAL * min(dashes) else DASHED
