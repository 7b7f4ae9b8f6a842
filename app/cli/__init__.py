"""The `yoheki` command."""

import sys
from contextlib import nullcontext
from itertools import pairwise

from ... import interrupts
from ...language import LANGUAGES, say, system_language
from ..fault_log import FAULT_STATUS, INTERRUPTED_STATUS, cause_of, log_fault
from .own_process import leaving_quickly, loading_quickly
from .streams import guarded_streams


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Without `arguments` the process is ours, and is tuned to start and end quickly."""
    words = sys.argv[1:] if arguments is None else arguments
    with leaving_quickly() if arguments is None else nullcontext(), guarded_streams():
        _run_to_a_status(words, _language(words), arguments is None)


def _run_to_a_status(words: list[str], language: str, tuned: bool) -> None:
    try:
        with interrupts.remembered():
            _load_and_run(words, language, tuned)
    except KeyboardInterrupt:
        print(say("cli.interrupted").render(language), file=sys.stderr)
        sys.exit(INTERRUPTED_STATUS)
    except SystemExit:
        raise
    except BaseException as error:  # the libraries in Rust raise no Exception
        log = log_fault(error, " ".join(["yoheki", *words]))
        print(say("cli.fault", cause=cause_of(error), log=log).render(language), file=sys.stderr)
        sys.exit(FAULT_STATUS)


def _language(arguments: list[str]) -> str:
    """Known before the arguments are parsed, since the help and the errors need it too."""
    words = [part for argument in arguments for part in argument.split("=", 1)]
    chosen = [value for flag, value in pairwise(words) if flag == "--lang" and value in LANGUAGES]
    return chosen[-1] if chosen else system_language()


def _load_and_run(arguments: list[str], language: str, tuned: bool) -> None:
    with loading_quickly() if tuned else nullcontext():
        from .commands import program_for, run

        program = program_for(arguments, language)
    run(program, arguments, language)
