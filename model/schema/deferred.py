"""Models whose validators are built one at a time, each when a file first has such a table.

Pydantic builds the validator of every table that a model may hold, and a project holds few of them. That takes longer
than checking a wall. Errors, dumps and the JSON Schema are those of ordinary nested models.
"""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, PydanticKnownError, core_schema


class Deferred(BaseModel):
    """Inside another model it stands as a call of its own validator."""

    model_config = ConfigDict(defer_build=True)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler, /) -> CoreSchema:
        if handler.field_name is None:
            return handler(source)
        dump = core_schema.plain_serializer_function_ser_schema(cls._dump, info_arg=True)
        return core_schema.no_info_plain_validator_function(cls._validate, serialization=dump)

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: CoreSchema, handler: GetJsonSchemaHandler, /) -> dict[str, Any]:
        if schema["type"] != "function-plain":
            return handler(schema)
        cls.model_rebuild()
        reference = handler(core_schema.definitions_schema(cls.__pydantic_core_schema__, []))
        return {"allOf": [reference]}  # pydantic would put the table itself in the place of a bare reference

    @classmethod
    def _validate(cls, value: Any) -> Any:
        """Only a mapping needs the validator. A number or `false` is here as another side of a union is tried."""
        if isinstance(value, cls):
            return value
        if not isinstance(value, Mapping):
            raise PydanticKnownError("model_type", {"class_name": cls.__name__})
        return cls.model_validate(value)

    @classmethod
    def _dump(cls, value: Any, asked: core_schema.SerializationInfo) -> Any:
        if not isinstance(value, cls):  # it belongs to another side of a union
            return value
        cls.model_rebuild()
        options = ("mode", "include", "exclude", "exclude_unset", "exclude_defaults", "exclude_none")
        return cls.__pydantic_serializer__.to_python(value, **{name: getattr(asked, name) for name in options})
