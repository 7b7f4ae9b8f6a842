"""The drawing model, shared by the report's figures and the CAD sheets. Lengths are paper mm, y upwards."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from ...geom.section import Point, bounds
from ...language import fixed

_NO_LENGTH = 1e-6  # mm
_SMALLEST_SIZE = 0.5  # true mm: less would be dimensioned as 0
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
Anchor = Literal["start", "middle", "end"]
SHARE_BEFORE = {"start": 0.0, "middle": 0.5, "end": 1.0}  # of a label's width, before its anchor
Box = tuple[float, float, float, float]
SCALES = (5, 10, 20, 25, 30, 40, 50, 60, 80, 100, 125, 150, 200, 250, 300, 400, 500, 600, 800, 1000, 1500, 2000, 5000)
_A_SIZES = ((297.0, 210.0), (420.0, 297.0), (594.0, 420.0), (841.0, 594.0), (1189.0, 841.0))


@dataclass(frozen=True, slots=True)
class Style:
    layer: str  # by CAD製図基準
    pen: float = 0.25
    colour: str = "#000000"  # on paper
    fill: str | None = None
    dashed: bool = False
    chain: bool = False  # its dashes are long and short in turn (一点鎖線)


FRAME = Style("D-TTL-FRAM", 0.5)
RULE = Style("D-TTL-LINE", 0.13)
STAMP = Style("D-TTL-STMP", 1.0, "#d0202099")
TITLE = Style("D-TTL-TXT")
CONCRETE = Style("D-STR", 0.5, fill="#d9dde2")
OUTLINE = Style("D-STR", 0.35)
JOINT = Style("D-STR-STR2", 0.25)
BAR = Style("D-STR-STR1-BAR", 0.35, "#b3261e")
BAR_END = Style("D-STR-STR1-BAR", 0.13, "#b3261e", "#b3261e")
DIMENSION = Style("D-STR-DIM", 0.13)
TEXT = Style("D-STR-TXT", 0.13)
GROUND = Style("D-BGD", 0.35, "#6b4f2a")
WATER = Style("D-BGD-WATR", 0.25, "#1667b1", dashed=True)
LOAD = Style("D-BMK-LOAD", 0.18, "#9a6700", "#fbefcf")
GUIDE = Style("D-BMK", 0.18, "#555555", dashed=True)
TABLE = Style("D-MTR-FRAM", 0.18)
TABLE_TEXT = Style("D-MTR-TXT")
SOIL = Style("D-BGD-HCH", 0.13, "#6b4f2a", "#efe2c8")
WET_SOIL = Style("D-BGD-HCH", 0.13, "#1667b1", "#cfe2f3")
WEDGE = Style("D-BMK-WEDG", 0.25, "#b3261e", "#f9dcd9")
FORCE = Style("D-BMK-LOAD", 0.35, "#b3261e", "#b3261e")
RESULTANT = Style("D-BMK-LOAD", 0.5, "#1667b1", "#1667b1")
REACTION = Style("D-BMK-LOAD", 0.25, "#1b6e3c", "#dcefe2")
CURVE = Style("D-BMK", 0.4, "#1667b1")
GRID = Style("D-BMK", 0.1, "#bbbbbb")


@dataclass(frozen=True, slots=True)
class Shape:
    points: tuple[Point, ...]
    style: Style
    closed: bool = False

    def segments(self) -> list[tuple[Point, Point]]:
        return [(a, b) for a, b in pairwise((*self.points, *self.points[: self.closed])) if a != b]


@dataclass(frozen=True, slots=True)
class LeaderLine(Shape):
    """From what it points at, to a knee, and on under its text. That is the next item of its drawing."""


@dataclass(frozen=True, slots=True)
class Circle:
    centre: Point
    radius: float
    style: Style


@dataclass(frozen=True, slots=True)
class Label:
    text: str
    at: Point  # on the text's middle line
    style: Style = TEXT
    height: float = 2.5
    anchor: Anchor = "start"
    upright: bool = False  # read from the right, as a vertical dimension is
    angle: float = 0.0  # degrees anticlockwise, of text that is neither level nor upright

    def moved_to(self, at: Point) -> Label:
        return Label(self.text, at, self.style, self.height, self.anchor, self.upright, self.angle)

    @property
    def rotation(self) -> float:
        return 90.0 if self.upright else self.angle

    @property
    def box(self) -> Box:
        width = text_width(self.text, self.height)
        start = -width * SHARE_BEFORE[self.anchor]
        (x, y), half = self.at, self.height / 2
        if self.angle:
            cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
            corners = ((a, b) for a in (start, start + width) for b in (-half, half))
            return bounds([(x + a * cos - b * sin, y + a * sin + b * cos) for a, b in corners])
        return (x - half, y + start, x + half, y + start + width) if self.upright else (
            x + start, y - half, x + start + width, y + half
        )  # fmt: skip


@dataclass(frozen=True, slots=True)
class Dimension:
    """Between two points, measured along one axis; `line` is where its line lies on the other."""

    start: Point
    end: Point
    line: float
    label: Label

    @property
    def ends(self) -> list[Point]:
        """Of its line."""
        return [(self.line, y) if self.label.upright else (x, self.line) for x, y in (self.start, self.end)]

    def lines(self) -> list[tuple[Point, Point]]:
        """Its own, its extension lines and its ticks."""
        first, last = self.ends
        ticks = [((x - 0.6, y - 0.6), (x + 0.6, y + 0.6)) for x, y in (first, last)]
        return [(first, last), (self.start, first), (self.end, last), *ticks]

    def shapes(self) -> list[Shape]:
        """For writers that have no dimensions of their own."""
        return [Shape(line, DIMENSION) for line in self.lines()]


Item = Shape | Circle | Label | Dimension


def text_width(text: str, height: float) -> float:
    """A generous estimate, since the font is the reader's."""
    return height * _ems(text)


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(1.0 if unicodedata.east_asian_width(letter) in "WFA" else 0.7 for letter in text)


def printable(text: str) -> str:
    """Control codes, which XML and PDF cannot hold, become spaces."""
    return text if text.isprintable() else _CONTROL.sub(" ", text)


def collide(a: Box, b: Box, gap: float = 0.3) -> bool:
    return a[0] < b[2] + gap and b[0] < a[2] + gap and a[1] < b[3] + gap and b[1] < a[3] + gap


def fitting_scale(width: float, height: float, room: tuple[float, float]) -> int:
    """The largest standard scale, as the n of 1:n, at which so many metres fit in so many paper mm."""
    needed = max(1000 * width / room[0], 1000 * height / room[1])
    return next((scale for scale in SCALES if scale >= needed), 1000 * math.ceil(needed / 1000))


@dataclass
class Drawing:
    scale: int = 1  # the n of 1:n
    items: list[Item] = field(default_factory=list)

    @property
    def labels(self) -> list[Label]:
        return [
            item if isinstance(item, Label) else item.label
            for item in self.items
            if isinstance(item, Label | Dimension)
        ]

    @property
    def box(self) -> Box:
        points: list[Point] = []
        for item in self.items:
            if isinstance(item, Shape):
                points += item.points
            elif isinstance(item, Circle):
                points += [(item.centre[0] + d, item.centre[1] + d) for d in (-item.radius, item.radius)]
            elif isinstance(item, Dimension):
                points += [point for line in item.lines() for point in line]
        for label in self.labels:
            box = label.box
            points += box[:2], box[2:]
        return bounds(points)

    def line(self, points: Iterable[Point], style: Style, closed: bool = False) -> None:
        self.items.append(Shape(tuple(points), style, closed))

    def rectangle(self, box: Box, style: Style) -> None:
        left, bottom, right, top = box
        self.line(((left, bottom), (right, bottom), (right, top), (left, top)), style, closed=True)

    def first_free(self, choices: Iterable[Label]) -> Label:
        """The first of the labels that covers no other; failing that, the last."""
        taken = [label.box for label in self.labels]
        label = None
        for label in choices:
            if not any(collide(label.box, box) for box in taken):
                break
        assert label is not None
        return label

    def write_near(self, text: str, at: Point, anchor: Anchor = "start", style: Style = TEXT, up: int = 1) -> Label:
        """A label at a place, or moved up or down until it is clear of the others."""
        shifts = (up * sign * 1.5 * step for step in range(60) for sign in (1, -1))
        label = self.first_free(Label(text, (at[0], at[1] + shift), style, anchor=anchor) for shift in shifts)
        self.items.append(label)
        return label

    def leader(self, text: str, point: Point, at: Point) -> None:
        """An underlined label, with a line to the point that it speaks of."""
        rightwards = at[0] > point[0]
        shifts = (sign * 2.2 * step for step in range(60) for sign in (1, -1))
        anchor: Anchor = "start" if rightwards else "end"
        label = self.first_free(Label(text, (at[0], at[1] + shift), anchor=anchor) for shift in shifts)
        left, bottom, right, _ = label.box
        under = ((left, bottom - 0.4), (right, bottom - 0.4))
        self.items += [LeaderLine((point, *(under if rightwards else under[::-1])), DIMENSION), label]

    def arrow(self, tail: Point, head: Point, style: Style = FORCE) -> None:
        length = math.dist(tail, head)
        if length < _NO_LENGTH:
            return
        size = min(2.0, length)
        dx, dy = (size * (head[0] - tail[0]) / length, size * (head[1] - tail[1]) / length)
        neck = head[0] - dx, head[1] - dy
        self.line((tail, neck), style)
        self.line(
            (head, (neck[0] - dy / 4, neck[1] + dx / 4), (neck[0] + dy / 4, neck[1] - dx / 4)), style, closed=True
        )


SheetKind = Literal["structure", "rebar", "elevation", "site"]


class Titles(NamedTuple):
    """What a sheet's title block says. Whatever the project leaves out is empty."""

    job: str = ""
    name: str = ""
    kind: SheetKind = "structure"
    scale: str = ""
    date: str = ""
    designer: str = ""
    company: str = ""
    applicant: str = ""
    number: str = ""


@dataclass
class Sheet(Drawing):
    """A drawing in its frame, with the paper's corner at (0, 0)."""

    titles: Titles = field(default_factory=Titles)
    border: Box = (0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class PaperView:
    """Draws things measured in metres, at the drawing's scale."""

    drawing: Drawing
    origin: Point = (0.0, 0.0)  # where (0, 0) lies on the paper

    def paper(self, point: Point) -> Point:
        factor = 1000 / self.drawing.scale
        return self.origin[0] + point[0] * factor, self.origin[1] + point[1] * factor

    def metres(self, millimetres: float) -> float:
        return millimetres * self.drawing.scale / 1000

    def line(self, points: Iterable[Point], style: Style, closed: bool = False) -> None:
        self.drawing.line(map(self.paper, points), style, closed)

    def chain(self, stops: Sequence[float], start: float, away: float, upright: bool = False) -> None:
        """Dimensions between successive stops, `away` paper mm (signed) from the level or vertical at `start`."""
        side = math.copysign(1.0, away)
        for low, high in pairwise(stops):
            a, b = (self.paper((start, stop) if upright else (stop, start)) for stop in (low, high))
            along, across = int(upright), int(not upright)
            line, middle = a[across] + away, (a[along] + b[along]) / 2
            # Text stands over its line, or left of it; where that is taken it slides along, or changes sides.
            first = -1.8 if upright else 1.8
            places = [(middle + slide, line + lift) for slide in (0, -3, 3, -6, 6, -9, 9) for lift in (first, -first)]
            text = fixed(1000 * (high - low), 0)
            label = self.drawing.first_free(
                Label(text, (q, p) if upright else (p, q), DIMENSION, anchor="middle", upright=upright)
                for p, q in places
            )
            clear = (side * 1.0, 0.0) if upright else (0.0, side * 1.0)
            a, b = ((point[0] + clear[0], point[1] + clear[1]) for point in (a, b))
            self.drawing.items.append(Dimension(a, b, line, label))

    def measure(self, points: Sequence[Point], line: float, upright: bool = False, name: str = "") -> None:
        """Dimensions between successive points, each extension line starting at its own point. `line` is where they
        stand on the paper, and `name` goes before each figure."""
        along, across = int(upright), int(not upright)
        for first, second in pairwise(points):
            size = 1000 * abs(second[along] - first[along])
            if size < _SMALLEST_SIZE:
                continue
            a, b = (_towards(self.paper(point), across, line) for point in (first, second))
            middle, lift = (a[along] + b[along]) / 2, line + (-1.8 if upright else 1.8)
            text, at = f"{name} {fixed(size, 0)}".lstrip(), (lift, middle) if upright else (middle, lift)
            self.drawing.items.append(
                Dimension(a, b, line, Label(text, at, DIMENSION, anchor="middle", upright=upright))
            )


def _towards(point: Point, axis: int, line: float) -> Point:
    """An extension line begins 1 mm clear of its feature."""
    step = max(-1.0, min(1.0, line - point[axis]))
    return (point[0], point[1] + step) if axis else (point[0] + step, point[1])


def paper_of(sheet: Drawing) -> tuple[float, float]:
    """The smallest A size, lying down, that holds a sheet whose corner is (0, 0)."""
    _, _, right, top = sheet.box
    return next(((width, height) for width, height in _A_SIZES if right <= width and top <= height), (right, top))
