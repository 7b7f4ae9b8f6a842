"""The SHA-256 of each input, taken when it is read, so that a report names what was in fact calculated."""

import contextlib
import hashlib
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from .access import remembered


def digests(paths: Iterable[Path]) -> dict[Path, str]:
    """A project that was made in memory has no file, and so no entry."""
    found: dict[Path, str] = {}
    for path in paths:
        with contextlib.suppress(OSError):
            found[path] = remembered(path, "digest", partial(_digest, path))
    return found


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def text_digest(text: str) -> str:
    """Of the file that the text would be saved as."""
    return hashlib.sha256(text.encode("utf-8")).hexdigest()
