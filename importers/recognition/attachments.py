"""What a shape that is drawn against a wall is: a part of it, something else, or either. Shapes are in metres."""

from __future__ import annotations

import math
from enum import Enum, auto

import numpy as np
import shapely

from ...geom.assembly import GAP, is_bedding, is_box, united
from ...geom.kinds import CANTILEVERS
from ...geom.outline import corners
from ...geom.section import Point
from ...geom.underside import underside_of
from ..annotation.lines import Use
from ..annotation.wording import Subject
from .view import View
from .wall_shapes import ring_of, wall_kind

_LOW = 0.6  # of the height: slabs and footings lie below
_THICKEST_BEDDING, _THINNEST_FOOTING = 0.3, 0.15  # m
_SMALLEST_KEY, _SLENDEREST_KEY = 0.15, 3.0  # m; depth over width, beyond which it is a pile
_THICKEST_CAP, _LONGEST_EAVES = 0.2, 0.5  # m
_TALLEST_FENCE, _THICKEST_FENCE = 2.5, 0.3  # m
_BARE_BLOCKS = 0.46  # m: the deepest facing units
_BACKING = (0.19, 0.26)  # m: behind blocks, a thinner course is concrete and a thicker one stone
_SLOPING_JOINT = 0.12  # m: the most that a joint across a stem falls
_DRAIN = 0.6  # m: the stone behind a stem may be drawn over a counterfort
_SMALLEST_HAUNCH = 0.04  # m


class Part(Enum):
    """In the order in which they are joined."""

    BASE = auto()
    LIFT = auto()  # more of the same body: a lift, backing concrete
    FOOTING = auto()  # under blocks
    KEY = auto()
    HAUNCH = auto()
    CAP = auto()  # a coping, through which the faces are produced
    EITHER = auto()  # it would make a wall with the rest, and need not be concrete
    PROP = auto()  # it carries a wall that has no slab, and makes no wall with it
    BEDDING = auto()
    PILE = auto()
    FENCE = auto()
    RIB = auto()  # a counterfort, which is seen beyond the section
    BACKFILL = auto()  # or drainage stone


CONCRETE = (Part.BASE, Part.LIFT, Part.FOOTING, Part.KEY, Part.HAUNCH, Part.CAP)
OTHER = (Part.BEDDING, Part.PILE, Part.FENCE, Part.RIB, Part.BACKFILL)


class Attachment:
    """A piece against a body, and the whole that the two would make."""

    def __init__(self, body: shapely.Polygon, piece: shapely.Polygon, whole: shapely.Polygon, view: View) -> None:
        self.body, self.piece, self.whole, self._view = body, piece, whole, view
        self.kind, self.joint_kind = wall_kind(body), wall_kind(whole)
        _, self._bottom, _, self._top = body.bounds
        left, low, right, high = piece.bounds
        self._width, self._height = right - left, high - low
        self._is_low = high < low + _LOW * (self._top - low) and low <= self._bottom + GAP

    def part(self) -> Part | None:
        """None for a shape that has nothing to do with the wall."""
        _, low, _, high = self.piece.bounds
        if low >= self._top - 2 * GAP or (low >= self._top - _SLOPING_JOINT and high > self._top + _SLOPING_JOINT):
            return self._above()
        x, y = shapely.get_coordinates(self.piece.representative_point())[0]
        column = self.body.intersection(shapely.LineString([(x, self._bottom - 1), (x, self._top + 1)]))
        covered = not column.is_empty and column.bounds[1] > y and self.piece.bounds[1] < self._bottom + GAP
        return self._below() if self._is_low and (covered or self._carries()) else self._beside()

    def _above(self) -> Part | None:
        start, end = _span_at(self.body, self._top)
        left, _, right, _ = self.piece.bounds
        if self.kind is None:
            return None
        upright = is_box(self.piece) and self._width <= _THICKEST_FENCE and self._height <= _TALLEST_FENCE
        if upright and self._subject() == "fence":
            return Part.FENCE
        thin = self._height <= _THICKEST_CAP + GAP and self._height < self._width
        if self._is_cut() and not is_box(self.piece):
            return Part.LIFT
        if end - start < GAP:  # the body's top is not level
            return Part.EITHER if self.joint_kind else None
        if thin and all(-2 * GAP - self._height <= eaves <= _LONGEST_EAVES for eaves in (start - left, right - end)):
            return Part.CAP if self._width > end - start - 2 * GAP else Part.FENCE
        if self._width < end - start - 4 * GAP and self._width <= _THICKEST_FENCE:
            return Part.FENCE
        return Part.EITHER if self.joint_kind else None

    def _below(self) -> Part | None:
        thickness = self.piece.area / self._width
        if self.kind and self._makes_key():
            return Part.KEY if self._height <= _SLENDEREST_KEY * self._width else Part.PILE
        if self._subject() == "stone" and (self.kind in CANTILEVERS or self.joint_kind not in CANTILEVERS):
            return Part.BEDDING
        if is_bedding(self.body, self.kind, self.piece) and self._subject() != "backing":
            return Part.BEDDING
        bare = self.kind in ("block", "leaning") and self.body.area > 0.98 * self.body.convex_hull.area
        under_blocks = bare and (self.kind == "block" or not is_box(self.piece))
        if under_blocks and self._carries() and self.joint_kind and thickness >= _THINNEST_FOOTING:
            return Part.FOOTING
        if self.kind and thickness <= _THICKEST_BEDDING and not (self._carries() and is_box(self.piece)):
            return Part.BEDDING if self.kind in CANTILEVERS or thickness < _THINNEST_FOOTING else self._slab()
        return self._slab()

    def _slab(self) -> Part | None:
        """Of something under the body that is too thick for bedding."""
        if self.kind not in CANTILEVERS and self.joint_kind in CANTILEVERS:
            return Part.BASE
        if self._is_cut() and not (self.kind and is_box(self.piece)):
            return Part.LIFT
        if not self._carries():
            return None
        if self.joint_kind:
            return Part.EITHER if self.kind else Part.BASE
        return Part.PROP if self.kind not in CANTILEVERS and self._width <= 3 * (self._top - self._bottom) + 1 else None

    def _beside(self) -> Part | None:
        on_base = abs(self.piece.bounds[1] - self._bottom) <= GAP
        start, end = _span_at(self.piece, self.piece.bounds[1])
        stands = on_base and end - start > self._width - 4 * GAP and self.piece.area > 0.9 * self.piece.convex_hull.area
        if self.kind in CANTILEVERS and (part := self._in_the_corner()):
            return part
        if self._is_low and stands and self.joint_kind and self._subject() in (None, "backing"):
            return Part.BASE if self.kind is None and self.joint_kind in CANTILEVERS else Part.EITHER
        if self._height < 0.5 * (self._top - self._bottom):
            return None
        if stands and self.joint_kind and _is_triangle(self.piece):
            return Part.EITHER if self.kind else Part.LIFT
        return self._behind() if self.kind else None

    def _in_the_corner(self) -> Part | None:
        """Of something that lies on a slab and against the stem."""
        height, fullness = self._top - self._bottom, self.piece.area / (self._width * self._height)
        _, low, _, high = self.piece.bounds
        foot, head = _span_at(self.piece, low + 0.15 * self._height, True), _span_at(self.piece, high)
        on_slab = self._bottom + GAP < low < self._bottom + _LOW * height
        on_slab = on_slab and self.body.dwithin(shapely.Point(sum(foot) / 2, low), 0.15 * self._height)
        if not on_slab or fullness > 0.75 or head[1] - head[0] > 0.5 * self._width:
            return None
        tall = self._height > 0.4 * height and self._width > 0.15 * self._height
        if self._subject(_DRAIN if tall else 0.0) == "stone":
            return None
        if tall:
            return Part.RIB if foot[1] - foot[0] > 0.25 * (self.body.bounds[2] - self.body.bounds[0]) else None
        if self.joint_kind != self.kind or min(self._width, self._height) < _SMALLEST_HAUNCH or fullness > 0.6:
            return None
        squat = max(self._width, self._height) < 3.5 * min(self._width, self._height)
        return Part.HAUNCH if squat and self._width <= max(0.6, 0.2 * height) else Part.EITHER

    def _behind(self) -> Part | None:
        """Of a tall shape against a face."""
        subject, tall = self._subject(), self._height > 0.8 * (self._top - self._bottom)
        lean = sum(_span_at(self.body, self._top)) - sum(_span_at(self.body, self._bottom))
        if self.kind in ("block", "leaning") and lean * (self.piece.centroid.x - self.body.centroid.x) < 0:
            return None  # it is in front
        if self.kind == "block" and self.joint_kind and tall and subject != "stone":
            upper = self.piece.bounds[3] - 0.1 * self._height
            (a, b), (c, d) = _span_at(self.piece, upper, True), _span_at(self.body, upper, True)
            square = math.sin(math.atan2(self._top - self._bottom, self.body.bounds[2] - self.body.bounds[0] - d + c))
            if subject == "backing" or ((d - c) * square <= _BARE_BLOCKS and (b - a) * square < _BACKING[1]):
                return Part.LIFT if subject == "backing" or (b - a) * square < _BACKING[0] else Part.EITHER
        return Part.BACKFILL

    def _carries(self) -> bool:
        start, end = _span_at(self.body, self._bottom)
        left, low, right, _ = self.piece.bounds
        return left <= start + GAP and end - GAP <= right and low < self._bottom - GAP

    def _makes_key(self) -> bool:
        own, joint = (underside_of(ring) if (ring := ring_of(shape)) else None for shape in (self.body, self.whole))
        sized = min(self._width, self._height) >= _SMALLEST_KEY - GAP and self._height > 0.25 * self._width
        solid = self.piece.area > 0.6 * self._width * self._height and len(_corners(self.piece)) <= 6
        within = self.body.bounds[0] - GAP <= self.piece.bounds[0] and self.piece.bounds[2] <= self.body.bounds[2] + GAP
        return bool(sized and solid and within and self.joint_kind and own and not own.key and joint and joint.key)

    def _is_cut(self) -> bool:
        """Whether the two are one shape cut across by a line: their sides run straight on past both of its ends."""
        common = [a for a in _corners(self.body) if any(math.dist(a, b) <= 1.5 * GAP for b in _corners(self.piece))]
        if len(common) != 2 or any(math.dist(a, b) <= 1.5 * GAP for a in common for b in _corners(self.whole)):
            return False
        (x0, y0), (x1, y1) = common
        return abs(y1 - y0) <= 1.5 * abs(x1 - x0)

    def _subject(self, clear: float = 0.0) -> Subject | None:
        """What the piece is labelled as, `clear` of the body. One that is hatched where the body is not is stone."""
        view, annotation = self._view, self._view.annotation
        inner = self.piece.buffer(2 * GAP).difference(self.body.buffer(clear))
        if inner.is_empty:
            return None
        drawn = view.drawn_shape(inner)
        labels = [label for label in annotation.labels if label.subject in ("fence", "backing", "stone")]
        labels = [
            label for label in labels if label.pointed or annotation.words.width[label.text] < np.ptp(drawn.bounds[::2])
        ]
        subjects: set[Subject] = {
            label.subject for label in labels if shapely.contains_xy(drawn, label.at.real, label.at.imag)
        }
        if subjects:
            return subjects.pop() if len(subjects) == 1 else None
        rows, lines = view.near(self.whole, GAP)
        middles = shapely.centroid(lines[annotation.lines.uses[rows] == Use.HATCHING])
        hatched = [np.count_nonzero(shapely.contains(shape, middles)) >= 3 for shape in (inner, self.body)]
        return "stone" if hatched == [True, False] else None


def capped(body: shapely.Polygon, cap: shapely.Polygon) -> shapely.Polygon | None:
    """The body with its two faces produced to the top of its cap."""
    top, level = body.bounds[3], cap.bounds[3]
    (a, b), (c, d) = _span_at(body, top), _span_at(body, top - 0.1, True)
    rise = (level - top) / 0.1
    lift = shapely.Polygon([(a, top), (a + (a - c) * rise, level), (b + (b - d) * rise, level), (b, top)])
    return united([body, lift]) if lift.is_valid else None


def _span_at(shape: shapely.Polygon, level: float, cut: bool = False) -> tuple[float, float]:
    """The least and greatest x of a shape's corners at a level; or, with `cut`, of a level line through it."""
    if cut:
        left, _, right, _ = shape.bounds
        start, _, end, _ = shape.intersection(shapely.LineString([(left - 1, level), (right + 1, level)])).bounds
        return start, end
    x, y = shapely.get_coordinates(shape.exterior).T
    own = x[np.abs(y - level) <= GAP]
    return float(own.min()), float(own.max())


def _corners(shape: shapely.Polygon) -> list[Point]:
    return corners([(x, y) for x, y in shapely.get_coordinates(shape.exterior).tolist()], GAP)


def _is_triangle(shape: shapely.Polygon) -> bool:
    return len(_corners(shape)) == 3
