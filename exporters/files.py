"""Writing a set of files whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import secrets
from collections.abc import Collection, Iterable
from pathlib import Path

from ..errors import InputError
from ..language import say


def write_all(contents: dict[Path, bytes], inputs: Iterable[Path] = ()) -> list[Path]:
    """Writes every file or none, and never over an input.

    New files are written aside, then swapped in. If one swap fails (on Windows, a file that is open cannot be moved),
    those already made are undone.
    """
    _refuse_inputs(contents, inputs)
    tag = secrets.token_hex(4)
    new, old = (
        {target: target.with_name(f".{target.name}.{tag}.{age}") for target in contents} for age in ("new", "old")
    )
    begun: list[Path] = []
    target = Path()
    try:
        for target, data in contents.items():
            if target.is_dir():
                raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
            target.parent.mkdir(parents=True, exist_ok=True)
            new[target].write_bytes(data)
        for target in contents:
            begun.append(target)
            if target.exists():
                target.replace(old[target])
            new[target].replace(target)
    except BaseException as error:
        for path in begun:
            _undo_swap(path, new[path], old[path])
        _remove(new.values())
        if isinstance(error, OSError):
            raise InputError(say("error.unwritable", cause=error.strerror), file=target) from None
        raise
    _remove(old.values())
    return list(contents)


def _refuse_inputs(targets: Collection[Path], inputs: Iterable[Path]) -> None:
    for source in inputs:
        for target in targets:
            if target.exists() and source.exists() and target.samefile(source):
                raise InputError(say("error.over_input"), file=target)


def _undo_swap(path: Path, new: Path, old: Path) -> None:
    with contextlib.suppress(OSError):
        if old.exists():
            old.replace(path)
        elif not new.exists():
            path.unlink()


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()
