"""Setting-out strings: the places of a row of bars as dimensions, as 100, 39@250=9750, 150."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from ..drawing.model import DIMENSION, Dimension, PaperView


def strings(start: float, places: Sequence[float], end: float) -> list[tuple[int, int]]:
    """Runs of equal gaps from one end to the other, each as a count and a gap in mm. They add up to the whole."""
    stops = [round(1000 * (at - start)) for at in (start, *sorted(places), end)]
    first, *between, last = (b - a for a, b in pairwise(stops))
    return [(1, first), *((len(list(run)), gap) for gap, run in groupby(between)), (1, last)]


def draw_string(
    view: PaperView, start: float, places: Sequence[float], end: float, edge: float, away: float, upright: bool = False
) -> None:
    """The string `away` paper mm from an edge. Short gaps at its end share one dimension, as 150+100."""
    parts: list[tuple[list[str], int]] = []
    for count, gap in strings(start, places, end):
        text, run = f"{count}@{gap}={count * gap}" if count > 1 else str(gap), count * gap
        short = view.metres(12.0) * 1000
        if len(parts) > 1 and run < short and parts[-1][1] < short:
            before, length = parts.pop()
            parts.append(([*before, text], length + run))
        else:
            parts.append(([text], run))
    at = start
    for texts, run in parts:
        view.chain([at, at + run / 1000], edge, away, upright)
        item, at = view.drawing.items[-1], at + run / 1000
        assert isinstance(item, Dimension)
        text = texts[0] if len(texts) == 1 else "+".join(own.partition("=")[0] for own in texts) + f"={run}"
        view.drawing.items[-1] = replace(item, label=replace(item.label, text=text, height=2.2, style=DIMENSION))
