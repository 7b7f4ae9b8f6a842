"""The loads that act in global slip, in the project's own coordinates."""

from __future__ import annotations

from typing import NamedTuple

from ...model.project import LINE_WIDTH, Project, Site, Surcharge
from ...model.rules.general import Rules
from .site import site_walls


class Strip(NamedTuple):
    """A load between two verticals, per horizontal metre."""

    start: float
    end: float
    pressure: float
    push: float  # horizontal, the way of the slide
    level: float | None  # of the push; None on the ground
    live: bool  # its weight may be absent from any part


def acts(rules: Rules, kind: str, seismic: bool) -> bool:
    """Whether a kind of load acts in global slip. Wind and impacts do not: their cases are the wall's alone."""
    rule = rules.loads[kind]
    return bool(rule) and not rule.condition and (not seismic or rule.seismic)


def ground_loads(site: Site, rules: Rules, seismic: bool) -> list[Surcharge]:
    return [load for load in site.surcharges if acts(rules, load.kind, seismic)]


def strips(project: Project, site: Site, rules: Rules, seismic: bool, sign: int) -> list[Strip]:
    """The loads on the ground and the walls. A horizontal one on the ground pushes the way of the slide; one on a wall
    counts only if it does."""
    found = [
        Strip(*_ends(load, sign), load.pressure, abs(load.shear), None, _is_live(rules, load.kind))
        for load in ground_loads(site, rules, seismic)
    ]
    for wall in site_walls(project):
        for load in wall.loads:
            if acts(rules, load.kind, seismic) and not load.impact:
                start, end = sorted(wall.frame.site((x, 0.0))[0] for x in load.x)
                middle, width = (start + end) / 2, max(end - start, LINE_WIDTH)
                push = max(load.horizontal * wall.frame.sign * sign, 0.0)
                level = wall.frame.toe[1] + sum(load.y) / 2
                ends = middle - width / 2, middle + width / 2
                found.append(Strip(*ends, load.vertical / width, push / width, level, _is_live(rules, load.kind)))
    return found


def _ends(load: Surcharge, sign: int) -> tuple[float, float]:
    """A line load's width lies behind its point, whichever way the ground slides, so one on a crest stays on it."""
    return (load.start - LINE_WIDTH, load.start) if load.is_line and sign < 0 else (load.start, load.end)


def _is_live(rules: Rules, kind: str) -> bool:
    rule = rules.loads[kind]
    return bool(rule and rule.live)


def _kinds(project: Project, site: Site) -> tuple[str, ...]:
    loads = (*site.surcharges, *(load for wall in site_walls(project) for load in wall.loads))
    return tuple(dict.fromkeys(load.kind for load in loads))


def left_out(project: Project, site: Site, rules: Rules) -> tuple[str, ...]:
    """The kinds of load that act in no case."""
    return tuple(kind for kind in _kinds(project, site) if not acts(rules, kind, False))


def live_kinds(project: Project, site: Site, rules: Rules) -> tuple[str, ...]:
    """The kinds of load that act, but only where they do harm."""
    return tuple(kind for kind in _kinds(project, site) if acts(rules, kind, False) and _is_live(rules, kind))
