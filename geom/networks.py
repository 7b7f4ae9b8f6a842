"""How drawn lines meet, which tells an outline from what is drawn over it.

A draughtsman's outline is lines that end at each other. Leaders and centre lines cross it and end in the open;
hatching and joints end against it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from .profile import Array

OVERSHOOT = 0.035  # m: a line that runs on further than this does not end at the corner
Indices = np.ndarray


class TooDenseError(Exception):
    """So many lines touch that to follow them would take hours."""


class Network(NamedTuple):
    """Which ends of some segments touch which others. End 2i is the start of segment i, and 2i + 1 its finish."""

    segments: Array
    tree: shapely.STRtree
    ends: Indices  # each of these ends touches …
    others: Indices  # … this segment,
    joined: np.ndarray  # … and at a corner, or upright on a level line

    @property
    def free_ends(self) -> Indices:
        return np.flatnonzero(np.bincount(self.ends, minlength=2 * len(self.segments)) == 0)

    def outlines(self) -> Indices:
        """A label for each set of lines that close end to end; -1 for the rest."""
        return _closing(len(self.segments), self.ends[self.joined], self.others[self.joined])

    def held(self) -> Indices:
        """The same for what is left when lines with a free end are taken away, again and again."""
        return _closing(len(self.segments), self.ends, self.others)

    def overshot(self, reach: float, overshoot: float) -> Indices:
        """The same where a free end may run well past a line. A long level line stays too if two upright ones end
        on it: it may be a crest, or an underside."""
        count, free = len(self.segments), self.free_ends
        end, other = _touching(_tips(self.segments, overshoot)[free], self.segments, self.tree, reach)
        foreign = free[end] // 2 != other
        ends, others = np.append(self.ends, free[end[foreign]]), np.append(self.others, other[foreign])
        run, rise = np.abs(self.segments[:, 1] - self.segments[:, 0]).T
        standing = (rise < 1e-3 * run)[others] & (rise > run)[ends // 2]
        rails = np.flatnonzero(np.bincount(others[standing], minlength=count) > 1)
        return _closing(count, np.concatenate((ends, 2 * rails, 2 * rails + 1)), np.concatenate((others, rails, rails)))

    def closable(self, points: Array) -> np.ndarray:
        """The sets of lines that pass through some points, and could close if their free ends there were held."""
        free = self.free_ends
        free = free[np.isin(self.segments.reshape(-1, 2)[free] @ (1, 1j), points @ (1, 1j))]
        labels = _closing(len(self.segments), np.append(self.ends, free), np.append(self.others, free // 2))
        met = labels[self.tree.query(shapely.points(points), "dwithin", 1e-3)[1]]
        return np.isin(labels, met[met >= 0])

    def chains(self) -> Indices:
        return groups(len(self.segments), self.ends[self.joined] // 2, self.others[self.joined])


def network(segments: Array, reach: float) -> Network:
    """The network of some segments, none of zero length. Lines within `reach` touch."""
    ends, tips = segments.reshape(-1, 2), _tips(segments, OVERSHOOT)
    heading = ends - segments[:, ::-1].reshape(-1, 2)
    heading /= np.linalg.norm(heading, axis=1, keepdims=True)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(segments)))
    end, other = _touching(tips, segments, tree, reach)
    end, other = end[end // 2 != other], other[end // 2 != other]
    offsets = segments[other] - ends[end, None]
    apart = np.linalg.norm(offsets, axis=2)
    nearest, apart = 2 * other + apart.argmin(axis=1), apart.min(axis=1)
    parallel = np.abs(np.sum(heading[end] * heading[2 * other], axis=1)) > 0.9999
    onward = np.einsum("ijk,ik->ij", offsets, heading[end]).max(axis=1) > np.where(apart < 1e-9, 1e-9, reach / 2)
    corner = ~parallel & (apart <= reach)
    loose = np.bincount(end[corner | (parallel & onward)], minlength=len(ends)) == 0
    overshot = ~parallel & loose[end] & loose[nearest] & (apart <= 2 * OVERSHOOT)
    standing = (np.abs(heading[end, 1]) > 0.8) & (np.abs(heading[2 * other, 1]) < 1e-3)
    real = ~parallel | onward  # a line drawn twice does not hold its own end
    return Network(segments, tree, end[real], other[real], (corner | parallel | overshot | standing)[real])


def _tips(segments: Array, length: float) -> Array:
    """The last stretch of each segment, at each of its ends."""
    ends = segments.reshape(-1, 2)
    back = segments[:, ::-1].reshape(-1, 2) - ends
    return np.stack((ends, ends + back * np.minimum(length / np.linalg.norm(back, axis=1), 1 / 3)[:, None]), axis=1)


def _touching(first: Array, second: Array, tree: shapely.STRtree, reach: float) -> tuple[Indices, Indices]:
    """The pairs of segments within reach of each other."""
    found, allowance = [np.empty((2, 0), dtype=int)], 40 * len(first) + 200_000
    for start in range(0, len(first), 1000):
        some = first[start : start + 1000]
        low, high = np.minimum(some[:, 0], some[:, 1]) - reach, np.maximum(some[:, 0], some[:, 1]) + reach
        pairs = tree.query(np.asarray(shapely.linestrings(np.stack((low, high), axis=1))))  # by bounding boxes
        if (allowance := allowance - pairs.shape[1]) < 0:
            raise TooDenseError
        found.append(pairs[:, _within(some[pairs[0]], second[pairs[1]], reach)] + [[start], [0]])
    one, other = np.concatenate(found, axis=1)
    return one, other


def _within(first: Array, second: Array, reach: float) -> np.ndarray:
    """Two segments are near if they cross, or if an end of one is near the other. Points are complex numbers."""
    (a, b), (c, d) = ((lines[:, :, 0] + 1j * lines[:, :, 1]).T for lines in (first, second))
    near, crossed = np.zeros(len(a), dtype=bool), np.ones(len(a), dtype=bool)
    for start, end, points in ((a, b, (c, d)), (c, d, (a, b))):
        p, q = ((point - start) / (end - start) for point in points)  # the segment runs from 0 to 1
        crossed &= (p.imag > 1e-9) & (q.imag < -1e-9) | (p.imag < -1e-9) & (q.imag > 1e-9)
        near |= np.minimum(*(np.abs(r - r.real.clip(0, 1)) for r in (p, q))) * np.abs(end - start) <= reach
    return near | crossed


def groups(count: int, first: Indices, second: Indices) -> Indices:
    """Equal labels for the items that a list of pairs connects."""
    labels = np.arange(count)
    while (differ := labels[first] != labels[second]).any():
        a, b = labels[first[differ]], labels[second[differ]]
        np.minimum.at(labels, np.maximum(a, b), np.minimum(a, b))
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return labels


def members(labels: Indices) -> list[Indices]:
    """The items of each label other than -1."""
    order = np.flatnonzero(labels >= 0)
    order = order[np.argsort(labels[order], kind="stable")]
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


def _closing(count: int, ends: Indices, others: Indices) -> Indices:
    """Labels for the connected sets of segments left when all with an unsupported end are gone; -1 for those."""
    for _ in range(8):  # most lines fall in the first few rounds, which are made all at once
        counts = np.bincount(ends, minlength=2 * count)
        held = (counts[::2] > 0) & (counts[1::2] > 0)
        both = held[ends // 2] & held[others]
        ends, others = ends[both], others[both]
    order = np.argsort(others, kind="stable")
    leaning, first = ends[order].tolist(), np.searchsorted(others[order], np.arange(count + 1)).tolist()
    counts = np.bincount(ends, minlength=2 * count)
    held = (counts[::2] > 0) & (counts[1::2] > 0)
    fallen, kept, supports = np.flatnonzero(~held & (np.diff(first) > 0)).tolist(), held.tolist(), counts.tolist()
    for segment in fallen:
        for end in leaning[first[segment] : first[segment + 1]]:
            supports[end] -= 1
            if not supports[end] and kept[end // 2]:
                kept[end // 2] = False
                fallen.append(end // 2)
    held = np.array(kept, dtype=bool)
    both = held[ends // 2] & held[others]
    return np.where(held, groups(count, ends[both] // 2, others[both]), -1)


def bridges(lines: Network, widest: float) -> Array:
    """Segments that would close the gaps at free ends: to a corner, to the next free end, or straight on."""
    free = lines.free_ends
    if not len(free):
        return np.empty((0, 2, 2))
    ends = lines.segments.reshape(-1, 2)[free]
    heading = ends - lines.segments[:, ::-1].reshape(-1, 2)[free]
    heading /= np.linalg.norm(heading, axis=1, keepdims=True)
    points = np.asarray(shapely.points(ends))
    one, near = shapely.STRtree(points).query_nearest(points, widest, exclusive=True, all_matches=False)
    mate = np.full(len(free), -1)
    mate[one] = near
    paired = (mate >= 0) & (mate[mate] == np.arange(len(free))) & (free // 2 != free[mate] // 2)
    a, b = np.flatnonzero(paired), mate[paired]
    turn = _cross(heading[a], heading[b])
    ahead = _cross(ends[b] - ends[a], heading[b]) / np.where(np.abs(turn) > 0.1, turn, np.nan)
    corner = ends[a] + ahead[:, None] * heading[a]
    behind = np.sum((corner - ends[b]) * heading[b], axis=1)
    meet = (np.minimum(ahead, behind) > -OVERSHOOT) & (np.maximum(ahead, behind) < widest)
    joins = np.stack((ends[a], np.where(meet[:, None], corner, (ends[a] + ends[b]) / 2)), axis=1)
    ends, heading = ends[~paired], heading[~paired]
    ray, hit = _touching(
        np.stack((ends + 1e-3 * heading, ends + widest * heading), axis=1), lines.segments, lines.tree, 1e-4
    )
    start, run = lines.segments[hit, 0] - ends[ray], lines.segments[hit, 1] - lines.segments[hit, 0]
    turn = _cross(heading[ray], run)
    along = np.minimum(np.sum(start * heading[ray], axis=1), np.sum((start + run) * heading[ray], axis=1))
    along = np.divide(_cross(start, run), turn, out=along, where=np.abs(turn) > 1e-9)
    reach = np.full(len(ends), np.inf)
    np.minimum.at(reach, ray[along > 0], along[along > 0])
    ends, heading, reach = (column[np.isfinite(reach)] for column in (ends, heading, reach))
    found = np.concatenate((joins, np.stack((ends, ends + reach[:, None] * heading), axis=1)))
    return found[np.linalg.norm(found[:, 1] - found[:, 0], axis=1) > 1e-6]


def _cross(a: Array, b: Array) -> Array:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
