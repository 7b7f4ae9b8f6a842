"""Naming a filled region, such as a stratum, so that the name is seen to belong to it and touches none of its edges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
import shapely

from ...geom.section import Point
from ...geom.site_regions import roomiest
from .callouts import Callouts
from .clear_labels import drawn_lines, inked
from .model import Drawing, Label, PaperView, Style, collide

CLEARANCE = 0.5  # mm between a name and an edge
_HEIGHTS = (2.5, 1.8)  # mm: the usual text, and the smallest of the series
_PLACES = 48  # that are tried along a piece
_TARGET_STEP = 4  # a leader may end at every so many of them
_ROUND_DOT = 5.0  # mm to either side of a leader's end in which nothing else should be drawn
_MOST_PIECES = 4  # that are searched, largest first


def name_region(view: PaperView, name: str, pieces: Sequence[shapely.Polygon], style: Style) -> None:
    """At the roomiest point of its largest piece. If the name would touch an edge there, it goes to the middle of the
    longest free stretch, in small text if need be. A region that is too thin for that gets a leader."""
    drawing, largest = view.drawing, sorted(pieces, key=lambda piece: -piece.area)[:_MOST_PIECES]
    on_paper = [shapely.transform(piece, lambda xy: xy / view.metres(1.0) + view.origin) for piece in largest]
    label = Label(name, view.paper(roomiest(largest[0])), style, anchor="middle")
    if on_paper[0].contains(_room(label)):
        drawing.write_near(name, label.at, "middle", style)
        return
    middles = [list(_middle_line(piece)) for piece in on_paper]
    lines = drawn_lines(drawing)
    for height in _HEIGHTS:
        for piece, places in zip(on_paper, middles, strict=True):
            choices = [replace(label, at=place, height=height) for place in places]
            if free := _longest_free(choices, piece, lines, drawing):
                drawing.items.append(free[len(free) // 2])
                return
    open_ground = [(x, y) for x, y in middles[0] if not lines.intersects(_level_through(x, y))]
    Callouts(drawing).point(name, open_ground[::_TARGET_STEP] or [label.at], style=style)


def _level_through(x: float, y: float) -> shapely.LineString:
    return shapely.LineString(((x - _ROUND_DOT, y), (x + _ROUND_DOT, y)))


def _room(label: Label) -> shapely.Polygon:
    left, bottom, right, top = inked(label)
    return shapely.box(left - CLEARANCE, bottom - CLEARANCE, right + CLEARANCE, top + CLEARANCE)


def _middle_line(piece: shapely.Polygon) -> Iterator[Point]:
    """From left to right, the middle of its thickest part on each of some verticals."""
    left, bottom, right, top = piece.bounds
    xs = np.linspace(left, right, _PLACES + 2)[1:-1].tolist()
    cuts = shapely.intersection(shapely.make_valid(piece), shapely.linestrings([((x, bottom), (x, top)) for x in xs]))
    for x, cut in zip(xs, cuts, strict=True):
        if not cut.is_empty:
            _, low, _, high = max(shapely.get_parts(cut), key=lambda part: part.length).bounds
            yield x, (low + high) / 2


def _longest_free(
    choices: Sequence[Label], piece: shapely.Polygon, lines: shapely.MultiLineString, drawing: Drawing
) -> list[Label]:
    """The longest run of choices that lie in the piece, clear of every line and label."""
    taken = [label.box for label in drawing.labels]

    def is_free(label: Label) -> bool:
        room, box = _room(label), label.box
        return piece.contains(room) and not lines.intersects(room) and not any(collide(box, other) for other in taken)

    return max((list(run) for free, run in groupby(choices, is_free) if free), key=len, default=[])
