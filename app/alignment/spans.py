"""Dividing a wall along a line into blocks, as its source, its project and its standard require."""

from __future__ import annotations

import math

from ...analysis.alignment.block import divide
from ...analysis.alignment.joints import Span, corner_clearance, divide_around
from ...analysis.core.joints import joint_spacing
from ...errors import InputError
from ...geom.tolerances import SAME_PLACE
from ...importers.alignment.line_file import LineFile
from ...importers.alignment.run import SAME
from ...language import Text, say
from ...model.rules.general import Rules
from ...model.schema.line import MOST_BLOCKS, SHORTEST_BLOCK

_WHOLE_MILLIMETRE = 1e-3  # mm: a length this near to one is not rounded up


def spans_of(line: LineFile, design: bool, notes: list[Text]) -> list[Span]:
    """A step is a joint. The standard's spacing is that of the wall's type between one fixed joint and the next."""
    run, table = line.run, line.table
    fixed = (*run.steps, *table.joints, *(at for change in line.changes for at in (change.start, change.end)))
    stretches, count, rules = [], 0.0, None
    for start, end in divide(run.start, run.end, fixed, math.inf):
        if end - start < SHORTEST_BLOCK - SAME_PLACE:
            raise InputError(say("error.line_short_block", start=start, end=end), ("line", "joints"))
        limit, rules = _spacing(line, start, design)
        if table.block_length and table.block_length > limit + SAME and not line.is_one_block(start, end, limit):
            raise InputError(say("error.line_long_block", limit=limit), ("line", "block_length"))
        longest = min(table.block_length or limit, limit)
        if (count := count + math.ceil((end - start) / (longest + SAME))) > MOST_BLOCKS:
            raise InputError(say("error.line_too_many", limit=MOST_BLOCKS), ("line",))
        if end - start > longest + SAME and not table.block_length:
            notes.append(say("note.line_joints", length=longest))
        stretches.append((start, end, longest))
    assert rules is not None
    return _clear_of_corners(line, stretches, rules)


def _spacing(line: LineFile, start: float, design: bool) -> tuple[float, Rules]:
    first = line.block(0, start, start + SHORTEST_BLOCK)
    project = first.project(first.stretch.stations[0], bare=True)
    rules, options = project.standard.rules, project.data["walls"][0].get("design")
    limit = joint_spacing(project.walls[0], rules)
    if design and options and options.get("types"):  # it may come out plain
        limit = min(limit, rules.detailing.joint_spacing.plain)
    return limit, rules


def _clear_of_corners(line: LineFile, stretches: list[tuple[float, float, float]], rules: Rules) -> list[Span]:
    """The clearance depends on the wall's height, that on its block's base, and the base on where the joints are."""
    corners = [corner.at for corner in line.corners]
    clear = dict.fromkeys(corners, corner_clearance(rules, 0.0))
    while True:
        spans = [span for stretch in stretches for span in _divided(*stretch, clear)]
        blocks = (
            line.block(0, *span) for span in spans if any(span[0] - SAME <= at <= span[1] + SAME for at in corners)
        )
        needed = {
            at: math.ceil(1000 * corner_clearance(rules, block.slice(at).height) - _WHOLE_MILLIMETRE) / 1000
            for block in blocks
            for at in corners
            if block.start - SAME <= at <= block.end + SAME
        }
        if all(needed[at] <= clear[at] for at in corners):
            break
        clear = {at: max(clear[at], needed[at]) for at in corners}
    for start, end in spans:
        if end - start < SHORTEST_BLOCK - SAME_PLACE:
            raise InputError(say("error.line_short_block", start=start, end=end), ("line", "joints"))
        for at in (at for at in corners if start > spans[0][0] and abs(start - at) < needed[at] - SAME):
            message = say("error.line_joint_near", joint=start, corner=at, clear=needed[at])
            raise InputError(message, ("line", "corners"))
    return spans


def _divided(start: float, end: float, longest: float, clear: dict[float, float]) -> list[Span]:
    spans = divide(start, end, (), longest + SAME)
    if all(abs(joint - at) >= reach for joint, _ in spans[1:] for at, reach in clear.items()):
        return spans
    barred = [
        (at - reach, at + reach) for at, reach in (*clear.items(), (start, SHORTEST_BLOCK), (end, SHORTEST_BLOCK))
    ]
    if (around := divide_around(start, end, longest, barred)) is None:
        raise InputError(say("error.line_no_room", start=start, end=end, length=longest), ("line", "corners"))
    return around
