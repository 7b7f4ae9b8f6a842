"""A sheet whose walls are known, drawn straight into a linework, for tests of the reading of bars and notes."""

from itertools import pairwise
from pathlib import Path

from yoheki.importers.annotation.sheet import Annotation
from yoheki.importers.bars_and_notes.reading import read_statements
from yoheki.importers.bars_and_notes.sections import OrientedSection
from yoheki.importers.formats.sketch import Sketch, letter_widths
from yoheki.importers.recognition.view import View
from yoheki.importers.recognition.wall_shapes import DrawnWall, recognise

L_WALL = [(0, 0), (0, 3000), (300, 3000), (300, 300), (2400, 300), (2400, 0)]
T_WALL = [(0, 0), (0, 400), (800, 400), (800, 4400), (1200, 4400), (1200, 400), (3200, 400), (3200, 0)]
HEIGHT, ROW = 100, 250


class Sheet:
    """Millimetres. With `sign` -1 everything but the letters is mirrored."""

    def __init__(self, sign=1):
        self.sketch, self.sign, self.rings = Sketch(), sign, []

    def at(self, point):
        return self.sign * point[0], point[1], 0.0

    def wall(self, outline, origin=(0, 0)):
        points = [(x + origin[0], y + origin[1]) for x, y in outline]
        self.path([*points, points[0]])
        self.rings.append(tuple((self.sign * x / 1000, y / 1000) for x, y in points)[:: self.sign])

    def path(self, points):
        for ends in pairwise(points):
            self.sketch.line("0", "", [self.at(end) for end in ends])

    def circle(self, centre, radius):
        self.sketch.circle("0", self.at(centre), self.at((centre[0] + radius, centre[1])))

    def text(self, text, point, align=0.0):
        """`point` is half-way up the letters."""
        (x, y, _), width = self.at(point), HEIGHT * letter_widths(text)
        align = align if self.sign > 0 else 1 - align
        self.sketch.text("0", text, (x - align * width, y - HEIGHT / 2, 0), (width, 0, 0), (0, HEIGHT, 0), align)

    def lines(self, lines, corner):
        for index, line in enumerate(lines):
            self.text(line, (corner[0], corner[1] - 1.7 * HEIGHT * index))

    def table(self, rows, corner, centred, ruled):
        """A table is not mirrored."""
        sign, self.sign = self.sign, 1
        count = max(map(len, rows))
        edges = [corner[0]]
        for column in range(count):
            edges.append(
                edges[-1] + HEIGHT * (2 + max(letter_widths(row[column]) for row in rows if len(row) > column))
            )
        for index, row in enumerate(rows):
            for text, (left, right) in zip(row, pairwise(edges), strict=False):
                x = (left + right) / 2 if centred else left + HEIGHT
                self.text(text, (x, corner[1] - ROW * (index + 0.5)), 0.5 if centred else 0.0)
        for index in range(len(rows) + 1) if ruled else ():
            start = edges[1] if index < len(rows) and index and not rows[index][0] else edges[0]
            self.path([(start, corner[1] - ROW * index), (edges[-1], corner[1] - ROW * index)])
        self.sign = sign

    def callout(self, text, tip, elbow):
        """Loose lines, with the text on the landing. Lines of the text after the first go under it."""
        way = 1 if elbow[0] > tip[0] else -1
        self.path([tip, elbow, (elbow[0] + way * 900, elbow[1])])
        for index, line in enumerate(text.split("\n")):
            self.text(line, (elbow[0] + way * 30, elbow[1] + 70 - 140 * index), (1 - way) / 2)

    def read(self, kind=None):
        linework = self.sketch.linework(Path("a.dxf"), "mm", ())
        view = View(Annotation(linework), 0.001)
        walls = [DrawnWall(ring, ("0",), (), view) for ring in self.rings]
        sections = [OrientedSection(wall, self.sign, *recognise(wall.ring, self.sign)) for wall in walls]
        sections = [section._replace(kind=kind or section.kind) for section in sections]
        return read_statements(linework, sections, range(len(sections)))
