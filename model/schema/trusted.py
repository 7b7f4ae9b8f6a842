"""Tables from data that is known to be valid. No validator is built, which takes far longer than running it."""

from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from .table import Table

AnyTable = TypeVar("AnyTable", bound=Table)


def trusted(schema: type[AnyTable], data: dict[str, Any]) -> AnyTable:
    """What `schema.model_validate` gives for valid data. For yoheki's own files, on which a test compares the two."""
    fields = schema.model_fields
    return schema.model_construct(**{key: _typed(fields[key].annotation, value) for key, value in data.items()})


def _typed(annotation: Any, value: Any) -> Any:
    """TOML's value as the annotation has it: a float for an integer, a tuple for an array, a Table for a table."""
    if isinstance(value, bool | float | str) or annotation in (Any, int):
        return value
    if annotation is float:
        return float(value)
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Annotated, Union, UnionType):  # the other sides of a union are words, `false` or None
        return _typed(arguments[0], value)
    if origin is list:
        return [_typed(arguments[0], item) for item in value]
    if origin is tuple:
        return tuple(_typed(kind, item) for kind, item in zip(arguments, value, strict=True))
    if origin is dict:
        return {name: _typed(arguments[1], item) for name, item in value.items()}
    return value if origin is Literal else trusted(annotation, value)
