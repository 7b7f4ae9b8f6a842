"""A small DXF writer, a tenth as costly as building a document with ezdxf, and sharing no code with the reader."""

import math

LINE_TYPES = {
    "CONTINUOUS": (),
    "DASHED": (3, -1.5),
    "HIDDEN": (1.5, -0.75),
    "CENTER": (8, -1, 1, -1),
    "PHANTOM": (8, -1, 1, -1, 1, -1),
}
SOLID = "CONTINUOUS"


def _tags(*pairs):
    return "".join(f"{code}\n{round(value, 6) if isinstance(value, float) else value}\n" for code, value in pairs)


def _point(code, point):
    return (code, float(point[0])), (code + 10, float(point[1]))


class DxfFile:
    """Entities go to the model, or to the paper while `on_paper` is set, or to the block that is open."""

    def __init__(self, units_code, shift_jis):
        self.units_code, self.shift_jis = units_code, shift_jis
        self.layers = {"0": SOLID}
        self.on_paper = False
        self.extent = {False: [], True: []}  # the points drawn in the model, and on the paper
        self._entities, self._blocks, self._open, self._factors, self._handle = [], [], [], [], 0x100

    def _head(self, kind, code=5):
        self._handle += 1
        return (0, kind), (code, f"{self._handle:X}")

    def _add(self, kind, style, subclass, points, *pairs):
        layer, line_type = style
        by_layer = self.layers.setdefault(layer, SOLID) == line_type
        own = [] if by_layer else [(6, line_type)]
        paper = [(67, 1)] if self.on_paper and not self._open else []
        text = _tags(*self._head(kind), (100, "AcDbEntity"), *paper, (8, layer), *own, (100, subclass), *pairs)
        (self._open[-1] if self._open else self._entities).append(text)
        self.extent[self.on_paper] += points

    def line(self, style, start, end):
        self._add("LINE", style, "AcDbLine", [start, end], *_point(10, start), *_point(11, end))

    def polyline(self, style, points, closed=False):
        corners = [pair for point in points for pair in _point(10, point)]
        self._add("LWPOLYLINE", style, "AcDbPolyline", points, (90, len(points)), (70, int(closed)), *corners)

    def circle(self, style, centre, radius):
        self._add("CIRCLE", style, "AcDbCircle", [centre], *_point(10, centre), (40, float(radius)))

    def triangle(self, style, points):
        corners = [pair for index, point in enumerate([*points, points[-1]]) for pair in _point(10 + index, point)]
        self._add("SOLID", style, "AcDbTrace", points, *corners)

    def hatch(self, style, points):
        corners = [pair for point in points for pair in _point(10, point)]
        fill = (*_point(10, (0, 0)), (30, 0.0), (2, "SOLID"), (70, 1), (71, 0), (91, 1))
        path = ((92, 3), (72, 0), (73, 1), (93, len(points)), *corners, (97, 0))
        self._add("HATCH", style, "AcDbHatch", points, *fill, *path, (75, 1), (76, 1), (98, 0))

    def text(self, style, words, at, height, angle=0.0, align=0):
        """`align` is 0 for the start of the baseline, 1 for its middle and 2 for its end."""
        along = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        width = text_width(words, height)
        start, end = ((at[0] + along[0] * s * width, at[1] + along[1] * s * width) for s in (-align / 2, 1 - align / 2))
        aligned = ((72, align), *_point(11, at)) if align else ()
        pairs = (*_point(10, start), (40, float(height)), (1, words), (50, float(angle)), *aligned, (100, "AcDbText"))
        self._add("TEXT", style, "AcDbText", [start, (end[0], end[1] + height)], *pairs)

    def paragraph(self, style, lines, top_left, height):
        words = "\\P".join(lines)
        chunks = [words[start : start + 100] for start in range(0, len(words), 100)]
        width = max(text_width(line, height) for line in lines)
        far = top_left[0] + width, top_left[1] - 1.67 * height * len(lines)
        body = (*((3, chunk) for chunk in chunks[:-1]), (1, chunks[-1]))
        pairs = (*_point(10, top_left), (40, float(height)), (41, 1.5 * width), (71, 1), *body)
        self._add("MTEXT", style, "AcDbMText", [top_left, far], *pairs)

    def leader(self, style, points):
        corners = [pair for point in points for pair in (*_point(10, point), (30, 0.0))]
        pairs = ((3, self._dimension_style(1.0)), (71, 1), (72, 0), (73, 3), (76, len(points)), *corners)
        self._add("LEADER", style, "AcDbLeader", points, *pairs)

    def begin_block(self):
        self._open.append([])

    def _end_block(self, prefix):
        name, flags = f"{prefix}{len(self._blocks) + 1}", int(prefix.startswith("*"))
        common = (100, "AcDbEntity"), (8, "0")
        start = _tags(*self._head("BLOCK"), *common, (100, "AcDbBlockBegin"), (2, name), (70, flags), (10, 0), (20, 0))
        end = _tags(*self._head("ENDBLK"), *common, (100, "AcDbBlockEnd"))
        self._blocks.append("".join([start, *self._open.pop(), end]))
        return name

    def end_as_insert(self, style):
        self._add("INSERT", style, "AcDbBlockReference", [], (2, self._end_block("部品")), *_point(10, (0, 0)))

    def end_as_dimension(self, style, ends, on_line, text_at, angle, factor, words):
        """The open block is the picture of a linear dimension. `words` is empty where it shows what it measures."""
        common = ((2, self._end_block("*D")), *_point(10, on_line), *_point(11, text_at), (70, 32), (1, words))
        linear = ((100, "AcDbAlignedDimension"), *_point(13, ends[0]), *_point(14, ends[1]), (50, float(angle)))
        pairs = (*common, (3, self._dimension_style(factor)), *linear, (100, "AcDbRotatedDimension"))
        self._add("DIMENSION", style, "AcDbDimension", [], *pairs)

    def viewport(self, number, centre, size, model_centre, model_height):
        frame = (*_point(10, centre), (40, float(size[0])), (41, float(size[1])), (68, number), (69, number))
        view = (*_point(12, model_centre), (45, float(model_height)))
        self._add("VIEWPORT", ("0", SOLID), "AcDbViewport", [], *frame, *view)

    def _dimension_style(self, factor):
        if factor not in self._factors:
            self._factors.append(factor)
        return f"DIM{self._factors.index(factor)}"

    def _table(self, kind, subclass, rows):
        code = 105 if kind == "DIMSTYLE" else 5
        head = _tags((0, "TABLE"), (2, kind), self._head("")[1], (100, "AcDbSymbolTable"), (70, len(rows)))
        records = (_tags(*self._head(kind, code), (100, "AcDbSymbolTableRecord"), (100, subclass), *r) for r in rows)
        return "".join([head, *records, _tags((0, "ENDTAB"))])

    def to_bytes(self):
        line_types = [
            ((2, name), (70, 0), (3, ""), (72, 65), (73, len(dashes)), (40, float(sum(map(abs, dashes)))),
             *(pair for dash in dashes for pair in ((49, float(dash)), (74, 0))))
            for name, dashes in LINE_TYPES.items()
        ]  # fmt: skip
        layers = [((2, name), (70, 0), (62, 7), (6, line_type)) for name, line_type in self.layers.items()]
        styles = [((2, f"DIM{index}"), (70, 0), (144, float(factor))) for index, factor in enumerate(self._factors)]
        tables = [
            self._table("LTYPE", "AcDbLinetypeTableRecord", line_types),
            self._table("LAYER", "AcDbLayerTableRecord", layers),
            self._table("DIMSTYLE", "AcDbDimStyleTableRecord", styles),
        ]
        header = _tags(
            (9, "$ACADVER"), (1, "AC1015" if self.shift_jis else "AC1024"), (9, "$DWGCODEPAGE"), (3, "ANSI_932"),
            (9, "$INSUNITS"), (70, self.units_code), (9, "$HANDSEED"), (5, f"{self._handle + 1:X}"),
        )  # fmt: skip
        sections = {"HEADER": [header], "TABLES": tables, "BLOCKS": self._blocks, "ENTITIES": self._entities}
        text = "".join(f"0\nSECTION\n2\n{name}\n{''.join(body)}0\nENDSEC\n" for name, body in sections.items())
        text += "0\nEOF\n"
        if self.shift_jis:
            return text.replace("²", "\\U+00B2").replace("³", "\\U+00B3").encode("cp932")
        return text.encode("utf-8")


def text_width(words, height):
    return height * sum(0.55 if ord(character) < 0x250 else 1.0 for character in words)
