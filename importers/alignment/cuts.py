"""Cutting one straight wall of a model wherever a line asks."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geom.mesh_cut import Mesh
from ...geom.profile import distinct
from ...language import say
from ..formats.ifc import Model
from ..recognition.model_sections import Cutter
from ..recognition.wall_shapes import DrawnWall

_STRAIGHT = math.cos(math.radians(5))
_MOST_CORNERS = 500
_REACH = 3.0  # wall heights to each side


class ModelCuts(NamedTuple):
    length: float
    corners: list[float]  # of the wall, its footing and all: between them it varies in straight lines
    at: Callable[[float], DrawnWall | None]  # None where the plane does not cut a whole section
    beside: Callable[[Mesh], list[float]]  # the stations of a terrain's vertices that are near enough to matter


def model_cuts(model: Model, names: str | list[str]) -> ModelCuts:
    joined = isinstance(names, list)
    elements = list(dict.fromkeys(found for name in (names if joined else [names]) for found in model.named(name)))
    if len(elements) > 1 and not joined:
        raise InputError(say("error.line_which_element", count=len(elements)), ("element",))
    meshes = [mesh for element in elements if (mesh := model.mesh(element))]
    cutter = Cutter(model, elements, Mesh.of(meshes), not joined) if meshes else None
    found = cutter and cutter._middle()
    if not cutter or not found:
        raise InputError(say("error.element_not_cut", name=elements[0].label), ("element",))
    axis, middle = found
    cutter.bare = middle.bare
    footings = (model.mesh(element) for element in dict.fromkeys((*model.footings, *middle.joined)))
    origin, length = float(cutter.mesh.distances(axis).min()), cutter._length(axis)
    bodies = (cutter.mesh, *(mesh for mesh in footings if mesh and cutter._touches(mesh)))
    corners = distinct(*((mesh.distances(axis) - origin).round(5) for mesh in bodies))
    if len(corners) > _MOST_CORNERS:
        raise InputError(say("error.line_corners", limit=_MOST_CORNERS), ("element",))

    def at(station: float) -> DrawnWall | None:
        cut = cutter._at(axis, station)
        if cut and abs(np.dot(cut.plane.along, axis.along)) < _STRAIGHT:
            raise InputError(say("error.line_curved"), ("line", "source", "element"))
        return cutter._drawn(cut, [], station) if cut and cut.whole else None

    def beside(terrain: Mesh) -> list[float]:
        own, across = (mesh.vertices[:, :2] @ axis.across for mesh in (cutter.mesh, terrain))
        reach = _REACH * np.ptp(cutter.mesh.vertices[:, 2])
        near = (across > own.min() - reach) & (across < own.max() + reach)
        return (terrain.distances(axis) - origin)[near].round(3).tolist()

    return ModelCuts(round(length, 4), [place for place in corners.tolist() if 0 < place < length], at, beside)
