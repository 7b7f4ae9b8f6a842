"""An IFC model's elements as meshes in metres. Each is meshed only when asked for."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.unit
import numpy as np

from ...errors import InputError
from ...geom.mesh_cut import Mesh
from ...language import Text, say
from ..text.toml_file import read_bytes
from ..text.validation import suggestion
from .ifc_bars import Rod, material_names, rods_of
from .layer_names import GROUNDS, role_of
from .linework import LARGEST
from .registry import damage
from .sketch import check_nesting

_RELEASED = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
# What was redefined between the drafts of 4.3 and its release. Other geometry is as in IFC4.
_REDEFINED = re.compile(r"=\s*(IFC(?:LINEARPLACEMENT|SECTIONED(?:SOLID|SURFACE)|DIRECTRIX|INCLINEDREFERENCE)\w*)", re.I)
_GENERAL = ("IfcBuildingElementProxy", "IfcCivilElement", "IfcBuiltElement")
_TERRAIN = ("IfcGeographicElement", "IfcSite", "IfcEarthworksFill", "IfcGeotechnicalStratum")


class Element(NamedTuple):
    guid: str
    name: str
    kind: str

    @property
    def label(self) -> str:
        return f"{self.name} [{self.guid}]" if self.name else self.guid


class Model:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.meshes: dict[str, Mesh | None] = {}
        with damage(path, "IFC"):
            text, self.notes = _released(_text(read_bytes(path, LARGEST)), path)
            ifcopenshell.get_log()
            self._file: Any = ifcopenshell.file.from_string(text)
            faults = [line for line in ifcopenshell.get_log().splitlines() if "[error]" in line.lower()]
            self._products = {item.GlobalId: item for item in self._file.by_type("IfcProduct")}
            self.elements = [
                Element(guid, item.Name or "", item.is_a())
                for guid, item in self._products.items()
                if item.Representation or (item.is_a("IfcElement") and item.IsDecomposedBy)
            ]
            if not any(unit.UnitType == "LENGTHUNIT" for unit in self._file.by_type("IfcNamedUnit")):
                self.notes.append(say("note.ifc_no_unit", file=path.name))
        self._broken = {int(number) for line in faults for number in re.findall(r"used by instance #(\d+)", line)}
        if faults:
            self.notes.append(say("note.ifc_faults", file=path.name, count=len(faults)))
        self._settings: Any = ifcopenshell.geom.settings()
        self._settings.set("use-world-coords", True)

    def named(self, name: str) -> list[Element]:
        """By GlobalId, or else by name."""
        plain = unicodedata.normalize("NFKC", name).strip()
        found = [element for element in self.elements if element.guid == plain] or [
            element for element in self.elements if unicodedata.normalize("NFKC", element.name).strip() == plain
        ]
        if not found:
            names = list(dict.fromkeys(element.name or element.guid for element in (*self.walls, *self.elements)))
            raise InputError(say("error.no_element", name=name, hint=suggestion(name, names)), ("element",))
        return found

    @property
    def walls(self) -> list[Element]:
        return [element for element in self.elements if element.kind.startswith("IfcWall")]

    @property
    def proxies(self) -> list[Element]:
        """Elements of no particular class, which is how many programs export civil works."""
        return [item for item in self.elements if item.kind in _GENERAL and role_of(item.name) not in GROUNDS]

    @property
    def footings(self) -> list[Element]:
        return [element for element in self.elements if element.kind == "IfcFooting"]

    @property
    def slabs(self) -> list[Element]:
        return [element for element in self.elements if element.kind.startswith("IfcSlab")]

    @property
    def terrain(self) -> list[Element]:
        return [
            element
            for element in self.elements
            if element.kind in _TERRAIN or (element.kind in _GENERAL and role_of(element.name) in GROUNDS)
        ]

    @cached_property
    def rods(self) -> tuple[list[Rod], int]:
        """Every reinforcing bar, and the number of elements whose bars have no centre line."""
        rods, shapeless = [], 0
        with damage(self.path, "IFC"):
            bars = [bar for bar in self._file.by_type("IfcReinforcingBar") if bar.Representation]
            metres = ifcopenshell.util.unit.calculate_unit_scale(self._file) if bars else 1.0
            for bar in bars:
                self._check(bar)
                own = rods_of(bar, metres)
                rods += own
                shapeless += not own
        return rods, shapeless

    def materials(self, guids: Iterable[str]) -> list[str]:
        """The names of what some elements are made of."""
        with damage(self.path, "IFC"):
            return [name for guid in guids for name in material_names(self._products[guid])]

    def mesh(self, element: Element) -> Mesh | None:
        """None for an element with no surface."""
        if element.guid not in self.meshes:
            with damage(self.path, "IFC"):
                item = self._products[element.guid]
                parts = [part for link in item.IsDecomposedBy for part in link.RelatedObjects]
                parts = [part for part in parts if part.is_a("IfcElement") and not part.is_a("IfcElementComponent")] + [
                    part for part in parts if part.is_a("IfcBuildingElementPart")
                ]
                own = self._meshed(item)
                meshes = [own] if own else [mesh for part in parts if (mesh := self._meshed(part))]
            self.meshes[element.guid] = Mesh.of(meshes) if meshes else None
        return self.meshes[element.guid]

    def _meshed(self, item: Any) -> Mesh | None:
        if not item.Representation:
            return None
        self._check(item)
        try:
            shape: Any = ifcopenshell.geom.create_shape(self._settings, item)
        except RuntimeError:  # only curves or points, or a solid that cannot be made
            return None
        faces = np.array(shape.geometry.faces, dtype=int).reshape(-1, 3)
        return Mesh(np.array(shape.geometry.verts).reshape(-1, 3), faces) if len(faces) else None

    def _check(self, item: Any) -> None:
        """The mesher would follow a loop for ever, and leaves out a damaged part without a word."""

        def contents(number: int) -> tuple[int, list[tuple[int, int]]]:
            holder = self._file.by_id(number)
            if holder.is_a("IfcObjectPlacement"):
                inner = [getattr(holder, "PlacementRelTo", None)]
            else:
                mapped = [part for part in holder.Items if part.is_a("IfcMappedItem")]
                inner = [part.MappingSource.MappedRepresentation for part in mapped]
            return 1, [(other.id(), 1) for other in inner if other]

        roots = [root for root in (item.ObjectPlacement, item.Representation) if root]
        if self._broken and not self._broken.isdisjoint(
            [item.id(), *(part.id() for root in roots for part in self._file.traverse(root))]
        ):
            raise InputError(say("error.element_damaged", name=item.GlobalId))
        for root in filter(None, (item.ObjectPlacement, *item.Representation.Representations)):
            check_nesting(root.id(), contents)


def _text(data: bytes) -> str:
    """The format is ASCII, but some programs write Japanese names as they are."""
    if b"ISO-10303-21" not in data[:4096]:
        raise InputError(say("error.not_ifc"))
    if b"END-ISO-10303-21" not in data[-4096:]:
        raise InputError(say("error.file_cut_off", form="IFC"))
    for encoding in ("utf-8-sig", "cp932"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        return re.sub(r"[^\0-\x7f]+", lambda run: f"\\X2\\{run[0].encode('utf-16-be').hex().upper()}\\X0\\", text)
    return data.decode("ascii", "replace").replace("\ufffd", "?")


def _released(text: str, path: Path) -> tuple[str, list[Text]]:
    label = re.search(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", text)
    schema = label[1].upper() if label else ""
    if schema in _RELEASED:
        return text, []
    if label is None or not re.match(r"IFC4X[123]", schema):
        raise InputError(say("error.ifc_schema", schema=schema))
    text = text[: label.start(1)] + _RELEASED[-1] + text[label.end(1) :]
    if schema in ("IFC4X3", "IFC4X3_TC1", "IFC4X3_ADD1"):
        return text, []
    if redefined := _REDEFINED.search(text):
        raise InputError(say("error.ifc_draft", schema=schema, entity=redefined[1]))
    text = re.sub(r"IFCSOLIDSTRATUM\s*\((.*?)\)\s*;", r"IFCGEOTECHNICALSTRATUM(\1,.SOLID.);", text, flags=re.S)
    return text, [say("note.ifc_relabelled", file=path.name, schema=schema)]
