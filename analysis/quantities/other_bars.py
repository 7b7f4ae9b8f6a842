"""The bars of corners and piles as marks, for their own schedule. The quantities count them as items of their own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...model.bars import Bar
from ...model.project import Wall
from ...model.rules.general import Rules
from ..core.context import Study
from ..rebar.corners import CornerBars
from ..rebar.marks import Mark, Path, bend_radius, laps_in, legs_of
from .formulas import Quantity


def corner_marks(wall: Wall, rules: Rules, corners: Iterable[CornerBars]) -> Iterator[Mark]:
    """For each corner, its level bars and its upright ones."""
    for number, bars in enumerate(corners):
        shapes = ("corner_level", bars.path), ("corner_upright", ((0.0, 0.0), (bars.height, 0.0)))
        for index, ((role, path), (length, count)) in enumerate(zip(shapes, bars.lengths, strict=True), 1):
            radius = bend_radius(Study(wall, rules), bars.bar)
            yield _mark(f"R{2 * number + index}", role, bars.bar.name, bars.bar, count, path, length, 0, 0.0, radius)


def pile_marks(wall: Wall, rules: Rules, quantities: Sequence[Quantity]) -> Iterator[Mark]:
    """The main bars and the hoops of all the piles. A hoop is one turn and a lap."""
    if not (piles := wall.piles):
        return
    counted = {quantity.item: quantity.terms[0].values for quantity in quantities}
    for name, item, called in (("P1", "pile_bars", piles.bars), ("P2", "pile_hoops", piles.hoops)):
        if called:
            length, lap = counted[item]["l_bar"], rules.detailing.lap * called.bar.size / 1000
            laps = 1 if item == "pile_hoops" else laps_in(length, 0.0, rules.stock_length)
            path, count = ((0.0, 0.0), (length - laps * lap, 0.0)), round(counted[item]["count"])
            yield _mark(
                name, f"item_{item}", str(called), called.bar, count, path, length, laps, lap, 0.0, rules.stock_length
            )


def _mark(
    name: str,
    role: str,
    called: str,
    bar: Bar,
    count: int,
    path: Path,
    length: float,
    laps: int,
    lap: float,
    radius: float,
    stock: float = float("inf"),
) -> Mark:
    legs = tuple(1000 * leg for leg in legs_of(path))
    return Mark(name, role, called, bar, count, legs, length, laps, lap, radius, path, copies=(path,), stock=stock)
