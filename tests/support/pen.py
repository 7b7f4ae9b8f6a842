"""Drawing a sheet line by line on one layer, in millimetres, as a Jw_cad user's export has it."""

from itertools import pairwise

import ezdxf
import numpy as np
import shapely

import yoheki

ELL = [(0, 0), (2400, 0), (2400, 300), (300, 300), (300, 3000), (0, 3000)]  # 1.53 m²
GRAVITY = [(0, 0), (1600, 0), (1600, 2500), (1200, 2500)]  # 2.5 m²
BLOCKS = [(0, 0), (1200, 3000), (1577, 3000), (377, 0)]  # 350 thick at 1:0.4; 1.131 m²
FRONT, BACK = [(-5000, 600), (0, 600)], [(300, 3000), (12000, 3000)]


class Pen:
    """Everything that it draws is first multiplied by `scale`, across and up, and then moved by `origin`."""

    def __init__(self, folder, scale=(1, 1), height=100):
        self.path, self.scale, self.origin, self.height = folder / "a.dxf", scale, (0, 0), height
        self.document = ezdxf.new("R2000", units=4)
        self.document.encoding = "cp932"
        self.document.linetypes.add("HASEN", [3.0, 2.0, -1.0])
        self.space = self.document.modelspace()

    def at(self, point):
        return tuple((np.multiply(point, self.scale) + self.origin).tolist())

    def line(self, *points, dashed=False, layer="線1"):
        for a, b in pairwise(points):
            self.space.add_line(self.at(a), self.at(b), {"layer": layer, "linetype": "HASEN" if dashed else "BYLAYER"})
        return self

    def ring(self, points, **keys):
        return self.line(*points, points[0], **keys)

    def box(self, left, bottom, right, top, **keys):
        return self.ring([(left, bottom), (right, bottom), (right, top), (left, top)], **keys)

    def text(self, words, point, angle=0, align="BOTTOM_CENTER"):
        text = self.space.add_text(words, height=self.height, rotation=angle, dxfattribs={"layer": "線1"})
        text.set_placement(self.at(point), align=ezdxf.enums.TextEntityAlignment[align])
        return self

    def section(self):
        """The L wall between level grounds."""
        return self.ring(ELL).line(*FRONT).line(*BACK)

    def chain(self, xs, start, level, figures=None):
        """Level dimensions on one line at `level`, with extension lines from `start`."""
        self.line((xs[0], level), (xs[-1], level))
        for x in xs:
            self.line((x, start), (x, level + np.sign(level - start) * 60))
        for index, (a, b) in enumerate(pairwise(xs)):
            self.text(figures[index] if figures else f"{b - a}", ((a + b) / 2, level + 20))
        return self

    def level(self, words, point):
        x, y = point
        return self.ring([(x, y), (x - 60, y + 110), (x + 60, y + 110)]).text(words, (x + 100, y + 30), 0, "LEFT")

    def leader(self, words, tip, knee):
        way = np.sign(knee[0] - tip[0])
        return self.line(tip, knee, (knee[0] + 900 * way, knee[1])).text(words, (knee[0] + 450 * way, knee[1] + 20))

    def ditch(self, x, top, width=500, depth=450):
        right, floor = x + width, top - depth
        inner = [(right - 60, top), (right - 80, floor + 60), (x + 80, floor + 60), (x + 60, top)]
        return self.ring([(x, top), (x, floor), (right, floor), (right, top), *inner])

    def hatch(self, outline, step=170):
        shape = shapely.Polygon(outline)
        left, bottom, right, top = shape.bounds
        for x in np.arange(left - (top - bottom) + 37, right, step):
            cut = shape.intersection(shapely.LineString([(x, bottom), (x + top - bottom, top)]))
            for part in shapely.get_parts(cut):
                if part.length > 1:
                    self.line(*part.coords)
        return self

    def save(self):
        self.document.saveas(self.path)
        return self.path

    def read(self, **keys):
        return yoheki.inspect(self.save(), language="en", **keys)

    def wall(self, **keys):
        """The sheet's one section, which must be usable as it stands."""
        found = self.read(**keys)
        (section,) = found["sections"]
        assert section["usable"] and not section["contested"] and not found["gaps"], section["notes"]
        return section


def levels(section, *xs):
    """Of the ground, at some x in metres."""
    return np.interp(xs, *np.transpose(section["ground"]["surface"])).round(3).tolist()


def said(section):
    return " ".join(section["notes"])
