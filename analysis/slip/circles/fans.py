"""Scoring fans of arcs, each of which hangs from one pair of ends."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....geom.arcs import Chords
from ....geom.profile import Array
from ..trials import Scorer
from .admissible import ArcRange, Arcs


class Fans(NamedTuple):
    """Arcs of one kind: for each pair of ends a row of dips, in which NaN is no arc."""

    arcs: Arcs
    span: ArcRange
    dips: Array


def score_fans(scorer: Scorer, kinds: Sequence[Fans], count: int | None = None) -> list[Array]:
    """For each kind, the scores by pair of ends, dip and goal. All kinds are scored together, which is the quicker."""
    picks, shapes = [], []
    for arcs, span, dips in kinds:
        picks.append(pick := ((span.low <= span.high)[:, None] & (dips >= 0)).ravel().nonzero()[0])
        chords, bulge = arcs.shape(span.chords.pick(pick // dips.shape[1]), span.values(dips.T).T.take(pick))
        shapes.append((*chords, bulge))
    start, end, bulge = shapes[0] if len(shapes) == 1 else map(np.concatenate, zip(*shapes, strict=True))
    scored, found = scorer.arcs(Chords(start, end), bulge, count), []
    for fans, pick in zip(kinds, picks, strict=True):
        scores = np.full((fans.dips.size, 2), np.inf)
        scores[pick], scored = scored[: len(pick)], scored[len(pick) :]
        found.append(scores.reshape(*fans.dips.shape, 2))
    return found
