"""A drawing sorted into what is drawn and what annotates it."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...geom.grouping import Indices
from ..formats.linework import Linework
from .dimensions import find_dimensions
from .hatching import find_hatching, marked_rows
from .labels import entity_callouts, find_labels, find_scales, name_lines
from .leaders import find_leaders
from .levels import find_plain_marks, find_pointed_marks
from .lines import DrawnLines, Use
from .rulings import set_aside_rulings
from .wording import is_title, names_other, names_wall
from .words import Words


class Annotation:
    """All that annotates a drawing, in the drawing's own units. `lines.uses` says what each line was taken for.

    Sizes are judged against the texts, so that no scale need be known. `shown` is a hidden layer to be read too.
    """

    def __init__(self, linework: Linework, shown: str | None = None) -> None:
        self.linework = linework
        self.lines = lines = DrawnLines(
            linework, [name for name in linework.layers if name == shown or name not in linework.hidden]
        )
        self.words = words = Words(linework.texts)
        # Each step leaves alone the lines and the texts that those before it have claimed.
        self.tables = set_aside_rulings(lines, words)
        self.callouts = entity_callouts(linework, words)
        self.levels = find_pointed_marks(lines, words)
        hatching = find_hatching(
            lines
        )  # set aside last, since arrows and the shafts of leaders may be as evenly spaced
        self.marked = marked_rows(lines, hatching)
        self.dimensions = find_dimensions(linework, lines, words, self.marked)
        self.callouts += find_leaders(lines, words, self.marked)
        lines.set_aside(hatching, Use.HATCHING)
        self.levels += find_plain_marks(lines, words, self.callouts)
        self.labels = find_labels(words, self.callouts, self.levels)
        self.named = name_lines(lines, words, self.labels)
        self.scales = find_scales(linework, words)

    @cached_property
    def wall_words(self) -> Indices:
        """The texts that speak of a retaining wall."""
        return np.array(
            [i for i in np.flatnonzero(self.words.lettered) if names_wall(self.words.strings[i])], dtype=int
        )

    @cached_property
    def titles(self) -> Indices:
        """The texts that head a view: by their words, or by their size."""
        words = self.words
        texts = np.flatnonzero(words.lettered & ~words.taken & ~words.tabled)
        return np.array(
            [i for i in texts if is_title(words.strings[i]) or words.height[i] > 1.25 * words.usual_height], int
        )

    @cached_property
    def other_captions(self) -> Indices:
        """The texts that name another thing, or another view, and have no leader."""
        texts = np.flatnonzero(self.words.lettered & ~self.words.taken)
        return np.array([i for i in texts if names_other(self.words.strings[i])], dtype=int)
