"""What every method needs to know of one plane in one load case: ground, soils, loads, shaking and wall friction."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...geom.profile import FAR, TOUCH, Array, Profile
from ...geom.tolerances import ROUNDING, SLIVER
from ...geom.wedge import SLOPE_BASE, Fan, Plane, slope_between
from ...model.project import Soil
from ...model.rules.general import Rules
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import SILENT, Silent, Step, Working, present
from ..loads.cases import Case, Shaking
from . import formulas
from .burden import Burden

REACH, FADE = 1.5, 0.5  # heights of the wall: how far behind it a surcharge counts as uniform, and then dies away
_FLATTEST_WEDGE = 10.0  # degrees: a soil that lies wholly under this slip plane is out of reach
_EVERYWHERE = shapely.box(-FAR, -FAR, FAR, FAR)


class Friction(NamedTuple):
    """How the wall friction angle δ is found: a share of φ on concrete, or from the ground's slope in soil."""

    share: float | None
    slope: float | None = 0.0  # β for every wedge; None where each has its own β′

    def angle(self, work: Silent, phi: Value, theta: float, beta: Value) -> Value:
        if self.share is not None:
            return work(formulas.concrete_friction, r=self.share, phi=phi)
        beta = np.maximum(beta, -phi - theta + ROUNDING)
        if not theta:
            return work(formulas.soil_friction, beta=beta, phi=phi)
        excess = beta + theta - phi
        steep = np.ndim(excess) == 0 and excess >= 0
        own = SILENT if steep else work
        Delta = own(formulas.rankine_angle, beta=beta, theta=theta, phi=phi) if np.count_nonzero(phi) else 90.0
        delta = own(formulas.seismic_soil_friction, phi=phi, theta=theta, Delta=Delta, beta=beta)
        # The standards step to δ = φ where β + θ reaches φ, which would make a weaker soil the safer. It is
        # approached degree for degree instead.
        if steep:
            return work.given("delta", min(delta + excess, phi), "β + θ ≧ φ")
        return np.minimum(delta + np.maximum(excess, 0.0), phi) if np.ndim(excess) else delta


class Bed(NamedTuple):
    """One soil against the plane, between two depths below its top."""

    soil: Soil
    top: float
    bottom: float


class Soils(NamedTuple):
    """The soils within a wedge's reach. Those that press alike are one, whatever their names."""

    each: tuple[Soil, ...]
    regions: tuple[BaseGeometry, ...]
    beds: tuple[Bed, ...]  # from the top down

    @staticmethod
    def only(soil: Soil, plane: Plane) -> "Soils":
        return Soils((soil,), (_EVERYWHERE,), (Bed(soil, 0.0, plane.height),))

    @property
    def mean(self) -> Soil:
        """The one soil that stands for those against the plane, in a method that knows only one."""
        first, thickness = self.beds[0].soil, [bed.bottom - bed.top for bed in self.beds]
        if len(self.beds) == 1:
            return first
        values = [(bed.soil.unit_weight, bed.soil.friction_angle) for bed in self.beds]
        gamma, phi = np.average(values, axis=0, weights=thickness).tolist()
        return first._replace(unit_weight=gamma, friction_angle=phi)

    def without_cohesion(self, chosen: Callable[[Soil], bool] = lambda _: True) -> "Soils":
        """With none in the chosen soils."""

        def own(soil: Soil) -> Soil:
            return soil._replace(cohesion=0.0) if chosen(soil) else soil

        beds = tuple(bed._replace(soil=own(bed.soil)) for bed in self.beds)
        return Soils(tuple(map(own, self.each)), self.regions, beds)

    def bed_at(self, depths: Array) -> np.ndarray:
        return np.searchsorted([bed.bottom for bed in self.beds[:-1]], depths)

    def overburden(self, depths: Array) -> Array:
        """Of the soils against the plane, with no allowance for water."""
        weights = np.cumsum([0.0, *(bed.soil.unit_weight * (bed.bottom - bed.top) for bed in self.beds)])
        return np.interp(depths, [0.0, *(bed.bottom for bed in self.beds)], weights)


class Setting(NamedTuple):
    """What every method of earth pressure is given, for one plane in one load case."""

    study: Study
    case: Case
    fan: Fan
    in_soil: bool  # a virtual back, not concrete
    soils: Soils
    burden: Burden
    water: float  # the level under which a wedge is lighter, or −FAR
    theta: float
    friction: Friction
    local_slope: float  # of the ground where it leaves the plane
    steps: tuple[Step, ...]  # with which every method's working begins

    @property
    def plane(self) -> Plane:
        return self.fan.plane

    @property
    def shaking(self) -> Shaking:
        return self.case.soil_shaking

    @property
    def third(self) -> bool:
        return acts_at_a_third(self.study.rules)

    @property
    def equivalent_height(self) -> bool:
        return self.study.rules.surcharge_thrust == "equivalent-height"

    @property
    def reach(self) -> float:
        """The x up to which the ground and its loads bear on a coefficient in full."""
        parts = self.study.wall.parts
        return max(self.plane.top[0], parts.base_width) + REACH * parts.height

    @property
    def surcharge(self) -> float:
        """A coefficient knows only a uniform load, so the heaviest stretch stands for them all."""
        return self.burden.heaviest(self.plane.top[0], self.reach, FADE * self.study.wall.parts.height)

    def weight_over_the_top(self, work: Silent, omega: Value) -> dict[str, Value]:
        """Q_e, where the standard takes a surcharge as a height of soil. Under one slope it is the same for a wedge
        of any depth, so it is taken from the straight one at the foot."""
        if not (self.equivalent_height and self.burden.distributed.names):
            return {}
        cuts = self.fan.cut(np.asarray(omega))
        load = self.burden.distributed.between(self.plane.top[0], cuts.exit_x)["Q"]
        body = {"gamma": self.soils.mean.unit_weight, "A": np.maximum(cuts.area, SLIVER**2)}
        return {"Q_e": work(formulas.weight_over_the_top, Q_d=load, **body)}


def acts_at_a_third(rules: Rules) -> bool:
    """A standard that does not say takes the height that goes with its method."""
    if rules.thrust_height:
        return rules.thrust_height == "third"
    return rules.pressure_method != "coulomb" or rules.surcharge_thrust == "equivalent-height"


def setting_of(study: Study, case: Case, plane: Plane, in_soil: bool, water: float) -> Setting:
    work, shaking = Working(), case.soil_shaking
    work.given("H", plane.height)
    work.given("alpha", plane.angle)
    theta = work(formulas.seismic_angle, kh=shaking.kh, **present(kv=shaking.kv)) if shaking else 0.0
    line, loads = case.tiered or (study.wall.ground.backfill, case.surcharges)
    if case.tiered:  # each case brings its own line round an upper wall; those that are alike share their wedges
        line = study.once(("tiered line", line.points), lambda: line)
    fan, tiered = study.once(("fan", plane, line, water), lambda: Fan(plane, line, water)), bool(case.tiered)
    slope = study.once(("slope", fan, tiered), lambda: _local_slope(line, plane, tiered))
    if in_soil:
        friction = Friction(None, slope if case.tiered or study.rules.broken_slope == "local" else None)
    else:
        shares = study.rules.wall_friction
        friction = Friction(
            shares.seismic if shaking else shares.drainage_mat if study.wall.drainage_mat else shares.normal
        )
    soils = study.once(("soils", plane, line), lambda: _soils_behind(study, plane, line))
    burden = study.once(("burden", loads), lambda: Burden.of(loads))
    return Setting(study, case, fan, in_soil, soils, burden, water, theta, friction, slope, work.steps)


def _local_slope(line: Profile, plane: Plane, tiered: bool) -> float:
    """Under an upper wall it is measured in front of the pit that stands for that wall."""
    start = plane.top[0]
    end = start + SLOPE_BASE
    if tiered:
        steps = line.x[1:][line.x[1:] == line.x[:-1]]
        end = float(steps[steps >= start].min(initial=end))
        start = max(end - SLOPE_BASE, min(float(line.x[0]), start))
    return slope_between(line, start, end)


def sector(plane: Plane, angle: float) -> shapely.Polygon:
    """All that is behind a plane and over a slip plane through its foot."""
    (x, y), reach = plane.foot, FAR / 2
    far = x + reach, y + reach * math.tan(math.radians(angle))
    return shapely.Polygon([plane.foot, plane.top, (plane.top[0], FAR), (far[0], FAR), far])


def _soils_behind(study: Study, plane: Plane, line: Profile) -> Soils:
    soil = study.wall.ground.soil
    if study.wall.ground.layered:
        soils, regions = study.once("pressing soils", lambda: _merged(study))
        body = line.below(min(plane.foot[0], plane.top[0]), FAR / 2, plane.foot[1])
        within = body.intersection(shapely.make_valid(sector(plane, _FLATTEST_WEDGE)))
        areas = shapely.area(shapely.intersection(regions, within))
        reached, chief = np.flatnonzero(areas > SLIVER).tolist(), int(areas.argmax())
        soil = soils[chief]
        if len(reached) > 1:
            # Only the flattest trials meet the others, and take them for the chief soil.
            rest = shapely.union_all([regions[chief], *(regions[i] for i in np.flatnonzero(areas <= SLIVER))])
            each = tuple(_as_it_presses(study, soils[i]) for i in reached)
            own = tuple(rest if i == chief else regions[i] for i in reached)
            return Soils(each, own, _beds(plane, each, own))
    return Soils.only(_as_it_presses(study, soil), plane)


def _as_it_presses(study: Study, soil: Soil) -> Soil:
    """Without its cohesion, where the standard leaves that out."""
    if soil.cohesion and not study.rules.backfill_cohesion:
        study.note("cohesion_ignored", soil=soil.name)
        return soil._replace(cohesion=0.0)
    return soil


def _merged(study: Study) -> tuple[tuple[Soil, ...], tuple[BaseGeometry, ...]]:
    found: dict[tuple, tuple[Soil, list[BaseGeometry]]] = {}
    for soil, region in study.wall.ground.regions():
        strength = soil.friction_angle, soil.cohesion if soil.cohesion and study.rules.backfill_cohesion else 0.0
        given = soil.by_table and soil.soil_class, soil.pressure_coefficient, soil.seismic_pressure_coefficient
        found.setdefault((soil.unit_weight, soil.submerged_unit_weight, strength, given), (soil, []))[1].append(region)
    return (
        tuple(soil for soil, _ in found.values()),
        tuple(shapely.union_all(parts) if len(parts) > 1 else parts[0] for _, parts in found.values()),
    )


def _beds(plane: Plane, soils: tuple[Soil, ...], regions: tuple[BaseGeometry, ...]) -> tuple[Bed, ...]:
    just_behind = shapely.LineString([(x + TOUCH, y) for x, y in (plane.foot, plane.top)])
    parts, index = shapely.get_parts(shapely.intersection(regions, just_behind), return_index=True)
    spans = sorted(
        (plane.top[1] - high, plane.top[1] - low, i)
        for (_, low, _, high), i in zip(shapely.bounds(parts).tolist(), index.tolist(), strict=True)
        if high > low
    )
    return tuple(Bed(soils[i], top, bottom) for top, bottom, i in spans)
