"""A message as a report prints it: the statement without the advice, and every key of the project file in words.

The console and the JSON keep the keys, since the user needs them to mend the file.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from ...language import Text, Words, named, put, say
from ...language.catalogue import BAR, filled, template
from ...model.schema.labels import choice_label, term
from .key_words import key_in_words

_PATH = r"[a-z][a-z_]*(?:\.[a-z_]+)*"
_MARKED = rf"\{{[^}}]*}}|`({_PATH})`|\[+({_PATH})]+|(?<![\w.])([a-z]+(?:[._][a-z]+)+)"
_KEYS = {"en": re.compile(_MARKED, re.ASCII), "ja": re.compile(rf"{_MARKED}|\b([a-z]{{4,}})\b", re.ASCII)}
"""A key in a template. In English it has backticks, brackets, a dot or an underscore; in Japanese it is any word."""
_LOOSE_SPACE = re.compile(r"(?<=[\u3041-\u9fff、。）」]) (?=[「のはをとにがでもや、。])|(?<=」) (?=[\u3041-\u9fff（])")
_KEY_ARGUMENTS, _CASE_ARGUMENTS = ("key", "keys"), ("case", "known")
_SOIL_ARGUMENTS = ("soil", "soils", "named", "others")
_KINDS = ("ground", "pile_soil", "load")  # the groups in which an argument `kind` is sought


class OwnNames(NamedTuple):
    """The word to print for a name that the project gives, where that is another."""

    soils: Mapping[str, str]
    cases: Mapping[str, str]


_NO_NAMES = OwnNames({}, {})


def statement(words: Words, language: str, names: OwnNames = _NO_NAMES) -> str:
    if isinstance(words, str):
        return words
    arguments = dict(words.arguments)
    if words.key.startswith("note."):
        text = filled(_statement(words.key, language), _arguments(arguments, language, names), language)
    else:
        plain = {name: _argument(name, value, language, names) for name, value in arguments.items()}
        text = filled(template(words.key, language), plain, language)
    return _LOOSE_SPACE.sub("", text) if language == "ja" else text


def advice(text: Text, language: str) -> str:
    """What the user may do about a note, and about those within it. It keeps its keys."""
    return (" " if language == "en" else "").join(_advice(text, language))


def keys_named(text: Text, language: str) -> list[str]:
    """The keys that `statement` puts into words, as the project file spells them."""
    found = _KEYS[language].finditer(template(text.key, language).partition(BAR)[0])
    keys = [key for match in found if (key := _key_of(match)) and key_in_words(key, language)]
    for name, value in text.arguments:
        for item in value if isinstance(value, tuple) else (value,):
            if isinstance(item, Text):
                keys += keys_named(item, language) if item.key.startswith("note.") else ()
            elif name in _KEY_ARGUMENTS:
                keys.append(item)
    return list(dict.fromkeys(keys))


def _advice(text: Text, language: str) -> Iterator[str]:
    for _, value in text.arguments:
        if isinstance(value, Text) and value.key.startswith("note."):
            yield from _advice(value, language)
    if rest := template(text.key, language).partition(BAR)[2]:
        yield filled(rest, dict(text.arguments), language)


def _key_of(match: re.Match[str]) -> str | None:
    return next(filter(None, match.groups()), None)


def _quoted(name: str, language: str) -> str:
    return put(say("rule.key", name=name), language)


@cache
def _statement(key: str, language: str) -> str:
    def label(match: re.Match[str]) -> str:
        found = (spelt := _key_of(match)) and key_in_words(spelt, language)
        return _quoted(found.name, language) if found else match[0]

    return _KEYS[language].sub(label, template(key, language).partition(BAR)[0])


def _arguments(arguments: dict[str, Any], language: str, names: OwnNames) -> dict[str, Any]:
    """An argument's name says what it is: a key, that key's value, a load case, a soil or a kind."""

    def label(spelt: Words) -> Words:
        found = isinstance(spelt, str) and key_in_words(spelt, language, "case" in arguments)
        if not found:
            return spelt
        name = re.sub(r"(?<=[（(])[a-z_-]+(?=[）)])", lambda own: names.soils.get(own[0], own[0]), found.name)
        return _quoted(name, language)

    worded = {name: _argument(name, value, language, names) for name, value in arguments.items()}
    for name in arguments.keys() & _KEY_ARGUMENTS:
        value = arguments[name]
        worded[name] = tuple(map(label, value)) if isinstance(value, tuple) else label(value)
    if "value" in arguments and isinstance(key := arguments.get("key"), str) and (own := key_in_words(key, language)):
        worded["value"] = own.value(arguments["value"], language)
    return worded


def _argument(name: str, value: Any, language: str, names: OwnNames) -> Any:
    if isinstance(value, tuple):
        return tuple(_argument(name, item, language, names) for item in value)
    if isinstance(value, Text):
        return statement(value, language, names)
    if not isinstance(value, str):
        return value
    if name in _SOIL_ARGUMENTS:
        return names.soils.get(value, value)
    if name in _CASE_ARGUMENTS:
        return names.cases.get(value) or put(term("case", value), language)
    if name == "kind":
        return next(filter(None, (choice_label(group, value, language) for group in _KINDS)), value)
    return value


def soil_words(names: Iterable[str], language: str) -> dict[str, str]:
    """Japanese for the soils that have the English names of the samples and of `init`, unless two would be alike."""
    words = {name: put(named("soil_name", name), language) for name in names}
    return {name: word for name, word in words.items() if word != name and [*words.values()].count(word) == 1}
