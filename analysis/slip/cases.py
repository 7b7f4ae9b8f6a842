"""The load cases of global slip."""

from __future__ import annotations

from typing import NamedTuple

from ...geom.tolerances import ROUNDING
from ...language import Text, say
from ...model.project import Project
from ...model.rules.general import Rules
from ...model.schema.slope import SlopeTable
from ..core.verdict import Check, not_checked
from ..loads.seismic import raised_to_least, standard_kh


class SlipCase(NamedTuple):
    """A load case of global slip, with the factor that it requires."""

    id: str
    kh: float
    required: float
    kv: float = 0.0  # positive upwards

    @property
    def seismic(self) -> bool:
        return self.id == "seismic"

    @property
    def ways(self) -> tuple[SlipCase, ...]:
        """The case with its vertical inertia upwards, and downwards."""
        return (self, self._replace(kv=-self.kv)) if self.kv else (self,)


def slip_cases(
    project: Project, rules: Rules, table: SlopeTable, tall_or_large: bool, notes: list[Text]
) -> tuple[list[SlipCase], list[Check]]:
    """The cases, and a not-checked verdict if an earthquake is required that is left out or of unknown strength."""
    cases = [SlipCase("normal", 0.0, rules.slope.normal_factor[table.land_use or rules.slope.land_use])]
    wanted = project.seismic is not None or tall_or_large
    if table.kh == 0 and tall_or_large:
        return cases, [not_checked("slip", say("note.slip_seismic_required"), "seismic")]
    if table.kh == 0 or (table.kh is None and not wanted and not table.kv):
        notes.append(say("note.slip_seismic_waived" if wanted else "note.slip_no_seismic"))
        return cases, []
    kh = table.kh or _strongest(project, rules, notes)
    if kh is None:
        return cases, [not_checked("slip", say("note.slip_kh_needed"), "seismic")]
    own = max(_standard_khs(project, project.standard.rules).values(), default=0.0)
    if kh and (least := _least_kh(project, rules, table, kh)) > kh + ROUNDING:
        notes.append(say("note.kh_raised", kh=kh, least=least))
        kh = least
    elif kh < own - ROUNDING:
        notes.append(say("note.slip_kh_low", kh=kh, standard=own))
    kv = table.kv if table.kv is not None else project.seismic.kv if project.seismic else 0.0
    if project.seismic and kv < project.seismic.kv:
        notes.append(say("note.slip_kv_low", kv=kv, walls=project.seismic.kv))
    return [*cases, SlipCase("seismic", kh, rules.slope.seismic_factor, kv)], []


def _least_kh(project: Project, rules: Rules, table: SlopeTable, kh: float) -> float:
    """The standard's least for a slope. A coefficient that is taken from the walls is held to their least as well."""
    if not table.kh:
        unlisted = project.standard.rules
        strongest = max(standard_kh(unlisted, name, project.seismic) or 0.0 for name in unlisted.conditions)
        kh = raised_to_least(rules, kh, strongest)
    return max(kh, rules.slope.least_kh)


def _standard_khs(project: Project, rules: Rules) -> dict[str, float]:
    """The standard's seismic coefficients by condition, with the zone factor."""
    seismic = project.seismic
    khs = {name: standard_kh(rules, name, seismic) for name in rules.conditions if rules.conditions[name].seismic}
    return {name: kh * ((seismic and seismic.zone_factor) or 1.0) for name, kh in khs.items() if kh is not None}


def _strongest(project: Project, rules: Rules, notes: list[Text]) -> float | None:
    """The greatest of the project's seismic coefficients."""
    given, zone = (project.seismic.kh, project.seismic.zone_factor) if project.seismic else (None, None)
    if given is not None and not isinstance(given, dict):
        return given
    given = given or {}
    own = [kh for name, kh in _standard_khs(project, rules).items() if name not in given]
    kh = max([*given.values(), *own], default=None)
    if zone is None and kh in own and not project.walls:  # a wall has said so already
        notes.append(say("note.default", key="seismic.zone_factor", value=1.0))
    return kh
