"""A whole sheet from a seed, with the truth about it."""

import random
from dataclasses import dataclass, field
from typing import NamedTuple

from . import annotation, notes, site
from .bars import draw_bars, draw_elevation
from .office import Office, Pen
from .shapes import draw_concrete, random_wall

MILLIMETRES, METRES, UNITLESS = 4, 6, 0  # values of $INSUNITS
GAP = 25  # paper millimetres between views


@dataclass
class TrueWall:
    """A wall as the sheet shows it, in metres, with x to the sheet's right. Where the origin lies is arbitrary."""

    types: tuple
    outline: list
    facing: str
    ground: site.Ground | None = None
    bars: dict = field(default_factory=dict)
    depths: dict = field(default_factory=dict)  # mm from each face to its main bars' centres
    conditions: dict = field(default_factory=dict)


class OfficeSheet(NamedTuple):
    seed: int
    dxf: bytes
    walls: list
    features: frozenset


def office_sheet(seed):
    chance = random.Random(seed)
    (way,) = chance.choices(
        ("true-size", "metres", "paper-size", "enlarged", "two-axis", "paper-space", "viewport"),
        (50, 8, 8, 10, 5, 5, 14),
    )
    office = Office(chance, METRES if way == "metres" else chance.choice((MILLIMETRES, MILLIMETRES, UNITLESS)))
    office.features.add(f"scale:{way}")
    walls = _Sheet(office, way).draw()
    return OfficeSheet(seed, office.file.to_bytes(), walls, frozenset(office.features))


class _Sheet:
    def __init__(self, office, way):
        self.office, self.way, self.file = office, way, office.file
        self.content = office.picks("content", one=68, two=14, tiers=8, none=10)
        self.site_section = way == "two-axis" or (way != "enlarged" and office.does("site-section", 0.15))
        self.scale = 200 if way == "two-axis" else 100 if self.site_section else office.chance.choice((30, 40, 50, 50))
        self.unit = {"metres": self.scale / 1000, "paper-size": 1.0}.get(way, float(self.scale))
        self.cover = office.chance.choice((40, 50, 60, 60))
        self.file.on_paper = way == "paper-space"
        self.origin = tuple(self.unit * office.chance.uniform(-300, 900) for _ in "xy")

    def box(self, unit):
        """What is drawn so far, in paper millimetres."""
        xs, ys = zip(*(self.file.extent[self.file.on_paper] or [self.origin]), strict=True)
        return min(xs) / unit, min(ys) / unit, max(xs) / unit, max(ys) / unit

    def view(self, across, up, reach, mirrored=False):
        """A pen in metres at scales of 1:`across` and 1:`up`, whose view starts `reach` m left of its origin."""
        scales = 1000 * self.unit / across, 1000 * self.unit / up
        origin = (self.box(self.unit)[2] + GAP) * self.unit + reach * scales[0], self.origin[1]
        return Pen(self.office, self.unit, origin, (-scales[0] if mirrored else scales[0], scales[1]))

    def draw(self):
        office, walls = self.office, []
        for number in range({"none": 0, "two": 2}.get(self.content, 1)):
            walls += self.section(number)
        if self.content == "none":
            self.other_works()
        if office.does("elevation", 0.6 if self.content == "none" else 0.2) and not self.site_section:
            height = max((y for wall in walls for _, y in wall.outline), default=3.0)
            draw_elevation(self.view(self.scale, self.scale, 0), height, 0.3)
        unit = self.unit
        if self.way == "viewport":
            self.open_viewport()
            unit = 1.0
        paper = Pen(office, unit)
        _, _, right, top = self.box(unit)
        if office.does("notes", 0.75):
            reinforced = any(wall.bars for wall in walls)
            conditions, top = notes.draw_notes(paper, right + GAP, top - 10, self.cover if reinforced else None)
            for wall in walls:
                wall.conditions = conditions
        if office.does("quantities", 0.3):
            notes.draw_quantities(paper, right + GAP, top - GAP)
        if office.does("frame", 0.7):
            words = {"enlarged": "図示", "two-axis": "図示"}.get(self.way, f"1:{self.scale}")
            annotation.frame(paper, self.box(unit), words)
        return walls

    def open_viewport(self):
        left, bottom, right, top = self.box(self.unit)
        size = right - left + 10, top - bottom + 10
        centre = 30 + size[0] / 2, 80 + size[1] / 2
        self.file.on_paper = True
        self.file.viewport(1, centre, (3 * size[0], 3 * size[1]), centre, 3 * size[1])
        middle = self.unit * (left + right) / 2, self.unit * (bottom + top) / 2
        self.file.viewport(2, centre, size, middle, self.unit * size[1])
        self.file.extent[True] += [(30, 80), (30 + size[0], 80 + size[1])]

    def section(self, number):
        office, tiers = self.office, self.content == "tiers"
        across = self.scale / office.chance.choice((2, 2.5)) if self.way == "enlarged" and not number else self.scale
        up = 100 if self.way == "two-axis" else across
        mirrored = office.does("faces-right", 0.4)
        wall = random_wall(office, 3.5 if tiers else 8.0)
        reach = (wall.base_width + (16 if tiers else 9) if mirrored else 7.5) + 0.025 * across
        pen, level = self.view(across, up, reach, mirrored), site.back_level(office, wall)
        placed, ground = [(wall, 0.0, 0.0, level)], None
        if tiers or self.site_section or office.does("ground", 0.85):
            parts = [site.front_ground(pen, wall)]
            if tiers:
                upper = random_wall(office, 3.0)
                x = max(wall.base_width, wall.span(level)[1]) + office.between(1.5, 3)
                y, high = level - upper.embedment, site.back_level(office, upper)
                parts.append(
                    site.terrace(pen, (wall.span(level)[1], level), (x + upper.span(upper.embedment)[0], level))
                )
                parts.append(_shifted(site.back_ground(pen.moved(x, y), upper, high), x, y))
                placed.append((upper, x, y, high))
            else:
                parts.append(site.back_ground(pen, wall, level))
            ground = site.Ground(
                [p for part in parts for p in part.surface], [d for part in parts for d in part.ditches]
            )
            self.surroundings(pen, ground)
        walls = [self.wall(pen, *place, ground) for place in placed]
        name = (
            f"{number + 1}-{number + 1}断面図" if self.site_section or tiers else f"{wall.title} H={wall.height:.1f}m"
        )
        scale = (
            f"H=1:{across} V=1:{up}" if across != up else office.chance.choice(("S=1:{:g}", "S=1/{:g}")).format(across)
        )
        foot = -2.6 - 38 * pen.mm_up if "grid" in office.features else -1 - 24 * pen.mm_up
        pen.text(f"{name}  {scale}", (wall.base_width / 2, foot), align=1, size=1.4)
        return walls

    def surroundings(self, pen, ground):
        office, datum = self.office, self.office.between(5, 120, 0.05)
        if office.does("level-marks", 0.6):
            site.level_marks(pen, ground, datum)
        if office.does("existing-ground", 0.7 if self.site_section else 0.2):
            site.existing_ground(pen, ground)
        (left, _), (right, top) = ground.surface[0], ground.surface[-1]
        if self.site_section and office.does("grid", 0.5):
            annotation.level_grid(pen, left, right, top, (int(datum) - datum, int(datum)))
        elif self.site_section:
            level = int(datum) - 1
            pen.path("dims", [(left, level - datum), (right, level - datum)])
            pen.text(f"DL={level:.2f}", (left, level - datum + pen.mm_up))

    def wall(self, view, wall, x, y, level, ground):
        office, pen = self.office, view.moved(x, y)
        detailed = not self.site_section and self.content != "tiers"
        draw_concrete(pen, wall)
        site.fittings(pen, wall, level, labelled=detailed)
        if self.way in ("enlarged", "paper-size") or office.does("dimensioned", 0.9 if detailed else 0.4):
            annotation.dimension_wall(pen, wall)
        sign = -1 if pen.mirrored else 1
        outline = [(sign * (x + px), y + py) for px, py in wall.ring]
        truth = TrueWall(wall.types, outline, "right" if pen.mirrored else "left")
        if ground:
            ditches = [tuple(sorted((sign * left, sign * right))) for left, right in ground.ditches]
            truth.ground = site.Ground([(sign * px, py) for px, py in ground.surface][::sign], ditches)
        if wall.slab and detailed and office.does("bars", 0.75):
            truth.bars, truth.depths = draw_bars(pen, wall, self.cover)
        return truth

    def other_works(self):
        """Structures of a site that are no retaining wall."""
        office, between = self.office, self.office.between
        for _ in range(office.chance.randint(1, 3)):
            pen = self.view(self.scale, self.scale, 1.5)
            kind = office.picks("works", pit=1, culvert=1, beam=1, footing=1, steps=1, plan=1)
            width, height, side = between(1, 2.5), between(1, 2.2), between(0.15, 0.25)
            title, ring = _other_shape(kind, width, height, side)
            pen.path("wall", ring, closed=True)
            width, height = max(x for x, _ in ring), max(y for _, y in ring)
            if kind in ("culvert", "beam"):
                inset = side if kind == "culvert" else 0.05
                pen.box("wall" if kind == "culvert" else "bars", inset, inset, width - inset, height - inset)
            if kind not in ("beam", "plan"):
                pen.box("bedding", -0.1, -0.15, width + 0.1, 0)
            annotation.dimension(pen, (0, 0), (width, 0), -0.2 - 7 * pen.mm_up)
            annotation.dimension(pen, (0, 0), (0, height), -10 * pen.mm, upright=True)
            pen.text(f"{title}  S=1:{self.scale}", (width / 2, -0.2 - 18 * pen.mm_up), align=1, size=1.4)


def _other_shape(kind, width, height, side):
    if kind == "pit":
        inside = [(width - side, height), (width - side, side), (side, side), (side, height)]
        return "集水桝 断面図", [(0, 0), (width, 0), (width, height), *inside, (0, height)]
    if kind == "footing":
        left, right = width / 2 - 0.25, width / 2 + 0.25
        column = [(right, 0.4), (right, height), (left, height), (left, 0.4)]
        return "独立基礎 F1 断面図", [(0, 0), (width, 0), (width, 0.4), *column, (0, 0.4)]
    if kind == "steps":
        treads = [(0.3 * (step + run), 0.18 * (step + 2)) for step in range(7) for run in (0, 1)]
        return "階段工 断面図", [(0, 0), (0.5, 0), (2.1, 1.1), *reversed(treads)]
    if kind == "plan":
        wing = [(width, height), (width, 3 * height), (0, 3 * height)]
        return "建物配置 平面図", [(0, 0), (3 * width, 0), (3 * width, height), *wing]
    if kind == "beam":
        width, height = 2 * side, height / 2
    return ("地中梁 FG1" if kind == "beam" else "ボックスカルバート"), [
        (0, 0),
        (width, 0),
        (width, height),
        (0, height),
    ]


def _shifted(ground, x, y):
    return site.Ground([(px + x, py + y) for px, py in ground.surface], [(a + x, b + x) for a, b in ground.ditches])
