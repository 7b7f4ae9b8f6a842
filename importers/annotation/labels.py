"""What a sheet's words say of its lines and its views: labels, captions and scales."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...geom.tolerances import ROUNDING
from ..formats.linework import BROKEN, Linework
from .leaders import Callout
from .levels import LevelMark, line_under
from .lines import DrawnLines, Use
from .wording import OF_GROUND, Scale, Subject, stated_scales, subject_of
from .words import Words

_FURTHEST_TEXT, _TOUCH = 2.5, 0.1  # text heights
_STEEP = 0.9  # a sine
_LONGEST_NAMED = 500  # segments


class NamedPlace(NamedTuple):
    """A place that some words name."""

    at: complex
    subject: Subject
    text: int
    pointed: bool  # by a leader or a level mark; otherwise the words merely stand there


class ScaleCaption(NamedTuple):
    at: complex
    scale: Scale
    height: float  # of its text


def entity_callouts(linework: Linework, words: Words) -> list[Callout]:
    """The leaders that are entities, each with the text nearest to its tail."""
    texts, callouts = np.flatnonzero(words.lettered), []
    for leader in linework.leaders if len(texts) else ():
        apart = words.distances(texts, complex(*leader.points[-1])) / words.height[texts].clip(ROUNDING)
        if apart.min() < _FURTHEST_TEXT:
            text = int(texts[apart.argmin()])
            callouts.append(Callout(leader.points[:1], (text,)))
            words.taken[text] = True
    return callouts


def find_labels(words: Words, callouts: Sequence[Callout], marks: Sequence[LevelMark]) -> list[NamedPlace]:
    places = {text: callout.tips for callout in callouts for text in callout.texts if words.taken[text]}
    places |= {mark.text: (mark.at,) for mark in marks}
    labels = []
    for text in np.flatnonzero(words.lettered).tolist():
        if subject := subject_of(words.strings[text]):
            if text in places:
                labels += [NamedPlace(complex(*tip), subject, text, True) for tip in places[text]]
            elif not words.taken[text]:
                labels.append(NamedPlace(complex(words.centre[text]), subject, text, False))
    return labels


def name_lines(lines: DrawnLines, words: Words, labels: Sequence[NamedPlace]) -> dict[int, Subject]:
    """The rows of the lines that are labelled as ground, water and the like."""
    named: dict[int, Subject] = {}
    for label in sorted((label for label in labels if label.subject in OF_GROUND), key=_precedence):
        touch = _TOUCH * float(words.height[label.text])
        rows = lines.near(label.at, touch) if label.pointed else [line_under(lines, words, label.text)]
        rows = [row for row in rows if row is not None and _could_be_ground(lines, row)]
        # Where finished and existing ground run together, the label is of the one that is drawn as it says.
        fitting = [row for row in rows if bool(lines.table.flags[row] & BROKEN) == (label.subject == "existing")]
        chosen = fitting or (rows if label.pointed or label.subject not in ("planned", "ground") else [])
        if len(chosen) == 1 or label.subject in ("planned", "ground"):
            for row in chosen:
                named |= dict.fromkeys(set(_whole_line(lines, row, touch)) - set(named), label.subject)
    return named


def _precedence(label: NamedPlace) -> int:
    """A line that is called both finished and existing ground is the one because it is the other."""
    return ("planned", "existing", "ground").index(label.subject) if label.subject in OF_GROUND[-3:] else 3


def _could_be_ground(lines: DrawnLines, row: int) -> bool:
    return lines.uses[row] <= Use.LABELLED and abs(lines.way[row].imag) < _STEEP


def _whole_line(lines: DrawnLines, row: int, touch: float) -> list[int]:
    """A row, and those that carry it on to either side with the same pen, until it forks or turns back."""
    found = [row]
    for side in (-1, 1):
        last = row
        while len(found) < _LONGEST_NAMED:
            end = max(lines.ends_of(last, 0j), key=lambda point: side * point.real)
            ending, passing = lines.meeting(last, end, touch)
            others = [other for other in (*ending, *passing) if _could_be_ground(lines, other)]
            others = [other for other in others if lines.pens[other] == lines.pens[row]]
            if len(others) != 1 or others[0] in passing or side * (lines.ends_of(others[0], end)[1] - end).real <= 0:
                break
            found.append(last := others[0])
    return found


def find_scales(linework: Linework, words: Words) -> list[ScaleCaption]:
    """The captions that give a scale. One that stands beside a viewport tells only how the model is plotted."""
    plotted = {viewport.layout for viewport in linework.viewports}
    stated = {i: stated_scales(words.strings[i]) for i in np.flatnonzero(words.lettered).tolist()}
    ups = {i: up for i, (across, up) in stated.items() if up and not across}
    captions = []
    for text, (across, given) in stated.items():
        centre, up = complex(words.centre[text]), given
        if across and not up and ups:
            up = ups[min(ups, key=lambda other: abs(words.centre[other] - centre))]
        if across and up and (across != up or linework.texts[text].layout not in plotted):
            captions.append(ScaleCaption(centre, Scale(across, up), float(words.height[text])))
    return captions
