"""Parts of the check of a section with several walls, for a search that need not pay for the whole each time.

A part gives what the whole check gives for it, by the same code. Of the other walls it works out only the reactions of
those above.
"""

from __future__ import annotations

from collections.abc import Callable

from ..model.project import Project, Wall
from .check import Solved, from_the_top, load_wall, solve_wall
from .core.verdict import Check
from .layout import Layout
from .liquefaction import may_liquefy
from .loads.cases import Case
from .results import WallResult
from .walls.rigid_body import reactions


def has_parts(project: Project) -> bool:
    """Whether the walls act on one another through their reactions alone, as the functions here assume. Ground works,
    piles and liquefaction also act through the ground, and products are chosen together."""
    walls = project.walls
    founded = any(wall.piles or wall.foundation.table.has_works for wall in walls)
    return not (project.with_products or founded or any(may_liquefy(project, wall.ground, [wall]) for wall in walls))


def check_one_wall(project: Project, layout: Layout, wall: Wall) -> WallResult:
    """A wall's own result, without global slip."""
    result = solve_wall(project, wall, project.standard.rules, layout, _above(project, layout, wall)).result
    assert result, "a wall of unknown structure has none"
    return result


def stability_in(project: Project, layout: Layout, wall: Wall, case_id: str) -> tuple[Check, ...]:
    """Overturning, sliding and bearing of a reinforced wall in one of its listed cases. There are none for any other
    wall or case."""

    def wanted(case: Case) -> bool:  # a variant takes the reactions of the case that it comes from, if need be
        return f"{case_id}-".startswith(f"{case.id}-")

    if not _is_cantilever(wall):
        return ()
    solved = _above(project, layout, wall, wanted)
    study, cases, _, _ = load_wall(project, wall, project.standard.rules, layout, solved, wanted)
    case = next((case for case in cases if case.id == case_id and not case.further), None)
    carries = any(tier.lower is wall and tier.bears for tier in layout.tiers)
    if case is None or (carries and not case.tiered):  # no reaction was found for it
        return ()
    stability = reactions(study, case).stability
    return stability.checks if stability else ()


def _is_cantilever(wall: Wall) -> bool:
    """Whether `reactions` gives the wall's stability just as its whole check does."""
    return wall.traits.family == "cantilever" and not wall.unknown_structure


def _above(
    project: Project, layout: Layout, wall: Wall, wanted: Callable[[Case], bool] | None = None
) -> dict[str, Solved]:
    """The walls that bear on this one, and those that bear on them. A single one is solved in the `wanted` cases
    alone; among several, a case may take the reactions of another."""
    needed, solved, rules = {wall.name}, {}, project.standard.rules
    ordered = from_the_top(project)
    for lower in reversed(ordered):
        if lower.name in needed:
            needed |= {tier.upper.name for tier in layout.tiers if tier.lower is lower and tier.bears}
    wanted = wanted if len(needed) == 2 else None
    for upper in (other for other in ordered if other.name in needed and other is not wall):
        if _is_cantilever(upper):
            study, cases, _, _ = load_wall(project, upper, rules, layout, solved, wanted)
            solved[upper.name] = Solved(study, None, [reactions(study, case) for case in cases])
        else:
            solved[upper.name] = solve_wall(project, upper, rules, layout, solved)
    return solved
