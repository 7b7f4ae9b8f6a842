"""yoheki: Japanese retaining-wall design. Only the names exported here are public."""

import gc

# Loading makes many objects and no garbage; looking for it meanwhile would take longer than checking a wall.
_collecting = gc.isenabled()
gc.disable()
try:
    from .analysis.results import Results
    from .app.alignment.api import build_line, check_line, line_as_dict, save_line
    from .app.api import as_dict, build, check, compare, design, inspect, load
    from .app.batch.api import Batch, batch
    from .errors import InputError
    from .model.project import Project
    from .version import VERSION as __version__
finally:
    if not gc.get_freeze_count():  # there and back puts them among the old objects, unexamined
        gc.freeze()
        gc.unfreeze()
    if _collecting:
        gc.enable()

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
