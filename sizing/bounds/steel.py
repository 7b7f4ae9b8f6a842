"""What the bars of many walls of a family cost at the least, in yen for a metre of wall.

The lengths are those of analysis/rebar/cage.py. Wherever one depends on a bar that is not yet known, the shortest is
taken.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from ...analysis.core.formula import SILENT
from ...analysis.foundation.key_stresses import key_moment
from ...analysis.members.bar_choice import (
    Reinforcement,
    candidates,
    doubled,
    haunch_set,
    single_layers,
    stirrup_options,
)
from ...analysis.members.cutoff import anchorage_length
from ...analysis.members.demand import Cantilever, Demand, centre_depth, ratios
from ...analysis.members.rc_section import Stresses
from ...analysis.quantities.cost import cost
from ...analysis.quantities.formulas import Quantity
from ...analysis.rebar.distribution import END_CLEAR
from ...analysis.rebar.marks import END_COVER, STEP, Schedule, bend_radius
from ...analysis.rebar.stirrups import spacer
from ...geom.parts import Side
from ...geom.profile import Array
from ...geom.tolerances import SAME_PLACE
from ...model.bars import Bar, BarSet
from ...model.project import FACES, Face
from ...model.reinforcement import Stirrups, TwoLayers, largest, layers
from ...model.schema.works import PricesTable
from .family import SLABS, Family
from .slabs import Bending
from .stability import SLACK

_CORNER = 2 - math.pi / 2  # radii: how much shorter a bar is round a right angle than into it
_BARE_ENDS = 2 * (END_CLEAR + STEP)  # m of a mat that have no distribution bars
_WHOLE_GAP = 1e-5  # of a spacing: a run this near to a whole number of them is not rounded up
_ON_STEP = 1e-6  # of a step: a place this near to a whole number of them is on one
_LEAST_COMPONENT = 1e-6  # of a haunch's direction, which lengths are divided by
_SAME_AREA = 1e-3  # mm²/m
_LEAST_SHORTFALL = 1e-4  # m: an anchorage that lacks less is not lengthened
_ON_10MM = 1e-4  # m: a length so little over a whole 10 mm is not rounded up
_BASE: tuple[Face, Face] = ("base_top", "base_bottom")


def _gaps(run: Any, spacing: Any) -> Any:
    return np.maximum(np.ceil(1000 * run / spacing - _WHOLE_GAP), 1)


def _as_cut(length: Any) -> Any:
    """Rounded up to 10 mm, as in the bar schedule."""
    return np.ceil(100 * (length - _ON_10MM)) / 100


def _spread(start: Any, end: Any) -> Any:
    """From the first distribution bar to the last, on a mat with these ends."""
    return STEP * (np.floor((end - END_CLEAR) / STEP + _ON_STEP) - np.ceil((start + END_CLEAR) / STEP - _ON_STEP))


class StemCost(NamedTuple):
    """The stem's bars stand on the bottom mat, so they are longer where that mat is thinner."""

    least: float  # on any mat
    deeper: float  # what they cost more on the thinnest

    def on_base(self, thicker: Array) -> Array:
        """A wall has the thinnest mat and pays `deeper`, or it pays what a thicker one adds to its base."""
        return self.least + np.minimum(self.deeper, thicker)


class SteelCost:
    """Lower bounds on the cost of the bars of a grid's walls, part by part."""

    def __init__(self, family: Family, prices: PricesTable) -> None:
        """Any family of a grid serves for them all."""
        self.study = study = family.study
        self._prices, self._cases, given = prices, tuple(family.cases), study.wall.bars
        self.depth = {face: centre_depth(study, face) / 1000 for face in FACES}
        self._options: dict[Face, list[BarSet]] = {face: self._stock(face) for face in (*_BASE, "base_distribution")}
        self._key = family.space.subject.wall.bars.key if family.space.subject.options.keep_bars else None
        known = filter(None, (*given.sets.values(), given.stem_back_upper, self._key))
        self._thickest = max(*study.rules.bar_sizes, *map(largest, known), 0)
        self._schedule = Schedule(study, self._thickest)
        # How high the bars that rest on the bottom mat may lie, less half their own size.
        self._floor = self.depth["base_bottom"] + 1.5 * self._thickest / 1000
        # The same, where that mat and the distribution bars on it are the thinnest that they can be.
        self._thinnest = {face: min(bars.bar.size for bars in own) for face, own in self._options.items()}
        under = self._thinnest["base_bottom"] / 2 + self._thinnest["base_distribution"]
        self._low_floor = self.depth["base_bottom"] + under / 1000
        self._price, self._across, self._along = cache(self._price), cache(self._across), cache(self._along)
        self._table, self._strength = cache(self._table), cache(self._strength)

    def _stock(self, face: Face) -> list[BarSet]:
        if given := self.study.wall.bars.sets.get(face):
            return [given]
        single = single_layers(self.study, face, self.study.rules.detailing.least_surface_area)
        if face not in FACES:
            return single
        # Two layers are chosen only where the heaviest single one fails, so they must have more to offer.
        area, perimeter = 0.9 * single[-1].area, single[-1].perimeter
        return [*single, *(two for two in map(doubled, single) if two.area > area or two.perimeter > perimeter)]

    def _price(self, bar: Bar) -> float:
        """The cost of a metre of one bar, for a metre of wall."""
        wall = self.study.wall
        (line,) = cost([Quantity("steel", f"{wall.steel} {bar.name}", (), 0.0)], self._prices).lines
        return (line.price or 0.0) * bar.mass / wall.length

    def _across(self, bars: BarSet) -> float:
        """The cost of a metre, in the section, of all the bars of a set."""
        return self._price(bars.bar) * len(self._schedule.stations(bars.spacing))

    def _along(self, bars: BarSet) -> float:
        """The cost of one bar that runs the length of the wall."""
        schedule = Schedule(self.study, self._thickest)
        schedule.lengthwise("", "", bars, [(0.0, 0.0)])
        return self._price(bars.bar) * sum(mark.count * mark.length for mark in schedule.marks)

    def _end(self, face: Face, size: int) -> float:
        return min(self.depth[face], max(END_COVER, (self.study.rules.cover.base + size / 2) / 1000))

    def least(self, stem: Any, width: Any) -> Any:
        """A lower bound for a stem of this height on a base of this width, whatever loads them."""
        cover = max(self.depth["stem_back"], self.depth["stem_front"])
        return self._lightest[0] * np.maximum(stem - cover, 0.0) + self.least_base(width)

    def least_base(self, width: Any) -> Any:
        return self._lightest[1] * np.maximum(width - 2 * max(self.depth[face] for face in _BASE) - _BARE_ENDS, 0.0)

    @cached_property
    def _lightest(self) -> tuple[float, float]:
        """For a metre of the stem, and of the base."""
        rules, given = self.study.rules, self.study.wall.bars

        def mats(one: Face, other: Face, along: Face) -> float:
            spread = min(1000 * self._along(bars) / bars.spacing for bars in self._stock(along))
            return min(map(self._across, self._stock(other))) + 2 * spread + min(map(self._across, self._stock(one)))

        halved = (BarSet(bars.bar, 2 * bars.spacing) for bars in self._stock("stem_back"))
        upper = [*(bars for bars in halved if bars.spacing <= max(rules.bar_spacings)), *self._stock("stem_back")]
        spared = min(map(self._across, self._stock("stem_back"))) - min(
            map(self._halved, filter(None, (*upper, given.stem_back_upper)))
        )
        return mats("stem_back", "stem_front", "stem_distribution") - spared, mats(*_BASE, "base_distribution")

    def _halved(self, upper: BarSet) -> float:
        """The cost of a metre of the bars that run on past a cut-off, which may be every other one."""
        count = sum(math.floor(1000 * (end - start) / upper.spacing) + 1 for start, end in self._schedule.spans)
        return self._price(upper.bar) * count

    def of_stem(self, family: Family, bars: Reinforcement, width: float) -> StemCost:
        """Lower bounds for the stem's bars, on a base no narrower than `width`."""
        least, on_thinnest = (self._stem_on(floor, family, bars, width) for floor in (self._floor, self._low_floor))
        return StemCost(least, on_thinnest - least)

    def _stem_on(self, floor: float, family: Family, bars: Reinforcement, width: float) -> float:
        parts, total, widths = family.wall.parts, 0.0, []
        spread = bars.sets["stem_distribution"]
        sides: tuple[tuple[Face, Side], ...] = ("stem_back", parts.back), ("stem_front", parts.front)
        for face, side in sides:
            (x0, y0), (x1, y1) = side.chord
            slant, rise = math.hypot(1, (x1 - x0) / (y1 - y0)), parts.height - self.depth[face] - family.thickness
            cutoff = bars.cutoff if face == "stem_back" else None
            lower = min(cutoff.height, rise) if cutoff else rise
            for number, layer in enumerate(layers(bars.sets[face])):
                foot = family.thickness - floor - (layer.bar.size / 2 + number * self._thickest) / 1000
                foot += min(self._schedule.tail(layer.bar), width / 2 - 2 * END_COVER)
                if ("stem", face) in bars.rooted:
                    corner = _CORNER * bend_radius(self.study, layer.bar) * (slant < 1.02) / 2
                    sets = (layer, cutoff.upper) if cutoff else (layer,)
                    foot = max(foot, min(anchorage_length(self.study, SILENT, face, own) for own in sets) + corner)
                short, whole = (float(_as_cut(foot + height * slant)) for height in (lower, rise))
                total += self._across(layer) * short
                if cutoff and not number:
                    total += self._halved(cutoff.upper) * (whole - short)
            widths.append(self.depth[face] * slant)
        # At the middle of the links, which stop short of the crest.
        between = (parts.crest_width + parts.root_width) / 2 - sum(widths)
        run = parts.height - family.thickness - max(self.depth["stem_back"], self.depth["stem_front"])
        levels = _spread(family.thickness, family.thickness + run)
        total += 2 * self._along(spread) * (_gaps(levels, spread.spacing) + 1)
        return total + float(self._links(bars.stirrups.get("stem"), run, between))

    def of_haunches(self, family: Family, stems: Sequence[Reinforcement], lengths: dict[str, Array]) -> Any:
        """Along each haunch, on to the far bars of the stem, and down to the bottom mat or the slab's end."""
        parts, depth, total = family.wall.parts, max(self.depth["stem_back"], self.depth["stem_front"]), 0.0
        faces: tuple[Face, Face] = "stem_front", "stem_back"
        for slab, side, face in zip(SLABS, (parts.front, parts.back), faces, strict=True):
            if side.haunch and (length := math.dist(side.haunch[0], side.haunch[-1])) > 0.1001:
                (x0, y0), (x1, y1) = side.haunch[0], side.haunch[-1]
                cos, sin = max(abs(x1 - x0) / length, _LEAST_COMPONENT), max((y1 - y0) / length, _LEAST_COMPONENT)
                levels = family.thickness, parts.height
                width = np.interp(y1 + parts.root_width * sin / cos, levels, (parts.root_width, parts.crest_width))
                up = min((width - depth * (1.1 + sin)) / cos, (parts.height - y1 - depth) / sin)
                room = lengths[slab] - abs(x0 - side.root[0]) + depth * sin - END_COVER
                down = np.minimum((family.thickness - self._floor - 0.02 - depth * cos) / sin, room / cos)
                price = min(self._across(haunch_set(self.study, bars.sets[face])) for bars in stems)
                total = total + price * np.maximum(length + up + down, 0.0)
        return total

    def _links(self, web: Stirrups | None, run: Any, between: float) -> Any:
        """Stirrups, or else spacers, along so much of two mats that are so far apart."""
        rules, link = self.study.rules, web or spacer(self.study.rules)
        size = link.along.bar.size / 1000
        radius = (rules.detailing.stirrup_radius + 0.5) * size
        between -= max(size - min(rules.bar_sizes) / 1000, 0.0) + 0.003
        if between < 0.1:
            return 0.0 * run
        width = 2 * radius if web else rules.detailing.bend_tail * size + radius
        run = run - 0.1 - width
        stations = self._across(BarSet(link.along.bar, link.across))
        if web:
            tail = min(rules.detailing.hook_tail * size + radius, between / 2)
            return (
                stations
                * np.where(run > SAME_PLACE, _gaps(run, link.along.spacing) + 1, 1)
                * (between + 2 * (width + tail))
            )
        stations -= self._price(link.along.bar) * len(self._schedule.spans)
        return stations * _gaps(run, link.along.spacing) * (run > SAME_PLACE) * _as_cut(between + 2 * width)

    def _strength(self, face: Face, thickness: float, web: Stirrups | None, key: bool = False) -> Stresses:
        """Each stress over its limit under a unit moment and a unit shear; by bars and case."""
        unit = np.ones((len(self._cases), 1))
        pulled = unit if face == "base_top" else -unit
        slab, depth = Cantilever("heel", self._cases, ()), np.array([1000 * thickness])
        demand = Demand(slab, np.zeros(1), depth, (), pulled, unit, np.ones(1, bool))
        found = ratios(self.study, demand, face, self._key_stock() if key else self._options[face], web)
        return Stresses(*(ratio / SLACK for ratio in found))

    def _table(self, face: Face, number: int) -> Array:
        """Columns, with a row for each option's outer (0) or inner (1) layer."""
        rows = []
        for bars in self._options[face]:
            layer, inset = layers(bars)[-number], number * bars.gap / 1000 if isinstance(bars, TwoLayers) else 0.0
            rows.append((
                self._across(layer) * (number < len(layers(bars))),
                inset,
                self._end(face, largest(bars)) + inset,
                max(layer.bar.size - min(self._thinnest[own] for own in _BASE), 0) / 2000,
                anchorage_length(self.study, SILENT, face, layer),
                bend_radius(self.study, layer.bar),
                self._schedule.tail(layer.bar),
            ))  # fmt: skip
        return np.array(rows).T[..., None]

    def of_base(
        self, family: Family, lengths: dict[str, Array], width: Array, bending: dict[str, dict[str, Bending]]
    ) -> tuple[Array, Array]:
        """A lower bound for the base's bars, infinite where no bars serve; and the least that is added to it if the
        bottom mat is not the thinnest. `lengths` and `bending` are by slab."""
        t, given = family.thickness, self.study.wall.bars
        between, area = t - sum(self.depth[face] for face in _BASE), 0.0
        costs: dict[Face, Array] = {}  # by bars and wall
        for face, own in zip(_BASE, ("heel", "toe"), strict=True):
            strength, serves = self._strength(face, t, None), np.ones((1, len(width)), bool)
            for faces in bending.values():
                serves = serves & _within(np.maximum(strength.concrete, strength.steel), faces[face].moment)
                serves = serves & _within(strength.bond, faces[face].shear)
            priced = self._mat(face, between, lengths, width, bending)
            if own in bending:  # each slab's links are counted with the face that it usually pulls
                priced = priced + self._slab_links(
                    face, t, lengths[own], bending[own][face].shear, given.stirrups.get(own)
                )
            costs[face] = np.where(serves, priced, np.inf)
            areas = np.array([[bars.area] for bars in self._options[face]])
            area = np.maximum(area, np.where(serves, areas, areas.max()).min(axis=0))
        spread = self._options["base_distribution"]
        spacing, along, areas = np.array([(bars.spacing, self._along(bars), bars.area) for bars in spread]).T[..., None]
        end = max(self._end(face, self._thickest) for face in _BASE)
        run = _spread(end, width - end)
        enough = areas >= np.minimum(self.study.rules.distribution_ratio * area - _SAME_AREA, areas.max())
        costs["base_distribution"] = np.where(enough, 2 * along * (_gaps(run, spacing) + 1), np.inf)

        def if_thicker(face: Face) -> Array:
            thicker = [bars.bar.size > self._thinnest[face] for bars in self._options[face]]
            return costs[face][thicker].min(axis=0, initial=np.inf)

        top, bottom, across = (costs[face].min(axis=0) for face in (*_BASE, "base_distribution"))
        on_thicker = np.minimum(if_thicker("base_bottom") + across, bottom + if_thicker("base_distribution"))
        return top + bottom + across, np.fmax(on_thicker - bottom - across, 0.0)

    def _mat(
        self,
        face: Face,
        between: float,
        lengths: dict[str, Array],
        width: Array,
        bending: dict[str, dict[str, Bending]],
    ) -> Array:
        """By bars and wall. Top bars are bent down at both ends; bottom ones up, if their anchorage needs it."""
        total: Any = 0.0
        for number in (0, 1):
            price, inset, end, inside, anchorage, radius, tail = self._table(face, number)
            rise = np.where(between - inset - inside < 0.021, 0.0, between - inset - inside)
            length = width - 2 * end + 2 * rise * (face == "base_top")
            for slab in (slab for slab in SLABS if slab in bending):
                short = anchorage - (width - lengths[slab] - end)
                if face == "base_top":
                    short = short - (between - inset) + _CORNER * np.minimum(radius, rise / 2)
                longer = np.maximum(short, np.minimum(tail, width / 2) if face == "base_top" else rise)
                length = length + longer * (bending[slab][face].rooted & (short > _LEAST_SHORTFALL))
            total = total + price * _as_cut(length)
        return total

    def _slab_links(self, face: Face, t: float, length: Array, shear: Array, given: Stirrups | None) -> Array:
        """The cost of a slab's stirrups or spacers, by bars and wall."""
        run = length - max(self._end(own, self._thickest) for own in _BASE)
        between = t - sum(self.depth[own] for own in _BASE)
        serves = _within(self._strength(face, t, given).shear, shear)
        least, overstressed = np.full(len(length), np.inf), np.flatnonzero(~serves.all(axis=0))
        if len(overstressed) and not (given or all(own in self.study.wall.bars.sets for own in _BASE)):
            for web in stirrup_options(self.study):
                holds = _within(self._strength(face, t, web).shear.min(axis=0)[None], shear[:, overstressed])[0]
                price = np.where(holds, self._links(web, run[overstressed], between), np.inf)
                least[overstressed] = np.minimum(least[overstressed], price)
        return np.where(serves, self._links(given, run, between), least)

    def _key_stock(self) -> list[BarSet]:
        return [self._key] if self._key else candidates(self.study, "base_bottom")

    def of_key(self, family: Family, force: Array, height: Array, width: float, behind: Array) -> Array:
        """A lower bound for a key's bars; infinite where no bars serve. `force` is by case and wall, and `behind` is
        the length of base behind the key."""
        strength, stock = self._strength("base_bottom", width, None, True), self._key_stock()
        serves = _within(np.maximum(strength.concrete, strength.steel), key_moment(H_t=force, h_key=height))
        serves &= _within(np.maximum(strength.shear, strength.bond), force)
        price, anchorage, tail = np.array(self._key_table(tuple(stock))).T[..., None]
        top = family.thickness - self.depth["base_top"] - 2 * self._thickest / 1000
        held = np.maximum(top + np.clip(behind - END_COVER, 0.0, tail), anchorage)
        length = 2 * (held + height) + width - 4 * self.depth["base_bottom"]
        along = min(map(self._along, self._options["base_distribution"]))
        return np.where(serves, price * length, np.inf).min(axis=0) + 2 * along

    def _key_table(self, stock: Sequence[BarSet]) -> list[tuple[float, float, float]]:
        def row(bars: BarSet) -> tuple[float, float, float]:
            anchorage = anchorage_length(self.study, SILENT, "base_bottom", bars)
            return self._across(bars), anchorage, self._schedule.tail(bars.bar)

        return self.study.once(("key", stock), lambda: list(map(row, stock)))


def _within(ratio: Array, demand: Array) -> np.ndarray:
    """By bars and wall, from a ratio by bars and case and a demand by case and wall."""
    return (ratio * demand).max(axis=1) <= 1
