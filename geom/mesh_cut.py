"""Cutting triangle meshes by vertical planes. Nothing here relies on a mesh being closed, or right side out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
import trimesh

from .assembly import GAP
from .profile import Array, distinct
from .section import Point
from .tolerances import SAME_PLACE
from .upright import Upright

_GRID = 1e-7  # m
_NUDGE = 1.37e-7  # m: keeps a plane off the corners that a round station would hit
_ASKEW = math.cos(math.radians(30))
_NEAR_PLANE = 1e-3  # m: faces that are further from a plane are not cut
_OWN_SHARE = 1e-3  # of a face's own rise: it settles a tie between directions
_LEAST_STEP = 1e-3  # m: a lower step of a terrain is none
_DIAGONAL = 1e-6  # a direction whose components differ by less counts as lying along x
_LEAST_PART = 1e-4  # m²
_UPRIGHT = 1e-5  # m across a step of a terrain


class Mesh(NamedTuple):
    vertices: Array
    faces: np.ndarray

    @staticmethod
    def of(meshes: Sequence[Mesh]) -> Mesh:
        starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
        faces = [mesh.faces + start for mesh, start in zip(meshes, starts, strict=False)]
        return Mesh(np.concatenate([mesh.vertices for mesh in meshes]), np.concatenate(faces))

    def distances(self, plane: Upright) -> Array:
        return (self.vertices[:, :2] - plane.origin) @ plane.along

    def normals(self, faces: np.ndarray | slice = slice(None)) -> Array:
        """As long as twice the area."""
        a, b, c = self.vertices[self.faces[faces]].transpose(1, 0, 2)
        return np.cross(b - a, c - a)


class Trace(NamedTuple):
    segments: Array  # in the plane's x and the model's z
    normals: Array  # of the faces that gave them


class Solid(NamedTuple):
    shapes: list[shapely.Polygon]  # with their voids
    closed_over: float  # the widest opening in the surface that was closed
    open_side: bool  # one of them was upright, as where a plane leaves by an open end
    sound: bool  # False where an opening could not be


def trace(mesh: Mesh, plane: Upright) -> Trace:
    distances = mesh.distances(plane)[mesh.faces]
    near = np.flatnonzero((distances.min(axis=1) < _NEAR_PLANE) & (distances.max(axis=1) > -_NEAR_PLANE))
    if not len(near):
        return Trace(np.empty((0, 2, 2)), np.empty((0, 3)))
    local = trimesh.Trimesh(mesh.vertices - (*plane.origin, 0.0), mesh.faces[near], process=False)
    normal = np.array([*plane.along, 0.0])
    lines, faces = trimesh.intersections.mesh_plane(local, normal, _NUDGE * normal, return_faces=True)
    lines = np.asarray(lines).reshape(-1, 2, 3)
    segments = np.stack((lines[:, :, :2] @ plane.across, lines[:, :, 2]), axis=2)
    return Trace(segments, mesh.normals(near[np.asarray(faces, dtype=int)]))


def axes_of(mesh: Mesh) -> list[Upright]:
    """Planes through the middle, square to each side of the plan's least rectangle; first the one that the faces
    run through. Each looks towards increasing x, or increasing y where that is nearer."""
    centre = mesh.vertices[:, :2].mean(axis=0)
    plan = shapely.oriented_envelope(shapely.multipoints(mesh.vertices[:, :2] - centre))
    if not isinstance(plan, shapely.Polygon):
        return []
    corners, normals = shapely.get_coordinates(plan)[:4], mesh.normals()[:, :2]
    x, y = (centre + corners.mean(axis=0)).tolist()
    ways = [side / np.linalg.norm(side) for side in np.diff(corners[:3], axis=0)]
    ways = [way * np.sign(way[int(abs(way[1]) > abs(way[0]) + _DIAGONAL)]) for way in ways]
    ways.sort(key=lambda way: np.abs(normals @ way).sum())
    return [Upright((x, y), (float(way[0]), float(way[1]))) for way in ways]


def squared(mesh: Mesh, plane: Upright) -> tuple[Upright, bool]:
    """The plane turned square to the faces that it cuts, as a bent or curved wall needs: a skew cut is too thick.
    And whether it is clear of the wall's ends."""
    for turned in (False, True):
        segments, normals = trace(mesh, plane)
        flat = np.linalg.norm(normals[:, :2], axis=1)
        steep = flat > np.abs(normals[:, 2])
        if not steep.any():
            return plane, False
        ways, rises = normals[steep, :2] / flat[steep, None], np.ptp(segments[steep, :, 1], axis=1)
        if turned:
            x = segments[steep, :, 0].mean(axis=1)
            rises = rises * (np.abs(x) < np.ptp(segments[:, :, 1]) + 1)  # a curved wall may be met again far away
        best = int(np.argmax((np.abs(ways @ ways.T) > math.cos(math.radians(0.5))) @ rises + _OWN_SHARE * rises))
        if turned or abs(ways[best] @ plane.along) < math.sin(math.radians(0.5)):
            return plane, bool(rises[np.abs(ways @ plane.across) < _ASKEW].sum() < 0.05)
        x, y = (ways[best] * (1 if ways[best] @ plane.across > 0 else -1)).tolist()
        plane = Upright(plane.moved(float(segments[steep][best, :, 0].mean())).origin, (-y, x))
    raise AssertionError


def solid(segments: Array) -> Solid:
    """What a trace encloses. A face that is missing is made good if it is level, upright or small."""
    lines = _noded(segments)
    ends = shapely.get_coordinates([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    points, counts = np.unique(ends, axis=0, return_counts=True)
    free = [(x, y) for x, y in points[counts == 1].tolist()]
    added: list[tuple[Point, Point]] = []
    sound = len(free) <= 200
    while sound and len(free) > 1:
        _, a, b = min((math.dist(a, b), a, b) for i, a in enumerate(free) for b in free[:i])
        sound = math.dist(a, b) <= 0.05 or min(abs(a[0] - b[0]), abs(a[1] - b[1])) <= 0.002
        added.append((a, b))
        free = [point for point in free if point not in (a, b)]
    if added and sound:
        lines = _noded(np.concatenate((segments, added)))
    faces = shapely.get_parts(shapely.polygonize(lines))
    holes = shapely.union_all([shapely.Polygon(hole) for face in faces for hole in face.interiors])
    whole = shapely.union_all(
        shapely.buffer([face for face in faces if not holes.covers(face)], GAP / 5, join_style="mitre")
    )
    parts = shapely.get_parts(whole.buffer(-GAP / 5, join_style="mitre"))
    widest = max((math.dist(a, b) for a, b in added), default=0.0)
    open_side = any(abs(a[1] - b[1]) > 0.05 for a, b in added)
    return Solid([part for part in parts if part.area > _LEAST_PART], widest, open_side, sound and not free)


def skyline(segments: Array) -> Array:
    """The segments seen from above, with the steps between them: the surface of a terrain, solid or not."""
    points = [shapely.get_coordinates(line) for line in _noded(segments)]
    pieces = np.concatenate([np.empty((0, 2, 2)), *(np.stack((p[:-1], p[1:]), axis=1) for p in points)])
    pieces = pieces[np.ptp(pieces[:, :, 0], axis=1) > SAME_PLACE]
    if not len(pieces):
        return pieces
    xs = distinct(pieces[:, :, 0].ravel())
    spans = np.column_stack((xs[:-1], xs[1:]))[np.diff(xs) > SAME_PLACE]
    middles = spans.mean(axis=1)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(pieces)))
    span, piece = tree.query(shapely.box(middles, pieces[:, :, 1].min(), middles, pieces[:, :, 1].max()))
    (x0, y0), (x1, y1) = pieces[piece].transpose(1, 2, 0)
    levels = y0[:, None] + ((y1 - y0) / (x1 - x0))[:, None] * (spans[span] - x0[:, None])
    order = np.lexsort((-levels.sum(axis=1), span))
    highest = order[np.unique(span[order], return_index=True)[1]]
    tops = np.stack((spans[span[highest]], levels[highest]), axis=2)
    steps = np.stack((tops[:-1, 1], tops[1:, 0]), axis=1)
    return np.concatenate(
        (tops, steps[(np.ptp(steps[:, :, 0], axis=1) < _UPRIGHT) & (np.ptp(steps[:, :, 1], axis=1) > _LEAST_STEP)])
    )


def _noded(segments: Array) -> np.ndarray:
    if not len(segments):
        return np.empty(0, dtype=object)
    parts = shapely.get_parts(shapely.union_all(shapely.linestrings(segments.round(6)), grid_size=_GRID))
    return parts[shapely.length(parts) > 0]
