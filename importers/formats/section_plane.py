"""Which plane a drawing's section lies in."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...errors import InputError
from ...geom.profile import Array
from ...language import Text, say

_AXES = {"xy": (0, 1, 2), "xz": (0, 2, 1), "yz": (1, 2, 0)}
_IN_PLANE = 1e-7  # of a segment's length: moving less along an axis is not moving
_SAME_PLANE = 1e-4  # of the longest segment


def section_plane(
    segments: Array, marks: np.ndarray, plane: str | None, path: Path, notes: list[Text]
) -> tuple[np.ndarray, list[int]]:
    """The segments that lie in the section, and its two axes. XY unless more is drawn upright than flat.

    `marks` are the rows that stand for texts and the like, which do not count towards the choice.
    """
    spans = np.abs(segments[:, 1] - segments[:, 0])
    moves = spans > _IN_PLANE * spans.max(axis=1, keepdims=True, initial=0.0)
    lengths = np.where(marks, 0.0, np.linalg.norm(spans, axis=1))
    upright = {name: (lengths > 0) & moves[:, 2] & ~moves[:, _AXES[name][2]] for name in ("xz", "yz")}
    weights = {name: lengths[rows].sum() for name, rows in upright.items()}
    if plane is None:
        sideways = {name: lengths[moves[:, _AXES[name][2]]].sum() for name in upright}
        plane = next((name for name in upright if weights[name] > sideways[name]), "xy")
        if plane == "xy" and ((lengths > 0) & moves[:, 2] & ~moves[:, :2].any(axis=1)).sum() > 1:
            notes.append(say("note.plane_other", file=path.name))
    *axes, depth = _AXES[plane]
    if plane == "xy":
        return np.ones(len(spans), dtype=bool), axes
    notes.append(say("note.plane", file=path.name, plane=plane.upper()))
    depths = segments[:, 0, depth]
    rising = depths[upright[plane]]
    near = _SAME_PLANE * lengths.max(initial=0.0)
    if len(rising) and np.ptp(rising) > near:
        raise InputError(say("error.several_planes", plane=plane.upper()))
    return ~moves[:, depth] & (np.abs(depths - (rising[0] if len(rising) else 0.0)) <= near), axes
