"""What a sheet says of a wall's true size: its dimensions, its level marks, and the height in its caption."""

from __future__ import annotations

from itertools import combinations

import numpy as np
import shapely

from ...geom.grouping import alike, members
from ...geom.profile import Array
from ...geom.section import Ring, bounds
from ..annotation.dimensions import Dimensions
from ..annotation.levels import LevelMark
from ..annotation.wording import stated_height
from .view import View

_MOST_SCALES = 8
_CLEARLY_NEARER = 0.6
_AGREE, _ROUNDED = 0.004, 0.0051  # a share of a length; and metres, for figures rounded to the centimetre
_LEVELS_AGREE, _LEAST_RISE = 0.015, 0.3  # m
_MILLIMETRES_AND_METRES = (0.001, 1.0)
ANY_UNITS = (0.001, 0.01, 1.0)
_SQUARE = 1e-3  # the sine of the angle within which a dimension is level or upright
_AT_CORNER = 5e-4  # of an outline's size: an end of a dimension this near to a corner is on it
_SHORTEST = 2e-3  # of an outline's size: a shorter dimension says nothing of its scale


def drawn_lengths(dimensions: Dimensions) -> Array:
    return np.linalg.norm(dimensions.spans[:, 1] - dimensions.spans[:, 0], axis=1)


def true_lengths(dimensions: Dimensions, view: View) -> Array:
    return np.linalg.norm(view.to_metres(dimensions.spans[:, 1] - dimensions.spans[:, 0]), axis=1)


def stated_metres(dimensions: Dimensions) -> Array:
    """No wall has a dimension of 40 mm, or one of over 40 m."""
    return np.where(dimensions.stated > 40, dimensions.stated / 1000, dimensions.stated)


def agree(dimensions: Dimensions, view: View, units: tuple[float, ...] = _MILLIMETRES_AND_METRES) -> np.ndarray:
    """Which figures are true, in one of some units, or merely repeat the drawn length."""
    true = true_lengths(dimensions, view)
    errors = np.abs(dimensions.stated[:, None] * (*units, view.metres) - true[:, None]).min(axis=1)
    return errors <= np.maximum(_ROUNDED, _AGREE * true)


def votes(dimensions: Dimensions) -> int:
    """The different figures. One figure, however often it is written, may be a mistake."""
    return len(set(dimensions.stated.tolist()))


def figures(dimensions: Dimensions) -> Dimensions:
    """Without those that show a symbol."""
    return dimensions.where(~np.isnan(dimensions.stated))


def dimensions_of(ring: Ring, view: View) -> Dimensions:
    """Those that run, level or upright and close by, between two corners of an outline."""
    dimensions, points = view.annotation.dimensions, view.to_drawing(ring)
    low, high = points.min(axis=0), points.max(axis=0)
    size = (high - low).max()
    near = dimensions.where(((dimensions.spans > low - size) & (dimensions.spans < high + size)).all(axis=(1, 2)))
    rows, drawn = np.zeros(len(near.stated), dtype=bool), drawn_lengths(near)
    for axis in (0, 1):
        straight = np.ptp(near.spans[:, :, 1 - axis], axis=1) < _SQUARE * drawn
        off = np.abs(near.spans[:, :, axis, None] - points[:, axis]).min(axis=2, initial=np.inf)
        beside = near.spans[:, 0, 1 - axis]
        close = np.maximum(low[1 - axis] - beside, beside - high[1 - axis]) < size / 2
        # Further off, a dimension that disagrees is more likely that of the next section.
        rows |= (
            straight
            & (off < _AT_CORNER * size).all(axis=1)
            & (drawn > _SHORTEST * size)
            & (close | _is_between(near, axis, low, high))
        )
    return near.where(rows)


def _is_between(dimensions: Dimensions, axis: int, low: Array, high: Array) -> np.ndarray:
    """Which span the whole of an outline, and have no nearer dimension of their own extent."""
    ends = np.sort(dimensions.spans[:, :, axis], axis=1)
    whole = (np.abs(ends - (low[axis], high[axis])) < _AT_CORNER * (high - low).max()).all(axis=1)
    apart = np.where(whole, np.abs(dimensions.spans[:, 0, 1 - axis] - (low + high)[1 - axis] / 2), np.inf)
    return whole & (apart <= apart.min(initial=np.inf))


def attested_scales(dimensions: Dimensions) -> list[tuple[float, Dimensions]]:
    """The metres in a unit of the drawing that its dimensions speak for, the best attested first."""
    dimensions = figures(dimensions)
    dimensions = dimensions.where(dimensions.certain | _seconded(dimensions))
    ratios = stated_metres(dimensions) / drawn_lengths(dimensions)
    sets = [(rows, dimensions.where(rows)) for rows in members(alike(np.log(ratios), _AGREE / 2))]
    sets = [(rows, some) for rows, some in sets if some.certain.any() or votes(some) > 1]
    sets.sort(key=lambda entry: (-entry[1].certain.sum(), -votes(entry[1])))
    return [(rounded(float(ratios[rows][drawn_lengths(some).argmax()])), some) for rows, some in sets[:_MOST_SCALES]]


def _seconded(dimensions: Dimensions) -> np.ndarray:
    """Which have another figure at the same scale beside them. Across a large sheet, some always agree by chance."""
    drawn, middles = drawn_lengths(dimensions), np.asarray(shapely.points(dimensions.spans.mean(axis=1)))
    one, other = shapely.STRtree(middles).query(middles, "dwithin", 2 * drawn)
    ratios = stated_metres(dimensions) / drawn
    same = (np.abs(ratios[one] / ratios[other] - 1) < _AGREE) & (dimensions.stated[one] != dimensions.stated[other])
    return np.isin(np.arange(len(drawn)), np.append(one[same], other[same]))


def rounded(ratio: float) -> float:
    """Scales are round numbers, or their reciprocals; figures are rounded."""
    for value in (float(f"{ratio:.2g}"), 1 / float(f"{1 / ratio:.2g}")):
        if abs(value / ratio - 1) < _AGREE / 4:
            return value
    return ratio


def level_marks(ring: Ring, view: View, others: list[Array]) -> list[LevelMark]:
    """The marks round a wall that are nearer to it than to the middles, as drawn, of other sections."""
    left, bottom, right, top = bounds(ring)
    height, middle = top - bottom, view.to_drawing(((left + right) / 2, (bottom + top) / 2))
    x0, y0, x1, y1 = view.drawn_box((left - 2 * height - 4, bottom - height - 1, right + 2 * height + 4, top + height))
    marks = [mark for mark in view.annotation.levels if x0 <= mark.at[0] <= x1 and y0 <= mark.at[1] <= y1]
    return [
        mark
        for mark in marks
        if all(np.hypot(*(mark.at - middle)) <= _CLEARLY_NEARER * np.hypot(*(mark.at - other)) for other in others)
    ]


def datum_of(marks: list[LevelMark], view: View) -> tuple[float | None, list[LevelMark]]:
    """What is added to a y in metres to make it a true level, by most of the marks; and the marks that say so."""
    datums = np.array([mark.level - mark.at[1] * view.factors[1] for mark in marks])
    if not marks:
        return None, []
    together = np.abs(datums[:, None] - datums) <= _LEVELS_AGREE
    best = int(together.sum(axis=1).argmax())
    agreeing = [mark for mark, fits in zip(marks, together[best], strict=True) if fits]
    return (round(float(datums[best]), 6), agreeing) if 2 * len(agreeing) > len(marks) else (None, [])


def rise_per_unit(marks: list[LevelMark]) -> float | None:
    """The metres in a unit upwards by the two marks that are furthest apart, if they are far enough."""
    pairs = [(a, b) for a, b in combinations(marks, 2) if (a.level - b.level) * (a.at[1] - b.at[1]) > 0]
    pair = max(pairs, key=lambda pair: abs(pair[0].level - pair[1].level), default=None)
    if pair is None or abs(pair[0].level - pair[1].level) < _LEAST_RISE:
        return None
    return rounded((pair[0].level - pair[1].level) / (pair[0].at[1] - pair[1].at[1]))


def captioned_height(ring: Ring, view: View, others: list[Array]) -> float | None:
    """The H= of the nearest caption that names a wall, unless that is nearer to another section."""
    words, (left, bottom, right, top) = view.annotation.words, view.drawn_box(bounds(ring))
    middle, size = complex(left + right, bottom + top) / 2, max(right - left, top - bottom)
    texts = view.annotation.wall_words
    for text in texts[np.argsort(np.abs(words.centre[texts] - middle))][:5].tolist():
        apart = abs(words.centre[text] - middle)
        own = apart < 2 * size and all(apart <= abs(words.centre[text] - complex(*other)) for other in others)
        if own and (height := stated_height(words.strings[text])):
            return height
    return None
