"""A wall along a line: its blocks, their drain holes, and their quantities by average end areas (平均断面法)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import filterfalse, pairwise
from typing import NamedTuple

from ...geom.section import Point, measure
from ...language import Text, Words, say
from ...model.project import Project
from ..core.verdict import Status, overall
from ..quantities.formulas import combined, mass_of
from ..rebar.cuts import cuts_of
from ..rebar.marks import Mark
from ..results import Assumption
from .bars import block_marks
from .block import Block
from .corners import corner_quantities, is_of_corner
from .drains import drain_holes


class Measured(NamedTuple):
    """One quantity of a block or a line."""

    item: str
    grade: Words
    symbol: str
    total: float
    strips: tuple[tuple[float, float, float], ...] = ()  # the amounts per metre at two sections, and the length between

    @property
    def kind(self) -> tuple[str, Words]:
        """What is summed together. The grade of piles holds their number, which is no part of that."""
        return self.item, _counted(self.grade, 0)


def _count(grade: Words) -> int:
    return dict(grade.arguments).get("count", 0) if isinstance(grade, Text) else 0


def _counted(grade: Words, count: int) -> Words:
    return (
        say(grade.key, **dict(grade.arguments) | {"count": count})
        if isinstance(grade, Text) and _count(grade)
        else grade
    )


class Built(NamedTuple):
    """A block with its drain holes and quantities."""

    block: Block
    drains: tuple[Point, ...]
    quantities: tuple[Measured, ...]

    @property
    def marks(self) -> tuple[Mark, ...]:
        """Every bar, at the length that its station needs."""
        return block_marks(self.block)


@dataclass(frozen=True, slots=True)
class LineResults:
    """What `yoheki.check_line` returns."""

    project: Project  # of one section, with the line's own inputs
    blocks: tuple[Built, ...]
    assumptions: tuple[Assumption, ...]
    designed: str | None = None  # after sizing: the text of a project, for the same folder, that gives these results

    @property
    def status(self) -> Status:
        return overall(check for built in self.blocks for one in built.block.sections for check in one.results.checks)

    @property
    def ok(self) -> bool:
        return self.status == "passed"

    @property
    def totals(self) -> tuple[Measured, ...]:
        sums: dict[str, dict[Words, Measured]] = {}
        for new in (quantity for built in self.blocks for quantity in built.quantities):
            old = sums.setdefault(new.item, {}).get(new.kind[1])
            if old:
                new = new._replace(
                    grade=_counted(new.grade, _count(old.grade) + _count(new.grade)), total=old.total + new.total
                )
            sums[new.item][new.kind[1]] = new._replace(strips=())
        return tuple(quantity for grades in sums.values() for quantity in grades.values())


def assemble(project: Project, blocks: Sequence[Block], notes: Iterable[Text]) -> LineResults:
    """A line's results from its checked blocks."""
    built = []
    for block, following in zip(blocks, (*blocks[1:], None), strict=True):
        marks = block_marks(block)
        quantities = _with_steel_of(marks, block, list(_averaged(block)))
        counted = next((quantity.total for quantity in quantities if quantity.item == "drains"), 0.0)
        holes = drain_holes(block, project.standard.rules.drains.area) if counted else ()
        for index, quantity in enumerate(quantities):
            if quantity.item in ("drains", "drain_pipe"):  # as many as the elevation shows
                total = len(holes) * (quantity.total / counted)
                quantities[index] = quantity._replace(total=total, strips=())
        quantities += [Measured(q.item, q.grade, q.symbol, q.total) for q in combined(corner_quantities(block))]
        if following:
            quantities.append(Measured("joints", "", "form_area", min(_areas(block)[-1], _areas(following)[0])))
        built.append(Built(block, holes, tuple(quantities)))
    return LineResults(project, tuple(built), _assumptions(blocks, notes))


def _with_steel_of(marks: Sequence[Mark], block: Block, quantities: list[Measured]) -> list[Measured]:
    """The steel is that of the block's own bar schedule, not an average of its sections."""
    masses: dict[str, float] = {}
    for cut in sorted(cuts_of(marks), key=lambda cut: cut.bar.size):
        grade = f"{block.drawn.wall.steel} {cut.bar.name}"
        masses[grade] = masses.get(grade, 0.0) + mass_of(cut).value
    first = next((index for index, one in enumerate(quantities) if one.item == "steel"), 0)
    steel = (Measured("steel", grade, "mass", mass) for grade, mass in masses.items())
    return [*quantities[:first], *steel, *(one for one in quantities[first:] if one.item != "steel")]


def _areas(block: Block) -> list[float]:
    return block.along(measure(section.wall.parts.outline).area for section in block.sections)


def _averaged(block: Block) -> Iterator[Measured]:
    amounts: dict[tuple[str, Words, str], list[float]] = {}
    for index, section in enumerate(block.sections):
        for quantity in filterfalse(is_of_corner, section.result.quantities):
            key = quantity.item, quantity.grade, quantity.symbol
            amounts.setdefault(key, [0.0] * len(block.sections))[index] += quantity.per_metre
    for key, values in amounts.items():
        points = zip(block.stations, block.along(values), strict=True)
        strips = tuple((a[1], b[1], b[0] - a[0]) for a, b in pairwise(points))
        yield Measured(*key, sum((a + b) / 2 * length for a, b, length in strips), strips)


def _assumptions(blocks: Sequence[Block], notes: Iterable[Text]) -> tuple[Assumption, ...]:
    """The assumptions of every section, each once. What is true of some sections only is given with its blocks."""
    holders: dict[Text, dict[str, None]] = {}
    counts: dict[Text, int] = {}
    for block in blocks:
        for section in block.sections:
            for text in dict.fromkeys(item.text for item in section.results.assumptions):
                holders.setdefault(text, {})[block.name] = None
                counts[text] = counts.get(text, 0) + 1
    every = sum(len(block.sections) for block in blocks)
    found = [Assumption(None if counts[text] == every else ", ".join(names), text) for text, names in holders.items()]
    return *(Assumption(None, note) for note in dict.fromkeys(notes)), *sorted(found, key=lambda item: bool(item.wall))
