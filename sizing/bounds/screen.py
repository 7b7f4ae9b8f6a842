"""The walls of a grid that may pass, in the order of a lower bound on their cost.

Whole groups of walls wait under one bound, and a group is worked out more closely only when its bound comes first.
So nothing is spent on walls that cost more than the one that passes. No verdict and no cost comes from here.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Container, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from ...analysis.members.one_mat import room_for_two_mats
from ...analysis.quantities.earthworks import NARROWEST_STOP
from ...errors import InputError
from ...geom.profile import Array
from ..candidate import candidate_data, other_keys
from ..grid import Place, Space, haunch_reach, key_for
from ..target_wall import Data, reshaped
from ..trial import Judge
from .concrete_cost import floor_cost
from .family import SLABS, Family, Thrusts, has_families
from .narrowest import narrowest
from .quick_check import least_cost
from .slabs import slab_bending
from .stability import Walls, key_may_hold, may_be_stable
from .steel import SteelCost, StemCost
from .stem_bars import StemBars, stem_bars
from .works_cost import WorksCost

MOST_LISTED = 300_000
_INNER = (*SLABS, "key_width")
_NESTED = ("stem_bottom", "base_thickness")  # more of either only adds concrete
_BAND = 0.04  # of a family's cost: the walls within it are screened together
_BOUND_SHARE = 1 - 2e-6  # of a bound: for coordinates that are rounded
_SAME_LENGTH = 1e-6  # m
_OFF_THE_GROUND = 0.003  # m: a toe further above the ground is refused when the project is read
# The effort that a step takes, as a share of one ordinary check.
_READING, _STEM, _WALL, _QUICK_CHECK = 0.25, 0.25, 1e-4, 0.4


class ScreenedWall(NamedTuple):
    place: Place
    bars: Data  # the keys of [walls.bars] that are not left to the check
    bound: float


Stems = list[tuple[StemBars, Array]]
"""The bars that a stem may have, each with its least cost by wall."""

Source = Iterator[tuple[float, ScreenedWall | None]]
"""Bounds that never fall, each for all that is yet to come: with a candidate, or before work that can wait."""


def _with_slack(bounds: Array) -> Array:
    """The bounds, lowered a little for rounding. One that could not be worked out is zero, so that its wall is not
    lost."""
    return np.fmax(_BOUND_SHARE * bounds, 0.0)


class Screen:
    """A queue of the walls of a grid that may pass, least bound first."""

    def __init__(self, space: Space, judge: Judge) -> None:
        self.space, self._judge = space, judge
        self.effort = 0.0  # in ordinary checks
        self._heap: list[tuple[float, int, ScreenedWall | None, Source]] = []
        self._serial = count()
        self._thrusts: Thrusts = {}
        self._steel: SteelCost | None = None
        self._axes = {axis.name: i for i, axis in enumerate(space.axes)}
        self._floors: Array | None = None
        self.by_arrays = has_families(space) and self._add_families()
        if not self.by_arrays and math.prod(space.shape) <= MOST_LISTED:
            points = space.every_place()
            self._floors = self.floor(points)
            self._add(self._one_by_one(points, self._floors))

    @property
    def bound(self) -> float:
        """No wall that is yet to come costs less."""
        if not self.by_arrays and self._floors is None:  # too many to list
            return 0.0
        return self._heap[0][0] if self._heap else math.inf

    def quick_check_effort(self, ceiling: float) -> float:
        """The effort, in ordinary checks, of a quick check of each wall that may cost less than the ceiling."""
        return math.inf if self._floors is None else _QUICK_CHECK * np.count_nonzero(self._floors < ceiling)

    def next(self, ceiling: float, most_effort: float = math.inf) -> ScreenedWall | None:
        """The next wall to check, or None once none can cost less than the ceiling, or the effort is spent."""
        while self._heap and self.bound < ceiling and self.effort < most_effort:
            bound, _, candidate, source = heapq.heappop(self._heap)
            self._add(source, bound)
            if candidate:
                return candidate._replace(bound=bound)
        return None

    def bound_after(self, more: float, known: Container[Place], ceiling: float, most_effort: float) -> float:
        """What the bound will be after so many more places that are not `known`. The queue keeps its walls."""
        ahead: list[ScreenedWall] = []
        places: set[Place] = set()
        while len(places) < more and (candidate := self.next(ceiling, most_effort)):
            ahead.append(candidate)
            if candidate.place not in known:
                places.add(candidate.place)
        bound = self.bound
        for candidate in ahead:
            self._add(iter([(candidate.bound, candidate)]))
        return bound

    def _add(self, source: Source, least: float = 0.0) -> None:
        with np.errstate(all="ignore"):  # walls that float or overturn are among the arrays
            for bound, candidate in source:
                heapq.heappush(self._heap, (max(bound, least), next(self._serial), candidate, source))
                break

    def floor(self, points: np.ndarray) -> Array:
        """For rows of places, what each wall's concrete, forms and blocks cost at the least."""
        return _BOUND_SHARE * np.broadcast_to(
            floor_cost(self.space, self.space.at(points.T), self._judge.prices), len(points)
        )

    def _one_by_one(self, points: np.ndarray, floors: Array) -> Source:
        for i in np.argsort(floors, kind="stable"):
            yield float(floors[i]), None
            self.effort += _QUICK_CHECK
            place = tuple(points[i].tolist())
            try:
                project, wall = self._judge.read(candidate_data(self.space, place))
            except InputError:
                continue
            if (least := least_cost(project, wall, self._judge.prices, self.space.subject.options.margin)) is not None:
                bound = max(_BOUND_SHARE * least, float(floors[i]))
                self._add(iter([(bound, ScreenedWall(place, {}, bound))]))

    def _places(self, stem: np.ndarray, **indices: np.ndarray | int) -> np.ndarray:
        """Rows of places: a stem's, with these indices on the axes that the grid has."""
        points = np.tile(stem, (np.broadcast(0, *indices.values()).size, 1))
        for name, index in indices.items():
            if name in self._axes:
                points[:, self._axes[name]] = index
        return points

    def _within_limits(self, stems: np.ndarray) -> np.ndarray:
        """The stems with which the shortest slabs fit the limits."""
        size, bare = self.space.at(stems.T), self.space._replace(keyed=False)
        return stems[np.broadcast_to(bare.inside(size), len(stems))]

    def _add_families(self) -> bool:
        shape = [1 if axis.name in _INNER else len(axis.values) for axis in self.space.axes]
        if math.prod(shape) > MOST_LISTED:
            return False
        stems = self._within_limits(np.indices(shape).reshape(len(shape), math.prod(shape)).T)
        if not len(stems):
            return True
        stems = stems[np.argsort(self.floor(stems), kind="stable")]
        first = next(filter(None, map(self._family, stems[:8])), None)
        if first is None or self._may_have_one_mat(first, stems):
            return False
        self._steel = SteelCost(first, self._judge.prices)
        others = [i for name, i in self._axes.items() if name not in (*_INNER, *_NESTED)]
        groups: dict[Place, list[np.ndarray]] = {}
        for stem in stems:
            groups.setdefault(tuple(stem[others]), []).append(stem)
        for group in groups.values():
            self._add(self._group(np.array(group)))
        return True

    def _may_have_one_mat(self, family: Family, stems: np.ndarray) -> bool:
        """Whether the grid has a stem or a base too thin for the two mats that the bounds on steel count."""
        size = self.space.at(stems.T)
        thinnest = {"stem": np.min(self.space.stem(size).top), "base": np.min(size["base_thickness"])}
        return any(1000 * least < room_for_two_mats(family.study, part) for part, least in thinnest.items())

    def _family(self, stem: np.ndarray) -> Family | None:
        """The family of one stem, or None if the arrays do not apply to it. Its wall has the shortest toe, and a heel
        long enough for the pit behind it to be the heel's."""
        space = self.space._replace(keyed=False)
        self.effort += _READING
        size, wall = space.dimensions(tuple(stem.tolist())), other_keys(space)
        size.pop("key_width", None)
        stone = space.subject.wall.works.backfill_stone or space.subject.project.standard.rules.works.backfill_stone
        for slab, side, least in (("toe", "front", 0.0), ("heel", "back", 1.5 * max(stone, NARROWEST_STOP))):
            if slab in self._axes:
                size[slab] = max(size[slab], haunch_reach(size, side) + 0.031, least)
        wall["sections"] = [typed for typed in wall.get("sections", ()) if typed["member"] == "stem"]
        try:
            family = Family(
                self.space, self._judge.wall(reshaped(space.subject, space.kind, size, wall)), self._thrusts
            )
        except InputError:
            return None
        return family if family.uniform and abs(family.thickness - size["base_thickness"]) < _SAME_LENGTH else None

    def _least(self, stems: np.ndarray, width: Array | float) -> Array:
        """A lower bound on the cost of a wall with each stem, on a base no narrower than this."""
        assert self._steel
        space, size = self.space, self.space.at(stems.T)
        own = space.extents(size)[1]
        slab = "heel" if "heel" in size else "toe"
        longer = size | {slab: size[slab] + np.maximum(width - own, 0.0)}
        steel = self._steel.least(space.stem(size).height, np.maximum(width, own))
        return _BOUND_SHARE * np.broadcast_to(floor_cost(space, longer, self._judge.prices) + steel, len(stems))

    def _group(self, stems: np.ndarray) -> Source:
        """Stems that differ only in how much concrete they add to the first."""
        yield float(self._least(stems, 0.0).min()), None
        thinnest = self._family(stems[0]) if len(stems) > 8 else None
        widths = earth = np.zeros(len(stems))
        if thinnest and thinnest.in_soil:
            widths, earth = narrowest(thinnest, stems, self._judge.prices)
            self.effort += 2
        bounds = np.where(np.isfinite(widths), _with_slack(self._least(stems, widths) + earth), math.inf)
        for i in np.argsort(bounds, kind="stable")[: np.isfinite(bounds).sum()]:
            yield (bound := float(bounds[i])), None
            self._add(self._walls(stems[i], float(widths[i]), bound), bound)

    def _walls(self, stem: np.ndarray, least_width: float, bound: float) -> Source:
        """Every wall with one stem."""
        yield 0.0, None
        steel, family = self._steel, self._family(stem)
        toes, heels = self.space.values("toe"), self.space.values("heel")
        assert steel
        if family is None:
            yield from self._unscreened(stem, *np.indices((len(toes), len(heels))).reshape(2, -1))
            return
        self.effort += _STEM
        options, moments = stem_bars(family)
        if not options:
            return
        least_width = max(least_width, toes[0] + family.wall.parts.root_width + heels[0])
        stems = [(option, steel.of_stem(family, option.bars, least_width)) for option in options]
        lightest, height = min(price.least for _, price in stems), family.wall.parts.length_of("stem")
        yield float(bound - steel.least(height, 0.0) + _BOUND_SHARE * lightest), None

        self.effort += _STEM
        works, (toe, heel) = WorksCost(family, self._judge.prices), family.tips(toes, heels)
        width = heel - toe[:, None]
        rest = works.total(toe[:, None], heel, works.of_toe(toe)[:, None], works.of_heel(heel))
        bounds = _with_slack(rest + lightest + steel.least_base(width))
        in_the_air = family.at_toe(toe) < -_OFF_THE_GROUND
        bounds[(width < least_width - _SAME_LENGTH) | in_the_air[:, None]] = math.inf
        known, band = family.knows_toe(toe)[:, None] & family.knows_heel(heel), _BAND
        while (least := float(bounds.min())) < math.inf:
            yield least, None
            i, j = np.nonzero(bounds <= least * (1 + band))
            bounds[i, j], band = math.inf, 1.5 * band
            fits = self.space._replace(keyed=False).allows(self._places(stem, toe=i, heel=j))
            sure, unsure = fits & known[i, j], fits & ~known[i, j]
            if unsure.any():
                self._add(self._unscreened(stem, i[unsure], j[unsure]), least)
            self.effort += _READING + _WALL * len(i)
            if sure.any():
                i, j = i[sure], j[sure]
                walls = Walls.of(family, toe[i], heel[j])
                if (stands := may_be_stable(family, walls, self.space.keyed)).any():
                    i, j, walls = i[stands], j[stands], walls.only(stands)
                    points = self._places(stem, toe=i, heel=j)
                    self._add(self._stable_walls(works, walls, points, rest[i, j], stems, moments), least)

    def _unscreened(self, stem: np.ndarray, i: np.ndarray, j: np.ndarray) -> Source:
        keys = range(len(self.space.values("key_width")))
        points = np.vstack([self._places(stem, toe=i, heel=j, key_width=k) for k in keys])
        points = points[self.space.allows(points)]
        self.effort += _WALL * len(points)
        return self._one_by_one(points, np.maximum(self.floor(points), self._least(points, 0.0)))

    def _stable_walls(
        self,
        works: WorksCost,
        walls: Walls,
        points: np.ndarray,
        rest: Array,
        stems: list[tuple[StemBars, StemCost]],
        moments: Array,
    ) -> Source:
        """Walls that may stand, and what they cost but for their bars."""
        family, steel = works.family, self._steel
        assert steel
        lightest = min(price.least for _, price in stems)
        yield _BOUND_SHARE * float((rest + steel.least_base(walls.B)).min() + lightest), None
        self.effort += _READING + 10 * _WALL * len(points)
        lengths = {"toe": family.wall.parts.toe_length - walls.toe, "heel": walls.heel - family.root}
        slabs = filter(family.wall.parts.length_of, SLABS)
        bending = {slab: slab_bending(family, walls, slab, moments) for slab in slabs}
        base, thicker = steel.of_base(family, lengths, walls.B, bending)
        bounds = rest + base + steel.of_haunches(family, [option.bars for option, _ in stems], lengths)
        priced = [(option, price.on_base(thicker)) for option, price in stems]
        if self.space.keyed:
            self._add(self._keyed(works, walls, points, bounds, priced))
        else:
            self._queue_candidates(points, bounds, priced)

    def _keyed(self, works: WorksCost, walls: Walls, points: np.ndarray, bounds: Array, stems: Stems) -> Source:
        family, steel, lightest = works.family, self._steel, min(price.min() for _, price in stems)
        assert steel
        for k, width in enumerate(self.space.values("key_width").tolist()):
            height, place = key_for(self.space.subject, walls.B, width)
            with_key = bounds + works.of_key(height, width)
            # A wider key costs more, unless the bed that it displaces is dearer than its concrete.
            if np.all(with_key >= bounds):
                yield _BOUND_SHARE * float(with_key.min() + lightest), None
            self.effort += _READING / 4 + _WALL * len(points)
            own = points.copy()
            own[:, [self._axes["key_width"]] if "key_width" in self._axes else []] = k
            holds, force = key_may_hold(family, walls, place)
            if (holds := holds & self.space.allows(own) & np.isfinite(bounds)).any():
                bars = steel.of_key(family, force[:, holds], height[holds], width, (walls.B - place - width)[holds])
                priced = [(option, price[holds]) for option, price in stems]
                self._queue_candidates(own[holds], with_key[holds] + bars, priced)

    def _queue_candidates(self, points: np.ndarray, bounds: Array, stems: Stems) -> None:
        def run(bars: Data, own: Array) -> Source:
            for i in np.argsort(own, kind="stable")[: np.isfinite(own).sum()]:
                yield float(own[i]), ScreenedWall(tuple(points[i].tolist()), bars, float(own[i]))

        for option, price in stems:
            self._add(run(option.given, _with_slack(bounds + price)))
