"""Checking a whole project."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from ..geom.section import measure
from ..language import say
from ..model.project import Project, Wall
from ..model.rules.general import Rules
from ..model.standard import Entry, Key
from .core.context import Study
from .core.formula import Stage
from .core.verdict import Check, not_checked
from .core.weakening import Weakening
from .foundation.as_built import as_built
from .foundation.checks import run_checks
from .foundation.findings import SolvedWall
from .foundation.scope import outside_calculation
from .global_slip import check_global_slip
from .layout import Layout, Tier, review_layout
from .liquefaction import judge_liquefaction
from .loads.cases import Case, load_cases
from .loads.required_cases import cases_left_out
from .loads.slumped_bank import slumped_cases
from .quantities.take_off import take_off
from .rebar.bar_checks import check_detailing
from .rebar.detailing import detail
from .results import Analysed, Assumption, CaseResult, Results, WallResult
from .review import as_given, choices_made, depths_taken
from .walls.governing_cases import governing_cases
from .walls.input_conflicts import (
    doubted_inputs,
    factors_under_one,
    gaps_in_cases,
    hidden_layers,
    over_property_lines,
    unheld_cliff,
    walls_over_base,
    water_conflicts,
)
from .walls.requirements import check_requirements
from .walls.rigid_body import reactions

if TYPE_CHECKING:
    from .cliffs.results import CliffFindings
    from .liquefaction.assessment import Liquefaction

_MOST_LISTED = 8  # unconfirmed rules of one source that are spelt out


class Solved(NamedTuple):
    """A wall that is done with, as the walls below it need it."""

    study: Study
    result: WallResult | None  # None for a wall of unknown structure
    cases: Sequence[CaseResult]  # for the wall below: a masonry wall has reactions, though it has no checks by case


class LoadedWall(NamedTuple):
    """A wall with its load cases, which hold the reactions of the walls above."""

    study: Study
    cases: list[Case]
    missing: list[Check]  # a verdict for whatever could not be taken into account
    liquefaction: Liquefaction | None


def check_project(project: Project, slip: bool = True) -> Results:
    """Check every wall from the top down, and then the site. Sizing leaves that, `slip`, for its last candidates."""
    if project.with_products:
        from .foundation.product_choice import with_chosen_products

        project = with_chosen_products(project, lambda trial: _check_walls(trial, trial.standard.rules)[1])
    used: set[Key] = set()
    rules = project.standard.consult(used)
    layout, walls = _check_walls(project, rules)
    typed, project = project, as_built(project, walls)
    if any(new is not old for new, old in zip(project.walls, typed.walls, strict=True)):
        layout, walls = _check_walls(project, rules)  # some wall stands by another's replaced ground
    slope, walls = check_global_slip(project, layout, walls, rules) if slip else (None, walls)
    cliffs = _judge_cliffs(project, rules, slope.checks if slope else ()) if slip else None
    slid = slope is not None or bool(walls and all(wall.slope for wall in walls))
    entries = tuple(entry for key, entry in project.standard.entries.items() if key in used or entry.overridden)
    scope = (*outside_calculation(walls, slid), *(slope.notes if slope else ()))
    assumptions = (*_about_walls(project, walls), *(Assumption(None, note) for note in scope), *_about_rules(entries))
    if cliffs:
        assumptions = (*(Assumption(None, text) for text in (*cliffs.answers, *cliffs.notes)), *assumptions)
    general = [] if walls else list(doubted_inputs(project))  # otherwise each wall says so
    general += [*factors_under_one(entries), *(hidden_layers(project.site) if project.site else ())]
    return Results(project, walls, assumptions, entries, layout, slope, tuple(general), cliffs=cliffs)


def _judge_cliffs(project: Project, rules: Rules, slip_checks: Sequence[Check]) -> CliffFindings | None:
    if not (project.cliff and rules.cliff):
        return None
    return import_module(".cliffs.judgement", __package__).judge_cliffs(project, rules.cliff, slip_checks)


def _check_walls(project: Project, rules: Rules) -> tuple[Layout, tuple[WallResult, ...]]:
    layout = review_layout(project, rules)
    solved: dict[str, Solved] = {}
    for wall in from_the_top(project):
        solved[wall.name] = solve_wall(project, wall, rules, layout, solved)
    return layout, tuple(filter(None, (solved[wall.name].result for wall in project.walls)))


def from_the_top(project: Project) -> list[Wall]:
    """The walls in an order in which each follows all that may bear on it."""
    return sorted(project.walls, key=lambda wall: -wall.frame.toe[1] - wall.parts.height)


def _about_walls(project: Project, walls: Sequence[WallResult]) -> list[Assumption]:
    """What was assumed in reading the project and checking its walls. What all the walls share is said once."""
    common = [note for first in walls[:1] for note in first.notes if all(note in wall.notes for wall in walls)]
    unknown = (say("note.unknown_structure", name=wall.name) for wall in project.walls if wall.unknown_structure)
    return [
        *(Assumption(None, note) for note in dict.fromkeys((*project.notes, *unknown, *common))),
        *(Assumption(wall.name, note) for wall in walls for note in wall.notes if note not in common),
    ]


def _existing_wall(project: Project, wall: Wall, rules: Rules, layout: Layout) -> Solved:
    """The statics of a wall of unknown structure, from its shape alone, for a wall below it."""
    study, cases = Study(wall, rules), []
    if any(tier.upper is wall and tier.bears for tier in layout.tiers):
        cases = load_cases(study, project, layout.needs_earthquake(project, wall, rules))[0]
    return Solved(study, None, [reactions(study, case) for case in cases])


def load_wall(
    project: Project,
    wall: Wall,
    rules: Rules,
    layout: Layout,
    solved: dict[str, Solved],
    wanted: Callable[[Case], bool] | None = None,
) -> LoadedWall:
    """A wall with all its load cases, or with those that are `wanted`. `solved` has the walls that bear on it."""
    above = [tier for tier in layout.tiers if tier.lower is wall and tier.zone != "independent"]
    carried = max((tier.toe[1] + tier.upper.parts.height - wall.parts.height for tier in above), default=0.0)
    liquefaction = judge_liquefaction(project, wall, rules, layout.needs_earthquake(project, wall, rules))
    weakening = liquefaction.weakening if liquefaction else Weakening()
    study = Study(wall, rules, carried, layout.falls_before(wall), weakening=weakening)
    below = any(tier.upper is wall and tier.bears for tier in layout.tiers)
    cases, missing = ([], [])
    if not wall.traits.by_table or below:
        cases, missing = load_cases(study, project, layout.needs_earthquake(project, wall, rules))
        tall = layout.is_tall(wall, rules)
        missing = missing or [*gaps_in_cases(study, cases, tall)] or [*cases_left_out(study, project, cases, tall)]
    cases = list(filter(wanted, cases)) if wanted else cases
    missing += [*water_conflicts(study), *unheld_cliff(study, project), *walls_over_base(study, project, layout.tiers)]
    if above and not wall.traits.by_table:
        cases = _under_upper_walls(study, cases, above, solved, missing)
    if liquefaction and not wall.traits.by_table:
        from .liquefaction.cases import with_liquefaction

        cases = with_liquefaction(study, liquefaction, cases)
    slumped = [] if wall.traits.by_table else slumped_cases(study, project, cases)
    return LoadedWall(study, cases + slumped, missing, liquefaction)


def solve_wall(project: Project, wall: Wall, rules: Rules, layout: Layout, solved: dict[str, Solved]) -> Solved:
    """Check one wall. `solved` has the walls that bear on it."""
    if wall.unknown_structure:
        return _existing_wall(project, wall, rules, layout)
    study, cases, missing, liquefaction = load_wall(project, wall, rules, layout, solved)
    found: Analysed = import_module(f".walls.{wall.traits.family}", __package__).check_wall(study, cases)
    found, works, covered = run_checks(SolvedWall(study, project, found, liquefaction=liquefaction))
    marks = judged = detail(study, found.bars, works.key_bars) if found.bars else ()
    choices = choices_made(study, found.bars, works)
    if project.purpose == "review":
        found, works, judged, whole = as_given(study, found, works, marks, choices)
        marks = marks if whole else ()
        choices += depths_taken(study)
    reported = governing_cases(study, found.cases)
    missing += [*over_property_lines(wall, works.replaced), *doubted_inputs(project, wall)]
    stages = (
        Stage("scope", (), tuple(missing)),
        *layout.stages_of(wall),
        check_requirements(study, found.bars, [case for case in cases if not case.slumped]),
        *found.stages,
        *check_detailing(study, found.bars, judged),
    )
    deep = found.piles or works.columns
    quantities = take_off(study, marks, works.replaced, deep.quantities if deep else ())
    section = measure(wall.parts.body)
    notes = (*wall.notes, *study.notes)
    result = WallResult(
        wall, section, reported, stages, found.bars, marks, quantities, notes, works, found.piles, covered, choices
    )
    return Solved(
        study, replace(result, liquefaction=liquefaction) if liquefaction else result, found.cases or found.reactions
    )


def _under_upper_walls(
    study: Study, cases: list[Case], above: list[Tier], solved: dict[str, Solved], missing: list[Check]
) -> list[Case]:
    """The cases with the reactions of the walls above as loads. What cannot be carried is added to `missing`."""
    from .walls.tiers import Upper, buried_block, carrying_extremes

    for tier in above:
        if tier.bears:
            study.note("carries_existing" if tier.upper.unknown_structure else "carries", name=tier.upper.name)
        else:
            missing.append(not_checked("layout", say("note.upper_over_heel", name=tier.upper.name)))
    uppers = [
        Upper(tier, own.study, own.cases, own.result and buried_block(own.study, own.result.works))
        for tier, own in ((tier, solved[tier.upper.name]) for tier in above if tier.bears)
    ]
    for upper in uppers:
        if upper.over_heel:
            missing.append(not_checked("layout", say("note.upper_works_over_heel", name=upper.tier.upper.name)))
        elif upper.deep:
            study.note("carries_works", name=upper.tier.upper.name)
    pairs = [pair for case in cases for pair in carrying_extremes(study, case, uppers)]
    missing += [not_checked("layout", say("note.no_upper_reaction"), case.id) for case, new in pairs if not new]
    return [new or case for case, new in pairs]


def _about_rules(entries: tuple[Entry, ...]) -> list[Assumption]:
    """The rules in use that the project overrides, and those that no source confirms."""
    found = [
        say("note.override" if entry.replaced is not None else "note.new_rule", rule=entry.spelt, old=entry.old)
        for entry in entries
        if entry.overridden
    ]
    unconfirmed: dict[str, list[Entry]] = {}
    for entry in entries:
        if not entry.confirmed:
            unconfirmed.setdefault(entry.source, []).append(entry)
    for source, group in unconfirmed.items():
        # Many values are named by their tables; the report's last chapter has them all.
        names = (entry.spelt if len(group) <= _MOST_LISTED else entry.key[0] for entry in group)
        found.append(say("note.unconfirmed", source=source, rules=tuple(dict.fromkeys(names))))
    return [Assumption(None, text) for text in found]
