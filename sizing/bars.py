"""The bars of a sized wall: left open for the search, written in afterwards, and what else would serve."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ..analysis.core.context import Study
from ..analysis.core.verdict import Check
from ..analysis.members.bar_choice import candidates
from ..analysis.results import WallResult
from ..errors import InputError
from ..geom.tolerances import ROUNDING
from ..model.bars import BarSet
from ..model.project import FACES, RIB_BARS, Face
from ..model.reinforcement import TwoLayers
from .target_wall import Data, with_wall
from .trial import CheckedWall, Judge

_SETS = ("stem_back", "stem_front", "base_top", "base_bottom", "stem_distribution", "base_distribution")
_CHOSEN = (*_SETS, "stem_back_upper", "cutoff_height", "second_layer", "stirrups", "key")
_TRIED = 3  # for each face, besides the chosen bars


class BarOption(NamedTuple):
    """Main bars for one face, with which the whole wall passed the check."""

    face: Face
    trial: CheckedWall

    @property
    def governing(self) -> Check | None:
        """Of the sections at which these bars are in tension."""
        sections = (section for case in self.trial.result.cases for section in case.sections)
        own = {
            (check.case, section.name) for section in sections if section.face == self.face for check in section.checks
        }
        return self.trial.worst_of([check for check in self.trial.result.checks if (check.case, check.section) in own])


def left_open(bars: Data) -> Data:
    """[walls.bars] with only what is no choice of bars, such as their depth."""
    return {key: value for key, value in bars.items() if key not in (*_CHOSEN, *RIB_BARS)}


def as_chosen(result: WallResult) -> Data:
    """The keys of [walls.bars] that give the bars which the check used."""
    bars, table = result.bars, {}
    if bars is None:
        return table
    for face, layers in bars.mats.items():
        table[face] = str(layers.outer if isinstance(layers, TwoLayers) else layers)
        if isinstance(layers, TwoLayers):
            table["second_layer"] = table.get("second_layer", {}) | {face: str(layers.inner), "gap": layers.gap}
    if bars.cutoff:
        table |= {"stem_back_upper": str(bars.cutoff.upper), "cutoff_height": bars.cutoff.height}
    if bars.stirrups:
        across = min(web.across for web in bars.stirrups.values())
        table["stirrups"] = {member: str(web.along) for member, web in bars.stirrups.items()} | {"across": across}
    if bars.ribs:
        table["counterfort"] = str(bars.ribs.main)
        table |= {f"{member}_ties": str(ties) for member, ties in bars.ribs.ties.items()}
    if result.works.key_bars:
        table["key"] = str(result.works.key_bars)
    return table


def _with_bars(judge: Judge, trial: CheckedWall, bars: Data) -> CheckedWall | None:
    """The wall with these bars, or None unless it passes."""
    number = judge.subject.number
    with suppress(InputError):
        changed = judge(with_wall(trial.data, number, {**trial.data["walls"][number], "bars": bars}))
        return changed if changed.ok else None
    return None


def with_bars_given(judge: Judge, trial: CheckedWall) -> CheckedWall:
    """The wall with its chosen bars written into the project, and checked again. If they cannot be written as they are,
    they stay open."""
    given = trial.data["walls"][judge.subject.number].get("bars", {})
    written = _with_bars(judge, trial, given | chosen) if (chosen := as_chosen(trial.result)) else None
    return written if written and written.cost <= trial.cost * (1 + ROUNDING) else trial


def bar_options(judge: Judge, trial: CheckedWall) -> tuple[BarOption, ...]:
    """For each face in tension whose bars were left open: those chosen, and the next heavier that also pass."""
    chosen, rules = trial.result.bars, judge.subject.project.standard.rules
    given, found = trial.data["walls"][judge.subject.number].get("bars", {}), []
    kept = given.keys() & judge.subject.typed.get("bars", {}) if judge.subject.options.keep_bars else ()
    for face in FACES:
        if chosen is None or face in kept or not BarOption(face, trial).governing:
            continue
        own = chosen.sets[face]
        heavier = [bars for bars in candidates(Study(trial.result.wall, rules)) if bars.area > 0.99 * own.area]
        found.append(BarOption(face, trial))
        for bars in [bars for bars in heavier if bars != own][:_TRIED]:
            table = given | {face: str(bars)}
            if face == "stem_back" and "stem_back_upper" not in kept:  # the search may have given them
                table.pop("stem_back_upper", None)
            if face == "stem_back" and not chosen.ribs and 2 * bars.spacing <= max(rules.bar_spacings):
                table["stem_back_upper"] = str(BarSet(bars.bar, 2 * bars.spacing))
            if passed := _with_bars(judge, trial, table):
                found.append(BarOption(face, passed))
    return tuple(found)
