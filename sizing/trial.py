"""One candidate, read as any project is and put through the ordinary check."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ..analysis.check import check_project
from ..analysis.core.verdict import Check, governing, severity
from ..analysis.global_slip import check_global_slip, needs_slip
from ..analysis.in_part import check_one_wall, has_parts, stability_in
from ..analysis.layout import Layout, review_layout
from ..analysis.quantities.cost import Cost, cost
from ..analysis.results import WallResult
from ..errors import InputError
from ..importers.project.project_file import project_from
from ..importers.project.references import resolve
from ..importers.project.soils import read_soils
from ..importers.project.walls import Shared, read_wall
from ..importers.text.validation import validate
from ..model.project import Project, Wall
from ..model.schema.project_file import ProjectTable
from ..model.schema.works import PricesTable
from .design_margin import all_pass, takes_margin, with_margin
from .target_wall import Data, Subject, with_wall

_OF_THE_INPUT = ("inputs", "height", "surcharge", "soil_class", "seismic", "cases")
_OF_THE_INPUT += ("liquefaction", *(f"liquefaction_{name}" for name in ("index", "crust", "factor", "displacement")))
GROUND_CHECKS = frozenset((
    "bearing", "natural_soil", "given_bearing", "settlement", "tilt", "residual", "settlement_data", "liquefaction",
    "liquefaction_index", "liquefaction_crust", "liquefaction_factor", "liquefaction_displacement",
    "liquefaction_reach", "liquefied_bearing", "liquefied_sliding",
))  # fmt: skip
"""The kinds of check that ground works may mend."""
_UNDERGROUND = ("layers", "boring", "soundings", "water_table", "water_source")  # a wall's own section may use these


def beyond_sizing(result: WallResult) -> list[Check]:
    """The checks that hold the wall back and that none of its dimensions or bars can change."""
    return [check for check in result.general_checks if check.kind in _OF_THE_INPUT and check.status != "passed"]


class _Section(NamedTuple):
    """A candidate's section, checked but for global slip."""

    project: Project
    layout: Layout
    walls: Sequence[WallResult]  # the candidate's, at the least
    beyond: tuple[Check, ...]
    alone: bool = False


def _slip_checks(section: _Section, name: str) -> tuple[Check, ...]:
    """A wall's verdicts on the surfaces that carry it. No dimension of it would mend a bank."""
    project = section.project
    _, walls = check_global_slip(project, section.layout, section.walls, project.standard.rules, until=name)
    return tuple(check for wall in walls if wall.name == name for check in wall.checks if check.kind == "slip")


def _not_passed(checks: Iterable[Check]) -> tuple[Check, ...]:
    return tuple(check for check in checks if check.status != "passed")


def _least_stable(walls: Sequence[WallResult]) -> tuple[str, str] | None:
    """The name of the wall and the id of the listed case in which stability fails by the most."""
    failures = (
        (severity(check), (wall.name, result.case.id))
        for wall in walls
        for result in wall.cases
        if result.stability and not result.case.further
        for check in result.stability.checks
        if check.status == "failed"
    )
    return max(failures, default=(None, None))[1]


class CheckedWall(NamedTuple):
    """A candidate wall with the result of its check and its cost."""

    data: Data  # of the whole project
    result: WallResult
    beyond: tuple[Check, ...]  # of the site and of neighbouring walls, so far as this wall answers for them
    bill: Cost
    slip_pending: bool  # global slip, which takes many times as long as a wall, is still to be checked
    margin: float = 0.0  # of [walls.design]
    waived: frozenset[str] = frozenset()  # the kinds of check that it need not pass
    alone: bool = False  # of the other walls, only their positions have been checked

    @property
    def checks(self) -> tuple[Check, ...]:
        """Against limits that are stricter by the margin."""
        found = *self.result.checks, *self.beyond
        if self.waived:
            found = tuple(check for check in found if check.kind not in self.waived)
        return tuple(with_margin(check, self.result.wall, self.margin) for check in found) if self.margin else found

    @property
    def cost(self) -> float:
        """Yen for a metre of wall."""
        return self.bill.total / self.result.wall.length

    @property
    def ok(self) -> bool:
        """Whether it passes, with the margin to spare."""
        if self.waived:
            return all(check.status == "passed" for check in self.checks)
        own = self.result.checks if self.margin else ()
        return self.result.ok and all_pass((*own, *self.beyond), self.result.wall, self.margin)

    @property
    def governing(self) -> Check | None:
        return self.worst_of((*self.result.checks, *self.beyond))

    def worst_of(self, checks: Sequence[Check]) -> Check | None:
        """The check that governs, against the standard's own limit. With a margin, a check that passes and takes none
        is left aside."""
        wall = self.result.wall
        held = [check for check in checks if check.status != "passed" or takes_margin(check, wall)]
        return governing(held if self.margin and held else checks)


Watch = Callable[[CheckedWall | None], None]
"""Told of each candidate as it is checked, and with None of each wall that the screen reads. It may raise, to stop."""


class Judge:
    """Checks and prices candidates for one wall. A candidate must pass, must leave the site passing, and must not fail
    a neighbour that passed before."""

    def __init__(
        self, subject: Subject, prices: PricesTable, watch: Watch | None = None, waived: frozenset[str] = frozenset()
    ) -> None:
        self.subject, self.prices, self._watch = subject, prices, watch or (lambda _: None)
        self.count, self._waived = 0, waived
        self.latest: CheckedWall | None = None  # the candidate that was checked last
        self._slips: dict[object, tuple[Check, ...]] = {}
        self._beyond: dict[str, tuple[Check, ...]] = {}
        self._sound: set[str] = set()
        self._unstable: tuple[str, str] | None = None  # the wall that last lost its stability, and the case
        self._stands_lowest = False  # in a section whose walls can be checked one at a time
        if subject.wall.ground.shared and sum(wall.ground.shared for wall in subject.project.walls) > 1:
            before = check_project(subject.project, slip=False)
            self._sound = {wall.name for wall in before.walls if wall.ok and wall.name != subject.wall.name}
            over_another = any(tier.upper.name == subject.wall.name for tier in before.layout.tiers)
            self._stands_lowest = has_parts(subject.project) and not over_another

    def __call__(self, data: Data, slip: bool = True) -> CheckedWall:
        """Check and price the wall in this project data. Raises InputError where the data is no sound project."""
        return self._judged(data, self._with_neighbours(data), math.inf if slip else -math.inf)

    def in_search(self, data: Data, to_beat: float, neighbours: bool = False) -> CheckedWall:
        """The same, less what seldom decides. Global slip is left out unless the wall costs less than `to_beat`. So,
        unless the `neighbours` are asked for, are the walls above one that stands over no other."""
        alone = self._stands_lowest and not neighbours
        return self._judged(data, self._alone(data) if alone else self._with_neighbours(data), to_beat)

    @property
    def knows_failure(self) -> bool:
        """Whether `fails_again` has anything to try."""
        return self._unstable is not None

    def fails_again(self, data: Data) -> bool:
        """Whether the wall or a neighbour loses its stability as with an earlier candidate, so that this one cannot
        pass. One case of one wall is worked out. Raises InputError."""
        if self._unstable is None:
            return False
        (name, case), project = self._unstable, self.read(data)[0]
        wall = next(wall for wall in project.walls if wall.name == name)
        checks = stability_in(project, review_layout(project, project.standard.rules), wall, case)
        fails = any(check.status == "failed" and check.kind not in self._waived for check in checks)
        self.count += fails
        return fails

    def _with_neighbours(self, data: Data) -> _Section:
        """Bars do nothing to the other walls, so these are checked once for each shape."""
        project, wall = self._in_section(data)
        shape = self._without_bars(data) if len(project.walls) > 1 and has_parts(project) else None
        if shape and shape in self._beyond:
            layout = review_layout(project, project.standard.rules)
            return _Section(project, layout, (check_one_wall(project, layout, wall),), self._beyond[shape])
        results = check_project(project, slip=False)
        neighbours = [found for found in results.walls if found.name in self._sound]
        beyond = *results.site_checks, *_not_passed(check for found in neighbours for check in found.checks)
        if shape:
            judged = [found for found in results.walls if found.name in {wall.name, *self._sound}]
            self._beyond[shape], self._unstable = beyond, _least_stable(judged) or self._unstable
        return _Section(results.project, results.layout, results.walls, beyond)

    def _alone(self, data: Data) -> _Section:
        project, wall = self._in_section(data)
        layout = review_layout(project, project.standard.rules)
        stages = (stage for other in project.walls if other.name in self._sound for stage in layout.stages_of(other))
        misplaced = _not_passed(check for stage in stages for check in stage.checks)
        return _Section(project, layout, (check_one_wall(project, layout, wall),), misplaced, alone=True)

    def _judged(self, data: Data, section: _Section, slip_under: float) -> CheckedWall:
        """Global slip is checked for a wall that passes all else, and costs less than `slip_under`."""
        own = next(found for found in section.walls if found.name == self.subject.wall.name)
        bill, pending = cost(own.quantities, self.prices), needs_slip(section.project, section.layout, section.walls)
        margin = self.subject.options.margin
        trial = CheckedWall(data, own, section.beyond, bill, pending, margin, self._waived, section.alone)
        if pending and trial.cost < slip_under and own.ok and not _not_passed(section.beyond):
            wall = own.wall
            if (shape := (wall.kind, wall.on_site, own.works.layers(wall))) not in self._slips:  # not the bars
                self._slips[shape] = _slip_checks(section, wall.name)
            trial = trial._replace(beyond=(*section.beyond, *self._slips[shape]), slip_pending=False)
        self.count, self.latest = self.count + 1, trial
        self._watch(trial)
        return trial

    def _without_bars(self, data: Data) -> str:
        wall = data["walls"][number := self.subject.number]
        return repr(with_wall(data, number, {key: value for key, value in wall.items() if key != "bars"}))

    def read(self, data: Data) -> tuple[Project, Wall]:
        """The wall, in a project of those that share its section. Raises InputError."""
        self._watch(None)
        return self._in_section(data)

    def _in_section(self, data: Data) -> tuple[Project, Wall]:
        project = self._project(data)
        wall = next(wall for wall in project.walls if wall.name == self.subject.wall.name)
        if wall.ground.shared:
            return replace(project, walls=tuple(other for other in project.walls if other.ground.shared)), wall
        return replace(project, walls=(wall,), site=None, slope=self.subject.project.slope), wall

    def wall(self, data: Data) -> Wall:
        """The wall alone, without reading the standard and the site again. Raises InputError."""
        if len(data["walls"]) > 1:
            return self.read(data)[1]
        self._watch(None)
        rules = self.subject.project.standard.rules
        table, drawings, _ = resolve(validate(ProjectTable, data), rules, self.subject.file.path.parent)
        return read_wall(Shared(table, rules, read_soils(table.soils, rules, []), drawings), 0, self.subject.wall.name)

    def _project(self, data: Data) -> Project:
        """A wall that is a section of its own is read alone, or each of many would wait for all the rest."""
        file, name, wall = self.subject.file, self.subject.wall.name, data["walls"][self.subject.number]
        if len(data["walls"]) > 1 and "source" not in wall and "surface" in wall.get("ground", ()):
            own = (load for load in data.get("loads", ()) if name in load.get("walls", [name]))
            alone = {key: value for key, value in data.items() if key != "slope"} | {
                "walls": [{**wall, "name": name}],
                "loads": [{key: value for key, value in load.items() if key != "walls"} for load in own],
            }
            if data["ground"].keys().isdisjoint(_UNDERGROUND):
                alone["ground"] = {"soil": data["ground"]["soil"]}
            with suppress(InputError):  # as where a case names another wall's load
                return project_from(file._replace(data=alone))
        return project_from(file._replace(data=data))
