"""Reading, changing and checking the text that the page holds, within the folder."""

from __future__ import annotations

import io
import os
import threading
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from ...analysis.results import Results
from ...errors import InputError
from ...importers.text.access import Memory, within
from ...importers.text.digests import digests, text_digest
from ...importers.text.toml_edit import rewritten
from ...importers.text.toml_file import TomlFile, parse_toml, read_text
from ...language import Text, say
from ...model.plain_data import Data
from .. import api
from .changes import changed
from .folder import UPLOADS, Folder
from .requests import Change, FileText

_MOST_RESULTS = 8


class Workspace:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self._memory: Memory = {}
        self._results: dict[object, Results] = {}
        self._turn = threading.RLock()

    @contextmanager
    def reading(self) -> Iterator[None]:
        with self._turn, within(self.folder.root, self._memory):
            yield

    def file(self, given: FileText) -> TomlFile:
        return parse_toml(given.text, self.folder.path(given.path, ".toml"))

    def results(self, given: FileText) -> Results:
        """The project is read every time, since a drawing may have changed; it is checked once."""
        path = self.folder.path(given.path, ".toml")
        self.folder.in_use(path)
        with self.reading():
            project = api.load(path, given.text)
            key = tuple(project.digests.items())
            results = self._results[key] = self._results.pop(key, None) or api.check(project)
            if len(self._results) > _MOST_RESULTS:
                del self._results[next(iter(self._results))]
        return results

    def changed(self, given: FileText, change: Change) -> Data:
        file = self.file(given)
        with self.reading():
            data, notes, left = changed(file, change)
        return {"text": rewritten(file, data), "notes": notes, "left": left}

    def named(self, found: dict[Path, str], project: Path) -> dict[str, str]:
        """The digests of the files that a project names."""
        paths = {Path(os.path.normpath(path)): digest for path, digest in found.items() if path != project}
        return {self.folder.name(path): digest for path, digest in paths.items() if self._holds(path)}

    def on_disk(self, name: str, others: list[str]) -> Data:
        """Another program, or another tab, may have changed the project's file or its drawings."""
        path, known = self.folder.path(name, ".toml"), None
        with suppress(InputError):
            known = text_digest(read_text(path))
        with self.reading():
            return {"known": known, "digests": self.named(digests(map(self.folder.path, others)), path)}

    def outputs(self, results: Results, text: str, only: str | None) -> tuple[str, bytes]:
        """One file by its name, or the whole set as a ZIP archive that has the inputs too."""
        project, archive = results.project, io.BytesIO()
        with TemporaryDirectory() as out, within(self.folder.root, {}):
            files = api.build(results, out, [only] if only else None)
            if only and len(files) == 1:
                return f"{project.path.stem}-{only}", files[0].read_bytes()
            inputs = {Path(os.path.normpath(path)) for path in project.inputs}
            top = os.path.commonpath([path.parent for path in inputs])
            with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as bundle:
                for path in files:
                    bundle.write(path, path.name)
                for path in sorted(inputs):
                    name = f"input/{path.relative_to(top).as_posix()}"
                    bundle.writestr(name, text.encode("utf-8") if path == project.path else path.read_bytes())
        return f"{project.path.stem}.zip", archive.getvalue()

    def fault(self, error: InputError, language: str, project: Path | None = None) -> Data:
        """`place` and `line` are given only where they are the project's own."""
        own = error.file in (None, project)
        file = error.file and error.file.relative_to(self.folder.root) if self._holds(error.file) else error.file
        if file and file.parts[:1] == (UPLOADS,):
            file = Path(file.name)
        return {
            "code": error.message.key.partition(".")[2],
            "text": InputError(error.message, error.place, file, error.line).render(language),
            "message": (_at_a_field(error.message) if own else error.message).render(language),
            "place": error.place if own else None,
            "line": error.line if own else None,
        }

    def _holds(self, path: Path | None) -> bool:
        return path is not None and path.is_relative_to(self.folder.root)


def _at_a_field(message: Text) -> Text:
    """A form has no keys to add, and no quotes."""
    if message.key == "error.missing_key":
        return say("page.required")
    return say("page.number") if say("error.type_number") in dict(message.arguments).values() else message
