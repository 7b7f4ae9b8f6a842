"""An IFC file under construction: its frame, and solids, materials and properties in either schema."""

from __future__ import annotations

import uuid
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from ...analysis.solids.concrete import Place
from ...geom.bends import pieces
from ...geom.section import Ring
from ...version import VERSION

_UNITS = (
    ("LENGTHUNIT", None, "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("VOLUMEUNIT", None, "CUBIC_METRE"),
    ("MASSUNIT", "KILO", "GRAM"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
)
_LONGEST_LABEL = 255
_PRECISION = 1e-5  # within which a reader may take two points for one


class IfcFile:
    """Identifiers follow from the seed and each thing's key, so a wall keeps them from one build to the next."""

    def __init__(self, schema: str, seed: str) -> None:
        self.file: Any = ifcopenshell.file(schema="IFC4" if schema == "IFC4" else "IFC4X3")
        self.civil, self._seed = schema != "IFC4", uuid.uuid5(uuid.NAMESPACE_OID, seed)
        self._shared: dict[object, Any] = {}
        header = self.file.header
        header.file_description.description = ("ViewDefinition [NotAssigned]",)
        header.file_name.name, header.file_name.time_stamp = "model.ifc", "1970-01-01T00:00:00"
        header.file_name.originating_system = f"yoheki {VERSION}"
        self.origin = self.axes((0.0, 0.0, 0.0))
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, _PRECISION, self.origin)
        self.body = self.new(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=self.context,
            TargetView="MODEL_VIEW",
        )
        units = [self.new("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=name) for kind, prefix, name in _UNITS]
        self.units = self.new("IfcUnitAssignment", units)

    def new(self, kind: str, /, *values: Any, **named: Any) -> Any:
        return self.file.create_entity(kind, *values, **named)

    def rooted(self, kind: str, key: str, name: str | None = None, /, **named: Any) -> Any:
        guid = ifcopenshell.guid.compress(uuid.uuid5(self._seed, f"{kind}/{key}").hex)
        return self.new(kind, GlobalId=guid, Name=name and name[:_LONGEST_LABEL], **named)

    def point(self, place: Sequence[float]) -> Any:
        key = tuple(round(value, 7) + 0.0 for value in place)
        if key not in self._shared:
            self._shared[key] = self.new("IfcCartesianPoint", key)
        return self._shared[key]

    def axes(self, origin: Place, up: Place | None = None, right: Place | None = None) -> Any:
        ways = (way and self.new("IfcDirection", way) for way in (up, right))
        return self.new("IfcAxis2Placement3D", self.point(origin), *ways)

    def placed(self, within: Any, axes: Any = None) -> Any:
        return self.new("IfcLocalPlacement", within, axes or self.origin)

    def shape(self, kind: str, items: Sequence[Any]) -> Any:
        return self.new("IfcProductDefinitionShape", None, None, [self.representation(kind, items)])

    def representation(self, kind: str, items: Sequence[Any]) -> Any:
        return self.new("IfcShapeRepresentation", self.body, "Body", kind, items)

    def prism(self, ring: Ring, start: float, end: float) -> Any:
        """A ring of the XZ plane, from one Y to another."""
        points = [self.point(point) for point in (*ring, ring[0])]
        profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, self.new("IfcPolyline", points))
        return self._extruded(profile, self.axes((0.0, end, 0.0), (0.0, -1.0, 0.0), (1.0, 0.0, 0.0)), end - start)

    def column(self, foot: Place, height: float, radius: float, wall: float | None) -> Any:
        sizes = (
            ("IfcCircleHollowProfileDef", radius, wall) if wall and wall < radius else ("IfcCircleProfileDef", radius)
        )
        return self._extruded(self.new(sizes[0], "AREA", None, None, *sizes[1:]), self.axes(foot), height)

    def _extruded(self, profile: Any, axes: Any, depth: float) -> Any:
        return self.new("IfcExtrudedAreaSolid", profile, axes, self.new("IfcDirection", (0.0, 0.0, 1.0)), depth)

    def rods(self, corners: Sequence[Place], bend: float, diameter: float, shifts: Iterable[Place]) -> list[Any]:
        """One bent rod, and a use of it at each shift."""
        points, segments = [corners[0]], []
        for piece in pieces(corners, bend):
            indices = tuple(range(len(points), len(points) + len(piece)))
            segments.append(self.new("IfcArcIndex" if len(piece) == 3 else "IfcLineIndex", indices))
            points += piece[1:]
        listed = self.new("IfcCartesianPointList3D", [[round(value, 7) + 0.0 for value in point] for point in points])
        rod = self.new("IfcSweptDiskSolid", self.new("IfcIndexedPolyCurve", listed, segments, False), diameter / 2)
        source = self.new("IfcRepresentationMap", self.origin, self.representation("AdvancedSweptSolid", [rod]))
        return [self.new("IfcMappedItem", source, self._shift(shift)) for shift in shifts]

    def _shift(self, shift: Place) -> Any:
        if (key := ("shift", shift)) not in self._shared:
            self._shared[key] = self.new("IfcCartesianTransformationOperator3D", None, None, self.point(shift))
        return self._shared[key]

    def properties(self, element: Any, name: str, values: Mapping[str, bool | float | str | None]) -> None:
        kinds = {bool: "IfcBoolean", str: "IfcText", int: "IfcInteger"}
        found = [
            self.new(
                "IfcPropertySingleValue", key[:_LONGEST_LABEL], None, self.new(kinds.get(type(value), "IfcReal"), value)
            )
            for key, value in values.items()
            if value is not None
        ]
        self._define(element, self.rooted("IfcPropertySet", f"{element.GlobalId}/{name}", name, HasProperties=found))

    def quantities(self, element: Any, name: str, values: Iterable[tuple[str, str, float]]) -> None:
        """Each is a name, a kind (Length, Area, Volume, Weight or Count) and a value."""
        found = [
            self.new(f"IfcQuantity{kind}", key, None, None, round(value) if kind == "Count" else float(value))
            for key, kind, value in values
        ]
        self._define(element, self.rooted("IfcElementQuantity", f"{element.GlobalId}/{name}", name, Quantities=found))

    def _define(self, element: Any, definition: Any) -> None:
        links = {"RelatedObjects": [element], "RelatingPropertyDefinition": definition}
        self.rooted("IfcRelDefinesByProperties", definition.GlobalId, **links)

    def encoded(self) -> bytes:
        return self.file.to_string().encode("utf-8")
