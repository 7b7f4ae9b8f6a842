"""What a standard decides about piles. docs/piles.md explains each entry."""

from typing import Annotated, Literal

from annotated_types import MaxLen
from pydantic import Field

from ..schema.piles import PileType
from ..schema.table import Flag, NonNegative, Number, Positive, Table, within

AtLeastOne = Annotated[Number, within(1, 100)]
Share = Annotated[Number, within(0, 1)]
SpringTerm = Annotated[Number, within(-10, 10)]
PileSizes = Annotated[Number, within(0, 100)]  # a count of diameters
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
    types: Annotated[list[PileType], MaxLen(10)]
    spring: tuple[SpringTerm, SpringTerm]  # a = first · L/D + second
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
    seismic_tension: Annotated[list[Pair], MaxLen(50)]  # the least prestress, and the tension then allowed


class PipeGrade(Table):
    normal: Positive
    shear: Positive


class PipeRule(Table):
    modulus: Positive
    unit_weight: Positive
    corrosion: Annotated[Number, within(0, 20)]
    thinnest: Annotated[Number, within(0, 0.5)]  # t/D
    grades: dict[str, PipeGrade]


class SinkingBlows(Table):
    """The N of a layer in which the rod of a sounding would just sink."""

    sand: NonNegative = 2.0
    clay: NonNegative = 3.0


class SmallPileRules(Table):
    """Small steel pipe piles. Stresses are in N/mm², and what the ground gives in kN/m²."""

    diameters: Pair = (0.048, 0.32)  # m
    sand_tip: Positive = 200.0  # qd/N
    clay_tip: Positive = 6.0  # qd/c
    sand_friction: NonNegative = 10 / 3  # τ/N
    most_n: Positive = 30.0
    most_friction: Positive = 100.0
    most_cohesion: Positive = 200.0
    sinking_n: SinkingBlows = SinkingBlows.model_construct()
    bearing_n: NonNegative = 15.0
    bearing_thickness: Annotated[Number, within(0, 50)] = 2.0  # m
    push_safety: ByTerm = ByTerm.model_construct(long=3.0, short=1.5, ultimate=1.5)
    buckling_safety: ByTerm = ByTerm.model_construct(long=3.0, short=2.0, ultimate=2.0)
    drag_safety: AtLeastOne = 1.2
    wing_share: Share = 0.75
    wing_friction: Share = 0.0
    wing_ratio: AtLeastOne = 4.0
    wing_spacing: AtLeastOne = 1.5
    wing_strength: Positive = 235.0
    grades: dict[str, Positive] = Field(default_factory=lambda: {"STK400": 235.0, "STK490": 315.0})
    slenderness: Pair = (100.0, 130.0)  # L/D beyond which the pipe loses 1 % for each diameter; and the greatest
    joint_loss: Share = 0.05
    piece_length: Annotated[Number, within(0.5, 100)] = 6.0  # m
    legal_thickness: NonNegative = 6.0  # mm
    displacement: Positive = 10.0  # mm
    seismic_modulus_factor: Positive = 1.0
    level_ground: NonNegative = 2.5  # times 1/β


class PileRules(Table):
    modulus_per_blow: Positive
    test_modulus_factor: Positive
    seismic_modulus_factor: Positive
    group_spacing: Annotated[Number, within(1, 20)]
    group_slope: Annotated[Number, within(0, 0.5)]
    level_ground: NonNegative
    least_slenderness: NonNegative
    methods: dict[str, PileMethod]
    soft_clay_n: NonNegative
    bearing_layer: tuple[PileSizes, PileSizes]  # diameters above and below the tip
    bearing_n: BearingBlows = BearingBlows.model_construct()
    push_safety: dict[Literal["end-bearing", "friction"], ByTerm]
    pull_safety: ByTerm
    displacement: Pair  # mm, and the share of the diameter where that is more
    hinged_envelope: Flag
    most_increase: AtLeastOne
    drag_safety: AtLeastOne = 1.5
    drag_increase: AtLeastOne = 1.4
    unit_weight: Positive
    concrete: dict[str, PileConcrete]
    precast: PrecastRule
    pipe: PipeRule
    small: SmallPileRules = SmallPileRules.model_construct()
    head_embedment: Annotated[Number, within(10, 300)]
    bottom_bars: Annotated[Number, within(0.001, 1000)]
    head_bearing: Positive
    virtual_margin: Annotated[Number, within(0, 2000)]
    anchorage_extra: Annotated[Number, within(0, 100)]
    rigidity: Positive
    span_moment: Positive
