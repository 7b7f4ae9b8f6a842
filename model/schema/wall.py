"""A [[walls]] table of the project file."""

from typing import Annotated, Literal

from annotated_types import Interval, Len, MaxLen

from .design import DesignTable
from .detailing import CornerTable
from .facts import BASIC, METRES, MILLIMETRES, N_PER_MM2, branches, examples, heading, headings
from .foundation import FoundationTable, KeyTable
from .ground import SourceTable, SurfaceTable
from .house_lots import PrecastTable
from .piles import PilesTable
from .ranges import ANY_VALUE, plausible, up_to
from .table import TALLEST_WALL, Flag, Name, NonNegative, Number, PointEntry, Positive, Size, Table, empty, within
from .works import WorksTable

Thickness = Annotated[Number, within(0.05, TALLEST_WALL), METRES, plausible(0.05, 0.1, 3, 8)]
Batter = Annotated[Number, within(-1, 1), ANY_VALUE]
Depth = Annotated[Number, within(20, 300), MILLIMETRES, plausible(20, 35, 200, 300)]
Facing = Literal["left", "right"]
Outline = Annotated[list[PointEntry], Len(3, 2000)]
SoilClass = Literal[1, 2, 3]
MainBars = Annotated[str | None, examples("D16@250", "D19@125"), BASIC]
OtherBars = Annotated[str | None, examples("D13@250")]
Legs = Annotated[
    Size | tuple[Size, Size],
    headings(heading("across"), heading("up")),
    branches("number", "legs"),
    BASIC,
    up_to(1.5, 5),
]
Steps = Annotated[
    list[tuple[Positive, Positive]],
    Len(1, 10),
    METRES,
    headings(heading("from_toe"), heading("up")),
    plausible(0.05, 0.1, 15, 30),
]


class WaterTable(Table):
    front: Annotated[Size, BASIC] = 0.0
    back: Annotated[Size, BASIC] = 0.0
    seismic_front: Size | None = None
    seismic_back: Size | None = None


class DepthsTable(Table):
    stem_back: Annotated[Depth | None, BASIC] = None
    stem_front: Annotated[Depth | None, BASIC] = None
    base_top: Annotated[Depth | None, BASIC] = None
    base_bottom: Annotated[Depth | None, BASIC] = None


class SecondLayerTable(Table):
    stem_back: MainBars = None
    stem_front: MainBars = None
    base_top: MainBars = None
    base_bottom: MainBars = None
    gap: Annotated[Number, within(40, 300), MILLIMETRES, ANY_VALUE] = 100.0


class StirrupsTable(Table):
    stem: Annotated[OtherBars, BASIC] = None
    toe: Annotated[OtherBars, BASIC] = None
    heel: Annotated[OtherBars, BASIC] = None
    across: Annotated[Number, within(100, 1000), MILLIMETRES, ANY_VALUE] = 500.0


class BarsTable(Table):
    centre_depth: Annotated[Depth | DepthsTable | None, branches("number", "by_face"), BASIC] = None
    stem_back: MainBars = None
    stem_back_upper: OtherBars = None
    cutoff_height: Annotated[Positive, Interval(le=TALLEST_WALL), METRES, ANY_VALUE] | None = None
    stem_front: MainBars = None
    base_top: MainBars = None
    base_bottom: MainBars = None
    stem_distribution: OtherBars = None
    base_distribution: OtherBars = None
    second_layer: SecondLayerTable | None = None
    stirrups: StirrupsTable | None = None
    key: OtherBars = None
    counterfort: Annotated[str | None, examples("6-D22"), BASIC] = None
    stem_ties: OtherBars = None
    heel_ties: OtherBars = None


class SectionTable(Table):
    name: Name
    member: Literal["stem", "toe", "heel"]
    from_tip: Annotated[Positive | None, METRES, ANY_VALUE] = None
    from_root: Annotated[NonNegative | None, METRES, BASIC, ANY_VALUE] = None


class HaunchTable(Table):
    front: Legs = 0.0
    back: Legs = 0.0


class BaseTable(Table):
    """The gravity wall under a mixed wall's blocks."""

    height: Annotated[Number, Interval(gt=0, le=TALLEST_WALL), METRES, plausible(0.1, 0.3, 10, 20)]
    top: Thickness
    front_batter: Annotated[Batter, BASIC] = 0.0
    back_batter: Annotated[Batter, BASIC] = 0.0


class CounterfortsTable(Table):
    spacing: Annotated[Number, within(1, 15), METRES, plausible(1, 1.5, 8, 15)]
    thickness: Annotated[Number, within(0.2, 2), METRES, ANY_VALUE]


class MasonryTable(Table):
    cliff_class: SoilClass
    foundation_class: SoilClass
    on_rock: Flag = False
    unit_depth: Annotated[Number, Interval(gt=0, le=2), METRES, plausible(0.05, 0.2, 1, 2)] | None = None


class FrontChannelTable(Table):
    depth: Annotated[Number, Interval(gt=0, le=TALLEST_WALL), METRES, plausible(0.02, 0.1, 6, 15)]
    improved: Flag = True


class DimensionsTable(Table):
    """The keys that describe a wall by its dimensions."""

    height: (
        Annotated[Number, within(0.05, TALLEST_WALL), METRES, BASIC, plausible(0.2, 0.4, 15, TALLEST_WALL)] | None
    ) = None
    toe: Annotated[Size | None, BASIC, up_to(10, 20)] = None
    heel: Annotated[Size | None, BASIC, up_to(10, 20)] = None
    stem_top: Annotated[Thickness | None, BASIC] = None
    stem_bottom: Annotated[Thickness | None, BASIC, plausible(0.05, 0.1, 6, 15)] = None
    front_batter: Annotated[Batter | None, BASIC] = None
    back_batter: Annotated[Batter | None, BASIC] = None
    base_thickness: Annotated[Thickness | None, BASIC] = None
    toe_tip_thickness: Thickness | None = None
    heel_tip_thickness: Thickness | None = None
    haunch: HaunchTable | None = None
    thickness: Annotated[Thickness | None, BASIC] = None
    base: Annotated[BaseTable | None, BASIC] = None
    key: KeyTable | None = None
    base_drop: Annotated[Number, within(-10, 10), METRES, up_to(2, 5)] | None = None
    steps: Steps | None = None
    at: PointEntry | None = None


class WallTable(DimensionsTable):
    name: Annotated[Name | None, BASIC] = None
    type: Annotated[Name | None, BASIC] = None
    facing: Facing | None = None
    outline: Outline | None = None
    footing: Outline | None = None
    source: SourceTable | None = None
    length: Annotated[Number, within(0.5, 2000), METRES, BASIC, up_to(200, 2000)] | None = None
    concrete: Annotated[Positive | None, N_PER_MM2, BASIC, ANY_VALUE] = None
    steel: Annotated[Name | None, BASIC] = None
    drainage_mat: Flag = False
    at_rest: Flag = False
    unknown_structure: Flag = False
    design: Annotated[DesignTable | Literal[False] | None, branches("on", "off")] = None
    front_channel: FrontChannelTable | None = None
    counterforts: Annotated[CounterfortsTable | None, BASIC] = None
    corners: Annotated[list[CornerTable], MaxLen(100)] = empty(list)
    masonry: Annotated[MasonryTable | None, BASIC] = None
    precast: Annotated[PrecastTable | None, BASIC] = None
    channel_depth: (
        Annotated[Number, Interval(gt=0, le=TALLEST_WALL), METRES, BASIC, plausible(0.02, 0.1, 10, TALLEST_WALL)] | None
    ) = None
    water: Annotated[WaterTable | None, BASIC] = None
    works: WorksTable = WorksTable.model_construct()
    ground: SurfaceTable | None = None
    foundation: Annotated[FoundationTable, BASIC] = FoundationTable.model_construct()
    piles: PilesTable | None = None
    bars: Annotated[BarsTable, BASIC] = BarsTable.model_construct()
    sections: Annotated[list[SectionTable], MaxLen(100)] = empty(list)
