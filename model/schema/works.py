"""[walls.works] and [prices] of the project file, and the standards' defaults. docs/quantities.md explains each key."""

from typing import Annotated

from pydantic import Field

from .table import Line, Name, NonNegative, Number, Positive, Table

Bed = Annotated[Number, Field(ge=0, le=1)]
Room = Annotated[Number, Field(ge=0, le=5)]
Yen = Annotated[Number, Field(ge=0, le=1e8)]
YenPerKg = Annotated[Number, Field(ge=0, le=10_000)]  # a price per tonne is refused
Price = Yen | dict[Name, Yen] | None
SteelPrice = YenPerKg | dict[Name, YenPerKg] | None


class WorksTable(Table):
    blinding: Bed | None = None
    base_stone: Bed | None = None
    bed_projection: Bed | None = None
    backfill_stone: Room | None = None
    stone_cover: Room | None = None
    working_space: Room | None = None
    cut_slope: Room | None = None
    existing_ground: Line | None = None  # a Wall has it in its own frame


class WorksRules(Table):
    blinding: Bed
    base_stone: Bed
    bed_projection: Bed
    backfill_stone: Room
    stone_cover: Room
    working_space: Room
    cut_slope: Room
    blinding_concrete: Positive
    scaffold_height: NonNegative


class PricesTable(Table):
    """Yen for a unit of each item: one price, or one for each grade."""

    block_face: Price = None
    block_body: Price = None
    concrete: Price = None
    forms: Price = None
    steel: SteelPrice = None
    corner_concrete: Price = None
    corner_forms: Price = None
    replacement: Price = None
    replacement_concrete: Price = None
    replacement_forms: Price = None
    blinding: Price = None
    blinding_forms: Price = None
    base_stone: Price = None
    backfill_stone: Price = None
    drainage_mat: Price = None
    drains: Price = None
    drain_pipe: Price = None
    joints: Price = None
    scaffolding: Price = None
    excavation: Price = None
    backfill: Price = None
    surplus: Price = None
    pile_cast_in_place: Price = None
    pile_precast: Price = None
    pile_steel: Price = None
    pile_concrete: Price = None
    pile_plug: Price = None
    pile_pipe: SteelPrice = None
    pile_bars: SteelPrice = None
    pile_hoops: SteelPrice = None
