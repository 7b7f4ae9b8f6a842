"""Messages as keys and arguments, put into words only when the reader's language is known.

The key `error.unknown_key` is the entry `unknown_key` of error.toml, a pair [Japanese, English].
A topic may go on in files such as error-reading.toml, which are read only if the first lacks the key.
"""

from __future__ import annotations

import locale
import os
import string
import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

from .numbers import fixed, trimmed

LANGUAGES: tuple[str, ...] = ("ja", "en")


@dataclass(frozen=True, slots=True)
class Text:
    key: str
    arguments: tuple[tuple[str, Any], ...] = ()

    def render(self, language: str) -> str:
        template = _entry(self.key)[LANGUAGES.index(language)]
        return _Formatter(language).vformat(template, (), dict(self.arguments))


Words = Text | str
"""A catalogue message, or text that is the same in every language (a user's own, a number)."""


def say(key: str, /, **arguments: Any) -> Text:
    return Text(key, tuple(arguments.items()))


def named(group: str, name: str) -> Words:
    """The catalogue's word for a name from a standard or a project, or the name itself if it is the user's own."""
    try:
        _entry(f"term.{group}_{name}")
    except KeyError:
        return name
    return Text(f"term.{group}_{name}")


def put(words: Words, language: str) -> str:
    return words if isinstance(words, str) else words.render(language)


def topic(name: str, language: str) -> dict[str, str]:
    """A whole file's templates, for a reader that fills them in itself."""
    entries = _file(Path(__file__).with_name(f"{name}.toml"))
    return {key: texts[LANGUAGES.index(language)] for key, texts in entries.items()}


def system_language() -> str:
    variables = ("YOHEKI_LANG", "LC_ALL", "LC_MESSAGES", "LANG")
    name = next(filter(None, map(os.environ.get, variables)), None)
    if name is None:
        try:
            name = locale.getlocale()[0] or ""  # "Japanese_Japan" on Windows
        except ValueError:
            name = ""
    return "ja" if name.lower().startswith("ja") else "en"


@cache
def _entry(key: str) -> list[str]:
    topic, _, name = key.partition(".")
    folder = Path(__file__).parent
    for path in chain([folder / f"{topic}.toml"], folder.glob(f"{topic}-*.toml")):
        if name in _file(path):
            return _file(path)[name]
    raise KeyError(key)


@cache
def _file(path: Path) -> dict[str, list[str]]:
    return tomllib.loads(path.read_text(encoding="utf-8"))


class _Formatter(string.Formatter):
    """`{x:2}` is x to two decimals; a tuple is a list of its items."""

    def __init__(self, language: str) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Text):
            return value.render(self.language)
        if isinstance(value, tuple):
            comma = "、" if self.language == "ja" else ", "
            return comma.join(self.format_field(item, format_spec) for item in value)
        if format_spec:
            return fixed(value, int(format_spec))
        return trimmed(value) if isinstance(value, float) else str(value)
