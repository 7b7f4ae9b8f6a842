"""Checking a reinforced wall: inverted T, L, reverse L, the side of a channel, or any of them with counterforts."""

from __future__ import annotations

from dataclasses import replace

from ...language import say
from ...model.project import Member
from ..core.context import Study
from ..core.formula import Stage
from ..core.verdict import OutOfRange, compare, not_checked
from ..earth_pressure.for_stability import stability_pressure
from ..loads.cases import Case, study_in
from ..members.bar_choice import Reinforcement, reinforce
from ..members.demand import Cantilever, Demand, demand_at, scan
from ..members.diagrams import diagrams_of
from ..members.member_loads import Loading, slab_loading, stem_loading
from ..members.stresses import check_member
from ..results import Analysed, CaseResult
from .rigid_body import check_rigid_body, stopped

_MEMBERS: tuple[Member, ...] = ("stem", "toe", "heel")


def check_wall(study: Study, cases: list[Case]) -> Analysed:
    solved = [_solve(study_in(study, case), case) for case in cases]
    cantilevers = []
    for member in _MEMBERS:
        if loaded := [(result.case, loadings[member]) for result, loadings in solved if member in loadings]:
            cantilevers.append(Cantilever(member, *zip(*loaded, strict=True)))  # pyright: ignore[reportArgumentType]
    stages: dict[str, tuple[Stage, ...]] = {}
    piles, further, demands = None, [], list[Demand]()
    if study.wall.piles:
        from ..piles.design import design_piles
        from ..piles.footing import further_strips

        reactions = {result.case.id: result.piles.reactions for result, _ in solved if result.piles}
        piles, further = design_piles(study), further_strips(study, cantilevers, reactions)
    if study.wall.counterforts:
        from ..members.counterfort import as_plates, check_ribs  # it loads numpy.polynomial

        strips = [*as_plates(study, cantilevers), *(strip for strip in further if strip.member == "toe")]
        demands = [demand_at(study, strip, scan(study, strip.member)) for strip in strips]
        bars, stages = check_ribs(study, cantilevers, reinforce(study, demands))
    else:
        for strip in (*cantilevers, *further):
            if strip.member == "heel" and not piles:
                strip = _capped(study, strip, demands[0])
            demands.append(demand_at(study, strip, scan(study, strip.member)))
        bars = reinforce(study, demands)
    if bars.chosen:
        listed = tuple(say("note.bar", face=say(f"term.{key}"), bars=text) for key, text in bars.chosen.items())
        study.note("bars_chosen", bars=listed)
    members = [check_member(study, demand, bars) for demand in demands]
    results = tuple(
        replace(
            result,
            sections=tuple(section for found in members for section in found.get(result.case.id, ())),
            diagrams=diagrams_of(demands, result.case),
            stages=stages.get(result.case.id, ()),
        )
        for result, _ in solved
    )
    return Analysed(results, _cutoff(study, bars), bars, piles=piles)


def _capped(study: Study, heel: Cantilever, stem: Demand) -> Cantilever:
    """The heel with its moment held to that at the stem's root, where the standard says so.

    It does not hold with piles, whose moments enter the base too; nor with counterforts, which carry the stem's
    moment to the heel all along it."""
    roots = {case.id: moment for case, moment in zip(stem.cantilever.cases, stem.moment[:, 0].tolist(), strict=True)}
    loadings = list(heel.loadings)
    for index, (case, loading) in enumerate(zip(heel.cases, heel.loadings, strict=True)):
        if isinstance(loading, Loading) and roots[case.id] > 0 and study.rules.heel_moment_cap:
            loadings[index] = loading._replace(moment_cap=roots[case.id])
    return heel._replace(loadings=tuple(loadings))


def _cutoff(study: Study, bars: Reinforcement) -> tuple[Stage, ...]:
    if bars.cutoff is None:
        return ()
    check = compare("cutoff", "L_cut", bars.cutoff.height, bars.cutoff.required, at_least=True)
    if not study.wall.bars.cutoff_height:  # a chosen height is at its limit by construction
        check = replace(check, utilisation=None)
        study.note("cutoff_chosen", height=bars.cutoff.height, upper=str(bars.cutoff.upper))
    return (Stage("cutoff", bars.cutoff.steps, (check,)),)


def _solve(study: Study, case: Case) -> tuple[CaseResult, dict[Member, Loading]]:
    try:
        pressure = stability_pressure(study, case)
        stem = stem_loading(study, case)
    except OutOfRange as stop:
        return stopped(case, stop), {}
    parts = study.wall.parts
    if parts.heel_length and not pressure.in_soil:
        study.note("wall_back_with_heel")
    assert stem.thrust
    result = check_rigid_body(study, case, pressure, pressure.forces, stem.thrust)
    loadings: dict[Member, Loading] = {"stem": stem}
    if result.piles:
        from ..piles.footing import pile_loads

        for member in filter(parts.length_of, _MEMBERS[1:]):
            slab = slab_loading(study, case, member, (), pressure)
            loadings[member] = slab._replace(loads=pile_loads(study, member, result.piles.reactions))
        return result, loadings
    if not (result.stability and result.stability.reaction):
        reason = say("note.pile_no_reactions" if study.wall.piles else "note.no_reaction")
        return replace(result, stopped=(*result.stopped, not_checked("slabs", reason, case.id))), loadings
    for member in _MEMBERS[1:]:
        if parts.length_of(member):
            loadings[member] = slab_loading(study, case, member, result.stability.reaction, pressure)
    return result, loadings
