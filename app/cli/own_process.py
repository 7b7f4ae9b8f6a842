"""What a command spares itself when the process is its own. A program that calls yoheki gets none of this."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from types import ModuleType
from typing import Any

_OBJECTS_BETWEEN_COLLECTIONS = 250_000  # more than the documents of an ordinary wall need
_PLUGIN_LOADER = "pydantic.plugin._loader"


@contextmanager
def loading_quickly() -> Iterator[None]:
    """Load the libraries inside it. What they make lasts until the exit, so it is never searched for garbage."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # it starts one for each core, and our matrices are small
    if os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__") == "__all__":
        sys.modules.setdefault(_PLUGIN_LOADER, _NoPlugins(_PLUGIN_LOADER))
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        gc.enable()


class _NoPlugins(ModuleType):
    """Stands in for pydantic's search for plugins, which imports some thirty modules even when it is turned off."""

    @staticmethod
    def get_plugins() -> tuple[()]:
        return ()

    def __getattr__(self, name: str) -> Any:
        """A pydantic that wants more of the module gets the real one."""
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


@contextmanager
def leaving_quickly() -> Iterator[None]:
    """After a SystemExit from inside, the process ends without freeing its modules and their objects one by one.

    Python first waits for its threads, and runs every exit handler that was registered inside.
    """
    status = None

    @atexit.register
    def _leave() -> None:
        if isinstance(status, int):
            with suppress(OSError, ValueError):  # the ordinary exit reports a stream that fails
                for stream in filter(None, (sys.stdout, sys.stderr)):
                    stream.flush()
                os._exit(status)

    try:
        yield
    except SystemExit as end:
        status = end.code
        raise
