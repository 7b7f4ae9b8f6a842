"""One office's habits, and a pen that draws by them."""

import math
from itertools import pairwise

from .dxf_file import SOLID, DxfFile

ROLES = ("wall", "hidden", "bars", "bedding", "ground", "existing", "fittings", "boundary", "dims", "text", "frame")
LAYER_NAMES = {
    "japanese": "擁壁 隠れ線 鉄筋 基礎材 計画地盤 現況地盤 付帯構造物 境界線 寸法 文字 図枠",
    "loose": "構造物 破線 細線 構造物 外形線 補助線 外形線 補助線 細線 注記 枠",
    "cals": "D-STR D-STR-STR1 D-STR-STR2 D-STR-STR3 D-STR-STR4 D-BGD D-BYP D-BMK D-STR-DIM D-STR-TXT D-TTL",
    "numbered": "_0-0_ _0-1_ _0-2_ _0-0_ _0-3_ _0-4_ _0-5_ _0-6_ _0-7_ _0-8_ _0-F_",
    "one": "0 0 0 0 0 0 0 0 0 0 0",
}
BROKEN_ROLES = {"hidden": "HIDDEN", "existing": "DASHED", "boundary": "CENTER"}
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)} | {0x20: 0x3000}


class Office:
    """The choices that hold for a whole sheet. `features` names those that were made, to group failures by."""

    def __init__(self, chance, units_code):
        self.chance, self.features = chance, set()
        self.file = DxfFile(units_code, shift_jis=self.does("shift-jis", 0.3))
        self.convention = self.picks("layers", japanese=3, loose=1, cals=2, numbered=1, one=3)
        self.layers = dict(zip(ROLES, LAYER_NAMES[self.convention].split(), strict=True))
        if self.convention in ("japanese", "cals", "numbered"):
            self.file.layers |= {self.layers[role]: line_type for role, line_type in BROKEN_ROLES.items()}
        self.loose_lines = self.does("loose-lines", 0.5)
        self.dimensions = self.picks("dimensions", real=1, exploded=1)
        self.leaders = self.picks("leaders", real=1, exploded=2)
        self.arrows = self.picks("arrows", open=3, solid=2, dot=2, tick=1)
        self.figures = self.picks("figures", plain=5, commas=3, metres=1)
        self.full_width = self.does("full-width", 0.15)
        self.text_height = chance.choice((2.5, 2.5, 3.0, 3.5))

    def does(self, feature, probability):
        done = self.chance.random() < probability
        if done:
            self.features.add(feature)
        return done

    def picks(self, subject, **weights):
        (choice,) = self.chance.choices(list(weights), list(weights.values()))
        self.features.add(f"{subject}:{choice}")
        return choice

    def between(self, least, most, step=0.05):
        """A round number, as a designer would choose."""
        first = math.ceil(least / step - 1e-9)
        return round(step * self.chance.randint(first, max(first, math.floor(most / step + 1e-9))), 6)

    def spelt(self, words):
        return words.translate(FULL_WIDTH) if self.full_width else words


class Pen:
    """Draws in a view's own coordinates. `unit` is a millimetre of paper in the drawing's units."""

    def __init__(self, office, unit, origin=(0.0, 0.0), scales=None):
        self.office, self.file, self.unit, self.origin = office, office.file, unit, origin
        self.scales = scales or (unit, unit)  # drawing units to one of the view's; the first is negative if mirrored
        self.mm, self.mm_up = unit / abs(self.scales[0]), unit / self.scales[1]  # a paper millimetre in the view
        self.mirrored = self.scales[0] < 0

    def moved(self, x, y):
        return Pen(self.office, self.unit, self.at((x, y)), self.scales)

    def at(self, point):
        return self.origin[0] + point[0] * self.scales[0], self.origin[1] + point[1] * self.scales[1]

    def style(self, role, line_type=None):
        return self.office.layers[role], line_type or BROKEN_ROLES.get(role, SOLID)

    def path(self, role, points, closed=False, line_type=None):
        style, drawn = self.style(role, line_type), [self.at(point) for point in points]
        if len(drawn) > 2 and not self.office.loose_lines:
            self.file.polyline(style, drawn, closed)
            return
        for ends in pairwise([*drawn, drawn[0]] if closed else drawn):
            if math.dist(*ends) > 1e-9:
                self.file.line(style, *ends)

    def box(self, role, left, bottom, right, top, line_type=None):
        self.path(role, [(left, bottom), (right, bottom), (right, top), (left, top)], True, line_type)

    def circle(self, role, centre, radius):
        self.file.circle(self.style(role), self.at(centre), radius * self.scales[1])

    def text(self, words, at, align=0, size=1.0, angle=0.0, role="text"):
        """A text that starts at `at` runs towards the view's greater x, so in a mirrored view it ends there."""
        align = 2 - align if self.mirrored and not angle else align
        height = size * self.office.text_height * self.unit
        self.file.text(self.style(role), self.office.spelt(words), self.at(at), height, angle, align)
