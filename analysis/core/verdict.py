"""A check is passed, failed, or not checked for a stated reason."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ...geom.tolerances import ROUNDING
from ...language import Text

Status = Literal["passed", "failed", "not-checked"]


@dataclass(frozen=True, slots=True)
class Check:
    """One verdict, with the value and the limit that it rests on."""

    kind: str  # its name in words is term.check_<kind>
    status: Status
    case: str | None = None
    section: str | None = None
    symbol: str | None = None
    value: float | None = None
    limit: float | None = None
    at_least: bool = False
    utilisation: float | None = None  # demand over capacity: 1 is the limit
    reason: Text | None = None


def compare(
    kind: str,
    symbol: str,
    value: float,
    limit: float,
    case: str | None = None,
    section: str | None = None,
    at_least: bool = False,
) -> Check:
    demand, capacity = (limit, value) if at_least else (value, limit)
    utilisation = demand / capacity if capacity > 0 else 0.0 if demand <= capacity else math.inf
    # Written so that NaN fails.
    status = "passed" if utilisation <= 1 + ROUNDING else "failed"
    return Check(kind, status, case, section, symbol, value, limit, at_least, utilisation)


def failed(kind: str, reason: Text, case: str | None = None) -> Check:
    return Check(kind, "failed", case, reason=reason)


def not_checked(kind: str, reason: Text, case: str | None = None) -> Check:
    return Check(kind, "not-checked", case, reason=reason)


_STATUSES: tuple[Status, ...] = ("passed", "not-checked", "failed")  # from the best


def severity(check: Check) -> tuple[int, float]:
    order = _STATUSES.index(check.status)
    if check.utilisation is None:
        return order, math.inf if order else 0.0
    return order, round(check.utilisation, 9)


def governing(checks: Iterable[Check]) -> Check | None:
    return max(checks, key=severity, default=None)


def overall(checks: Iterable[Check]) -> Status:
    found = {check.status for check in checks}
    return _STATUSES[max(map(_STATUSES.index, found))] if found else "not-checked"


class OutOfRange(Exception):
    """A method has no answer for this input. What depended on it is reported as not checked."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason
