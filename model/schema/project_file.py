"""The project file, key by key. docs/project-file.md explains each."""

from typing import Annotated, Any, Literal

from annotated_types import Interval, Len, MaxLen, MinLen

from .drawing import DrawingTable
from .facts import BASIC, DEGREES, KN_PER_M, KN_PER_M2, KN_PER_M3, METRES, branches, names_of, unit, units_by_kind
from .fence import FenceTable
from .ground import GroundTable
from .house_lots import CliffTable
from .liquefaction import GradingTable, LiquefactionTable
from .piles import PileSoilTable
from .ranges import (
    ANY_VALUE,
    COEFFICIENT,
    COHESION,
    FRICTION_ANGLE,
    HORIZONTAL_LOAD,
    LINE_LOAD,
    N_VALUE,
    SAFETY_FACTOR,
    SOIL_WEIGHT,
    STRESS_INCREASE,
    plausible,
    up_to,
)
from .report import ReportTable
from .settlement import CompressionTable, SettlementTable
from .slope import SlopeTable
from .table import Coordinate, Flag, Kh, Name, Number, Positive, Pressure, Size, Table, UnitWeight, empty, within
from .wall import SoilClass, WallTable
from .works import PricesTable

FORMAT = 1
MOST_WALLS = 50

Purpose = Literal["design", "review"]
_SUBMERGED_WEIGHT = up_to(13, 17, in_rock=up_to(19, 23))
_STRENGTH = plausible(1, 10, 500, 2000, in_rock=plausible(50, 500, 200_000, 200_000))

Coefficient = Annotated[Number, Interval(gt=0, le=2), COEFFICIENT]
Push = Annotated[Number, within(-10_000, 10_000), HORIZONTAL_LOAD]


class SeismicTable(Table):
    kh: Annotated[Kh | dict[str, Kh] | None, branches("number", "by_earthquake"), BASIC] = None
    kv: Annotated[Number, within(0, 0.5), up_to(0.2, 0.5)] = 0.0
    zone_factor: Annotated[Number, within(0.5, 2), BASIC, plausible(0.5, 0.7, 1.5, 2)] | None = None
    level: Literal[1, 2] | None = None
    ground_type: Literal[1, 2, 3] | None = None


class SoilTable(Table):
    unit_weight: Annotated[UnitWeight | None, BASIC, SOIL_WEIGHT] = None
    submerged_unit_weight: Annotated[Number, Interval(gt=0, le=25), KN_PER_M3, _SUBMERGED_WEIGHT] | None = None
    friction_angle: Annotated[Number, within(0, 55), DEGREES, BASIC, FRICTION_ANGLE] | None = None
    cohesion: Annotated[Pressure, BASIC, COHESION] = 0.0
    soil_class: SoilClass | None = None
    by_table: Flag = False
    selected: Flag = False
    cliff: Name = "fill"
    n_value: Annotated[Number, within(0, 300), N_VALUE] | None = None
    unconfined_strength: (
        Annotated[
            Number,
            Interval(gt=0, le=200_000),
            KN_PER_M2,
            _STRENGTH,
        ]
        | None
    ) = None
    pressure_coefficient: Coefficient | None = None
    seismic_pressure_coefficient: Coefficient | None = None
    pile: PileSoilTable | None = None
    grading: GradingTable | None = None
    compression: CompressionTable | None = None


class RockTable(Table):
    weight: Annotated[Number, Interval(gt=0, le=1000), unit("kN"), plausible(0.05, 0.5, 100, 500)]
    fall: Annotated[Number, Interval(gt=0, le=500), METRES, plausible(0.2, 1, 100, 500)]
    lame: Annotated[Number, within(100, 100_000), KN_PER_M2, plausible(300, 1000, 10_000, 100_000)]
    slope_angle: Annotated[Number, Interval(gt=0, le=90), DEGREES, plausible(5, 20, 90, 90)] = 90.0
    friction: Annotated[Number, within(0, 1), up_to(0.6, 1)] = 0.0


class LoadTable(Table):
    kind: Name
    name: Name | None = None
    on: Literal["ground", "wall"] | None = None
    pressure: Annotated[Pressure | None, BASIC, plausible(0.2, 2, 100, 900)] = None
    force: Annotated[Number, within(0, 10_000), KN_PER_M, units_by_kind(collision="kN"), LINE_LOAD] | None = None
    horizontal: Annotated[
        Push | None, unit("kN/m, kN/m²"), units_by_kind(fence="kN/m", snow="kN/m²", collision="kN"), BASIC
    ] = None
    depth: Annotated[Number, Interval(gt=0, le=10), METRES, BASIC, plausible(0.02, 0.1, 5, 10)] | None = None
    height: Annotated[Size | None, BASIC, up_to(8, 15)] = None
    rock: Annotated[RockTable | None, BASIC] = None
    fence: Annotated[FenceTable | None, BASIC] = None
    x: Coordinate | None = None
    y: Coordinate | None = None
    from_x: Annotated[Coordinate | None, BASIC] = None
    to_x: Coordinate | None = None
    from_y: Coordinate | None = None
    to_y: Coordinate | None = None
    walls: Annotated[list[Name], Len(1, 1000), names_of("walls")] | None = None


class CaseTable(Table):
    """Changes to the case of the same id, or a new case."""

    like: Annotated[Name | None, BASIC] = None
    title: Annotated[Name | None, BASIC] = None
    loads: Annotated[list[Name] | None, MaxLen(1000), names_of("loads"), BASIC] = None
    water: Flag | None = None
    overturning: Annotated[Positive | None, SAFETY_FACTOR] = None
    eccentricity: Annotated[Number, within(2, 100), up_to(6, 20)] | None = None
    sliding: Annotated[Positive | None, SAFETY_FACTOR] = None
    stress_increase: Annotated[Number, Interval(gt=0, le=3), STRESS_INCREASE] | None = None


class ProjectTable(Table):
    format: Annotated[int, within(1, FORMAT), ANY_VALUE]
    title: Annotated[str, MaxLen(200), BASIC] = ""
    standard: Annotated[str, MinLen(1)]
    purpose: Annotated[Purpose, BASIC] = "design"
    language: Literal["ja", "en"] = "ja"
    report: ReportTable = ReportTable.model_construct()
    assumed: Annotated[list[str], MaxLen(5000)] = empty(list)
    confirmed: Annotated[list[str], MaxLen(5000)] = empty(list)
    rules: dict[str, Any] = empty(dict)
    seismic: Annotated[SeismicTable | None, BASIC] = None
    prices: PricesTable | None = None
    soils: Annotated[dict[str, SoilTable], MaxLen(1000)]
    ground: GroundTable
    loads: Annotated[list[LoadTable], MaxLen(200), BASIC] = empty(list)
    walls: Annotated[list[WallTable], MaxLen(MOST_WALLS), BASIC] = empty(list)
    drawing: DrawingTable = DrawingTable.model_construct()
    cases: Annotated[dict[str, CaseTable | Literal[False]], MaxLen(200), branches("on", "off")] = empty(dict)
    slope: SlopeTable | None = None
    cliff: Annotated[CliffTable | None, BASIC] = None
    liquefaction: LiquefactionTable | None = None
    settlement: SettlementTable | None = None
