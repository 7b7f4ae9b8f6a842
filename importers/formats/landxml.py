"""Cross-sections of a LandXML file: offsets from the alignment, positive to the right, and levels."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from xml.etree.ElementTree import Element

from ...errors import InputError
from ...geom.section import Point
from ...language import Text, say
from ...model.schema.ground import SourceTable
from ..text.japanese_input import typed_number
from ..text.validation import one_of
from .point_table import TypedLine, ordered
from .xml_file import read_xml

_SAME_STATION = 6e-4  # m: stations are written to the millimetre
ROOT = "LandXML"
_METRES = {"meter": 1.0, "centimeter": 0.01, "millimeter": 0.001, "foot": 0.3048, "USSurveyFoot": 1200 / 3937}
_SURFACES = ("CrossSectSurf", "DesignCrossSectSurf")


def read_cross_section(path: Path, source: SourceTable) -> TypedLine:
    return cross_section(read_xml(path), path, source)


def stations_of(root: Element, path: Path, source: SourceTable) -> list[float]:
    alignments = _alignments(root)
    if root.tag != ROOT or not alignments:
        raise InputError(say("error.no_cross_sections"), file=path)
    sections = alignments[_chosen(source.alignment, alignments, "alignment")]
    return sorted({_number(section.get("sta"), path) for section in sections})


def cross_section(root: Element, path: Path, source: SourceTable) -> TypedLine:
    alignments = _alignments(root)
    if root.tag != ROOT or not alignments:
        raise InputError(say("error.no_cross_sections"), file=path)
    units = next((item.get("linearUnit") for item in root.iterfind("Units/*")), None)
    if units not in _METRES:
        raise InputError(say("error.landxml_units", units=units or "?"), file=path)
    alignment = _chosen(source.alignment, alignments, "alignment")
    station, sections = _at(alignments[alignment], source.station, path)
    surfaces = [item for section in sections for item in section if item.tag in _SURFACES]
    name = _chosen(source.layer, (item.get("name", "") for item in surfaces), "layer")
    parts = [part for item in surfaces if item.get("name", "") == name for part in _parts(item, path)]
    parts = sorted(part[:: 1 if part[0] <= part[-1] else -1] for part in parts if part)
    found = ordered(
        [(round(x * _METRES[units], 9), round(y * _METRES[units], 9)) for part in parts for x, y in part], path
    )
    notes = [say("note.cross_section", file=path.name, alignment=alignment, station=station, name=name, units=units)]
    if len(parts) > 1:
        notes.append(say("note.cross_section_joined", count=len(parts)))
    return TypedLine(found.points, (*notes, *found.notes))


def contents(root: Element, path: Path) -> list[Text]:
    notes = []
    for name, sections in _alignments(root).items():
        stations = [_number(section.get("sta"), path) for section in sections]
        names = tuple(dict.fromkeys(i.get("name", "") for section in sections for i in section if i.tag in _SURFACES))
        facts = {"count": len(sections), "first": min(stations), "last": max(stations), "names": names}
        notes.append(say("note.cross_sections", alignment=name, **facts))
    return notes or [say("error.no_cross_sections")]


def _alignments(root: Element) -> dict[str, list[Element]]:
    found: dict[str, list[Element]] = {}
    for alignment in root.iter("Alignment"):
        for section in alignment.iter("CrossSect"):
            found.setdefault(alignment.get("name", ""), []).append(section)
    return found


def _chosen(given: str | None, known: Iterable[str], key: str) -> str:
    names = tuple(dict.fromkeys(known))
    if given is not None:
        return one_of(given, names, "entry", key)
    if len(names) != 1:
        raise InputError(say("error.which_entry", key=key, names=names[:20]), (key,))
    return names[0]


def _at(sections: list[Element], station: float | str | None, path: Path) -> tuple[float, list[Element]]:
    stations = [_number(section.get("sta"), path) for section in sections]
    wanted = stations[0] if station is None and len(set(stations)) == 1 else station
    if isinstance(wanted, float | int):
        if found := [
            section for section, at in zip(sections, stations, strict=True) if abs(at - wanted) < _SAME_STATION
        ]:
            return wanted, found
        stations.sort(key=lambda at: abs(at - wanted))
    raise InputError(say("error.which_entry", key="station", names=tuple(sorted(stations[:12]))), ("station",))


def _parts(surface: Element, path: Path) -> list[list[Point]]:
    points = surface.findall("CrossSectPnt")
    if any(point.get("dataFormat", "Offset Elevation") != "Offset Elevation" for point in points):
        raise InputError(say("error.landxml_relative", name=surface.get("name", "")), file=path)
    texts = [item.text or "" for item in surface.findall("PntList2D")] + [" ".join(p.text or "" for p in points)]
    lists = [[_number(word, path) for word in text.split()] for text in texts]
    if any(len(numbers) % 2 for numbers in lists):
        raise InputError(say("error.file_damaged", form=ROOT, cause=surface.tag), file=path)
    return [list(zip(numbers[::2], numbers[1::2], strict=True)) for numbers in lists]


def _number(text: str | None, path: Path) -> float:
    number = typed_number(text or "")
    if number is None or abs(number) >= 1e8:
        raise InputError(say("error.cell_not_number", text=text or ""), file=path)
    return number
