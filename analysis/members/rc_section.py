"""A metre of singly reinforced slab in bending and shear, by allowable stresses."""

from typing import Any, NamedTuple

import numpy as np

from ...model.project import Face
from ..core.context import Study
from ..core.expression import Value, maximum, minimum, sqrt
from ..core.formula import Silent, formula
from ..loads.cases import Limits

WIDTH = 1000.0  # mm
_LARGE_BAR = 28  # mm: 建築基準法施行令 第90条


@formula("d")
def effective_depth(h: Value, d_c: Value, d_in: Value = 0) -> Value:
    """有効高さ, mm. Derived: the thickness less the depth to the centroid of the bars."""
    return h - d_c - d_in


@formula("p")
def steel_ratio(A_s: Value, b: Value, d: Value) -> Value:
    """引張鉄筋比, dimensionless. 仙台市 第3章 6."""
    return A_s / (b * d)


@formula("k", "modular_ratio")
def neutral_axis(p: Value, n: Value) -> Value:
    """中立軸比, dimensionless. 仙台市 第3章 6."""
    return sqrt(2 * p * n + (p * n) ** 2) - p * n


@formula("j")
def lever_arm(k: Value) -> Value:
    """応力中心距離比, dimensionless. 仙台市 第3章 6."""
    return 1 - k / 3


@formula("sigma_c")
def concrete_stress(M: Value, k: Value, j: Value, b: Value, d: Value) -> Value:
    """コンクリートの曲げ圧縮応力度, N/mm². 仙台市 第3章 6."""
    return 2 * M * 1e6 / (k * j * b * d**2)


@formula("sigma_s")
def steel_stress(M: Value, A_s: Value, j: Value, d: Value) -> Value:
    """鉄筋の引張応力度, N/mm². 仙台市 第3章 6."""
    return M * 1e6 / (A_s * j * d)


@formula("sigma_s")
def outer_steel_stress(sigma_s: Value, d: Value, d_in: Value, k: Value) -> Value:
    """外側の鉄筋の引張応力度, N/mm². Derived: from the stress at the centroid of two layers, plane sections staying
    plane."""
    return sigma_s * (d + d_in - k * d) / (d - k * d)


@formula("tau", "shear_stress")
def shear_stress(S: Value, b: Value, d: Value, j: Value = 1) -> Value:
    """せん断応力度, N/mm². 仙台市 第3章 6 gives the mean, S/(b·d). With j it is the greatest in the section."""
    return S * 1e3 / (b * j * d)


@formula("tau_0")
def bond_stress(S: Value, U: Value, j: Value, d: Value) -> Value:
    """付着応力度, N/mm². Derived: the change of the bars' force, S/(j·d), over their perimeter."""
    return S * 1e3 / (U * j * d)


@formula("tau_a", "shear_depth_factor")
def allowable_shear(tau_a1: Value, C_e: Value = 1, C_pt: Value = 1) -> Value:
    """許容せん断応力度, N/mm². Recalled from 道路橋示方書 IV 下部構造編; unconfirmed. Ce is for the depth, and Cpt for
    the steel ratio."""
    return C_e * C_pt * tau_a1


@formula("tau_a")
def reinforced_shear(tau_a: Value, A_w: Value, sigma_wa: Value, b: Value, spacing: Value, tau_a2: Value) -> Value:
    """斜引張鉄筋があるときの許容せん断応力度, N/mm². Derived: `needed_stirrups` solved for τ, and capped at τa2."""
    return minimum(tau_a + A_w * sigma_wa / (1.15 * b * spacing), tau_a2)


@formula("A_w_req")
def needed_stirrups(tau: Value, tau_a: Value, sigma_wa: Value, b: Value, spacing: Value) -> Value:
    """必要斜引張鉄筋量, mm². Recalled from 道路橋示方書 IV 下部構造編; unconfirmed. A truss with struts at 45° and a
    lever arm of d/1.15."""
    return 1.15 * (tau - tau_a) * b * spacing / sigma_wa


class Stresses(NamedTuple):
    concrete: Value
    steel: Value
    shear: Value
    bond: Value


class Steel(NamedTuple):
    """The tension bars of a section."""

    area: Value
    perimeter: Value
    depth: Value  # of the outer layer
    inset: Value = 0.0  # from there to the centroid of all layers


class Web(NamedTuple):
    """Shear reinforcement."""

    area: Value  # of one row
    spacing: float
    stress: Value  # allowable
    ceiling: Value  # τa2


def steel_limit(study: Study, limits: Limits, size: int) -> float:
    """The allowable tension in bars of this size, N/mm²."""
    steel = study.rules.steel[study.wall.steel]
    allowed = getattr(steel, "long_large" if limits.steel == "long" and size > _LARGE_BAR else limits.steel)
    if limits.steel == "long" and (study.wall.water or study.wall.channel_depth):
        allowed = min(allowed, steel.submerged or allowed)
    return allowed * limits.steel_increase


def allowable_stresses(study: Study, limits: Limits, face: Face, size: int) -> Stresses:
    """The allowable stresses for bars of a size on a face. That of shear is before Ce and Cpt."""
    concrete = study.rules.concrete[study.wall.concrete]
    return Stresses(
        concrete.compression * limits.concrete_increase,
        steel_limit(study, limits, size),
        concrete.shear * limits.concrete_increase,
        (concrete.top_bond if face in ("base_top", "base_distribution") else concrete.bond) * limits.bond_increase,
    )


def web_limits(study: Study, limits: Limits) -> tuple[float, float]:
    """σsa for shear reinforcement, which is that of the largest bars; and τa2, raised by half at the most."""
    ceiling = study.rules.concrete[study.wall.concrete].reinforced_shear * min(limits.concrete_increase, 1.5)
    return steel_limit(study, limits, _LARGE_BAR + 1), ceiling


def read_off(curve: Any, at: Value) -> Value:
    """The value at a point of a table of (x, y) pairs, by straight lines between them."""
    xs, ys = zip(*curve, strict=True)
    return np.interp(at, xs, ys)


class CrackedSection(NamedTuple):
    """What holds for a section under any load."""

    steel: Steel
    b: float
    d: Value
    k: Value
    j: Value
    shear_factors: dict[str, Value]  # Ce and Cpt, where the standard has them


def cracked_section(study: Study, work: Silent, h: Value, steel: Steel, b: float = WIDTH) -> CrackedSection:
    rules = study.rules
    d = maximum(work(effective_depth, h=h, d_c=steel.depth, **_inner_layer(steel)), 1.0)
    p = work(steel_ratio, A_s=steel.area, b=b, d=d)
    k = work(neutral_axis, p=p, n=rules.modular_ratio)
    curves = (("C_e", rules.shear_depth_factor, d), ("C_pt", rules.shear_steel_factor, 100 * p))
    factors = {name: read_off(curve, at) for name, curve, at in curves if curve}
    return CrackedSection(steel, b, d, k, work(lever_arm, k=k), factors)


def _inner_layer(steel: Steel) -> dict[str, Value]:
    """The term that a second layer of bars adds to a formula."""
    layered = steel.inset.any() if isinstance(steel.inset, np.ndarray) else steel.inset
    return {"d_in": steel.inset} if layered else {}


def stresses(
    study: Study,
    work: Silent,
    M: Value,
    S: Value,
    h: Value,
    steel: Steel,
    allowed: Stresses,
    web: Web | None = None,
    b: float = WIDTH,
) -> tuple[Stresses, Stresses]:
    """The stresses and their limits, for one section or for arrays of them."""
    return stresses_in(study, work, cracked_section(study, work, h, steel, b), M, S, allowed, web)


def stresses_in(
    study: Study, work: Silent, section: CrackedSection, M: Value, S: Value, allowed: Stresses, web: Web | None
) -> tuple[Stresses, Stresses]:
    """As `stresses`, for a section that is worked out already."""
    steel, b, d, k, j, shear_factors = section
    concrete = work(concrete_stress, M=M, k=k, j=j, b=b, d=d)
    tension = work(steel_stress, M=M, A_s=steel.area, j=j, d=d)
    if layered := _inner_layer(steel):
        tension = work(outer_steel_stress, "sigma_s1", sigma_s=tension, d=d, k=k, **layered)
    shear = work(shear_stress, S=S, b=b, d=d, **({"j": j} if study.rules.shear_stress == "lever-arm" else {}))
    found = Stresses(concrete, tension, shear, work(bond_stress, S=S, U=steel.perimeter, j=j, d=d))
    factors = {name: work.given(name, factor) for name, factor in shear_factors.items()}
    limit = work(allowable_shear, tau_a1=allowed.shear, **factors) if factors else allowed.shear
    if web:  # a crack must cross it, so it counts only where it is no further apart than half the depth
        area = work.given("A_w", web.area * (web.spacing <= d / 2))
        terms = {"sigma_wa": web.stress, "b": b, "spacing": web.spacing, "tau_a2": np.maximum(web.ceiling, limit)}
        limit = work(reinforced_shear, tau_a=limit, A_w=area, **terms)
    return found, allowed._replace(shear=limit)
