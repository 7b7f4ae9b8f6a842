"""The project file's [slope] table, and a standard's rules for global slip. docs/global-slip.md explains each key."""

from typing import Annotated, Literal

from annotated_types import Interval, Len
from pydantic import Strict

from .facts import BASIC, DEGREES, KN_PER_M, KN_PER_M3, METRES, NO_UNIT, heading, headings, names_of, unit
from .ranges import ANY_VALUE, COHESION, FRICTION_ANGLE, SAFETY_FACTOR, plausible, up_to
from .table import Coordinate, Flag, Kh, Line, Name, NonNegative, Number, PointEntry, Positive, Pressure, Table, within

Method = Literal["fellenius", "modified-fellenius", "bishop", "spencer", "two-dimensional"]
AnyShapeMethod = Literal["spencer", "two-dimensional"]
Ratio = Annotated[Number, within(0, 1), ANY_VALUE]
Factor = Annotated[Number, within(1, 100), SAFETY_FACTOR]
Range = Annotated[tuple[Coordinate, Coordinate], headings(heading("from"), heading("to"))]


class CircleTable(Table):
    centre: PointEntry
    radius: Annotated[Number, Interval(gt=0, le=5000), METRES, ANY_VALUE]


class StrengthTable(Table):
    friction_angle: Annotated[Number, within(0, 55), DEGREES, FRICTION_ANGLE]
    cohesion: Annotated[Pressure, COHESION]


class CountermeasureTable(Table):
    force: Annotated[Number, within(0, 1e5), KN_PER_M, up_to(2000, 9000)]
    x: Coordinate
    tip: Coordinate
    angle: Annotated[Number, within(-60, 60), DEGREES, ANY_VALUE] | None = None


class CrackTable(Table):
    depth: Annotated[Number, Interval(gt=0, le=50), METRES, BASIC, up_to(6, 30)] | None = None
    water: Annotated[Ratio, NO_UNIT, BASIC] = 0.0


class GainTable(Table):
    rate: Annotated[Number, within(0, 50), KN_PER_M3, up_to(4, 15)]
    level: Coordinate | None = None


class FillTable(Table):
    original_ground: Line | None = None
    height: Annotated[NonNegative | None, METRES, BASIC, up_to(60, 200)] = None
    ground_angle: Annotated[Number, within(0, 90), DEGREES, BASIC, plausible(1, 2, 60, 90)] | None = None
    area: Annotated[Number, within(0, 1e10), unit("m²"), BASIC, plausible(10, 50, 1e6, 1e8)] | None = None
    valley: Flag | None = None


class SlopeTable(Table):
    methods: Annotated[list[Method], Len(1, 10), BASIC] | None = None
    kh: Annotated[Kh | None, BASIC] = None
    kv: Annotated[Number, within(0, 0.5), up_to(0.2, 0.5)] | None = None
    land_use: Annotated[Name | None, BASIC] = None
    slices: Annotated[int, Strict(), within(20, 500), ANY_VALUE] = 50

    search: Literal["circular", "non-circular"] | None = None
    circle: CircleTable | None = None
    surface: Annotated[list[PointEntry], Len(2, 200)] | None = None
    moment_centre: PointEntry | None = None
    direction: Literal["left", "right"] | None = None
    exit: Range | None = None
    entry: Range | None = None
    least_depth: Annotated[Number, within(0.05, 100), METRES, up_to(10, 30)] | None = None
    tension_crack: CrackTable | None = None
    low_centres: Flag | None = None

    stress: Literal["effective", "total"] = "effective"
    ru: Annotated[dict[str, Ratio] | None, names_of("soils")] = None
    excess_pore_pressure: Annotated[dict[str, Pressure] | None, names_of("soils")] = None
    seismic_pore_ratio: Annotated[dict[str, Ratio] | None, names_of("soils")] = None
    seismic_strength: Annotated[dict[str, StrengthTable] | None, names_of("soils")] = None
    cohesion_gain: Annotated[dict[str, GainTable] | None, names_of("soils")] = None
    countermeasure: CountermeasureTable | None = None
    fill: FillTable | None = None


class LargeFill(Table):
    """From what size a fill counts as large-scale."""

    valley_area: Positive
    side_angle: Positive
    side_height: Positive
    high_height: Positive


class SlopeRules(Table):
    method: Method
    non_circular_method: AnyShapeMethod
    land_use: str
    normal_factor: dict[str, Factor]  # by land use
    seismic_factor: Factor
    least_kh: Annotated[Kh, ANY_VALUE] = 0.0
    total_stress_water: Flag  # whether the water table's pressure acts in a total-stress analysis
    least_depth: Annotated[Number, within(0.05, 100), METRES, up_to(10, 30)]
    large_fill: LargeFill
    bank_angle: Annotated[Number, within(0, 60), DEGREES, up_to(30, 45)] = 30.0  # steeper ground is a cliff
    bank_factor: Factor = 1.0  # asked of a gentler bank over a wall, in normal times
