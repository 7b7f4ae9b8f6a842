"""Finding the wall sections in a drawing, and the units and scales at which they are walls."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.grouping import Indices
from ...language import Text, say
from ..annotation.sheet import Annotation
from ..annotation.wording import stated_height
from ..formats.linework import METRES, Linework
from .scale_evidence import ANY_UNITS, agree, attested_scales, dimensions_of, figures, votes
from .scales import (
    TALLEST_GUESS,
    Neighbourhood,
    checked,
    has_its_stretch,
    height_of,
    on_paper,
    rescaled,
    stretches,
    testimony,
    view_of,
)
from .verdicts import Gap, Shapes, find_shapes
from .view import View
from .wall_shapes import LOWEST_WALL, DrawnWall

_PAPER = (100.0, 1500.0)  # mm: what is drawn on an A4 sheet, and on an A0
_SMALL_BESIDE, _DETAIL_REACH = 0.5, 1.5  # of the height of a detail at another scale
_MOST_DOUBTFUL = 20
_SEARCHED = (None, "wall", "planned", "existing")  # what the names of the layers that may hold a wall say


class SourceSheet(NamedTuple):
    """The walls that a file holds."""

    linework: Linework
    units: str
    units_note: Text
    walls: tuple[DrawnWall, ...]  # largest first
    gaps: tuple[Gap, ...] = ()
    notes: tuple[Text, ...] = ()  # what `inspect` says beside the linework's own notes
    view: View | None = None  # None where the drawing's units or scale are not known
    doubtful: tuple[DrawnWall, ...] = ()  # shaped like walls, with too little to say that they are
    annotation: Annotation | None = None  # of a drawing

    @property
    def first_doubtful(self) -> int:
        """The number of the first doubtful shape: well clear of the walls', so that none is chosen by a slip."""
        return 100 * (len(self.walls) // 90 + 1) + 1

    @property
    def numbered_doubtful(self) -> dict[int, DrawnWall]:
        return dict(enumerate(self.doubtful, self.first_doubtful))


def find_walls(
    linework: Linework,
    units: str | None = None,
    scale: float | None = None,
    layer: str | None = None,
    vertical_scale: float | None = None,
) -> SourceSheet:
    """With `layer`, that layer alone is searched, even if it is hidden or its name says that it holds no wall."""
    search = _Search(Annotation(linework, layer), layer)
    if scale or vertical_scale:
        return _at_given_scale(search, units or linework.header_units or "mm", scale or 1.0, vertical_scale)
    return _at_recorded_scales(search) if linework.scaled else _in_likely_units(search, units)


class _Search:
    def __init__(self, annotation: Annotation, layer: str | None) -> None:
        self.annotation, self.linework, self.lines = annotation, annotation.linework, annotation.lines
        layers = zip(self.lines.names, self.lines.roles, strict=True)
        chosen = [name == layer if layer else role in _SEARCHED or len(self.lines.names) == 1 for name, role in layers]
        self.rows = np.flatnonzero(np.array(chosen, dtype=bool)[self.lines.layer])
        self.dense: list[str] = []

    def at(self, metres: float, rows: Indices | None = None, other_units: bool = False) -> Shapes:
        """With `metres` in a unit across, and upwards as the sheet's captions have it."""
        found = Shapes()
        for stretch in stretches(self.annotation):
            more = self.in_view(View(self.annotation, metres, stretch), rows, other_units)
            walls, doubtful = (tuple(filter(has_its_stretch, own)) for own in (more.walls, more.doubtful))
            found = found.with_those_of(
                more._replace(walls=walls, doubtful=doubtful, gaps=() if found.gaps else more.gaps)
            )
        return found

    def in_view(self, view: View, rows: Indices | None = None, other_units: bool = False) -> Shapes:
        rows = self.rows if rows is None else rows
        if not len(rows) or np.ptp(self.lines.table.segments[rows, :, 1]) * view.factors[1] < LOWEST_WALL:
            return Shapes()
        found = find_shapes(view, rows, self.rows, other_units)
        self.dense = self.dense or list(found.dense)
        return found

    def near(self, metres: float, region: Neighbourhood) -> Sequence[DrawnWall]:
        """The walls among the lines that come into a region."""
        points = np.unique(np.round(region.points / region.reach * 4), axis=0) * region.reach / 4
        _, rows = self.lines.tree.query(shapely.box(*(points - region.reach).T, *(points + region.reach).T))
        strokes = self.lines.table.strokes
        return self.at(metres, self.rows[np.isin(strokes[self.rows], strokes[rows], kind="table")]).walls

    def sheet(self, units: str, note: Text, found: Shapes, view: View | None, scale_given: bool = False) -> SourceSheet:
        taken = shapely.union_all([on_paper(wall) for wall in found.walls])
        doubtful = [
            wall for wall in found.doubtful if taken.intersection(shape := on_paper(wall)).area < 0.5 * shape.area
        ]
        walls, doubtful = (
            tuple(checked(wall, found.walls, METRES[units], scale_given) for wall in sorted(own, key=_order))
            for own in (found.walls, sorted(doubtful, key=_order)[:_MOST_DOUBTFUL])
        )
        notes = [gap.note for gap in found.gaps[:10]]
        notes += _unanswered(self.annotation, [*found.walls, *found.doubtful], found.gaps) if walls else []
        if self.dense:
            notes.append(say("note.layers_dense", names=tuple(dict.fromkeys(self.dense))))
        return SourceSheet(self.linework, units, note, walls, found.gaps, tuple(notes), view, doubtful, self.annotation)


def _unanswered(annotation: Annotation, walls: Sequence[DrawnWall], gaps: Sequence[Gap]) -> list[Text]:
    """Titles that name a type of wall, with no section near them: one may have been missed."""
    words = annotation.words
    shapes = [*map(on_paper, walls), *(shapely.Polygon(gap.view.to_drawing(gap.ring)) for gap in gaps)]
    sizes = np.ptp(shapely.bounds(shapes).reshape(-1, 2, 2), axis=1).max(axis=1)
    notes = []
    for text in np.setdiff1d(annotation.titles, annotation.other_captions).tolist():
        x, y = float(words.centre[text].real), float(words.centre[text].imag)
        apart = shapely.distance(shapes, shapely.Point(x, y)) - words.width[text] / 2
        if stated_height(words.strings[text]) and (apart > np.maximum(1.5 * sizes, 20 * words.height[text])).all():
            notes.append(say("note.caption_unanswered", text=annotation.linework.texts[text].text, x=x, y=y))
    return notes[:10]


def _at_given_scale(search: _Search, units: str, scale: float, vertical_scale: float | None) -> SourceSheet:
    metres = METRES[units] * scale
    note = say("note.scale_given", file=search.linework.path.name, units=units, scale=scale)
    if vertical_scale:
        view = View(search.annotation, metres, vertical_scale / scale)
        return search.sheet(units, note, search.in_view(view), view, scale_given=True)
    return search.sheet(units, note, search.at(metres), view_of(search.annotation, metres), scale_given=True)


def _at_recorded_scales(search: _Search) -> SourceSheet:
    """Jw_cad and SXF record the scale of every line."""
    values, captions = search.lines.table.values, search.annotation.scales
    scales, found = sorted(set(values.tolist())), Shapes()
    for scale in scales:
        # A layer group has one scale. Where a caption gives two, it may be set to either.
        across = [
            own.across
            for _, own, _ in captions
            if own.up == scale != own.across and len(stretches(search.annotation)) > 1
        ]
        more = search.at((*across, scale)[0] / 1000, search.rows[values[search.rows] == scale])
        walls = tuple(
            wall._replace(repairs=(say("note.wall_scale", scale=scale), *wall.repairs)) for wall in more.walls
        )
        found = found.with_those_of(more._replace(walls=walls))
    found = _with_rescaled(found, rescaled(search.annotation, 0.001, found.walls, search.near))
    key = "note.scales_recorded" if found.walls else "note.scales_no_wall"
    note = say(key, file=search.linework.path.name, scales=tuple(f"1:{scale:g}" for scale in scales))
    return search.sheet("mm", note, found, view_of(search.annotation, scales[0] / 1000) if len(scales) == 1 else None)


def _in_likely_units(search: _Search, units: str | None) -> SourceSheet:
    header, file = search.linework.header_units, search.linework.path.name
    trial, found = _try_units(search, units)
    chosen = trial or units or header or "mm"
    others = rescaled(search.annotation, METRES[chosen], found.walls, search.near)
    unsettled = chosen not in (units, header, "mm") or (chosen == "mm" and not found.walls)
    if unsettled and not others and (sheet := _in_paper_millimetres(search, found)):
        return sheet
    found = _with_rescaled(found, others)
    plain = sorted((wall for wall in found.walls if not any(wall is other for other in others)), key=_order)
    if units:
        note = say("note.units_given", file=file, units=units)
    elif plain:
        key = "header" if chosen == header else "corrected" if header else "guessed"
        note = say(f"note.units_{key}", file=file, units=chosen, header=header, height=height_of(plain[0]))
    else:
        note = say("note.units_from_dimensions" if others else "note.units_unknown", file=file)
    known = not others and (units or header or plain)
    found = found._replace(gaps=() if others and not plain else found.gaps)
    sheet = search.sheet(chosen, note, found, view_of(search.annotation, METRES[chosen]) if known else None)
    several = bool(others) or len({caption.scale for caption in search.annotation.scales}) > 1
    walls = (_if_unconfirmed(wall, sheet, several, guessed=chosen not in (units, header)) for wall in sheet.walls)
    return sheet._replace(walls=tuple(walls))


def _try_units(search: _Search, units: str | None) -> tuple[str | None, Shapes]:
    """The first units in which the sheet holds a wall, or else an open outline; and what it holds in them."""
    header, first = search.linework.header_units, None
    found, trial = Shapes(), None
    for candidate in [units] if units else dict.fromkeys(filter(None, (header, "mm", "m", "cm"))):
        if candidate not in (units, header, "mm") and _is_ruled_out(search.annotation, METRES[candidate]):
            continue
        attempt = search.at(METRES[candidate], other_units=candidate not in (units, header, "mm"))
        first = first or attempt.doubtful
        if attempt.walls or (attempt.gaps and trial is None):
            found, trial = attempt, candidate
        # An outline that all but closes in the header's units is better evidence than a shape in any others.
        if attempt.walls or (attempt.gaps and candidate == header):
            break
    return trial, found if trial else Shapes(doubtful=first or ())


def _is_ruled_out(annotation: Annotation, metres: float) -> bool:
    """Whether several figures agree on some scale, and no such set on this one."""
    sets = [some for _, some in attested_scales(annotation.dimensions) if votes(some) > 3]
    views = [View(annotation, metres, stretch) for stretch in stretches(annotation)]
    return bool(sets) and not any(agree(some, view, ANY_UNITS).all() for some in sets for view in views)


def _in_paper_millimetres(search: _Search, found: Shapes) -> SourceSheet | None:
    """A sheet that is the size of its paper, at the one scale that its captions give."""
    scales = {caption.scale.across for caption in search.annotation.scales}
    heights = search.annotation.words.usual_height
    if (
        len(scales) != 1
        or not 1.0 <= heights <= 12.0
        or any(testimony(wall, found.walls).bears_out for wall in found.walls)
    ):
        return None
    metres = scales.pop() / 1000
    note = say("note.scale_captioned", file=search.linework.path.name, scale=1000 * metres)
    found = search.at(metres)
    return search.sheet("mm", note, found, view_of(search.annotation, metres)) if found.walls else None


def _with_rescaled(found: Shapes, others: Sequence[DrawnWall]) -> Shapes:
    """Without what was read at the sheet's own scale where the `others` are drawn at theirs."""

    def stands_apart(wall: DrawnWall) -> bool:
        shape = on_paper(wall)
        for detail in map(on_paper, others):
            own, size = (one.bounds[3] - one.bounds[1] for one in (shape, detail))
            # An enlarged kerb or fence is the size of a small wall.
            beside = own < _SMALL_BESIDE * size and shape.distance(detail) < _DETAIL_REACH * size
            if shape.intersection(detail).area > 0 or (beside and not testimony(wall, others).true_figures):
                return False
        return True

    walls, doubtful = (tuple(filter(stands_apart, own)) for own in (found.walls, found.doubtful))
    return found._replace(walls=(*walls, *others), doubtful=doubtful)


def _if_unconfirmed(wall: DrawnWall, sheet: SourceSheet, several_scales: bool, guessed: bool) -> DrawnWall:
    """The wall with a doubt, if nothing bears its size out and the sheet gives cause to ask."""
    assert wall.view
    if wall.doubt or testimony(wall, sheet.walls).bears_out:
        return wall
    # A figure that repeats the drawn length cannot tell centimetres from the millimetres of something small.
    in_centimetres = guessed and sheet.units == "cm"
    if not in_centimetres and agree(figures(dimensions_of(wall.ring, wall.view)), wall.view, ANY_UNITS).any():
        return wall
    if several_scales:
        return wall._replace(doubt=say("error.scale_unknown", height=height_of(wall)))
    if in_centimetres or (guessed and sheet.units == "m" and _could_be_paper(wall)):
        return wall._replace(doubt=say("error.units_doubtful", units=sheet.units, height=height_of(wall)))
    return wall


def _could_be_paper(wall: DrawnWall) -> bool:
    """Whether what was taken for metres may be the millimetres of a drawing at some scale."""
    assert wall.view
    width, height = np.ptp(wall.view.annotation.lines.table.segments[:, 0], axis=0)
    return height_of(wall) > TALLEST_GUESS or _PAPER[0] < min(width, height) <= max(width, height) < _PAPER[1]


def _order(wall: DrawnWall) -> tuple[object, ...]:
    return -round(wall.area, 4), wall.ring
