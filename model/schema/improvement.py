"""Ground improved with a binder: its keys in [walls.foundation], and its rules. docs/improvement.md explains each."""

from typing import Annotated

from annotated_types import Interval, Len
from pydantic import Strict

from .facts import BASIC, KN_PER_M2, METRES, NO_UNIT, branches, unit
from .ranges import ANY_VALUE, FRICTION, plausible, up_to
from .table import NonNegative, Number, Positive, Size, Table, within

Binder = Annotated[Number, within(20, 1000), unit("kg/m³"), plausible(30, 50, 450, 800)]
Modulus = Annotated[Number, within(1000, 1e7), KN_PER_M2, plausible(2000, 5000, 1e6, 5e6)]
Centres = Annotated[Number, within(0.1, 20), METRES, ANY_VALUE]
Share = Annotated[Number, within(0, 1), ANY_VALUE]
Rows = Annotated[
    Annotated[int, Strict(), within(1, 30), NO_UNIT, ANY_VALUE] | Annotated[list[Size], Len(1, 30)],
    branches("row_count", "row_places"),
]


class ColumnsTable(Table):
    diameter: Annotated[Number, within(0.3, 3), METRES, plausible(0.3, 0.4, 1.6, 3)]
    length: Annotated[Number, within(1, 50), METRES, up_to(20, 50)]
    rows: Rows
    pitch: Centres
    strength: Annotated[Number, within(50, 20_000), KN_PER_M2, plausible(100, 300, 2000, 5000)]
    spacing: Annotated[Centres | None, BASIC] = None
    binder: Annotated[Binder | None, BASIC] = None
    modulus: Modulus | None = None


class MixingTable(Table):
    strength: Annotated[Number, within(30, 20_000), KN_PER_M2, plausible(50, 100, 900, 3000)]
    depth: Annotated[Number, within(0.1, 10), METRES, BASIC, ANY_VALUE] | None = None
    width: Annotated[Number, Interval(gt=0, le=100), METRES, BASIC, up_to(20, 50)] | None = None
    binder: Annotated[Binder | None, BASIC] = None
    modulus: Modulus | None = None


class ColumnResistance(Table):
    """The ultimate resistance of the ground round a column, kN/m²."""

    tip_per_n: Positive = 75.0
    tip_per_c: Positive = 6.0
    shaft_per_n: NonNegative = 10 / 3
    most_shaft: Positive = 100.0
    most_n: Positive = 50.0


class ColumnSprings(Table):
    """The ground's horizontal reaction, and how a column's head is held."""

    modulus_per_n: Positive = 2800.0  # αE0
    test_factor: Positive = 4.0  # α, for a modulus from a borehole or a compression test
    group_spacing: Positive = 3.0  # diameters: columns further apart do not affect one another
    along: Annotated[Number, within(0, 1 / 3)] = 0.2  # what is lost for each diameter closer, along the wall
    across: Annotated[Number, within(0, 1 / 3)] = 0.3
    fixity: Share = 0.25


class ColumnTension(Table):
    """The allowable tension over the allowable compression."""

    long: Share = 0.0
    short: Share = 0.2
    ultimate: Share = 0.2


class ColumnShift(Table):
    """The most that a column's head may move, mm."""

    long: Positive = 15.0
    short: Positive = 25.0
    ultimate: Positive = 50.0


class ImprovementRules(Table):
    friction: Annotated[Positive, FRICTION] = 0.5  # μ of a base on improved ground
    shear_share: Annotated[Number, Interval(gt=0, le=0.5)] = 0.3  # the shear strength over Fc
    modulus_ratio: Positive = 180.0  # E over Fc
    tension: ColumnTension = ColumnTension.model_construct()
    shift: ColumnShift = ColumnShift.model_construct()
    resistance: ColumnResistance = ColumnResistance.model_construct()
    springs: ColumnSprings = ColumnSprings.model_construct()
    centres: tuple[Positive, Positive] = (0.5, 3.0)  # diameters: the least and the most
    slab_tension: Positive = 80.0  # σck over the tension that a slab takes between columns
    mixing_depths: tuple[Positive, Positive] = (0.5, 2.0)  # m: the least and the most
    mixing_binder: Positive = 100.0  # kg/m³
    column_binder: Positive = 300.0
    rigidity: Positive = 1.0  # the most βλ of a rigid base
    rigid_thickness: Positive = 5.0  # or else it is this many times thinner than its slabs are long, at the most
    seismic_modulus_factor: Positive = 2.0
