"""Work in the background, so that the page can show its progress, stop it, or be reloaded meanwhile."""

from __future__ import annotations

import secrets
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from typing import Generic, TypeVar

from fastapi import FastAPI, Response

from ...errors import InputError
from ...importers.text.access import within
from ...language import say
from ...model.plain_data import Data
from . import requests
from .own_faults import logged
from .replies import as_json
from .workspace import Workspace

Found = TypeVar("Found")
_MOST_JOBS = 4


class BackgroundJob(ABC, Generic[Found]):
    """Starts at once, so a subclass sets its own fields first. Its work reads only inside the working folder."""

    def __init__(self, workspace: Workspace, work: Callable[[], Found]) -> None:
        self.id = secrets.token_hex(8)
        self._desk = workspace
        self._outcome: Found | InputError | None = None
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()

    @abstractmethod
    def progress(self, language: str) -> Data:
        """Its state, and what it has found so far, as the page shows them."""

    def stop(self) -> None:
        self._stop.set()

    def _end_if_stopped(self) -> None:
        """For the work to call as it goes. It ends as it would at Ctrl+C, which a batch answers with its summary."""
        if self._stop.is_set():
            raise KeyboardInterrupt

    def _run(self, work: Callable[[], Found]) -> None:
        try:
            with suppress(KeyboardInterrupt), within(self._desk.folder.root, {}):
                self._outcome = work()
        except InputError as error:
            self._outcome = error
        except Exception as error:
            self._outcome = logged(error, type(self).__name__)


Kept = TypeVar("Kept", bound=BackgroundJob)


class RecentJobs(Generic[Kept]):
    """The last few jobs of one kind, by their ids. An older one is stopped and forgotten."""

    def __init__(self, app: FastAPI, route: str) -> None:
        """Under `route`, the page asks for a job's progress, and stops it."""
        self._jobs: dict[str, Kept] = {}

        @app.get(route + "/{name}")
        def progress(name: str, language: requests.Language = "ja") -> Response:
            return as_json(self[name].progress(language))

        @app.delete(route + "/{name}")
        def stop(name: str) -> Response:
            self[name].stop()
            return as_json({})

    def keep(self, job: Kept) -> str:
        self._jobs[job.id] = job
        for name in list(self._jobs)[:-_MOST_JOBS]:
            self._jobs.pop(name).stop()
        return job.id

    def __getitem__(self, name: str) -> Kept:
        if name not in self._jobs:
            raise InputError(say("error.design_gone"))
        return self._jobs[name]
