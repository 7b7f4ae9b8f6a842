"""The keys and rules of house lots: [walls.precast] and [cliff]. docs/precast.md and docs/cliffs.md explain them."""

from typing import Annotated, Literal

from annotated_types import MaxLen

from .facts import BASIC, DEGREES, METRES, NO_UNIT, names_of, unit
from .ground import File
from .ranges import ANY_VALUE, plausible, up_to
from .table import Coordinate, Flag, Name, NonNegative, Number, Table, empty, within

Structure = Literal[
    "concrete", "masonry", "unknown", "hollow-block", "dry-stone", "raised", "two-tier", "cantilevered-slab"
]
Angle = Annotated[Number, within(10, 85), DEGREES, ANY_VALUE]
Height = Annotated[Number, within(0, 30), METRES, up_to(6, 15)]
Multiple = Annotated[Number, within(0, 10), NO_UNIT, plausible(0.5, 1, 3, 10)]


class PrecastTable(Table):
    file: File
    product: Annotated[Name | None, BASIC] = None
    sheet: str | None = None


class HouseTable(Table):
    name: Annotated[Name | None, BASIC] = None
    from_x: Coordinate
    to_x: Coordinate
    footing_depth: Annotated[Number, within(0, 100), METRES, BASIC, up_to(20, 50)] | None = None
    protected: Flag = False


class OldWallTable(Table):
    name: Annotated[Name | None, BASIC] = None
    structure: Structure
    from_x: Annotated[Coordinate | None, BASIC] = None
    to_x: Annotated[Coordinate | None, BASIC] = None
    wall: Annotated[Name, names_of("walls")] | None = None
    inspected: Annotated[Flag, BASIC] = False


class CliffTable(Table):
    area: Annotated[Number, within(0, 1e8), unit("m²"), BASIC, ANY_VALUE] | None = None
    untouched: Annotated[Flag, BASIC] = False
    ordinance: Annotated[Name | None, BASIC] = None
    houses: Annotated[list[HouseTable], MaxLen(20), BASIC] = empty(list)
    existing_walls: Annotated[list[OldWallTable], MaxLen(50), BASIC] = empty(list)
    hard_rock: Annotated[list[Name], MaxLen(1000), names_of("soils")] = empty(list)
    by_calculation: Flag = False
    roughness: Annotated[Number, within(0, 0.2), METRES, up_to(0.1, 0.2)] = 0.05


class Ordinance(Table):
    """A がけ条例: which cliffs it takes in, and how far from them it reaches."""

    height: Height  # it takes in a higher cliff
    angle: Angle  # and a steeper one
    over_line: Flag = False  # the height runs to the highest ground over the line at that angle from the foot
    above: Multiple  # of the height: its reach from the foot, on the upper side
    below: Multiple  # the same on the lower side
    below_from_top: Flag = False  # that reach is measured from the top
    safe_angle: Angle = 30.0  # a footing goes under the line at this angle from the foot
    second_hand: Flag = False  # its figures were not read in its own text


class CliffRules(Table):
    """宅地造成及び特定盛土等規制法施行令 on cliffs, and the local ordinances."""

    angle: Angle
    fill_height: Height
    cut_height: Height
    mixed_height: Height
    bank_height: Height  # of any fill, cliff or not
    area: Annotated[NonNegative, unit("m²"), up_to(3000, 100_000)]
    bare_slopes: dict[str, tuple[Angle, Angle]]  # 別表第一, by a soil's `cliff`
    bare_height: Height  # of the top of a cut that may stand at the steeper of its two angles
    old_wall_height: Height  # a higher existing wall that does not conform fails
    ordinances: dict[str, Ordinance] = empty(dict)
