"""A symbol's value and unit, as they are printed."""

from ...analysis.core.symbols import SYMBOLS
from ...language import fixed


def amount(symbol: str, value: float, extra_digits: int = 0) -> str:
    style = SYMBOLS[symbol]
    return fixed(value, style.digits + extra_digits) + ("°" if style.unit == "°" else "")


def unit_of(symbol: str) -> str:
    return "" if SYMBOLS[symbol].unit == "°" else SYMBOLS[symbol].unit
