"""A project as the analysis sees it: drawings read, names resolved, each wall in its own frame."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from shapely.geometry.base import BaseGeometry

from ..geom.frame import Frame
from ..geom.outline import clockwise
from ..geom.parts import Parts
from ..geom.profile import Profile
from ..geom.section import Point, Ring
from ..geom.upright import Upright
from ..language import Text
from .bars import BarSet
from .cliff_site import CliffSite
from .groundwater import Groundwater
from .precast import Precast, Product
from .reinforcement import BarGroup, Stirrups
from .schema.detailing import CornerTable
from .schema.drawing import DrawingTable
from .schema.fence import FenceTable
from .schema.foundation import FoundationTable, PassiveTable
from .schema.liquefaction import LiquefactionTable
from .schema.piles import Piles
from .schema.project_file import CaseTable, Purpose, RockTable, SeismicTable
from .schema.report import ReportTable
from .schema.settlement import SettlementTable
from .schema.slope import SlopeTable
from .schema.wall import CounterfortsTable, FrontChannelTable, MasonryTable
from .schema.works import PricesTable, WorksTable
from .soil_map import SAME_LEVEL, Layer, Soil, SoilMap
from .soundings import Sounding
from .standard import Standard
from .wall_types import WALL_TYPES, WallType

Member = Literal["stem", "toe", "heel"]
Face = Literal["stem_back", "stem_front", "base_top", "base_bottom", "stem_distribution", "base_distribution"]
FACES: tuple[Face, ...] = ("stem_back", "stem_front", "base_top", "base_bottom")
RIB_BARS = ("counterfort", "stem_ties", "heel_ties")  # the keys of [walls.bars] that belong to counterforts


LINE_WIDTH = 0.001  # m: a line load is a strip this narrow


class Surcharge(NamedTuple):
    """A load on the ground, per horizontal metre."""

    kind: str
    pressure: float
    start: float
    end: float
    number: int = 0  # its place among the project's loads
    shear: float = 0.0  # horizontal, towards the wall's front
    name: str | None = None
    inertial: bool = True  # False for a reaction, which holds its own inertia

    @property
    def is_line(self) -> bool:
        return self.end - self.start < 1.5 * LINE_WIDTH


class WallLoad(NamedTuple):
    """A load on the concrete, per metre of wall. Each part is spread evenly between its two ends, which may be one."""

    kind: str
    name: str | None
    vertical: float
    x: tuple[float, float]
    horizontal: float  # towards the front
    y: tuple[float, float]
    impact: bool = False  # the forces are then for the whole block, not for a metre
    rock: RockTable | None = None  # the horizontal force is then that of its fall
    fence: FenceTable | None = None  # whose weight or push it is
    part_of: str | None = None  # of a fence's weight: the kind of the load that gave it, by which a case may name it


class Levels(NamedTuple):
    """Water levels above the base."""

    front: float
    back: float
    lined: bool = False  # the water in front is in a channel: it weighs on the toe, and buoys nothing


class Water(NamedTuple):
    """A wall's water levels, normally and in an earthquake."""

    normal: Levels
    seismic: Levels


class Foundation(NamedTuple):
    """What a wall stands on."""

    soil: Soil | None
    friction: float | None
    adhesion: float
    embedment: float | None
    overburden_unit_weight: float | None
    allowable_bearing: dict[str, float]  # by term; empty where the formula is to be used
    passive: PassiveTable | None
    table: FoundationTable  # as it was typed, for the tests of the ground and the works under the base
    natural_soil: Soil | None  # under replaced ground
    named_soil: Soil | None = None  # that of the key `soil`; a weaker layer under the base displaces it from `soil`
    sounded: bool = False  # some sounding speaks for the ground under it

    @property
    def on_rock(self) -> bool:
        """By the soil under the base, or by `ground_type` where no layer says otherwise. Weathered rock is soil."""
        if self.soil and self.soil.cliff == "soft-rock":
            return True
        return self.table.rock_by_type and self.soil == self.named_soil

    @property
    def by_soundings(self) -> bool:
        """Whether soundings give the allowable bearing. They do unless there is another way, or a replacement."""
        table = self.table
        other = self.allowable_bearing or table.plate_test or table.ground_type or table.replacement
        return bool(table.sounding) or (self.sounded and not other)

    @property
    def by_formula(self) -> bool:
        table = self.table
        return bool(self.soil) and not (
            self.allowable_bearing or table.plate_test or self.by_soundings or table.ground_type
        )


class GivenBars(NamedTuple):
    """The bars that the user gave. The analysis chooses the rest."""

    sets: dict[Face, BarSet]
    centre_depth: dict[Face, float]
    stem_back_upper: BarSet | None
    cutoff_height: float | None
    stirrups: dict[str, Stirrups]  # by member
    counterfort: BarGroup | None
    ties: dict[str, BarSet]  # by member
    key: BarSet | None = None
    most_utilisation: float = 1.0  # of the bars that are chosen: less than 1 where [walls.design] asks for a margin


class NamedSection(NamedTuple):
    """A section of a member that the user asked to have checked."""

    name: str
    member: Member
    from_root: float


class Site(NamedTuple):
    """The section that the walls share, in the project's own coordinates."""

    surface: tuple[Point, ...]  # left to right, through any concrete, level beyond its ends
    soil: Soil
    layers: tuple[Layer, ...]
    water_table: tuple[Point, ...] | None
    bottom: float | None
    surcharges: tuple[Surcharge, ...]
    under_layers: tuple[Layer, ...] = ()  # what the walls' foundations and piles say of the natural ground
    over_layers: tuple[Layer, ...] = ()  # replaced ground, and piles' layers that are weaker than `layers` says
    groundwater: Groundwater = Groundwater()  # the water that is calculated; `water_table` is only one way to give it
    soundings: tuple[Sounding, ...] = ()

    @property
    def soil_map(self) -> SoilMap:
        """The ground that is calculated. `layers` is only the part of it that the project lists."""
        return SoilMap(self.soil, (*self.under_layers, *self.layers, *self.over_layers))


class Cut(NamedTuple):
    """The face of the natural ground behind the backfill."""

    face: Profile
    friction_angle: float | None


class Ground(NamedTuple):
    """The ground round one wall, in that wall's frame."""

    surface: Profile
    backfill: Profile  # the surface from where it leaves the wall's back
    front_contact: Point
    soil: Soil
    layers: tuple[Layer, ...]
    cut: Cut | None
    shared: bool  # part of the site's section, not a section of the wall's own
    water_table: Profile | None = None  # the site's
    under_layers: tuple[Layer, ...] = ()  # as the site's
    over_layers: tuple[Layer, ...] = ()
    floor: float = 0.0  # the lowest level of the wall's underside
    owner: str | None = None  # the wall's name
    groundwater: Groundwater = Groundwater()  # the water that is calculated; `water_table` is only one way to give it
    soundings: tuple[Sounding, ...] = ()  # the points that speak for this wall
    sounded_layers: tuple[tuple[Layer, ...], tuple[Layer, ...]] = (), ()  # what they add under `layers`, and over
    stated_dry: bool = False  # the project says that there is no ground water, and has not just left it out

    @property
    def soil_map(self) -> SoilMap:
        """The ground that is calculated. `layers` is only the part of it that the project lists."""
        return SoilMap(self.soil, (*self.under_layers, *self.layers, *self.over_layers))

    @property
    def layered(self) -> bool:
        """Whether any soil but the fill may lie above the base. The wall's own natural ground does not count."""
        others = (layer for layer in self.soil_map.layers if layer.origin == "layers" or layer.wall != self.owner)
        return any(y > self.floor + SAME_LEVEL for layer in others for _, y in layer.points)

    def regions(self) -> list[tuple[Soil, BaseGeometry]]:
        """Where each soil lies, the surface aside."""
        return self.soil_map.regions()


@dataclass(frozen=True, slots=True)
class Wall:
    """One wall, with its ground and loads. Its frame has the toe at the origin and the soil on the right."""

    name: str
    kind: str
    frame: Frame
    axis: Upright  # the plane of the section at the wall's start, in the plan of the model that it came from
    parts: Parts  # of all the concrete
    footing: Ring | None  # what of it is not blocks
    length: float
    concrete: str  # a key of the standard's table: the design strength
    steel: str
    drainage_mat: bool
    ground: Ground
    surcharges: tuple[Surcharge, ...]
    loads: tuple[WallLoad, ...]
    counterforts: CounterfortsTable | None
    corners: tuple[CornerTable, ...]
    masonry: MasonryTable | None
    channel_depth: float | None
    front_channel: FrontChannelTable | None
    unknown_structure: bool  # an existing wall of which only the shape is known; it is not itself checked
    water: Water | None
    works: WorksTable
    foundation: Foundation
    bars: GivenBars
    sections: tuple[NamedSection, ...]
    notes: tuple[Text, ...]  # what reading it had to assume or repair
    piles: Piles | None = None
    at_rest: bool = False  # it cannot yield, and takes the pressure at rest
    limits: tuple[float | None, float | None] = (None, None)  # the site's x of the property lines, in front and behind
    toe_loads: tuple[WallLoad, ...] = ()  # the weight of loads on the ground over the toe, which is never counted on
    precast: Precast | None = None
    own_water: bool = False  # `water` is typed, and not read off the ground's

    @property
    def traits(self) -> WallType:
        return WALL_TYPES[self.kind]

    @property
    def reinforced(self) -> bool:
        return self.traits.reinforced

    @property
    def exposed_height(self) -> float:
        return round(self.parts.height - self.ground.front_contact[1], 5)

    @property
    def on_site(self) -> Ring:
        """The outline in the project's own coordinates."""
        return clockwise([self.frame.site(point) for point in self.parts.outline])

    @property
    def block_on_site(self) -> Ring | None:
        """The replacement concrete under the toe, in the project's own coordinates."""
        if (block := self.foundation.table.replacement_concrete) is None:
            return None
        front, back = -block.projection, block.width
        corners = (front, 0.0), (back, 0.0), (back, -block.depth), (front, -block.depth)
        return clockwise([self.frame.site(point) for point in corners])

    @property
    def property_lines(self) -> tuple[float | None, float | None]:
        """In the wall's frame: in front, and behind."""
        front, back = (None if limit is None else self.frame.x(limit) for limit in self.limits)
        return front, back

    def within_property(self, left: float, right: float) -> tuple[float, float]:
        """A span of x under the base, cut off at the property lines, but never short of the base itself."""
        front, back = self.property_lines
        return (
            left if front is None else max(left, min(front, 0.0)),
            right if back is None else min(right, max(back, self.parts.base_width)),
        )

    def seen_from(self, other: "Wall") -> Ring:
        """The outline in another wall's frame."""
        return other.frame.ring(self.on_site)


class ImplausibleValue(NamedTuple):
    """An input that no real site has. It withholds the OK."""

    wall: str | None  # the wall whose key it is; None for one that they share
    reason: Text


@dataclass(frozen=True, slots=True)
class Project:
    """What `yoheki.load` returns and `yoheki.check` takes."""

    path: Path
    title: str
    language: str
    report: ReportTable
    standard: Standard
    seismic: SeismicTable | None
    prices: PricesTable | None
    walls: tuple[Wall, ...]
    site: Site | None  # None where every wall is a section of its own
    cases: dict[str, CaseTable | Literal[False]]
    slope: SlopeTable | None
    drawing: DrawingTable
    notes: tuple[Text, ...]  # what reading the ground had to assume or repair
    assumed: tuple[str, ...]  # inputs still marked as provisional
    inputs: tuple[Path, ...]  # every file that was read
    digests: dict[Path, str]  # their SHA-256
    data: dict[str, Any]  # as it was typed, for trying changes
    implausible_values: tuple[ImplausibleValue, ...] = ()
    purpose: Purpose = "design"  # a review chooses nothing
    cliff: CliffSite | None = None
    # The walls and the site, read again with other rows of their tables in the precast walls of these names.
    with_products: Callable[[Mapping[str, Product]], tuple[tuple[Wall, ...], Site | None]] | None = field(
        default=None, compare=False, repr=False
    )
    confirmed: tuple[str, ...] = ()  # keys that are meant as they stand, though they look like slips
    settlement: SettlementTable | None = None
    liquefaction: LiquefactionTable | None = None
