"""The commands, and running the one that is asked for. Exit status: 0 all checks pass; 1 one fails or could not
be made; 2 bad input; 3 a fault in yoheki; 130 interrupted."""

import errno
import sys
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from ...errors import InputError
from ...language import say
from ...language.catalogue import BAR
from ...version import VERSION
from .. import console
from .options import Lang, option

COMMANDS = {
    "serve": ("project", "serve"),
    "inspect": ("drawing", "inspect"),
    "init": ("drawing", "init"),
    "check": ("project", "check"),
    "build": ("project", "build"),
    "design": ("project", "design"),
    "compare": ("project", "compare"),
    "line": ("line", "line_command"),
    "batch": ("batch", "batch_command"),
    "schema": ("project", "schema"),
}
"""Each command's module and function. It finds the language of its messages in its context's `obj`."""

_OF_THE_PATH = (errno.ENAMETOOLONG, errno.EACCES, errno.ELOOP)  # what even asking whether a file exists may raise


def _start(context: typer.Context, version: Annotated[bool, option("version")] = False, lang: Lang = None) -> None:
    if version or context.invoked_subcommand is None:
        print(f"yoheki {VERSION}" if version else context.get_help())
        raise typer.Exit


def program_for(arguments: list[str], language: str) -> Any:
    """With the one command that is asked for, if one is: building them all takes as long as checking a wall."""
    app = typer.Typer(help="program", add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(invoke_without_command=True)(_start)
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        module, function = COMMANDS[name]
        app.command(name, help=name)(getattr(import_module(f".{module}", __package__), function))
    program: Any = typer.main.get_command(app)
    for command in (program, *program.commands.values()):
        for part in (command, *command.params):
            part.help = say(f"cli.help_{part.help}").render(language).replace(BAR, ": ")
    return program


def run(program: Any, arguments: list[str], language: str) -> None:
    console.prepare_streams()
    try:
        try:
            program(arguments, prog_name="yoheki", obj=language)
        finally:
            print(end="", flush=True)  # a refusal must show before the status is settled
    except InputError as error:
        _refuse(error, language)
    except OSError as error:
        if error.errno not in _OF_THE_PATH or not isinstance(error.filename, str | Path):
            raise
        _refuse(InputError(say("error.path_unusable", cause=error.strerror), file=Path(error.filename)), language)


def _refuse(error: InputError, language: str) -> None:
    print(say("cli.error", error=error.render(language)).render(language), file=sys.stderr)
    sys.exit(2)
