"""Cross-sections of a LandXML file: offsets from the alignment, positive to the right, and levels."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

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
_ROAD = {"Carriageway", "道路面"}
_SAME_LEVEL = 2e-3  # in the file's units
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
    name, chosen = _surface(surfaces, source.layer)
    notes = [say("note.cross_section", file=path.name, alignment=alignment, station=station, name=name, units=units)]
    design_level = 0.0
    if any(map(_is_relative, chosen)):
        design_level, origin = _design_level(root, alignment, station, surfaces, path)
        notes.append(say("note.cross_section_relative", level=design_level * _METRES[units], origin=say(origin)))
    parts = _in_order(
        [(x, y + design_level if _is_relative(item) else y) for x, y in part]
        for item in chosen
        for part in _parts(item, path)
        if part
    )
    points: list[Point] = []
    for part in parts:
        points += part[1:] if points[-1:] == part[:1] else part
    found = ordered([(round(x * _METRES[units], 9), round(y * _METRES[units], 9)) for x, y in points], path)
    if any(a[-1] != b[0] for a, b in pairwise(parts)):
        notes.append(say("note.cross_section_joined", count=len(parts)))
    return TypedLine(found.points, (*notes, *found.notes))


def _surface(surfaces: list[Element], layer: str | None) -> tuple[str, list[Element]]:
    """A surface's name and its parts. J-LandXML names each part (Carriageway, SlopeFill), and the whole in `desc`."""
    by_name: dict[str, list[Element]] = {}
    wholes: dict[str, list[Element]] = {}
    for item in surfaces:
        by_name.setdefault(item.get("name", ""), []).append(item)
        if item.get("closedArea") != "true":  # the outline of a structure or a course, and no part of a surface
            wholes.setdefault(_whole_name(item), []).append(item)
    known = wholes if layer is None and len(by_name) > 1 else by_name if layer is None else wholes | by_name
    name = _chosen(layer, known, "layer")
    return name, known[name]


def _whole_name(surface: Element) -> str:
    return (surface.tag == "DesignCrossSectSurf" and surface.get("desc")) or surface.get("name", "")


def _in_order(parts: Iterable[list[Point]]) -> list[list[Point]]:
    """The parts from left to right. An upright one, such as a wall's face, runs on from the part before it."""
    waiting = sorted((part if part[0][0] <= part[-1][0] else part[::-1] for part in parts), key=_span)
    done: list[list[Point]] = []
    while waiting:
        level = [part for part in waiting if _span(part) == _span(waiting[0])]
        if waiting[0][0][0] != waiting[0][-1][0]:
            done.append(waiting.pop(0))
            continue
        ways = [(part, way) for part in level for way in (part, part[::-1])]
        if done:
            part, way = min(ways, key=lambda pair: math.dist(pair[1][0], done[-1][-1]))
        elif len(waiting) > len(level):
            part, way = max(ways, key=lambda pair: math.dist(pair[1][0], waiting[len(level)][0]))
        else:
            part, way = ways[0]
        waiting.remove(part)
        done.append(way)
    return done


def _span(part: list[Point]) -> tuple[float, float]:
    return part[0][0], part[-1][0]


def _is_relative(surface: Element) -> bool:
    """Whether its heights are above the design level (計画高) of the alignment, rather than true levels."""
    properties = surface.iterfind("Feature/Property")
    return any((item.get("label"), item.get("value")) == ("heightType", "fhOffset") for item in properties)


def _design_level(
    root: Element, alignment: str, station: float, surfaces: list[Element], path: Path
) -> tuple[float, str]:
    """計画高 at a station, and the key of the words for where it was found."""
    own = (item for item in root.iter("Alignment") if item.get("name", "") == alignment)
    profiles = [_profile_level(profile, station, path) for item in own for profile in item.iter("ProfAlign")]
    roads = [item for item in surfaces if _ROAD & {item.get("name"), item.get("desc")} and not _is_relative(item)]
    crowns = [y for item in roads for part in _parts(item, path) for x, y in part if x == 0]
    for levels, origin in (([level for level in profiles if level is not None], "profile"), (crowns, "crown")):
        if levels and max(levels) - min(levels) < _SAME_LEVEL:
            return levels[0], f"note.level_from_{origin}"
    raise InputError(say("error.landxml_no_design_level", station=station), file=path)


def _profile_level(profile: Element, station: float, path: Path) -> float | None:
    """The level on a vertical alignment of grades and parabolas. None beyond its ends, or on an uneven curve."""
    items = [item for item in profile if item.tag.endswith(("PVI", "Curve"))]
    corners = [[_number(word, path) for word in (item.text or "").split()] for item in items]
    if any(len(corner) != 2 for corner in corners) or any(a[0] >= b[0] for a, b in pairwise(corners)):
        raise InputError(say("error.file_damaged", form=ROOT, cause=profile.tag), file=path)
    if len(corners) < 2 or not corners[0][0] - _SAME_STATION <= station <= corners[-1][0] + _SAME_STATION:
        return None
    level = float(np.interp(station, *np.transpose(corners)))
    grades = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(corners)]
    for item, (at, _), (before, after) in zip(items[1:-1], corners[1:-1], pairwise(grades), strict=True):
        if item.tag == "UnsymParaCurve":
            if -_number(item.get("lengthIn"), path) < station - at < _number(item.get("lengthOut"), path):
                return None
        elif item.tag != "PVI" and (length := _number(item.get("length"), path)) > 2 * abs(station - at):
            level += (after - before) * (length / 2 - abs(station - at)) ** 2 / (2 * length)
    return level


def contents(root: Element, path: Path) -> list[Text]:
    notes = []
    for name, sections in _alignments(root).items():
        stations = [_number(section.get("sta"), path) for section in sections]
        surfaces = [item for section in sections for item in section if item.tag in _SURFACES]
        names = tuple(dict.fromkeys([*map(_whole_name, surfaces), *(item.get("name", "") for item in surfaces)]))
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
