"""Where the joints of a wall along a line go, between those that are fixed."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ...model.rules.general import Rules

Span = tuple[float, float]
_TIE = 1e-9


def corner_clearance(rules: Rules, height: float) -> float:
    """How far a joint keeps from a corner."""
    rule = rules.detailing.corner
    return max(rule.joint_distance, rule.joint_share * height)


def divide_around(start: float, end: float, longest: float, barred: Sequence[Span]) -> list[Span] | None:
    """The fewest blocks, as nearly equal as can be with no joint inside a barred stretch; or None."""

    def free(at: float) -> bool:
        return not any(low + _TIE < at < high - _TIE for low, high in barred)

    edges = [edge for span in barred for edge in span]
    earliest = [end]  # from the end backwards: the first station at which each joint leaves few enough blocks after it
    while earliest[-1] - start > longest + _TIE:
        reach = earliest[-1] - longest
        found = [at for at in (reach, *edges) if reach <= at < earliest[-1] - _TIE and free(at)]
        if not found:
            return None
        earliest.append(min(found))
    joints = [start]
    for left in range(len(earliest) - 1, 0, -1):
        low, high = max(earliest[left], joints[-1]), joints[-1] + longest
        even = joints[-1] + (end - joints[-1]) / (left + 1)
        found = [at for at in (round(even, 3), low, *edges) if low <= at <= high + _TIE and free(at)]
        joints.append(min(found, key=lambda at: abs(at - even)))
    return list(pairwise((start, *(round(at, 6) for at in joints[1:]), end)))
