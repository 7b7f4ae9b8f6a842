"""Leaders drawn as plain lines: a short chain that starts at some words and ends at what they name."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geom.grouping import Indices, members
from ...geom.section import Point
from ..formats.linework import BROKEN
from .lines import DrawnLines, Use
from .wording import OF_GROUND, stands_on_its_line, stated_level, subject_of
from .words import Words

# In heights of the text.
_UNDER, _BESIDE = 1.4, 1.5  # how far from the text its leader may lie
_SPARE_LANDING = 9.0  # how much longer than the text the line under it may be
_TOUCH, _LONGEST_BARB = 0.05, 2.0
_SNUG = 3.0  # and how much, for a leader that is one level line
_SHORTEST_FLAG = 2.0  # of an upright leader
_SLANT = 0.05  # a sine
_MOST_BENDS = 2
_STEEPER_THAN_GROUND = 0.75  # a sine
_AT_TIP = 1e-3  # of a leader's extent: a line this near to its tip leaves it


class Callout(NamedTuple):
    """Some texts, and the places that their leaders point at, in the drawing's units."""

    tips: tuple[Point, ...]
    texts: tuple[int, ...]  # rows of the drawing's texts


class _Shaft(NamedTuple):
    rows: list[int]
    tip: complex
    barbs: list[int]  # of an arrowhead
    headed: bool  # it has an arrowhead or a dot, however that is drawn
    on_corner: bool
    on_gentle_line: bool


def find_leaders(lines: DrawnLines, words: Words, ground: np.ndarray) -> list[Callout]:
    """Sets them aside. One that could be ground with its name on it is only marked as labelled.

    `ground` marks the rows that are known to be ground.
    """
    texts = np.array(
        [i for i in np.flatnonzero(~words.taken & words.lettered) if not stands_on_its_line(words.strings[i])], int
    )
    found: dict[int, tuple[list[_Shaft], list[int]]] = {}
    for text, rows in _starts(lines, words, texts):
        for row in rows:
            shafts = [] if ground[row] else _shafts(lines, words, text, row)
            if shafts and not any(ground[shaft.rows].any() for shaft in shafts):
                found.setdefault(row, (shafts, []))[1].append(text)
                break
    callouts = []
    for row, (shafts, own) in found.items():
        sure = _is_sure(lines, words, own, row, shafts)
        rows = [row, *(other for shaft in shafts for other in (*shaft.rows, *shaft.barbs))]
        lines.set_aside(rows, Use.LEADER if sure else Use.LABELLED)
        if sure or any(shaft.rows for shaft in shafts):
            callouts.append(Callout(tuple((shaft.tip.real, shaft.tip.imag) for shaft in shafts), tuple(own)))
            words.taken[own] = sure
    return callouts


def _starts(lines: DrawnLines, words: Words, texts: Indices) -> list[tuple[int, list[int]]]:
    """For each text, the lines that could start its leader: those under it first, then those that end beside it."""
    which, row = lines.around(words.centre[texts], words.width[texts] / 2 + _BESIDE * words.height[texts])
    keep = lines.plain[row] & ~lines.table.having(BROKEN)[row] & (lines.uses[row] == Use.OBJECT)
    text, row = texts[which[keep]], row[keep]
    height, half = words.height[text], words.width[text] / 2
    a, b = ((end[row] - words.centre[text]) * words.way[text].conj() for end in (lines.start, lines.end))
    low, high = np.minimum(a.real, b.real), np.maximum(a.real, b.real)
    parallel = np.abs(a.imag - b.imag) < 0.02 * lines.length[row]
    under = parallel & (np.abs(a.imag) < _UNDER * height) & (np.minimum(high, half) - np.maximum(low, -half) > half)
    under &= high - low < 2 * half + np.maximum(_SPARE_LANDING * height, 2 * half)
    apart = np.minimum(
        *(np.hypot(np.abs(end.real) - half, np.maximum(np.abs(end.imag) - height / 2, 0)) for end in (a, b))
    )
    beside = (apart < _BESIDE * height) & ((low > half - height) | (high < height - half))
    rank = np.where(under, np.abs(a.imag / height + 0.6), 10 + apart / height)
    return [
        (int(text[pairs[0]]), row[pairs[np.argsort(rank[pairs], kind="stable")]][:4].tolist())
        for pairs in members(np.where(under | beside, text, -1))
    ]


def _shafts(lines: DrawnLines, words: Words, text: int, row: int) -> list[_Shaft]:
    """The branches of the leader that starts with a line; none if the line is part of something else."""
    height, centre = float(words.height[text]), complex(words.centre[text])
    touch = _TOUCH * height
    near, far = lines.ends_of(row, centre)
    at_near, at_far = lines.meeting(row, near, touch), lines.meeting(row, far, touch)
    if abs((lines.way[row] * words.way[text].conj()).imag) > 0.02:  # no landing: the shafts start at the text itself
        firsts = [row, *at_near[0]]
        slant = np.minimum(np.abs(lines.way[firsts].real), np.abs(lines.way[firsts].imag))
        if at_near[1] or (len(firsts) > 1 and slant.min() < _SLANT):
            return []
        shafts = [_follow(lines, first, near, height) for first in firsts]
        shafts = [shaft if shaft and (len(shaft.rows) == 1 or shaft.headed) else None for shaft in shafts]
    elif any(at_near) and any(at_far):
        return []
    else:
        knee, free, (ending, _) = (near, far, at_near) if any(at_near) else (far, near, at_far)
        branches = [other for other in ending if lines.length[other] > _LONGEST_BARB * height or len(ending) == 1]
        shafts = [_follow(lines, first, knee, height) for first in branches]
        if not branches and (alone := _follow(lines, row, free, height)):
            underlined = not any(at_near) and not any(at_far) and abs(far - centre) < words.width[text] / 2 + 2 * height
            shafts = [] if underlined else [alone._replace(rows=[])]
    return [shaft for shaft in shafts if shaft] if all(shafts) else []


def _follow(lines: DrawnLines, row: int, origin: complex, height: float) -> _Shaft | None:
    """From one end of a row, round plain bends, to a tip."""
    rows, touch = [], _TOUCH * height
    for _ in range(_MOST_BENDS + 1):
        if not lines.plain[row] or lines.uses[row] != Use.OBJECT:
            return None
        rows.append(row)
        start, tip = lines.ends_of(row, origin)
        ending, passing = lines.meeting(row, tip, touch)
        back = (start - tip) / abs(start - tip)
        barbs = [
            other
            for other in ending
            if lines.length[other] < _LONGEST_BARB * height
            and 0.8 < ((lines.ends_of(other, tip)[1] - tip) * back.conjugate()).real / lines.length[other] < 0.999
        ]
        barbs += [other for other in passing if _is_tick(lines, other, tip, height)]
        ending = [other for other in ending if other not in barbs]
        headed = bool(barbs) or bool((np.abs(lines.heads - tip) < touch).any())
        if headed or passing or len(ending) != 1:
            gentle = any(abs(lines.way[other].imag) < _STEEPER_THAN_GROUND for other in passing)
            return _Shaft(rows, tip, barbs, headed, bool(ending), gentle)
        row, origin = ending[0], tip
    return None


def _is_over_ground(lines: DrawnLines, first: int, shaft: _Shaft) -> bool:
    """Whether a gentle line leaves the tip the same way as the leader does, and goes further."""
    extent = max((complex(end) - shaft.tip for end in (lines.start[first], lines.end[first])), key=abs).real
    rows = set(lines.near(shaft.tip, _AT_TIP * abs(extent))) - set(shaft.rows)
    return any(
        abs(lines.way[row].imag) < _STEEPER_THAN_GROUND
        and (lines.ends_of(row, shaft.tip)[1] - shaft.tip).real / extent > 1
        for row in rows
        if extent
    )


def _is_tick(lines: DrawnLines, row: int, tip: complex, height: float) -> bool:
    middle = (lines.start[row] + lines.end[row]) / 2
    return bool(lines.plain[row] and lines.length[row] < _LONGEST_BARB * height and abs(middle - tip) < _TOUCH * height)


def _is_sure(lines: DrawnLines, words: Words, texts: list[int], first: int, shafts: list[_Shaft]) -> bool:
    """Whether no ground could be drawn and labelled so."""
    shaft, strings = shafts[0], [words.strings[text] for text in texts]
    subjects = [subject_of(text) or (stated_level(text) is not None and "ground") for text in strings]
    if shaft.headed or (len(shafts) > 1 and not any(other.on_corner for other in shafts)):
        return True
    if (np.abs(lines.way[shaft.rows].imag) > _STEEPER_THAN_GROUND).any():
        kerb = lines.length[shaft.rows].sum() < _SHORTEST_FLAG * words.height[texts[0]]
        return not kerb and (len(shaft.rows) == 1 or not shaft.on_corner)
    if any(subject in OF_GROUND for subject in subjects):
        return bool(shaft.rows) and (
            (shaft.on_gentle_line and not shaft.on_corner) or _is_over_ground(lines, first, shaft)
        )
    if shaft.rows:
        return not shaft.on_corner or ("part" in subjects and len(shaft.rows) == 1)
    free = max(lines.ends_of(first, shaft.tip), key=lambda end: abs(end - shaft.tip))
    return any(subjects) and bool((words.distances(np.array(texts), free) < _SNUG * words.height[texts]).any())
