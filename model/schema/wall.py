"""A [[walls]] table of the project file."""

from typing import Annotated, Literal

from pydantic import Field

from .design import DesignTable
from .detailing import CornerTable
from .foundation import FoundationTable, KeyTable
from .ground import SourceTable, SurfaceTable
from .piles import PilesTable
from .table import TALLEST_WALL, Flag, Name, NonNegative, Number, PointEntry, Positive, Size, Table
from .works import WorksTable

Thickness = Annotated[Number, Field(ge=0.05, le=TALLEST_WALL)]
Batter = Annotated[Number, Field(ge=-1, le=1)]
Depth = Annotated[Number, Field(ge=20, le=300)]
Facing = Literal["left", "right"]
Outline = Annotated[list[PointEntry], Field(min_length=3, max_length=2000)]
SoilClass = Literal[1, 2, 3]


class WaterTable(Table):
    front: Size = 0.0
    back: Size = 0.0
    seismic_front: Size | None = None
    seismic_back: Size | None = None


class DepthsTable(Table):
    stem_back: Depth | None = None
    stem_front: Depth | None = None
    base_top: Depth | None = None
    base_bottom: Depth | None = None


class SecondLayerTable(Table):
    stem_back: str | None = None
    stem_front: str | None = None
    base_top: str | None = None
    base_bottom: str | None = None
    gap: Annotated[Number, Field(ge=40, le=300)] = 100.0


class StirrupsTable(Table):
    stem: str | None = None
    toe: str | None = None
    heel: str | None = None
    across: Annotated[Number, Field(ge=100, le=1000)] = 500.0


class BarsTable(Table):
    centre_depth: Depth | DepthsTable | None = None
    stem_back: str | None = None
    stem_back_upper: str | None = None
    cutoff_height: Annotated[Positive, Field(le=TALLEST_WALL)] | None = None
    stem_front: str | None = None
    base_top: str | None = None
    base_bottom: str | None = None
    stem_distribution: str | None = None
    base_distribution: str | None = None
    second_layer: SecondLayerTable | None = None
    stirrups: StirrupsTable | None = None
    key: str | None = None
    counterfort: str | None = None
    stem_ties: str | None = None
    heel_ties: str | None = None


class SectionTable(Table):
    name: Name
    member: Literal["stem", "toe", "heel"]
    from_tip: Positive | None = None
    from_root: NonNegative | None = None


class HaunchTable(Table):
    front: Size | tuple[Size, Size] = 0.0
    back: Size | tuple[Size, Size] = 0.0


class BaseTable(Table):
    """The gravity wall under a mixed wall's blocks."""

    height: Annotated[Number, Field(gt=0, le=TALLEST_WALL)]
    top: Thickness
    front_batter: Batter = 0.0
    back_batter: Batter = 0.0


class CounterfortsTable(Table):
    spacing: Annotated[Number, Field(ge=1, le=15)]
    thickness: Annotated[Number, Field(ge=0.2, le=2)]


class MasonryTable(Table):
    cliff_class: SoilClass
    foundation_class: SoilClass
    on_rock: Flag = False
    unit_depth: Annotated[Number, Field(gt=0, le=2)] | None = None


class FrontChannelTable(Table):
    depth: Annotated[Number, Field(gt=0, le=TALLEST_WALL)]
    improved: Flag = True


class DimensionsTable(Table):
    """The keys that describe a wall by its dimensions."""

    height: Annotated[Number, Field(gt=0, le=TALLEST_WALL)] | None = None
    toe: Size | None = None
    heel: Size | None = None
    stem_top: Thickness | None = None
    stem_bottom: Thickness | None = None
    front_batter: Batter | None = None
    back_batter: Batter | None = None
    base_thickness: Thickness | None = None
    toe_tip_thickness: Thickness | None = None
    heel_tip_thickness: Thickness | None = None
    haunch: HaunchTable | None = None
    thickness: Thickness | None = None
    base: BaseTable | None = None
    key: KeyTable | None = None
    base_drop: Annotated[Number, Field(ge=-10, le=10)] | None = None
    steps: Annotated[list[tuple[Positive, Positive]], Field(min_length=1, max_length=10)] | None = None
    at: PointEntry | None = None


class WallTable(DimensionsTable):
    name: Name | None = None
    type: Name | None = None
    facing: Facing | None = None
    outline: Outline | None = None
    footing: Outline | None = None
    source: SourceTable | None = None
    length: Annotated[Number, Field(ge=0.5, le=2000)] | None = None
    concrete: Positive | None = None
    steel: Name | None = None
    drainage_mat: Flag = False
    unknown_structure: Flag = False
    design: DesignTable | Literal[False] | None = None
    front_channel: FrontChannelTable | None = None
    counterforts: CounterfortsTable | None = None
    corners: Annotated[list[CornerTable], Field(max_length=100)] = Field(default_factory=list)
    masonry: MasonryTable | None = None
    channel_depth: Annotated[Number, Field(gt=0, le=TALLEST_WALL)] | None = None
    water: WaterTable | None = None
    works: WorksTable = WorksTable.model_construct()
    ground: SurfaceTable | None = None
    foundation: FoundationTable = FoundationTable.model_construct()
    piles: PilesTable | None = None
    bars: BarsTable = BarsTable.model_construct()
    sections: Annotated[list[SectionTable], Field(max_length=100)] = Field(default_factory=list)
