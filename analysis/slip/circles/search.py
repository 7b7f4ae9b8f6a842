"""The search for each family's worst circle (円弧すべり): a first pass, a pattern search, and a grid."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ....geom.profile import Array
from ....geom.tolerances import ROUNDING
from ..factor_map import FactorMap, map_round
from ..families import Minimum, SurfaceFamily, within
from ..stations import end_pairs
from ..trials import FACTOR, Scorer, TrialSurface
from .admissible import Arcs
from .fans import Fans, score_fans
from .pattern_search import Probe, Stand, refine

_FIRST_SLICES = 16  # enough to tell the promising trials from the rest
_CHORDS = 2000  # at a time
_ALIKE = 0.3  # in chord lengths: trials whose ends differ by less make one seed
_SETTLED = 1e-3  # of the factor: a grid that gains less is the last


def search_circles(
    scorer: Scorer, kinds: Sequence[Arcs], families: Sequence[SurfaceFamily], mapped: bool = True
) -> tuple[list[list[Minimum]], FactorMap | None]:
    """For each kind of arc, the worst circle of each family that has any; and, if `mapped`, the map round the worst."""
    whole = families[0]
    first = _first_trials(scorer, kinds, end_pairs(scorer.terrain, whole.limits))
    probes = [
        Probe(arcs, family, [seed])
        for arcs, trials in zip(kinds, first, strict=True)
        for family in families
        for seed in _seeds(trials, family)
    ]
    refine(scorer, probes)
    minima, grid = [_minima(arcs, probes, families) for arcs in kinds], None
    for _ in range(3 if mapped else 0):
        found = (item for own in minima for item in own if item.family is whole)
        if (worst := min(found, key=lambda item: item.score, default=None)) is None:
            return [[] for _ in kinds], None
        grid, trials = map_round(scorer, kinds, whole.limits, worst.trial)
        lowest, kind, row = _worst(trials)
        if lowest >= worst.score - ROUNDING:  # its middle is the worst circle itself
            break
        probes.append(Probe(kinds[kind], whole, [Stand(*trials[kind][row, :3].tolist())]))
        refine(scorer, probes[-1:])
        minima[kind] = _minima(kinds[kind], probes, families)
        if probes[-1].path[-1].scores[FACTOR] > worst.score * (1 - _SETTLED):
            break
    return minima, grid


def _worst(trials: Sequence[Array]) -> tuple[float, int, int]:
    """The least factor among the trials of several kinds, with its kind and its row."""
    found = ((float(own[:, 3].min()), kind, int(own[:, 3].argmin())) for kind, own in enumerate(trials) if len(own))
    return min(found, default=(np.inf, 0, 0))


def _minima(arcs: Arcs, probes: Sequence[Probe], families: Sequence[SurfaceFamily]) -> list[Minimum]:
    """The worst of each family among the arcs of one kind. Another family's probe may have found it."""
    if not (stands := [probe.path[-1] for probe in probes if probe.arcs is arcs]):
        return []
    points = np.array([(one.exit, one.entry, one.dip, *one.scores) for one in stands])
    span, found = arcs.span(points[:, :2]), []
    chords, bulge = arcs.shape(span.chords, span.values(points[:, 2]))
    lines = np.array(chords).T
    for family in families:
        scores = np.where(within(points, family.limits), points[:, 3 + family.goal], np.inf)
        if math.isfinite(score := scores.item(row := int(scores.argmin()))):
            trial = TrialSurface(lines[row].real, lines[row].imag, bulge.item(row))
            found.append(Minimum(family, score, trial, (points[row, 0], points[row, 1])))
    return found


def _first_trials(scorer: Scorer, kinds: Sequence[Arcs], pairs: Array) -> list[Array]:
    """For each kind, the arcs that have a factor, as rows of exit, entry, dip and the two scores."""
    found: list[list[Array]] = [[np.empty((0, 5))] for _ in kinds]
    for start in range(0, len(pairs), _CHORDS):
        ends, fans = pairs[start : start + _CHORDS], []
        for arcs in kinds:
            span, even = arcs.span(ends), arcs.first_dips[None].repeat(len(ends), axis=0)
            fans.append(Fans(arcs, span, np.concatenate((even, arcs.tangents(span).T), axis=1)))
        for parts, own, scores in zip(found, fans, score_fans(scorer, fans, _FIRST_SLICES), strict=True):
            rows, columns = np.isfinite(scores[..., FACTOR]).nonzero()
            parts.append(np.concatenate((ends[rows], own.dips[rows, columns, None], scores[rows, columns]), axis=1))
    return [np.concatenate(parts) for parts in found]


def _seeds(trials: Array, family: SurfaceFamily) -> list[Stand]:
    """The worst few trials that are unlike each other."""
    exits, entries, dips = trials[:, :3].T
    scores, seeds = np.where(within(trials, family.limits), trials[:, 3 + family.goal], np.inf), []
    while len(scores) and len(seeds) < family.seeds and math.isfinite(scores[row := scores.argmin()]):
        start, end, dip = trials[row, :3].tolist()
        seeds.append(Stand(start, end, dip))
        apart = (np.abs(exits - start) + np.abs(entries - end)) / (end - start)
        scores[(apart < _ALIKE) & (np.abs(dips - dip) < 1.5 * _ALIKE)] = np.inf
    return seeds
