"""Putting text where it covers no line and no other text."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise, product

import numpy as np
import shapely

from ...geom.section import Point, bounds
from .model import DIMENSION, TEXT, Box, Circle, Dimension, Drawing, Item, Label, LeaderLine, Style

_GAP = 0.3  # mm
_GROWTH, _BATCH = 6, 36  # places are tried in ever larger batches, up to so many at once
_LEADING = 1.0  # mm kept free over and under a leader's label, so that each underline is seen to be its own text's
_OVERTURNED = 100.0  # degrees: text that leans further back is turned the other way up
_BAND = 7.0  # mm from a dimension's line towards what it measures
_SLOPES = ((1, 1), (1, -1), (0.58, 1), (0.58, -1), (1, 0.45), (1, -0.45))
_ANY_SLOPES = tuple((math.cos(angle), math.sin(angle)) for angle in np.radians(np.arange(-87, 90, 6)))
_THROUGH_TEXT = 1000.0  # the cost, as mm of its length, of a leader that crosses text


def _grown(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def _strokes(items: Iterable[Item]) -> np.ndarray:
    """Every segment, as rows of x0, y0, x1, y1. A circle is its two diagonals and its square."""
    rows: list[tuple[float, ...]] = []
    for item in items:
        if isinstance(item, Circle):
            (x, y), r = item.centre, item.radius
            ring = ((x - r, y - r), (x + r, y - r), (x + r, y + r), (x - r, y + r), (x - r, y - r))
            rows += [(*a, *b) for a, b in pairwise(ring)]
        elif isinstance(item, Dimension):
            rows += [(*a, *b) for a, b in item.lines()]
        elif not isinstance(item, Label):
            rows += [(*a, *b) for a, b in pairwise((*item.points, *item.points[: item.closed]))]
    return np.array(rows).reshape(-1, 4)


def _overlap(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Of each box in `a` with each in `b`."""
    a = a[:, None]
    return (a[..., 0] < b[:, 2]) & (b[:, 0] < a[..., 2]) & (a[..., 1] < b[:, 3]) & (b[:, 1] < a[..., 3])


def _cut(boxes: np.ndarray, strokes: np.ndarray) -> np.ndarray:
    """Whether each box is touched by each segment: their extents overlap, and the segment's line parts the box."""
    x0, y0, x1, y1 = strokes.T
    left, bottom, right, top = boxes.T[:, :, None]
    found = (left < np.maximum(x0, x1)) & (np.minimum(x0, x1) < right)
    found &= (bottom < np.maximum(y0, y1)) & (np.minimum(y0, y1) < top)
    if not len(near := np.flatnonzero(found)):
        return found
    i, j = np.divmod(near, len(strokes))
    (left, bottom, right, top), (x0, y0, x1, y1) = boxes[i].T, strokes[j].T
    dx, dy, half_width, half_height = x1 - x0, y1 - y0, (right - left) / 2, (top - bottom) / 2
    off = np.abs(dx * (bottom + half_height - y0) - dy * (left + half_width - x0))
    found[i, j] = off <= np.abs(dx) * half_height + np.abs(dy) * half_width
    return found


def _crossings(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    def parts(lines: np.ndarray, others: np.ndarray) -> np.ndarray:
        way = (lines[:, 2:] - lines[:, :2])[:, None]
        a, b = (others[None, :, k : k + 2] - lines[:, None, :2] for k in (0, 2))
        return (way[..., 0] * a[..., 1] - way[..., 1] * a[..., 0]) * (
            way[..., 0] * b[..., 1] - way[..., 1] * b[..., 0]
        ) < 0

    return (parts(first, second) & parts(second, first).T).sum(axis=1)


class Callouts:
    """Made once a view's lines are drawn. It moves the text of dimensions off them, and then places more text."""

    def __init__(self, drawing: Drawing, keep_out: Sequence[Point] = ()) -> None:
        self.drawing, self.strokes, self.leaders = drawing, _strokes(drawing.items), np.empty((0, 4))
        self.reserved = np.empty((0, 4))
        self.keep_out = shapely.Polygon(keep_out)
        shapely.prepare(self.keep_out)
        self.boxes = np.array([item.box for item in drawing.items if isinstance(item, Label)]).reshape(-1, 4)
        dimensions = [(index, item) for index, item in enumerate(drawing.items) if isinstance(item, Dimension)]
        bands = [_band(item) for _, item in dimensions]
        self.bands = np.array(bands).reshape(-1, 4)  # other text there would be read as part of a dimension
        # The longest first: their text has a place of its own, and the short ones then find what is left.
        for index, item in sorted(dimensions, key=lambda pair: -math.dist(pair[1].start, pair[1].end)):
            label = self._first_free(_beside(item, [other for _, other in dimensions]))
            drawing.items[index] = Dimension(item.start, item.end, item.line, label)

    def _free(self, labels: Sequence[Label]) -> np.ndarray:
        boxes = np.array([_grown(label.box, _GAP) for label in labels])
        return np.asarray(~(_overlap(boxes, self.boxes).any(axis=1) | _cut(boxes, self.strokes).any(axis=1)))

    def _first_free(self, labels: Iterator[Label]) -> Label:
        """The choices must not run out."""
        size = 1
        while not (free := self._free(batch := list(islice(labels, size)))).any():
            size = min(_GROWTH * size, _BATCH)
        label = batch[int(free.argmax())]
        self.boxes = np.vstack((self.boxes, label.box))
        return label

    def write(self, text: str, at: Point, away: Point, height: float = 2.5) -> None:
        """Beside a point, on the side that the unit vector `away` faces, or as near to there as is free."""
        width = Label(text, at, height=height).box[2] - at[0]
        reach = abs(away[0]) * width / 2 + abs(away[1]) * height / 2 + 2 * _GAP

        def choices() -> Iterator[Label]:
            for step in range(1000):
                for side, slide in ((1, 0), (-1, 0), (1, step), (1, -step)):
                    out = side * (reach + 0.7 * step)
                    place = at[0] + out * away[0] - slide * away[1], at[1] + out * away[1] + slide * away[0]
                    yield Label(text, place, height=height, anchor="middle")

        self.drawing.items.append(self._first_free(choices()))

    def along(self, text: str, start: Point, end: Point) -> None:
        """Parallel to a line, on its left if that is free; else on its right, or further off."""
        size = math.dist(start, end)
        cos, sin = (end[0] - start[0]) / size, (end[1] - start[1]) / size
        angle = math.degrees(math.atan2(sin, cos))
        angle -= 180 * (angle > _OVERTURNED)
        turn = np.array([[cos, -sin], [sin, cos]])  # into the line's own axes
        strokes = ((self.strokes.reshape(-1, 2) - start) @ turn).reshape(-1, 4)
        taken = np.vstack((self.boxes, self.reserved))
        for step, way, share in product(range(300), (1, -1), (0.5, 0.62, 0.38, 0.74, 0.26, 0.85)):
            u, v = share * size, way * (2.0 + 1.5 * step)
            at = start[0] + u * cos - v * sin, start[1] + u * sin + v * cos
            label = Label(text, at, anchor="middle", angle=angle)
            own = np.array([_grown(Label(text, (u, v), anchor="middle").box, _GAP)])
            if not (_cut(own, strokes).any() or _overlap(np.array([_grown(label.box, _GAP)]), taken).any()):
                self.drawing.items.append(label)
                self.boxes = np.vstack((self.boxes, label.box))
                return

    def reserve(self, targets: Iterable[Point]) -> None:
        """Keep the labels of `point` and `along` off places that later leaders will point at."""
        self.reserved = np.vstack((self.reserved, *(_grown((*target, *target), 2 * _GAP) for target in targets)))

    def point(self, text: str, targets: Sequence[Point], side: int = 0, style: Style | None = None) -> None:
        """An underlined label with a leader to one of the targets, to the right (+1) or left (-1) if it can be.
        `style` is for both, where they are not on the usual layers."""
        width = Label(text, (0.0, 0.0)).box[2]
        best = self._best_leader(width, targets, side, _SLOPES)
        if best[0] >= _THROUGH_TEXT:  # hemmed in at the usual angles
            best = min(best, self._best_leader(width, targets, side, _ANY_SLOPES))
        _, (x0, y0, x1, y1), box = best
        end = box[2] - 0.5 if x1 > x0 else box[0] + 0.5
        label = Label(text, (box[0] + 1, y1 + 1.85), style or TEXT)
        leader = LeaderLine(((x0, y0), (x1, y1), (end, y1)), style or DIMENSION)
        self.drawing.items += [Circle((x0, y0), 0.25, leader.style), leader, label]
        self.reserved = np.vstack((self.reserved, (box[0], y1 - _LEADING, box[2], label.box[3] + _LEADING)))
        lines = np.array([(x0, y0, x1, y1), (x1, y1, end, y1)])
        self.strokes, self.leaders = np.vstack((self.strokes, lines)), np.vstack((self.leaders, lines))
        self.boxes = np.vstack((self.boxes, label.box))

    def _best_leader(
        self, width: float, targets: Sequence[Point], side: int, slopes: Sequence[Point]
    ) -> tuple[float, list[float], list[float]]:
        """The cost, the line and the label's box of the shortest leader that crosses least."""
        ways = np.array([(way * dx, dy) for way in (1, -1) for dx, dy in slopes])
        ways /= np.linalg.norm(ways, axis=1)[:, None]
        starts, ways = np.repeat(np.array(targets), len(ways), axis=0), np.tile(ways, (len(targets), 1))
        toll = 14.0 * (ways[:, 0] * side < 0) + 2.0 * (ways[:, 1] < 0) + 0.02 * np.arange(len(ways))
        taken = np.vstack((self.boxes, self.bands, self.reserved))
        best: tuple[float, list[float], list[float]] | None = None
        for reach in (*range(6, 60, 3), *range(60, 600, 10)):
            if best and best[0] <= reach:
                break
            knees = starts + reach * ways
            left = np.where(ways[:, 0] > 0, knees[:, 0] + 1, knees[:, 0] - 1 - width)
            boxes = np.column_stack((left - 1, knees[:, 1] - _GAP, left + width + 1, knees[:, 1] + 3.5))
            free = ~(_overlap(boxes, taken).any(axis=1) | shapely.intersects_xy(self.keep_out, knees))
            free &= reach + toll < (best[0] if best else math.inf)
            free[free] = ~_cut(boxes[free], self.strokes).any(axis=1)
            if not free.any():
                continue
            lines = np.hstack((starts, knees))[free]
            through = _cut(self.boxes + np.array([-1, -1, 1, 1]) * _GAP, lines).any(axis=0)
            cost = reach + toll[free] + 12.0 * _crossings(lines, self.leaders) + _THROUGH_TEXT * through
            if best is None or cost.min() < best[0]:
                best = float(cost.min()), lines[cost.argmin()].tolist(), boxes[free][cost.argmin()].tolist()
        assert best
        return best


def _band(item: Dimension) -> Box:
    """The strip along a dimension's line, between its extension lines."""
    across = int(not item.label.upright)
    inner = [item.line + max(-_BAND, min(_BAND, point[across] - item.line)) for point in (item.start, item.end)]
    corners = [(x, place) if across else (place, y) for (x, y), place in zip(item.ends, inner, strict=True)]
    return bounds([*item.ends, *corners])


def _beside(item: Dimension, others: Sequence[Dimension]) -> Iterator[Label]:
    """Over the middle of its line; then slid along it, or on its other side; then further off.

    It is never slid to within another dimension of the same chain, whose figure it would seem to be.
    """
    along = int(item.label.upright)
    chain = (one for one in others if one.label.upright == item.label.upright and abs(one.line - item.line) < _GAP)
    spans = [sorted((one.start[along], one.end[along])) for one in chain if one is not item]
    middle, first = (item.start[along] + item.end[along]) / 2, -1.9 if along else 1.9
    outwards = math.copysign(1.0, item.line - item.start[1 - along])
    near = [(slide, lift) for slide in (0, -2, 2, -4, 4, -6, 6) for lift in (first, -first)]
    far = ((slide, outwards * (1.9 + 1.5 * step)) for step in range(1000) for slide in (0, -3, 3, -6, 6))
    for places in (near, far):
        for slide, lift in places:
            p, q = middle + slide, item.line + lift
            if not (slide and any(low < p < high for low, high in spans)):
                yield item.label.moved_to((q, p) if along else (p, q))
