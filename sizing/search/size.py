"""The cheapest wall that passes, of all the types that the user lets compete."""

from __future__ import annotations

import math
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ...analysis.earth_pressure.wedge_memory import keeping_wedges
from ...errors import InputError
from ...importers.text.toml_file import TomlFile
from ...importers.text.validation import under
from ...language import say
from ..bars import BarOption, bar_options, with_bars_given
from ..bounds.screen import Screen
from ..candidate import candidate_data
from ..grid import Place, Space, spaces
from ..margins import shortfall
from ..prices import STAND_IN, unpriced_items, with_works_prices
from ..target_wall import Data, Subject
from ..transcript import changeable
from ..trial import CheckedWall, Judge, Watch
from ..works.options import WorksOption
from .branch_and_bound import Search
from .with_works import ground_decides, works_options

MOST_ENUMERATED = 50_000
_RUNNERS_UP = 4


class Sizing(NamedTuple):
    subject: Subject
    best: CheckedWall | None  # it passed the ordinary check; `best.data` is the project with it in place
    runners_up: tuple[CheckedWall, ...]  # the next cheapest that passed, and the best of each other type
    nearest: tuple[CheckedWall, ...]  # for each type of which nothing passed, the wall that came nearest; nearest first
    unfit: tuple[str, ...]  # the types of which no shape fits the limits and the site
    unmet: tuple[str, ...]  # the kinds of check that no candidate passed
    bars: tuple[BarOption, ...]
    checked: int
    complete: bool  # every wall on the grid was checked
    proven: bool  # no other wall on the grid passes for less; or, with no `best`, none passes
    grids: tuple[Space, ...] = ()  # what was searched
    works: tuple[WorksOption, ...] = ()  # where ground works were compared: the wall without any, then each kind


def as_design(file: TomlFile) -> TomlFile:
    """A wall that is sized is a new one, whose bars may be chosen, so a review's project becomes a design's."""
    return file._replace(data=file.data | {"purpose": "design"}) if file.data.get("purpose") == "review" else file


def sizable(file: TomlFile, number: int) -> list[Space]:
    """The grids to search. Raises InputError."""
    subject = changeable(as_design(file), number)
    with file.blamed(), under("walls", number):
        grids = spaces(subject)
        count = sum(math.prod(space.shape) for space in grids)
        if subject.options.exhaustive and count > MOST_ENUMERATED:
            raise InputError(say("error.design_too_many", count=count, most=MOST_ENUMERATED), ("design", "exhaustive"))
    return grids


@keeping_wedges()
def size_wall(file: TomlFile, number: int = 0, watch: Watch | None = None, works: bool = True) -> Sizing:
    """Size one wall of a project, counted from 0, as its [walls.design] says. Nothing is written.

    For data that is in no file, pass `TomlFile(path, "", data)`. Raises InputError for bad input; a wall that cannot
    be made to pass is a result, with no `best`. Without `works`, no ground works are tried.
    """
    grids = sizable(file, number)
    subject = grids[0].subject
    judge = Judge(subject, subject.project.prices or STAND_IN, watch)
    searches = _search(judge, grids)
    if (shown := _shortlist(judge, searches)) is None:  # the winner harms a wall above it
        searches = _search(judge, grids, neighbours=True)
        shown = _shortlist(judge, searches) or []
    best, bars = _with_best_bars(judge, shown[0]) if shown else (None, ())
    fitting = [search for search in searches if search.trials]
    nearest = (min(search.trials.values(), key=shortfall) for search in fitting)
    nearest = (judge(trial.data, slip=False) if trial.alone else trial for trial in nearest if not trial.ok)
    kinds = {search.space.kind for search in fitting}
    sizing = Sizing(
        subject=subject,
        best=best,
        runners_up=tuple(shown[1:]),
        nearest=tuple(sorted(nearest, key=shortfall)),
        unfit=tuple(dict.fromkeys(space.kind for space in grids if space.kind not in kinds)),
        unmet=tuple(sorted(set.intersection(*(search.unmet for search in fitting)))),
        bars=bars,
        checked=judge.count,
        complete=all(search.complete for search in searches),
        proven=all(search.excludes(shown[0].cost if shown else math.inf) for search in searches),
        grids=tuple(grids),
    )
    return _against_works(sizing, judge, watch) if works and ground_decides(subject, best, sizing.nearest) else sizing


def _with_best_bars(judge: Judge, trial: CheckedWall) -> tuple[CheckedWall, tuple[BarOption, ...]]:
    """Heavier bars can cost less than the lightest, where half of them may stop short."""
    bars = bar_options(judge, trial)
    return with_bars_given(judge, min((trial, *(option.trial for option in bars)), key=_rank)), bars


def _against_works(sizing: Sizing, plain: Judge, watch: Watch | None) -> Sizing:
    """The cheapest of the wall as it is and of narrower ones on works. No search of works is complete."""
    judge = Judge(sizing.subject, with_works_prices(plain.prices), watch)
    options = [WorksOption("wider_base", sizing.best), *works_options(judge, sizing.grids, watch)]
    passed = sorted((own.trial for own in options if own.trial), key=_rank)
    first = passed[0] if passed else None
    best, bars = sizing.best, sizing.bars
    if first and first is not best:
        best, bars = _with_best_bars(judge, first)
        options = [own._replace(trial=best) if own.trial is first else own for own in options]
    if sizing.best is None and sizing.nearest:
        options[0] = options[0]._replace(obstacle=sizing.nearest[0].governing)
    return sizing._replace(
        best=best,
        bars=bars,
        runners_up=tuple(sorted((*passed[1:], *sizing.runners_up), key=_rank)),
        checked=sizing.checked + judge.count,
        complete=False,
        proven=False,
        works=tuple(options),
    )


def _search(judge: Judge, grids: list[Space], neighbours: bool = False) -> list[Search]:
    """A search of each grid. With `neighbours`, no candidate is checked without them."""
    subject, refusals = judge.subject, []

    def attempt(space: Space, place: Place, bars: Data, to_beat: float) -> CheckedWall | None:
        try:
            trial = judge.in_search(candidate_data(space, place, bars), to_beat, neighbours)
        except InputError as error:
            refusals.append(error)
            return None
        if missing := unpriced_items(trial.bill):
            raise subject.file.blame(InputError(say("error.design_prices", items=missing), ("prices",)))
        return trial

    def ruled_out(space: Space, place: Place) -> bool:
        with suppress(InputError):
            return judge.knows_failure and judge.fails_again(candidate_data(space, place))
        return False

    searches = [Search(Screen(space, judge), partial(attempt, space), partial(ruled_out, space)) for space in grids]
    for search in searches:
        search.run(subject.options.exhaustive, min(other.least for other in searches))
    if not any(search.trials for search in searches):
        reason = say("error.design_refused", reason=refusals[0].message) if refusals else say("error.design_no_room")
        raise subject.file.blame(InputError(reason, ("walls", subject.number, "design")))
    return searches


def _shortlist(judge: Judge, searches: list[Search]) -> list[CheckedWall] | None:
    """The cheapest few that pass the whole check, and the cheapest of each grid. None if the cheapest of all does not
    pass it."""
    groups = [sorted((trial for trial in search.trials.values() if trial.ok), key=_rank) for search in searches]
    leaders, shown = {id(group[0]) for group in groups if group}, []
    passed = sorted((trial for group in groups for trial in group), key=_rank)
    if any(search.slid for search in searches):  # then a wall that is only a little dearer may well slide too
        held = [trial for trial in passed if not trial.slip_pending]
        passed = held if len(held) > _RUNNERS_UP else passed
    for place, trial in enumerate(passed):
        if id(trial) in leaders or (len(shown) <= _RUNNERS_UP and place <= 2 * _RUNNERS_UP):
            if (whole := judge(trial.data) if trial.slip_pending or trial.alone else trial).ok:
                shown.append(whole)
            elif not place:
                return None
    return shown


def _rank(trial: CheckedWall) -> tuple[float, float]:
    """Of two walls that cost the same, the narrower."""
    return round(trial.cost, 3), trial.result.wall.parts.base_width
