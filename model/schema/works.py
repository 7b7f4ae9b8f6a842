"""[walls.works] and [prices] of the project file, and the standards' defaults. docs/quantities.md explains each key."""

from typing import Annotated

from ...language import say
from .facts import BASIC, METRES, NO_UNIT, branches, unit, yen_per
from .ranges import ANY_VALUE, up_to
from .table import Line, Name, NonNegative, Number, Positive, Table, within

Bed = Annotated[Number, within(0, 1), METRES, up_to(0.6, 1)]
Room = Annotated[Number, within(0, 5), METRES, up_to(3, 5)]
Filling = Annotated[Number, within(0, 1), NO_UNIT, ANY_VALUE]
Yen = Annotated[Number, within(0, 1e8), ANY_VALUE]
YenPerKg = Annotated[Number, within(0, 10_000), yen_per("kg"), ANY_VALUE]  # a price per tonne is refused
Price = Annotated[Yen | dict[Name, Yen] | None, yen_per("m³"), branches("number", "by_grade")]
SteelPrice = Annotated[YenPerKg | dict[Name, YenPerKg] | None, branches("number", "by_grade")]


class WorksTable(Table):
    blinding: Annotated[Bed | None, BASIC] = None
    base_stone: Annotated[Bed | None, BASIC] = None
    mortar: Annotated[Bed | None, up_to(0.05, 0.2)] = None
    bed_projection: Bed | None = None
    backfill_stone: Annotated[Room | None, BASIC] = None
    stone_cover: Room | None = None
    working_space: Room | None = None
    cut_slope: Annotated[Room | None, NO_UNIT] = None
    unit_depth: Annotated[Number, within(0.1, 5), METRES, ANY_VALUE] | None = None
    filling_share: Filling | None = None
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
    scaffold_height: Annotated[NonNegative, ANY_VALUE]
    filling_share: Filling = 0.6  # of the layer of blocks or stones: the concrete between them
    mortar: Bed = 0.02  # under a precast wall


class PricesTable(Table):
    """Yen for a unit of each item: one price, or one for each grade."""

    block_face: Annotated[Price, yen_per("m²")] = None
    block_body: Price = None
    concrete: Annotated[Price, BASIC] = None
    forms: Annotated[Price, yen_per("m²"), BASIC] = None
    steel: Annotated[SteelPrice, BASIC] = None
    precast_units: Annotated[Price, unit(say("field.unit-yen_unit"))] = None
    mortar: Price = None
    corner_concrete: Price = None
    corner_forms: Annotated[Price, yen_per("m²")] = None
    replacement: Price = None
    replacement_concrete: Price = None
    replacement_forms: Annotated[Price, yen_per("m²")] = None
    mixing: Price = None
    columns: Price = None
    column_count: Annotated[Price, unit(say("field.unit-yen_each"))] = None
    column_length: Annotated[Price, yen_per("m")] = None
    binder: SteelPrice = None
    blinding: Annotated[Price, yen_per("m²")] = None
    blinding_forms: Annotated[Price, yen_per("m²")] = None
    base_stone: Annotated[Price, yen_per("m²")] = None
    backfill_stone: Price = None
    water_stop: Price = None
    drainage_mat: Annotated[Price, yen_per("m²")] = None
    drains: Annotated[Price, unit(say("field.unit-yen_each"))] = None
    drain_pipe: Annotated[Price, yen_per("m")] = None
    joints: Annotated[Price, yen_per("m²")] = None
    scaffolding: Annotated[Price, yen_per("m²")] = None
    excavation: Price = None
    backfill: Price = None
    surplus: Price = None
    pile_cast_in_place: Annotated[Price, yen_per("m")] = None
    pile_precast: Annotated[Price, yen_per("m")] = None
    pile_steel: Annotated[Price, yen_per("m")] = None
    pile_small_pipe: Annotated[Price, yen_per("m")] = None
    pile_concrete: Price = None
    pile_plug: Price = None
    pile_pipe: SteelPrice = None
    pile_wing: SteelPrice = None
    pile_bars: SteelPrice = None
    pile_hoops: SteelPrice = None
