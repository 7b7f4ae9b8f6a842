"""What a form shows of a key beyond its type and its words, as marks on the key's annotation.

A mark on a shared type, such as the unit of `Size`, holds for every key of that type unless the key has its own.
"""

from collections.abc import Iterator
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel

from ...language import Words, say


class Fact:
    """One mark. To pydantic it is a group of no constraints, which adds nothing to the work of building a validator."""

    __is_annotated_types_grouped_metadata__ = True

    def __init__(self, name: str, value: Any) -> None:
        self.name, self.value = name, value

    def __iter__(self) -> Iterator[object]:
        return iter(())


def unit(name: Words) -> Fact:
    return Fact("unit", name)


def yen_per(measure: str) -> Fact:
    return unit(say("field.unit-yen", per=measure))


def units_by_kind(**units: str) -> Fact:
    """The unit of a load's key, for the kinds of load where it is not the usual one."""
    return Fact("kind_units", tuple(units.items()))


def headings(*headings: Words) -> Fact:
    """The headings of an array's columns."""
    return Fact("columns", headings)


def heading(name: str) -> Words:
    """A heading that is a word, and so stands in the catalogue."""
    return say(f"field.column-{name}")


def names_of(table: str) -> Fact:
    """The key takes the names that the project gives to its `soils`, `walls` or `loads`."""
    return Fact("names", table)


def examples(*values: str) -> Fact:
    return Fact("examples", values)


def branches(*names: str) -> Fact:
    """The names of a union's branches, in order. Each is the catalogue's `field.form-NAME`."""
    return Fact("forms", names)


BASIC = Fact("basic", True)
"""An ordinary job needs the key, though its table does not require it."""

METRES, MILLIMETRES, DEGREES, NO_UNIT = unit("m"), unit("mm"), unit("°"), unit("")
KN_PER_M, KN_PER_M2, KN_PER_M3, N_PER_MM2 = unit("kN/m"), unit("kN/m²"), unit("kN/m³"), unit("N/mm²")


def facts_of(table: type[BaseModel], key: str) -> dict[str, Any]:
    """The marks on a key and on the types inside it, by name. The outermost holds."""
    field = table.model_fields[key]
    return {mark.name: mark.value for mark in (*_marks(field.annotation), *field.metadata) if isinstance(mark, Fact)}


def _marks(annotation: Any) -> Iterator[Any]:
    arguments = get_args(annotation)
    if get_origin(annotation) is Annotated:
        yield from _marks(arguments[0])
        yield from arguments[1:]
    else:
        for argument in arguments:
            yield from _marks(argument)
