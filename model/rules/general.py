"""Everything that a standard decides. docs/standards.md explains each entry."""

from typing import Annotated, Literal

from pydantic import Field

from ..schema.detailing import DetailingRules
from ..schema.foundation import FoundationRules
from ..schema.slope import SlopeRules
from ..schema.table import Flag, NonNegative, Number, Positive, Table
from ..schema.works import WorksRules
from .piles import PileRules

Term = Literal["long", "short", "ultimate"]
Off = Literal[False]
"""A check that the standard does not ask for is switched off in so many words, never by leaving it out."""
Share = Annotated[Number, Field(ge=0, le=1)]


class Condition(Table):
    """Limits that load cases share: normal, earthquake, and so on."""

    overturning: Positive | Off  # least safety factor
    eccentricity: Annotated[Number, Field(ge=2)] | Off  # n in |e| ≤ B/n
    sliding: Positive | Off
    thrust_line: Annotated[Number, Field(ge=2)] | Off = 3.0  # n: the line keeps b/n from the front
    bearing: Term | Off
    concrete_increase: Positive
    bond_increase: Positive
    steel: Term
    steel_increase: Positive = 1.0
    seismic: Flag = False
    kh: NonNegative | None = None  # before the zone factor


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
    pressure: Positive | None = None
    force: NonNegative | None = None
    horizontal: Positive | None = None
    height: NonNegative | None = None
    unit_weight: Positive | None = None


class BySeverity(Table):
    normal: NonNegative
    seismic: NonNegative


class WallRule(Table):
    """How a standard treats one type of wall."""

    covered: Flag = True
    height_limit: Positive | Off = False
    overturning: Literal["resultant", "thrust-line", "both"] = "resultant"
    least_resultant: BySeverity | Off = False  # d/B, in place of the condition's eccentricity
    reaction: Literal["linear", "uniform", "wall-supported"] = "linear"
    horizontal_thrust: Flag = False
    front_soil_inertia: Flag = True
    rear_limit: Flag = False
    tension: Flag = True


class SoilClassRule(Table):
    unit_weight: Positive
    friction_angle: Positive
    coefficient: Positive | Off = False  # 別表第二
    friction: Positive | Off = False  # 別表第三
    banned: Flag = False


class TableUse(Table):
    """When 別表第二 may be used."""

    built_in_surcharge: NonNegative
    exposed_height: Positive | Off
    back_angle: tuple[Number, Number]  # α, least and most
    rise: NonNegative  # of the ground above the crest
    slope: Annotated[Number, Field(ge=0, le=90)]
    rise_with_surcharge: Flag
    rise_as_surcharge: Flag
    horizontal: Flag
    seismic: Literal["same", "calculated"]
    otherwise: Literal["wedge", "not-checked"]


class BySoil(Table):
    sand: Positive
    clay: Positive


class Adhesion(Table):
    share: BySeverity
    with_friction: Flag
    cap: BySoil | Off


class Passive(Table):
    share: Share
    friction: Annotated[Number, Field(ge=-1, le=0)]  # δ/φ


class Embedment(Table):
    least: NonNegative
    share: NonNegative  # of the exposed height


class MasonryRule(Table):
    heights: list[Positive]
    angles: list[Positive]
    thickness: dict[str, list[list[NonNegative]]]  # by class, a row for each angle; 0 is not allowed
    top: dict[str, Positive]
    embedment: dict[str, Embedment]
    unit_depth: Positive
    surcharge: NonNegative


class LeaningRule(Table):
    base_share: Annotated[Number, Field(ge=0.5, le=2 / 3)]  # κd
    wall_share: Annotated[list[tuple[Number, Positive]], Field(min_length=1)]  # κl by the back's batter


class LayoutRule(Table):
    """Walls above walls, and walls on slopes."""

    angles: dict[str, Annotated[Number, Field(gt=0, lt=90)]]  # θ, by the kind of ground
    set_back: Embedment  # L: at least so many metres, and so much of the exposed height
    embedment: Embedment
    y_origin: Literal["heel", "toe", "face"]
    z_origin: Literal["heel", "toe", "face"]
    refuse_above_z: Flag
    channel_depth: NonNegative  # beside a deeper channel, embedment counts from its bed
    unimproved_channel: Embedment


class Drains(Table):
    area: Positive
    diameter: Positive


class WallFriction(Table):
    """δ/φ between soil and concrete."""

    normal: Share
    drainage_mat: Share
    seismic: Share


class ConcreteStresses(Table):
    """Long-term allowable stresses, N/mm²."""

    compression: Positive
    shear: Positive
    bond: Positive
    top_bond: Positive
    reinforced_shear: Positive  # τa2: the most that stirrups may raise the allowable shear to


class PlainStresses(Table):
    compression: Positive
    tension: NonNegative
    shear: Positive


class SteelStresses(Table):
    strength: Positive
    long: Positive
    long_large: Positive  # bars over 28 mm
    short: Positive
    ultimate: Positive
    submerged: Positive | None = None  # long-term, in a wall that stands in water
    anchorage: Positive | None = None  # the stress to be anchored, if not the long-term one


Curve = Annotated[list[tuple[Number, Positive]], Field(min_length=1)]
"""Points in rising order, joined by straight lines and level beyond the ends."""


class Bearing(Table):
    factors: Annotated[list[tuple[Number, Number, Number, Number]], Field(min_length=2)]  # φ, Nc, Nγ, Nq
    safety: dict[Term, Positive]
    from_long: dict[Term, Positive]  # what a given long-term value is multiplied by where the term's own is missing
    width: Literal["full", "effective"]
    shape: Literal["strip", "rectangle"]
    size_effect: list[Term]
    inclination_cap: Flag
    submerged: Literal["always", "where-given"]


class FromN(Table):
    """Estimates from the N value: φ = 15 + √(friction·N) for sand, c = cohesion·N for clay."""

    friction: Positive
    least_n: NonNegative  # φ is estimated only above it
    most_angle: Positive
    cohesion: Positive


class Faces(Table):
    stem: Positive
    base: Positive


class Rules(Table):
    concrete_unit_weight: Positive
    plain_unit_weight: Positive
    water_unit_weight: Positive
    walls: dict[str, WallRule]
    conditions: dict[str, Condition]
    cases: dict[str, CaseRule | Off]
    loads: dict[str, LoadRule | Off]
    seismic_height: NonNegative
    seismic_height_of: Literal["total", "exposed"]
    kh_table: Annotated[list[tuple[Positive, Positive, Positive]], Field(min_length=2, max_length=2)] | Off
    least_surcharge: NonNegative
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

    front_soil_weight: Flag
    front_soil_inertia: Flag
    surcharge_inertia: Flag
    adhesion_width: Literal["full", "effective"]
    adhesion: Adhesion | Off
    passive: Passive | Off
    friction_limit: Positive
    reaction_beyond_third: Literal["triangle", "four-times-mean"]
    thrust_line_steps: Annotated[int, Field(ge=1, le=200)]
    leaning: LeaningRule
    masonry: MasonryRule
    hydrodynamic: NonNegative
    bearing: Bearing
    from_n: FromN
    foundation: FoundationRules
    slope: SlopeRules = Field(default_factory=SlopeRules.model_construct)
    piles: PileRules | None = None

    toe_carries_soil: Flag
    heel_vertical_pressure: Flag
    heel_moment_cap: Flag
    slab_shear_offset: Annotated[Number, Field(ge=0, le=1)]
    modular_ratio: Positive
    shear_stress: Literal["mean", "lever-arm"]
    shear_depth_factor: Curve | Off
    shear_steel_factor: Curve | Off
    concrete: dict[str, ConcreteStresses]
    plain_concrete: dict[str, PlainStresses]
    steel: dict[str, SteelStresses]
    plate_poisson: Annotated[Number, Field(ge=0, le=0.3)]
    least_bar: NonNegative

    anchorage: Literal["allowable-bond", "design-bond"]
    anchorage_factor: Curve
    cutoff_step: Positive
    detailing: DetailingRules
    cover: Faces
    centre_depth: Faces
    bar_sizes: Annotated[list[Literal[10, 13, 16, 19, 22, 25, 29, 32, 35, 38, 41, 51]], Field(min_length=1)]
    bar_spacings: Annotated[list[Annotated[Number, Field(ge=75, le=1000)]], Field(min_length=1)]
    distribution_ratio: Share
    stock_length: Annotated[Number, Field(ge=3)]
