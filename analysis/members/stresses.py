"""Checking stem, toe and heel: at their roots, at named sections, and wherever else they are worked hardest."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...geom.profile import Array
from ...geom.tolerances import ROUNDING
from ...language import Words
from ...model.bars import BarSet
from ...model.project import Face, Member
from ...model.reinforcement import inset, largest
from ..core.context import Study
from ..core.expression import Value, minimum
from ..core.formula import Step, Working, formula
from ..core.verdict import Check, compare
from .bar_choice import Reinforcement
from .demand import TENSION_FACES, Demand, centre_depth, demand_from, ratios, shear_cut, tension_depths, worst
from .rc_section import (
    WIDTH,
    CrackedSection,
    Steel,
    Stresses,
    Web,
    allowable_stresses,
    cracked_section,
    needed_stirrups,
    stresses_in,
    web_limits,
)

CUTOFF_SECTIONS = ("stem-full", "stem-half")
_SYMBOLS = Stresses("sigma_c", "sigma_s", "tau", "tau_0")


@formula("M", "heel_moment_cap")
def capped_heel_moment(M_heel: Value, M_stem: Value) -> Value:
    """かかと版付け根の曲げモーメント, kN·m/m. 仙台市 第3章 6(2). It is no more than that at the stem's root."""
    return minimum(M_heel, M_stem)


class Action(NamedTuple):
    name: Words
    shear: float
    moment: float


class SectionResult(NamedTuple):
    name: str
    member: Member
    from_root: float
    actions: tuple[Action, ...]
    moment: float  # design magnitudes
    shear: float
    face: Face  # the bars in tension
    side: str  # and the side that they are on: back, front, top or bottom
    thickness: float  # mm
    bars: BarSet
    stresses: Stresses
    limits: Stresses
    steps: tuple[Step, ...]
    checks: tuple[Check, ...]

    @property
    def sums(self) -> tuple[float, float]:
        """Shear and moment with their signs, before any cap."""
        return sum(action.shear for action in self.actions), sum(action.moment for action in self.actions)


def check_member(study: Study, scanned: Demand, bars: Reinforcement) -> dict[str, list[SectionResult]]:
    """Check a member at each section that is reported. The sections are returned by case."""
    places = dict(sorted(_places(study, scanned, bars).items(), key=lambda place: place[1]))
    demand = demand_from(study, scanned, list(places.values()))
    sections = [list(_sections(study, demand, bars, column, name)) for column, name in enumerate(places)]
    return {case.id: list(own) for case, *own in zip(demand.cantilever.cases, *sections, strict=True)}


def _places(study: Study, scanned: Demand, bars: Reinforcement) -> dict[str, float]:
    """The sections to report, by name, each with its distance from the root."""
    member, across = scanned.cantilever.member, scanned.cantilever.across
    use = _utilisation(study, scanned, bars)
    hardest = float(scanned.cuts[use.argmax()])
    if across:
        return {f"{member}-{across}": hardest}
    places = {f"{member}-root": 0.0}
    if offset := shear_cut(study, member):
        places[f"{member}-shear"] = offset
    places |= {section.name: section.from_root for section in study.wall.sections if section.member == member}
    if member == "stem" and bars.cutoff:
        heights = zip(CUTOFF_SECTIONS, (bars.cutoff.full, bars.cutoff.half), strict=True)
        places |= {name: height for name, height in heights if 0 < height < scanned.cuts[-1]}
    if use.max() > use[(scanned.cuts == 0) | (scanned.cuts == offset)].max() + ROUNDING:
        places[f"{member}-worst"] = hardest
    return places


def _utilisation(study: Study, demand: Demand, bars: Reinforcement) -> Array:
    """The greatest utilisation over all cases, at each cut."""
    use, web = np.zeros(len(demand.cuts)), bars.stirrups.get(demand.cantilever.member)
    for face in set(demand.cantilever.faces):
        if not demand.pulls(face).any():
            continue
        cutoff = bars.cutoff if face == "stem_back" else None
        sets = [bars.sets[face], *([cutoff.upper] if cutoff else [])]
        by_set = worst(ratios(study, demand, face, sets, web)).max(axis=1)
        use = np.maximum(use, np.where(cutoff.thinned(demand.cuts), by_set[1], by_set[0]) if cutoff else by_set[0])
    return use


def _sections(study: Study, demand: Demand, bars: Reinforcement, column: int, name: str) -> Iterator[SectionResult]:
    """One section in each case. Cases that load it alike, as many do a stem, share its working."""
    strip, cut, thickness = demand.cantilever, float(demand.cuts[column]), float(demand.depth[column])
    member, counted = strip.member, 4 if demand.shear_counts[column] else 2
    thinned = bars.cutoff if bars.cutoff and (name in CUTOFF_SECTIONS or bars.cutoff.thinned(cut)) else None
    worked: dict[tuple[object, ...], tuple[Any, ...]] = {}
    rows = zip(strip.cases, strip.loadings, demand.actions, demand.moment[:, column].tolist(), strict=True)
    for row, (case, loading, (names, shears, moments), signed) in enumerate(rows):
        actions = tuple(map(Action, names, shears[:, column].tolist(), moments[:, column].tolist()))
        if (key := (actions, loading.moment_cap, case.limits)) not in worked:
            face, side = strip.faces[signed < 0], TENSION_FACES[member][signed < 0].partition("_")[2]
            bar_set, work = thinned.upper if thinned and face == "stem_back" else bars.sets[face], Working()
            if loading.moment_cap and signed > 0:
                moment = work(capped_heel_moment, M_heel=sum(own.moment for own in actions), M_stem=loading.moment_cap)
            else:
                moment = work.given("M", abs(signed))
            shear = work.given("S", abs(demand.shear[row, column]))
            depth = float(tension_depths(study, demand, face)[row, column]) if strip.mat else None
            section, steps = study.once(
                ("cracked", thickness, face, bar_set, depth), partial(_cracked, study, thickness, face, bar_set, depth)
            )
            work.repeat(steps)
            allowed = allowable_stresses(study, case.limits, face, largest(bar_set))
            stirrups = bars.stirrups.get(member)
            web = stirrups and Web(stirrups.area, stirrups.along.spacing, *web_limits(study, case.limits))
            found, limits = stresses_in(study, work, section, moment, shear, allowed, web)
            if found.shear > limits.shear and counted > 2 and not web:
                terms = {"sigma_wa": web_limits(study, case.limits)[0], "b": WIDTH}
                terms["spacing"] = min(250.0, (thickness - section.steel.depth) / 2)
                work(needed_stirrups, tau=found.shear, tau_a=limits.shear, **terms)
            worked[key] = moment, shear, face, side, thickness, bar_set, found, limits, work.steps
        *_, found, limits, _ = result = worked[key]
        checks = stress_checks(found, limits, case.id, name)[:counted]
        yield SectionResult._make((name, member, cut, actions, *result, checks))


def _cracked(
    study: Study, thickness: float, face: Face, bars: BarSet, depth: float | None
) -> tuple[CrackedSection, tuple[Step, ...]]:
    """The part of a section's working that is the same in every case. `depth` is that of a thin member's one mat."""
    work = Working()
    steel = Steel(bars.area, bars.perimeter, float(centre_depth(study, face)) if depth is None else depth, inset(bars))
    return cracked_section(study, work, thickness, steel), work.steps


def stress_checks(found: Stresses, limits: Stresses, case: str, section: str) -> tuple[Check, ...]:
    rows = zip(Stresses._fields, _SYMBOLS, found, limits, strict=True)
    return tuple([compare(kind, symbol, value, limit, case, section) for kind, symbol, value, limit in rows])
