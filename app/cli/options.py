"""The command line's options. Each `help` is a key of the catalogue, put into words once the language is known."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer


class Language(StrEnum):
    ja = "ja"
    en = "en"


def option(name: str, key: str | None = None) -> Any:
    return typer.Option(f"--{name}", help=key or name, show_default=False)


def argument(key: str) -> Any:
    return typer.Argument(help=key, show_default=False)


Lang = Annotated[Language | None, option("lang")]
Json = Annotated[bool, option("json")]
Out = Annotated[Path | None, option("out")]
Only = Annotated[list[str] | None, option("only")]
ProjectFile = Annotated[Path, argument("project")]
