"""Messages as keys and arguments, put into words only when the reader's language is known.

There is one file for each subject. The key `error.unknown_key` is the entry `unknown_key` in the [error] section of
any of them. An entry is a pair [Japanese, English] on one line. The sections, or topics, are:

    term    names of things               report  the report's headings and sentences
    symbol  names of printed quantities   sheet   words on drawings and in tables
    note    assumptions and reasons       field   a project key's "label | help", as TABLE-KEY
    error   a cause, then its remedy      cli, page   the command line and the web page
    rule    a rule's "name | value"

A note may read "statement | advice". A report prints the statement alone, so what tells the user how to mend the file
goes after the bar. The Japanese of [note] and [report] is in the である style.

In [field], choice-GROUP-VALUE names a value, and TABLE-any serves every key of a table that [term] already names.
"""

from __future__ import annotations

import locale
import os
import string
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from .numbers import fixed, trimmed

LANGUAGES: tuple[str, ...] = ("ja", "en")
BAR = " | "  # between the parts of an entry


@dataclass(frozen=True, slots=True)
class Text:
    """A key of the catalogue, with its arguments."""

    key: str
    arguments: tuple[tuple[str, Any], ...] = ()

    def render(self, language: str) -> str:
        whole = template(self.key, language)
        if self.key.startswith("note."):
            whole = whole.replace(BAR, "" if language == "ja" else " ")
        return filled(whole, dict(self.arguments), language)


Words = Text | str
"""A catalogue message, or text that is the same in every language (a user's own, a number)."""


def say(key: str, /, **arguments: Any) -> Text:
    return Text(key, tuple(arguments.items()))


def template(key: str, language: str) -> str:
    """An entry with its arguments still to be filled in. Raises KeyError if there is none."""
    return _entry(key)[LANGUAGES.index(language)]


def filled(text: str, arguments: Mapping[str, Any], language: str) -> str:
    return _Formatter(language).vformat(text, (), arguments)


def subject_of(key: str) -> str:
    """The name of the file that holds an entry, without its ending."""
    if (found := _line_of(key)) is None:
        raise KeyError(key)
    return found[0]


def named(group: str, name: str) -> Words:
    """The catalogue's word for a name from a standard or a project, or the name itself if it is the user's own."""
    key = f"term.{group}_{name}"
    return Text(key) if _line_of(key) else name


def put(words: Words, language: str) -> str:
    return words if isinstance(words, str) else words.render(language)


def topic(name: str, language: str) -> dict[str, str]:
    """All the templates of a topic, for a reader that fills them in itself."""
    entries = tomllib.loads(b"".join(lines for _, lines in _sections()[name]).decode())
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
    """Only the entry's own line is parsed: parsing the whole catalogue would take longer than checking a wall."""
    if (found := _line_of(key)) is None:
        raise KeyError(key)
    (texts,) = tomllib.loads(found[1].decode()).values()
    return texts


@lru_cache(maxsize=10_000)  # bounded, since users' own names are sought too
def _line_of(key: str) -> tuple[str, bytes] | None:
    """The subject that has an entry, and the entry's line."""
    topic, _, name = key.partition(".")
    opening = f"\n{name} = [".encode(errors="replace")
    for subject, lines in _sections().get(topic, ()):
        if (start := lines.find(opening)) >= 0:
            return subject, lines[start : lines.index(b"\n", start + 1) + 1]
    return None


@cache
def _sections() -> dict[str, list[tuple[str, bytes]]]:
    """By topic, each subject's name and lines. They stay bytes, since a run decodes one entry in a hundred."""
    sections: dict[str, list[tuple[str, bytes]]] = {}
    folder = Path(__file__).parent
    for name in sorted(path.name for path in folder.iterdir() if path.suffix == ".toml"):
        for section in (folder / name).read_bytes().split(b"\n[")[1:]:
            topic, _, lines = section.partition(b"]")
            sections.setdefault(topic.decode(), []).append((name.removesuffix(".toml"), lines + b"\n"))
    return sections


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
