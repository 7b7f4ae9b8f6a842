"""A project file's key as a reader would have it: the label that the forms show, and its value with its unit."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...language import put, say, trimmed
from ...language.catalogue import BAR
from ...model.rules.general import LoadRule
from ...model.schema.facts import facts_of
from ...model.schema.labels import inner_table, key_words, open_depth, table_name, value_label
from ...model.schema.project_file import CaseTable, LoadTable, ProjectTable
from ...model.schema.table import Table
from ...model.standard import Key
from .rule_words import rule_words

_FIRST_SOUGHT = ("walls", "soils", "slope", "ground", "loads")
_UNSAID = ("walls", "ground", "seismic", "works", "foundation", "slope", "bars", "soils")
"""Tables whose keys have labels that stand by themselves."""
_STEP = re.compile(r"\[(\d+)]|([^.\[\]]+)")


class KeyWords(NamedTuple):
    name: str
    table: type[Table] | None = None  # that has the last key; None for a rule
    key: str = ""
    rule: Key = ()

    def value(self, value: object, language: str) -> str:
        """With its unit, or by its label."""
        text = trimmed(value) if isinstance(value, float) else str(value)
        if self.table is None:
            return rule_words(self.rule, value, language).value if isinstance(value, float) else text
        if label := value_label(f"{table_name(self.table.__name__)}.{self.key}", text, language):
            return put(say("rule.key", name=label), language)
        unit = put(facts_of(self.table, self.key).get("unit", ""), language).partition(",")[0]
        return f"{text}{unit}" if unit in ("", "°") else f"{text} {unit}"


@cache
def key_in_words(spelt: str, language: str, of_case: bool = False) -> KeyWords | None:
    """A key as a message spells it: whole, as `walls[2].foundation.friction`, or by its last steps alone."""
    steps = [int(number) if number else name for number, name in _STEP.findall(spelt)]
    if len(steps) > 1 and steps[0] == "rules":
        return _of_rule(tuple(step for step in steps[1:] if isinstance(step, str)), language)
    for table in (CaseTable,) if of_case else _tables():
        if found := _from(table, steps, language):
            return found
    owner, _, key = spelt.rpartition(".")  # a load's default is named after the load
    if owner and (found := _from(LoadTable, [key], language)):
        kind = value_label("load.kind", owner, language) or owner
        return found._replace(name=put(say("rule.of", owner=kind, name=found.name), language))
    return _of_rule(("loads", owner, key), language) if owner and key in LoadRule.model_fields else None


def _of_rule(rule: Key, language: str) -> KeyWords:
    return KeyWords(rule_words(rule, True, language).title(language), rule=rule)


@cache
def _tables() -> tuple[type[Table], ...]:
    """Every table of a project file, the outer ones first."""
    keys = dict.fromkeys((*_FIRST_SOUGHT, *ProjectTable.model_fields))
    found: list[type[Table]] = [ProjectTable, *filter(None, (_inner(ProjectTable, key) for key in keys))]
    for table in found:
        found += [inner for inner in dict.fromkeys(_inners(table)) if inner not in found]
    return tuple(found)


def _inner(table: type[Table], key: str) -> type[Table] | None:
    return inner_table(table.model_fields[key].annotation)


def _inners(table: type[Table]) -> Iterator[type[Table]]:
    return filter(None, (_inner(table, key) for key in table.model_fields))


def _from(start: type[Table], steps: list[str | int], language: str) -> KeyWords | None:
    """The words for a path that starts in a table, if it leads anywhere from there."""
    labels: list[str] = []
    table: type[Table] | None = start
    holder, key, open_names, bare = start, "", 0, False
    for step in steps:
        if isinstance(step, int):
            if labels and table:  # one of several tables; a place in an array of numbers is left out
                labels[-1], bare = put(say("rule.numbered", number=step, name=labels[-1]), language), False
        elif open_names:
            own = value_label(f"{table_name(holder.__name__)}.{key}", step, language) or step
            labels[-1], open_names, bare = put(say("rule.qualified", name=labels[-1], of=own), language), 0, False
        elif table and step in table.model_fields:
            words = key_words(table_name(table.__name__), step, language) or step
            labels[len(labels) - bare :] = [words.partition(BAR)[0]]
            holder, key, bare = table, step, step in _UNSAID
            table, open_names = _inner(table, step), open_depth(table.model_fields[step].annotation)
        else:
            return None
    if not labels:
        return None
    name = labels[0]
    for label in labels[1:]:
        name = label if name in label else put(say("rule.of", owner=name, name=label), language)
    return KeyWords(name, holder, key)
