"""A drawing as the page shows it, for the user to point at the walls and the ground."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import shapely

from ...exporters.drawing.preview import extent
from ...geom.profile import Array
from ...geom.section import Point, bounds
from ...importers.formats.linework import FILL, Linework
from ...importers.project.placing import SIGNS
from ...importers.survey import FoundSection, Picks, Survey, survey
from ...language import fixed, named, put
from ...model.plain_data import Data
from ..jobs.findings import findings_data, in_drawing
from .requests import Picking

_MOST_SEGMENTS = 60_000  # that a browser still moves smoothly; those nearest to the walls are kept


def surveyed(path: Path, asked: Picking) -> Survey:
    signs = {number: SIGNS[facing] for number, facing in asked.facings.items()}
    keys = asked.model_dump(include={"scale", "station", "layer", "handle"})
    picks = Picks(asked.ground, asked.no_ground, signs)
    return survey(path, asked.units, default_station="governing", picks=picks, **keys)


def with_clicked(path: Path, asked: Picking, at: Point) -> Picking:
    """The search narrowed to the entity that was clicked or, if that is no outline by itself, to its layer."""
    whole = asked.model_copy(update={"layer": None, "handle": None})
    linework, nearest = surveyed(path, whole).sheet.linework, []
    for name, layer in linework.layers.items():
        if len(layer.segments) and name not in linework.hidden:
            apart = shapely.distance(shapely.linestrings(layer.segments), shapely.Point(at))
            nearest.append((float(np.min(apart)), name, str(layer.handles[np.argmin(apart)])))
    if not nearest:
        return whole
    _, name, handle = min(nearest)
    alone = handle and (linework.layers[name].handles == handle).sum() > 2
    return whole.model_copy(update={"layer": name, "handle": handle if alone else None})


def picture(found: Survey, asked: Picking, language: str) -> Data:
    """Lines are in the drawing's own coordinates, less `origin`: a browser draws in single precision."""
    data, linework = findings_data(found, language), found.sheet.linework
    outlines = [in_drawing(finding)[0] for finding in found.findings]
    layers = _layers(linework, np.array([np.mean(outline, axis=0) for outline in outlines]).reshape(-1, 2))
    lines = np.concatenate([np.zeros((0, 2, 2)), *layers.values()])
    points = [point for outline in outlines for point in outline]
    box = extent(lines, points) if len(lines) else bounds(points or [(0.0, 0.0), (1.0, 1.0)])
    origin = np.array(box[:2])
    return {
        "units": found.sheet.units,
        "model": any(finding.drawn.plane for finding in found.findings),
        "narrowed": {"layer": asked.layer, "handle": asked.handle},
        "notes": [*dict.fromkeys([*data["notes"], *(gap.note.render(language) for gap in found.sheet.gaps)])],
        "origin": box[:2],
        "size": (box[2] - box[0], box[3] - box[1]),
        "layers": [{"name": name, "path": _path(segments - origin)} for name, segments in layers.items()],
        "thinned": len(lines) >= _MOST_SEGMENTS,
        "gaps": [np.subtract(gap.view.to_drawing(gap.at), origin).tolist() for gap in found.sheet.gaps],
        "sections": [
            _section(finding, section, origin, language)
            for finding, section in zip(found.findings, data["sections"], strict=True)
        ],
    }


def _section(finding: FoundSection, data: Data, origin: Array, language: str) -> Data:
    outline, ground = ((np.reshape(line, (-1, 2)) - origin).tolist() for line in in_drawing(finding))
    return {
        **{key: data[key] for key in ("number", "layer", "facing", "facing_guessed", "contested", "usable", "notes")},
        "type": put(named("type", finding.kind), language) if finding.kind else "?",
        "height": fixed(data["height"], 3),
        "base_width": fixed(data["base_width"], 3),
        "outline": outline,
        "ground": ground,
        "ground_layer": finding.ground and finding.ground.layer,
    }


def _layers(linework: Linework, centres: Array) -> dict[str, Array]:
    layers = {
        name: layer.segments[~layer.having(FILL)]
        for name, layer in linework.layers.items()
        if name not in linework.hidden
    }
    if sum(map(len, layers.values())) > _MOST_SEGMENTS:

        def remoteness(lines: Array) -> Array:
            if not len(centres):  # with no wall to be near, the longest are kept
                return -np.hypot(*(lines[:, 0] - lines[:, 1]).T)
            return np.min([np.hypot(*(lines[:, 0] - centre).T) for centre in centres[:20]], axis=0)

        ranks = {name: remoteness(lines) for name, lines in layers.items()}
        last = np.partition(np.concatenate(list(ranks.values())), _MOST_SEGMENTS)[_MOST_SEGMENTS]
        layers = {name: lines[ranks[name] <= last][:_MOST_SEGMENTS] for name, lines in layers.items()}
    return {name: lines for name, lines in layers.items() if len(lines)}


def _path(segments: Array) -> str:
    return "".join(f"M{a:.7g} {-b:.7g}L{c:.7g} {-d:.7g}" for a, b, c, d in segments.reshape(-1, 4).tolist())
