"""Reading a TOML file as people save it, and finding the line of a key in it."""

import codecs
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError, KeyPath
from ...language import say
from .japanese_input import literal_paths, plain, standard_toml, typed_number

LARGEST = 5_000_000  # bytes
_DEEPEST = 32  # tables and arrays within each other; the deepest key of a project has 7
_LONG_KEY = re.compile(r"^(?:[^.=,#\n]*+\.){500}", re.MULTILINE)  # tomllib takes the square of a key's parts
_LONGEST_INTEGER = 64  # bits, as TOML has it


def read_bytes(path: Path, largest: int) -> bytes:
    try:
        if path.stat().st_size > largest:
            raise InputError(say("error.too_large", limit=largest // 1_000_000), file=path)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(say("error.no_file"), file=path) from None
    except (OSError, ValueError) as error:
        raise InputError(say("error.unreadable", cause=getattr(error, "strerror", error)), file=path) from None


def decode(data: bytes, path: Path) -> str:
    """UTF-8 or UTF-16 by their marks, else UTF-8, else what a Japanese Windows editor saves."""
    encodings = ("utf-8-sig", "cp932")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ("utf-32",) if data.startswith(codecs.BOM_UTF32_LE) else ("utf-16",)
    elif b"\0" in data:  # UTF-16 with no mark has its line ends on one side
        encodings = ("utf-16-le" if data.find(b"\n\0") % 2 == 0 else "utf-16-be",) if b"\n" in data else ()
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return re.sub(r"\r\r?\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    raise InputError(say("error.not_text"), file=path)


class TomlFile(NamedTuple):
    path: Path
    text: str
    data: dict[str, Any]

    def blame(self, error: InputError) -> InputError:
        """The error with this file's name and the line of its key, unless it has a file of its own."""
        if error.file:
            return error
        return InputError(error.message, error.place, self.path, line_of(self.text, error.place))

    @contextmanager
    def blamed(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.blame(error) from None

    def require_format(self, newest: int) -> None:
        found = self.data.get("format")
        if isinstance(found, str) and (number := typed_number(found)) is not None and number.is_integer():
            found = int(number)
        with self.blamed():
            if type(found) is not int or found < 1:
                raise InputError(say("error.no_format", newest=newest), ("format",))
            if found > newest:
                raise InputError(say("error.newer_format", found=found, newest=newest), ("format",))


def read_toml(path: Path) -> TomlFile:
    return parse_toml(read_text(path), path)


def read_text(path: Path) -> str:
    return decode(read_bytes(path, LARGEST), path)


def parse_toml(typed: str, path: Path) -> TomlFile:
    """Text that is, or would be, the file at `path`."""
    if len(typed) > LARGEST:
        raise InputError(say("error.too_large", limit=LARGEST // 1_000_000), file=path)
    if long_key := _LONG_KEY.search(typed.replace("．", ".")):
        line = typed.count("\n", 0, long_key.start()) + 1
        first = _names(long_key[0].lstrip("[ \t"))[0][:80]
        raise InputError(say("error.nested_too_deep", limit=_DEEPEST), (first,), path, line)
    text = literal_paths(typed)
    with suppress(ValueError, RecursionError):
        return _shallow(TomlFile(path, text, _parsed(text)))
    text = literal_paths(standard_toml(text))
    try:
        return _shallow(TomlFile(path, text, _parsed(text)))
    except (ValueError, RecursionError) as error:
        at = re.search(r"\(at line (\d+), column \d+\)$", str(error))
        number = int(at[1]) if at else text.rstrip().count("\n") + 1
        cause = re.sub(r" \(at .*", "", str(error))
        shown = typed.split("\n")[number - 1].strip()[:80]
        raise InputError(say("error.toml", cause=cause, text=shown), file=path, line=number) from None


def _shallow(file: TomlFile) -> TomlFile:
    """The file, unless it is nested so deep that whatever walks it would exhaust the stack, or has an integer
    too long to print."""
    for key, value in file.data.items():
        level = [value]
        for _ in range(_DEEPEST):
            if any(isinstance(one, int) and one.bit_length() > _LONGEST_INTEGER for one in level):
                raise file.blame(InputError(say("error.integer_too_long"), (key,)))
            holders = (one.values() if isinstance(one, dict) else one for one in level if isinstance(one, dict | list))
            if not (level := [item for holder in holders for item in holder]):
                break
        else:
            raise file.blame(InputError(say("error.nested_too_deep", limit=_DEEPEST), (key,)))
    return file


def _parsed(text: str) -> dict[str, Any]:
    data = tomllib.loads(text)
    name = data.get("standard")
    if isinstance(name, str) and re.fullmatch(r"[a-z-]+", plain(name).lower()):  # a built-in name, not a path
        data["standard"] = plain(name).lower()
    return data


def line_of(text: str, place: KeyPath) -> int | None:
    """The line that comes closest to a key: its own, or that of the table or array that holds it."""
    table: KeyPath = ()
    counts: dict[KeyPath, int] = {}
    best, depth = None, 0
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*(\[\[?)([^\[\],]+)\]\]?\s*(#.*)?$", line):
            names = _names(header[2])
            table = ()
            for index, name in enumerate(names):
                table = (*table, name)
                if header[1] == "[[" and index == len(names) - 1:
                    counts[table] = counts.get(table, -1) + 1
                if table in counts:
                    table = (*table, counts[table])
            here = table
        elif key := re.match(r"([^#=\[\]{}]++)=", line):
            here = (*table, *_names(key[1]))
        else:
            continue
        shared = min(len(here), len(place))
        if shared > depth and here[:shared] == place[:shared]:
            best, depth = number, shared
    return best


def _names(dotted: str) -> list[str]:
    return [name.strip().strip("\"'") for name in dotted.split(".")]
