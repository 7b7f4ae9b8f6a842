"""Which searches are made in a case: those that the project asks for, and those that its ground calls for."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from ...geom.daylight import circle_stretches
from ...geom.tolerances import ROUNDING
from ...model.project import Project, Site
from ...model.rules.general import Rules
from ...model.schema.slope import SlopeTable
from .cases import SlipCase
from .extent import WeakGround
from .fill import Fill
from .site import Box, site_walls

RESTRICTIONS = ("circle", "surface", "direction", "exit", "entry")
_SEAM_METHOD = "spencer"  # the only one whose factor on a block does not depend on a centre of moments


class MethodRun(NamedTuple):
    """One method on one set of surfaces."""

    method: str
    mode: str  # "circular", "non-circular" or "given"
    table: SlopeTable
    bottom: float | None  # None where the project gives none that holds
    unasked: str | None = None  # "unrestricted" or "weak-layer"
    seams: tuple[str, ...] = ()


def runs_of(
    site: Site, rules: Rules, table: SlopeTable, case: SlipCase, fill: Fill | None, weak: WeakGround, required: bool
) -> list[MethodRun]:
    """Where the site requires the check, no restriction answers it: the whole section is searched as well."""
    runs = [MethodRun(method, mode, table, site.bottom) for method, mode in _asked(rules, table, case, fill)]
    bottom = site.bottom
    if required and (is_restricted(table, rules) or weak.cut_off):
        depth = table.least_depth and min(table.least_depth, rules.slope.least_depth)
        table = table.model_copy(update={**dict.fromkeys((*RESTRICTIONS, "moment_centre")), "least_depth": depth})
        bottom = None if weak.cut_off else bottom
        runs += [
            MethodRun(method, mode, table, bottom, "unrestricted") for method, mode in _asked(rules, table, case, fill)
        ]
    chosen = table.circle or table.surface or (table.search == "circular" and not required)
    if weak.seams and not chosen and table.search != "non-circular":
        runs.append(MethodRun(_SEAM_METHOD, "non-circular", table, bottom, "weak-layer", weak.seams))
    return runs


def is_restricted(table: SlopeTable, rules: Rules) -> bool:
    return any(getattr(table, key) for key in RESTRICTIONS) or (table.least_depth or 0.0) > rules.slope.least_depth


def _asked(rules: Rules, table: SlopeTable, case: SlipCase, fill: Fill | None) -> list[tuple[str, str]]:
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


def directions(project: Project, site: Site, box: Box, table: SlopeTable) -> list[int]:
    """The ways in which something may slide, downhill first: +1 is to the left."""
    if table.direction:
        return [1 if table.direction == "left" else -1]
    if table.circle or table.surface:
        circle = table.circle
        line = (
            circle_stretches(site.surface, circle.centre, circle.radius)[0] if circle else sorted(table.surface or ())
        )
        return [1, -1] if line[-1][1] >= line[0][1] else [-1, 1]
    ways = {1 if b[1] > a[1] else -1 for a, b in pairwise(site.surface) if abs(b[1] - a[1]) > ROUNDING}
    ways |= {wall.frame.sign for wall in site_walls(project)}
    edges = (edge for load in site.surcharges for edge in ((1, load.start), (-1, load.end)))
    ways |= {way for way, x in edges if box.left <= x <= box.right}
    return sorted(ways, reverse=True) or [1]
