"""The `yoheki` command."""

import atexit
import gc
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Without `arguments` the process is ours, and the garbage collector is tuned for it.

    Searching the libraries' own objects for garbage, as they load and again at exit, takes longer than a check.
    """
    if arguments is None:
        gc.disable()
    from .commands import run

    if arguments is None:
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        gc.enable()
        atexit.register(gc.freeze)
    run(sys.argv[1:] if arguments is None else arguments)
