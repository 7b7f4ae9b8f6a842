"""The form of an entry in the table of symbols."""

from typing import NamedTuple


class Symbol(NamedTuple):
    letter: str  # what follows "_" is a subscript
    unit: str
    digits: int


def group(unit: str, digits: int, **letters: str) -> dict[str, Symbol]:
    return {key: Symbol(letter, unit, digits) for key, letter in letters.items()}
