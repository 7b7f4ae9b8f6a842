"""Which walls to check where the screen's bounds are too loose to find the cheapest: the forecast's most promising."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ...geom.profile import Array
from ..grid import Place, Space
from ..margins import Margins, shortfall
from ..trial import CheckedWall
from .surrogate import Forecast

_CHECKS = 56  # for one grid
_MORE_FOR_AN_AXIS = 15  # beyond four
_PATIENCE = 36  # checks without a wall that passes
_WORTH = math.log(1e-5)  # the least expected saving, as a share of the cost, that is worth a check
_OF_THE_REST = 0.5  # of the least that any checked wall costs beyond its floor: what every wall is taken to
_SMALL = 1000  # walls: on such a grid the checks are all spent, however little they promise
_LISTED, _DRAWN, _KEPT = 100_000, 250, 12


class SurrogateSearch:
    def __init__(
        self,
        space: Space,
        known: Mapping[Place, Margins | None],
        trials: Mapping[Place, CheckedWall],
        floor: Callable[[np.ndarray], Array],
    ) -> None:
        """The caller checks each place, and enters it in `known` and `trials`, before it asks for the next.
        `floor` gives, for rows of places, what each wall costs at the very least."""
        self.space, self._known, self._trials, self._floor = space, known, trials, floor
        self._seen: dict[Place, Margins | None] = {}
        self._random = np.random.default_rng(0)
        self._all = space.every_place() if math.prod(space.shape) <= _LISTED else None

    def __iter__(self) -> Iterator[Place]:
        budget = _CHECKS + _MORE_FOR_AN_AXIS * max(len(self.space.axes) - 4, 0)
        for place in [*self._first_places(), *filter(None, [self._cheapest])]:
            yield from self._visit(place)
        leads, small = np.array(list(self._seen)), self._all is not None and len(self._all) <= _SMALL
        while self._seen and len(self._seen) < (budget if self._cheapest else _PATIENCE):
            leads, promise = self._promising(leads)
            if not len(leads) or (self._cheapest and promise < _WORTH and not small):
                return
            yield from self._visit(tuple(leads[0].tolist()))

    def _visit(self, place: Place) -> Iterator[Place]:
        if place not in self._known:
            yield place
        self._seen[place] = self._known[place]

    @property
    def _cheapest(self) -> Place | None:
        by_cost = sorted(self._trials, key=lambda place: self._trials[place].cost)
        return next((place for place in by_cost if self._trials[place].ok), None)

    def _first_places(self) -> list[Place]:
        """A wall of the usual proportions, and one that differs from it in each dimension."""
        start, last = np.array([axis.start for axis in self.space.axes]), np.array(self.space.shape) - 1
        pool = self._all if self._all is not None else self._around(np.array([start, 0 * start]), 20_000)
        if not len(pool):
            return []

        def nearest(target: np.ndarray) -> np.ndarray:
            return target if self.space.allows(target[None])[0] else pool[((pool - target) ** 2).sum(1).argmin()]

        places = [start := nearest(start)]
        for i, step in enumerate(np.maximum(last // 8, 1)):
            target = start.copy()
            target[i] = np.clip(start[i] + (step if start[i] + step <= last[i] else -step), 0, last[i])
            places.append(nearest(target))
        return list(dict.fromkeys(tuple(place.tolist()) for place in places))

    def _around(self, places: np.ndarray, count: int) -> np.ndarray:
        """Allowed places at all distances from these, most of them near."""
        last = np.array(self.space.shape) - 1
        reach = 0.6 * np.maximum(last / 2, 1) ** (self._random.random((count, 1)) ** 1.5)
        moves = np.rint(reach * self._random.standard_normal((count, len(last)))).astype(int)
        points = np.clip(places[self._random.integers(len(places), size=count)] + moves, 0, last)
        return points[self.space.allows(points)]

    def _highest_floor(self, to_beat: float) -> float:
        """The floor over which a wall is not worth a check, since it has bars and earthworks to pay for too."""
        costs = np.array([trial.cost for trial in self._trials.values()])
        return to_beat - _OF_THE_REST * float((costs - self._floor(np.array(list(self._trials)))).min())

    def _promising(self, leads: np.ndarray) -> tuple[np.ndarray, float]:
        """The most promising places not yet checked, best first, and the promise of the first."""
        trials, cheapest = self._trials, self._cheapest
        tried = {place: shortfall(trials[place]) for place in self._seen if place in trials}
        centre = cheapest or min(tried, key=tried.__getitem__, default=next(iter(self._seen)))
        forecast, shape = Forecast(self.space, self._seen, centre), self.space.shape
        seen = np.ravel_multi_index(tuple(np.array(list(self._seen)).T), shape)
        whole = self._all if self._all is not None and len(self._all) <= 2 * _DRAWN else None
        promise, highest = np.zeros(0), self._highest_floor(trials[cheapest].cost) if cheapest else math.inf
        for _ in range(2 if whole is None else 1):
            near = self._around(np.vstack([leads, [centre] * 3]), _DRAWN) if whole is None else whole
            numbers = np.setdiff1d(np.ravel_multi_index(tuple(np.vstack([leads, near]).T), shape), seen)
            points = np.column_stack(np.unravel_index(numbers, shape))
            points = points[self._floor(points) < highest]
            if not len(points):
                return points, -math.inf
            promise = forecast.promise(points, trials[cheapest].cost if cheapest else None)
            leads = points[np.argsort(-promise, kind="stable")[:_KEPT]]
        return leads, float(promise.max())
