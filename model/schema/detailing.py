"""The rules of detailing, and a wall's corners. docs/detailing.md explains each key."""

from typing import Annotated

from annotated_types import Len

from .facts import BASIC, DEGREES, METRES
from .ranges import ANY_VALUE, up_to
from .table import GREATEST, Number, Positive, Table, within

Diameters = Annotated[Number, within(1, 100)]


class CornerTable(Table):
    at: Annotated[Number, within(0, 2000), METRES, ANY_VALUE]  # m along the wall
    angle: Annotated[Number, within(60, 170), DEGREES, BASIC, ANY_VALUE] = 90.0  # through the soil


class JointSpacing(Table):
    reinforced: Annotated[Number, within(2, GREATEST), METRES, up_to(30, 1000)]
    plain: Annotated[Number, within(2, GREATEST), METRES, up_to(30, 1000)]


class CornerRule(Table):
    height: Positive  # up to which the short leg serves
    short_leg: Annotated[Number, within(0.01, 10)]
    long_leg: Annotated[Number, within(0.01, 10)]
    joint_distance: Annotated[Number, within(0, 100)]
    joint_share: Annotated[Number, within(0, 100)]  # of the wall's height, if that is further


class DetailingRules(Table):
    lap: Annotated[Number, within(10, 55)]
    bend_radius: Annotated[list[tuple[Positive, Diameters]], Len(1, 50)]  # inside, by the steel's strength
    stirrup_radius: Diameters
    hook_tail: Diameters  # after a half turn
    bend_tail: Diameters  # after a right angle
    clear_spacing: Annotated[Number, within(0, 1000)]
    clear_diameters: Annotated[Number, within(0, 20)]
    least_main_area: Annotated[Number, within(0, 50_000)]
    least_surface_area: Annotated[Number, within(0, 50_000)]
    widest_spacing: Positive
    spacer_pitch: Annotated[Number, within(0.25, 5)]
    joint_spacing: JointSpacing
    corner: CornerRule
