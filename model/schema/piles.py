"""A wall's [walls.piles] table. docs/piles.md explains each key."""

from typing import Annotated, Literal, NamedTuple

from annotated_types import Interval, Len
from pydantic import Strict

from ..bars import BarSet
from ..reinforcement import BarGroup
from .facts import BASIC, KN_PER_M, KN_PER_M2, METRES, MILLIMETRES, N_PER_MM2, examples
from .liquefaction import GradingTable
from .ranges import ANY_VALUE, N_VALUE, plausible, up_to
from .table import Name, Number, Positive, Pressure, Size, Table, UnitWeight, empty, within

PileType = Literal["cast-in-place", "precast", "steel", "small-pipe"]
Tip = Literal["hinged", "free", "fixed"]
SoilKind = Literal["sand", "gravel", "clay"]
Modulus = Annotated[Number, within(10, 5e6), KN_PER_M2, plausible(100, 1000, 500_000, 5e6)]
SkinFriction = Annotated[Number, within(0, 500), KN_PER_M2, up_to(200, 400)]
Factor = Annotated[Number, within(0, 1), ANY_VALUE]


class PileRowTable(Table):
    x: Size  # from the toe
    count: Annotated[int, Strict(), within(1, 5000), up_to(500, 5000)]  # in the wall's length


class PileLayerTable(Table):
    thickness: Annotated[Number, within(0.01, 100), METRES, up_to(50, 100)]
    kind: SoilKind
    n_value: Annotated[Number, within(0, 300), N_VALUE]
    unit_weight: UnitWeight
    cohesion: Annotated[Pressure | None, up_to(500, 1500)] = None
    modulus: Modulus | None = None
    skin_friction: SkinFriction | None = None
    negative_friction: SkinFriction | None = None
    lateral_factor: Factor | None = None
    seismic_factor: Factor = 1.0
    grading: GradingTable | None = None


class PileSoilTable(Table):
    """A soil's [pile] table: what a layer of the piles has, and a soil has not."""

    kind: SoilKind | None = None
    modulus: Modulus | None = None
    skin_friction: SkinFriction | None = None
    negative_friction: SkinFriction | None = None
    lateral_factor: Factor | None = None
    seismic_factor: Factor = 1.0


class PilesTable(Table):
    type: PileType
    method: Annotated[Name | None, BASIC] = None
    support: Literal["end-bearing", "friction"]
    diameter: Annotated[Number, within(0.04, 4), METRES, up_to(2.5, 4)]
    length: Annotated[Number, within(1, 100), METRES, up_to(60, 100)]
    rows: Annotated[list[PileRowTable], Len(1, 12)]
    layers: Annotated[list[PileLayerTable], Len(1, 60), BASIC] = empty(list)
    head: Literal["fixed", "hinged"] = "fixed"
    tip: Tip | None = None
    water_depth: Annotated[Number, within(0, 200), METRES, up_to(50, 200)] | None = None
    tip_resistance: Annotated[Number, within(0, 30_000), KN_PER_M2, plausible(30, 300, 12_000, 20_000)] | None = None
    axial_spring: Annotated[Number, within(1000, 1e8), KN_PER_M, plausible(2000, 10_000, 3e6, 2e7)] | None = None
    bars: Annotated[str | None, examples("24-D19"), BASIC] = None
    bar_depth: Annotated[Number, within(20, 500), MILLIMETRES, BASIC, plausible(20, 20, 300, 500)] | None = None
    steel: Name | None = None
    concrete: Annotated[Positive | None, N_PER_MM2, BASIC, ANY_VALUE] = None
    hoops: Annotated[str | None, examples("D16@150"), BASIC] = None
    thickness: Annotated[Number, within(2, 300), MILLIMETRES, BASIC, ANY_VALUE] | None = None
    plug: Annotated[Number, within(100, 10_000), MILLIMETRES, BASIC, ANY_VALUE] | None = None
    prestress: Annotated[Number, within(1, 12), N_PER_MM2, BASIC, ANY_VALUE] | None = None
    grade: Annotated[Name | None, BASIC] = None
    corrosion: Annotated[Number, within(0, 10), MILLIMETRES, plausible(0.05, 0.5, 5, 10)] | None = None
    wing: Annotated[Number, Interval(gt=0, le=2), METRES, BASIC, ANY_VALUE] | None = None
    wing_thickness: Annotated[Number, within(3, 100), MILLIMETRES, BASIC, ANY_VALUE] | None = None
    joints: Annotated[int, Strict(), within(0, 15), ANY_VALUE] | None = None

    @property
    def small(self) -> bool:
        return self.type == "small-pipe"

    @property
    def pipe(self) -> bool:
        """Whether it is a steel pipe, of any size."""
        return self.type in ("steel", "small-pipe")

    @property
    def tip_diameter(self) -> float:
        return self.wing or self.diameter


class Piles(NamedTuple):
    """The table with its names resolved and its rows in order, front first."""

    given: PilesTable
    rows: tuple[PileRowTable, ...]
    method: str
    tip: Tip
    bars: BarGroup | None  # None where the head of a small pile is only capped
    hoops: BarSet | None
    steel: str  # of the bars
    material: str  # a key of the rules: the concrete's strength or the pipe's grade; empty for a precast pile
    footing: str  # the key of the rules' concrete that stands for the wall's
    corrosion: float  # mm
    from_site: bool = False  # the layers and the water in `given` were taken from the site

    @property
    def total(self) -> int:
        return sum(row.count for row in self.rows)
