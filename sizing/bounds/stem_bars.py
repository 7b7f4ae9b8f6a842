"""The bars of a family's stem, by the ordinary code: they depend on neither toe nor heel."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...analysis.core.context import Study
from ...analysis.core.verdict import OutOfRange
from ...analysis.members.bar_choice import Reinforcement, candidates, leading_spacing, reinforce
from ...analysis.members.demand import Cantilever, Demand, demand_at, ratios, scan, worst
from ...analysis.members.member_loads import stem_loading
from ...geom.profile import Array
from ...model.bars import BARS, BarSet
from ...model.project import Face
from ...model.reinforcement import TwoLayers
from ..target_wall import Data
from .family import Family
from .stability import SLACK

_BASE: tuple[Face, ...] = ("base_top", "base_bottom", "base_distribution")
_CUTOFF_SLACK = 0.002  # m by which a given cut-off may be too low before its stem is dropped


class StemBars(NamedTuple):
    bars: Reinforcement  # of the stem: the base's mean nothing
    given: Data  # the keys of [walls.bars] with which the check chooses them


def stem_bars(family: Family) -> tuple[list[StemBars], Array]:
    """The bars that the stem may have, and by case the moment at its root.

    They are those that the check would choose and, if none of them can stop short, also the next heavier of which half
    can. The list is empty where the stem fails."""
    study = family.study
    try:
        loadings = tuple(stem_loading(study, case) for case in family.cases)
    except OutOfRange:
        return [], np.zeros(0)
    stem = demand_at(study, Cantilever("stem", tuple(family.cases), loadings), scan(study, "stem"))
    lightest = _chosen(study, stem, {}, study.wall.bars.stem_back_upper)
    found, own = [StemBars(lightest, {})], lightest.sets["stem_back"]
    if not (lightest.cutoff or "stem_back" in study.wall.bars.sets or isinstance(own, TwoLayers)):
        stock = candidates(study, "stem_back")
        halved = (bars for bars in stock if 2 * bars.spacing <= max(study.rules.bar_spacings) and bars.area > own.area)
        if heavier := next(halved, None):
            upper = BarSet(heavier.bar, 2 * heavier.spacing)
            bars = _chosen(study, stem, {"stem_back": heavier}, upper)
            if bars.cutoff:
                found.append(StemBars(bars, {"stem_back": str(heavier), "stem_back_upper": str(upper)}))
    return [option for option in found if _may_serve(study, stem, option.bars)], stem.moment[:, 0]


def _chosen(study: Study, stem: Demand, sets: dict[Face, BarSet], upper: BarSet | None) -> Reinforcement:
    """The check's choice of bars for the stem. Any bars stand in for the base's, which there is no need to choose."""
    given = study.wall.bars
    stand_ins = dict.fromkeys(_BASE, BarSet(BARS[13], leading_spacing(study)))
    bars = given._replace(sets=stand_ins | given.sets | sets, stem_back_upper=upper)
    return reinforce(Study(replace(study.wall, bars=bars), study.rules), [stem])


def _may_serve(study: Study, stem: Demand, bars: Reinforcement) -> bool:
    web, cutoff = bars.stirrups.get("stem"), bars.cutoff
    if cutoff and cutoff.height < cutoff.required - _CUTOFF_SLACK:
        return False
    lower = ~cutoff.thinned(stem.cuts) if cutoff else slice(None)
    return worst(ratios(study, stem, "stem_back", [bars.sets["stem_back"]], web))[..., lower].max() <= SLACK
