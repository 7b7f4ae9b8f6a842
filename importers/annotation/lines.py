"""All the visible lines of a drawing in one table, and what each was taken for. Points are complex numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cached_property

import numpy as np
import shapely

from ...geom.grouping import Complexes, Indices
from ...geom.profile import Array
from ..formats.layer_names import GROUNDS, Role, role_of
from ..formats.linework import BROKEN, CLOSED, CURVED, FILL, Linework, SegmentTable

SQUARE = 2e-3  # the sine of the angle within which lines are parallel, level or upright


class Use(IntEnum):
    """What a line is there for."""

    OBJECT = 0  # it draws something: concrete, bars, ground
    LABELLED = 1  # it has a leader's form, but may as well be ground with its name written on it
    DIMENSION = 2
    LEADER = 3
    SYMBOL = 4  # a level mark
    RULING = 5  # a grid, a table, a frame, or bars in elevation
    HATCHING = 6


class DrawnLines:
    """Columns, with a row for each segment, in the drawing's units. `uses` is filled in as annotation is recognised."""

    def __init__(self, linework: Linework, names: Sequence[str]) -> None:
        parts = [linework.layers[name] for name in names] or [linework.annotations.where(np.empty(0, dtype=int))]
        table = SegmentTable(*map(np.concatenate, zip(*parts, strict=True)))
        keep = np.flatnonzero((table.segments[:, 0] != table.segments[:, 1]).any(axis=1))
        strokes = np.cumsum(np.diff(table.strokes, prepend=-1) != 0)  # so that they rise from layer to layer
        self.names, self.table = list(names), table._replace(strokes=strokes).where(keep)
        self.layer = np.repeat(np.arange(len(parts)), [len(part.flags) for part in parts])[keep]  # index of `names`
        self.start, self.end = as_complex(self.table.segments).T
        self.length = np.abs(self.end - self.start)
        self.way = (self.end - self.start) / self.length
        # The points of filled arrowheads, and the middles of dots.
        self.heads = as_complex(np.concatenate((linework.arrowheads[:, 0], linework.circles[:, :2])))
        self.uses = np.zeros(len(keep), dtype=np.int8)

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.linestrings(self.table.segments)))

    @cached_property
    def plain(self) -> np.ndarray:
        """The rows that are straight, and no part of a closed shape."""
        return ~self.table.having(CLOSED | CURVED | FILL)

    @cached_property
    def drawn(self) -> np.ndarray:
        """The rows that can be seen: all but the edges of hatches."""
        return ~self.table.having(FILL)

    @cached_property
    def pens(self) -> Indices:
        """Equal for the rows that are on one layer, and both solid or both broken."""
        return 2 * self.layer + self.table.having(BROKEN)

    @cached_property
    def roles(self) -> list[Role | None]:
        """What the name of each layer says that it holds. The name of a sheet's only layer says nothing against it."""
        roles: list[Role | None] = [role_of(name) for name in self.names]
        return [None] if len(roles) == 1 and roles[0] not in ("wall", *GROUNDS) else roles

    def in_box(self, box: Sequence[float]) -> Indices:
        """The rows whose bounding boxes meet a box."""
        return np.sort(self.tree.query(shapely.box(box[0], box[1], box[2], box[3])))

    def near(self, point: complex, reach: float) -> list[int]:
        """The drawn rows that pass within reach of a point."""
        rows = self.tree.query(shapely.points(point.real, point.imag), "dwithin", reach)
        return sorted(rows[self.drawn[rows]].tolist())

    def around(self, points: Complexes, reaches: Array) -> tuple[Indices, Indices]:
        """Pairs of a point and a drawn row whose bounding box comes within that point's reach."""
        corner = reaches * (1 + 1j)
        diagonals = np.stack((points - corner, points + corner), axis=1).view(float).reshape(-1, 2, 2)
        point, row = self.tree.query(np.asarray(shapely.linestrings(diagonals)))
        return point[self.drawn[row]], row[self.drawn[row]]

    def ends_of(self, row: int, point: complex) -> tuple[complex, complex]:
        """A row's two ends, the one nearer to a point first."""
        a, b = complex(self.start[row]), complex(self.end[row])
        return (a, b) if abs(a - point) <= abs(b - point) else (b, a)

    def meeting(self, row: int, point: complex, reach: float) -> tuple[list[int], list[int]]:
        """The other rows that end at one end of a row, and those that pass through it. Its copies are neither."""
        far, ending, passing = self.ends_of(row, point)[1], [], []
        for other in self.near(point, reach):
            here, there = self.ends_of(other, point)
            if abs(here - point) > reach:
                passing.append(other)
            elif other != row and abs(there - far) > reach:
                ending.append(other)
        return ending, passing

    def set_aside(self, rows: Iterable[int] | Indices, use: Use) -> None:
        rows = np.fromiter(rows, dtype=int)
        self.uses[rows[self.uses[rows] <= Use.LABELLED]] = use


def as_complex(points: Array) -> Complexes:
    return points[..., 0] + 1j * points[..., 1]
