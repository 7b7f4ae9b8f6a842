"""Looking between a block's sections for a worse one.

The ends of a gap need not be its worst: one thing may improve as another worsens, and a standard asks for more above
certain heights. So each gap is halved for as long as a check's utilisation bends enough to hide a higher value.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from itertools import pairwise

from ...model.project import Project
from .block import Block, Checked, built_as

_FINEST = 0.02  # m
_MOST_HALVINGS = 200  # in one block
_NOTICEABLE = 0.005  # of utilisation
_NOISE = 1e-4  # from the searches within one check

Utilisations = dict[tuple[str, str | None, str | None], float]


def worse_station(block: Block, project_at: Callable[[float], Project], hints: Iterable[float]) -> float | None:
    """A station that does not pass with the block's bars, or else the worst found if the block's own sections are
    better. `hints` are stations at which the ground changes."""

    def probe(station: float) -> Checked:
        return built_as(station, project_at(station), block.drawn)

    def use(section: Checked) -> float:
        return max(_utilisations(section).values(), default=0.0)

    if block.status != "passed":
        return None
    found = [*block.sections, *map(probe, hints)]
    gaps, known = deque(pairwise(sorted(found, key=lambda one: one.station))), max(map(use, block.sections))
    highest = max(map(use, found))
    for _ in range(_MOST_HALVINGS + len(gaps)):
        if not gaps or not all(one.results.ok for one in found):
            break
        a, b = gaps.popleft()
        if b.station - a.station > _FINEST and a.results.project.data != b.results.project.data:
            found.append(middle := probe(round((a.station + b.station) / 2, 3)))
            highest = max(highest, use(middle))
            if _may_hide(_utilisations(a), _utilisations(middle), _utilisations(b), min(1.0, highest + _NOTICEABLE)):
                gaps += [(a, middle), (middle, b)]
    worst = max(found, key=lambda one: (not one.results.ok, use(one)))
    return worst.station if not worst.results.ok or use(worst) > known + _NOTICEABLE else None


def _utilisations(section: Checked) -> Utilisations:
    uses: Utilisations = {}
    for check in section.results.checks:
        if check.utilisation is not None:
            key = check.kind, check.case, check.section
            uses[key] = max(uses.get(key, 0.0), check.utilisation)
    return uses


def _may_hide(first: Utilisations, middle: Utilisations, last: Utilisations, limit: float) -> bool:
    """Whether a gap may hold a utilisation over the limit. A step or a summit on a straight trend stands no higher
    above the three values than twice the middle's offset. Where a check applies to some of the three only, the place at
    which it starts has to be found."""
    if not first.keys() == middle.keys() == last.keys():
        return True
    offsets = ((key, abs(middle[key] - (first[key] + last[key]) / 2)) for key in middle)
    return any(bend > _NOISE and max(first[key], middle[key], last[key]) + 2 * bend > limit for key, bend in offsets)
