"""The bars of a cantilever wall: in its section with their callouts, and in elevation."""

from itertools import pairwise

from .annotation import leader

SPELLINGS = ("D{}@{}", "D{}@{}", "D{}@{}", "D{}-@{}", "D{} @{}", "D{} ctc{}", "D{}-{}@")
NAMES = {"stem_back": "縦筋", "stem_front": "縦筋", "stem_back_upper": "縦筋", "stem_distribution": "横筋"}
NAMES |= {"base_top": "上端筋", "base_bottom": "下端筋", "base_distribution": "配力筋"}


def draw_bars(pen, wall, cover):
    """Returns the bars that are called out, by the keys of `[walls.bars]`, and each face's depth in mm."""
    office, chance = pen.office, pen.office.chance
    sizes = (13, 16) if wall.height < 3 else (16, 19, 22) if wall.height < 4.5 else (19, 22, 25)
    pitch = chance.choice((125, 150, 200, 250))
    light = 13, 2 * pitch if pitch < 200 else pitch
    bars = {"stem_back": (chance.choice(sizes), pitch), "stem_front": light}
    bars |= {"base_top": (chance.choice(sizes), pitch), "base_bottom": light}
    if wall.kind == "reverse-l":
        bars["base_top"], bars["base_bottom"] = bars["base_bottom"], bars["base_top"]
    elif wall.kind != "l":
        bars["base_bottom"] = chance.choice((13, 16)), pitch
    if wall.stem[1][1][0] - wall.stem[0][1][0] < 0.25 and office.does("single-layer", 0.6):
        del bars["stem_front"]
    depths = {face: cover + size / 2 for face, (size, _) in bars.items()}
    lines = _Lines(wall, {face: depth / 1000 for face, depth in depths.items()})
    lines.draw(pen)
    free = 2 * wall.slab + 0.1, wall.height - 0.15  # the stem above any haunch

    def level(share):
        return free[0] + share * (free[1] - free[0])

    tips = {face: [lines.on_stem(face, level(share))] for face, share in (("stem_back", 0.15), ("stem_front", 0.6))
            if face in bars}  # fmt: skip
    slab = (wall.stem[1][0][0] + wall.slab, wall.base_width) if wall.kind != "reverse-l" else (wall.stem[0][0][0], 0)
    for face, share in (("base_top", 0.3), ("base_bottom", 0.55)):
        tips[face] = [lines.on_base(face, slab[0] + share * (slab[1] - slab[0]))]
    truth = {}
    if wall.height > 3.5 and pitch <= 150 and not wall.rib and office.does("cut-off", 0.6):
        end = round(level(0.45), 1)
        bars["stem_back_upper"], truth["cutoff_height"] = (bars["stem_back"][0], 2 * pitch), end - wall.slab
        (x1, y1), (x2, y2) = lines.on_stem("stem_back", wall.slab / 2), lines.on_stem("stem_back", end)
        pen.path("bars", [(x1 - 0.02, y1), (x2 - 0.02, y2), (x2 - 0.05, y2 + 0.03)])
        tips["stem_back_upper"] = [lines.on_stem("stem_back", level(0.85))]
    if office.does("distribution-dots", 0.85):
        spacing = chance.choice((200, 250, 300))
        bars["stem_distribution"] = 13, spacing
        bars["base_distribution"] = chance.choice(((13, spacing), (13, 300), (16, 250)))
        dots = lines.draw_dots(pen, spacing / 1000, bars["base_distribution"][1] / 1000)
        count = chance.choice((1, 2))
        tips["stem_distribution"] = sorted(dots["stem_back"], key=lambda dot: abs(dot[1] - level(0.58)))[:count]
        near = slab[0] + 0.85 * (slab[1] - slab[0])
        tips["base_distribution"] = sorted(dots["base_top"], key=lambda dot: abs(dot[0] - near))[:1]
    _call_out(pen, wall, bars, tips)
    return truth | {key: "D{}@{}".format(*bar) for key, bar in bars.items()}, depths


def _call_out(pen, wall, bars, tips):
    office = pen.office
    spelling, label = office.chance.choice(SPELLINGS), office.picks("callouts", bare=5, named=2, marked=2)
    outwards = -1 if wall.kind == "reverse-l" else 1
    for number, (key, points) in enumerate(tips.items(), start=1):
        mark = {"bare": "", "named": f"{NAMES[key]} ", "marked": f"{'W' if 'stem' in key else 'F'}{number} "}[label]
        x, y = points[0]
        direction = -1 if key == "stem_front" else 1 if "stem" in key else outwards
        if "stem" in key:
            elbow = x + direction * 0.55, y + 4 * pen.mm_up
        elif key == "base_bottom":
            elbow = x + direction * 4 * pen.mm, -0.3 - pen.mm_up
        else:
            elbow = x + direction * 4 * pen.mm, wall.slab + (8 if key == "base_top" else 2.5) * pen.mm_up
        leader(pen, mark + spelling.format(*bars[key]), points, elbow, direction)


class _Lines:
    """Where the main bars of each face run."""

    def __init__(self, wall, depths):
        self.wall, self.depths = wall, depths

    def on_stem(self, face, y):
        (x1, y1), (x2, y2) = self.wall.stem[face == "stem_back"]
        inwards = -1 if face == "stem_back" else 1
        return x1 + (x2 - x1) * (y - y1) / (y2 - y1) + inwards * self.depths[face], y

    def on_base(self, face, x):
        if face == "base_bottom":
            return x, self.depths[face]
        top = self._slab_top()
        (x1, y1), (x2, y2) = next(pair for pair in pairwise(top) if x <= pair[1][0])
        return x, y1 + (y2 - y1) * (x - x1) / (x2 - x1) - self.depths[face]

    def _slab_top(self):
        wall = self.wall
        top = {x: y for x, y in wall.ring if 0 < y <= wall.slab}
        return sorted(top.items())

    def draw(self, pen):
        wall, edge = self.wall, max(self.depths.values())
        left, right, foot = edge, wall.base_width - edge, self.depths["base_bottom"] + 0.02
        for face in ("stem_back", "stem_front"):
            if face in self.depths:
                root = self.on_stem(face, foot)
                bend = left if face == "stem_back" and wall.kind != "l" else min(right, root[0] + 0.3)
                pen.path("bars", [self.on_stem(face, wall.height - edge), root, (bend, foot)])
        xs = [left, *(x for x, _ in self._slab_top() if left < x < right), right]
        pen.path("bars", [self.on_base("base_top", x) for x in xs])
        pen.path("bars", [self.on_base("base_bottom", x) for x in (left, right)])

    def draw_dots(self, pen, stem_spacing, base_spacing):
        wall, dots, radius = self.wall, {}, pen.office.chance.choice((0.0065, 0.01))
        for face in self.depths:
            inwards = 0.018 if face in ("stem_front", "base_bottom") else -0.018
            if "stem" in face:
                count = int((wall.height - wall.slab - 0.1) / stem_spacing) + 1
                on_bar = [self.on_stem(face, wall.height - 0.1 - index * stem_spacing) for index in range(count)]
                dots[face] = [(x + inwards, y) for x, y in on_bar]
            else:
                count = int((wall.base_width - 0.2) / base_spacing) + 1
                on_bar = [self.on_base(face, 0.1 + index * base_spacing) for index in range(count)]
                dots[face] = [(x, y + inwards) for x, y in on_bar]
            for dot in dots[face]:
                pen.circle("bars", dot, radius)
        return dots


def draw_elevation(pen, height, slab):
    """A length of wall seen from behind, with its mesh of bars, ending in a break line."""
    office = pen.office
    length, spacing = office.between(1.5, 3, 0.25), office.chance.choice((0.2, 0.25, 0.3))
    middle = height / 2
    zigzag = [(length, middle - 0.2), (length + 0.15, middle - 0.07), (length - 0.15, middle + 0.07)]
    end = [*zigzag, (length, middle + 0.2)] if office.does("break-line", 0.6) else []
    pen.path("wall", [(0, 0), (length, 0), *end, (length, height), (0, height)], closed=True)
    pen.path("wall", [(0, slab), (length, slab)])
    inset = office.chance.choice((0, 0.07))
    for index in range(1, int(length / spacing)):
        pen.path("bars", [(index * spacing, inset), (index * spacing, height - inset)])
    for index in range(1, int((height - slab) / 0.3)):
        pen.path("bars", [(inset, slab + 0.3 * index), (length, slab + 0.3 * index)])
    pen.text(office.chance.choice(("背面配筋図", "正面図", "たて壁配筋図")), (length / 2, -10 * pen.mm_up), 1, 1.3)
