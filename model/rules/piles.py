"""What a standard decides about piles. docs/piles.md explains each entry."""

from typing import Annotated, Literal

from pydantic import Field

from ..schema.piles import PileType
from ..schema.table import Flag, NonNegative, Number, Positive, Table

AtLeastOne = Annotated[Number, Field(ge=1)]
Pair = tuple[NonNegative, NonNegative]


class ByTerm(Table):
    long: AtLeastOne
    short: AtLeastOne
    ultimate: AtLeastOne


class TipRule(Table):
    least_n: NonNegative
    per_n: Positive | None = None  # without it, qd is `most` outright
    most: Positive


class BearingBlows(Table):
    """The least N of a bearing stratum. Gravel counts as sand."""

    sand: NonNegative = 30.0
    clay: NonNegative = 20.0


class PileMethod(Table):
    types: list[PileType]
    spring: tuple[Number, Number]  # a = first · L/D + second
    sand_friction: Pair | None = None  # f per blow, and its cap
    clay_friction: Pair | None = None
    sand_tip: TipRule | None = None
    gravel_tip: TipRule | None = None
    clay_tip: Pair | None = None  # the least N, and qd/qu


class PileConcrete(Table):
    """N/mm²; the stresses are long-term."""

    modulus: Positive
    compression: Positive
    axial: Positive
    shear: Positive
    reinforced_shear: Positive
    punching: Positive


class PrecastRule(Table):
    modulus: Positive
    compression: Positive
    axial: Positive
    shear: Positive
    seismic_tension: list[Pair]  # the least prestress, and the tension then allowed


class PipeGrade(Table):
    normal: Positive
    shear: Positive


class PipeRule(Table):
    modulus: Positive
    unit_weight: Positive
    corrosion: NonNegative
    thinnest: NonNegative  # t/D
    grades: dict[str, PipeGrade]


class PileRules(Table):
    modulus_per_blow: Positive
    test_modulus_factor: Positive
    seismic_modulus_factor: Positive
    group_spacing: Positive
    group_slope: Annotated[Number, Field(ge=0, le=0.5)]
    level_ground: NonNegative
    least_slenderness: NonNegative
    methods: dict[str, PileMethod]
    soft_clay_n: NonNegative
    bearing_layer: Pair  # diameters above and below the tip
    bearing_n: BearingBlows = BearingBlows()
    push_safety: dict[Literal["end-bearing", "friction"], ByTerm]
    pull_safety: ByTerm
    displacement: Pair  # mm, and the share of the diameter where that is more
    hinged_envelope: Flag
    most_increase: AtLeastOne
    unit_weight: Positive
    concrete: dict[str, PileConcrete]
    precast: PrecastRule
    pipe: PipeRule
    head_embedment: Annotated[Number, Field(ge=10, le=300)]
    bottom_bars: Positive
    head_bearing: Positive
    virtual_margin: NonNegative
    anchorage_extra: NonNegative
    rigidity: Positive
    span_moment: Positive
