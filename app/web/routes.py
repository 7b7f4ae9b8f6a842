"""The page's requests, each answered by the functions that the command line calls."""

import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from ...analysis.alignment.results import LineResults
from ...errors import InputError
from ...exporters import document
from ...exporters.document.html import to_fragment
from ...exporters.json.results import finite
from ...exporters.report.one_check import working_of
from ...exporters.views.section_view import USUAL_LAYERS
from ...importers.alignment.line_file import SET_BY_THE_LINE
from ...importers.formats.linework import LARGEST
from ...importers.project.standard_file import read_standard
from ...importers.text.digests import text_digest
from ...importers.text.toml_file import read_text
from ...importers.text.validation import one_of, validate
from ...language import Text, put, say, topic
from ...model.plain_data import Data
from ..jobs import comparison, new_line, new_wall, starter
from . import line_panels, panels, picking, pictures, questions, requests
from .background import RecentJobs
from .design_job import DesignJob
from .folder import Folder
from .form_schema import form_schema
from .guard import UPLOADS, Guard
from .manual import add_manual
from .own_faults import ScriptError, logged
from .replies import as_download, as_json
from .table_routes import add_batches, add_dropped_data
from .workspace import Workspace

_STATIC = Path(__file__).with_name("static")
# Not from `mimetypes`: the Windows registry may call a script plain text, and a browser would then refuse it.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def application(folder: Folder, port: int, language: str, first: Path | None) -> Guard:
    """`first` is a file that the page is to open."""
    app, workspace = FastAPI(openapi_url=None), Workspace(folder)
    _add_faults(app, workspace)
    _add_page(app, folder, language, first)
    add_manual(app)
    _add_starts(app, workspace)
    _add_checking(app, workspace)
    _add_project(app, workspace)
    _add_design(app, workspace)
    add_dropped_data(app, workspace)
    add_batches(app, workspace)
    return Guard(app, port)


def _add_faults(app: FastAPI, workspace: Workspace) -> None:
    async def refuse(request: Request, error: Exception) -> Response:
        if isinstance(error, InputError):
            status, fault = 400, error
        elif isinstance(error, HTTPException | RequestValidationError):
            status = getattr(error, "status_code", 422)
            fault = InputError(say("error.request_large" if status == 413 else "error.request_unknown"))
        else:
            status, fault = 500, logged(error, request.url.path)
        return as_json({"error": workspace.fault(fault, _language(request))}, status)

    @app.post("/api/fault")
    def script_fault(asked: requests.Reporting, language: requests.Language = "ja") -> Response:
        return as_json({"error": workspace.fault(logged(ScriptError(asked.text), "the page's script"), language)})

    for kind in (InputError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, refuse)


def _language(request: Request) -> str:
    return "en" if request.query_params.get("language") == "en" else "ja"


def _add_page(app: FastAPI, folder: Folder, default: str, first: Path | None) -> None:
    files = {path.name: path for path in (*_STATIC.iterdir(), Path(document.__file__).with_name("report.css"))}
    run = secrets.token_hex(8)  # so that the page opens `first` once, and not again at each reload

    @app.get("/")
    @app.get("/static/{name}")
    def static(name: str = "index.html") -> Response:
        if name not in files:
            raise HTTPException(404)
        return Response(files[name].read_bytes(), media_type=_TYPES[files[name].suffix])

    @app.get("/api/setup")
    def setup(language: requests.Language | None = None) -> Response:
        chosen = language or default
        words = topic("page", chosen) | {
            status: Text(f"term.status_{status}").render(chosen)
            for status in ("passed", "failed", "not-checked", "error")
        }
        return as_json(
            {
                "language": chosen,
                "folder": folder.root,
                "first": first and folder.name(first),
                "run": run,
                "largest": LARGEST,
                "words": words,
                "schema": form_schema(chosen),
                "samples": list(starter.project_samples().items()),
                "pictures": pictures.quickest_first(),
                "layers": USUAL_LAYERS,
                "set_by_line": [*SET_BY_THE_LINE, ("walls", 0, "height"), ("walls", 0, "corners")],
            }
        )

    @app.get("/api/pictures/{name}")
    def picture(name: str) -> Response:
        """Of a sample. Each is drawn when it is first asked for, so the first screen waits for none."""
        return as_json({"svg": pictures.sample_picture(name)})

    @app.get("/api/files")
    def listing() -> Response:
        return as_json(folder.listing())


def _add_starts(app: FastAPI, workspace: Workspace) -> None:
    folder = workspace.folder

    def document(path: Path, text: str, saved: bool, **more: object) -> Response:
        return as_json({"path": folder.name(path), "text": text, "known": text_digest(text) if saved else None, **more})

    @app.post("/api/open")
    def open_project(asked: requests.Named) -> Response:
        path = folder.path(asked.name, ".toml")
        return document(path, read_text(path), not folder.is_upload(path))

    @app.post("/api/sample")
    def sample(asked: requests.Named) -> Response:
        one_of(asked.name, [*starter.project_samples(), "line"], "sample")
        path = starter.copy_sample(asked.name, folder.new_home() / f"{asked.name}.toml")[0]
        return document(path, read_text(path), False)

    @app.put(UPLOADS)
    async def upload(request: Request, name: str, beside: str | None = None) -> Response:
        home = folder.path(beside).parent if beside else folder.new_home()
        path = await folder.receive(home, name, int(request.headers.get("content-length", 0)), request.stream())
        return as_json({"path": folder.name(path), "name": path.name})

    @app.post("/api/inspect")
    def inspect(asked: requests.Picking, language: requests.Language = "ja") -> Response:
        path = folder.path(asked.path)
        with workspace.reading():
            asked = picking.with_clicked(path, asked, asked.near) if asked.near else asked
            return as_json(finite(picking.picture(picking.surveyed(path, asked), asked, language)))

    @app.post("/api/start")
    def start(asked: requests.Picking, language: requests.Language = "ja") -> Response:
        drawing = folder.path(asked.path)
        path = drawing.with_suffix(".toml")
        with workspace.reading():
            found = picking.with_doubtful(picking.surveyed(drawing, asked), asked.numbers)
            page = starter.starting_page(found, drawing, path, language, asked.numbers, asked.purpose)
            readings = picking.readings_panel(found, asked.numbers, page, language)
        return document(path, page.text, False, readings=finite(readings))

    @app.post("/api/save")
    def save(asked: requests.Saving) -> Response:
        """`replaced` is the text of a file that was replaced on request, for the page to keep."""
        project, replaced = folder.path(asked.path, ".toml"), None
        with suppress(InputError):
            replaced = read_text(folder.path(asked.name, ".toml")) if asked.replace else None
        saved = folder.save(project, asked.text, asked.name, asked.known, asked.replace)
        return document(*saved, True, replaced=replaced)


def _add_checking(app: FastAPI, workspace: Workspace) -> None:
    @app.post("/api/check")
    def check(asked: requests.Checking, language: requests.Language = "ja") -> Response:
        """A change that cannot be made is refused. One that leaves the project unsound is made, and its fault told."""
        path = workspace.folder.path(asked.path, ".toml")
        answer: Data = {"text": asked.text, "data": None, "errors": [], "checks": None, "section": None}
        if asked.change:
            answer |= workspace.changed(asked, asked.change)
            asked = asked.model_copy(update={"text": answer["text"]})
        try:
            file = workspace.file(asked)
            answer["data"] = finite(file.data)
            if "line" in file.data:
                _fill_for_line(answer, workspace, asked, language)
            else:
                results = workspace.results(asked)
                answer["digests"] = workspace.named(results.project.digests, path)
                answer["section"] = panels.section_panel(results, asked.look, language)
                answer["checks"] = panels.checks_panel(results, language)
        except InputError as error:
            answer["errors"] = workspace.every_fault(asked, error, language)
        except Exception as error:  # a fault of ours must not cost the user the text that showed it
            answer["errors"] = [workspace.fault(logged(error, f"check {path}"), language)]
        return as_json(answer | {"error": next(iter(answer["errors"]), None)})

    @app.post("/api/remedies")
    def remedies(asked: requests.FileText, language: requests.Language = "ja") -> Response:
        return as_json({"remedies": workspace.remedies(asked, language)})


def _fill_for_line(answer: Data, workspace: Workspace, asked: requests.Checking, language: str) -> None:
    """Raises InputError, having put in what can be shown without a check: the table, and perhaps the elevation."""
    file, look = workspace.file(asked), asked.look
    with workspace.reading():
        answer["stations"] = line_panels.cells_on_disk(file)
        try:
            line = workspace.line(file)
        except InputError:
            with suppress(InputError):
                answer["elevation"] = line_panels.unchecked_elevation(file, look.elevation, language)
            raise
    answer["digests"] = workspace.named(line.project.digests, file.path)
    answer["elevation"] = line_panels.elevation_panel(line, look, language)
    answer["section"] = line_panels.section_panel(line, look, language)
    answer["checks"] = line_panels.checks_panel(line, language)


def _add_project(app: FastAPI, workspace: Workspace) -> None:
    @app.post("/api/disk")
    def disk(asked: requests.Watching) -> Response:
        return as_json(workspace.on_disk(asked.name, asked.others))

    @app.post("/api/rules")
    def rules(asked: requests.FileText) -> Response:
        """Those of the project's standard, which it may override."""
        file = workspace.file(asked)
        with workspace.reading():
            standard = read_standard(str(file.data.get("standard")), file.path.parent, {})[0]
        return as_json({entry.name: entry.value for entry in standard.entries.values()})

    @app.post("/api/working")
    def working(asked: requests.OneCheck, language: requests.Language = "ja") -> Response:
        outcome = workspace.outcome(asked)
        if isinstance(outcome, LineResults):
            keyed = line_panels.keyed_checks(outcome)
        else:
            keyed = ((key, outcome, wall, check) for key, wall, check in panels.keyed_checks(outcome))
        found = (working_of(results, wall, check, language) for key, results, wall, check in keyed if key == asked.key)
        return as_json({"html": next(map(to_fragment, found), None)})

    @app.post("/api/compare")
    def compare(asked: requests.FileText, language: requests.Language = "ja") -> Response:
        with workspace.reading():
            return as_json(panels.comparison_panel(comparison.under_each(workspace.file(asked), None), language))

    @app.post("/api/build")
    def build(asked: requests.Building) -> Response:
        results = workspace.outcome(asked)
        return as_download(*workspace.outputs(results, asked.text, asked.only), results.status)


def _add_design(app: FastAPI, workspace: Workspace) -> None:
    jobs = RecentJobs[DesignJob](app, "/api/designs")
    _add_new_wall(app, workspace, jobs.keep)

    @app.post("/api/designs")
    def begin(asked: requests.FileText) -> Response:
        return as_json({"id": jobs.keep(DesignJob(workspace, workspace.file(asked)))})

    @app.post("/api/designs/{name}/runner-up")
    def runner_up(name: str, asked: requests.Choosing) -> Response:
        return as_json({"text": jobs[name].runner_up(asked.wall, asked.rank)})


def _add_new_wall(app: FastAPI, workspace: Workspace, kept: Callable[[DesignJob], str]) -> None:
    def new_path(language: str) -> Path:
        return workspace.folder.new_home() / f"{put(say('cli.new_file'), language)}.toml"

    @app.post("/api/questions")
    def ask(asked: requests.Answering, language: requests.Language = "ja") -> Response:
        with workspace.reading():
            panel = questions.line_questions_panel if asked.line else questions.questions_panel
            return as_json(panel(asked.answers, new_path(language), asked.room, language))

    @app.post("/api/new")
    def create(asked: requests.Answering, language: requests.Language = "ja") -> Response:
        """The project at its starting dimensions, and the id of the design that is sizing it."""
        path = new_path(language)
        with workspace.reading():
            for fault in (new_line if asked.line else new_wall).faults_of(asked.answers, path, language):
                raise fault
            if asked.line:
                file, search = new_line.starting_file(asked.answers, path, language), None
            else:
                answers = validate(new_wall.NewWallTable, asked.answers)
                file = new_wall.starting_file(answers, path, language)
                search = partial(new_wall.designed_wall, answers, file)
        job = DesignJob(workspace, file, search)
        return as_json({"path": workspace.folder.name(path), "text": file.text, "id": kept(job)})
