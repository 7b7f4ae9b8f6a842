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
from .gentle_banks import banks_are_gentle, without_standing_banks
from .given import on_given
from .liquefied import liquefied_section
from .notes import assumptions, pile_remedies, warnings
from .plan import MethodRun, directions, is_restricted, runs_of
from .results import MethodResult, SlopeResult
from .search import Searched, by_search
from .site import Box, Extent, features, site_walls
from .terrain import Terrain, terrain_of
from .verdicts import Scope, Unsettled, conclude, stopped, worst_by_part

__all__ = ["SlopeResult", "check_slope"]

_LOWER = 1e-3  # of a factor: a further search that gains less has found the same surface


def check_slope(
    project: Project,
    rules: Rules,
    table: SlopeTable,
    tall: bool,
    reasons: Sequence[Text] = (),
    until: str | None = None,
) -> SlopeResult:
    """Check the whole section against slip.

    `tall` says that some wall on it is high enough for earthquakes, and `reasons` why the site requires the check.
    Sizing names a wall as `until`: the check then ends at the first search that fails it.
    """
    site = project.site
    if site is None:
        return SlopeResult((not_checked("slip", say("note.slip_no_site")),), ())
    box, gentle = features(project, site), banks_are_gentle(project, site, rules.slope, reasons)
    weak = weak_ground(project, site, box, rules, tall or project.seismic is not None)
    section = _Section(project, site, box, rules, weak, list(reasons), gentle)
    notes, required = section.notes, bool(reasons)
    fill = classify(site, table.fill, rules, notes)
    cases, missing = slip_cases(project, rules, table, tall or bool(fill and fill.kinds), notes)
    extent = extent_of(site, box, table, weak.bottom if site.bottom is None else site.bottom)
    notes += assumptions(project, site, table, extent, required)
    findings = []
    sections = [(section, case) for case in cases]
    if liquefied := liquefied_section(project, site, rules, cases, notes, missing):
        weakened = _Section(
            liquefied.project, liquefied.site, box, rules, liquefied.weak, notes, False, liquefied.doubt
        )
        sections.append((weakened, liquefied.case))
    plan = [
        (own, case, run)
        for own, case in sections
        for run in runs_of(site, rules, table, case, fill, own.weak, required)
    ]
    if until:  # an earthquake is the likelier to fail it
        plan.sort(key=lambda entry: not entry[1].seismic)
    for own, case, run in plan:
        if run.unasked == "unrestricted":
            notes.append(say("note.slip_under_bottom" if own.weak.cut_off else "note.slip_unrestricted"))
        elif run.seams:
            notes.append(say("note.slip_seams", soils=run.seams))
        if (finding := own.result(case, run)) is None:
            continue
        findings.append(finding)
        notes += warnings(finding)
        if until and any(part.wall == until and part.check.status == "failed" for part in finding.parts):
            break
    notes += pile_remedies(site_walls(project), table, findings)
    checks = (*(check for finding in findings for check in finding.checks), *missing)
    found, layers = tuple(dict.fromkeys(notes)), liquefied.layers if liquefied else ()
    return SlopeResult(checks, found, tuple(findings), fill, extent, table.stress, tuple(reasons), project, layers)


@dataclass
class _Section:
    """The section that is being checked, and the notes that its runs gather."""

    project: Project
    site: Site
    box: Box
    rules: Rules
    weak: WeakGround
    notes: list[Text]
    gentle_banks: bool  # surfaces that carry no wall need only stand
    doubt: Text | None = None  # why a failure on this ground is only a call for data
    _terrains: dict[tuple[object, ...], Terrain] = field(default_factory=dict)

    def result(self, case: SlipCase, run: MethodRun) -> MethodResult | None:
        """The result of one run; None if it was along a seam, and no worst surface lies in that."""
        complete = run.mode != "given" and not (is_restricted(run.table, self.rules) or run.seams)
        scope = Scope(case, run, site_walls(self.project), complete)
        bottom = self.weak.bottom if run.bottom is None else run.bottom
        try:
            found, unsettled = self._search(case, run, extent_of(self.site, self.box, run.table, bottom)), {}
            if run.mode != "given":
                found, unsettled = self._test_limits(scope, found, bottom)
        except OutOfRange as stop:
            return stopped(scope, stop.reason)
        if run.seams and found.candidates:
            along = [item for item in found.candidates if not item.solved.soils.isdisjoint(run.seams)]
            if not along:
                return None
            found = found._replace(candidates=along)
        if self.gentle_banks and not run.seams:
            found = without_standing_banks(found, case, self.rules.slope, self.notes)
        result = conclude(scope, found, unsettled, self.notes)
        return stopped(scope, self.doubt) if self.doubt and result.check.status == "failed" else result

    def _search(self, case: SlipCase, run: MethodRun, extent: Extent) -> Searched:
        project, site, table = self.project, self.site, run.table
        terrains = []
        for sign in directions(project, site, self.box, table):
            for way in case.ways:
                if (key := (way, extent, sign)) not in self._terrains:
                    self._terrains[key] = terrain_of(project, site, self.rules, table, way, extent, sign)
                terrains.append(self._terrains[key])
        if terrains[0].ponded:
            self.notes.append(say("note.slip_ponded"))
        if run.mode == "given":
            return on_given(terrains, site, table, run.method, self.notes)
        return by_search(terrains, run, table.least_depth or self.rules.slope.least_depth)

    def _test_limits(self, scope: Scope, found: Searched, bottom: float) -> tuple[Searched, Unsettled]:
        """Search further where a pass might be owed to a limit that the search chose for itself. The pass stands if
        the factor could fall as much again as it did. The parts for which it could not are returned too."""
        case, run = scope.case, scope.run
        soft = self.weak.soft_floor and run.bottom is None and not (case.seismic or run.seams)
        passing = {
            name: item
            for name, item in worst_by_part(found.candidates, scope.walls).items()
            if item.factor >= case.required
        }
        edges = {
            name: _own_edges(run, (*item.edges, "bottom") if soft else item.edges) for name, item in passing.items()
        }
        if not (doubted := {edge for own in edges.values() for edge in own}):
            return found, {}
        level = deeper_bottom(self.box, bottom) if "bottom" in doubted else bottom
        extent = extent_of(self.site, self.box, run.table, level, wider="bottom" not in doubted)
        further, unsettled, lower = self._search(case, run, extent), {}, False
        for name, item in worst_by_part(further.candidates, scope.walls).items():
            fall = passing[name].factor - item.factor if edges.get(name) else 0.0
            if fall > _LOWER * item.factor:
                lower = True
                if item.factor - (fall if _own_edges(run, item.edges) else 0.0) < case.required:
                    unsettled[name] = edges[name]
        if unsettled or not lower:
            return found, unsettled
        self.notes.append(say("note.slip_further", **extent._asdict()))
        candidates = [*found.candidates, *further.candidates]
        return found._replace(candidates=candidates, tried=found.tried + further.tried), {}


def _own_edges(run: MethodRun, edges: Sequence[str]) -> tuple[str, ...]:
    """Those of the edges that the project does not give."""
    given = {"exit": run.table.exit, "entry": run.table.entry, "bottom": run.bottom}
    return tuple(dict.fromkeys(edge for edge in edges if edge in given and given[edge] is None))
