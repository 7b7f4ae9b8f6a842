"""The parts of a Word file around its text: styles, pages, lists, pictures and properties."""

from __future__ import annotations

import io
import zipfile
from pathlib import Path
from typing import Any

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from ...version import VERSION
from ..drawing.model import printable
from ..drawing.svg import to_svg
from .fitting import FittedDrawing
from .model import Paper

_NAMESPACES = nsdecls("w", "m", "r", "wp", "a", "pic")
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
_SVG = (
    '<a:extLst><a:ext uri="{{96DAC541-7B7A-43D3-8B79-37D633B846F1}}">'
    '<asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" r:embed="{}"/>'
    "</a:ext></a:extLst>"
)
# Word works out the page numbers of the contents when it opens the file. Mode 15 is that of Word 2013 and later.
_SETTINGS = (
    '<w:characterSpacingControl w:val="doNotCompress"/><w:updateFields w:val="true"/><w:compat>'
    '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
    '</w:compat><m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/><m:defJc m:val="left"/></m:mathPr>'
)
_NUMBERING = (
    '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
    '<w:lvlText w:val="%1."/><w:pPr><w:ind w:left="480" w:hanging="420"/></w:pPr></w:lvl></w:abstractNum>'
)


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def _fill(element: Any, xml: str) -> None:
    element[:] = list(parse_xml(f"<parts {_NAMESPACES}>{xml}</parts>"))


class Package:
    def __init__(self, paper: Paper) -> None:
        self._paper = paper
        self._file: Any = docx.Document()
        self._pictures = 0
        styles = parse_xml(Path(__file__).with_name("word_styles.xml").read_bytes())
        self._file.styles.element[:] = list(styles)
        _fill(self._file.settings.element, _SETTINGS)
        _fill(self._file.part.numbering_part.element, _NUMBERING)
        # What python-docx's template brings of its own: a preview of an empty page, and a second set of styles.
        for relations in (self._file.part.package.rels, self._file.part.rels):
            for key in [key for key, link in relations.items() if link.reltype.endswith(("thumbnail", "Effects"))]:
                del relations[key]

    def new_list(self) -> str:
        """The paragraph property of a list that counts from 1."""
        number = self._file.part.numbering_part.element.add_num(0)
        number.add_lvlOverride(0).add_startOverride(1)
        return f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{number.numId}"/></w:numPr>'

    def section(self, header: str = "", footer: str = "", numbers: str = "decimal") -> str:
        paper, references = self._paper, ""
        for kind, content in (("header", header), ("footer", footer)):
            if content:
                part, key = getattr(self._file.part, f"add_{kind}_part")()
                _fill(part.element, content)
                references += f'<w:{kind}Reference w:type="default" r:id="{key}"/>'
        margins = {side: getattr(paper, side) for side in ("top", "right", "bottom", "left")}
        margins |= {"header": paper.top - 8, "footer": paper.bottom - 8, "gutter": 0}
        sides = " ".join(f'w:{side}="{twips(width)}"' for side, width in margins.items())
        return (
            f'<w:sectPr>{references}<w:pgSz w:w="{twips(paper.width)}" w:h="{twips(paper.height)}"/>'
            f'<w:pgMar {sides}/><w:pgNumType w:fmt="{numbers}" w:start="1"/></w:sectPr>'
        )

    def picture(self, placed: FittedDrawing, png: bytes) -> str:
        """As SVG, with a PNG for the readers that cannot show one."""
        self._pictures += 1
        number, document = self._pictures, self._file.part

        def add(suffix: str, kind: str, data: bytes) -> str:
            part = Part(PackURI(f"/word/media/figure{number}.{suffix}"), kind, data, document.package)
            return document.relate_to(part, RELATIONSHIP_TYPE.IMAGE)

        raster = add("png", CONTENT_TYPE.PNG, png)
        vector = add("svg", "image/svg+xml", to_svg(placed.drawing, "Arial, MS Gothic").encode("utf-8"))
        size = f'cx="{round(36_000 * placed.width)}" cy="{round(36_000 * placed.height)}"'
        name = f'id="{number}" name="figure{number}"'
        return (
            f"<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {name}/><a:graphic>"
            '<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
            f"<pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{raster}">{_SVG.format(vector)}</a:blip>'
            "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>"
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )

    def close(self, body: str, title: str, language: str) -> bytes:
        """The file, with no time in it: the same document gives the same bytes."""
        # The text is packed as it is: as a tree, that of a long report would take more memory than all the rest.
        text = f"{_DECLARATION}<w:document {_NAMESPACES}><w:body>{body}</w:body></w:document>".encode()
        properties = self._file.core_properties
        properties._element[:] = []
        properties.title, properties.language = printable(title)[:255], language
        properties.comments = f"yoheki {VERSION}"
        saved, packed = io.BytesIO(), io.BytesIO()
        self._file.save(saved)
        with zipfile.ZipFile(saved) as source, zipfile.ZipFile(packed, "w") as target:
            for name in source.namelist():
                method = zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED
                target.writestr(
                    zipfile.ZipInfo(name), text if name == "word/document.xml" else source.read(name), method
                )
        return packed.getvalue()
