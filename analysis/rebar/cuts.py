"""Bars as they are cut and bent: one line of a schedule for each length, with legs that add up to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...model.bars import Bar
from .marks import STEP, Mark, legs_of, round_up_to_10mm

_STEP_MM = round(1000 * STEP)


@dataclass(frozen=True, slots=True)
class BarCut:
    """The bars of a mark that have one length."""

    mark: str  # W1, or W1-3 where the mark has several lengths (変化筋)
    source: Mark
    legs: tuple[int, ...]  # mm; with the laps they add up to the length
    length: float  # m
    count: int
    stations: tuple[float, ...] = ()  # of the bars that lie across the wall

    @property
    def bar(self) -> Bar:
        return self.source.bar


def cuts_by_mark(marks: Sequence[Mark]) -> dict[str, list[BarCut]]:
    """Marks that share a name, as along a wall of changing height, are taken together."""
    found: dict[str, dict[float, BarCut]] = {}
    for mark in marks:
        own = found.setdefault(mark.mark, {})
        shapes = [legs_of(path, mark.straddle) for path in mark.copies] or [[leg / 1000 for leg in mark.legs]]
        for legs in shapes:
            laps = mark.laps * mark.lap
            length = round_up_to_10mm(sum(legs) + laps)
            cut = own.get(length) or BarCut(mark.mark, mark, _rounded(legs, length - laps), length, 0)
            own[length] = replace(
                cut, count=cut.count + mark.count // len(shapes), stations=(*cut.stations, *mark.stations)
            )
    return {
        name: [
            replace(own[length], mark=f"{name}-{number}" if len(own) > 1 else name)
            for number, length in enumerate(sorted(own, reverse=True), 1)
        ]
        for name, own in found.items()
    }


def cuts_of(marks: Sequence[Mark]) -> list[BarCut]:
    return [cut for cuts in cuts_by_mark(marks).values() for cut in cuts]


def _rounded(legs: Sequence[float], run: float) -> tuple[int, ...]:
    """Each leg to the nearest step. The two end legs take up the rest, alike if they are alike."""
    found = [max(_STEP_MM * round(leg / STEP), _STEP_MM) for leg in legs]
    rest = round(1000 * run) - sum(found)
    if len(found) > 1 and found[0] == found[-1] and rest % 2 == 0:
        found[0] = found[-1] = found[0] + rest // 2
    else:
        found[0 if found[0] > found[-1] else -1] += rest
    return tuple(found)
