"""The case of global slip in which the ground has liquefied."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...language import Text, named, say
from ...model.project import Project, Site, Wall
from ...model.rules.general import Rules
from ...model.soil_map import Layer
from ..core.verdict import Check, not_checked
from ..liquefaction import may_liquefy
from .cases import SlipCase
from .extent import WeakGround, weak_ground
from .site import features, site_walls

CASE = "liquefied"
_SEAM_ANGLE = 20.0  # degrees: a stratum with less left counts as liquefied for the search


class Liquefied(NamedTuple):
    """A section on its weakened ground."""

    project: Project
    site: Site
    layers: tuple[Layer, ...]  # those of the site that are weakened
    case: SlipCase
    weak: WeakGround  # a block may slide on any liquefied stratum, however thick, so each is a seam
    doubt: Text | None  # why a failure is only a call for data


def liquefied_section(
    project: Project, site: Site, rules: Rules, cases: Sequence[SlipCase], notes: list[Text], missing: list[Check]
) -> Liquefied | None:
    """None where no ground is weakened. Pore pressure peaks after the strongest shaking, so by default no inertia
    acts; the earthquake case has that, on sound ground."""
    walls = site_walls(project)
    if not may_liquefy(project, site, walls):
        return None
    from ..liquefaction.site import liquefy_site

    kh = max(case.kh for case in cases)
    layers, lacking, undecided = liquefy_site(project, site, rules, bool(kh))
    if not walls:  # otherwise each wall says so
        missing += [not_checked("slip", reason, CASE) for reason in lacking]
    if not layers:
        return None
    case = SlipCase(CASE, kh and kh * rules.liquefaction.slip_inertia, rules.slope.seismic_factor)
    notes.append(say("note.slip_liquefied", kh=case.kh))
    site = site._replace(over_layers=(*site.over_layers, *layers))
    if site.groundwater.seismic:  # the higher of the two
        higher = max(filter(None, site.groundwater), key=lambda line: max(y for _, y in line))
        site = site._replace(groundwater=site.groundwater._replace(normal=higher))

    def on_it(wall: Wall) -> Wall:
        over = (*wall.ground.over_layers, *(layer.in_frame(wall.frame) for layer in layers))
        return replace(wall, ground=wall.ground._replace(over_layers=over)) if wall.ground.shared else wall

    project = replace(project, site=site, walls=tuple(map(on_it, project.walls)))
    weak = weak_ground(project, site, features(project, site), rules, False)
    loose = (layer.soil.name for layer in layers if layer.soil.friction_angle < _SEAM_ANGLE)
    seams = dict.fromkeys((*weak.seams, *loose))
    doubt = say("note.liquefaction_undecided", check=named("check", "slip")) if undecided else None
    return Liquefied(project, site, layers, case, weak._replace(seams=tuple(seams)), doubt)
