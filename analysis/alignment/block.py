"""One block of a wall along a line: every section checked, with one set of bars for them all."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...geom.lines import even_stops
from ...language import say
from ...model.project import Project, Wall
from ..check import check_project
from ..core.verdict import Check, Status, governing, not_checked, overall, severity
from ..results import Results, WallResult

_TIE = 1e-3  # m
_LEAST_UPPER = 0.1  # m of stem above a cut-off


class Checked(NamedTuple):
    """A cross-section, as a wall of its block's length."""

    station: float
    results: Results

    @property
    def result(self) -> WallResult:
        return self.results.walls[0]

    @property
    def wall(self) -> Wall:
        return self.result.wall

    @property
    def governing(self) -> Check | None:
        return governing(self.results.checks)

    @property
    def levels(self) -> tuple[float, float, float]:
        """The levels of the base, the ground in front, and the crest."""
        base = self.wall.frame.toe[1]
        return base, base + self.wall.ground.front_contact[1], base + self.wall.parts.height


@dataclass(frozen=True, slots=True)
class Block:
    """The length of wall between two joints, with its checked sections."""

    name: str
    start: float
    end: float
    sections: tuple[Checked, ...]  # in order; the first and the last may lie beyond the block's ends
    drawn: Checked  # the one that the bars were chosen for

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def governing(self) -> Checked:
        def rank(section: Checked) -> tuple[tuple[int, float], bool]:
            worst = section.governing
            return severity(worst) if worst else (1, math.inf), section is self.drawn

        return max(self.sections, key=rank)

    @property
    def status(self) -> Status:
        return overall(check for section in self.sections for check in section.results.checks)

    @property
    def stations(self) -> list[float]:
        """Its ends, and the sections between them."""
        inner = (section.station for section in self.sections)
        return [self.start, *(at for at in inner if self.start + _TIE < at < self.end - _TIE), self.end]

    def along(self, values: Iterable[float], stations: Sequence[float] | None = None) -> list[float]:
        """Interpolate a value for each section to `stations`, by default the block's own."""
        places = [section.station for section in self.sections]
        return np.interp(self.stations if stations is None else stations, places, list(values)).tolist()

    def levels(self, stations: Sequence[float] | None = None) -> list[list[float]]:
        """The levels of the base, the ground in front, and the crest."""
        return [self.along(line, stations) for line in zip(*(one.levels for one in self.sections), strict=True)]


def divide(start: float, end: float, fixed: Iterable[float], longest: float) -> list[tuple[float, float]]:
    """The fewest equal blocks between the joints that are fixed, to the millimetre."""
    joints = []
    for first, *others in even_stops(start, end, fixed, longest, _TIE):
        joints += [first, *(round(at, 3) for at in others)]
    return list(pairwise((*joints, end)))


def check_block(name: str, start: float, end: float, projects: Sequence[tuple[float, Project]]) -> Block:
    """Check a block's sections with the bars of the tallest. If another fails with them, each other's are tried in
    turn."""
    own = [Checked(station, check_project(project)) for station, project in projects]
    leads = sorted(own, key=lambda one: (-round(one.wall.parts.height, 3), -_member_utilisation(one)))
    first = None
    for lead in leads if all(one.results.ok for one in own) else leads[:1]:
        block = Block(
            name,
            start,
            end,
            tuple(one if one is lead else built_as(one.station, one.results, lead) for one in own),
            lead,
        )
        first = first or block
        if block.status == "passed":
            return block
    assert first is not None
    return first


def _member_utilisation(section: Checked) -> float:
    return max((check.utilisation or 0.0 for check in section.results.checks if check.section), default=0.0)


def built_as(station: float, section: Project | Results, lead: Checked) -> Checked:
    """A section with the bars and the replaced ground of another. Results spare a wall without bars a second check."""
    project = section.project if isinstance(section, Results) else section
    wall, bars = project.walls[0], lead.result.bars
    if bars:
        cutoff = bars.cutoff
        if cutoff and cutoff.height > wall.parts.length_of("stem") - _LEAST_UPPER:
            cutoff = None
        given = wall.bars._replace(
            sets=bars.sets,
            stirrups=bars.stirrups,
            stem_back_upper=cutoff.upper if cutoff else None,
            cutoff_height=cutoff.height if cutoff else None,
            counterfort=bars.ribs.main if bars.ribs else None,
            ties=bars.ribs.ties if bars.ribs else {},
            key=lead.result.works.key_bars,
        )
        results = check_project(replace(project, walls=(replace(wall, bars=given),)))
        if not wall.bars.cutoff_height:
            results = replace(results, walls=(_without_cutoff_ratio(results.walls[0]),))
    else:
        results = section if isinstance(section, Results) else check_project(project)
    needed, built = results.walls[0].works.replaced, lead.result.works.replaced
    if needed and (built is None or needed.depth > built.depth + _TIE):
        deeper = not_checked("inputs", say("note.line_replacement", depth=needed.depth))
        results = replace(results, general_checks=(*results.general_checks, deeper))
    return Checked(station, results)


def _without_cutoff_ratio(result: WallResult) -> WallResult:
    """The result with no utilisation for its cut-off. A calculated one is near its limit by construction, and would
    always seem to govern."""

    def quiet(check: Check) -> Check:
        return replace(check, utilisation=None) if (check.kind, check.status) == ("cutoff", "passed") else check

    return replace(
        result, stages=tuple(stage._replace(checks=tuple(map(quiet, stage.checks))) for stage in result.stages)
    )
