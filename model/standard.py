"""A standard: its rules, and where each value comes from."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, cast

from ..language import trimmed
from .rules.general import Rules
from .schema.table import Table

Key = tuple[str, ...]
_TABLES = (dict, Table)


@dataclass(frozen=True, slots=True)
class Entry:
    """One value of the rules."""

    key: Key
    value: Any
    source: str
    confirmed: bool = True
    overridden: bool = False  # by the project's [rules]
    replaced: Any = None  # what the standard had there
    clause: bool = True  # False where the source is no text that a report may cite, such as a program's sample output

    @property
    def cited(self) -> bool:
        """Whether a report gives its source: only a clause that was seen."""
        return self.confirmed and self.clause and not self.overridden

    @property
    def name(self) -> str:
        """The dotted key."""
        return ".".join(self.key)

    @property
    def spelt(self) -> str:
        """The entry as a line of TOML."""
        return f"{self.name} = {as_toml(self.value)}"

    @property
    def old(self) -> str:
        """The overridden value, as TOML."""
        return as_toml(self.replaced)


def as_toml(value: Any) -> str:
    """A rule's value as a file would give it, to four decimals."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_toml, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return f'"{value}"'
    return trimmed(value, 4) if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Standard:
    """The rules that a project is checked under, with its overrides applied."""

    name: str
    title: dict[str, str]  # by language
    rules: Rules
    entries: dict[Key, Entry]
    # The rules that the project or a user's file sets, each with the built-in value, if there is one.
    departures: dict[Key, Any] = field(default_factory=dict)

    def consult(self, used: set[Key]) -> Rules:
        """The rules, adding to `used` each value that is read, so that no unconfirmed one goes unreported."""
        return cast(Rules, _RecordingTable(self.rules, (), used))


class _RecordingTable:
    """A proxy for a table of the rules that records each value read. It caches them, so a second read is free."""

    def __init__(self, table: Any, key: Key, used: set[Key]) -> None:
        self._table, self._key, self._used = table, key, used

    def _record(self, name: str, value: Any) -> Any:
        key = (*self._key, name)
        if isinstance(value, _TABLES):
            value = _RecordingTable(value, key, self._used)
        else:
            self._used.add(key)
        self.__dict__[name] = value
        return value

    def __getattr__(self, name: str) -> Any:
        return self._record(name, getattr(self._table, name))

    def __getitem__(self, name: str) -> Any:
        return self.__dict__[name] if name in self.__dict__ else self._record(name, self._table[name])

    def __iter__(self) -> Any:
        return iter(self._table)

    def __contains__(self, name: str) -> bool:
        return name in self._table

    def __bool__(self) -> bool:
        return bool(self._table)
