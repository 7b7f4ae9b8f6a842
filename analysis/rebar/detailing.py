"""Every bar of a cantilever wall: its shape, where it lies, and how many there are."""

from __future__ import annotations

from ...model.bars import BarSet
from ..core.context import Study
from ..members.bar_choice import Reinforcement
from .cage import Cage
from .distribution import add_distribution
from .marks import Mark
from .placing import set_side_by_side
from .stirrups import add_links

__all__ = ["Mark", "detail"]


def detail(study: Study, bars: Reinforcement, key_bars: BarSet | None) -> tuple[Mark, ...]:
    """Lay out all the bars of a reinforced wall, and number them."""
    cage = Cage(study, bars, key_bars)
    for face in ("stem_back", "stem_front"):
        if face in bars.mats:
            cage.stem_bars(face)
    for face in ("base_top", "base_bottom"):
        if face in bars.mats:
            cage.base_bars(face)
    cage.haunch_bars()
    if key_bars:
        cage.key_bars(key_bars)
    add_links(cage)
    if bars.ribs:
        from .rib_bars import add_rib_bars

        add_rib_bars(cage, bars.ribs)
    set_side_by_side(cage.schedule)
    add_distribution(cage)
    return tuple(sorted(cage.schedule.marks, key=lambda mark: "WFHSKC".index(mark.mark[0])))
