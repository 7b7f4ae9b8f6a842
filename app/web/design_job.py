"""Automatic design in the background, so that the page can show its progress, stop it, or be reloaded meanwhile."""

from __future__ import annotations

import logging
import secrets
import threading
from contextlib import suppress

from ...errors import InputError
from ...importers.project.project_file import project_from
from ...importers.text.access import within
from ...importers.text.toml_file import TomlFile
from ...language import fixed, say
from ...model.plain_data import Data
from ...sizing.trial import CheckedWall
from ..jobs.designing import Designed, design_project
from ..jobs.sized import design_summary
from .workspace import Workspace


class _Stopped(Exception):
    pass


class DesignJob:
    def __init__(self, workspace: Workspace, file: TomlFile) -> None:
        self.id = secrets.token_hex(8)
        self._desk, self._file = workspace, file
        self._wall, self._screened, self._checked = "", 0, 0
        self._cheapest: dict[str, float] = {}
        self._outcome: Designed | InputError | None = None
        self._stop = threading.Event()
        threading.Thread(target=self._run, daemon=True).start()

    def stop(self) -> None:
        self._stop.set()

    def progress(self, language: str) -> Data:
        outcome, cheapest = self._outcome, self._cheapest.get(self._wall)
        if isinstance(outcome, InputError):
            return {"state": "failed", "error": self._desk.fault(outcome, language, self._file.path)}
        if outcome:
            summary = [item if isinstance(item, str) else item._asdict() for item in design_summary(outcome, language)]
            return {"state": "done", "text": outcome.text, "summary": summary}
        state = "stopped" if self._stop.is_set() else "running"
        counts = {"screened": self._screened, "checked": self._checked}
        return {"state": state, "wall": self._wall, **counts, "cost": cheapest and fixed(cheapest, 0)}

    def _run(self) -> None:
        try:
            with suppress(_Stopped), within(self._desk.folder.root, {}):
                self._outcome = design_project(
                    self._file, project_from(self._file), self._file.path.parent, self._watch
                )
        except InputError as error:
            self._outcome = error
        except Exception as error:
            logging.getLogger(__name__).exception("design")
            self._outcome = InputError(say("error.internal", cause=repr(error)))

    def _watch(self, trial: CheckedWall | None) -> None:
        if self._stop.is_set():
            raise _Stopped
        if trial is None:
            self._screened += 1
            return
        self._wall, self._checked = trial.result.name, self._checked + 1
        if trial.ok:
            self._cheapest[self._wall] = min(trial.cost, self._cheapest.get(self._wall, trial.cost))
