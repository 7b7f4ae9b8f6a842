"""The ground on both sides of a wall, and what is built on it and in it."""

from itertools import pairwise
from typing import NamedTuple

from .annotation import leader, level_mark


class Ground(NamedTuple):
    """The finished surface from left to right. Over each of `ditches`, a range of x, any level will do."""

    surface: list
    ditches: list


def front_ground(pen, wall):
    office, level = pen.office, wall.embedment
    face, end = wall.span(level)[0], -office.between(3, 5)
    form = office.picks("front", level=5, ditch=2, road=2, falling=1)
    if form == "ditch":
        clear = level > 0.35 and (not wall.slab or wall.kind == "l")  # of the bedding, and of a toe
        against = clear and face == wall.span(0.01)[0] == 0 and office.does("ditch-at-face", 0.6)
        right = face if against else min(face, 0) - office.between(0.1, 0.4)
        left = _ditch(pen, right, level, -1)
        _draw_ground(pen, [(end, level), (left, level)])
        _draw_ground(pen, [(right, level), (face, level)])
        return Ground([(end, level), (face, level)], [(left, right)])
    if form == "road":
        kerb, road = -office.between(0.8, 1.5), level - 0.15
        pen.box("fittings", kerb - 0.15, level - 0.3, kerb, level)
        pen.box("fittings", kerb - 0.2, level - 0.4, kerb + 0.05, level - 0.3)
        _draw_ground(pen, [(kerb, level), (face, level)])
        pen.path("ground", [(end, road), (kerb - 0.15, road)])
        for depth in (0.05, 0.2):
            pen.path("fittings", [(end, road - depth), (kerb - (0.15 if depth < 0.1 else 0.2), road - depth)])
        pen.text("道路", (end + 0.3, level + 2 * pen.mm_up))
        return Ground([(end, road), (kerb - 0.15, road), (kerb - 0.15, level), (face, level)], [])
    surface = [(end, level), (face, level)]
    if form == "falling":
        brow, drop = -office.between(1.5, 2.5), office.between(0.4, 1, 0.1)
        surface = [(brow - 1.8 * drop - 1, level - drop), (brow - 1.8 * drop, level - drop), (brow, level), surface[1]]
    _draw_ground(pen, surface)
    return Ground(surface, [])


def back_level(office, wall):
    return wall.height - (office.between(0.05, 0.2) if not wall.rib and office.does("freeboard", 0.25) else 0)


def back_ground(pen, wall, level):
    office = pen.office
    face = start = wall.span(level)[1]
    end, ditches = max(wall.base_width, face) + office.between(2.5, 4.5), []
    if office.does("back-ditch", 0.25):
        near = face + office.between(0.45, 0.7)
        start = _ditch(pen, near, level, 1)
        _draw_ground(pen, [(face, level), (near, level)])
        ditches.append((near, start))
    form = office.picks("back", level=5, slope=3, paved=1)
    points = [(start, level), (end, level)]
    if form == "slope":
        foot, rise = start + office.chance.choice((0, 0.3, 0.5, 1)), office.between(0.5, 2.5, 0.1)
        gradient = office.chance.choice((1.5, 1.8, 2.0))
        brow = foot + gradient * rise
        points = [*dict.fromkeys([(start, level), (foot, level)]), (brow, level + rise)]
        points.append((max(end, brow + 1.5), level + rise))
        pen.text(f"1:{gradient}", ((foot + brow) / 2, level + rise / 2 + 2 * pen.mm_up), align=2)
    elif form == "paved":
        edge = start + 0.5
        pen.path("fittings", [(edge, level), (edge, level - 0.05), (end, level - 0.05)])
        pen.path("fittings", [(edge, level - 0.05), (edge, level - 0.2), (end, level - 0.2)])
    _draw_ground(pen, points)
    if form == "level" and office.does("surcharge-arrows", 0.15):
        _surcharge(pen, start + 0.6, start + 2.1, level)
    return Ground([(face, level), *points], ditches)


def terrace(pen, start, end):
    _draw_ground(pen, [start, end])
    return Ground([start, end], [])


def _draw_ground(pen, points):
    pen.path("ground", points)
    for (x1, y1), (x2, y2) in pairwise(points):
        if y1 == y2 and x2 - x1 > 1 + 14 * pen.mm and pen.office.does("ground-ticks", 0.6):
            for index in range(6):
                lean = 1 if index < 3 else -1
                x = (x1 + x2) / 2 + (1.2 * index + (4 if lean < 0 else 0)) * pen.mm
                pen.path("ground", [(x, y1), (x + lean * 1.8 * pen.mm, y1 - 1.8 * pen.mm_up)])


def _ditch(pen, edge, level, direction):
    """A precast U-ditch that starts at `edge`. Returns its other edge."""
    bore, side = pen.office.chance.choice((0.18, 0.24, 0.3)), 0.05
    width, depth = bore + 2 * side, bore + side
    shape = [(0, 0), (0, -depth), (width, -depth), (width, 0), (width - side, 0)]
    shape += [(width - side - 0.02, -bore), (side + 0.02, -bore), (side, 0)]
    pen.path("fittings", [(edge + direction * x, level + y) for x, y in shape], closed=True)
    return edge + direction * width


def _surcharge(pen, left, right, level):
    top = level + 6 * pen.mm_up
    pen.path("dims", [(left, top), (right, top)])
    for index in range(6):
        x, barb = left + (right - left) * index / 5, level + 1.8 * pen.mm_up
        pen.path("dims", [(x, top), (x, level)])
        pen.path("dims", [(x - 0.5 * pen.mm, barb), (x, level), (x + 0.5 * pen.mm, barb)])


def level_marks(pen, ground, datum):
    """`datum` is the true level of the view's origin."""
    (left, low), (right, high) = ground.surface[0], ground.surface[-1]
    level_mark(pen, f"{pen.office.chance.choice(('GL=', 'GL+', 'FH='))}{datum + low:.2f}", (left + 0.9, low))
    level_mark(pen, f"{pen.office.chance.choice(('FH=', 'FH ', '計画高 '))}{datum + high:.2f}", (right - 1.2, high))


def existing_ground(pen, ground):
    office, (left, low), (right, high) = pen.office, ground.surface[0], ground.surface[-1]
    low, high = low + office.chance.choice((0, 0.25, -0.2)), high + office.between(-1.2, 0.8) + 0.013
    points = [(left, low)]
    for share in (0.2, 0.45, 0.7):
        points.append((left + (right - left) * share, low + (high - low) * share + office.chance.uniform(-0.3, 0.1)))
    solid = office.convention == "japanese" and office.does("existing-solid", 0.4)
    pen.path("existing", [*points, (right, high)], line_type="CONTINUOUS" if solid else None)
    if office.chance.random() < 0.5:
        leader(pen, "現況地盤", [points[3]], (points[3][0] + 5 * pen.mm, points[3][1] - 6 * pen.mm_up), 1)


def fittings(pen, wall, level, labelled):
    """What is drawn round a wall and is not its concrete. `level` is that of the ground behind it."""
    office, width = pen.office, wall.base_width
    if office.does("bedding", 0.8):
        _bedding(pen, wall, labelled)
    if not wall.rib and level - wall.embedment > 1 and office.does("drainage-stone", 0.55):
        _drainage(pen, wall, level)
    if office.does("weep-pipe", 0.4):
        y = wall.embedment + 0.25
        front, back = wall.span(y)
        for rise in (0, 0.075):
            pen.path("hidden", [(front, y + rise), (back, y + rise + 0.02)])
        if labelled:
            words = office.chance.choice(("水抜穴 φ75", "水抜きパイプ VPφ75", "水抜孔φ75 3m2に1ヶ所"))
            leader(pen, words, [(front, y + 0.04)], (min(front, 0) - 0.25, y + 3 * pen.mm_up), -1)
    if office.does("fence", 0.3):
        _fence(pen, wall)
    if office.does("boundary", 0.35):
        x = -office.chance.choice((0, 0, 0.05, 0.2))
        pen.path("boundary", [(x, -0.7), (x, wall.height + 1.6)], line_type=office.chance.choice(("CENTER", "PHANTOM")))
        pen.text(office.chance.choice(("道路境界線", "隣地境界線", "開発区域界")), (x, wall.height + 1.7), align=1)
    if wall.slab and office.does("excavation", 0.15):
        foot = width + 0.5, -0.25
        pen.path("hidden", [(width + 0.1, -0.25), foot, (foot[0] + 0.3 * (level + 0.25), level)])


def _bedding(pen, wall, labelled):
    office, top = pen.office, 0.0
    courses = [(office.chance.choice((0.05, 0.1)), "均しコンクリート")] if wall.slab else []
    courses.append((office.between(0.1, 0.2), office.chance.choice(("基礎砕石 RC-40", "基礎材", "割栗石"))))
    margin = office.chance.choice((0.05, 0.1, 0.1))
    edges = [-margin, *wall.key[:2], wall.base_width + margin]
    for thickness, _ in courses:
        for left, right in zip(edges[::2], edges[1::2], strict=True):
            pen.box("bedding", left, top - thickness, right, top)
        top -= thickness
    if labelled:
        thickness, name = courses[-1]
        tip = edges[-1] - 0.1, top + thickness / 2
        leader(pen, f"{name} t={1000 * thickness:.0f}", [tip], (edges[-1] + 0.4, top - 4 * pen.mm_up), 1)


def _drainage(pen, wall, level):
    office = pen.office
    low = max(wall.embedment, 2 * wall.slab + 0.05) if wall.kind != "mixed" else wall.pieces[1][0][1]
    high, thickness = level - 0.3, 0.3
    foot, head = (wall.span(low + 1e-6)[1], low), (wall.span(high)[1], high)
    spread = 0.0 if wall.slab else office.between(0, 0.25)
    outer = [(foot[0] + thickness + spread, low), (head[0] + thickness, high)]
    pen.path("bedding", [foot, *outer, head], closed=office.chance.random() < 0.5)
    if wall.slab and office.does("water-stop", 0.5):
        pen.box("bedding", foot[0] + 0.01, low - 0.05, foot[0] + 0.45, low)
    if office.does("pebbles", 0.4):
        for index in range(1, 9):
            y = low + (high - low) * index / 9
            pen.circle("bedding", (wall.span(y)[1] + office.chance.uniform(0.09, 0.21), y), 0.035)


def _fence(pen, wall):
    office, top = pen.office, wall.height
    front, back = wall.span(top)
    middle = (front + back) / 2
    if office.does("fence-blocks", 0.5):
        thickness = office.chance.choice((0.12, 0.15))
        left = front if office.chance.random() < 0.5 else middle - thickness / 2
        for _ in range(office.chance.randint(1, 3)):
            pen.box("fittings", left, top, left + thickness, top + 0.2)
            top += 0.2
        middle = left + thickness / 2
        pen.text(f"CB{1000 * thickness:.0f}", (left + 0.3, top - 0.1))
    height = office.between(0.8, 1.2, 0.1)
    pen.box("fittings", middle - 0.025, top, middle + 0.025, top + height)
    pen.text(f"フェンス H={1000 * height:.0f}", (middle + 0.15, top + 0.7 * height))
