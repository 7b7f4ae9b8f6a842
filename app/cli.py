"""The `yoheki` command. Exit status: 0 all checks pass; 1 one fails or could not be made; 2 bad input."""

import atexit
import gc
import os
import sys
from enum import StrEnum
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import InputError
from ..importers.toml_file import read_toml
from ..language import LANGUAGES, say, system_language
from ..version import VERSION
from . import api, console
from .batch_cli import add_batch
from .line_cli import add_line


class Language(StrEnum):
    ja = "ja"
    en = "en"


def _language(arguments: list[str]) -> str:
    """Known before the arguments are parsed, since the help and the errors need it too."""
    words = [part for argument in arguments for part in argument.split("=", 1)]
    chosen = [value for flag, value in pairwise(words) if flag == "--lang" and value in LANGUAGES]
    return chosen[-1] if chosen else system_language()


def _source(window: str | None, elements: list[str] | None, **keys: object) -> dict[str, Any]:
    """Options as the keys of a project's source."""
    element = elements[0] if elements and len(elements) == 1 else elements or None
    return {**keys, "window": window and window.split(","), "element": element}


def _application(language: str) -> typer.Typer:
    def words(key: str) -> str:
        return say(f"cli.help_{key}").render(language)

    def option(name: str) -> Any:
        return typer.Option(f"--{name}", help=words(name), show_default=False)

    def argument(name: str) -> Any:
        return typer.Argument(help=words(name), show_default=False)

    app = typer.Typer(
        help=words("program"), add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
    )

    @app.callback(invoke_without_command=True)
    def start(
        context: typer.Context,
        version: Annotated[bool, option("version")] = False,
        lang: Annotated[Language | None, option("lang")] = None,
    ) -> None:
        if version or context.invoked_subcommand is None:
            print(f"yoheki {VERSION}" if version else context.get_help())
            raise typer.Exit

    @app.command(help=words("inspect"))
    def inspect(
        drawing: Annotated[Path, argument("drawing")],
        units: Annotated[str | None, option("units")] = None,
        layer: Annotated[str | None, option("layer")] = None,
        number: Annotated[int | None, option("number")] = None,
        handle: Annotated[str | None, option("handle")] = None,
        window: Annotated[str | None, option("window")] = None,
        scale: Annotated[str | None, option("scale")] = None,
        plane: Annotated[str | None, option("plane")] = None,
        element: Annotated[list[str] | None, option("element")] = None,
        station: Annotated[str | None, option("station")] = None,
        alignment: Annotated[str | None, option("alignment")] = None,
        sheet: Annotated[str | None, option("sheet")] = None,
        columns: Annotated[str | None, option("columns")] = None,
        preview: Annotated[bool, option("preview")] = False,
        out: Annotated[Path | None, option("out")] = None,
        as_json: Annotated[bool, option("json")] = False,
        lang: Annotated[Language | None, option("lang")] = None,
    ) -> None:
        from .findings import print_findings

        source = _source(window, element, layer=layer, number=number, handle=handle, scale=scale, plane=plane)
        source |= {"station": station, "alignment": alignment, "sheet": sheet}
        source["columns"] = columns and [int(name) if name.isdecimal() else name for name in columns.split(",")]
        picture = out or (Path(f"{drawing.stem}-preview.png") if preview else None)
        data = api.inspect(drawing, units, language, preview=picture, **source)
        if as_json:
            console.print_json(data)
            return
        print_findings(data, language)
        if picture:
            console.tell(language, "wrote", path=picture)

    @app.command(help=words("init"))
    def init(
        drawing: Annotated[Path | None, argument("drawing")] = None,
        sample: Annotated[str | None, option("sample")] = None,
        list_samples: Annotated[bool, option("list")] = False,
        out: Annotated[Path | None, option("out")] = None,
        units: Annotated[str | None, option("units")] = None,
        layer: Annotated[str | None, option("layer")] = None,
        number: Annotated[int | None, option("number")] = None,
        handle: Annotated[str | None, option("handle")] = None,
        window: Annotated[str | None, option("window")] = None,
        scale: Annotated[str | None, option("scale")] = None,
        plane: Annotated[str | None, option("plane")] = None,
        element: Annotated[list[str] | None, option("element")] = None,
        station: Annotated[str | None, option("station")] = None,
        lang: Annotated[Language | None, option("lang")] = None,
    ) -> None:
        from . import starter

        if drawing and sample:
            raise InputError(say("error.only_one", keys=("DRAWING", "--sample")))
        if list_samples or not (drawing or sample):
            console.tell(language, "samples")
            for name, title in starter.sample_titles().items():
                print(f"  {name:<16}{title}")
        if list_samples:
            return
        if drawing:
            source = _source(window, element, layer=layer, number=number, handle=handle, scale=scale, plane=plane)
            files, assumed = starter.start_from(drawing, out, units, language, station=station, **source)
            console.tell(language, "assumed", keys=tuple(assumed))
        else:
            files = starter.copy_sample(sample or starter.FIRST_SAMPLE, out)
        for path in files:
            console.tell(language, "wrote", path=path)
        hint = f"next_{sample}" if sample in ("line", "batch") else "next"
        console.tell(language, hint, path=f'"{files[0]}"' if " " in str(files[0]) else files[0])

    @app.command(help=words("check"))
    def check(
        project: Annotated[Path, argument("project")],
        as_json: Annotated[bool, option("json")] = False,
        lang: Annotated[Language | None, option("lang")] = None,
    ) -> None:
        results = api.check(project)
        if as_json:
            console.print_json(api.as_dict(results, language))
        else:
            console.print_results(results, language)
        raise typer.Exit(0 if results.ok else 1)

    @app.command(help=words("build"))
    def build(
        project: Annotated[Path, argument("project")],
        out: Annotated[Path | None, option("out")] = None,
        only: Annotated[list[str] | None, option("only")] = None,
        as_json: Annotated[bool, option("json")] = False,
        lang: Annotated[Language | None, option("lang")] = None,
    ) -> None:
        results = api.check(project)
        files = api.build(results, out, only)
        if as_json:
            console.print_json({**api.as_dict(results, language), "files": [str(path) for path in files]})
        else:
            console.print_results(results, language)
            for path in files:
                console.tell(language, "wrote", path=path)
        raise typer.Exit(0 if results.ok else 1)

    @app.command(help=words("design"))
    def design(
        project: Annotated[Path, argument("project")],
        out: Annotated[Path | None, option("out")] = None,
        force: Annotated[bool, typer.Option("--force", help=words("design_force"))] = False,
        as_json: Annotated[bool, option("json")] = False,
        lang: Annotated[Language | None, option("lang")] = None,
    ) -> None:
        from . import designing, sized

        found = designing.design_file(project, out, force)
        if as_json:
            console.print_json(sized.design_data(found, language))
        else:
            sized.print_design(found, language)
        raise typer.Exit(0 if found.ok else 1)

    @app.command(help=words("compare"))
    def compare(
        project: Annotated[Path, argument("project")],
        standard: Annotated[list[str] | None, option("standard")] = None,
        as_json: Annotated[bool, option("json")] = False,
        lang: Annotated[Language | None, option("lang")] = None,
    ) -> None:
        from . import comparison

        outcomes = comparison.under_each(read_toml(project), standard)
        data = comparison.comparison_data(outcomes, language)
        if as_json:
            console.print_json(data)
        else:
            comparison.print_comparison(outcomes, language)
        raise typer.Exit(0 if data["ok"] else 1)

    @app.command(help=words("serve"))
    def serve(
        folder: Annotated[Path, argument("folder")] = Path(),
        port: Annotated[int | None, option("port")] = None,
        no_browser: Annotated[bool, option("no-browser")] = False,
        lang: Annotated[Language | None, option("lang")] = None,
    ) -> None:
        from .web import server

        server.serve(folder, port, not no_browser, language)

    @app.command(help=words("schema"))
    def schema(lang: Annotated[Language | None, option("lang")] = None) -> None:
        from .json_schema import json_schema

        console.print_json(json_schema(language))

    add_line(app, language, Language)
    add_batch(app, language, Language)
    return app


def _spare_collections() -> None:
    """Searching the libraries' own objects for garbage, as they load and again at exit, takes longer than a check."""
    gc.freeze()
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:  # the process is ours
        arguments = sys.argv[1:]
        _spare_collections()
    language = _language(arguments)
    console.prepare_streams()
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # spares a search of every installed package
    try:
        _application(language)(arguments, prog_name="yoheki")
    except InputError as error:
        print(say("cli.error", error=error.render(language)).render(language), file=sys.stderr)
        sys.exit(2)
