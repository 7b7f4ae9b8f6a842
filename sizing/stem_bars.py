"""The bars of a family's stem, by the ordinary code: they depend on neither toe nor heel."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..analysis.bar_choice import Reinforcement, candidates, reinforce
from ..analysis.demand import Cantilever, Demand, demand_at, ratios, scan, worst
from ..analysis.member_loads import stem_loading
from ..analysis.study import Study
from ..analysis.verdict import OutOfRange
from ..geom.profile import Array
from ..model.bars import BarSet
from ..model.reinforcement import TwoLayers
from .family import Family
from .standing import SLACK
from .subject import Data


class StemBars(NamedTuple):
    bars: Reinforcement  # of which the base's are not yet chosen
    given: Data  # the keys of [walls.bars] with which the check chooses them


def stem_bars(family: Family) -> tuple[list[StemBars], Array]:
    """Those that the check would choose; if none of them can stop short, also the next heavier of which half can.
    None where the stem fails. And by case, the moment at its root."""
    study = family.study
    try:
        loadings = tuple(stem_loading(study, case) for case in family.cases)
    except OutOfRange:
        return [], np.zeros(0)
    stem = demand_at(study, Cantilever("stem", tuple(family.cases), loadings), scan(study, "stem"))
    lightest = reinforce(study, [stem])
    found, own = [StemBars(lightest, {})], lightest.sets["stem_back"]
    if not (lightest.cutoff or "stem_back" in study.wall.bars.sets or isinstance(own, TwoLayers)):
        stock = candidates(study, "stem_back")
        halved = (bars for bars in stock if 2 * bars.spacing <= max(study.rules.bar_spacings) and bars.area > own.area)
        if heavier := next(halved, None):
            upper, given = BarSet(heavier.bar, 2 * heavier.spacing), study.wall.bars
            sets = {**given.sets, "stem_back": heavier, "stem_front": lightest.sets["stem_front"]}
            wall = replace(study.wall, bars=given._replace(sets=sets, stem_back_upper=upper))
            bars = reinforce(Study(wall, study.rules), [stem])
            found += [StemBars(bars, {"stem_back": str(heavier), "stem_back_upper": str(upper)})] * bool(bars.cutoff)
    return [option for option in found if _may_serve(study, stem, option.bars)], stem.moment[:, 0]


def _may_serve(study: Study, stem: Demand, bars: Reinforcement) -> bool:
    web, cutoff = bars.stirrups.get("stem"), bars.cutoff
    if cutoff and cutoff.height < cutoff.required - 0.002:
        return False
    lower = ~cutoff.thinned(stem.cuts) if cutoff else slice(None)
    return worst(ratios(study, stem, "stem_back", [bars.sets["stem_back"]], web))[..., lower].max() <= SLACK
