"""What a check returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..geom.profile import FAR, Profile
from ..geom.section import Section
from ..language import Text
from ..model.bars import BarSet
from ..model.plain_data import Data
from ..model.project import Project, Wall
from ..model.soil_map import Layer, SoilBand, SoilMap
from ..model.standard import Entry
from .core.formula import Stage, Step
from .core.raft import Raft
from .core.verdict import Check, Status, governing, overall
from .earth_pressure.thrust import EarthPressure
from .layout import Layout
from .loads.cases import Case
from .loads.weights import Body
from .members.bar_choice import Reinforcement
from .members.diagrams import Diagram
from .members.stresses import CUTOFF_SECTIONS, SectionResult
from .quantities.earthworks import Replaced
from .quantities.formulas import Quantity
from .quantities.take_off import TakeOff
from .rebar.detailing import Mark
from .stability.check import Stability

if TYPE_CHECKING:
    from .cliffs.results import CliffFindings
    from .improvement.columns import Columns
    from .liquefaction.assessment import Liquefaction
    from .members.plain_section import PlainSection
    from .piles.results import PileCase, PileDesign
    from .settlement.results import Settlement
    from .slip import SlopeResult
    from .stability.thrust_line import ThrustLine


@dataclass(frozen=True)
class CaseResult:
    """One load case of one wall. What could not be worked out is None, and a check in `stopped` says why."""

    case: Case
    bodies: tuple[Body, ...] = ()
    earth_pressure: EarthPressure | None = None
    load_steps: tuple[Step, ...] = ()  # of water and of loads on the wall
    stability: Stability | None = None
    stem_pressure: EarthPressure | None = None
    sections: tuple[SectionResult, ...] = ()
    diagrams: tuple[Diagram, ...] = ()
    plain_sections: tuple[PlainSection, ...] = ()
    thrust_line: ThrustLine | None = None
    stages: tuple[Stage, ...] = ()  # of any further members
    stopped: tuple[Check, ...] = ()
    piles: PileCase | None = None

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        # The sections that fix a cut-off are at their limit by construction, and would always seem to govern.
        parts = (self.stability, self.piles, self.thrust_line, *self.sections, *self.plain_sections, *self.stages)
        found = (check for part in parts if part for check in part.checks)
        return *self.stopped, *(
            check for check in found if check.section not in CUTOFF_SECTIONS or check.status != "passed"
        )


class Works(NamedTuple):
    """What is settled for the foundation once every case is known."""

    key_bars: BarSet | None = None
    replaced: Replaced | None = None
    raft: Raft | None = None  # of mixed ground, columns or small piles
    columns: Columns | None = None
    settlement: Settlement | None = None

    def layers(self, wall: Wall) -> tuple[Layer, ...]:
        """The new ground in the wall's frame. Where no soil is named for a replacement, the natural one stands in."""
        if self.columns:
            return self.columns.layers
        soil, table = wall.foundation.soil, wall.foundation.table.replacement
        if not (self.replaced and self.replaced.depth and soil and table):
            return ()
        left, floor = (wall.parts.base_width - self.replaced.width) / 2, -self.replaced.depth
        right, soil = left + self.replaced.width, soil._replace(unit_weight=table.unit_weight or soil.unit_weight)
        return (
            Layer(soil, None, ((left, floor), (left, 0.0), (right, 0.0), (right, floor)), "replacement", wall.name),
        )

    def soil_map(self, wall: Wall) -> SoilMap:
        """The wall's ground with its own replacement laid in."""
        fill, layers = wall.ground.soil_map
        return SoilMap(fill, (*layers, *self.layers(wall)))


PRODUCT = "precast.product"
"""The key of the choice of a precast wall's product."""
DEPTHS = "bars.centre_depth"
"""What the key of a choice begins with if it is the standard's depth for bars that were given."""


class Choice(NamedTuple):
    """Something that the project leaves open, and that a check rests on."""

    key: str  # as the project file spells it within the wall's table
    value: str  # the least that serves; for a depth, the one that was taken


class Analysed(NamedTuple):
    """What the check of one family of walls returns."""

    cases: tuple[CaseResult, ...] = ()
    stages: tuple[Stage, ...] = ()  # checks that belong to no load case
    bars: Reinforcement | None = None
    reactions: tuple[CaseResult, ...] = ()  # of a wall that is not checked by cases, for a wall below it
    piles: PileDesign | None = None


@dataclass(frozen=True, slots=True)
class WallResult:
    """Everything that was worked out for one wall."""

    wall: Wall
    section: Section
    cases: tuple[CaseResult, ...]
    stages: tuple[Stage, ...]
    bars: Reinforcement | None
    marks: tuple[Mark, ...]
    take_off: TakeOff
    notes: tuple[Text, ...]
    works: Works = field(default_factory=Works)
    piles: PileDesign | None = None
    covered: frozenset[str] = frozenset()  # the topics, such as settlement, that registered checks answered
    choices: tuple[Choice, ...] = ()  # a design is checked with them; a review states them, and does not check
    slope: SlopeResult | None = None  # global slip, for a wall that is a section of its own and needs it
    liquefaction: Liquefaction | None = None  # None where it was not judged

    @property
    def soil_map(self) -> SoilMap:
        """The ground that was calculated, in the wall's frame."""
        return self.works.soil_map(self.wall)

    @property
    def settlement(self) -> Settlement | None:
        """None where it was not calculated."""
        return self.works.settlement

    @property
    def strata(self) -> tuple[SoilBand, ...]:
        """The soils under the middle of the base, from the top down. The last goes on downwards."""
        middle = self.wall.parts.base_width / 2
        top = Profile.through(self.wall.parts.underside).height(middle)
        return tuple(self.soil_map.column(middle, top, -FAR / 2))

    @property
    def general_checks(self) -> tuple[Check, ...]:
        return tuple(check for part in (*self.stages, self.piles) if part for check in part.checks)

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        return self.take_off.quantities

    @property
    def name(self) -> str:
        return self.wall.name

    @property
    def checks(self) -> tuple[Check, ...]:
        return *self.general_checks, *(check for case in self.cases for check in case.checks)

    @property
    def status(self) -> Status:
        return overall(self.checks)

    @property
    def ok(self) -> bool:
        return self.status == "passed"

    @property
    def governing(self) -> Check | None:
        return governing(self.checks)


class Remedy(NamedTuple):
    """One change that makes a failing wall pass."""

    key: str  # as the project file spells it within the wall's table
    old: float | str
    new: float | str
    result: WallResult  # of the ordinary check with this change alone
    data: Data | None = None  # of the whole project, with this change made


class MoveBack(NamedTuple):
    """The least move back, in metres, at which every check of the project passes."""

    distance: float | None  # None if no move does
    farthest: float  # that was tried


class Remedies(NamedTuple):
    """What was tried for one failing wall, and what served."""

    wall: WallResult
    tried: tuple[str, ...]
    changes: tuple[Remedy, ...]  # the cheapest first
    priced: bool  # ranked by the project's own prices
    move: MoveBack | None = None  # where its position fails


@dataclass(frozen=True, slots=True)
class Assumption:
    """Something that the calculation took for granted, or left out."""

    wall: str | None  # None where it concerns them all
    text: Text


@dataclass(frozen=True, slots=True)
class Results:
    """What `yoheki.check` returns: each wall's results, and those of the site."""

    project: Project
    walls: tuple[WallResult, ...]
    assumptions: tuple[Assumption, ...]
    rules_used: tuple[Entry, ...]
    layout: Layout
    slope: SlopeResult | None
    general_checks: tuple[Check, ...] = ()  # those that belong to no wall
    remedies: tuple[Remedies, ...] = ()  # for the walls that fail; only `build` works them out
    cliffs: CliffFindings | None = None

    @property
    def checks(self) -> tuple[Check, ...]:
        return *(check for wall in self.walls for check in wall.checks), *self.site_checks

    @property
    def site_checks(self) -> tuple[Check, ...]:
        return *self.general_checks, *(check for part in (self.cliffs, self.slope) if part for check in part.checks)

    @property
    def status(self) -> Status:
        return overall(self.checks)

    @property
    def ok(self) -> bool:
        """True only if every check was made, and passed."""
        return self.status == "passed"

    @property
    def holds_only_with(self) -> tuple[tuple[str, Choice], ...]:
        """The chosen bars and replacement that an OK rests on, each with its wall's name."""
        return tuple((wall.name, choice) for wall in self.walls for choice in wall.choices) if self.ok else ()
