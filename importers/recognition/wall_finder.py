"""Finding the wall sections in a drawing, and the units and scales at which they are walls."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.section import bounds
from ...language import Text, say
from ..formats.layer_names import role_of
from ..formats.linework import METRES, SCALE, Layer, Linework, View
from .outlines import Gap, Outlines, find_outlines
from .scale_evidence import Measures, cell_of, is_variable, measures_of
from .wall_shapes import LOWEST_WALL, DrawnWall

_TALLEST_GUESS = 15.0  # m: a taller wall is more likely a small one in paper millimetres
_PAPER = (100.0, 1500.0)  # mm: what is drawn on an A4 sheet, and on an A0


class Sheet(NamedTuple):
    linework: Linework
    units: str
    units_note: Text
    walls: tuple[DrawnWall, ...]  # largest first
    gaps: tuple[Gap, ...] = ()
    notes: tuple[Text, ...] = ()  # what `inspect` says beside the linework's own notes
    view: View | None = None  # None where the drawing's units or scale are not known


def find_walls(
    linework: Linework, units: str | None = None, scale: float | None = None, layer: str | None = None
) -> Sheet:
    """With `layer`, that layer alone is searched, even if it is hidden or its name says that it holds no wall."""
    search = _Search(linework, layer)
    header, file = linework.header_units, linework.path.name
    if scale:
        units = units or header or "mm"
        found = search.at(METRES[units] * scale)
        note = say("note.scale_given", file=file, units=units, scale=scale)
        return _sheet(search, units, note, found, View(linework, METRES[units] * scale))
    if linework.scaled:
        return _scaled(search)
    trials = [units] if units else list(dict.fromkeys(filter(None, (header, "mm", "m", "cm"))))
    found, trial = Outlines([], [], []), None
    for candidate in trials:
        if candidate not in (units, header) and search.measures.rule_out(METRES[candidate]):
            continue
        attempt = search.at(METRES[candidate])
        # An outline that all but closes in the header's units is better evidence than a shape in any others.
        if attempt.walls or (attempt.gaps and trial is None):
            found, trial = attempt, candidate
        if attempt.walls or (attempt.gaps and candidate == header):
            break
    found = found if trial else found._replace(dense=search.dense)
    chosen = trial or units or header or "mm"
    walls, rescaled = _by_dimensions(search, found.walls, chosen, guessed=chosen not in (units, header))
    walls.sort(key=_order)
    plain = [wall for wall in walls if wall.view and wall.view.metres == METRES[chosen]]
    height = _height(plain[0]) if plain else 0.0
    if units:
        note = say("note.units_given", file=file, units=units)
    elif plain:
        key = "header" if chosen == header else "corrected" if header else "guessed"
        note = say(f"note.units_{key}", file=file, units=chosen, header=header, height=height)
    else:
        note = say("note.units_from_dimensions" if walls else "note.units_unknown", file=file)
    gaps = [] if rescaled and not plain else found.gaps
    known = not rescaled and (units or header or plain)
    view = View(linework, METRES[chosen]) if known else None
    return _sheet(search, chosen, note, Outlines(walls, gaps, found.dense), view)


def _sheet(search: _Search, units: str, note: Text, found: Outlines, view: View | None) -> Sheet:
    notes = [gap.note for gap in found.gaps[:10]]
    if found.dense:
        notes.append(say("note.layers_dense", names=tuple(dict.fromkeys(found.dense))))
    walls = tuple(sorted(found.walls, key=_order))
    return Sheet(search.linework, units, note, walls, tuple(found.gaps), tuple(notes), view)


class _Search:
    def __init__(self, linework: Linework, layer: str | None) -> None:
        self.linework, self.measures = linework, measures_of(linework)
        shown = View(linework, 1.0).visible
        names = [layer] if layer else [name for name in shown if role_of(name) in (None, "wall", "planned", "existing")]
        self.layers = {name: linework.layers[name] for name in names}
        self.dense: list[str] = []

    def at(self, metres: float, rows: Callable[[Layer], np.ndarray] | None = None) -> Outlines:
        layers = {name: layer.where(rows(layer)) if rows else layer for name, layer in self.layers.items()}
        levels = [layer.segments[:, :, 1] for layer in layers.values() if len(layer.segments)]
        if not levels or np.ptp(np.concatenate(levels)) * metres < LOWEST_WALL:
            return Outlines([], [], [])
        written = self.measures.where(~self.measures.certain & self.measures.agree(metres))
        found = find_outlines(View(self.linework, metres), layers, written.spans.mean(axis=1))
        self.dense = self.dense or found.dense
        return found


def _scaled(search: _Search) -> Sheet:
    """Jw_cad and SXF record the scale of every line."""
    linework = search.linework
    scales = sorted({scale for layer in linework.layers.values() for scale in set(layer.values.tolist())})
    found = Outlines([], [], [])
    for scale in scales:
        more = search.at(scale / 1000, lambda layer, scale=scale: layer.values == scale)
        note = say("note.wall_scale", scale=scale)
        for wall in more.walls:
            wall = _checked(wall._replace(repairs=(note, *wall.repairs)), search.measures, 0.001)
            found.walls.append(wall)
        found.gaps.extend(more.gaps)
        found.dense.extend(more.dense)
    key = "note.scales_recorded" if found.walls else "note.scales_no_wall"
    note = say(key, file=linework.path.name, scales=tuple(f"1:{scale:g}" for scale in scales))
    return _sheet(search, "mm", note, found, View(linework, scales[0] / 1000) if len(scales) == 1 else None)


def _by_dimensions(
    search: _Search, plain: Sequence[DrawnWall], units: str, guessed: bool
) -> tuple[list[DrawnWall], bool]:
    """The walls once their dimensions have been heard, and whether any is at another scale than the units."""
    measures, unit = search.measures, METRES[units]
    rescaled: list[DrawnWall] = []
    for metres, evidence in measures.scales():
        if abs(metres / unit - 1) < 0.01:
            continue
        for wall in search.at(metres, _near(evidence)).walls:
            own = measures.of(wall.ring, metres)
            backing = own.where(np.abs(own.ratios / metres - 1) < 0.01)
            rivals = [other for other in plain if _on_paper(other).intersection(_on_paper(wall)).area > 0]
            in_centimetres = rivals and abs(unit / metres - 10) < 0.01 and units != "mm"
            enough = backing.votes > 1 or (backing.certain.any() and not rivals)
            if enough and 2 * len(backing.stated) > len(own.stated) and not in_centimetres:
                note = say("note.scale_from_dimensions", count=len(backing.stated), millimetres=1000 * metres)
                rescaled.append(_checked(wall._replace(repairs=(note, *wall.repairs)), measures, unit))
    taken = shapely.union_all([_on_paper(wall) for wall in rescaled])
    captions = search.linework.annotations
    captioned = sorted(set(captions.values[captions.having(SCALE)].tolist()))
    walls = []
    for wall in plain:
        if taken.intersection(_on_paper(wall)).area > 0:
            continue
        wall = _checked(wall, measures, unit)
        if not wall.doubt and not measures.of(wall.ring, unit).agree(unit, (0.001, 0.01, 1.0)).any():
            if rescaled or len(captioned) > 1:
                wall = wall._replace(doubt=say("error.scale_unknown", height=_height(wall)))
            elif guessed and (units == "cm" or (units == "m" and _could_be_paper(search.linework, wall))):
                wall = wall._replace(doubt=say("error.units_doubtful", units=units, height=_height(wall)))
        walls.append(wall)
    return [*walls, *rescaled], bool(rescaled)


def _could_be_paper(linework: Linework, wall: DrawnWall) -> bool:
    """Whether what was taken for metres may be the millimetres of a drawing at some scale."""
    points = np.concatenate([layer.segments[:, 0] for layer in linework.layers.values()])
    width, height = np.ptp(points, axis=0)
    return _height(wall) > _TALLEST_GUESS or _PAPER[0] < min(width, height) <= max(width, height) < _PAPER[1]


def _checked(wall: DrawnWall, measures: Measures, unit: float) -> DrawnWall:
    """A figure typed over a dimension means that the wall to be built is not the wall that is drawn."""
    assert wall.view
    metres = wall.view.metres
    if is_variable(wall.view.linework, wall.ring, metres):
        return wall._replace(doubt=say("error.dimension_variable", height=_height(wall), scale=metres / unit))
    own = measures.of(wall.ring, metres)
    agreeing = own.agree(metres)
    if not agreeing.any() and unit >= 0.01:
        agreeing = own.agree(metres, (0.01,))
    wrong = own.where(~agreeing)
    if not len(wrong.stated):
        return wall
    row = int(np.lexsort((wrong.drawn, wrong.certain))[-1])
    facts = {"stated": float(wrong.stated[row]), "drawn": float(wrong.drawn[row]) * metres}
    if wrong.certain.any() or (not agreeing.any() and wrong.votes > 1):
        return wall._replace(doubt=say("error.dimension_differs", **facts, scale=metres / unit))
    return wall._replace(repairs=(*wall.repairs, say("note.figure_differs", **facts)))


def _near(evidence: Measures) -> Callable[[Layer], np.ndarray]:
    """The lines in the neighbourhood of some dimensions, by the cells of a grid."""
    size = 3 * evidence.drawn.max()
    steps = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
    cells = np.unique(cell_of(evidence.spans.reshape(-1, 1, 2) + size * np.array(steps), size))

    def rows(layer: Layer) -> np.ndarray:
        own = cell_of(layer.segments[:, 0], size)
        near = cells[np.searchsorted(cells, own).clip(max=len(cells) - 1)] == own
        return np.flatnonzero(np.isin(layer.strokes, layer.strokes[near], kind="table"))

    return rows


def _on_paper(wall: DrawnWall) -> shapely.Polygon:
    assert wall.view
    return shapely.Polygon(np.array(wall.ring) / wall.view.metres)


def _height(wall: DrawnWall) -> float:
    _, bottom, _, top = bounds(wall.ring)
    return top - bottom


def _order(wall: DrawnWall) -> tuple[object, ...]:
    return -round(wall.area, 4), wall.ring
