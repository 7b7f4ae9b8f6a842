"""The scale of each wall on a sheet: the one that its dimensions, its level marks or its caption bear out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.frame import frame_of
from ...geom.profile import Array
from ...geom.section import bounds
from ...language import Text, say
from ..annotation.levels import LevelMark
from ..annotation.sheet import Annotation
from .scale_evidence import (
    agree,
    attested_scales,
    captioned_height,
    datum_of,
    dimensions_of,
    drawn_lengths,
    figures,
    level_marks,
    rise_per_unit,
    stated_metres,
    true_lengths,
    votes,
)
from .view import View
from .wall_shapes import DrawnWall

TALLEST_GUESS = 15.0  # m: a taller wall is more likely a small one in paper millimetres
_SAME = 0.01  # scales, and heights, that differ by a smaller share
_ENLARGEMENTS = (1.25, 1.5, 5 / 3, 2, 2.5, 3, 10 / 3, 4, 5, 20 / 3, 10)  # that one usual scale is of another
_NOMINAL = (0.55, 1.1)  # the H of a caption, which may leave out the buried part, over the whole height
_USUAL_WALL = 6.0  # m: how far from its dimensions a wall is looked for, however small they are
_CAPTION_REACH = 60.0  # text heights


class Neighbourhood(NamedTuple):
    """The neighbourhood of some points of a drawing."""

    points: Array
    reach: float


class Testimony(NamedTuple):
    """What is written round a wall about its size."""

    true_figures: int  # different ones
    sure_figure: bool  # one of them is surely a dimension
    most_figures: bool  # more than half of its figures are true
    marks: list[LevelMark]
    marks_agree: bool  # two, at different levels
    height: float | None  # in its caption
    height_agrees: bool

    @property
    def bears_out(self) -> bool:
        return self.most_figures or (not self.true_figures and (self.marks_agree or self.height_agrees))


def testimony(wall: DrawnWall, every: Sequence[DrawnWall]) -> Testimony:
    """`every` wall of the sheet is given, since what is written may be about another."""
    assert wall.view
    view, own = wall.view, on_paper(wall)
    others = [
        np.mean(np.reshape(shape.bounds, (2, 2)), axis=0)
        for other in every
        if not (shape := on_paper(other)).intersects(own)
    ]
    dimensions = figures(dimensions_of(wall.ring, view))
    true = dimensions.where(np.abs(stated_metres(dimensions) / true_lengths(dimensions, view) - 1) < _SAME)
    marks, height = level_marks(wall.ring, view, others), captioned_height(wall.ring, view, others)
    return Testimony(
        votes(true),
        bool(true.certain.any()),
        2 * len(true.stated) > len(dimensions.stated),
        marks,
        rise_per_unit(datum_of(marks, view)[1]) is not None,
        height,
        height is not None and any(abs(own / height - 1) < _SAME for own in _heights(wall)),
    )


def stretches(annotation: Annotation) -> list[float]:
    """1, and what each caption with two scales makes of a length drawn upwards, against one drawn across."""
    if any(note.key == "note.sxf_stretched" for note in annotation.linework.notes):
        return [1.0]  # the file records both, and they have been applied
    return list(dict.fromkeys([1.0, *(caption.scale.up / caption.scale.across for caption in annotation.scales)]))


def view_of(annotation: Annotation, metres: float) -> View | None:
    """For lines that are read without a wall. None where the sheet's captions differ on the scale upwards."""
    told, every = {caption.scale.up / caption.scale.across for caption in annotation.scales}, stretches(annotation)
    return View(annotation, metres, every[-1]) if len(every) == 1 or len(told) == 1 else None


def has_its_stretch(wall: DrawnWall) -> bool:
    """Whether a wall is read at the ratio of scales that its dimensions, or else the nearest caption, give."""
    assert wall.view
    view, known = wall.view, stretches(wall.view.annotation)
    if len(known) == 1:
        return True
    dimensions = figures(dimensions_of(wall.ring, view))
    ratios = stated_metres(dimensions) / drawn_lengths(dimensions)
    upright = np.ptp(dimensions.spans[:, :, 0], axis=1) < np.ptp(dimensions.spans[:, :, 1], axis=1)
    if upright.any() and not upright.all():
        told = float(np.median(ratios[upright]) / np.median(ratios[~upright]))
        return view.stretch == min(known, key=lambda stretch: abs(np.log(stretch / told)))
    middle = complex(*on_paper(wall).centroid.coords[0])
    scale = min(view.annotation.scales, key=lambda caption: abs(caption.at - middle)).scale
    return view.stretch == scale.up / scale.across


def other_scales(
    annotation: Annotation, unit: float, walls: Sequence[DrawnWall]
) -> Iterator[tuple[float, Neighbourhood]]:
    """The metres across in a unit of the drawing that something on the sheet suggests, and where."""
    every, named = stretches(annotation), {caption.scale.across for caption in annotation.scales}
    for metres, evidence in attested_scales(annotation.dimensions):
        region = Neighbourhood(
            evidence.spans.reshape(-1, 2), max(3 * float(drawn_lengths(evidence).max()), _USUAL_WALL / metres)
        )
        yield from ((metres / stretch, region) for stretch in every)
    for wall in walls:
        assert wall.view
        told = testimony(wall, walls)
        region = Neighbourhood(wall.view.to_drawing(wall.ring), 2 * height_of(wall) / wall.view.factors[1])
        # On a sheet of one scale, a height that is a little less than that drawn leaves out what is buried.
        nominal = told.height and len(named) < 2 and _NOMINAL[0] <= told.height / height_of(wall) <= _NOMINAL[1]
        factors = [told.height / own for own in _heights(wall) if told.height and not nominal]
        factors += [rise / wall.view.factors[1] for rise in (rise_per_unit(told.marks),) if rise]
        for factor in () if told.bears_out else factors:
            usual = [own for ratio in _ENLARGEMENTS for own in (ratio, 1 / ratio) if abs(own / factor - 1) < _SAME]
            yield from ((wall.view.metres * own, region) for own in usual)
    for scale in named if not annotation.linework.scaled else ():
        own = [caption for caption in annotation.scales if caption.scale.across == scale]
        region = Neighbourhood(
            np.array([(caption.at.real, caption.at.imag) for caption in own]), _CAPTION_REACH * own[0].height
        )
        yield from ((unit * scale / other, region) for other in sorted(named - {scale})[:3])


def rescaled(
    annotation: Annotation,
    unit: float,
    plain: Sequence[DrawnWall],
    search: Callable[[float, Neighbourhood], Sequence[DrawnWall]],
) -> list[DrawnWall]:
    """The walls that are drawn at other scales than the `plain` ones. `unit` is the drawing's, in metres."""
    found: list[DrawnWall] = []
    captioned = {caption.scale.across for caption in annotation.scales}
    usual = np.unique(annotation.lines.table.values) / 1000 if annotation.linework.scaled else [unit]
    for metres, region in other_scales(annotation, unit, plain):
        if any(abs(metres / own - 1) < _SAME for own in usual):
            continue
        earlier = shapely.union_all([on_paper(wall) for wall in found])
        for wall in search(metres, region):
            rivals = [other for other in plain if on_paper(other).intersection(on_paper(wall)).area > 0]
            # Figures in centimetres on a drawing in metres look like millimetres on one at 1:100.
            in_centimetres = abs(unit / metres - 10) < _SAME and unit != 0.001 and 1000 * metres not in captioned
            in_centimetres = in_centimetres and any(height_of(other) <= TALLEST_GUESS for other in rivals)
            if (
                in_centimetres
                or earlier.intersection(on_paper(wall)).area > 0
                or any(one.view == wall.view for one in rivals)
            ):
                continue
            if note := _reason(testimony(wall, plain), [testimony(other, plain) for other in rivals], metres):
                found.append(wall._replace(repairs=(note, *wall.repairs)))
    return found


def _reason(told: Testimony, rivals: list[Testimony], metres: float) -> Text | None:
    """Why a wall is to be read at a scale, if that is borne out better than the readings that it would replace."""
    if told.most_figures and (
        told.true_figures > 1
        or (told.sure_figure and not rivals)
        or (told.sure_figure and (told.height_agrees or told.marks_agree))
    ):
        return say("note.scale_from_dimensions", count=told.true_figures, millimetres=1000 * metres)
    if not told.bears_out or told.true_figures or any(rival.true_figures or rival.bears_out for rival in rivals):
        return None
    return say("note.scale_from_levels" if told.marks_agree else "note.scale_from_caption", millimetres=1000 * metres)


def checked(wall: DrawnWall, every: Sequence[DrawnWall], unit: float, scale_given: bool) -> DrawnWall:
    """The wall with its true levels, and with a doubt if what is written round it says that it has another size."""
    assert wall.view
    told = testimony(wall, every)
    datum, agreeing = datum_of(told.marks, wall.view)
    notes = list(wall.repairs)
    if wall.view.stretch != 1:
        notes.append(say("note.two_scales", stretch=1 / wall.view.stretch))
    if len(agreeing) < len(told.marks):
        notes.append(say("note.levels_differ", levels=tuple(f"{mark.level:g}" for mark in told.marks[:6])))
    wall = wall._replace(datum=datum, repairs=tuple(notes))
    if scale_given:
        return wall
    wall = _against_dimensions(wall, unit)
    if wall.doubt or told.true_figures or told.bears_out:
        return wall
    facts = {"height": height_of(wall), "scale": wall.view.metres / unit if wall.view else 1.0}
    if rise_per_unit(told.marks) and not agreeing:
        return wall._replace(doubt=say("error.levels_differ", **facts))
    if told.height and not _NOMINAL[0] <= told.height / height_of(wall) <= _NOMINAL[1]:
        return wall._replace(doubt=say("error.caption_differs", stated=told.height, **facts))
    return wall


def _against_dimensions(wall: DrawnWall, unit: float) -> DrawnWall:
    """A figure typed over a dimension means that the wall to be built is not the wall that is drawn."""
    assert wall.view
    view, own = wall.view, dimensions_of(wall.ring, wall.view)
    if np.isnan(own.stated).any():
        return wall._replace(doubt=say("error.dimension_variable", height=height_of(wall), scale=view.metres / unit))
    agreeing = agree(own, view)
    if not agreeing.any() and unit >= 0.01:
        agreeing = agree(own, view, (0.01,))
    wrong = own.where(~agreeing)
    if not len(wrong.stated):
        return wall
    row = int(np.lexsort((drawn_lengths(wrong), wrong.certain))[-1])
    facts = {"stated": float(wrong.stated[row]), "drawn": float(true_lengths(wrong, view)[row])}
    if wrong.certain.any() or (not agreeing.any() and votes(wrong) > 1):
        return wall._replace(doubt=say("error.dimension_differs", **facts, scale=view.metres / unit))
    return wall._replace(repairs=(*wall.repairs, say("note.figure_differs", **facts)))


def on_paper(wall: DrawnWall) -> shapely.Polygon:
    """A wall's outline in the drawing's own coordinates."""
    assert wall.view
    return shapely.Polygon(wall.view.to_drawing(wall.ring))


def _heights(wall: DrawnWall) -> list[float]:
    """What a caption may mean by a wall's height: all of it, that above its key, or that above the ground."""
    above_key = bounds(wall.ring)[3] - frame_of(wall.ring, 1).toe[1]
    return [own for own in (height_of(wall), above_key, wall.exposed) if own]


def height_of(wall: DrawnWall) -> float:
    _, bottom, _, top = bounds(wall.ring)
    return top - bottom
