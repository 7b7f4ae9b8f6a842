"""Setting-out strings: the places of a row of bars as dimensions, as 100, 39@250=9750, 150."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from ..drawing.model import Dimension, PaperView


def strings(start: float, places: Sequence[float], end: float) -> list[tuple[int, int]]:
    """Runs of equal gaps from one end to the other, each as a count and a gap in mm. They add up to the whole."""
    stops = [round(1000 * (at - start)) for at in (start, *sorted(places), end)]
    first, *between, last = (b - a for a, b in pairwise(stops))
    return [(1, first), *((len(list(run)), gap) for gap, run in groupby(between)), (1, last)]


def draw_string(
    view: PaperView, start: float, places: Sequence[float], end: float, edge: float, away: float, upright: bool = False
) -> None:
    """The string `away` paper mm from an edge: an end distance, all the gaps as 38@250+2@150=9800, and the other."""
    between = strings(start, places, end)[1:-1]
    stops = [start + round(at - start, 3) for at in (min(places), max(places))]
    view.chain([start, stops[0]], edge, away, upright)
    if between:
        view.chain(stops, edge, away, upright)
        text = "+".join(f"{count}@{gap}" if count > 1 else str(gap) for count, gap in between)
        total = str(sum(count * gap for count, gap in between))
        _reword_last(view, total if text == total else f"{text}={total}")
    view.chain([stops[1], end], edge, away, upright)


def draw_sum(view: PaperView, stops: Sequence[float], level: float, away: float) -> None:
    """Gaps too narrow for figures of their own, as one dimension `away` paper mm over a level: 70+110+70=250."""
    gaps = [b - a for a, b in pairwise(round(1000 * (at - stops[0])) for at in stops)]
    view.measure(((stops[0], level), (stops[-1], level)), view.paper((0.0, level))[1] + away)
    _reword_last(view, f"{'+'.join(map(str, gaps))}={sum(gaps)}")


def _reword_last(view: PaperView, text: str) -> None:
    item = view.drawing.items[-1]
    assert isinstance(item, Dimension)
    view.drawing.items[-1] = replace(item, label=replace(item.label, text=text))
