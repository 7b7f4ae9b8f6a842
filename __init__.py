"""yoheki: Japanese retaining-wall design. Only the names exported here are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .version import VERSION as __version__

if TYPE_CHECKING:
    from .analysis.results import Results
    from .app.alignment.api import build_line, check_line, line_as_dict, save_line
    from .app.api import as_dict, build, check, compare, design, inspect, load
    from .app.batch.api import Batch, batch
    from .errors import InputError
    from .model.project import Project

__all__ = [
    "Batch",
    "InputError",
    "Project",
    "Results",
    "__version__",
    "as_dict",
    "batch",
    "build",
    "build_line",
    "check",
    "check_line",
    "compare",
    "design",
    "inspect",
    "line_as_dict",
    "load",
    "save_line",
]

_MODULES = {
    "Results": ".analysis.results",
    "InputError": ".errors",
    "Project": ".model.project",
    **dict.fromkeys(("as_dict", "build", "check", "compare", "design", "inspect", "load"), ".app.api"),
    **dict.fromkeys(("Batch", "batch"), ".app.batch.api"),
    **dict.fromkeys(("build_line", "check_line", "line_as_dict", "save_line"), ".app.alignment.api"),
}


def __getattr__(name: str) -> Any:
    """Each name is imported on first use, so that the command line starts before the libraries load."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(_MODULES[name], __name__), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
