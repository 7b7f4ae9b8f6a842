"""A formula is written once: the function that gives the value also gives the report's line."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...language import Words
from .expression import Node, Value
from .verdict import Check

_new = tuple.__new__  # makes a named tuple in half the time, and a check makes thousands of steps


@dataclass(frozen=True, slots=True)
class Formula:
    """A function whose parameters, like its result, are named by keys of `symbols.SYMBOLS`."""

    symbol: str
    function: Callable[..., Value]
    rule: str | None  # the entry of the standard whose source is this formula's clause

    def __call__(self, **values: Value) -> Value:
        return self.function(**values)


def formula(symbol: str, rule: str | None = None) -> Callable[[Callable[..., Value]], Formula]:
    return lambda function: Formula(symbol, function, rule)


class Step(NamedTuple):
    """One line of working: a formula with the numbers put in, or a value that was given or looked up."""

    symbol: str
    value: float
    formula: Formula | None
    values: dict[str, float]
    remark: Words = ""

    def tree(self) -> Node | None:
        if self.formula is None:
            return None
        tree = self.formula(**{name: Node("symbol", (name,)) for name in self.values})
        return tree if isinstance(tree, Node) else None


class Stage(NamedTuple):
    """One heading of the report: its working, and the checks that it ends in."""

    name: str  # the heading is report.stage_<name>
    steps: tuple[Step, ...]
    checks: tuple[Check, ...] = ()


class Silent:
    """Evaluates and keeps nothing: for searches, which run the same formulas on arrays."""

    def __call__(self, formula: Formula, symbol: str | None = None, /, **values: Value) -> Value:
        return formula.function(**values)

    def given(self, symbol: str, value: Value, remark: Words = "") -> Value:
        return value


class Working(Silent):
    """Evaluates and keeps each step."""

    def __init__(self) -> None:
        self._steps: list[Step] = []

    def __call__(self, formula: Formula, symbol: str | None = None, /, **values: Value) -> Value:
        value = float(formula.function(**values))
        self._steps.append(_new(Step, (symbol or formula.symbol, value, formula, values, "")))
        return value

    def given(self, symbol: str, value: Value, remark: Words = "") -> Value:
        value = float(value)
        self._steps.append(_new(Step, (symbol, value, None, {}, remark)))
        return value

    def repeat(self, steps: tuple[Step, ...]) -> None:
        """Take in steps that were worked out elsewhere."""
        self._steps += steps

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)


SILENT = Silent()


def present(**values: float) -> dict[str, float]:
    """The values that are not zero. A term left to its default of zero is left out of the printed formula too."""
    return {name: value for name, value in values.items() if value}
