"""Everything that a standard decides. docs/standards.md explains each entry."""

from typing import Annotated, Literal

from annotated_types import Interval, Len, MaxLen
from pydantic import Field

from ..schema.detailing import DetailingRules
from ..schema.facts import DEGREES, KN_PER_M2, KN_PER_M3, METRES, MILLIMETRES, N_PER_MM2
from ..schema.foundation import FoundationRules
from ..schema.house_lots import CliffRules
from ..schema.improvement import ImprovementRules
from ..schema.liquefaction import LiquefactionRules
from ..schema.ranges import (
    ANY_VALUE,
    COEFFICIENT,
    FRICTION,
    FRICTION_ANGLE,
    HORIZONTAL_LOAD,
    LINE_LOAD,
    SAFETY_FACTOR,
    SEISMIC_COEFFICIENT,
    SOIL_WEIGHT,
    STRESS_INCREASE,
    plausible,
    up_to,
)
from ..schema.settlement import SettlementRules
from ..schema.slope import SlopeRules
from ..schema.table import Flag, Kh, NonNegative, Number, Positive, Signed, Table, within
from ..schema.works import WorksRules
from .piles import PileRules

Term = Literal["long", "short", "ultimate"]
BarSize = Literal[10, 13, 16, 19, 22, 25, 29, 32, 35, 38, 41, 51]
Off = Literal[False]
"""A check that the standard does not ask for is switched off in so many words, never by leaving it out."""
Share = Annotated[Number, within(0, 1), ANY_VALUE]
Divisor = Annotated[Number, within(2, 100), up_to(6, 20)]
ListedKh = Annotated[Number, within(0.001, 1)]
KhRow = Annotated[tuple[ListedKh, ListedKh, ListedKh], SEISMIC_COEFFICIENT]
Lean = Annotated[Number, within(-90, 90)]
BondStress = Annotated[Positive, N_PER_MM2, plausible(0.2, 0.6, 4, 6)]
Compression = Annotated[Positive, N_PER_MM2, plausible(1, 3, 20, 35)]
YieldStress = Annotated[Positive, N_PER_MM2, plausible(100, 200, 490, 800)]
SteelStress = Annotated[Positive, N_PER_MM2, plausible(50, 120, 250, 400)]
Pressure = Annotated[NonNegative, KN_PER_M2, plausible(0.2, 2, 50, 500)]
ConcreteWeight = Annotated[Number, within(1, 100), KN_PER_M3, plausible(12, 20, 25, 35)]
HeightLimit = Annotated[Positive | Off, METRES, up_to(30, 150)]


class Condition(Table):
    """Limits that load cases share: normal, earthquake, and so on."""

    overturning: Annotated[Positive | Off, SAFETY_FACTOR]  # least safety factor
    eccentricity: Divisor | Off  # n in |e| ≤ B/n
    sliding: Annotated[Positive | Off, SAFETY_FACTOR]
    thrust_line: Divisor | Off = 3.0  # n: the line keeps b/n from the front
    bearing: Term | Off
    concrete_increase: Annotated[Positive, STRESS_INCREASE]
    bond_increase: Annotated[Positive, STRESS_INCREASE]
    steel: Term
    steel_increase: Annotated[Positive, plausible(0.5, 1, 1.65, 2)] = 1.0
    seismic: Flag = False
    kh: Kh | None = None  # before the zone factor


class CaseRule(Table):
    condition: str
    inertia: Flag = False
    seismic_pressure: Flag = False


class LoadRule(Table):
    seismic: Flag  # whether it stays in the seismic cases
    live: Flag = False  # whether it may be absent from over the heel
    condition: str | None = None  # it acts only in a case of its own, under this condition
    form: Literal["any", "snow", "fence", "wind", "collision", "rockfall"] = "any"
    # Defaults for the load's own keys.
    pressure: Annotated[Positive | None, KN_PER_M2, plausible(0.2, 1, 100, 900)] = None
    force: Annotated[NonNegative | None, LINE_LOAD] = None
    horizontal: Annotated[Positive | None, HORIZONTAL_LOAD] = None
    height: Annotated[NonNegative | None, METRES, up_to(8, 15)] = None
    unit_weight: Annotated[Positive | None, KN_PER_M3, plausible(0.5, 1, 7, 25)] = None


class BySeverity(Table):
    normal: Annotated[NonNegative, plausible(0.05, 0.1, 1, 1)]
    seismic: Annotated[NonNegative, plausible(0.05, 0.1, 1, 1)]


class WallRule(Table):
    """How a standard treats one type of wall."""

    covered: Flag = True
    height_limit: HeightLimit = False
    overturning: Literal["resultant", "thrust-line", "both"] = "resultant"
    least_resultant: BySeverity | Off = False  # d/B, in place of the condition's eccentricity
    reaction: Literal["linear", "uniform", "wall-supported"] = "linear"
    horizontal_thrust: Flag = False
    front_soil_inertia: Flag = True
    rear_limit: Flag = False
    tension: Flag = True


class SoilClassRule(Table):
    unit_weight: Annotated[Number, within(1, 35), KN_PER_M3, SOIL_WEIGHT]
    friction_angle: Annotated[Number, within(0.1, 55), DEGREES, FRICTION_ANGLE]
    coefficient: Annotated[Positive | Off, COEFFICIENT] = False  # 別表第二
    friction: Annotated[Positive | Off, FRICTION] = False  # 別表第三
    banned: Flag = False


class TableUse(Table):
    """When 別表第二 may be used."""

    built_in_surcharge: Annotated[NonNegative, KN_PER_M2, up_to(5, 10)]
    exposed_height: HeightLimit
    back_angle: Annotated[tuple[Lean, Lean], ANY_VALUE]  # α, least and most
    rise: Annotated[NonNegative, METRES, up_to(2, 10)]  # of the ground above the crest
    slope: Annotated[Number, within(0, 90), ANY_VALUE]
    rise_with_surcharge: Flag
    rise_as_surcharge: Flag
    horizontal: Flag
    seismic: Literal["same", "calculated"]
    otherwise: Literal["wedge", "not-checked"]
    meets_least_surcharge: Flag = False  # where the table gives the thrust, no surcharge is asked for


class BySoil(Table):
    sand: Annotated[Positive, FRICTION]
    clay: Annotated[Positive, FRICTION]


class Adhesion(Table):
    share: BySeverity
    with_friction: Flag
    cap: BySoil | Off
    tested_only: Flag = False  # it counts only in soil whose strength was measured
    unsaturated_only: Flag = False  # it counts only while no water stands above the base


class Passive(Table):
    share: Share
    friction: Annotated[Number, within(-1, 0)]  # δ/φ


class Embedment(Table):
    least: Annotated[Number, within(0, 50), METRES, plausible(0.05, 0.1, 3, 10)]
    share: Annotated[Number, within(0, 20), plausible(0.03, 0.05, 1, 2)]  # of the exposed height


ThicknessRow = Annotated[list[Annotated[Number, within(0, 10)]], MaxLen(50)]
"""By height. 0 is not allowed."""


class MasonryRule(Table):
    heights: Annotated[list[Annotated[Number, within(0.1, 100)]], Len(1, 50)]
    angles: Annotated[list[Annotated[Number, within(10, 90)]], Len(1, 50)]
    thickness: dict[str, Annotated[list[ThicknessRow], MaxLen(50)]]  # by class, a row for each angle
    top: dict[str, Annotated[Number, within(0.05, 10)]]
    embedment: dict[str, Embedment]
    unit_depth: Annotated[Number, within(0.01, 5)]
    surcharge: NonNegative


class LeaningRule(Table):
    base_share: Annotated[Number, within(0.5, 2 / 3)]  # κd
    wall_share: Annotated[list[tuple[Signed, Positive]], Len(1, 100)]  # κl by the back's batter


class LayoutRule(Table):
    """Walls above walls, and walls on slopes."""

    angles: dict[str, Annotated[Number, Interval(ge=1, lt=90)]]  # θ, by the kind of ground
    set_back: Embedment  # L: at least so many metres, and so much of the exposed height
    embedment: Embedment
    y_origin: Literal["heel", "toe", "face"]
    z_origin: Literal["heel", "toe", "face"]
    refuse_above_z: Flag
    channel_depth: NonNegative  # beside a deeper channel, embedment counts from its bed
    unimproved_channel: Embedment


class Drains(Table):
    area: Annotated[Number, within(0.25, 1000)]
    diameter: Annotated[Number, within(10, 1000)]


class WallFriction(Table):
    """δ/φ between soil and concrete."""

    normal: Share
    drainage_mat: Share
    seismic: Share


class ConcreteStresses(Table):
    """Long-term allowable stresses, N/mm²."""

    compression: Compression
    shear: Annotated[Positive, N_PER_MM2, plausible(0.05, 0.15, 1.2, 2)]
    bond: BondStress
    top_bond: BondStress
    reinforced_shear: Annotated[Positive, N_PER_MM2, plausible(0.2, 0.6, 4, 6)]  # τa2: the most with stirrups


class PlainStresses(Table):
    compression: Compression
    tension: Annotated[NonNegative, N_PER_MM2, plausible(0.05, 0.15, 1.2, 2)]
    shear: Annotated[Positive, N_PER_MM2, plausible(0.05, 0.15, 1.2, 2)]


class SteelStresses(Table):
    strength: YieldStress
    long: SteelStress
    long_large: SteelStress  # bars over 28 mm
    short: YieldStress
    ultimate: YieldStress
    submerged: SteelStress | None = None  # long-term, in a wall that stands in water
    anchorage: SteelStress | None = None  # the stress to be anchored, if not the long-term one


Curve = Annotated[list[tuple[Signed, Positive]], Len(1, 100)]
"""Points in rising order, joined by straight lines and level beyond the ends."""
BearingRow = tuple[Annotated[Number, within(0, 60)], NonNegative, NonNegative, NonNegative]
"""φ, Nc, Nγ and Nq."""


class Bearing(Table):
    factors: Annotated[list[BearingRow], Len(2, 200)]
    safety: Annotated[dict[Term, Positive], SAFETY_FACTOR]
    from_long: Annotated[dict[Term, Positive], STRESS_INCREASE]  # each term's value over the long-term one
    width: Literal["full", "effective"]
    shape: Literal["strip", "rectangle"]
    size_effect: Annotated[list[Term], MaxLen(3)]
    inclination_cap: Flag
    submerged: Literal["always", "where-given"]


class FromN(Table):
    """Estimates from the N value: φ = 15 + √(friction·N) for sand, c = cohesion·N for clay."""

    friction: Annotated[Positive, up_to(20, 40)]
    least_n: NonNegative  # φ is estimated only above it
    most_angle: Annotated[Number, within(15, 55), DEGREES, FRICTION_ANGLE]
    cohesion: Annotated[Positive, up_to(12.5, 25)]


class Faces(Table):
    stem: Annotated[Number, within(1, 300), MILLIMETRES, plausible(15, 30, 200, 300)]
    base: Annotated[Number, within(1, 300), MILLIMETRES, plausible(15, 30, 200, 300)]


class Rules(Table):
    concrete_unit_weight: ConcreteWeight
    plain_unit_weight: ConcreteWeight
    water_unit_weight: Annotated[Number, within(0.5, 20), KN_PER_M3, plausible(9, 9.8, 10.3, 13)]
    walls: dict[str, WallRule]
    conditions: Annotated[dict[str, Condition], MaxLen(50)]
    cases: Annotated[dict[str, CaseRule | Off], MaxLen(50)]
    loads: dict[str, LoadRule | Off]
    seismic_height: Annotated[NonNegative, METRES, up_to(8, 150)]
    seismic_height_of: Literal["total", "exposed"]
    kh_table: Annotated[list[KhRow], Len(2, 2)] | Off
    least_zone_factor: Share = 0.0  # no kh is taken below this share of the standard's
    least_kh: Annotated[Kh, ANY_VALUE] = 0.0  # or below this, where the standard has no kh of its own
    seismic_advised_height: HeightLimit = False  # a higher wall with no earthquake case is listed
    qualified_height: HeightLimit = False  # the law reserves the design of a higher wall to a qualified person
    least_surcharge: Pressure
    building_surcharge: Pressure = 0.0  # asked for where a building is sure to stand; less is listed
    embedment: Embedment | Off
    drains: Drains
    works: WorksRules
    layout: LayoutRule
    soil_classes: dict[str, SoilClassRule]
    pressure_table: TableUse | Off

    pressure_method: Literal["coulomb", "trial-wedge", "improved-wedge"]
    surcharge_thrust: Literal["separate", "equivalent-height"]
    cut_friction: Share
    pressure_plane: Literal["virtual-back", "wall-back"]
    wall_friction: WallFriction
    broken_slope: Literal["mean", "local"]
    backfill_cohesion: Flag
    submerged_wedge: Flag
    stem_pressure: Literal["each-level", "back-calculated"]
    thrust_height: Literal["diagram", "third"] | None = None
    at_rest_coefficient: Annotated[Positive, COEFFICIENT] = 0.5  # the least K0

    buoyancy: Literal["submerged", "uplift"] = "submerged"
    front_soil_weight: Flag
    front_soil_inertia: Flag
    surcharge_inertia: Flag
    adhesion_width: Literal["full", "effective"]
    adhesion: Adhesion | Off
    passive: Passive | Off
    friction_limit: Annotated[Positive, FRICTION]
    class_friction_binds: Flag = False  # on untested soil, a given μ is held to that of its class
    unnamed_ground: Literal["soil", "soil-or-rock"] = "soil-or-rock"  # what caps a given μ where no ground is named
    reaction_beyond_third: Literal["triangle", "four-times-mean"]
    thrust_line_steps: Annotated[int, within(1, 200), ANY_VALUE]
    leaning: LeaningRule
    masonry: MasonryRule
    hydrodynamic: Annotated[Number, within(0, 10)]
    bearing: Bearing
    from_n: FromN
    foundation: FoundationRules
    improvement: ImprovementRules = Field(default_factory=ImprovementRules.model_construct)
    settlement: SettlementRules = Field(default_factory=SettlementRules.model_construct)
    liquefaction: LiquefactionRules = Field(default_factory=LiquefactionRules.model_construct)
    slope: SlopeRules = Field(default_factory=SlopeRules.model_construct)
    piles: PileRules | None = None
    cliff: CliffRules | None = None

    toe_carries_soil: Flag
    heel_vertical_pressure: Flag
    heel_moment_cap: Flag
    slab_shear_offset: Annotated[Number, within(0, 1), ANY_VALUE]
    modular_ratio: Annotated[Number, within(1, 200), plausible(3, 6, 15, 25)]
    shear_stress: Literal["mean", "lever-arm"]
    shear_depth_factor: Curve | Off
    shear_steel_factor: Curve | Off
    concrete: dict[str, ConcreteStresses]
    plain_concrete: dict[str, PlainStresses]
    steel: dict[str, SteelStresses]
    plate_poisson: Annotated[Number, within(0, 0.3), ANY_VALUE]
    least_bar: Annotated[Number, within(0, 51), ANY_VALUE]

    anchorage: Literal["allowable-bond", "design-bond"]
    anchorage_factor: Curve
    cutoff_step: Annotated[Number, within(0.001, 10), ANY_VALUE]
    detailing: DetailingRules
    cover: Faces
    centre_depth: Faces
    bar_sizes: Annotated[list[BarSize], Len(1, 12), ANY_VALUE]
    bar_spacings: Annotated[list[Annotated[Number, within(75, 1000)]], Len(1, 50), ANY_VALUE]
    distribution_ratio: Annotated[Share, plausible(0.02, 0.1, 1, 1)]
    stock_length: Annotated[Number, within(3, 1000), ANY_VALUE]
