"""A counterfort wall: stem and heel as plates fixed on three sides, the counterfort as a cantilever, and its ties."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...geom.lines import at_level
from ...geom.profile import Array
from ...geom.section import Segment
from ...language import say
from ...model.bars import BARS, BarSet
from ...model.reinforcement import BarGroup
from ..core.context import Study
from ..core.expression import Value, cos, maximum, tan
from ..core.formula import SILENT, Silent, Stage, Working, formula, present
from ..core.verdict import compare
from ..loads.cases import Case
from ..loads.weights import rib_outline
from .bar_choice import RIB_PITCH, Reinforcement, Ribs, candidates, fits_rib, rib_depth_of_bars, rib_layer
from .demand import Cantilever, Loaded, scan, together, worst
from .member_loads import Actions
from .plate import Plate, bay_and_overhang
from .rc_section import Steel, Stresses, Web, allowable_stresses, steel_limit, stresses, web_limits
from .stresses import stress_checks

_WINDOW = 0.25  # m each way, over which a load's intensity is averaged
ROOT_SHARE = 0.75  # of the span: the load within this distance goes to the root, in an end bay too
_MOST_LAYERS = 3


@formula("M_rib")
def rib_moment(M: Value, l_rib: Value) -> Value:
    """控え壁の曲げモーメント, kN·m. 枚方市 5-4(1)b: a cantilever that carries one bay of the stem."""
    return M * l_rib


@formula("h")
def rib_depth(h_rib: Value, theta_rib: Value) -> Value:
    """控え壁の部材高, mm. Derived: the width at a level, measured square to the sloping edge."""
    return 1000 * h_rib * cos(theta_rib)


@formula("S_rib")
def rib_shear(S: Value, l_rib: Value, M_rib: Value, theta_rib: Value, h_rib: Value) -> Value:
    """控え壁のせん断力, kN. Derived: one bay's shear, less the part that the inclined bars carry."""
    return maximum(S * l_rib - M_rib * tan(theta_rib) / h_rib, 0)


@formula("T_tie")
def tie_force(w_tie: Value, l_rib: Value) -> Value:
    """結合部の引張力, kN/m. Derived: the load on one bay of the stem or heel."""
    return w_tie * l_rib


@formula("sigma_s")
def tie_stress(T_tie: Value, A_s: Value) -> Value:
    """結合鉄筋の引張応力度, N/mm². Derived: the pull shared by a tie's two legs."""
    return T_tie * 1e3 / (2 * A_s)


def _shear(loading: Loaded, cuts: Array) -> Array:
    return loading.actions(cuts).shear.sum(axis=0)


def intensity(loading: Loaded, cuts: Array, length: float) -> Array:
    """The load per square metre. What acts beyond the tip is taken at the tip."""
    low, high = np.maximum(cuts - _WINDOW, 0.0), np.minimum(cuts + _WINDOW, length)
    at_low, at_high = _shear(loading, np.concatenate((low, high))).reshape(2, -1)
    return (at_low - at_high * (high < length)) / (high - low)


class PlateStrip(NamedTuple):
    """A metre's width of the plate: from root to tip at mid-span, or along the wall."""

    plates: tuple[tuple[Plate, Array], ...]  # between counterforts, and overhanging the last; each with its solution
    loading: Loaded
    across: str | None
    shared: Loaded  # the same loading, worked out together with those of the other cases
    moment_cap: float | None = None

    def actions(self, cuts: Array) -> Actions:
        """Moments are the greater plate's. Shears are of the loads nearer to each edge than to the others."""
        plate, which = self.plates[0][0], (None, "support", "span").index(self.across)
        moment, end = (own.moments(solution, cuts)[which] for own, solution in self.plates)
        if self.across != "span":
            moment = np.where(np.abs(end) > np.abs(moment), end, moment)
        if self.across is None:
            reach = ROOT_SHARE * plate.span
            beyond = _shear(self.shared, np.array([reach])) if reach < plate.length else 0.0
            shear = (_shear(self.shared, cuts) - beyond) * (cuts < reach)
        elif self.across == "support":
            shear = intensity(self.shared, cuts, plate.length) * np.minimum(cuts, plate.span / 2)
        else:
            shear = np.zeros(len(cuts))
        return Actions((say("term.plate_loads"),), shear[None], moment[None])


def as_plates(study: Study, cantilevers: Sequence[Cantilever]) -> list[Cantilever]:
    ribs, found = study.wall.counterforts, []
    assert ribs
    study.note("plates")
    for strip in cantilevers:
        if strip.member == "toe":
            found.append(strip)
            continue
        length = study.wall.parts.length_of(strip.member)
        plates = bay_and_overhang(ribs.spacing - ribs.thickness, length, study.rules.plate_poisson)
        solved = []
        for loading, shared in zip(strip.loadings, together(strip.loadings), strict=True):
            moments = shared.actions(plates[0].stations).moment.sum(axis=0)
            solved.append((tuple((plate, plate.solve(moments)) for plate in plates), loading, shared))
        for across in (None, "support", "span"):
            loadings = tuple(PlateStrip(solutions, loading, across, shared) for solutions, loading, shared in solved)
            found.append(Cantilever(strip.member, strip.cases, loadings, across))
    return found


class _Rib(NamedTuple):
    study: Study
    spacing: float
    thickness: float  # mm
    edge: Segment  # the sloping one, from the heel's tip to the crest
    heel_ties: int = 0  # mm: their size. Like the stem's, they go round the main bars

    @property
    def angle(self) -> float:
        (x0, y0), (x1, y1) = self.edge
        return math.degrees(math.atan2(x0 - x1, y1 - y0))

    @property
    def per_layer(self) -> int:
        return rib_layer(self.study)

    def section(
        self, work: Silent, case: Case, loading: Loaded, cuts: Array, bars: BarGroup, ties: BarSet
    ) -> tuple[Stresses, Stresses]:
        """As a rectangle of the counterfort's own thickness, which leaves the stem's help as a flange out."""
        study = self.study
        found = study.once(("rib", loading, cuts.tobytes()), lambda: self._at(loading, cuts))
        M, S, width = (float(values[0]) for values in found) if isinstance(work, Working) else found
        moment = work(rib_moment, M=M, l_rib=self.spacing)
        depth = work(rib_depth, h_rib=width, theta_rib=self.angle)
        shear = work(rib_shear, S=S, l_rib=self.spacing, M_rib=moment, theta_rib=self.angle, h_rib=width)
        inset = RIB_PITCH * sum(index // self.per_layer for index in range(bars.count)) / bars.count
        centres = rib_depth_of_bars(study, bars.bar.size, max(ties.bar.size, self.heel_ties))
        steel = Steel(bars.count * bars.bar.area, bars.count * bars.bar.perimeter, centres, inset)
        # What the ties have left over from holding the stem serves as stirrups.
        spare = max(0.0, 1 - self.tie(SILENT, loading, "stem", ties) / steel_limit(study, case.limits, ties.bar.size))
        web = Web(2 * ties.bar.area * spare, ties.spacing, *web_limits(study, case.limits))
        allowed = allowable_stresses(study, case.limits, "stem_back", bars.bar.size)
        return stresses(study, work, moment, shear, depth, steel, allowed, web, self.thickness)

    def ratios(
        self, loaded: Sequence[tuple[Case, Loaded]], cuts: Array, bars: BarGroup, ties: BarSet
    ) -> Iterator[Stresses]:
        """For each case, its stresses over their limits, by cut."""
        for case, loading in loaded:
            found = zip(*self.section(SILENT, case, loading, cuts, bars, ties), strict=True)
            yield Stresses(*(value / limit for value, limit in found))

    def _at(self, loading: Loaded, cuts: Array) -> tuple[Array, Array, Array]:
        """The stem's moment and shear at each cut, and the counterfort's width there."""
        actions, parts = loading.actions(cuts), self.study.wall.parts
        widths = [
            at_level(self.edge, y)[0] - parts.front.face_from(y)[0][0] for y in (parts.root_level + cuts).tolist()
        ]
        return np.maximum(actions.moment.sum(axis=0), 0.0), np.abs(actions.shear.sum(axis=0)), np.array(widths)

    def tie(self, work: Silent, loading: Loaded, member: str, ties: BarSet) -> float:
        length = self.study.wall.parts.length_of(member)
        pull = self.study.once(
            ("pull", loading, member),
            lambda: max(0.0, float(intensity(loading, np.linspace(0.0, length, 21), length).max())),
        )
        force = work(tie_force, w_tie=work.given("w_tie", pull), l_rib=self.spacing)
        return work(tie_stress, T_tie=force, A_s=ties.area)


def _rib(study: Study) -> _Rib:
    ribs, back = study.wall.counterforts, study.wall.parts.back
    assert ribs
    tip = max(rib_outline(study.wall))
    return _Rib(study, ribs.spacing, 1000 * ribs.thickness, (tip, back.chord[1]))


def check_ribs(
    study: Study, cantilevers: Sequence[Cantilever], bars: Reinforcement
) -> tuple[Reinforcement, dict[str, tuple[Stage, ...]]]:
    """The bars with the counterforts' own added, and each case's checks of them."""
    rib, given, chosen = _rib(study), study.wall.bars, dict(bars.chosen)
    loaded = {strip.member: list(zip(strip.cases, together(strip.loadings), strict=True)) for strip in cantilevers}
    cuts, share = scan(study, "stem")[::2], given.most_utilisation

    def use(main: BarGroup, ties: BarSet) -> Stresses:
        """By stress, then by cut, over all cases."""
        found = list(rib.ratios(loaded.get("stem", ()), cuts, main, ties))
        return Stresses(*np.max(found or np.zeros((1, 4, len(cuts))), axis=0))

    def holds(member: str, ties: BarSet) -> bool:
        pairs = loaded.get(member, ())
        return all(
            rib.tie(SILENT, loading, member, ties) <= share * steel_limit(study, case.limits, ties.bar.size)
            for case, loading in pairs
        )

    options = candidates(study)
    groups = sorted(
        (
            BarGroup(count, BARS[size])
            for size in [size for size in study.rules.bar_sizes if fits_rib(study, size)] or study.rules.bar_sizes
            for count in range(2, _MOST_LAYERS * rib.per_layer + 1)
        ),
        key=lambda group: group.count * group.bar.mass,
    )

    def main_inside(ties: BarSet) -> BarGroup:
        tried = ((group, rib.ratios(loaded.get("stem", ()), cuts, group, ties)) for group in groups)
        serving = (
            group for group, found in tried if all(worst(own._replace(shear=0.0)).max() <= share for own in found)
        )
        return given.counterfort or next(serving, groups[-1])

    heel = given.ties.get("heel") or next((t for t in options if holds("heel", t)), options[-1])
    rib = rib._replace(heel_ties=heel.bar.size)
    main = main_inside(options[0])
    stem = given.ties.get("stem") or next(
        (t for t in options if holds("stem", t) and use(main, t).shear.max() <= share), options[-1]
    )
    if stem.bar.size > max(options[0].bar.size, heel.bar.size):  # they move the main bars further in
        main = main_inside(stem)
    ties = {"stem": stem, "heel": heel}
    if not given.counterfort:
        chosen["counterfort"] = str(main)
    chosen |= {f"{member}_ties": str(found) for member, found in ties.items() if member not in given.ties}
    places = {
        "counterfort-root": 0.0,
        **present(**{"counterfort-worst": float(cuts[worst(use(main, ties["stem"])).argmax()])}),
    }
    stages: dict[str, list[Stage]] = {}
    for case, loading in loaded.get("stem", ()):
        for name, cut in places.items():
            work = Working()
            work.given("z_cut", cut)
            found = rib.section(work, case, loading, np.array([cut]), main, ties["stem"])
            stages.setdefault(case.id, []).append(Stage(name, work.steps, stress_checks(*found, case.id, name)))
    for member in ("stem", "heel"):
        for case, loading in loaded.get(member, ()):
            work, name = Working(), f"{member}-ties"
            stress = rib.tie(work, loading, member, ties[member])
            check = compare(
                "steel", "sigma_s", stress, steel_limit(study, case.limits, ties[member].bar.size), case.id, name
            )
            stages.setdefault(case.id, []).append(Stage(name, work.steps, (check,)))
    return bars._replace(ribs=Ribs(main, ties), chosen=chosen), {case: tuple(found) for case, found in stages.items()}
