"""Checking stem, toe and heel: at their roots, at named sections, and wherever else they are worked hardest."""

from __future__ import annotations

from typing import NamedTuple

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
    return {
        case.id: [_section(study, demand, bars, row, column, name) for column, name in enumerate(places)]
        for row, case in enumerate(demand.cantilever.cases)
    }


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
        cutoff = bars.cutoff if face == "stem_back" else None
        sets = [bars.sets[face], *([cutoff.upper] if cutoff else [])]
        by_set = worst(ratios(study, demand, face, sets, web)).max(axis=1)
        use = np.maximum(use, np.where(cutoff.thinned(demand.cuts), by_set[1], by_set[0]) if cutoff else by_set[0])
    return use


def _section(study: Study, demand: Demand, bars: Reinforcement, row: int, column: int, name: str) -> SectionResult:
    member, case = demand.cantilever.member, demand.cantilever.cases[row]
    cut, signed = float(demand.cuts[column]), float(demand.moment[row, column])
    face, side = demand.cantilever.faces[signed < 0], TENSION_FACES[member][signed < 0].partition("_")[2]
    bar_set = bars.sets[face]
    if face == "stem_back" and bars.cutoff and (name in CUTOFF_SECTIONS or bars.cutoff.thinned(cut)):
        bar_set = bars.cutoff.upper
    names, shears, moments = demand.actions[row]
    actions = tuple(map(Action, names, shears[:, column].tolist(), moments[:, column].tolist()))
    work = Working()
    cap = demand.cantilever.loadings[row].moment_cap
    if cap and signed > 0:
        moment = work(capped_heel_moment, M_heel=sum(action.moment for action in actions), M_stem=cap)
    else:
        moment = work.given("M", abs(signed))
    shear, thickness = work.given("S", abs(demand.shear[row, column])), float(demand.depth[column])
    depth = tension_depths(study, demand, face)[row, column] if demand.cantilever.mat else centre_depth(study, face)
    steel = Steel(bar_set.area, bar_set.perimeter, float(depth), inset(bar_set))
    section, steps = study.once(("cracked", thickness, steel), lambda: _cracked(study, thickness, steel))
    work.repeat(steps)
    stirrups = bars.stirrups.get(member)
    web = stirrups and Web(stirrups.area, stirrups.along.spacing, *web_limits(study, case.limits))
    allowed = allowable_stresses(study, case.limits, face, largest(bar_set))
    found, limits = stresses_in(study, work, section, moment, shear, allowed, web)
    checks = stress_checks(found, limits, case.id, name)[: 4 if demand.shear_counts[column] else 2]
    if found.shear > limits.shear and len(checks) > 2 and not web:
        terms = {
            "sigma_wa": web_limits(study, case.limits)[0],
            "b": WIDTH,
            "spacing": min(250.0, (thickness - steel.depth) / 2),
        }
        work(needed_stirrups, tau=found.shear, tau_a=limits.shear, **terms)
    return SectionResult(
        name, member, cut, actions, moment, shear, face, side, thickness, bar_set, found, limits, work.steps, checks
    )


def _cracked(study: Study, thickness: float, steel: Steel) -> tuple[CrackedSection, tuple[Step, ...]]:
    """The part of a section's working that is the same in every case."""
    work = Working()
    return cracked_section(study, work, thickness, steel), work.steps


def stress_checks(found: Stresses, limits: Stresses, case: str, section: str) -> tuple[Check, ...]:
    rows = zip(Stresses._fields, _SYMBOLS, found, limits, strict=True)
    return tuple(compare(kind, symbol, value, limit, case, section) for kind, symbol, value, limit in rows)
