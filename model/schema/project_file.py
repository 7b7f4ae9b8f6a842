"""The project file, key by key. docs/project-file.md explains each."""

from typing import Annotated, Any, Literal

from pydantic import Field

from .drawing import DrawingTable
from .facts import BASIC, DEGREES, KN_PER_M, KN_PER_M2, KN_PER_M3, METRES, branches, names_of, unit, units_by_kind
from .ground import GroundTable
from .piles import PileSoilTable
from .report import ReportTable
from .slope import SlopeTable
from .table import Coordinate, Flag, Kh, Name, Number, Positive, Pressure, Size, Table, UnitWeight
from .wall import SoilClass, WallTable
from .works import PricesTable

FORMAT = 1
MOST_WALLS = 50

Coefficient = Annotated[Number, Field(gt=0, le=2)]
Push = Annotated[Number, Field(ge=-10_000, le=10_000)]


class SeismicTable(Table):
    kh: Annotated[Kh | dict[str, Kh] | None, branches("number", "by_earthquake"), BASIC] = None
    kv: Annotated[Number, Field(ge=0, le=0.5)] = 0.0
    zone_factor: Annotated[Number, Field(ge=0.5, le=2), BASIC] | None = None
    level: Literal[1, 2] | None = None
    ground_type: Literal[1, 2, 3] | None = None


class SoilTable(Table):
    unit_weight: Annotated[UnitWeight | None, BASIC] = None
    submerged_unit_weight: Annotated[Number, Field(gt=0, le=25), KN_PER_M3] | None = None
    friction_angle: Annotated[Number, Field(ge=0, le=55), DEGREES, BASIC] | None = None
    cohesion: Annotated[Pressure, BASIC] = 0.0
    soil_class: SoilClass | None = None
    by_table: Flag = False
    selected: Flag = False
    cliff: Name = "fill"
    n_value: Annotated[Number, Field(ge=0, le=300)] | None = None
    unconfined_strength: Annotated[Number, Field(gt=0, le=200_000), KN_PER_M2] | None = None
    pressure_coefficient: Coefficient | None = None
    seismic_pressure_coefficient: Coefficient | None = None
    pile: PileSoilTable | None = None


class RockTable(Table):
    weight: Annotated[Number, Field(gt=0, le=1000), unit("kN")]
    fall: Annotated[Number, Field(gt=0, le=500), METRES]
    lame: Annotated[Number, Field(ge=100, le=100_000), KN_PER_M2]
    slope_angle: Annotated[Number, Field(gt=0, le=90), DEGREES] = 90.0
    friction: Annotated[Number, Field(ge=0, le=1)] = 0.0


class LoadTable(Table):
    kind: Name
    name: Name | None = None
    on: Literal["ground", "wall"] | None = None
    pressure: Annotated[Pressure | None, BASIC] = None
    force: Annotated[Number, Field(ge=0, le=10_000), KN_PER_M, units_by_kind(collision="kN")] | None = None
    horizontal: Annotated[
        Push | None, unit("kN/m, kN/m²"), units_by_kind(fence="kN/m", snow="kN/m²", collision="kN"), BASIC
    ] = None
    depth: Annotated[Number, Field(gt=0, le=10), METRES, BASIC] | None = None
    height: Annotated[Size | None, BASIC] = None
    rock: Annotated[RockTable | None, BASIC] = None
    x: Coordinate | None = None
    y: Coordinate | None = None
    from_x: Annotated[Coordinate | None, BASIC] = None
    to_x: Coordinate | None = None
    from_y: Coordinate | None = None
    to_y: Coordinate | None = None
    walls: Annotated[list[Name], Field(min_length=1), names_of("walls")] | None = None


class CaseTable(Table):
    """Changes to the case of the same id, or a new case."""

    like: Annotated[Name | None, BASIC] = None
    title: Annotated[Name | None, BASIC] = None
    loads: Annotated[list[Name] | None, names_of("loads"), BASIC] = None
    water: Flag | None = None
    overturning: Positive | None = None
    eccentricity: Annotated[Number, Field(ge=2)] | None = None
    sliding: Positive | None = None
    stress_increase: Annotated[Number, Field(gt=0, le=3)] | None = None


class ProjectTable(Table):
    format: int
    title: Annotated[str, Field(max_length=200), BASIC] = ""
    standard: Annotated[str, Field(min_length=1)]
    language: Literal["ja", "en"] = "ja"
    report: ReportTable = Field(default_factory=ReportTable)
    assumed: list[str] = Field(default_factory=list)
    rules: dict[str, Any] = Field(default_factory=dict)
    seismic: Annotated[SeismicTable | None, BASIC] = None
    prices: PricesTable | None = None
    soils: dict[str, SoilTable]
    ground: GroundTable
    loads: Annotated[list[LoadTable], Field(max_length=200), BASIC] = Field(default_factory=list)
    walls: Annotated[list[WallTable], Field(max_length=MOST_WALLS), BASIC] = Field(default_factory=list)
    drawing: DrawingTable = Field(default_factory=DrawingTable)
    cases: Annotated[dict[str, CaseTable | Literal[False]], branches("on", "off")] = Field(default_factory=dict)
    slope: SlopeTable | None = None
