"""Reading a standard's file, the files it extends, and a project's overrides."""

import tomllib
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from annotated_types import MaxLen

from ...errors import InputError
from ...language import LANGUAGES, say
from ...model import standards
from ...model.rules.general import Rules
from ...model.schema.table import GREATEST, Table, empty
from ...model.schema.trusted import trusted
from ...model.standard import Entry, Key, Standard
from ..text.access import permitted
from ..text.toml_file import TomlFile, read_toml
from ..text.validation import one_of, under, validate

FORMAT = 1
_FOLDER = Path(standards.__file__).parent
_PART_SETS = {
    "common-piles": ("piles",),
    "common-slope": ("piles", "slope"),
    "common-foundation": ("piles", "slope", "foundation"),
    "common-detailing": ("piles", "slope", "foundation", "detailing"),
    "common-works": ("piles", "slope", "foundation", "detailing", "works"),
}
"""Further names that a user's file may extend, and the parts that each stands for."""
_MOST_ENTRIES = 3000  # a built-in standard has under a quarter of this
_CURVES = ("bearing.factors", "leaning.wall_share", "shear_depth_factor", "shear_steel_factor", "anchorage_factor")
_RISING = (*_CURVES, "masonry.heights", "masonry.angles", "detailing.bend_radius")
_SPANS = (
    "pressure_table.back_angle",
    "foundation.key.heights",
    "foundation.key.places",
    "improvement.centres",
    "improvement.mixing_depths",
    "piles.small.diameters",
    "piles.small.slenderness",
)
"""The pairs of a least and a greatest value."""


class _Title(Table):
    ja: str
    en: str


class _StandardTable(Table):
    format: int
    title: _Title | str
    extends: str | None = None
    parts: Annotated[list[str], MaxLen(50)] = empty(list)  # built-in files of one subject each
    borrowed: str | None = None  # why what it inherits counts as unconfirmed
    clauses: Annotated[list[dict[str, Any]], MaxLen(_MOST_ENTRIES)] = empty(list)


class _Layers(NamedTuple):
    """A file's entries laid over those of the files it extends."""

    title: dict[str, str]
    entries: dict[Key, Entry]
    origins: dict[Key, tuple[TomlFile, int]]  # each entry's file and clause
    files: tuple[TomlFile, ...]
    built_in: dict[Key, Entry]  # the entries as the last built-in file left them


_NOTHING = _Layers({}, {}, {}, (), {})


def built_in_names() -> list[str]:
    """The standards that a project may name."""
    return sorted(name for name in _names_in(_FOLDER) if name != "common")


def _names_in(folder: Path) -> list[str]:
    return [path.stem for path in folder.iterdir() if path.suffix == ".toml"]


def read_standard(name: str, folder: Path, overrides: dict[str, Any]) -> tuple[Standard, tuple[Path, ...]]:
    """A built-in standard by name, or a user's by a path from `folder`; and the user's files that were read."""
    if overrides or name.lower().endswith(".toml"):
        return _overridden(name, folder, overrides)
    return _as_published(name), ()


@cache
def _as_published(name: str) -> Standard:
    """Every candidate of a design and every row of a table asks for it again."""
    with under("standard"):
        layers = _built_in(one_of(name, built_in_names(), "standard"))
    return Standard(name, layers.title, trusted(Rules, _nested(layers.entries.values())), layers.entries)


def _overridden(name: str, folder: Path, overrides: dict[str, Any]) -> tuple[Standard, tuple[Path, ...]]:
    published = None if name.lower().endswith(".toml") else _as_published(name).rules
    with under("standard"):
        layers = _resolve(name, folder, ())
    overlay = _Overlay(layers.entries)
    entries = overlay.entries
    for key, value in _leaves(overrides):
        replaced = entries[key].value if key in entries else None
        with under("rules"):
            overlay.add(Entry(key, value, "", overridden=True, replaced=replaced))
    # What a project leaves alone of a built-in standard needs no validating, nor any validator built.
    kept = {key: getattr(published, key) for key in published.model_fields_set - overrides.keys()} if published else {}
    try:
        rules = validate(Rules, kept | _nested(entry for key, entry in entries.items() if key[0] not in kept))
        _require_consistent(rules)
    except InputError as error:
        if error.message.key in ("error.outside_range", "error.too_long"):
            error = InputError(say("error.rule_remedy", cause=error.message), error.place)
        raise _blame(error, entries, layers) from None
    paths = tuple(file.path for file in layers.files if not file.path.is_relative_to(_FOLDER))
    built_in = layers.built_in
    departures = {
        key: built_in[key].value if key in built_in else None
        for key, entry in (entries.items() if paths or overrides else ())
        if key not in built_in or built_in[key].value != entry.value
    }
    return Standard(name, layers.title, rules, entries, departures), paths


def _resolve(name: str, folder: Path, seen: tuple[Path, ...]) -> _Layers:
    """What a name stands for, as `standard` or `extends` gives it. `seen` are the files that extend it."""
    if name.lower().endswith(".toml"):
        path = permitted(folder / name.replace("\\", "/")).resolve()
        if path in seen:
            raise InputError(say("error.extends_itself", name=name))
        return _users_file(path, seen)
    if name in _PART_SETS:
        return _with_parts(_NOTHING, _PART_SETS[name])
    return _built_in(one_of(name, _names_in(_FOLDER), "standard"))


@cache
def _built_in(name: str) -> _Layers:
    """The tests validate yoheki's own files, so that no run need do so."""
    path = _FOLDER / f"{name}.toml"
    text = path.read_text(encoding="utf-8")
    file = TomlFile(path, text, tomllib.loads(text))
    return _layers(file, trusted(_StandardTable, file.data), ())


def _users_file(path: Path, seen: tuple[Path, ...]) -> _Layers:
    file = read_toml(path)
    file.require_format(FORMAT)
    with file.blamed():
        table = validate(_StandardTable, file.data)
    return _layers(file, table, seen)


def _layers(file: TomlFile, table: _StandardTable, seen: tuple[Path, ...]) -> _Layers:
    """A file's clauses over its parts, and those over the standard that it extends."""
    path = file.path
    with file.blamed():
        with under("extends"):
            base = _resolve(table.extends, path.parent, (*seen, path)) if table.extends else _NOTHING
        with under("parts"):
            base = _with_parts(base, table.parts)
        entries, origins = base.entries, dict(base.origins)
        if table.borrowed:
            entries = {key: Entry(key, entry.value, table.borrowed, confirmed=False) for key, entry in entries.items()}
        overlay = _Overlay(entries)
        entries = overlay.entries
        for index, clause in enumerate(table.clauses):
            with under("clauses", index):
                for entry in _clause_entries(clause):
                    overlay.add(entry)
                    origins[entry.key] = file, index
    title = dict.fromkeys(LANGUAGES, table.title) if isinstance(table.title, str) else dict(table.title)
    return _Layers(
        title, entries, origins, (*base.files, file), entries if path.is_relative_to(_FOLDER) else base.built_in
    )


def _with_parts(base: _Layers, names: Sequence[str]) -> _Layers:
    if not names:
        return base
    overlay, known = _Overlay(base.entries), _names_in(_FOLDER / "parts")
    for name in names:
        part = _built_in(f"parts/{one_of(name, known, 'standard')}")
        for entry in part.entries.values():
            overlay.add(entry)
        origins, files = base.origins | part.origins, (*base.files, *part.files)
        base = _Layers(part.title, overlay.entries, origins, files, base.built_in | part.entries)
    return base


def _clause_entries(clause: dict[str, Any]) -> list[Entry]:
    values = dict(clause)
    source, unconfirmed = values.pop("source", None), values.pop("unconfirmed", False)
    cite = bool(values.pop("cite", True))
    if not isinstance(source, str) or not source.strip():
        raise InputError(say("error.no_source"))
    return [Entry(key, value, source, confirmed=not unconfirmed, clause=cite) for key, value in _leaves(values)]


def _leaves(table: dict[str, Any], key: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Each value of nested tables, with its path."""
    for name, value in table.items():
        if isinstance(value, dict) and (value or key):
            yield from _leaves(value, (*key, name))
        else:
            yield (*key, name), value


class _Overlay:
    """Entries, and those that are laid over them."""

    def __init__(self, base: dict[Key, Entry]) -> None:
        self.entries = dict(base)
        self._tables = {table for holder in {key[:-1] for key in base} for table in _tables_to(holder)}

    def add(self, entry: Entry) -> None:
        """A value replaces the table that stood in its place, and a table the value."""
        entries, key = self.entries, entry.key
        if key not in entries:
            if len(entries) >= _MOST_ENTRIES:
                raise InputError(say("error.too_many_rules", limit=_MOST_ENTRIES))
            if key in self._tables:
                for other in [other for other in entries if other[: len(key)] == key]:
                    del entries[other]
                self._tables = {table for table in self._tables if table[: len(key)] != key}
            if key[:-1] not in self._tables:
                for table in _tables_to(key[:-1]):
                    entries.pop(table, None)
                    self._tables.add(table)
        entries[key] = entry


def _tables_to(table: Key) -> list[Key]:
    """A table, and those that it is in."""
    return [table[:depth] for depth in range(len(table) + 1)]


def _nested(entries: Iterable[Entry]) -> dict[str, Any]:
    root: dict[str, Any] = {}
    for entry in entries:
        table, key = root, entry.key
        for name in key[:-1]:
            table = table.setdefault(name, {})
        table[key[-1]] = entry.value
    return root


def _require_consistent(rules: Rules) -> None:
    """Refuse rules that fit the schema one by one, but not each other."""
    _require_known_conditions(rules)
    _require_order(rules)
    _require_needed_names(rules)
    _require_whole_masonry_table(rules)
    for table in ("concrete", "plain_concrete"):
        for grade in getattr(rules, table):
            if not (grade.replace(".", "", 1).isdecimal() and 1 <= float(grade) <= GREATEST):
                raise InputError(say("error.grade_not_number"), (table, grade))


def _require_known_conditions(rules: Rules) -> None:
    for name, case in rules.cases.items():
        if case:
            one_of(case.condition, rules.conditions, "condition", "cases", name, "condition")
            if (case.inertia or case.seismic_pressure) != rules.conditions[case.condition].seismic:
                raise InputError(say("error.case_seismic"), ("cases", name))
    if not any(case and not rules.conditions[case.condition].seismic for case in rules.cases.values()):
        raise InputError(say("error.no_normal_case"), ("cases",))
    for name, condition in rules.conditions.items():
        if condition.bearing:
            one_of(condition.bearing, rules.bearing.safety, "term", "conditions", name, "bearing")
    for kind, load in rules.loads.items():
        if load and load.condition:
            one_of(load.condition, rules.conditions, "condition", "loads", kind, "condition")


def _require_order(rules: Rules) -> None:
    def given(names: Sequence[str]) -> Iterator[tuple[Key, Any]]:
        for key in (tuple(name.split(".")) for name in names):
            if value := reduce(lambda table, step: table and getattr(table, step), key, rules):
                yield key, value

    for key, rows in given(_RISING):
        if any(a >= b for a, b in pairwise(row[0] if isinstance(row, tuple) else row for row in rows)):
            raise InputError(say("error.not_rising"), key)
    for key, (least, most) in given(_SPANS):
        if least > most:
            raise InputError(say("error.ends_reversed", least=least, most=most), key)


def _require_needed_names(rules: Rules) -> None:
    """The names that the analysis looks up of its own accord. Those that a project gives are checked with it."""
    foundation, slope = rules.foundation, rules.slope
    needed: list[tuple[Key, str, Collection[str], str]] = [  # the key to blame, a table, its names, the needed one
        (("bearing", "safety"), "bearing.safety", rules.bearing.safety, "long"),
        (("foundation", "ground_table"), "foundation.ground_tables", foundation.ground_tables, foundation.ground_table),
        (("slope", "land_use"), "slope.normal_factor", slope.normal_factor, slope.land_use),
    ]
    if rules.piles:
        supports = "end-bearing", "friction"
        needed += [(("piles", "push_safety"), "piles.push_safety", rules.piles.push_safety, one) for one in supports]
    for key, table, names, name in needed:
        if name not in names:
            raise InputError(say("error.rule_lacks", table=table, name=name), key)


def _require_whole_masonry_table(rules: Rules) -> None:
    masonry = rules.masonry
    for name in ("1", "2", "3"):
        rows = masonry.thickness.get(name, [])
        whole = len(rows) == len(masonry.angles) and all(len(row) == len(masonry.heights) for row in rows)
        if not (whole and name in masonry.top and name in masonry.embedment):
            raise InputError(say("error.masonry_table"), ("masonry",))


def _blame(error: InputError, entries: dict[Key, Entry], layers: _Layers) -> InputError:
    """The error at the override or the clause that set the value, or else at the last file."""
    place = error.place
    for depth in range(len(place), 0, -1):
        related = [entry for key, entry in entries.items() if key[:depth] == place[:depth]]
        if any(entry.overridden for entry in related):
            return error.under("rules")
        if related:
            file, index = layers.origins[related[-1].key]
            return file.blame(error.under("clauses", index))
    return layers.files[-1].blame(error)
