"""Which reader a file goes to. Each is imported only when needed: most take longer to load than a wall to check."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ...errors import InputError
from ...language import say

if TYPE_CHECKING:
    from ...model.schema.ground import SourceTable
    from .linework import Linework

Family = Literal["drawing", "model", "table", "xml"]

_ADAPTERS = {".dxf": "dxf", ".dwg": "dwg", ".jww": "jww", ".sfc": "sxf", ".p21": "sxf"}
FAMILIES: dict[str, Family] = {
    **dict.fromkeys(_ADAPTERS, "drawing"),
    ".ifc": "model",
    **dict.fromkeys((".csv", ".tsv", ".txt", ".xlsx", ".xlsm"), "table"),
    ".xml": "xml",
}
_KEYS: dict[Family, tuple[str, ...]] = {
    "drawing": ("layer", "number", "handle", "window", "units", "scale", "vertical_scale", "plane"),
    "model": ("element", "station", "number"),
    "table": ("sheet", "columns", "units"),
    "xml": ("alignment", "station", "layer"),
}


def family_of(path: Path) -> Family:
    if path.suffix.lower() not in FAMILIES:
        raise InputError(say("error.file_format", suffix=path.suffix, known=tuple(FAMILIES)), file=path)
    return FAMILIES[path.suffix.lower()]


def check_keys(source: SourceTable, path: Path) -> None:
    """A key that the format has no use for would be passed over in silence."""
    known = _KEYS[family_of(path)]
    for key, value in source:
        if value is not None and key not in ("file", *known):
            raise InputError(say("error.key_not_for_format", key=key, suffix=path.suffix, known=known), (key,))


def read_linework(path: Path, plane: str | None = None) -> Linework:
    suffix = path.suffix.lower()
    adapter = import_module(f".{_ADAPTERS[suffix]}", __package__)
    collecting = gc.isenabled()
    gc.disable()  # a large drawing is a million objects, all in use, which the collector would scan again and again
    try:
        with damage(path, suffix[1:].upper()):
            return adapter.read(path, plane)
    finally:
        if collecting:
            gc.enable()


@contextmanager
def damage(path: Path, form: str) -> Iterator[None]:
    """Libraries meet damage with whatever exception the damaged value causes; those in Rust, with a BaseException."""
    try:
        yield
    except InputError as error:
        raise (error if error.file else InputError(error.message, file=path)) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        cause = str(error).strip()[:200] or type(error).__name__
        raise InputError(say("error.file_damaged", form=form, cause=cause), file=path) from None
