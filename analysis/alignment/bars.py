"""The bars of a block whose section changes along it. Each bar has the length that its own station needs."""

from __future__ import annotations

import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ...geom.bends import towards
from ..core.joints import Span
from ..rebar.marks import STEP, Mark, laps_in, legs_of, round_up_to_10mm
from .block import Block, Checked

_UNDER_EDGE = 0.08  # m: a bar along the wall stops so far from the one that follows the crest or the heel's tip
_SHORTEST = 0.5  # m: no shorter one is laid
_WHOLE_STEM = {"stem_back_upper": "stem_back", "stem_back_cut": "stem_back"}


def block_marks(block: Block) -> tuple[Mark, ...]:
    """The marks of the drawn section. One whose bars differ is given as several marks of the same name."""
    drawn = block.drawn.result.marks
    if all(one.wall.parts.outline == block.drawn.wall.parts.outline for one in block.sections):
        return drawn
    return tuple(own for mark in drawn for own in (_along if mark.dots else _across)(block, mark))


def _match(block: Block, mark: Mark, section: Checked) -> Mark | None:
    """The same bars in another section. A stem too low for the cut-off has them all to its top."""
    rank = [own.mark for own in block.drawn.result.marks if own.role == mark.role].index(mark.mark)
    for role in (mark.role, _WHOLE_STEM.get(mark.role)):
        if found := [own for own in section.result.marks if own.role == role]:
            return found[min(rank, len(found) - 1)]
    return None


def _across(block: Block, mark: Mark) -> Iterator[Mark]:
    """Between two sections a bar's corners are interpolated. Where they differ in shape, or the bars are links or
    ties, it is that of the nearer section."""
    places = [one.station - block.start for one in block.sections]
    shapes = [_match(block, mark, one) for one in block.sections]
    for index, at in enumerate(mark.stations):
        after = min(max(bisect.bisect(places, at), 1), len(places) - 1)
        share = min(max((at - places[after - 1]) / (places[after] - places[after - 1]), 0.0), 1.0)
        one, other = shapes[after - 1 : after + 1]
        if (near := other if share > 0.5 else one) is None:
            continue
        copies = near.copies
        if one and other and len(one.copies) == len(other.copies) == 1 and len(one.path) == len(other.path):
            copies = (tuple(towards(a, b, share) for a, b in zip(one.path, other.path, strict=True)),)
        for path in copies:
            own = _sized(mark, legs_of(path, near.straddle), 1)
            side = mark.lap_sides[index] if mark.lap_sides else mark.bar.size / 1000
            yield replace(own, path=path, copies=(path,), stations=(at,), straddle=near.straddle, lap_sides=(side,))


def _sized(mark: Mark, legs: Sequence[float], count: int) -> Mark:
    laps = laps_in(sum(legs), mark.lap, mark.stock)
    length = round_up_to_10mm(sum(legs) + laps * mark.lap)
    return replace(mark, count=count, legs=tuple(1000 * leg for leg in legs), length=length, laps=laps)


def _along(block: Block, mark: Mark) -> Iterator[Mark]:
    """Those of the largest section. The last of each mat follows the edge; the others stop where they near it."""
    axis, shapes = int(mark.role.startswith("stem")), [_match(block, mark, one) or mark for one in block.sections]
    if not all(own.planned for own in shapes):
        yield mark
        return
    largest = max(shapes, key=lambda own: own.planned[-1])
    edge = list(
        zip([at - block.start for at in block.stations], block.along(own.planned[-1] for own in shapes), strict=True)
    )
    reach = max(value for _, value in edge)
    by_span: dict[Span, list[int]] = {}
    for index, dot in enumerate(largest.dots):
        place = min(largest.planned, key=lambda at: abs(at - dot[axis]))
        whole = place == largest.planned[-1] or place + _UNDER_EDGE <= min(value for _, value in edge)
        whole = whole or reach - min(value for _, value in edge) < STEP
        for span in mark.spans if whole else _above(edge, place + _UNDER_EDGE, mark.spans[0]):
            by_span.setdefault(span, []).append(index)
    for span, indices in by_span.items():
        own = _sized(largest, [span[1] - span[0]], len(indices))
        dots, shifts = (tuple(values[i] for i in indices if values) for values in (largest.dots, largest.lap_shifts))
        yield replace(own, mark=mark.mark, dots=dots, lap_shifts=shifts, spans=(span,))


def _above(edge: Sequence[tuple[float, float]], level: float, within: Span) -> Iterator[Span]:
    """The stretches in which a line of stations and values is at a level or above it."""
    stops = [edge[0][0]] if edge[0][1] >= level else []
    for (a, low), (b, high) in pairwise(edge):
        if (low >= level) != (high >= level):
            stops.append(a + (b - a) * (level - low) / (high - low))
    for start, end in zip(stops[::2], [*stops[1::2], edge[-1][0]], strict=False):
        start, end = max(round(start, 2), within[0]), min(round(end, 2), within[1])
        if end - start >= _SHORTEST:
            yield start, end
