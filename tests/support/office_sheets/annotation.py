"""Dimensions, leaders, level marks, tables, grids and frames."""

import math
from itertools import pairwise

from .dxf_file import text_width


def _arrow(pen, role, tip, towards):
    """An arrowhead at `tip`, on a line that leaves it for `towards`. Both are in the drawing's units."""
    style, size, kind = pen.style(role), 2 * pen.unit, pen.office.arrows
    angle = math.atan2(towards[1] - tip[1], towards[0] - tip[0])

    def off(turn, length):
        return tip[0] + length * math.cos(angle + turn), tip[1] + length * math.sin(angle + turn)

    if kind == "open":
        pen.file.line(style, tip, off(0.26, size))
        pen.file.line(style, tip, off(-0.26, size))
    elif kind == "solid":
        pen.file.triangle(style, [tip, off(0.17, size), off(-0.17, size)])
    elif kind == "dot":
        pen.file.circle(style, tip, size / 6)
    else:
        pen.file.line(style, off(math.pi / 4, size / 2), off(math.pi / 4, -size / 2))


def dimension(pen, start, end, line, upright=False, prefix=""):
    """Between two points of the view. `line` is the dimension line's y, or its x if `upright`."""
    office, file, style, axis = pen.office, pen.file, pen.style("dims"), int(upright)
    length = abs(end[axis] - start[axis])
    figure = {"plain": f"{1000 * length:.0f}", "commas": f"{1000 * length:,.0f}", "metres": f"{length:.3f}"}
    ends = [pen.at(start), pen.at(end)]
    feet = [pen.at((line, y) if upright else (x, line)) for x, y in (start, end)]
    if office.dimensions == "real":
        file.begin_block()
    for point, foot in zip(ends, feet, strict=True):
        reach = math.dist(point, foot)
        if reach > 2 * pen.unit:
            shares = pen.unit / reach, 1 + pen.unit / reach
            file.line(style, *(tuple(p + (f - p) * s for p, f in zip(point, foot, strict=True)) for s in shares))
    file.line(style, *feet)
    _arrow(pen, "dims", *feet)
    _arrow(pen, "dims", *reversed(feet))
    lift = 0.7 * pen.unit
    middle = (feet[0][0] + feet[1][0]) / 2 - lift * axis, (feet[0][1] + feet[1][1]) / 2 + lift * (1 - axis)
    words = prefix + figure[office.figures]
    words = words if office.dimensions == "real" else office.spelt(words)
    file.text(style, words, middle, office.text_height * pen.unit, 90 * axis, align=1)
    if office.dimensions == "real":
        factor = (1 if office.figures == "metres" else 1000) / abs(pen.scales[axis])
        file.end_as_dimension(style, ends, feet[1], middle, 90 * axis, factor, prefix and f"{prefix}<>")


def dimension_wall(pen, wall):
    office, height, width = pen.office, wall.height, wall.base_width
    named = office.does("named-dimensions", 0.2)
    below = min(y for _, y in wall.ring) - 0.3 - 6 * pen.mm_up
    marks = sorted({0, width, *(round(face[0][0], 6) for face in wall.stem)})
    if len(marks) > 2:
        for left, right in pairwise(marks):
            dimension(pen, (left, 0), (right, 0), below)
        below -= 7 * pen.mm_up
    dimension(pen, (0, 0), (width, 0), below, prefix="B=" if named else "")
    front, back = wall.span(height)
    dimension(pen, (front, height), (back, height), height + 8 * pen.mm_up)
    beside = -office.between(0.9, 1.5) - 8 * pen.mm
    level = wall.slab if wall.slab and office.chance.random() < 0.5 else wall.embedment
    between = wall.span(level)[0], level
    if office.chance.random() < 0.7:
        dimension(pen, (0, 0), between, beside, upright=True)
        dimension(pen, between, (front, height), beside, upright=True)
    dimension(pen, (0, 0), (front, height), beside - 7 * pen.mm, upright=True, prefix="H=" if named else "")
    return below


def leader(pen, words, tips, elbow, direction):
    """A text on a shelf that runs from `elbow` towards greater x if `direction` is 1, with a line to each tip."""
    office, style = pen.office, pen.style("dims")
    length = text_width(office.spelt(words), office.text_height) + 2
    end = elbow[0] + direction * length * pen.mm, elbow[1]
    for index, tip in enumerate(tips):
        points = [tip, elbow] if index else [tip, elbow, end]
        if office.leaders == "real":
            pen.file.leader(style, [pen.at(point) for point in points])
        else:
            pen.path("dims", points)
            _arrow(pen, "dims", pen.at(tip), pen.at(elbow))
    pen.text(words, (min(elbow[0], end[0]) + pen.mm, elbow[1] + 0.7 * pen.mm_up))


def level_mark(pen, words, at):
    x, y = at
    if pen.office.chance.random() < 0.3:
        pen.text("▽" + words, (x, y + 0.4 * pen.mm_up))
        return
    top = y + 2 * pen.mm_up
    pen.path("dims", [at, (x + 1.2 * pen.mm, top), (x - 1.2 * pen.mm, top)], closed=True)
    pen.text(words, (x + 2 * pen.mm, y + pen.mm_up))


def table(pen, rows, left, top):
    """Ruled cells, drawn by a pen that works in paper millimetres. Returns the level of its foot."""
    office = pen.office
    step = 2.2 * office.text_height
    edges = [left]
    for column in zip(*rows, strict=True):
        edges.append(edges[-1] + 4 + max(text_width(office.spelt(cell), office.text_height) for cell in column))
    foot = top - step * len(rows)
    pen.box("frame", left, foot, edges[-1], top)
    for x in edges[1:-1]:
        pen.path("frame", [(x, foot), (x, top)])
    for index, row in enumerate(rows):
        y = top - step * (index + 1)
        if index:
            pen.path("frame", [(left, y + step), (edges[-1], y + step)])
        for cell, x in zip(row, edges, strict=False):
            if cell:
                pen.text(cell, (x + 2, y + 0.6 * office.text_height))
    return foot


def level_grid(pen, left, right, top, datum):
    """The grid of a site section, with its levels up the side and a table of levels under it."""
    xs, ys = range(math.floor(left), math.ceil(right) + 1), range(-2, math.ceil(top) + 2)
    for y in ys:
        pen.path("frame", [(xs[0], y + datum[0]), (xs[-1], y + datum[0])])
        pen.text(f"{datum[1] + y:.2f}", (xs[0] - pen.mm, y + datum[0]), align=2, size=0.8)
    bottom = ys[0] + datum[0]
    for x in sorted({*xs[:: pen.office.chance.choice((1, 2, 5))], xs[-1]}):
        pen.path("frame", [(x, bottom), (x, ys[-1] + datum[0])])
    step, margin = 9 * pen.mm_up, xs[0] - 22 * pen.mm
    pen.box("frame", margin, bottom - 3 * step, xs[-1], bottom)
    pen.path("frame", [(xs[0], bottom), (xs[0], bottom - 3 * step)])
    for index, heading in enumerate(("計画高", "地盤高", "追加距離")):
        y = bottom - (index + 1) * step
        pen.path("frame", [(margin, y + step), (xs[-1], y + step)])
        pen.text(heading, (margin + 2 * pen.mm, y + 3 * pen.mm_up))
    for x in xs[1:-1:4]:
        pen.text(f"{x - xs[0]:.2f}", (x, bottom - 2.9 * step), size=0.7, angle=90)


def frame(pen, box, scale_words):
    """A border round `box`, in paper millimetres, with a title block at its lower right."""
    left, bottom, right, top = box[0] - 15, box[1] - 55, max(box[2], box[0] + 120) + 15, box[3] + 15
    pen.box("frame", left, bottom, right, top)
    if pen.office.chance.random() < 0.5:
        pen.box("frame", left - 10, bottom - 10, right + 10, top + 10)
    rows = (("工事名", "宅地造成工事"), ("図面名", "擁壁構造図"), ("縮尺", scale_words), ("図面番号", "12/30"))
    pen.box("frame", right - 100, bottom, right, bottom + 40)
    pen.path("frame", [(right - 75, bottom), (right - 75, bottom + 40)])
    for index, (heading, value) in enumerate(rows):
        y = bottom + 30 - 10 * index
        if index:
            pen.path("frame", [(right - 100, y + 10), (right, y + 10)])
        pen.text(heading, (right - 97, y + 3))
        pen.text(value, (right - 72, y + 3))
