"""Global slip: the methods of slices on the site's whole section."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...language import Text, say
from ...model.project import Project, Site
from ...model.rules.general import Rules
from ...model.schema.slope import SlopeTable
from ..core.verdict import OutOfRange, not_checked
from .cases import SlipCase, slip_cases
from .extent import WeakGround, deeper_bottom, extent_of, weak_ground
from .fill import classify
from .given import on_given
from .notes import assumptions, warnings
from .plan import Run, directions, is_restricted, runs_of
from .results import MethodResult, SlopeResult
from .search import Searched, by_search
from .site import site_walls
from .terrain import Terrain, terrain_of
from .verdicts import Scope, conclude, stopped, worst_by_part

__all__ = ["SlopeResult", "check_slope"]

_LOWER = 1e-3  # of a factor: a deeper search that gains less has found the same surface


def check_slope(
    project: Project, rules: Rules, table: SlopeTable, tall: bool, reasons: Sequence[Text] = ()
) -> SlopeResult:
    """Check the whole section against slip.

    `tall` says that some wall on it is high enough for earthquakes, and `reasons` why the site requires the check.
    """
    site = project.site
    if site is None:
        return SlopeResult((not_checked("slip", say("note.slip_no_site")),), ())
    weak = weak_ground(project, site, rules)
    section = _Section(project, site, rules, weak, list(reasons))
    notes, required = section.notes, bool(reasons)
    fill = classify(site, table.fill, rules, notes)
    cases, missing = slip_cases(project, rules, table, tall or bool(fill and fill.kinds), notes)
    extent = extent_of(project, site, table, weak.bottom if site.bottom is None else site.bottom)
    notes += assumptions(project, site, table, extent, required)
    findings = []
    for case in cases:
        for run in runs_of(site, rules, table, case, fill, weak, required):
            if run.unasked == "unrestricted":
                notes.append(say("note.slip_under_bottom" if weak.cut_off else "note.slip_unrestricted"))
            elif run.seams:
                notes.append(say("note.slip_seams", soils=run.seams))
            findings.append(finding := section.result(case, run))
            notes += warnings(finding)
    checks = (*(check for finding in findings for check in finding.checks), *missing)
    found = tuple(dict.fromkeys(notes))
    return SlopeResult(checks, found, tuple(findings), fill, extent, table.stress, tuple(reasons), project)


@dataclass
class _Section:
    """The section that is being checked, and the notes that its runs gather."""

    project: Project
    site: Site
    rules: Rules
    weak: WeakGround
    notes: list[Text]
    _terrains: dict[tuple[object, ...], Terrain] = field(default_factory=dict)

    def result(self, case: SlipCase, run: Run) -> MethodResult:
        complete = run.mode != "given" and not (is_restricted(run.table, self.rules) or run.seams)
        scope = Scope(case, run, site_walls(self.project), complete)
        bottom = self.weak.bottom if run.bottom is None else run.bottom
        try:
            found, unsettled = self._search(case, run, bottom), set()
            if run.bottom is None and run.mode != "given":
                found, unsettled = self._test_bottom(scope, found, bottom)
        except OutOfRange as stop:
            return stopped(scope, stop.reason)
        return conclude(scope, found, unsettled, self.notes)

    def _search(self, case: SlipCase, run: Run, bottom: float) -> Searched:
        project, site, table = self.project, self.site, run.table
        extent, terrains = extent_of(project, site, table, bottom), []
        for sign in directions(project, site, table):
            for way in case.ways:
                if (key := (way, extent, sign)) not in self._terrains:
                    self._terrains[key] = terrain_of(project, site, self.rules, table, way, extent, sign)
                terrains.append(self._terrains[key])
        if terrains[0].ponded:
            self.notes.append(say("note.slip_ponded"))
        if run.mode == "given":
            return on_given(terrains, site, table, run.method, self.notes)
        return by_search(terrains, run, table.least_depth or self.rules.slope.least_depth)

    def _test_bottom(self, scope: Scope, found: Searched, bottom: float) -> tuple[Searched, set[str | None]]:
        """Search deeper where a pass might be owed to the assumed bottom. The pass stands if the factor could fall as
        much again as it did; the parts for which it could not are returned with the surfaces."""
        case, soft = scope.case, self.weak.soft_floor and not (scope.case.seismic or scope.run.seams)
        doubted = {
            name: item.factor
            for name, item in worst_by_part(found.candidates, scope.walls).items()
            if item.factor >= case.required and (soft or "bottom" in item.edges)
        }
        if not doubted:
            return found, set()
        level = deeper_bottom(self.project, self.site, bottom)
        deeper = self._search(case, scope.run, level)
        lowest = {name: item for name, item in worst_by_part(deeper.candidates, scope.walls).items() if name in doubted}
        fallen = {name: item for name, item in lowest.items() if item.factor < doubted[name] * (1 - _LOWER)}
        unsettled = {
            name
            for name, item in fallen.items()
            if item.factor - (doubted[name] - item.factor if "bottom" in item.edges else 0.0) < case.required
        }
        if unsettled or not fallen:
            return found, unsettled
        self.notes.append(say("note.slip_deeper", level=level))
        return found._replace(
            candidates=[*found.candidates, *deeper.candidates], tried=found.tried + deeper.tried
        ), set()
