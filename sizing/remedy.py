"""For a wall that fails: each single change that makes it pass, at its smallest."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ..analysis.core.context import Study
from ..analysis.global_slip import without_slip
from ..analysis.members.bar_choice import candidates
from ..analysis.quantities.cost import cost
from ..analysis.results import Remedies, Remedy, Results, WallResult
from ..errors import InputError
from ..importers.text.toml_file import TomlFile
from .bars import left_open
from .grid import BATTER_STEP, BATTERS, key_for
from .least import least_passing
from .move_back import least_move
from .prices import STAND_IN, unpriced_items
from .target_wall import Data, Subject, reshaped, stretched, with_wall
from .transcript import changeable, same_verdicts
from .trial import CheckedWall, Judge, beyond_sizing

_KEY_WIDTHS = (0.3, 0.4, 0.5, 0.6, 0.8)
_MOVED = 1e-5  # m: a toe that shifts by less stays where it is
_ON_LINE = 1e-6  # m: concrete this far over a property line is on it
_ON_STEP = 1e-6  # of a step


class _Lever(NamedTuple):
    """One thing about a wall that can be changed, and the values to try."""

    key: str
    old: float | str
    values: Sequence[Any]  # from the smallest change up
    apply: Callable[[Any], Data]
    steady: bool  # more of it helps more, so the values can be bisected


def with_remedies(results: Results) -> Results:
    """The results, with the smallest changes that would make each failing wall pass. Every one has been through the
    ordinary check."""
    project, found = results.project, []
    for result in results.walls:
        if result.status == "failed" and not beyond_sizing(result):
            number = [wall.name for wall in project.walls].index(result.name)
            found.append(_remedies(TomlFile(project.path, "", project.data), number, result, results))
    return replace(results, remedies=tuple(filter(None, found)))


def _remedies(file: TomlFile, number: int, result: WallResult, results: Results) -> Remedies | None:
    prices = results.project.prices
    priced = prices is not None and not unpriced_items(cost(result.quantities, prices))
    try:
        judge = Judge(changeable(file, number), prices if prices and priced else STAND_IN)
        if not same_verdicts(judge(judge.subject.file.data, slip=False).result, without_slip(result)):
            return None  # the project, or a file that it names, has changed since it was read
    except InputError:
        return None
    excused = {(check.kind, check.case) for check in results.general_checks if check.status != "passed"}

    def attempt(lever: _Lever, index: int, slip: bool = False) -> CheckedWall | None:
        try:
            trial = judge(lever.apply(lever.values[index]), slip)
        except InputError:
            return None
        harmless = all(check.status == "passed" or (check.kind, check.case) in excused for check in trial.beyond)
        return trial if trial.result.ok and harmless and _in_place(judge.subject, trial.result) else None

    levers = [*_dimensions(judge.subject), *_key(judge.subject, result), *_bars(judge, result)]
    passed: list[tuple[float, Remedy]] = []
    for lever in levers:
        index = (least_passing if lever.steady else _first)(partial(attempt, lever), len(lever.values))
        if index is not None and lever.key == "heel" and not attempt(lever, index, slip=True):
            # Of all the dimensions, only the heel drives the slip surfaces deeper.
            index = least_passing(partial(attempt, lever, slip=True), len(lever.values))
        if index is not None and (trial := attempt(lever, index, slip=True)):
            new = lever.values[index]
            passed.append((trial.cost, Remedy(lever.key, lever.old, _spelt(new), trial.result)))
    changes = tuple(change for _, change in sorted(passed, key=lambda pair: pair[0]))
    tried, move = tuple(dict.fromkeys(lever.key for lever in levers)), least_move(judge.subject, results)
    return Remedies(result, tried, changes, priced, move) if levers or move else None


def _spelt(value: Any) -> float | str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {number}" for key, number in value.items()) + " }"
    return value


def _in_place(subject: Subject, result: WallResult) -> bool:
    """Whether the changed wall is inside any property lines, and on its works. Piles, steps and replacement concrete
    are placed from the toe: were it to move, they would be a second change."""
    wall, frame, options = subject.wall, subject.wall.frame, subject.options
    works = wall.piles or wall.parts.base_form == "stepped" or wall.foundation.table.replacement_concrete
    if works and abs(frame.x(result.wall.frame.toe[0])) > _MOVED:
        return False
    xs = [frame.x(x) for x, _ in result.wall.on_site]
    ahead = options.front_limit is not None and min(xs) < frame.x(options.front_limit) - _ON_LINE
    return not (ahead or (options.back_limit is not None and max(xs) > frame.x(options.back_limit) + _ON_LINE))


def _first(passes: Callable[[int], object], count: int) -> int | None:
    return next(filter(passes, range(count)), None)


def _ladder(old: float, step: float, reach: float) -> list[float]:
    """The multiples of the step beyond the old value."""
    sign = 1 if reach > 0 else -1
    first = int((sign * old / step + _ON_STEP) // 1) + 1
    return [round(sign * (first + i) * step, 4) + 0.0 for i in range(max(round(abs(reach) / step), 1))]


def _drawn_slabs(subject: Subject) -> Iterator[_Lever]:
    """A longer toe or heel, which are all that is tried of a drawn wall."""
    parts = subject.wall.parts

    def longer(slab: str, old: float, new: float) -> Data:
        return stretched(subject, slab, new - old)

    for slab, old in (("toe", parts.toe_length), ("heel", parts.heel_length)):
        if old and parts.base_form == "level" and not subject.wall.footing:
            values = _ladder(old, subject.options.grid, parts.height)
            yield _Lever(slab, round(old, 4), values, partial(longer, slab, old), True)


def _dimensions(subject: Subject) -> Iterator[_Lever]:
    wall, grid, given = subject.wall, subject.options.grid, subject.dimensions
    parts = wall.parts
    if not subject.movable:
        return
    if subject.drawn:
        yield from _drawn_slabs(subject)
        return
    also = ("stem_top", "back_batter") if wall.traits.stacked else ()
    names = [name for name in dict.fromkeys((*wall.traits.sized, *also)) if name in given]
    if "stem_bottom" in given and all(name in given for name in BATTERS):  # one of the three follows from the others
        del given["back_batter"]
    if wall.reinforced and "stem_bottom" not in given:
        if all(name in given for name in BATTERS):
            names.append("back_batter")
        else:
            names.append("stem_bottom")

    def changed(name: str, new: float) -> Data:
        return reshaped(subject, wall.kind, given | {name: new}, subject.typed)

    for name in names:
        old = given.get(name, round(parts.back.root[0] - parts.front.root[0], 4))
        if name not in BATTERS:
            reach = parts.height * (1.0 if name in ("toe", "heel") else 0.25)
            yield _Lever(name, old, _ladder(old, grid, reach), partial(changed, name), True)
        else:
            # A leaning back widens the base by standing more upright.
            leans = name == "back_batter" and wall.traits.back_overhangs
            values = _ladder(abs(old), BATTER_STEP, -abs(old)) if leans else _ladder(old, BATTER_STEP, 0.5)
            yield _Lever(name, old, values, partial(changed, name), True)


def _key(subject: Subject, result: WallResult) -> Iterator[_Lever]:
    wall = subject.wall
    slides = any(check.kind == "sliding" and check.status == "failed" for check in result.checks)
    fits = not wall.traits.stacked and wall.parts.base_form == "level" and wall.foundation.soil
    if slides and fits and not (subject.drawn or wall.parts.key or subject.options.key is False):
        places = ((width, key_for(subject, wall.parts.base_width, width)) for width in _KEY_WIDTHS)
        keys = [{"height": round(float(h), 4), "width": w, "from_toe": round(float(x), 4)} for w, (h, x) in places]
        data, number = subject.file.data, subject.number
        yield _Lever("key", "-", keys, lambda key: with_wall(data, number, {**subject.typed, "key": key}), False)


def _bars(judge: Judge, result: WallResult) -> Iterator[_Lever]:
    """Heavier bars or a higher cut-off, where the wall would pass with the right bars."""
    subject, given = judge.subject, judge.subject.wall.bars
    opened = {**subject.typed, "bars": left_open(subject.typed.get("bars", {}))}
    if not given.sets or not judge(with_wall(subject.file.data, subject.number, opened), slip=False).result.ok:
        return

    def changed(key: str, new: object) -> Data:
        wall = {**subject.typed, "bars": {**subject.typed["bars"], key: new}}
        return with_wall(subject.file.data, subject.number, wall)

    stock = candidates(Study(subject.wall, subject.project.standard.rules))
    failing = {check.section for check in result.checks if check.status == "failed"}
    sections = [section for case in result.cases for section in case.sections]
    faces = {section.face for section in sections if section.name in failing}
    for face, old in given.sets.items():
        if face in faces or not faces:
            values = [str(new) for new in stock if new.area > 0.99 * old.area and new != old]
            yield _Lever(f"bars.{face}", str(old), values, partial(changed, face), False)
    if given.cutoff_height:
        values = _ladder(given.cutoff_height, subject.options.grid, subject.wall.parts.height)
        yield _Lever("bars.cutoff_height", given.cutoff_height, values, partial(changed, "cutoff_height"), True)
