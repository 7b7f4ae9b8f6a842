"""From surfaces to verdicts: each wall's, from those that carry it, and the banks', from the rest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ...language import Text, named, say
from ...model.project import Wall
from ..core.verdict import Check, OutOfRange, compare, governing
from .cases import SlipCase
from .plan import MethodRun
from .record import SolvedSurface
from .results import MethodResult, RequiredForce, SlipVerdict, UnderWalls
from .search import Candidate, Searched, solved_surface

Unsettled = dict[str | None, tuple[str, ...]]
"""By wall, and under None for the banks: the edges of the search beyond which the factor may be too low."""
_NOTABLE_DOUBT = 0.9  # of the least factor


class Scope(NamedTuple):
    """What the verdicts of one run are about."""

    case: SlipCase
    run: MethodRun
    walls: Sequence[Wall]
    complete: bool  # nothing restricts the search, so it must find a surface under every wall


def stopped(scope: Scope, reason: Text, found: Searched | None = None) -> MethodResult:
    """The result of a run that has no factor."""
    case, run = scope.case, scope.run
    check = Check("slip", "not-checked", case.id, run.method, reason=reason)
    counts = {"tried": found.tried, "unsolved": found.unsolved} if found else {}
    return MethodResult(case, run.method, run.mode, check, unasked=run.unasked)._replace(**counts)


def worst_by_part(candidates: Sequence[Candidate], walls: Sequence[Wall]) -> dict[str | None, Candidate]:
    """The worst surface that carries each wall, and under None the worst that carries no wall. A wall that is only ever
    carried backwards has none."""
    ordered, found = sorted(candidates, key=lambda item: item.factor), {}
    for wall in walls:
        own = [item for item in ordered if wall.name in item.solved.walls]
        if any(item.solved.surface.sign == wall.frame.sign for item in own):
            found[wall.name] = own[0]
    if bank := next((item for item in ordered if not item.solved.walls), None):
        found[None] = bank
    return found


def conclude(scope: Scope, found: Searched, unsettled: Unsettled, notes: list[Text]) -> MethodResult:
    """The result of a run."""
    case, run = scope.case, scope.run
    if not found.candidates:
        return stopped(scope, say("note.slip_no_solution" if found.unsolved else "note.slip_no_surface"), found)
    worst = min(found.candidates, key=lambda item: item.factor)
    analysed = cache(SolvedSurface.analysis)
    if found.doubt < _NOTABLE_DOUBT * worst.factor:
        notes.append(say("note.slip_doubt", factor=worst.factor, estimate=found.doubt))
    by_part = worst_by_part(found.candidates, scope.walls)
    parts = [
        SlipVerdict(name, _verdict(scope, found, item, name, unsettled.get(name, ())), analysed(item.solved))
        for name, item in by_part.items()
        if name or item is worst or item.factor < case.required or any(one.under == () for one in found.candidates)
    ]
    if not run.seams and (missed := tuple(wall.name for wall in scope.walls if wall.name not in by_part)):
        reason = say("note.slip_given_misses" if run.mode == "given" else "note.slip_walls_missed", names=missed)
        notes.append(reason)
        if scope.complete:
            parts += [SlipVerdict(name, stopped(scope, reason).check) for name in missed]
    checks = [part.check for part in parts]
    if all(item is not worst for item in by_part.values()):  # it carries a wall backwards
        checks.append(_verdict(scope, found, worst, worst.solved.walls[0], ()))
        parts += [SlipVerdict(name, checks[-1], analysed(worst.solved)) for name in worst.solved.walls[:1]]
    check = governing(checks)
    assert check
    return MethodResult(
        case,
        run.method,
        run.mode,
        check,
        analysed(worst.solved),
        _need(worst.solved, found, run, notes),
        _under_walls(found.candidates, scope.walls),
        worst.grid,
        worst.edges,
        found.tried,
        found.unsolved,
        tuple(parts) if scope.walls else (),
        run.unasked,
    )


def _verdict(scope: Scope, found: Searched, item: Candidate, wall: str | None, edges: Sequence[str]) -> Check:
    """A pass stands only if nothing that the search left out by itself could overturn it."""
    case, run = scope.case, scope.run
    kind = "slip" if wall or not scope.walls else "bank_slip"
    check = compare(kind, "F_slip", item.factor, case.required, case.id, run.method, at_least=True)
    if check.status != "passed":
        return check
    if edges:
        reason = say("note.slip_open_edge", factor=item.factor, edges=tuple(named("edge", edge) for edge in edges))
    elif found.doubt < case.required:
        reason = say("note.slip_doubt", factor=item.factor, estimate=found.doubt)
    else:
        return check
    return replace(stopped(scope, reason).check, kind=kind)


def _under_walls(candidates: Sequence[Candidate], walls: Sequence[Wall]) -> tuple[UnderWalls, ...]:
    """The worst surface under each wall from the toe upwards, and then under each run of them."""
    worst: dict[tuple[str, ...], Candidate] = {}
    for item in sorted(candidates, key=lambda item: item.factor):
        if item.under:
            worst.setdefault(item.under, item)
    place = {wall.name: (-wall.frame.sign, wall.frame.sign * wall.frame.toe[0]) for wall in walls}
    order = sorted(worst, key=lambda names: (len(names), place[names[0]]))
    return tuple(UnderWalls(names, worst[names].factor, worst[names].solved.surface) for names in order)


def _need(worst: SolvedSurface, found: Searched, run: MethodRun, notes: list[Text]) -> RequiredForce | None:
    try:
        others = (solved_surface(terrain, run.method, trial, run.table.slices) for terrain, trial in found.neediest)
        return max(filter(None, (one.need() for one in (worst, *others))), key=lambda need: need.force, default=None)
    except OutOfRange:
        notes.append(say("note.slip_no_force"))
        return None
