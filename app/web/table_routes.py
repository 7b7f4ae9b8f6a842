"""The page's requests about tables: one that is dropped, a survey that joins a project, and batches."""

from contextlib import suppress

from fastapi import FastAPI, Response

from ...errors import InputError
from ...importers.text.toml_edit import rewritten, with_value
from ...importers.text.toml_file import read_text
from ..jobs import starter
from . import dropped_data, requests
from .background import RecentJobs
from .batch_job import BatchJob
from .replies import as_download, as_json
from .workspace import Workspace


def add_dropped_data(app: FastAPI, workspace: Workspace) -> None:
    @app.post("/api/identify")
    def identify(asked: requests.Identifying, language: requests.Language = "ja") -> Response:
        with workspace.reading():
            found = dropped_data.identified(workspace.folder.path(asked.name), language) | {"levels": []}
        with suppress(InputError):  # a project with a fault, or a line, has no levels to offer
            if asked.project and "line" not in workspace.file(asked.project).data:
                found["levels"] = dropped_data.level_choices(workspace.results(asked.project).project, language)
        return as_json(found)

    @app.post("/api/join")
    def join(asked: requests.Joining) -> Response:
        """A stratum that needs its constants gets an empty soil, so that the form asks for them."""
        file, lacking = workspace.file(asked), []
        data = dropped_data.joined(file.data, asked)
        try:
            workspace.outcome(requests.FileText(path=asked.path, text=rewritten(file, data)))
        except InputError as error:
            lacking = dropped_data.lacking_soils(error)
        for name in lacking:
            data = with_value(data, ("soils", name), {})
        return as_json({"text": rewritten(file, data), "lacking": lacking})


def add_batches(app: FastAPI, workspace: Workspace) -> None:
    jobs = RecentJobs[BatchJob](app, "/api/batches")

    @app.get("/api/batch-example")
    def example() -> Response:
        return as_json({"text": read_text(starter.BATCH_SAMPLE)})

    @app.post("/api/batches")
    def begin(asked: requests.Batching, language: requests.Language = "ja") -> Response:
        return as_json({"id": jobs.keep(BatchJob(workspace, asked, language))})

    @app.post("/api/batches/{name}/row")
    def row(name: str, asked: requests.Named, language: requests.Language = "ja") -> Response:
        path, text = jobs[name].row_project(asked.name, language)
        return as_json({"path": workspace.folder.name(path), "text": text, "known": None})

    @app.post("/api/batches/{name}/summary")
    def summary(name: str, asked: requests.Named) -> Response:
        return as_download(asked.name, jobs[name].summary(asked.name))
