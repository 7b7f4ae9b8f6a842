"""For each check that a reviewed wall fails: the least single change with which that check passes.

`remedy.py` looks for one change that makes the whole wall pass. A wall that fails in two ways may have none, and its
marked-up drawing still has to say what each failure needs.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

from ..analysis.core.context import Study
from ..analysis.members.bar_choice import candidates
from ..analysis.members.demand import centre_depth
from ..analysis.results import Remedy, Results, WallResult
from ..analysis.review import Failure, failures
from ..errors import InputError
from ..importers.text.toml_file import TomlFile
from ..model.bars import BarSet
from ..model.project import FACES
from ..model.reinforcement import BarGroup, layers
from .levers import Lever, dimension_levers, is_in_place, key_lever, ladder, least_index, spelt, thickness_levers
from .prices import STAND_IN
from .target_wall import Data, Subject, redrawn, with_wall
from .transcript import changeable
from .trial import CheckedWall, Judge

_DEPTH_STEP, _DEPTH_REACH = 5.0, 60.0  # mm
_OF_BARS = ("concrete", "steel", "shear", "bond", "cutoff", "cover", "clear_spacing", "least_steel", "bar_pitch")
_OF_BARS += ("anchorage", "bar_size")
_OF_SHAPE_NEVER = ("cover", "least_steel", "bar_pitch", "bar_size", "soil_class", "joints")


def corrections(results: Results, result: WallResult) -> dict[Failure, Remedy | None]:
    """None where no change that was tried serves. Failures of global slip, which are slow to try, are left out."""
    project = results.project
    if not failures(result):
        return {}
    number = [wall.name for wall in project.walls].index(result.name)
    try:
        judge = Judge(_written_out(changeable(TomlFile(project.path, "", project.data), number)), STAND_IN)
        before = failures(judge(judge.subject.file.data, slip=False).result)
    except InputError:  # a file that the project names has changed since it was read
        return {}
    subject = judge.subject
    of_shape = [*dimension_levers(subject), *thickness_levers(subject), *key_lever(subject, result)]
    of_bars = list(_bar_levers(subject))
    levers = [*of_bars, *of_shape]

    @cache
    def attempt(which: int, index: int) -> CheckedWall | None:
        try:
            trial = judge(levers[which].apply(levers[which].values[index]), slip=False)
        except InputError:
            return None
        return trial if is_in_place(subject, trial.result) else None

    def cures(failure: Failure, which: int, index: int) -> bool:
        trial = attempt(which, index)
        return trial is not None and _passes(trial.result, failure, result)

    def least(failure: Failure) -> Remedy | None:
        """Of the changes that serve, one that fails no other check; of those, the cheapest."""
        found = []
        for which, lever in enumerate(levers):
            relevant = _is_of(lever, failure) if which < len(of_bars) else failure.kind not in _OF_SHAPE_NEVER
            index = least_index(lever, partial(cures, failure, which)) if relevant else None
            if index is not None and (trial := attempt(which, index)):
                harm = len(failures(trial.result).keys() - before.keys())
                found.append((harm, trial.cost, Remedy(lever.key, lever.old, spelt(lever.values[index]), trial.result)))
        return min(found, key=lambda entry: entry[:2])[2] if found else None

    return {failure: least(failure) for failure in failures(result) if failure in before}


def _written_out(subject: Subject) -> Subject:
    """With its outline and ground as numbers, so that the drawing is not read again for each change."""
    wall = subject.wall
    if not (subject.given.source and subject.movable) or wall.footing:
        return subject
    return Subject.of(subject.file._replace(data=redrawn(subject, wall.parts.outline)), subject.number)


def _passes(trial: WallResult, failure: Failure, before: WallResult) -> bool:
    """A check that can no longer be made has not passed."""

    def unchecked(result: WallResult) -> set[tuple[str, str | None]]:
        return {(check.kind, check.case) for check in result.checks if check.status == "not-checked"}

    return failure not in failures(trial) and unchecked(trial) <= unchecked(before)


def _is_of(lever: Lever, failure: Failure) -> bool:
    """Whether these bars lie in the member that fails."""
    own = lever.key.removeprefix("bars.").removeprefix("centre_depth.")
    if failure.kind not in _OF_BARS or lever.key.startswith("bars.centre_depth") != (failure.kind == "cover"):
        return False
    member = failure.member.removeprefix("bars-").replace("-ties", "_ties")
    families = {"toe": ("base",), "heel": ("base", "heel"), "stem": ("stem", "cutoff"), "": ("stem", "base", "cutoff")}
    return own.startswith(families.get(member, (member,)) + (("stem_ties",) if member == "counterfort" else ()))


def _bar_levers(subject: Subject) -> Iterator[Lever]:
    """Heavier bars in each place, a higher cut-off, and more cover."""
    wall, typed = subject.wall, subject.typed.get("bars", {})
    given, study = wall.bars, Study(wall, subject.project.standard.rules)
    depths = {face: centre_depth(study, face) for face in FACES}

    def changed(key: str, new: object) -> Data:
        return with_wall(subject.file.data, subject.number, {**subject.typed, "bars": {**typed, key: new}})

    sets: dict[str, BarSet | None] = {face: layers(bars)[0] for face, bars in given.sets.items()}
    sets |= {"stem_back_upper": given.stem_back_upper, "key": given.key}
    sets |= {f"{member}_ties": ties for member, ties in given.ties.items()}
    for key, old in sets.items():
        if old:
            values = [str(new) for new in candidates(study) if new.area > 0.99 * old.area and new != old]
            yield Lever(f"bars.{key}", str(old), values, partial(changed, key), False)
    if ribs := given.counterfort:
        values = [str(BarGroup(count, ribs.bar)) for count in range(ribs.count + 1, 3 * ribs.count + 6)]
        yield Lever("bars.counterfort", str(ribs), values, partial(changed, "counterfort"), False)
    if height := given.cutoff_height:
        heights = ladder(height, subject.options.grid, wall.parts.length_of("stem") - height)
        yield Lever("bars.cutoff_height", height, heights, partial(changed, "cutoff_height"), False)
    for face in given.sets.keys() & depths.keys():
        deeper = ladder(depths[face], _DEPTH_STEP, _DEPTH_REACH)
        yield Lever(
            f"bars.centre_depth.{face}",
            depths[face],
            deeper,
            lambda new, face=face: changed("centre_depth", depths | {face: new}),
            False,
        )
