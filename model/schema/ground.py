"""The project file's [ground] table, and its references to other files."""

from typing import Annotated, Literal

from pydantic import Field

from .table import MOST_POINTS, Coordinate, Line, Name, Number, PointEntry, Table, UnitWeight

Units = Literal["mm", "cm", "m", "inch", "ft"]
Plane = Literal["xy", "xz", "yz"]
Station = Literal["governing", "middle"] | Number
File = Annotated[str, Field(min_length=1)]
Ordinal = Annotated[int, Field(ge=1)]


class SourceTable(Table):
    """A file, and what to take from it. docs/drawings.md says which keys go with which format."""

    file: File
    layer: str | None = None
    number: Ordinal | None = None
    handle: Name | None = None
    window: tuple[Number, Number, Number, Number] | None = None
    units: Units | None = None
    scale: Annotated[Number, Field(ge=1e-4, le=1e5)] | None = None
    plane: Plane | None = None
    element: str | Annotated[list[str], Field(min_length=1)] | None = None
    station: Station | None = None
    alignment: str | None = None
    sheet: str | None = None
    columns: tuple[Ordinal | str, Ordinal | str] | None = None


class SurfaceTable(Table):
    surface: Line | None = None
    source: SourceTable | None = None


class LayerTable(Table):
    soil: Name
    top: Line | None = None
    outline: Annotated[list[PointEntry], Field(min_length=3, max_length=MOST_POINTS)] | None = None
    source: SourceTable | None = None


class CutTable(Table):
    face: Line | None = None
    source: SourceTable | None = None
    friction_angle: Annotated[Number, Field(ge=0, le=55)] | None = None


class WeightsTable(Table):
    gravel: UnitWeight | None = None
    sand: UnitWeight | None = None
    clay: UnitWeight | None = None


class BoringTable(Table):
    file: File
    name: Annotated[str, Field(min_length=1, max_length=60)] | None = None
    collar: Coordinate | None = None
    depth: Annotated[Number, Field(gt=0)] | None = None
    unit_weights: WeightsTable | None = None


class GroundTable(SurfaceTable):
    soil: Name
    layers: Annotated[list[LayerTable], Field(max_length=100)] = Field(default_factory=list)
    water_table: Line | None = None
    water_source: SourceTable | None = None
    boring: BoringTable | None = None
    bottom: Coordinate | None = None
    cut: CutTable | None = None
