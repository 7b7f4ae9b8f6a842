"""Where the ground decides a wall's size, or lets none pass: narrower walls on works, against the wider base."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from ...errors import InputError
from ...geom.tolerances import ROUNDING
from ...language import say
from ..bounds.screen import Screen
from ..candidate import candidate_data
from ..grid import Place, Space, spaces
from ..target_wall import Data, Subject, with_wall
from ..trial import GROUND_CHECKS, CheckedWall, Judge, Watch, beyond_sizing
from ..works.options import WallForWorks, WorksOption, kinds_wanted, size_works, takes_works
from .branch_and_bound import Search

_GOVERNS = 0.9  # a utilisation from which a check may have decided the size: one step of the grid changes it less
_FIRM = 100.0  # kN/m², long-term: ground that bears this much is not improved unless the user asks
_NO_LIMIT = 1000.0  # kN/m²: a bearing that decides no wall's size
_WIDER = (0.0, 0.2, 0.5)  # of the narrowest base: what the walls that get works add to it
_THICKER = (0.05, 0.15, 0.3, 0.5, 0.7)  # m


def ground_decides(subject: Subject, best: CheckedWall | None, nearest: Sequence[CheckedWall]) -> bool:
    """Whether works are worth comparing: the user asks, or weak ground governs the best wall, or fails the nearest."""
    if not (kinds_wanted(subject) and takes_works(subject.wall)) or any(beyond_sizing(own.result) for own in nearest):
        return False
    if subject.options.works:
        return True
    if best is None:
        troubled = {check.kind for trial in nearest for check in trial.checks if check.status != "passed"}
        return not troubled.isdisjoint((*GROUND_CHECKS, "slip")) or any(map(_on_weak_ground, nearest))
    near = {own.kind for own in best.checks if own.kind in GROUND_CHECKS and (own.utilisation or 0.0) >= _GOVERNS}
    return bool(near - {"bearing"}) or (bool(near) and _on_weak_ground(best))


def _on_weak_ground(trial: CheckedWall) -> bool:
    """Whether it has less than a firm ground's bearing, and needs most of it."""
    lasting = {result.case.id for result in trial.result.cases if result.case.limits.bearing == "long"}
    checks = [own for own in trial.checks if own.kind == "bearing" and own.limit]
    weak = any((own.limit or 0.0) < _FIRM for own in checks if own.case in lasting or not lasting)
    return weak and any((own.utilisation or 0.0) >= _GOVERNS for own in checks)


def works_options(judge: Judge, grids: Sequence[Space], watch: Watch | None) -> tuple[WorksOption, ...]:
    """One for each kind of works that the user admits. The judge must have prices for them."""
    kinds = kinds_wanted(judge.subject)
    if (narrowest := _narrowest_wall(judge, grids, watch)) is None:
        return tuple(WorksOption(kind, None, reason=say("note.works_no_wall")) for kind in kinds)
    shapes = list(_shapes(judge, *narrowest))
    return tuple(size_works(judge, shapes, kind) for kind in kinds)


def _narrowest_wall(judge: Judge, grids: Sequence[Space], watch: Watch | None) -> tuple[Space, Place] | None:
    """The cheapest wall without a key, were the ground no limit and its friction that of improved ground. None if
    even then no wall passes."""
    subject = judge.subject
    typed, rules = subject.typed.get("foundation", {}), subject.project.standard.rules
    firm = {key: typed[key] for key in ("precast", "embedment", "passive_resistance") if key in typed}
    friction = rules.improvement.friction
    if subject.wall.foundation.soil is None:  # the works keep the friction that is given
        friction = min(friction, typed.get("friction", friction))
    table = subject.typed | {"foundation": firm | {"friction": friction, "allowable_bearing": _NO_LIMIT}}
    table["design"] = (table.get("design") or {}) | {"key": False}
    table.pop("key", None)
    data = with_wall(subject.file.data, subject.number, table)
    free = Subject.of(subject.file._replace(data=data), subject.number)
    waived = GROUND_CHECKS | {"soundings"}  # which contradict the bearing that is made up here
    own, found = Judge(free, judge.prices, watch and (lambda _: watch(None)), waived=waived), []

    def attempt(space: Space, place: Place, bars: Data, _: float) -> CheckedWall | None:
        with suppress(InputError):
            return own(candidate_data(space, place, bars), slip=False)
        return None

    searches = [Search(Screen(space, own), partial(attempt, space)) for space in spaces(free)]
    for search, space in zip(searches, (space for space in grids if not space.keyed), strict=True):
        search.run(False, min(other.least for other in searches))
        found += [(trial.cost, space, place) for place, trial in search.trials.items() if trial.ok]
    judge.count += own.count
    return min(found, key=lambda entry: entry[0])[1:] if found else None


def _shapes(judge: Judge, space: Space, place: Place) -> Iterator[WallForWorks]:
    """That wall and some wider ones, which need less of the works. Each comes with the same on thicker bases."""
    width = float(space.extents(space.at(place))[1])
    for own in dict.fromkeys(_widened(space, place, share * width) for share in _WIDER):
        with suppress(InputError):
            thicker = dict.fromkeys(_moved(space, own, "base_thickness", more) for more in _THICKER)
            stouter = tuple(candidate_data(space, other) for other in thicker if other != own)
            yield WallForWorks(judge(candidate_data(space, own), slip=False), stouter)


def _widened(space: Space, place: Place, more: float) -> Place:
    """The toe takes half, since it relieves the ground most; the heel or the batters take the rest."""
    start, height = float(space.extents(space.at(place))[1]), space.fixed["height"]
    for name, share in (
        ("toe", 0.5),
        ("heel", 1),
        ("toe", 1),
        ("front_batter", 1),
        ("back_batter", 1),
        ("thickness", 1),
    ):
        left = start + more - float(space.extents(space.at(place))[1])
        place = _moved(space, place, name, share * left / (height if name.endswith("batter") else 1.0))
    return place


def _moved(space: Space, place: Place, name: str, more: float) -> Place:
    """With as much more of one dimension as the grid allows, up to an amount."""
    for number, axis in enumerate(space.axes):
        if axis.name == name:
            last = int(np.searchsorted(axis.values, axis.values[place[number]] + more + ROUNDING)) - 1
            moved = ((*place[:number], index, *place[number + 1 :]) for index in range(last, place[number], -1))
            return next((own for own in moved if space.allows(np.array([own]))[0]), place)
    return place
