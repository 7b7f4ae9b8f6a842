"""How much the rest of a sheet speaks for a shape being a retaining wall.

Many things on a sheet have a wall's shape. Each kind of evidence has a weight, and their sum sorts the shapes into
walls, doubtful shapes and the rest.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...errors import InputError
from ...geom.assembly import GAP
from ...geom.grouping import Indices
from ...geom.kinds import CANTILEVERS, likely_sign
from ...geom.parts import Parts
from ...geom.section import Ring, bounds
from ..annotation.lines import Use
from ..annotation.wording import names_other_view, names_wall, normal
from ..formats.layer_names import role_of
from ..formats.linework import BROKEN, CURVED, FILL
from .attachments import Part
from .ground_lines import NAMED, GroundLines
from .ground_search import glance
from .outlines import Reading
from .scale_evidence import ANY_UNITS, agree, dimensions_of, figures, true_lengths, votes
from .view import View
from .wall_shapes import recognise, ring_of

WEIGHTS = {
    # Its own form.
    "cantilever": 1.5,
    "plain": 0.5,
    "tapered": 0.5,
    "odd_proportions": -1.5,
    "ragged": -1.5,
    "symmetrical": -1.5,
    "pieced": -0.8,  # for each unit of the cost of tracing it
    # What is drawn in it and round it.
    "retains": 3.0,
    "ground_behind": 1.5,
    "retains_nothing": -2.0,
    "dimensioned": 0.75,  # for each of up to two figures
    "bars": 1.0,
    "bedding": 1.0,
    "mesh": -2.0,
    "hatch_only": -1.0,
    "all_dashed": -2.5,
    "smaller_than_text": -4.0,
    # What the sheet says.
    "wall_layer": 3.0,
    "structure_layer": 1.0,
    "captioned": 3.0,
    "sheet_of_walls": 1.0,
    "captioned_otherwise": -2.5,
    "sheet_of_other_things": -2.0,
    "alone": 4.5,  # a share of it, where there is a little else
    "other_units": -1.5,
}
WALL, DOUBTFUL = 3.0, 0.5  # the least sums
_OF_A_SITE = {"retains", "ground_behind", "bedding", "tapered", "wall_layer", "captioned", "sheet_of_walls", "alone"}
_OF_ITS_OWN = {"retains", "ground_behind", "dimensioned", "bedding", "captioned", "bars"}
_OVERSHADOWED = 2.5  # by so much less evidence than the sheet's best wall, a plain shape needs some of its own
_FEW_LINES, _SOME_LINES = 60, 200
_CAPTION_REACH = 1.5  # of a shape's size
_TITLE_REACH = 12.0  # of its own heights, if that is more than the size of a shape
_PIECED = 1.2  # a reading that costs more needs more than a caption
_MOST_CORNERS = 16
_MESH = 4  # bars in each direction


class WeighedReading(NamedTuple):
    """A reading, and the evidence about it: for each kind, how many times its weight counts."""

    reading: Reading
    ring: Ring
    rows: Indices  # of the lines that draw it
    over: int  # other lines that are drawn over it or against it
    evidence: dict[str, float]
    spanned: int  # how many of its height and its width a dimension gives
    exposed: float | None  # its height above the ground in front

    @property
    def score(self) -> float:
        return sum(WEIGHTS[kind] * times for kind, times in self.evidence.items())

    @property
    def against(self) -> list[str]:
        """The kinds of evidence against it, the weightiest first."""
        return sorted(
            (kind for kind in self.evidence if WEIGHTS[kind] < 0), key=lambda kind: WEIGHTS[kind] * self.evidence[kind]
        )


def weigh(readings: Sequence[Reading], view: View, searched: Indices, other_units: bool) -> list[WeighedReading]:
    """`searched` are the rows among which the readings were found. `other_units`: the file's header names others."""
    if not readings:
        return []
    ground = GroundLines.of_view(view)
    candidates = [
        _candidate(reading, ring, view, ground, searched) for reading in readings if (ring := ring_of(reading.shape))
    ]
    lines, annotation = view.annotation.lines, view.annotation
    straight = searched[(lines.uses[searched] == Use.OBJECT) & ~lines.table.having(CURVED | FILL)[searched]]
    others = len(np.setdiff1d(straight, np.concatenate([candidate.rows for candidate in candidates])))
    alone = (
        1.0 if others <= max(4, len(straight) / 2) else 0.6 if others <= _FEW_LINES else 0.3 * (others <= _SOME_LINES)
    )
    spoken_of = len(annotation.wall_words) > 0 or names_wall(normal(view.linework.path.stem.replace("_", " ")))
    for candidate in candidates:
        _add(candidate.evidence, alone=alone, sheet_of_walls=spoken_of)
        _add(candidate.evidence, sheet_of_other_things=not spoken_of and len(annotation.other_captions) > 0)
        _add(candidate.evidence, other_units=other_units and alone < 1 and "dimensioned" not in candidate.evidence)
    _share_captions(candidates, view)
    return candidates


def is_wall(candidate: WeighedReading, best: float) -> bool:
    """Whether the evidence is enough, and of the right kinds. `best` is the greatest sum of it on the sheet."""
    kinds = {kind for kind, times in candidate.evidence.items() if times >= 0.5}
    in_ground = bool(kinds & {"retains", "ground_behind"})
    named = "sheet_of_other_things" not in kinds and bool(kinds & {"captioned", "alone"})
    supported = bool(kinds & {"retains", "dimensioned", "wall_layer"}) or candidate.evidence.get("alone") == 1
    commonplace = bool(kinds & {"plain", "odd_proportions", "pieced"})
    objections = (
        "captioned_otherwise" in kinds and (not in_ground or _has_no_word_for_it(candidate)),
        "symmetrical" in kinds and not (in_ground or named or "wall_layer" in kinds),  # as a footing or a tee beam is
        "mesh" in kinds and not {"retains", "dimensioned"} <= kinds,
        "all_dashed" in kinds and candidate.score < best,  # an old wall, beside the new one
        "ragged" in kinds and not (in_ground or "captioned" in kinds),  # as a stair is
        candidate.reading.cost > _PIECED and not supported,
        commonplace and candidate.score < best - _OVERSHADOWED and not kinds & _OF_ITS_OWN,
    )
    return candidate.score >= WALL and bool(kinds & _OF_A_SITE) and not any(objections)


def _has_no_word_for_it(candidate: WeighedReading) -> bool:
    """Whether the sheet names other things, and nothing names a wall. Steps and a house's footing hold ground too."""
    return "sheet_of_other_things" in candidate.evidence and "wall_layer" not in candidate.evidence


def _add(evidence: dict[str, float], **kinds: float) -> None:
    evidence.update({kind: float(times) for kind, times in kinds.items() if times})


def _candidate(reading: Reading, ring: Ring, view: View, ground: GroundLines, searched: Indices) -> WeighedReading:
    lines, shape = view.annotation.lines, reading.shape
    rows, drawn = view.near(shape, GAP)
    shared = shapely.length(shapely.intersection(drawn, shape.exterior.buffer(GAP / 2)))
    along = (shared > np.minimum(10 * GAP, 0.9 * shapely.length(drawn))) & np.isin(rows, searched)
    # What runs along the outline and on far beyond it is ground or bedding, unless nothing else draws that side.
    strokes = lines.table.strokes[rows]
    outside = np.isin(strokes, strokes[~shapely.covers(shape.buffer(10 * GAP), drawn)])
    own = along & ~outside if shared[along & ~outside].sum() > 0.5 * shape.length else along
    evidence: dict[str, float] = {}
    found = recognise(ring, likely_sign(ring))
    _add(evidence, pieced=reading.cost, bedding=bool(reading.pieces(Part.BEDDING)), **(_form(*found) if found else {}))
    _add(evidence, **_pens(view, rows[own], shared[own]), **_contents(view, shape, rows[~along], drawn[~along]))
    retaining, exposed = _ground(ground, ring)
    dimensions = figures(dimensions_of(ring, view))
    true = dimensions.where(agree(dimensions, view, ANY_UNITS))
    left, bottom, right, top = bounds(ring)
    _add(evidence, **retaining, dimensioned=min(votes(true), 2))
    _add(evidence, smaller_than_text=top - bottom < 2.5 * _text_height(view, ring))
    if "retains" in evidence:
        evidence.pop("symmetrical", None)
    upright = np.ptp(true.spans[:, :, 0], axis=1) < np.ptp(true.spans[:, :, 1], axis=1)
    lengths = true_lengths(true, view)
    spanned = sum(
        bool((np.abs(lengths[rows] - size) < 2 * GAP).any())
        for rows, size in ((upright, top - bottom), (~upright, right - left))
    )
    return WeighedReading(
        reading, ring, rows[own], len(np.setdiff1d(strokes, strokes[own])), evidence, spanned, exposed
    )


def _form(parts: Parts, kind: str) -> dict[str, float]:
    height, width = parts.height, parts.base_width
    shape = shapely.Polygon(parts.body)
    mirrored = shapely.transform(shape, lambda points: points * (-1, 1) + (width, 0))
    form: dict[str, float] = {
        "symmetrical": shape.symmetric_difference(mirrored).area < 0.01 * shape.area,
        "ragged": int(shapely.get_num_coordinates(shape.simplify(0.03))) > _MOST_CORNERS + 1,
    }
    if kind not in CANTILEVERS:
        thinnest = 0.25 if kind == "block" else 0.1
        return form | {"plain": True, "odd_proportions": not thinnest <= parts.crest_width <= max(0.6, 0.45 * height)}
    thickest = 0.22 * height + 0.1
    usual = 0.3 * height <= width <= 1.3 * height + 0.5 and max(parts.root_width, parts.thinnest_slab) <= thickest
    tapered = 0.02 < parts.root_width - parts.crest_width < 0.15 * height
    return form | {"cantilever": True, "odd_proportions": not usual, "tapered": tapered and usual}


def _pens(view: View, rows: Indices, lengths: np.ndarray) -> dict[str, float]:
    """Of the lines that draw a shape."""
    lines = view.annotation.lines
    layers = np.bincount(lines.layer[rows], lengths)
    names = [lines.names[index] for index in np.flatnonzero(layers > 0.3 * layers.max(initial=0.0))]
    wall = any(names_wall(normal(name)) for name in names)
    return {
        "wall_layer": wall,
        "structure_layer": not wall and any(role_of(name) == "wall" for name in names),
        "hatch_only": len(rows) > 0 and bool(lines.table.having(FILL)[rows].all()),
        "all_dashed": len(rows) > 0 and bool(lines.table.having(BROKEN)[rows].all()),
    }


def _contents(view: View, shape: shapely.Polygon, rows: Indices, drawn: np.ndarray) -> dict[str, float]:
    """Bars that follow a shape's faces mark a section. A mesh of them all over it marks a plan or an elevation."""
    lines, height = view.annotation.lines, shape.bounds[3] - shape.bounds[1]
    lengths = shapely.length(drawn)
    inside = shapely.covers(shape.buffer(2 * GAP), drawn) & lines.drawn[rows]
    # The lines of a grid behind the whole section are far longer than the wall.
    crossing = shapely.length(shapely.intersection(drawn, shape)) * (lengths < 2 * height + 1) * lines.drawn[rows]
    upright = (np.abs(lines.way[rows].real) < 0.01) & (crossing > 0.25 * height)
    level = (np.abs(lines.way[rows].imag) < 0.01) & (crossing > 0.3)
    columns = np.unique((view.to_metres(lines.table.segments[rows[upright], 0])[:, 0] / 0.08).round())
    mesh = len(columns) > 2 * _MESH or (len(columns) > _MESH and np.count_nonzero(level) > 2 * _MESH)
    bars = inside & (lengths > 0.3 * height) & ~shapely.intersects(shape.exterior, drawn)
    circles = view.to_metres(view.linework.circles[:, :2])
    dots = np.count_nonzero(shapely.contains_xy(shape, circles[:, 0], circles[:, 1]))
    return {"mesh": bool(mesh), "bars": bool(not mesh and (bool(bars.any()) or dots >= _MESH))}


def _ground(lines: GroundLines, ring: Ring) -> tuple[dict[str, float], float | None]:
    """Whether a shape holds ground up, and by how much its crest stands above the ground in front."""
    search = glance(lines, ring)
    try:
        sides = search.sides()
    except InputError as error:
        level = error.message.key in ("error.ground_both_sides", "error.ground_too_low")
        return {"retains_nothing": level, "ground_behind": not level}, None
    if sides is None:
        return {}, None
    # In a plan, lines leave a shape too, but all end on other lines. In a terrace, one ends on the next wall.
    back, front = (
        bool(side and (side.free or lines.marked[side.row] or lines.standing[side.row] >= NAMED)) for side in sides[1:]
    )
    retains = sides.front is not None and (back or front)
    exposed = sides.front and search.top - sides.front.level
    return {"retains": retains, "ground_behind": 0.0 if retains else 1.0 if back else 0.4}, exposed


def _text_height(view: View, ring: Ring) -> float:
    """In metres: that of the smallest text that is written near a shape; 0 if none is."""
    words, (left, bottom, right, top) = view.annotation.words, view.drawn_box(bounds(ring))
    apart = np.abs(words.centre - complex(left + right, bottom + top) / 2)
    near = words.height[(apart < 30 * words.height + (top - bottom)) & (words.height > 0)]
    return float(near.min()) * view.factors[1] if len(near) else 0.0


def _share_captions(candidates: list[WeighedReading], view: View) -> None:
    """Words that name a wall speak for the likeliest shape near them. A title of another thing speaks against."""
    annotation, words = view.annotation, view.annotation.words
    shapes = np.array([view.drawn_shape(candidate.reading.shape) for candidate in candidates])
    left, bottom, right, top = shapely.bounds(shapes).T
    sizes, scores = np.maximum(right - left, top - bottom), np.array([candidate.score for candidate in candidates])

    def distances(texts: Indices) -> np.ndarray:
        """A row for each text and a column for each shape, in the shape's sizes."""
        x, y = words.centre[texts, None].real, words.centre[texts, None].imag
        across = np.maximum(left - x, x - right) - words.width[texts, None] / 2
        return np.hypot(across.clip(0), np.maximum(bottom - y, y - top).clip(0)) / sizes

    to_walls = distances(annotation.wall_words)
    for apart in to_walls[to_walls.min(axis=1) < _CAPTION_REACH]:
        best = int(np.where(apart < _CAPTION_REACH, scores - 4 * apart, -np.inf).argmax())
        for index in np.flatnonzero(shapely.area(shapely.intersection(shapes[best], shapes)) > 0.3 * shapes[best].area):
            _add(candidates[index].evidence, captioned=True)
    titles = annotation.titles
    others = np.isin(titles, np.setdiff1d(annotation.other_captions, annotation.wall_words))
    others |= np.array([names_other_view(words.strings[title]) for title in titles], dtype=bool)
    over = np.abs(words.centre[titles, None].real - (left + right) / 2) < (right - left + words.width[titles, None]) / 2
    reach = np.maximum(1.0, _TITLE_REACH * words.height[titles, None] / sizes)
    for candidate, apart in zip(candidates, np.where(over, distances(titles) / reach, np.inf).T, strict=True):
        vouched_for = "retains" in candidate.evidence and not _has_no_word_for_it(candidate)
        if apart.min(initial=np.inf) < 1 and others[apart.argmin()] and not vouched_for:
            _add(candidate.evidence, captioned_otherwise=True)
