"""What a copy of a drawing needs besides its linework: its dimensions' pictures, and a DXF file's own document."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from .linework import Linework
from .registry import damage


class AsShown(NamedTuple):
    document: Any = None  # of a DXF file, as ezdxf holds it
    layout: str | None = None  # the sheet of paper space whose coordinates the linework has, if the model is empty
    dimensions: Linework | None = None  # their lines, arrows and figures, with the `annotations` that these stand for


def as_shown(linework: Linework) -> AsShown:
    """The file is read again. A section that is drawn upright has no such extras: it was turned to be read."""
    path, notes = linework.path, {note.key: dict(note.arguments) for note in linework.notes}
    suffix = path.suffix.lower()
    if suffix not in (".dxf", ".dwg") or "note.plane" in notes:
        return AsShown()
    from .dxf import dimension_pictures
    from .dxf_file import unescaped

    with damage(path, suffix[1:].upper()):
        document, layout = _document(path), None
        if only := notes.get("note.paper_space_only"):
            layout = next(name for name in document.layout_names() if unescaped(name) == only["names"][0])
        pictures = dimension_pictures(document.layout(layout) if layout else document.modelspace(), path)
    return AsShown(document if suffix == ".dxf" else None, layout, pictures)


def _document(path: Path) -> Any:
    if path.suffix.lower() == ".dwg":
        from .dwg import open_as_dxf

        return open_as_dxf(path, pictures=True)[0]
    from .dxf_file import open_document

    return open_document(path)[0]
