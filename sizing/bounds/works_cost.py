"""What many walls of a family cost at the least, but for their bars: the take-off of the wall that was read, and
what longer slabs and a key add to it."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np

from ...analysis.quantities.cost import cost
from ...analysis.quantities.earthworks import KEY_BERM
from ...analysis.quantities.take_off import take_off
from ...geom.profile import FAR, Array, Profile, distinct
from ...geom.tolerances import HAIR, ROUNDING, TINY
from ...model.schema.works import PricesTable
from .family import Family

_EARTH = ("excavation", "backfill", "surplus")
_PAST_TIP = 2e-7  # m: the ground is read this far in front of a toe, clear of a step at its tip


class WorksCost:
    """Costs are yen for a metre of wall."""

    def __init__(self, family: Family, prices: PricesTable) -> None:
        self.family, wall = family, family.wall
        measured = take_off(family.study, (), None)
        self._sizes, lines = measured.sizes, cost(measured.quantities, prices).lines
        self._price: dict[str, float] = defaultdict(float, {line.quantity.item: line.price or 0.0 for line in lines})
        if wall.foundation.table.replacement:  # how deep it goes is settled by the check, and it displaces backfill
            self._price |= dict.fromkeys(_EARTH, 0.0)
        amounts = ((line.quantity.item, line.quantity.total) for line in lines)
        items = {item: self._price[item] * amount / wall.length for item, amount in amounts}
        self._earth = sum(items.get(item, 0.0) for item in _EARTH)
        self.own = sum(items.values())
        ends = self._price["forms"] * (2 + measured.joints) + self._price["joints"] * measured.joints
        self._section = self._price["concrete"] + ends / wall.length  # for a square metre of it
        self._existing = measured.earthworks.existing
        self._refilled = _lower(self._existing, wall.ground.surface) if wall.works.existing_ground else self._existing

    def of_toe(self, tips: Array) -> Array:
        """Where the ground meets the toe's end, its level there may be another, and no earthworks are counted."""
        family = self.family
        line, contact = family.wall.ground.surface, family.wall.ground.front_contact[1]
        level = (np.abs(family.at_toe(tips) - contact) < ROUNDING) & (
            np.abs(family.lowest(tips - _PAST_TIP, 0.0) - contact) < ROUNDING
        )
        level &= not np.any((line.x > tips.min()) & (line.x < 0) & (line.y > contact))
        known = family.buried(tips) | level | (tips > -ROUNDING)
        return self._slab(-tips) + np.where(known, self._pit(tips, 0.0, -1), -np.inf)

    def of_heel(self, tips: Array) -> Array:
        own = self.family.wall.parts.base_width
        return self._slab(tips - own) + np.where(self.family.knows_heel(tips), self._pit(tips, own, 1), -np.inf)

    def total(self, toe: Array, heel: Array, of_toe: Array, of_heel: Array) -> Array:
        """For walls with these tips, from what `of_toe` and `of_heel` gave."""
        bare = self._slab(heel - toe - self.family.wall.parts.base_width) - self._earth
        return self.own + np.maximum(of_toe + of_heel, bare) - self._beyond_lines(toe, heel)

    def _beyond_lines(self, toe: Array, heel: Array) -> Array | float:
        """The most that is saved where the bed stops at a property line."""
        sizes, price, (front, back) = self._sizes, self._price, self.family.wall.property_lines
        gaps = (way * (line - tip) for line, tip, way in ((front, toe, -1), (back, heel, 1)) if line is not None)
        cut = sum(np.clip(sizes.bed_projection - gap, 0.0, sizes.bed_projection) for gap in gaps)
        return cut * (price["blinding"] + price["base_stone"] + price["surplus"] * (sizes.blinding + sizes.base_stone))

    def earth(self, toes: Array, heels: Array) -> Array:
        """The earthworks alone, by toe and heel. Nothing, unless a thicker wall would be dug from the same level."""
        ground = self.family.wall.ground
        line = ground.surface.between(float(toes.min()) - HAIR, ground.front_contact[0])
        level = np.ptp(line.y) < ROUNDING or self.family.wall.works.existing_ground
        ends = self._pit(toes, 0.0, -1)[:, None] + self._pit(heels, self.family.wall.parts.base_width, 1)
        return (self._earth + ends) * bool(level) * self.family.knows_heel(heels)

    @property
    def displaced(self) -> float:
        """What a square metre more of concrete saves in backfill, at the most."""
        return max(self._price["backfill"] - self._price["surplus"], 0.0)

    def of_key(self, height: Array, width: float) -> Array:
        """It and the ground that is left before it take the place of the bed. The key is dug to its own shape."""
        sizes, price = self._sizes, self._price
        bed, digging = sizes.blinding + sizes.base_stone, price["excavation"] + price["surplus"]
        spared = (width + KEY_BERM * height) * (price["blinding"] + price["base_stone"] + digging * bed)
        return width * height * (self._section + digging * (self._existing.y.min() >= 0)) - spared

    def _slab(self, longer: Array) -> Array:
        return longer * (self._section * self.family.thickness + self._price["blinding"] + self._price["base_stone"])

    def _pit(self, tips: Array, own: float, way: int) -> Array:
        """The earthworks with a slab's tip at each place, less those with it at its own."""
        sizes, price, x = self._sizes, self._price, np.append(tips, own)
        bed = sizes.blinding + sizes.base_stone
        edge = x + way * max(sizes.working_space, sizes.bed_projection if bed else 0.0)

        def flat(line: Profile, end: Array, level: float) -> Array:
            start = np.full(len(end), end.min())
            return way * _over(line, start, end, level, 0.0)

        def pit(line: Profile) -> Array:
            if not sizes.cut_slope:
                return flat(line, edge, -bed)
            ends = (edge, edge + 100.0) if way > 0 else (edge - 100.0, edge)
            start = -bed if way > 0 else 100.0 / sizes.cut_slope - bed
            return flat(line, edge, -bed) + _over(line, *ends, start, way / sizes.cut_slope)

        dug, line, under = pit(self._existing), self._refilled, x + way * sizes.bed_projection
        built = (
            flat(line, x, 0.0) - flat(line, x, self.family.thickness) + flat(line, under, -bed) - flat(line, under, 0.0)
        )
        filled = (dug if line is self._existing else pit(line)) - built
        amounts = zip(_EARTH, (dug, filled, dug - filled), strict=True)
        found: Any = sum(price[item] * amount for item, amount in amounts)
        return found[:-1] - found[-1]


def _over(line: Profile, left: Array, right: Array, level: float, slope: float) -> Array:
    """The area by which the ground lies above a straight line that leaves `left` at a level."""
    xs, ys = (
        np.concatenate(([-FAR], line.x, [FAR]))[:, None],
        np.concatenate((line.y[:1], line.y, line.y[-1:]))[:, None],
    )
    rise = np.diff(ys, axis=0) / np.maximum(np.diff(xs, axis=0), TINY)
    ends = np.clip(xs[:-1], left, right), np.clip(xs[1:], left, right)
    a, b = (ys[:-1] + rise * (x - xs[:-1]) - level - slope * (x - left) for x in ends)
    high, low = np.maximum(a, b), np.minimum(a, b)
    mean = np.where(low >= 0, (a + b) / 2, np.maximum(high, 0.0) ** 2 / np.maximum(2 * (high - low), TINY))
    return (mean * (ends[1] - ends[0])).sum(axis=0)


def _lower(one: Profile, other: Profile) -> Profile:
    """Of two lines, wherever they are."""
    x = distinct(*(line.x + step for line in (one, other) for step in (-ROUNDING, ROUNDING)))
    gap = np.interp(x, one.x, one.y) - np.interp(x, other.x, other.y)
    i = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    x = distinct(x, x[i] + (x[i + 1] - x[i]) * gap[i] / (gap[i] - gap[i + 1]))
    return Profile(x, np.minimum(np.interp(x, one.x, one.y), np.interp(x, other.x, other.y)))
