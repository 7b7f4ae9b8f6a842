"""The search of one grid, by branch and bound: the walls that the screen lets through are checked, least bound first,
until none that is left could be cheaper. Where that would take too long, a forecast chooses the walls instead."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..bounds.screen import Screen
from ..grid import Place, Space
from ..margins import Margins, margins_of, shortfall
from ..target_wall import Data
from ..trial import GROUND_CHECKS, CheckedWall, beyond_sizing
from .surrogate_search import SurrogateSearch

CHECKS = 56  # a grid with no more walls than this is checked in full
_SHOWN = 3  # walls that pass, so that there are runners-up
_MOST_CHECKS, _PATIENCE = 150, 20  # in the screen's order; and of those, while none has passed
_MOST_EFFORT, _FIRST_EFFORT = 800.0, 250.0  # of the screen, in checks; and while no wall has passed
_RULING_OUT = 0.25  # of a check: what it takes to rule a wall out
_IN_REACH = 0.75  # of the way from the screen's bound to the cheapest wall: see `_out_of_reach`
_TIE = 1e-3  # yen
_WHATEVER_THE_BARS = GROUND_CHECKS | {"overturning", "eccentricity", "sliding", "slip"}


class Search:
    def __init__(
        self,
        screen: Screen,
        attempt: Callable[[Place, Data, float], CheckedWall | None],
        rules_out: Callable[[Place], bool] = lambda _: False,
    ) -> None:
        """`attempt` takes a place, any bars and the cost to beat, and gives None for a shape that is refused. It may
        leave checks out for a wall that costs more. `rules_out` is a part of that check, quick to make: True says
        that the wall fails whatever its bars."""
        self.space: Space = screen.space
        self._screen, self._attempt, self._rules_out = screen, attempt, rules_out
        self.trials: dict[Place, CheckedWall] = {}  # at each place, the best
        self.complete = False  # every wall on the grid was checked
        self.unmet: set[str] = set()  # the kinds of check that no wall has passed
        self.least = math.inf  # the cost of the cheapest that passed
        self._seen: dict[Place, Margins | None] = {}
        self._hopeless: set[Place] = set()  # walls that fail in a way that no bars mend
        self._ruled_out: set[Place] = set()
        self._stopped = self._misled = False
        self._tried_in_vain = False  # the screen's first walls were checked, and all of them are hopeless

    def excludes(self, cost: float) -> bool:
        """Whether it is proven that no wall of the grid that was not checked passes for less."""
        return not self._misled and (self.complete or self._screen.bound >= cost - _TIE)

    @property
    def slid(self) -> bool:
        """Whether global slip held back any wall."""
        return any("slip" in _troubled(trial) for trial in self.trials.values())

    def run(self, exhaustive: bool, rival: float = math.inf) -> None:
        """`rival` is what a wall of another grid costs. Beyond it, any wall that passes will do."""
        space, screen = self.space, self._screen
        listed = space.every_place() if exhaustive or math.prod(space.shape) <= 100 * CHECKS else None
        if listed is not None and (exhaustive or len(listed) <= CHECKS):
            for place in map(tuple, listed.tolist()):
                self._try(place)
                if self._stopped:
                    return
            self.complete = True
        if screen.by_arrays or (not self.complete and screen.quick_check_effort(math.inf) <= _MOST_EFFORT):
            self._in_order(rival)
        if self._stopped or self.complete or (self.trials and self.excludes(min(self.least, rival)) and self._found):
            return
        for place in SurrogateSearch(space, self._seen, self.trials, screen.floor):
            self._try(place, bound=screen.bound)
            if self._stopped:
                return
        if self._found and (screen.by_arrays or screen.quick_check_effort(min(self.least, rival)) <= _MOST_EFFORT):
            self._in_order(rival)

    @property
    def _found(self) -> bool:
        return self.least < math.inf

    @property
    def _patience(self) -> int:
        """Where walls can be ruled out, the screen's order is followed for as long as a forecast would take."""
        return CHECKS if self._ruled_out else _PATIENCE

    def _in_order(self, rival: float) -> None:
        checks, start = 0.0, self._screen.bound
        patience = 0 if self._tried_in_vain else _PATIENCE
        while not self._stopped and checks < (_MOST_CHECKS if self._found else self._patience):
            if self._found and checks >= patience and self._out_of_reach(start, checks, rival):
                return
            wanted = 1 if rival < self.least else _SHOWN
            enough = self.complete or sum(trial.ok for trial in self.trials.values()) >= wanted
            ceiling = min(self.least, rival) + _TIE if enough else 1.1 * self.least
            candidate = self._screen.next(ceiling, _MOST_EFFORT if self._found else _FIRST_EFFORT)
            if candidate is None:
                return
            if candidate.place in self._ruled_out:
                continue
            if candidate.place in self._hopeless:
                checks += bool(candidate.bars)
            elif candidate.bars or candidate.place not in self._seen:
                if candidate.place not in self.trials and self._rules_out(candidate.place):
                    checks += _RULING_OUT
                    self._ruled_out.add(candidate.place)
                else:
                    checks += 1
                    self._try(*candidate)
        self._tried_in_vain = not self._found and self._hopeless >= self.trials.keys()

    def _out_of_reach(self, start: float, checks: float, rival: float) -> bool:
        """Whether the checks that are left would end well short of the cheapest wall. Walls lie ever closer as the
        bound rises, so they go no further than its rise from `start` suggests. A screen of arrays can look ahead."""
        screen, near = self._screen, start + _IN_REACH * (min(self.least, rival) - start)
        if checks >= _PATIENCE and start + (screen.bound - start) * _MOST_CHECKS / checks < near:
            return True
        left = (_MOST_CHECKS - checks) / (_RULING_OUT if self._ruled_out else 1.0)
        return screen.by_arrays and screen.bound_after(left, self._seen, near, _MOST_EFFORT) < near

    def _try(self, place: Place, bars: Data | None = None, bound: float = 0.0) -> None:
        """`bound` is the screen's. Should the check find it wrong, nothing is claimed on the screen's word."""
        trial = self._attempt(place, bars or {}, self.least + _TIE)
        if not bars:
            self._seen[place] = margins_of(trial) if trial else None
        if trial:
            self.unmet = self.unmet & _troubled(trial) if self.trials else _troubled(trial)
            if any(check.status == "failed" and check.kind in _WHATEVER_THE_BARS for check in trial.checks):
                self._hopeless.add(place)
            self.trials[place] = min(self.trials.get(place, trial), trial, key=_rank)
            self.least = min(self.least, trial.cost) if trial.ok else self.least
            self._misled |= trial.ok and trial.cost < bound - _TIE
            self._stopped = bool(beyond_sizing(trial.result))
            if len(self.trials) > 4 * CHECKS:  # a full result is large
                for worse in sorted(self.trials, key=lambda place: _rank(self.trials[place]))[2 * CHECKS :]:
                    del self.trials[worse]


def _troubled(trial: CheckedWall) -> set[str]:
    return {check.kind for check in trial.checks if check.status != "passed"}


def _rank(trial: CheckedWall) -> tuple[bool, tuple[float, float], float]:
    return not trial.ok, shortfall(trial), trial.cost
