"""A step's expression laid out as mathematics, with its brackets decided, for any writer to set."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import pi
from typing import Literal

from ...analysis.core.expression import Node
from ...analysis.core.formula import Step
from ...analysis.core.symbols import SYMBOLS
from ...language import trimmed
from .amounts import amount


@dataclass(frozen=True, slots=True)
class Atom:
    """One symbol, number, operator or name of a function."""

    kind: Literal["symbol", "number", "operator", "function"]
    text: str  # in a symbol, what follows "_" is a subscript


@dataclass(frozen=True, slots=True)
class Group:
    """A row of anything; a fraction or a power of two parts; a root, brackets or bars around one."""

    kind: Literal["row", "fraction", "power", "root", "brackets", "bars"]
    parts: tuple[Math, ...]


Math = Atom | Group
_SUM, _PRODUCT, _ATOM = 1, 2, 3
_INVERSES = {"asin": "sin", "atan": "tan"}


def letter(symbol: str) -> Atom:
    return Atom("symbol", SYMBOLS[symbol].letter)


def symbolic(step: Step) -> Math | None:
    tree = step.tree()
    return tree and _Setter(letter, "·").set(tree)[0]


def substituted(step: Step) -> Math:
    tree = step.tree()
    if tree is None:
        return Atom("number", amount(step.symbol, step.value))
    return _Setter(lambda name: Atom("number", amount(name, step.values[name])), "×").set(tree)[0]


def plain(math: Math) -> str:
    """On one line, for a table's cell."""
    if isinstance(math, Atom):
        return f" {math.text} " if math.kind == "operator" and math.text != "," else math.text
    if math.kind in ("fraction", "power"):
        sides = (plain(part) if isinstance(part, Atom) else f"({plain(part)})" for part in math.parts)
        return ("/" if math.kind == "fraction" else "^").join(sides)
    inside = "".join(map(plain, math.parts))
    return {"row": "{}", "root": "√({})", "brackets": "({})", "bars": "|{}|"}[math.kind].format(inside)


def working_text(terms: tuple[Step, ...]) -> str:
    """The terms of a sum with their numbers put in, as one line of text."""
    return " + ".join(plain(substituted(term)) for term in terms).replace("+ −", "− ")


def is_tall(math: Math) -> bool:
    return isinstance(math, Group) and (math.kind == "fraction" or any(map(is_tall, math.parts)))


def letters_of(stem: str) -> list[tuple[str, bool]]:
    """A symbol's stem in pieces, each with whether it is italic: the names of functions, Σ, Δ and signs are not."""
    pieces = re.findall(r"sin|cos|tan|.", stem)
    return [(piece, bool(re.fullmatch("[A-Za-zα-ω]", piece))) for piece in pieces]


def _row(*parts: Math) -> Group:
    return Group("row", parts)


def _constant(value: float) -> Math:
    if value == pi:
        return Atom("number", "π")
    if value in (1e3, 1e6) and isinstance(value, float):
        return Group("power", (Atom("number", "10"), Atom("number", "3" if value == 1e3 else "6")))
    ratio = Fraction(value).limit_denominator(12)
    return Atom("number", str(ratio) if ratio.denominator % 3 == 0 and float(ratio) == value else trimmed(value))


@dataclass(frozen=True)
class _Setter:
    """Lays out an expression with these leaves and this sign for a product."""

    leaf: Callable[[str], Atom]
    times: str

    def set(self, node: Node) -> tuple[Math, int]:
        """The layout, and how tightly it binds."""
        kind, operands = node.kind, node.operands
        if kind in ("symbol", "number"):
            math = self.leaf(operands[0]) if kind == "symbol" else _constant(operands[0])
            if isinstance(math, Atom) and math.text.startswith("-"):
                return Atom("number", "−" + math.text[1:]), _SUM
            return math, _ATOM
        if kind in ("+", "-"):
            right = self.tight(operands[1], _PRODUCT)
            return _row(self.loose(operands[0]), Atom("operator", "+" if kind == "+" else "−"), right), _SUM
        if kind == "*":
            left, right = (self.tight(operand, _PRODUCT) for operand in operands)
            return _row(left, Atom("operator", self.times), right), _PRODUCT
        if kind == "neg":
            return _row(Atom("number", "−"), self.tight(operands[0], _PRODUCT)), _SUM
        if kind == "/":
            return Group("fraction", tuple(map(self.loose, operands))), _PRODUCT
        if kind == "^":
            base, exponent = operands[0], self.loose(operands[1])
            if base.kind in ("sin", "cos", "tan"):
                return self.call(Group("power", (Atom("function", base.kind), exponent)), base), _PRODUCT
            return Group("power", (self.tight(base, _ATOM), exponent)), _PRODUCT
        return self.function(node)

    def function(self, node: Node) -> tuple[Math, int]:
        """As `set`, for a root, an absolute value or a named function."""
        kind, operands = node.kind, node.operands
        if kind in ("sqrt", "abs"):
            return Group("root" if kind == "sqrt" else "bars", (self.loose(operands[0]),)), _ATOM
        if kind in _INVERSES:
            return self.call(Group("power", (Atom("function", _INVERSES[kind]), Atom("number", "−1"))), node), _PRODUCT
        return self.call(Atom("function", kind), node), _PRODUCT

    def loose(self, node: Node) -> Math:
        return self.set(node)[0]

    def tight(self, node: Node, needed: int) -> Math:
        math, binding = self.set(node)
        return math if binding >= needed else Group("brackets", (math,))

    def call(self, name: Math, node: Node) -> Math:
        first, *rest = map(self.loose, node.operands)
        return _row(
            name, Group("brackets", (first, *(part for item in rest for part in (Atom("operator", ","), item))))
        )
