"""Going along a wall, and checking each block."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from ...analysis.alignment.block import Block, check_block
from ...analysis.alignment.corners import with_one_fillet
from ...analysis.alignment.results import LineResults, assemble
from ...analysis.alignment.search import worse_station
from ...errors import InputError
from ...importers.alignment.line_file import BlockFile, LineFile
from ...importers.text.digests import digests
from ...language import Text, say
from .spans import spans_of

_MOST_ADDED = 6  # sections found between a block's own


def check_along(line: LineFile, more: Iterable[Text] = ()) -> LineResults:
    notes = [*line.notes, *more]
    blocks = [checked(line.block(number, *span)) for number, span in enumerate(spans_of(line, False, notes), 1)]
    project = blocks[0].drawn.results.project
    inputs = tuple(dict.fromkeys((*project.inputs, *line.run.paths)))
    return assemble(replace(project, inputs=inputs, digests=digests(inputs)), blocks, notes)


def checked(given: BlockFile) -> Block:
    """At its own sections, and at any worse one that lies between them."""
    projects = {station: given.project(station) for station in given.stretch.stations}
    for (_, a), (station, b) in pairwise(projects.items()):
        if a.walls[0].kind != b.walls[0].kind:
            raise InputError(say("error.line_two_types", station=station), ("line",))
    block = check_block(given.name, given.start, given.end, list(projects.items()))
    for _ in range(_MOST_ADDED if given.line.run.continuous else 0):
        station = worse_station(block, given.project, given.stretch.hints)
        if station is None:
            break
        projects[station] = given.project(station)
        bars = block.drawn.station
        block = check_block(given.name, given.start, given.end, sorted(projects.items()))
        if block.drawn.station == bars:
            break
    return with_one_fillet(block)
