"""The record, kept in an output folder, of which files were written there and from what."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Literal, NamedTuple

from ...version import VERSION
from ..files import legible_name

RECORD = "yoheki-files.json"

Command = Literal["build", "line", "batch"]


class BuildOrigin(NamedTuple):
    """What a set of files was made from. Two sets with one origin agree, and may share a folder."""

    command: str
    version: str
    inputs: list[list[str]]  # the name and the SHA-256 of each
    results: str  # the SHA-256 of the results, which another build of the program may work out otherwise


class FolderRecord(NamedTuple):
    """What `yoheki-files.json` holds."""

    origin: BuildOrigin | None
    files: dict[str, str]  # the SHA-256 of each, by name


def origin_of(command: Command, inputs: Mapping[Path, str], results: bytes = b"") -> BuildOrigin:
    """No folder is named, so that the record holds when the job is moved, and tells nothing of this machine."""
    digest = hashlib.sha256(results).hexdigest() if results else ""
    return BuildOrigin(command, VERSION, [[legible_name(path), value] for path, value in inputs.items()], digest)


def file_digest(path: Path) -> str | None:
    """None for a file that cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return None


def read_record(folder: Path) -> FolderRecord:
    """A record that is missing or damaged knows no files."""
    try:
        data = json.loads((folder / RECORD).read_bytes())
        return FolderRecord(BuildOrigin(*(data[key] for key in BuildOrigin._fields)), dict(data["files"]))
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return FolderRecord(None, {})


def record_text(origin: BuildOrigin, files: dict[str, str]) -> bytes:
    data = {"format": 1, **origin._asdict(), "files": dict(sorted(files.items()))}
    return (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode("utf-8", "replace")
