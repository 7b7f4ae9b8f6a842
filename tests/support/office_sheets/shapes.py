"""Random walls of every type, in metres, with the toe at the origin and the soil on the right."""

from dataclasses import dataclass, field
from itertools import pairwise

LEANING_TYPES = ("leaning", "block", "large-block", "masonry", "gravity", "mixed")


@dataclass
class Wall:
    kind: str
    title: str
    ring: list
    embedment: float
    types: tuple  # those that a reader may fairly call it
    pieces: list = field(default_factory=list)  # closed shapes that make up the ring, if it is drawn in parts
    joints: list = field(default_factory=list)  # lines drawn inside the concrete
    rib: list | None = None
    slab: float = 0.0  # the base's thickness at the stem; 0 for a wall without bars
    stem: tuple = ()  # the front and back faces, each from its root to the crest
    key: tuple = ()  # from x, to x, depth

    @property
    def height(self):
        return max(y for _, y in self.ring)

    @property
    def base_width(self):
        return max(x for x, y in self.ring if y == 0)

    def span(self, level):
        """The x of the front and of the back at a level."""
        xs = [
            x1 + (x2 - x1) * (level - y1) / (y2 - y1)
            for (x1, y1), (x2, y2) in pairwise([*self.ring, self.ring[0]])
            if y1 != y2 and min(y1, y2) <= level <= max(y1, y2)
        ]
        return min(xs), max(xs)


def random_wall(office, tallest=8.0):
    weights = {"l": 6, "inverted-t": 4, "reverse-l": 2, "gravity": 2, "leaning": 1, "block": 2, "masonry": 1}
    weights |= {"counterfort": 1.2, "large-block": 0.5, "mixed": 0.4} if tallest > 6 else {}
    kind = office.picks("wall", **weights)
    builder = {"gravity": _gravity, "leaning": _leaning, "mixed": _mixed}.get(kind)
    builder = builder or (_stacked if kind in ("block", "masonry", "large-block") else _cantilever)
    wall = builder(office, kind, tallest)
    wall.ring = _tidy(wall.ring)
    wall.pieces = [_tidy(piece) for piece in wall.pieces]
    return wall


def _tidy(ring):
    points = [(round(x, 6), round(y, 6)) for x, y in ring]
    return [point for point, before in zip(points, [points[-1], *points], strict=False) if point != before]


def _cantilever(office, kind, tallest):
    between, ribbed = office.between, kind == "counterfort"
    height = between(6, 8, 0.25) if ribbed else between(1.4, min(tallest, 5.8), 0.1)
    slab = between(max(0.2, height / 12), max(0.25, height / 9))
    root = between(0.35, 0.5) if ribbed else slab
    top = between(0.2, min(root, 0.35)) if office.does("tapered-stem", 0.5) else root
    width = between(0.65 * height + 0.2, 0.9 * height + 0.2)
    toe = {"l": 0.0, "reverse-l": width - root}.get(kind, between(max(0.3, 0.12 * width), 0.28 * width))
    back = toe + root
    crest = back - top if kind == "reverse-l" or office.chance.random() < 0.4 else toe
    stem = ((toe, slab), (crest, height)), ((back, slab), (crest + top, height))
    tip = between(0.2, slab) if not ribbed and office.does("tapered-base", 0.3) else slab
    haunch = between(0.15, root) if not ribbed and office.does("haunch", 0.5) else 0.0
    front_foot, back_foot = [(toe, slab)], [(back, slab)]
    rise = haunch / (height - slab)
    if kind == "reverse-l":
        front_foot = [(toe + (crest - toe) * rise, slab + haunch), (toe - haunch, slab)]
    else:
        back_foot = [(back + haunch, slab), (back + (crest + top - back) * rise, slab + haunch)]
    heel_end = [] if kind == "reverse-l" else [(width, tip)]
    toe_end = [] if kind == "l" else [(0, tip)]
    upright = [*back_foot, (crest + top, height), (crest, height), *front_foot]
    upper = [(width, 0), *heel_end, *upright, *toe_end]
    title = {"l": "L型擁壁", "inverted-t": "逆T型擁壁", "reverse-l": "逆L型擁壁", "counterfort": "控え壁式擁壁"}[kind]
    cover = haunch if kind == "reverse-l" else 0.0
    embedment = between(slab + cover + 0.1, slab + cover + 0.45)
    wall = Wall(kind, title, [(0, 0), *upper], embedment, (kind,), slab=slab, stem=stem)
    if office.does("stem-apart", 0.12):
        wall.pieces = [[(0, 0), (width, 0), *heel_end, upright[0], upright[-1], *toe_end], upright]
    if width > 1.8 and office.does("key", 0.2):
        start, depth = between(0.35 * width, 0.6 * width), between(0.25, max(0.3, 0.15 * width))
        end = start + between(0.3, 0.45)
        key = [(start, 0), (start, -depth), (end, -depth), (end, 0)]
        if wall.pieces or office.does("key-apart", 0.4):
            wall.pieces = [*(wall.pieces or [wall.ring]), key]
        wall.ring, wall.key = [(0, 0), *key, *upper], (start, end, depth)
    if ribbed:
        shoulder = [(crest + top + between(0.2, 0.4), height)] if office.chance.random() < 0.4 else []
        wall.rib = [(back, slab), (width, slab), *shoulder, (crest + top, height)]
    return wall


def _gravity(office, kind, tallest):
    height, top = office.between(1, min(tallest, 4), 0.1), office.between(0.25, 0.5)
    front, back = office.chance.choice(((0, 0.5), (0.5, 0), (0.2, 0.3), (0.1, 0.4), (0.4, 0), (0.3, 0.2), (0, 0.45)))
    step = office.between(0.2, 0.3) if height > 1.5 and office.does("toe-step", 0.25) else 0.0
    crest = step + front * (height - step)
    ring = [(0, 0), (crest + top + back * height, 0), (crest + top, height), (crest, height), (step, step), (0, step)]
    return Wall(kind, "重力式擁壁", ring, office.between(step + 0.25, step + 0.45), ("gravity",))


def _leaning(office, kind, tallest):
    height, top = office.between(2.5, min(tallest, 6), 0.1), office.between(0.4, 0.6)
    front = office.between(0.35, 0.5)
    back, toe, step = front - office.between(0.1, 0.2), office.between(0.2, 0.4), office.between(0.4, 0.6)
    crest = toe + front * (height - step)
    heel = crest + top - back * (height - step)
    ring = [(0, 0), (heel, 0), (heel, step), (crest + top, height), (crest, height), (toe, step), (0, step)]
    return Wall(kind, "もたれ式擁壁", ring, step + office.between(0.15, 0.4), LEANING_TYPES)


def _stacked(office, kind, tallest):
    """Blocks or masonry on a footing whose top is square to the face."""
    height, batter = office.between(2, min(tallest, 5), 0.1), office.chance.choice((0.3, 0.4, 0.5))
    slant = (1 + batter**2) ** 0.5
    thickness = office.between(0.75, 1.2) if kind == "large-block" else office.between(0.45, 0.55)
    top = 0.4 * slant if kind == "masonry" else thickness * slant
    thickness += office.between(0.05, 0.3) if kind == "masonry" else 0.0
    lip, low = 0.1, office.between(0.1, 0.2)
    high, width = low + thickness * batter / slant, lip + thickness / slant
    crest = lip + batter * (height - high)
    body = [(width, low), (crest + top, height), (crest, height), (lip, high)]
    footing = [(0, 0), (width, 0), (width, low), (lip, high), (0, high)]
    title = {"block": "ブロック積擁壁", "masonry": "間知石練積み擁壁", "large-block": "大型ブロック積擁壁"}[kind]
    wall = Wall(kind, title, [(0, 0), (width, 0), *body, (0, high)], high + office.between(0.2, 0.45), LEANING_TYPES)
    wall.pieces = [footing, body] if office.does("footing-apart", 0.75) else []
    if office.does("courses", 0.5):
        depth, course = (thickness, 1.0) if kind == "large-block" else (0.35, 0.3)
        inner = depth / slant, -depth * batter / slant
        for index in range(1, int((height - high - 0.05) / course) + 1):
            x, y = lip + batter * index * course, high + index * course
            wall.joints.append([(x, y), (x + inner[0], y + inner[1])])
        if kind != "large-block":
            wall.joints.append([(lip + inner[0], high + inner[1]), (crest + depth * slant, height)])
    return wall


def _mixed(office, kind, tallest):
    lower, upper = office.between(1.2, 2, 0.1), office.between(2, 3.5, 0.1)
    shelf, top = 0.3 * lower, office.between(0.9, 1.1)
    base = [(0, 0), (shelf + top, 0), (shelf + top, lower), (shelf, lower)]
    foot, crest = shelf + 0.15, shelf + 0.15 + 0.4 * upper
    blocks = [(foot + 0.55, lower), (crest + 0.55, lower + upper), (crest, lower + upper), (foot, lower)]
    return Wall(kind, "混合擁壁", [*base[:3], *blocks, base[3]], 0.5, LEANING_TYPES, [base, blocks])


def draw_concrete(pen, wall):
    office = pen.office
    in_block = office.does("wall-in-block", 0.1)
    if in_block:
        pen.file.begin_block()
    if not wall.pieces and office.does("buried-dashed", 0.12):
        _draw_buried_dashed(pen, wall)
    else:
        for piece in wall.pieces or [wall.ring]:
            pen.path("wall", piece, closed=True)
    for joint in wall.joints:
        pen.path("wall", joint)
    if wall.rib:
        role = "hidden" if office.does("rib-dashed", 0.3) else "wall"
        closed = office.chance.random() < 0.5
        pen.path(role, wall.rib if closed else wall.rib[1:], closed)
    if office.does("hatched", 0.12):
        pen.file.hatch(pen.style("fittings"), [pen.at(point) for point in wall.ring])
    if in_block:
        pen.file.end_as_insert(pen.style("wall"))


def _draw_buried_dashed(pen, wall):
    level = wall.embedment
    for (x1, y1), (x2, y2) in pairwise([*wall.ring, wall.ring[0]]):
        crossing = [(x1 + (x2 - x1) * (level - y1) / (y2 - y1), level)] if (y1 - level) * (y2 - level) < 0 else []
        for start, end in pairwise([(x1, y1), *crossing, (x2, y2)]):
            pen.path("hidden" if start[1] + end[1] < 2 * level else "wall", [start, end])
