"""[walls.foundation] of the project file, and the standards' rules for it. docs/foundations.md explains each key."""

from typing import Annotated, Literal

from annotated_types import Interval, Len, MaxLen

from .facts import BASIC, KN_PER_M, KN_PER_M2, METRES, NO_UNIT, branches, heading, headings, names_of
from .improvement import ColumnsTable, MixingTable
from .ranges import ANY_VALUE, FRICTION, by_column, plausible, up_to
from .table import Flag, Name, NonNegative, Number, Positive, Pressure, Size, Table, UnitWeight, within

_LONG = plausible(5, 20, 1000, 3000, in_rock=plausible(5, 100, 2500, 10_000))
_SHORT = plausible(10, 30, 2000, 6000, in_rock=plausible(10, 150, 5000, 20_000))
_ULTIMATE = plausible(10, 40, 3000, 9000, in_rock=plausible(10, 200, 7500, 30_000))

Bearing = Annotated[Number, Interval(gt=0, le=20_000), KN_PER_M2, _LONG]
Length = Annotated[Number, Interval(gt=0, le=30), METRES, plausible(0.05, 0.2, 8, 20)]
Share = Annotated[Number, Interval(gt=0, le=1)]


class AllowableTable(Table):
    long: Bearing
    short: (
        Annotated[
            Number,
            Interval(gt=0, le=40_000),
            KN_PER_M2,
            BASIC,
            _SHORT,
        ]
        | None
    ) = None
    ultimate: (
        Annotated[
            Number,
            Interval(gt=0, le=60_000),
            KN_PER_M2,
            BASIC,
            _ULTIMATE,
        ]
        | None
    ) = None


Allowable = Annotated[AllowableTable | Bearing, branches("by_term", "number")]


def by_term(given: AllowableTable | float | None) -> dict[str, float]:
    if isinstance(given, AllowableTable):
        return given.model_dump(exclude_none=True)
    return {"long": given} if given else {}


class PassiveTable(Table):
    """The thrust as given, or the depth of ground that may be dug away, for the formula."""

    normal: Annotated[Pressure | None, KN_PER_M, up_to(300, 1500)] = None
    seismic: Annotated[Pressure | None, KN_PER_M, up_to(300, 1500)] = None
    ignored_depth: Annotated[Size | None, BASIC] = None


class KeyTable(Table):
    height: Annotated[Size, up_to(1.5, 4)]
    width: Annotated[Number, within(0.1, 10), METRES, up_to(1.5, 4)]
    from_toe: Size


class PlateTestTable(Table):
    ground: Name
    yield_load: Annotated[Bearing | None, BASIC, _ULTIMATE] = None
    ultimate_load: Annotated[Bearing | None, BASIC, _ULTIMATE] = None


class ReplacementTable(Table):
    soil: Annotated[Name | None, names_of("soils"), BASIC] = None
    allowable_bearing: Annotated[Allowable | None, BASIC] = None
    depth: Annotated[Size | None, BASIC, up_to(5, 15)] = None
    width: Annotated[Number, Interval(gt=0, le=100), METRES, BASIC, up_to(20, 50)] | None = None
    unit_weight: UnitWeight | None = None


class ReplacementConcreteTable(Table):
    width: Length
    depth: Length
    projection: Annotated[Size, up_to(2, 8)] = 0.0
    friction: Annotated[Share, FRICTION]
    allowable_bearing: Allowable


Reading = tuple[Length, Annotated[Number, within(0, 1)], Annotated[Number, within(0, 10_000)]]
"""Down to a depth under the base: the load Wsw in kN, and the half turns Nsw per metre."""


class FoundationTable(Table):
    soil: Annotated[Name | None, names_of("soils"), BASIC] = None
    friction: Annotated[Number, within(0, 1), BASIC, FRICTION] | None = None
    precast: Flag = False
    adhesion: Annotated[Pressure, up_to(100, 400, in_rock=up_to(500, 1500))] = 0.0
    embedment: Annotated[Size | None, up_to(5, 15)] = None
    passive_resistance: PassiveTable | None = None
    overburden_unit_weight: UnitWeight | None = None
    allowable_bearing: Annotated[Allowable | None, BASIC] = None
    plate_test: PlateTestTable | None = None
    sounding: (
        Annotated[
            list[Reading],
            Len(1, 400),
            NO_UNIT,
            headings(heading("depth"), "Wsw (kN)", heading("turns")),
            by_column(ANY_VALUE, plausible(0.04, 0.05, 1, 1), up_to(500, 5000)),
        ]
        | None
    ) = None
    ground_type: Name | None = None
    crest_bearing: Allowable | None = None
    replacement: ReplacementTable | None = None
    replacement_concrete: ReplacementConcreteTable | None = None
    mixing: Annotated[MixingTable | None, BASIC] = None
    columns: Annotated[ColumnsTable | None, BASIC] = None

    @property
    def improved(self) -> MixingTable | ColumnsTable | None:
        """The ground improved with a binder, of either kind."""
        return self.mixing or self.columns

    @property
    def has_works(self) -> bool:
        return bool(self.replacement or self.replacement_concrete or self.improved)

    @property
    def rock_by_type(self) -> bool:
        """Whether `ground_type` names rock, in either of the built-in tables."""
        return self.ground_type in ("rock", "hard-rock", "cracked-rock", "soft-rock")


class SoundingRule(Table):
    """The long-term allowable bearing is base + per_turn·Nsw."""

    base: NonNegative
    per_turn: NonNegative
    most_turns: Positive
    depth: Annotated[Number, within(0.1, 50)]


class SoundingEstimates(Table):
    """N and qu from a reading. Each pair is the factor of Wsw in kN, and that of Nsw."""

    sand: tuple[NonNegative, NonNegative] = (2.0, 0.067)
    clay: tuple[NonNegative, NonNegative] = (3.0, 0.05)
    strength: tuple[NonNegative, NonNegative] = (45.0, 0.75)
    bearing: tuple[NonNegative, NonNegative] = (30.0, 0.64)  # long-term, where the rod sinks under less than 1 kN
    least_angle: Annotated[Number, within(0, 35)] = 25.0  # φ of the loosest sand
    most_turns: Positive = 300.0  # more is the rod grinding on a stone


class FrictionShare(Table):
    """φB/φ."""

    precast: Share
    from_n: Share


class KeyRule(Table):
    method: Literal["soil-in-front"]
    heights: tuple[NonNegative, Positive]  # least and most, over the base's width
    places: tuple[NonNegative, Share]
    without: NonNegative  # the least sliding factor without the key, in the long term
    cohesion: Flag
    strict: Flag  # a key outside the conditions fails; otherwise it is not counted


class StepLimits(Table):
    riser: Positive
    total: Positive
    total_share: Positive
    tread_share: NonNegative


class DepthFade(Table):
    """Each is the ratio of added pressure to overburden up to which it does not count, and the span of its rise."""

    cover: tuple[NonNegative, Positive] = (0.15, 0.05)  # the weight of the soil over a stratum, as a load on it
    load: tuple[NonNegative, Positive] = (0.05, 0.05)  # the whole pressure


class FoundationRules(Table):
    plate_factors: dict[str, NonNegative]
    sounding: SoundingRule
    sounding_estimates: SoundingEstimates = SoundingEstimates.model_construct()
    self_sinking: Annotated[
        list[tuple[Positive, Positive]], MaxLen(20)
    ]  # down to a depth, the load under which sinking is a warning
    ground_table: str
    ground_tables: Annotated[dict[str, dict[str, Positive]], KN_PER_M2, plausible(5, 20, 1000, 3000)]
    ground_table_height: Annotated[Positive | Literal[False], METRES, up_to(30, 150)] = False  # the highest wall
    friction_share: FrictionShare
    rock_friction_limit: Annotated[Positive, FRICTION]
    key: KeyRule
    spread_angle: Annotated[Number, within(0, 45)]
    spread_from: Literal["peak", "effective", "full"]
    depth_fade: DepthFade = DepthFade.model_construct()
    step_limits: StepLimits
    concrete_share: Share
    slope_method: Literal["berm"]
