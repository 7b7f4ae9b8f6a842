"""The bounds that a schema puts on each of its numbers, lists and tables of free names."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from ...errors import KeyPath

ANY_STEP = "*"
"""In a place, any item of a list or any name of a table."""


class KeyBounds(NamedTuple):
    """The ends of a number, or the least and greatest count of a list or a table. A missing end is infinite."""

    place: KeyPath
    kind: Literal["float", "int", "list", "names"]
    low: float
    high: float
    above: bool = False  # `low` itself is refused
    below: bool = False  # and so is `high`

    def is_at(self, place: KeyPath) -> bool:
        return len(place) == len(self.place) and all(
            own in (ANY_STEP, step) for own, step in zip(self.place, place, strict=True)
        )


@cache
def bounds_in(schema: type[BaseModel]) -> tuple[KeyBounds, ...]:
    """Of a table and of all those inside it."""
    return tuple(_bounds(schema, (), ()))


def _bounds(annotation: Any, marks: Sequence[Any], place: KeyPath) -> Iterator[KeyBounds]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        yield from _bounds(arguments[0], (*arguments[1:], *marks), place)
    elif annotation in (float, int):
        ge, gt, le, lt = (_stated(marks, name) for name in ("ge", "gt", "le", "lt"))
        low, high = max([-math.inf, *ge[-1:], *gt[-1:]]), min([math.inf, *le[-1:], *lt[-1:]])
        yield KeyBounds(place, "int" if annotation is int else "float", low, high, low in gt, high in lt)
    elif origin in (list, dict) or (origin is tuple and ... in arguments):
        least, most = [0, *_stated(marks, "min_length")][-1], [math.inf, *_stated(marks, "max_length")][-1]
        yield KeyBounds(place, "names" if origin is dict else "list", least, most)
        yield from _bounds(arguments[origin is dict], (), (*place, ANY_STEP))
    elif origin is tuple:
        for index, argument in enumerate(arguments):
            yield from _bounds(argument, (), (*place, index))
    elif origin is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for key, field in annotation.model_fields.items():
            yield from _bounds(field.annotation, field.metadata, (*place, key))
    elif origin is not Literal:  # a union
        for argument in arguments:
            yield from _bounds(argument, marks, place)


def _stated(marks: Sequence[Any], name: str) -> list[float]:
    """Each value that the marks give to one constraint. The last holds."""
    flat = (part for mark in marks for part in (mark.metadata if isinstance(mark, FieldInfo) else [mark]))
    return [value for mark in flat if (value := getattr(mark, name, None)) is not None]
