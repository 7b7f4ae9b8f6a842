"""`yoheki line`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..language import named, say
from . import console
from .line import build_line, check_line, line_as_dict, save_line

if TYPE_CHECKING:
    from ..analysis.line import LineResults


def add_line(app: typer.Typer, language: str, languages: Any) -> None:
    def words(key: str) -> str:
        return say(f"cli.help_{key}").render(language)

    def option(name: str, key: str | None = None) -> Any:
        return typer.Option(f"--{name}", help=words(key or name), show_default=False)

    @app.command("line", help=words("line"))
    def command(
        project: Annotated[Path, typer.Argument(help=words("project"), show_default=False)],
        design: Annotated[bool, option("design", "line_design")] = False,
        check: Annotated[bool, option("check", "line_check")] = False,
        out: Annotated[Path | None, option("out")] = None,
        only: Annotated[list[str] | None, option("only")] = None,
        as_json: Annotated[bool, option("json")] = False,
        lang: Annotated[languages | None, option("lang")] = None,  # pyright: ignore[reportInvalidTypeForm]
    ) -> None:
        results = check_line(project, design)
        files = [] if check else build_line(results, out, only)
        saved = save_line(results) if design and not check else None
        if as_json:
            written = {"files": [str(path) for path in files], "designed": saved and str(saved)}
            console.print_json({**line_as_dict(results, language), **written})
        else:
            _print(results, language)
            for path in files:
                console.tell(language, "wrote", path=path)
            if saved:
                console.tell(language, "line_saved", path=saved)
        raise typer.Exit(0 if results.ok else 1)


def _print(line: "LineResults", language: str) -> None:
    from ..exporters.line_tables import block_headings, block_row

    blocks = [built.block for built in line.blocks]
    console.tell(language, "project", title=line.project.title, standard=line.project.standard.name)
    print()
    rows = (block_row(block, language) for block in blocks)
    console.print_table(block_headings(language), rows, [block.status for block in blocks])
    for block in blocks:
        if (worst := block.governing.governing) and worst.reason:
            print(f"! {block.name}: {worst.reason.render(language)}")
    print()
    console.tell(language, "assumptions")
    for item in line.assumptions:
        print(f"- {item.wall + ': ' if item.wall else ''}{item.text.render(language)}")
    print()
    console.tell(language, "overall", status=named("status", line.status))
