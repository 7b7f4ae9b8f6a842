"""The pattern search for circles: from each seed, move to the worst arc nearby, and halve the step where none is worse.

A call to NumPy costs more than a few hundred slices do, so the search makes as few rounds as it can. All the seeds
share each round. A small round also holds the turn that each will take next if it finds nothing worse.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....geom.profile import Array
from ..families import SurfaceFamily
from ..trials import Scorer
from .admissible import Arcs
from .fans import Fans, score_fans

_FIRST_STEP, _LAST_STEP = 0.08, 0.002  # in chord lengths
_DIP_MOVE = 2.0  # in steps
_LEAST_GAIN = 5e-5  # of the factor: a move that gains less halves the step
_MOST_TURNS = 100
_SMALL_ROUND = 45  # chords
_SQUARE = np.array([[(a, b) for a in (0, -1, 1) for b in (0, -1, 1)]] * _MOST_TURNS, dtype=float)
"""By turn, the moves of the exit and the entry. The first is none."""
_ANGLES = 2.4 * np.arange(_MOST_TURNS)[:, None] + np.arange(4) * np.pi / 2
_STAR = np.concatenate((_SQUARE, np.stack((np.cos(_ANGLES), np.sin(_ANGLES)), axis=2)), axis=1)
"""The same with a cross that turns: the chords that can clear a heel have an edge that runs in no fixed direction."""


class Stand(NamedTuple):
    """The arc at which a search stands after some turns, and the step by which it looks round."""

    exit: float
    entry: float
    dip: float
    scores: Sequence[float] = (math.inf, math.inf)
    step: float = _FIRST_STEP
    turns: int = 0

    @property
    def going(self) -> bool:
        return self.step > _LAST_STEP and self.turns < _MOST_TURNS

    @property
    def dips(self) -> tuple[float, float, float]:
        """Its own and one on either side, which is NaN beyond a bound."""
        dip, move = self.dip, _DIP_MOVE * self.step
        return dip, max(dip - move, 0.0) if dip > 0 else math.nan, min(dip + move, 1.0) if dip < 1 else math.nan

    def stayed(self) -> Stand:
        return Stand(self.exit, self.entry, self.dip, self.scores, self.step / 2, self.turns + 1)

    def moved(self, goal: int, ends: Array, dips: Array, scores: Array) -> Stand:
        """To the worst of the arcs round it, of which the first is its own."""
        row, column = divmod(int(scores[:, :, goal].argmin()), dips.shape[1])
        found, step = scores[row, column].tolist(), self.step
        if not math.isfinite(found[goal]):
            step = 0.0
        elif scores.item(0, 0, goal) - found[goal] <= _LEAST_GAIN * abs(found[goal]):
            step /= 2
        return Stand(ends.item(row, 0), ends.item(row, 1), dips.item(row, column), found, step, self.turns + 1)

    def trails(self, other: Stand, goal: int) -> bool:
        """Whether it follows in a better one's track, or is settling far behind it."""
        apart, best = abs(self.exit - other.exit) + abs(self.entry - other.entry), other.scores[goal]
        near = apart < 0.1 * (other.entry - other.exit) and abs(self.dip - other.dip) < 0.15
        return near or (self.scores[goal] - best > 0.1 * abs(best) and self.step < _FIRST_STEP / 3)


class Probe(NamedTuple):
    """The search from one seed."""

    arcs: Arcs
    family: SurfaceFamily
    path: list[Stand]  # the seed, and where it stood after each turn


def refine(scorer: Scorer, probes: Sequence[Probe]) -> None:
    """Lengthen each probe's path until it ends."""
    rivals: dict[tuple[Arcs, int], list[Probe]] = {}
    for probe in probes:
        rivals.setdefault((probe.arcs, id(probe.family)), []).append(probe)
    moves, turn = _STAR if scorer.terrain.walls else _SQUARE, 0
    while live := [probe for probe in probes if len(probe.path) > turn and probe.path[turn].going]:
        turn += 1
        if any(len(probe.path) == turn for probe in live):
            _take_round(scorer, [probe for probe in live if probe.path[-1].going], moves)
        for own in rivals.values() if turn > 1 else ():
            _end_trailing(own, turn)


def _end_trailing(rivals: Sequence[Probe], turn: int) -> None:
    """End the path of each probe that trails another of its family after this turn."""
    goal = rivals[0].family.goal
    stands = [(probe.path[min(turn, len(probe.path) - 1)], probe.path) for probe in rivals]
    stands.sort(key=lambda item: item[0].scores[goal])
    for rank, (stand, path) in enumerate(stands):
        if stand.going and any(stand.trails(other, goal) for other, _ in stands[:rank]):
            path[turn:] = [stand._replace(step=0.0)]


def _take_round(scorer: Scorer, probes: Sequence[Probe], moves: Array) -> None:
    """Take each probe one turn further, and a second if the round is small and the first leaves it where it is."""
    size, looks = moves.shape[1], {}
    for probe in probes:
        looks.setdefault(probe.arcs, []).append((probe, probe.path[-1]))
        if len(probes) * size <= _SMALL_ROUND and (stayed := probe.path[-1].stayed()).going:
            looks[probe.arcs].append((probe, stayed))
    rounds = [_look_round(arcs, own, moves) for arcs, own in looks.items()]
    scored = score_fans(scorer, [fans for fans, _ in rounds])
    for own, (fans, blocks), scores in zip(looks.values(), rounds, scored, strict=True):
        for (probe, stand), block in zip(own, blocks, strict=True):
            last, rows = probe.path[-1], slice(block * size, (block + 1) * size)
            if last[:3] == stand[:3] and last.step == stand.step:
                probe.path.append(last.moved(probe.family.goal, fans.span.ends[rows], fans.dips[rows], scores[rows]))


def _look_round(arcs: Arcs, looks: Sequence[tuple[Probe, Stand]], moves: Array) -> tuple[Fans, list[int]]:
    """The arcs round the stands, in blocks of one fan for each move; and each stand's block. Families often share a
    seed, and then a block."""
    table, stands = [], [stand for _, stand in looks]
    for probe, stand in looks:
        (a, b), (c, d), _ = probe.family.limits
        table.append((stand.exit, stand.entry, stand.step * (stand.entry - stand.exit), a, c, b, d, *stand.dips))
    now, moves = np.array(table)[:, None], moves.take([stand.turns for stand in stands], axis=0)
    ends = np.minimum(np.maximum(now[..., :2] + moves * now[..., 2:3], now[..., 3:5]), now[..., 5:7])
    known: dict[tuple[bytes, float, float], int] = {}
    blocks = [known.setdefault((ends[i].tobytes(), one.dip, one.step), len(known)) for i, one in enumerate(stands)]
    if len(known) < len(stands):
        firsts = [blocks.index(block) for block in range(len(known))]
        now, ends = now[firsts], ends[firsts]
    span, dips = arcs.span(ends.reshape(-1, 2)), now[:, 0, 7:].repeat(moves.shape[1], axis=0)
    if (tangents := arcs.tangents(span)).size:
        nearest = np.fmin(np.abs(tangents - dips[:, 0]), np.inf).argmin(axis=0)
        dips = np.concatenate((dips, tangents[nearest, np.arange(len(dips)), None]), axis=1)
    return Fans(arcs, span, dips), blocks
