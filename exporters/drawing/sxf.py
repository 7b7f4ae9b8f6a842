"""A sheet as SXF, the format of public works' electronic delivery.

The frame and the titles stand on the sheet in paper millimetres; all else is one partial drawing (部分図) in true ones.
"""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import Any, Literal

import ezsxf

from ...geom.section import Point
from ...language import put, say
from .layer_colours import colour_of
from .model import DIMENSION, Circle, Dimension, Drawing, Item, Label, LeaderLine, Shape, Sheet, Style, Titles, paper_of
from .shift_jis import cells, in_shift_jis

_PAPERS = {297.0: "A4", 420.0: "A3", 594.0: "A2", 841.0: "A1", 1189.0: "A0"}
_PENS = (0.13, 0.18, 0.25, 0.35, 0.5, 0.7, 1.0, 1.4)  # those that SXF predefines
_HEIGHTS = (1.8, 2.5, 3.5, 5.0, 7.0, 10.0, 14.0, 20.0)  # mm: the series for text
_BASE_POINTS = {"start": 4, "middle": 5, "end": 6}  # along the text's middle line
_ARROW, _ARROW_SCALE = 9, 0.2  # the code of an open arrowhead, and its size
_LONGEST_TEXT = 256  # bytes
_ON_SHEET = "D-TTL"  # the layers of what stands on the sheet itself, in paper mm
_ERAS = {"令和": 2018, "平成": 1988, "R": 2018, "H": 1988}
_NO_DATE = {"sfc": (0, 1, 1), "p21": (1970, 1, 1)}  # P21 takes none but a real date
_ATTRIBUTES = "/*SXF3\r\n#99 = drawing_attribute_feature({})\r\nSXF3*/\r\n\r\n"  # an empty file has no number so high
_WIDE = str.maketrans("'\\*", "’￥＊")  # what would end a string or a feature


def to_sxf(sheet: Drawing, form: Literal["sfc", "p21"], name: str | None = None) -> bytes:
    """`name` is the file's own."""
    width, height = paper_of(sheet)
    paper: dict[str, Any] = (
        {"paper": _PAPERS[width], "orientation": "landscape"}
        if width in _PAPERS
        else {"width_mm": int(width) + 1, "height_mm": int(height) + 1}
    )
    document = ezsxf.new_sfc(name or f"drawing.{form}", timestamp="1970-01-01T00:00:00", target=form, **paper)
    if isinstance(sheet, Sheet):
        document = _with_attributes(document, sheet.titles, form)
    writer = _SxfWriter(document)
    on_sheet = [item for item in sheet.items if _is_on_sheet(item)]
    if drawn := writer.all_elements([item for item in sheet.items if not _is_on_sheet(item)], sheet.scale):
        ratio = round(1 / sheet.scale, 14)
        # Placed on no layer, so that each element keeps its own.
        placing = {"name": "部分図-1", "scale": (ratio, ratio), "layer": 0}
        document.extend([{"kind": "partial_drawing", **placing, "elements": drawn}])
    if on_sheet:
        document.extend(writer.all_elements(on_sheet, 1))
    return document.to_bytes() if form == "sfc" else document.to_p21_bytes()


def _is_on_sheet(item: Item) -> bool:
    return not isinstance(item, Dimension) and item.style.layer.startswith(_ON_SHEET)


def _with_attributes(document: ezsxf.SfcDocument, titles: Titles, form: str) -> ezsxf.SfcDocument:
    """With the title block as data (図面表題欄). ezsxf keeps that feature but cannot make it, so it is written into the
    empty file, which is then read again."""

    def quoted(*texts: str) -> list[str]:
        return [f"\\'{_fitting(in_shift_jis(text).translate(_WIDE)) or ' '}\\'" for text in texts]

    number, kind = titles.number.replace(" / ", "$$"), put(say(f"sheet.kind_{titles.kind}"), "ja")
    fields = quoted(
        "", titles.job, "", titles.name, number, kind, titles.scale
    )  # no programme, and no kind of contract
    fields += [f"'{part}'" for part in date_of(titles.date) or _NO_DATE[form]]
    fields += quoted(titles.company, titles.applicant)
    head, mark, sheet = document.to_bytes().decode("cp932").rpartition("/*SXF")
    text = head + _ATTRIBUTES.format(",".join(fields)) + mark + sheet
    return ezsxf.edit_sfc(ezsxf.parse_sfc(text.encode("cp932"), strict=True))


def date_of(text: str) -> tuple[int, int, int] | None:
    """The year, month and day of a date as people write it: 2026-04-01, 2026年4月 or 令和8年4月1日."""
    plain = unicodedata.normalize("NFKC", text).replace("元年", "1年").replace(" ", "")
    if not (found := re.fullmatch(rf"({'|'.join(_ERAS)})?(\d{{1,4}})[-/.年](\d\d?)(?:[-/.月](\d\d?)?日?)?", plain)):
        return None
    era, year, month, day = found.groups()
    try:
        date = datetime.date(int(year) + _ERAS.get(era, 0), int(month), int(day or 1))
    except ValueError:
        return None
    return (date.year, date.month, date.day) if date.year >= _NO_DATE["p21"][0] else None


def _fitting(text: str) -> str:
    words = in_shift_jis(text)
    while cells(words) + words.count("\\") + words.count("'") > _LONGEST_TEXT:
        words = words[:-2] + "…"
    return words


class _SxfWriter:
    def __init__(self, document: ezsxf.SfcDocument) -> None:
        self.document, self.scale = document, 1
        self.font = document.add_font("ＭＳ ゴシック")
        self._pens: dict[Style, dict[str, int]] = {}
        self._layers: dict[str, int] = {}
        # Each of these calls takes ezsxf a millisecond, even for a value that it has already.
        self._colour, self._line_type, self._line_width = (
            cache(add) for add in (document.add_color, document.add_line_type, document.add_line_width)
        )

    def all_elements(self, items: Sequence[Item], scale: int) -> list[dict[str, Any]]:
        """A leader and its text are one feature, whose arrowhead takes the place of the dot."""
        self.scale, found = scale, []
        for before, item, after in zip((None, *items), items, (*items[1:], None), strict=False):
            if isinstance(item, LeaderLine) and isinstance(after, Label):
                found.append(self._leader(item, after))
            elif not (
                (isinstance(item, Label) and isinstance(before, LeaderLine))
                or (isinstance(item, Circle) and isinstance(after, LeaderLine) and item.style == after.style)
            ):
                found += self.elements(item)
        return found

    def _leader(self, leader: LeaderLine, label: Label) -> dict[str, Any]:
        fields = {"kind": "label", "points": list(map(self._at, leader.points)), **self._pen(label.style)}
        x, y = self._at(label.at)
        arrow = {"arrow_code": _ARROW, "arrow_scale": _ARROW_SCALE}
        return fields | arrow | self._own_text(label) | {"text_x": x, "text_y": y}

    def _own_text(self, label: Label) -> dict[str, Any]:
        """The fields of the text that a dimension or a leader holds."""
        fields = {key if key == "text" else f"text_{key}": value for key, value in self._text(label).items()}
        return fields | {"font": self.font}

    def elements(self, item: Item) -> list[dict[str, Any]]:
        match item:
            case Shape():
                ring = (*item.points, *item.points[: item.closed])
                points = [point for point, _ in groupby(map(self._at, ring))]
                return [{"kind": "polyline", "points": points, **self._pen(item.style)}] if len(points) > 1 else []
            case Circle():
                place = {"center": self._at(item.centre), "radius": self._true(item.radius)}
                return [{"kind": "circle", **place, **self._pen(item.style)}]
            case Label():
                pen = self._pen(item.style)
                look = {"layer": pen["layer"], "color": pen["color"], "font": self.font}
                text = {"kind": "text", "anchor": self._at(item.at), **self._text(item), **look}
                return [text] if text["text"].strip() else []
            case Dimension():
                return [self._dimension(item)]

    def _true(self, length: float) -> float:
        return round(length * self.scale, 3)

    def _at(self, point: Point) -> Point:
        return self._true(point[0]), self._true(point[1])

    def _pen(self, style: Style) -> dict[str, int]:
        if not self._layers:  # a new document comes with one layer
            self.document.rename_layer(1, style.layer)
            self._layers[style.layer] = 1
        elif style.layer not in self._layers:
            self._layers[style.layer] = self.document.add_layer(style.layer)
        if style not in self._pens:
            self._pens[style] = {
                "layer": self._layers[style.layer],
                "color": self._colour(colour_of(style.layer).sxf),
                "line_type": self._line_type("chain" if style.chain else "dashed" if style.dashed else "continuous"),
                "line_width": self._line_width(min(_PENS, key=lambda pen: abs(pen - style.pen))),
            }
        return self._pens[style]

    def _text(self, label: Label) -> dict[str, Any]:
        """Its height is the nearest of the series. Its width stays, so text that was shrunk to fit is condensed."""
        words, height = _fitting(label.text), min(_HEIGHTS, key=lambda size: abs(size - label.height))
        return {
            "text": words,
            "height": self._true(height),
            "width": self._true(cells(words) * label.height / 2),
            "angle": round(label.rotation % 360, 3) % 360,
            "base_point": _BASE_POINTS[label.anchor],
        }

    def _dimension(self, item: Dimension) -> dict[str, Any]:
        fields: dict[str, Any] = {"kind": "linear_dimension", **self._pen(DIMENSION), **self._own_text(item.label)}
        places = {"text": item.label.at}
        for number, name, point, end in zip("12", ("start", "end"), (item.start, item.end), item.ends, strict=True):
            line, arrow = f"extension{number}", f"arrow{number}"
            places |= {name: end, arrow: end, f"{line}_base": point, f"{line}_start": point, f"{line}_end": end}
            fields |= {
                f"{line}_present": 1,
                f"{arrow}_code": _ARROW,
                f"{arrow}_direction": 1,
                f"{arrow}_scale": _ARROW_SCALE,
            }
        for name, point in places.items():
            fields[f"{name}_x"], fields[f"{name}_y"] = self._at(point)
        return fields
