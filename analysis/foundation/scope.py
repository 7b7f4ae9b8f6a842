"""The statement of what lies outside the calculation, from the checks that ran."""

from __future__ import annotations

from collections.abc import Sequence

from ...language import Text, say
from ..results import WallResult

TOPICS = ("settlement", "liquefaction")
"""What a wall's own checks leave out, until a registered check covers it. Each is named by term.topic_<topic>."""


def outside_calculation(walls: Sequence[WallResult], slip_checked: bool) -> tuple[Text, ...]:
    """A topic is within the calculation only if it was checked for every wall."""
    left = tuple(topic for topic in TOPICS if not (walls and all(topic in wall.covered for wall in walls)))
    if left == ("settlement", "liquefaction"):  # programs know these two sentences by their codes
        return (say("note.settlement" if slip_checked else "note.global_slip"),)
    notes = [] if slip_checked else [say("note.slip_not_checked")]
    if left:
        notes.append(say("note.outside", topics=tuple(say(f"term.topic_{topic}") for topic in left)))
    return tuple(notes)
