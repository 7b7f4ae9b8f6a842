"""[liquefaction], a soil's [grading], and the standards' rules for them. docs/liquefaction.md explains each key."""

from typing import Annotated, Literal

from annotated_types import Interval, Len

from .facts import BASIC, KN_PER_M2, METRES, MILLIMETRES, NO_UNIT, names_of, unit
from .ranges import ANY_VALUE, plausible, up_to
from .table import Coordinate, Name, NonNegative, Number, Positive, Table, within

LiquefactionMethod = Literal["building", "road", "road-2017"]
Percentage = Annotated[Number, within(0, 100), unit("%"), ANY_VALUE]
Plasticity = Annotated[Number, within(0, 1000), NO_UNIT, up_to(200, 1000)]
GrainSize = Annotated[Number, Interval(gt=0, le=500), MILLIMETRES, up_to(75, 300)]
Acceleration = Annotated[Number, Interval(gt=0, le=15), unit("m/s²"), plausible(0.8, 1.5, 6, 12)]
GroundKh = Annotated[Number, Interval(gt=0, le=1.5), plausible(0.06, 0.1, 0.96, 1.5)]
Depth = Annotated[Number, within(0.5, 30), METRES, ANY_VALUE]
Share = Annotated[Number, within(0, 1), ANY_VALUE]
ByGround = tuple[GroundKh, GroundKh, GroundKh]
ByFactor = tuple[Share, Share, Share]


class GradingTable(Table):
    """The grain sizes and the plasticity of a soil, or of one sample of it."""

    fines: Annotated[Percentage | None, BASIC] = None
    plasticity: Annotated[Plasticity | None, BASIC] = None
    clay: Percentage | None = None
    d50: Annotated[GrainSize | None, BASIC] = None
    d10: GrainSize | None = None

    def over(self, other: "GradingTable | None") -> "GradingTable":
        """These values, and another's where they are not given."""
        return other.model_copy(update={key: value for key, value in self if value is not None}) if other else self


class LiquefactionTable(Table):
    method: Annotated[LiquefactionMethod | None, BASIC] = None
    level: Annotated[Literal[1, 2] | None, BASIC] = None
    ground_type: Annotated[Literal[1, 2, 3] | None, BASIC] = None
    acceleration: Acceleration | None = None
    kh: GroundKh | None = None
    tested_level: Coordinate | None = None
    tested_water: Coordinate | None = None
    displacement: Annotated[Number, within(0, 3), METRES, up_to(0.6, 2)] | None = None
    set_aside: Annotated[list[Name], Len(1, 1000), names_of("soils")] | None = None
    residual_strength: Annotated[
        dict[str, Annotated[Number, within(0, 200), KN_PER_M2, up_to(30, 100)]] | None, names_of("soils")
    ] = None


class JudgedSoils(Table):
    """Which saturated soils are judged."""

    depth: Depth = 20.0
    water_depth: Depth = 10.0  # by the road methods, none is judged where the water lies deeper
    fines: Percentage = 35.0  # a soil with more is judged only if it is lean by one of the next two
    plasticity: Plasticity = 15.0
    clay: Percentage = 10.0
    d50: GrainSize = 10.0  # by the road methods, a coarser soil is not judged
    d10: GrainSize = 1.0


class Reductions(Table):
    """DE for FL up to 1/3, 2/3 and 1."""

    loose: ByFactor = (0.0, 1 / 3, 2 / 3)  # within 10 m, where R is 0.3 or less
    firm: ByFactor = (1 / 6, 2 / 3, 1.0)
    deep: ByFactor = (1 / 3, 2 / 3, 1.0)


class LiquefactionRules(Table):
    method: LiquefactionMethod = "building"
    level: Literal[1, 2] = 1  # of the motion at which the ground is judged
    seismic_level: Literal[1, 2] = 2  # of the motion that weakens the ground in a wall's earthquake cases
    accelerations: tuple[Acceleration, Acceleration] = (2.0, 3.5)  # by level
    magnitude: Annotated[Number, within(5, 9.5), plausible(6, 7, 9, 9.5)] = 7.5
    level_1: ByGround = (0.12, 0.15, 0.18)  # khg0
    type_1: ByGround = (0.5, 0.45, 0.4)
    type_2: ByGround = (0.8, 0.7, 0.6)
    least_kh: Annotated[NonNegative, up_to(0.4, 1)] = 0.2
    judged: JudgedSoils = JudgedSoils.model_construct()
    loose_n: Annotated[NonNegative, ANY_VALUE] = 15.0  # sand with no more is judged without being asked
    needs_water_n: Annotated[NonNegative, ANY_VALUE] = 10.0  # surveyed sand with no more needs a word on its water
    crust_n: Annotated[NonNegative, up_to(5, 10)] = 2.0  # saturated clay with no more ends the crust
    reductions: Reductions = Reductions.model_construct()
    most_index: Annotated[Positive, up_to(15, 30)] = 5.0
    most_displacement: Annotated[Positive, METRES, up_to(0.2, 0.4)] = 0.05
    safe_crust: Annotated[Positive | Literal[False], METRES, plausible(2, 3, 20, 30)] = 5.0  # it passes whatever PL
    least_crust: Annotated[Positive | Literal[False], METRES, up_to(10, 20)] = False
    least_factor: Annotated[Positive | Literal[False], up_to(1.5, 3)] = False
    punching: Annotated[NonNegative, up_to(1.5, 3)] = 0.5  # horizontal over vertical stress on a crust's shear planes
    slip_inertia: Share = 0.0  # the share of slip's seismic coefficient that acts on liquefied ground
