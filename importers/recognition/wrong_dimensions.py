"""The dimensions of a wall whose figures are not the lengths that they span."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...geom.section import Ring, Segment
from .scale_evidence import dimensions_of, figures, stated_metres, true_lengths
from .view import View

_IN_MILLIMETRES, _IN_METRES = 0.002, 0.0051  # m by which a figure may be rounded
_AT_CORNER = 0.002  # m
_MOST_AMISS = 1.9  # times: a figure that is further from its length belongs to a view at another scale


def wrong_dimensions(ring: Ring, view: View) -> Iterator[tuple[Segment, float, float]]:
    """Each one's span in the drawing's coordinates, its figure, and its length as drawn, both in metres.

    They are those between two corners of the outline, and those close by that start at one, as an embedment does.
    """
    between, every = figures(dimensions_of(ring, view)), figures(view.annotation.dimensions)
    own = {span.tobytes() for span in between.spans}
    corners, spans = np.array(ring), view.to_metres(every.spans)
    low, high, reach = corners.min(axis=0), corners.max(axis=0), np.ptp(corners, axis=0).max()
    stated, drawn = stated_metres(every), true_lengths(every, view)
    amiss = np.abs(stated - drawn) > np.where(every.stated > 40, _IN_MILLIMETRES, _IN_METRES)
    for row in np.flatnonzero(amiss & every.certain).tolist():
        axis = int(np.ptp(spans[row], axis=0).argmax())
        starts = np.abs(spans[row][:, axis, None] - corners[:, axis]).min() < _AT_CORNER
        close = ((spans[row] > low - reach) & (spans[row] < high + reach)).all()
        near_enough = max(stated[row] / drawn[row], drawn[row] / stated[row]) < _MOST_AMISS
        if every.spans[row].tobytes() in own or (starts and close and near_enough):
            (x1, y1), (x2, y2) = every.spans[row].tolist()
            yield ((x1, y1), (x2, y2)), float(stated[row]), float(drawn[row])
