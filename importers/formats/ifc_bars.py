"""The reinforcing bars of an IFC model as straight pieces of their centre lines. Meshing them would take minutes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import ifcopenshell.util.element
import ifcopenshell.util.placement
import numpy as np

from ...geom.profile import Array


class Rod(NamedTuple):
    """One bar, without its bends."""

    name: str
    diameter: float  # m
    pieces: Array  # n × 2 × 3, in metres and the model's coordinates
    grade: str  # whatever names its steel


def rods_of(bar: Any, metres: float) -> list[Rod]:
    """Those of one IfcReinforcingBar, which may be many. None, if it is a mesh with no centre line."""
    kind = ifcopenshell.util.element.get_type(bar)
    nominal = bar.NominalDiameter or getattr(kind, "NominalDiameter", None)
    grade = " ".join(filter(None, (bar.SteelGrade, *material_names(bar))))
    placement = (
        ifcopenshell.util.placement.get_local_placement(bar.ObjectPlacement) if bar.ObjectPlacement else np.eye(4)
    )
    bodies = [shape for shape in bar.Representation.Representations if shape.RepresentationIdentifier in ("Body", None)]
    known: dict[int, Array] = {}
    rods = []
    for solid, matrix in _solids(bodies[0], placement) if bodies else ():
        if solid.id() not in known:
            known[solid.id()] = np.array(list(_centre_line(solid)), dtype=float).reshape(-1, 2, 3)
        if len(pieces := known[solid.id()]):
            radius = solid.Radius if solid.is_a("IfcSweptDiskSolid") else solid.SweptArea.Radius
            placed = (pieces @ matrix[:3, :3].T + matrix[:3, 3]) * metres
            rods.append(Rod(bar.Name or bar.GlobalId, (nominal or 2 * radius) * metres, placed, grade))
    return rods


def material_names(element: Any) -> list[str]:
    return [
        material.Name for material in ifcopenshell.util.element.get_materials(element) if material and material.Name
    ]


def _solids(shape: Any, matrix: Array) -> Iterator[tuple[Any, Array]]:
    for item in shape.Items:
        if not item.is_a("IfcMappedItem"):
            yield item, matrix
        elif (mapping := ifcopenshell.util.placement.get_mappeditem_transformation(item)) is not None:
            yield from _solids(item.MappingSource.MappedRepresentation, matrix @ mapping)


def _centre_line(solid: Any) -> Iterator[tuple[Array, Array]]:
    if solid.is_a("IfcSweptDiskSolid"):
        yield from _straight_pieces(solid.Directrix)
    elif solid.is_a("IfcExtrudedAreaSolid") and solid.SweptArea.is_a("IfcCircleProfileDef"):
        axes = ifcopenshell.util.placement.get_axis2placement(solid.Position) if solid.Position else np.eye(4)
        position, way = solid.SweptArea.Position, np.array(solid.ExtrudedDirection.DirectionRatios)
        start = _spatial(position.Location.Coordinates if position else ())
        first, second = (
            axes[:3, :3] @ point + axes[:3, 3] for point in (start, start + solid.Depth * way / np.linalg.norm(way))
        )
        yield first, second


def _straight_pieces(curve: Any) -> Iterator[tuple[Array, Array]]:
    if curve.is_a("IfcPolyline"):
        yield from pairwise(_spatial(point.Coordinates) for point in curve.Points)
    elif curve.is_a("IfcIndexedPolyCurve"):
        points = [_spatial(point) for point in curve.Points.CoordList]
        lines = [segment.wrappedValue for segment in curve.Segments or () if segment.is_a("IfcLineIndex")]
        for indexes in lines if curve.Segments else [range(1, len(points) + 1)]:
            yield from pairwise(points[index - 1] for index in indexes)
    elif curve.is_a("IfcCompositeCurve"):
        for segment in curve.Segments:
            if not segment.ParentCurve.is_a("IfcCompositeCurve"):
                yield from _straight_pieces(segment.ParentCurve)
    elif curve.is_a("IfcTrimmedCurve") and curve.BasisCurve.is_a("IfcLine"):
        yield _trim_point(curve.BasisCurve, curve.Trim1), _trim_point(curve.BasisCurve, curve.Trim2)


def _trim_point(line: Any, trims: Any) -> Array:
    for trim in trims:
        if trim.is_a("IfcCartesianPoint"):
            return _spatial(trim.Coordinates)
    way = _spatial(line.Dir.Orientation.DirectionRatios)
    return _spatial(line.Pnt.Coordinates) + trims[0].wrappedValue * line.Dir.Magnitude * way / np.linalg.norm(way)


def _spatial(coordinates: Any) -> Array:
    return np.array((*coordinates, 0.0, 0.0, 0.0)[:3], dtype=float)
