"""The project file's [ground] table, and its references to other files."""

from typing import Annotated, Literal

from annotated_types import Interval, Len, MaxLen, MinLen

from .facts import BASIC, DEGREES, METRES, branches, heading, headings, names_of
from .ranges import ANY_VALUE, FRICTION_ANGLE, plausible, up_to
from .soundings import PASTED, SoundingsTable
from .table import GREATEST, MOST_POINTS, Coordinate, Line, Name, Number, PointEntry, Table, UnitWeight, empty, within

Units = Literal["mm", "cm", "m", "inch", "ft"]
Plane = Literal["xy", "xz", "yz"]
Station = Literal["governing", "middle"] | Annotated[Number, within(-1e8, 1e8)]
Drawn = Annotated[Number, within(-1e12, 1e12)]  # in a drawing's own units
Window = Annotated[tuple[Drawn, Drawn, Drawn, Drawn], headings("x1", "y1", "x2", "y2"), ANY_VALUE]
File = Annotated[str, MinLen(1)]
Ordinal = Annotated[int, within(1, GREATEST), ANY_VALUE]


class SourceTable(Table):
    """A file, and what to take from it. docs/drawings.md says which keys go with which format."""

    file: File
    layer: Annotated[str | None, BASIC] = None
    number: Annotated[Ordinal | None, BASIC] = None
    handle: Name | None = None
    window: Window | None = None
    units: Units | None = None
    scale: Annotated[Number, within(1e-4, 1e5), ANY_VALUE] | None = None
    vertical_scale: Annotated[Number, within(1e-4, 1e5), ANY_VALUE] | None = None
    plane: Plane | None = None
    element: Annotated[str | Annotated[list[str], Len(1, 1000)] | None, branches("number", "several")] = None
    station: Annotated[Station | None, METRES, branches("automatic", "distance"), ANY_VALUE] = None
    alignment: str | None = None
    sheet: str | None = None
    columns: Annotated[
        tuple[Ordinal | str, Ordinal | str] | None,
        headings(heading("of_distance"), heading("of_level")),
        branches("column", "heading"),
    ] = None


class SurfaceTable(Table):
    surface: Annotated[Line | None, BASIC] = None
    source: SourceTable | None = None


class ExistingTable(SurfaceTable):
    """The ground before the works (現況地盤)."""


class LayerTable(Table):
    soil: Annotated[Name, names_of("soils")]
    top: Annotated[Line | None, BASIC] = None
    outline: Annotated[list[PointEntry], Len(3, MOST_POINTS)] | None = None
    source: SourceTable | None = None


class CutTable(Table):
    face: Annotated[Line | None, BASIC] = None
    source: SourceTable | None = None
    friction_angle: Annotated[Number, within(0, 55), DEGREES, BASIC, FRICTION_ANGLE] | None = None


class WeightsTable(Table):
    gravel: Annotated[UnitWeight | None, BASIC] = None
    sand: Annotated[UnitWeight | None, BASIC] = None
    clay: Annotated[UnitWeight | None, BASIC] = None


class BoringTable(Table):
    file: Annotated[File | None, BASIC] = None
    text: Annotated[Annotated[str, Len(1, 100_000), PASTED] | None, BASIC] = None
    name: Annotated[str, Len(1, 60)] | None = None
    collar: Annotated[Coordinate | None, BASIC] = None
    water_depth: Annotated[Number, within(-20, 200), METRES, BASIC, up_to(50, 200)] | None = None
    depth: Annotated[Number, Interval(gt=0, le=1000), METRES, plausible(0.5, 2, 100, 300)] | None = None
    unit_weights: WeightsTable | None = None


class GroundTable(SurfaceTable):
    soil: Annotated[Name, names_of("soils")]
    layers: Annotated[list[LayerTable], MaxLen(100), BASIC] = empty(list)
    water_table: Annotated[Line | None, BASIC] = None
    water_source: SourceTable | None = None
    dry: Annotated[bool, BASIC] = False
    boring: BoringTable | None = None
    soundings: Annotated[SoundingsTable | None, BASIC] = None
    bottom: Coordinate | None = None
    cut: CutTable | None = None
    existing: Annotated[ExistingTable | None, BASIC] = None
