"""Global slip: the methods of slices on the site's whole section."""

from __future__ import annotations

from itertools import pairwise

from ...geom.daylight import circle_stretches
from ...language import Text, named, say
from ...model.project import Project, Site
from ...model.rules.general import Rules
from ...model.schema.slope import SlopeTable
from ..core.verdict import not_checked
from .cases import SlipCase, slip_cases
from .fill import Fill, classify
from .loads import left_out
from .results import MethodResult, SlopeResult
from .search import by_search, on_given
from .site import Extent, extent_of, features, layers_of, site_walls, water_line
from .terrain import terrain_of

__all__ = ["SlopeResult", "check_slope"]


def check_slope(project: Project, rules: Rules, table: SlopeTable, tall: bool) -> SlopeResult:
    """Check the whole section against slip. `tall` says that some wall on it is high enough for earthquakes."""
    site = project.site
    if site is None:
        return SlopeResult((not_checked("slip", say("note.slip_no_site")),), ())
    notes: list[Text] = []
    fill = classify(site, table.fill, rules, notes)
    cases, missing = slip_cases(project, rules, table, tall or bool(fill and fill.kinds), notes)
    extent = _extent(project, site, table)
    notes += _assumptions(project, site, table, extent)
    findings: list[MethodResult] = []
    for case in cases:
        terrains = [terrain_of(project, site, rules, table, case, extent, sign) for sign in _ways(project, site, table)]
        if terrains[0].ponded:
            notes.append(say("note.slip_ponded"))
        for method, mode in _plan(rules, table, case, fill):
            if mode == "given":
                finding = on_given(terrains, site, table, method, notes)
            else:
                depth = table.least_depth or rules.slope.least_depth
                finding = by_search(terrains, site, table, method, mode, depth, notes)
            findings.append(finding)
            notes += _warnings(finding)
    checks = (*(finding.check for finding in findings), *missing)
    return SlopeResult(checks, tuple(dict.fromkeys(notes)), tuple(findings), fill, extent, table.stress)


def _plan(rules: Rules, table: SlopeTable, case: SlipCase, fill: Fill | None) -> list[tuple[str, str]]:
    """Each method, and how it comes by its surfaces."""
    mode = "given" if table.circle or table.surface else table.search or "circular"
    if table.methods:
        return [(method, mode) for method in dict.fromkeys(table.methods)]
    if table.surface or mode == "non-circular":
        return [(rules.slope.non_circular_method, mode)]
    plan = {rules.slope.method: mode}
    if case.seismic and fill and "valley" in fill.kinds and mode == "circular" and not table.search:
        plan[rules.slope.non_circular_method] = "non-circular"
    return list(plan.items())


def _ways(project: Project, site: Site, table: SlopeTable) -> list[int]:
    """The ways in which something may slide, downhill first: +1 is to the left."""
    if table.direction:
        return [1 if table.direction == "left" else -1]
    if table.circle or table.surface:
        circle = table.circle
        line = (
            circle_stretches(site.surface, circle.centre, circle.radius)[0] if circle else sorted(table.surface or ())
        )
        return [1, -1] if line[-1][1] >= line[0][1] else [-1, 1]
    left, _, right, _ = features(project, site)
    ways = {1 if b[1] > a[1] else -1 for a, b in pairwise(site.surface) if abs(b[1] - a[1]) > 1e-9}
    ways |= {wall.frame.sign for wall in site_walls(project)}
    ways |= {way for load in site.surcharges for way, x in ((1, load.start), (-1, load.end)) if left <= x <= right}
    return sorted(ways, reverse=True) or [1]


def _extent(project: Project, site: Site, table: SlopeTable) -> Extent:
    """The search's own range, widened to hold whatever the user names."""
    left, right, bottom = extent_of(project, site)
    points = list(table.surface or ())
    if table.circle:
        points += circle_stretches(site.surface, table.circle.centre, table.circle.radius)[0]
    xs = [*(x for x, _ in points), *(table.exit or ()), *(table.entry or ())]
    return Extent(min([left, *(x - 1 for x in xs)]), max([right, *(x + 1 for x in xs)]), bottom)


def _assumptions(project: Project, site: Site, table: SlopeTable, extent: Extent) -> list[Text]:
    walls, searched = site_walls(project), not (table.circle or table.surface)
    wet = water_line(project, False) or water_line(project, True)
    bare = tuple(wall.name for wall in walls if not wall.foundation.soil)
    apart = tuple(wall.name for wall in project.walls if not wall.ground.shared)
    own_water = any(wall.water and all(note.key != "note.water_from_table" for note in wall.notes) for wall in walls)
    unused = tuple(named("load", kind) for kind in left_out(project, site, project.standard.rules))
    restricted = tuple(key for key in ("direction", "exit", "entry") if getattr(table, key))
    found = [
        (not searched, say("note.slip_given")),
        (searched and restricted, say("note.slip_restricted", keys=restricted)),
        (searched and site.bottom is None, say("note.slip_bottom", level=extent.bottom)),
        (not site.layers and layers_of(project), say("note.slip_foundation_soil")),
        (not site.layers and bare, say("note.slip_one_soil", names=bare, soil=site.soil.name)),
        (not wet and not table.ru, say("note.slip_dry")),
        (wet and not site.water_table, say("note.slip_wall_water")),
        (site.water_table and own_water, say("note.slip_site_water")),
        (not site.surcharges, say("note.slip_no_surcharge")),
        (unused, say("note.slip_loads_left_out", kinds=unused)),
        (any(wall.channel_depth for wall in walls), say("note.slip_channel_empty")),
        (apart, say("note.slip_walls_apart", names=apart)),
        (table.stress == "total", say("note.slip_total_stress")),
        (table.countermeasure, say("note.slip_support")),
    ]
    return [text for applies, text in found if applies]


def _warnings(finding: MethodResult) -> list[Text]:
    found = list(finding.critical.remarks if finding.critical else ())
    if finding.edges:
        found.append(say("note.slip_edge", edges=tuple(named("edge", edge) for edge in finding.edges)))
    if finding.unsolved:
        found.append(say("note.slip_unsolved", count=finding.unsolved, tried=finding.tried))
    if finding.method == "two-dimensional" and finding.critical and finding.critical.surface.radius is None:
        x, y = finding.critical.surface.centre
        found.append(say("note.slip_pivot", x=x, y=y))
    names = {"case": named("case", finding.case.id), "method": named("section", finding.method)}
    return [say("note.slip_about", **names, text=text) for text in found]
