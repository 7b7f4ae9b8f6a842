"""Where the stem's main bars may be thinned out (段落し), and how long a bar must be anchored."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array, distinct
from ...geom.tolerances import ROUNDING
from ...model.bars import BarSet
from ...model.project import Face
from ...model.reinforcement import Stirrups, largest
from ..core.context import Study
from ..core.expression import Value, maximum, minimum
from ..core.formula import Silent, Step, Working, formula
from .demand import Demand, centre_depth, demand_at, ratios, worst
from .member_loads import depths
from .rc_section import Stresses, effective_depth


@formula("L_d", "anchorage")
def anchorage_by_allowable_bond(sigma_sa: Value, diameter: Value, tau_0a: Value) -> Value:
    """定着長, m. Derived: a bar's allowable pull over the allowable bond on its perimeter."""
    return sigma_sa * diameter / (4 * tau_0a * 1000)


@formula("f_bod")
def design_bond(sigma_ck: Value) -> Value:
    """設計付着応力度, N/mm². SIPシステム RC擁壁設計システム 出力例 4.5.2.4."""
    return 0.28 * sigma_ck ** (2 / 3) / 1.3


@formula("c_b")
def splitting_cover(d_c: Value, spacing: Value, diameter: Value) -> Value:
    """かぶりと鉄筋のあきの1/2の小さい方, mm. SIPシステム RC擁壁設計システム 出力例 4.5.2.4."""
    return minimum(d_c - diameter / 2, (spacing - diameter) / 2)


@formula("k_c")
def confinement(c_b: Value, diameter: Value) -> Value:
    """定着長の係数 kc, dimensionless. SIPシステム RC擁壁設計システム 出力例 4.5.2.4."""
    return c_b / diameter


@formula("L_d", "anchorage")
def anchorage_by_design_bond(alpha_d: Value, f_y: Value, f_bod: Value, diameter: Value) -> Value:
    """定着長, m. SIPシステム RC擁壁設計システム 出力例 4.5.2.4."""
    return alpha_d * f_y * diameter / (4 * f_bod * 1000)


@formula("L_1")
def extended_height(L_full: Value, L_s: Value, L_d: Value) -> Value:
    """段落し位置 L1, m. SIPシステム RC擁壁設計システム 出力例 4.5.2.4."""
    return L_full + L_s + L_d


@formula("L_cut", "cutoff_step")
def least_cutoff(L_1: Value, L_half: Value) -> Value:
    """段落し位置, m. SIPシステム RC擁壁設計システム 出力例 4.5.2.4."""
    return maximum(L_1, L_half)


class Cutoff(NamedTuple):
    """Heights are above the stem's root."""

    upper: BarSet
    height: float  # as given, or the least one rounded up
    required: float
    full: float  # from here up the upper bars suffice
    half: float  # from here up they work at half their allowable stress or less
    anchorage: float
    steps: tuple[Step, ...]

    def thinned(self, cuts: Value) -> Value:
        """Where only the upper bars count: the others have less than their anchorage left."""
        return (cuts > 0) & (cuts >= self.height - self.anchorage)


def anchorage_length(study: Study, work: Silent, face: Face, bars: BarSet) -> float:
    rules, diameter = study.rules, largest(bars)
    steel = rules.steel[study.wall.steel]
    if rules.anchorage == "allowable-bond":
        concrete = rules.concrete[study.wall.concrete]
        bond = concrete.top_bond if face == "base_top" else concrete.bond
        return work(anchorage_by_allowable_bond, sigma_sa=steel.anchorage or steel.long, diameter=diameter, tau_0a=bond)
    cover = work(splitting_cover, d_c=centre_depth(study, face), spacing=bars.spacing, diameter=diameter)
    k_c = work(confinement, c_b=cover, diameter=diameter)
    steps = rules.anchorage_factor
    alpha = work.given("alpha_d", next((value for above, value in reversed(steps) if k_c > above), steps[0][1]))
    bond = work(design_bond, sigma_ck=float(study.wall.concrete))
    return work(anchorage_by_design_bond, alpha_d=alpha, f_y=steel.strength, f_bod=bond, diameter=diameter)


def find_cutoff(study: Study, stem: Demand, lower: BarSet, upper: BarSet, web: Stirrups | None) -> Cutoff:
    """The bars that stop run on past where they are needed by the effective depth and their anchorage,
    and at least to where those that remain are stressed to half their limit. A height that is chosen also leaves those
    that remain any margin that is asked for."""
    share = study.wall.bars.most_utilisation
    measures: tuple[Callable[[Stresses], Array], ...] = (
        lambda ratio: share * worst(ratio),
        lambda ratio: 2 * share * ratio.steel,
        worst,
    )
    length = study.wall.parts.length_of("stem")
    coarse = ratios(study, stem, "stem_back", [upper], web)
    ends = np.append(stem.cuts, length)
    brackets = [np.zeros(1)]
    for measure in measures:
        for i in _overstressed(measure(coarse))[-1:]:
            brackets.append(np.arange(math.floor(1000 * ends[i]), math.ceil(1000 * ends[i + 1])) / 1000)
    cuts = distinct(*brackets)
    fine = ratios(study, demand_at(study, stem.cantilever, cuts), "stem_back", [upper], web)
    full, half, with_margin = (
        max((cuts[i] + 0.001 for i in _overstressed(measure(fine))[-1:]), default=0.0) for measure in measures
    )
    work = Working()
    full, half = work.given("L_full", min(full, length)), work.given("L_half", min(half, length))
    depth = effective_depth(h=depths(study, "stem", np.array([full]))[0], d_c=centre_depth(study, "stem_back"))
    shift = work.given("L_s", max(depth, 0.0) / 1000)
    anchorage = anchorage_length(study, work, "stem_back", lower)
    required = work(least_cutoff, L_1=work(extended_height, L_full=full, L_s=shift, L_d=anchorage), L_half=half)
    step = study.rules.cutoff_step
    wanted = max(required, with_margin + anchorage) if share < 1 else required
    height = study.wall.bars.cutoff_height or round(math.ceil(wanted / step - ROUNDING) * step, 6)
    return Cutoff(upper, height, required, full, half, anchorage, work.steps)


def _overstressed(ratio: Array) -> np.ndarray:
    return np.flatnonzero(ratio[0].max(axis=0) > 1)
