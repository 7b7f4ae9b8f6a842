"""The [line] table of a project whose wall runs along a line. docs/line.md explains each key."""

from typing import Annotated, Any, Literal

from annotated_types import Len, MaxLen

from ...errors import InputError
from ...language import say
from .design import DesignTable
from .facts import BASIC, DEGREES, METRES, NO_UNIT, branches, heading, headings
from .foundation import FoundationTable
from .ground import Ordinal, SourceTable, Window
from .ranges import ANY_VALUE
from .soundings import PASTED
from .table import GREATEST, Coordinate, Name, Number, PointEntry, Positive, Size, Table, empty, within
from .wall import BarsTable, CounterfortsTable, DimensionsTable, MasonryTable, SectionTable

SHORTEST_BLOCK = 0.5  # m
MOST_BLOCKS = 200

Outwards = Annotated[list[PointEntry], Len(1, 1000), NO_UNIT, headings(heading("distance"), heading("rise"))]


class DrawnSectionTable(Table):
    station: Coordinate
    number: Annotated[Ordinal | None, BASIC] = None
    handle: Name | None = None
    window: Window | None = None
    base: Annotated[Coordinate | None, BASIC] = None
    without: Annotated[list[Literal["water", "cut", "strata"]], MaxLen(10)] = empty(list)


class LineCornerTable(Table):
    at: Coordinate  # a station
    angle: Annotated[Number, within(60, 170), DEGREES, ANY_VALUE] = 90.0


class BlockTable(DimensionsTable):
    """Keys of [[walls]] that hold between two stations only."""

    start: Coordinate
    end: Coordinate
    type: Name | None = None
    concrete: Annotated[Positive | None, ANY_VALUE] = None
    steel: Name | None = None
    counterforts: CounterfortsTable | None = None
    masonry: MasonryTable | None = None
    channel_depth: Annotated[Positive | None, ANY_VALUE] = None
    bars: BarsTable | None = None
    sections: Annotated[list[SectionTable], MaxLen(100)] | None = None
    foundation: FoundationTable | None = None
    piles: Annotated[dict[str, Any] | Literal[False] | None, branches("on", "off")] = (
        None  # some of its keys; the whole is validated with the wall
    )
    pile_level: Coordinate | None = None
    design: DesignTable | Literal[False] | None = None


class LineTable(Table):
    source: SourceTable | None = None
    stations: Annotated[Annotated[str, MaxLen(500_000), PASTED] | None, BASIC] = None
    start: Coordinate | None = None
    end: Coordinate | None = None
    joints: Annotated[list[Coordinate], MaxLen(MOST_BLOCKS)] = empty(list)
    block_length: Annotated[Number, within(2 * SHORTEST_BLOCK, GREATEST), METRES, BASIC, ANY_VALUE] | None = None
    interval: Annotated[Number, within(0.5, GREATEST), METRES, ANY_VALUE] = 5.0
    embedment: Annotated[Size | None, BASIC] = None
    ahead: Annotated[Outwards | None, METRES] = None
    behind: Annotated[Outwards | None, METRES] = None
    ignore: Annotated[list[str], MaxLen(1000)] = empty(list)
    offset: Coordinate | None = None
    existing: str | None = None
    sections: Annotated[list[DrawnSectionTable], Len(2, 1000)] | None = None
    corners: Annotated[list[LineCornerTable], MaxLen(100)] = empty(list)
    pile_level: Coordinate | None = None
    blocks: Annotated[list[BlockTable], MaxLen(MOST_BLOCKS)] = empty(list)

    @property
    def source_file(self) -> SourceTable:
        """The source of a line that has no `stations` of its own."""
        if self.source is None:
            raise InputError(say("error.only_one", keys=("source", "stations")), ("line", "source"))
        return self.source
