"""The bars of a wall: those that were given, and the lightest practical ones that pass where none were."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...language import say
from ...model.bars import BARS, BarSet
from ...model.project import FACES, Face
from ...model.reinforcement import BarGroup, Stirrups, TwoLayers
from ...model.rules.general import Rules
from ..core.context import Study
from .cutoff import Cutoff, find_cutoff
from .demand import Demand, centre_depth, ratios, worst
from .one_mat import OTHER_FACE, least_clearance, only_mat, thinnest

_WIDEST_HAUNCH = 300.0  # mm between haunch bars
_TIE = 13  # mm: the size of ties for which a counterfort's main bars leave room
_GAP = 100.0  # mm between two layers
RIB_PITCH = 100.0  # mm between a counterfort's bars, and between their layers
_WORTH_CUTTING = 0.5  # m of stem that a cut-off must spare
_NO_MOMENT = 1e-6  # kN·m/m: a smaller one puts no face in tension


class Ribs(NamedTuple):
    """The bars of the counterforts."""

    main: BarGroup
    ties: dict[str, BarSet]  # to the stem and to the heel, on both faces of each counterfort


class Reinforcement(NamedTuple):
    """The bars of a wall, as they were given or chosen."""

    sets: dict[Face, BarSet]
    centre_depth: dict[Face, float]
    stirrups: dict[str, Stirrups]  # by member
    cutoff: Cutoff | None
    chosen: dict[str, str]  # the keys of [walls.bars] that the user left open, and what was put there
    pulled: frozenset[Face]  # in tension anywhere
    rooted: frozenset[tuple[str, Face]]  # in tension at the root of a member
    ribs: Ribs | None = None
    bare: frozenset[Face] = frozenset()  # without bars of their own: their `sets` are the one mat at the other face

    @property
    def mats(self) -> dict[Face, BarSet]:
        """The sets that are laid."""
        return {face: bars for face, bars in self.sets.items() if face not in self.bare}


def leading_spacing(study: Study) -> float:
    """The spacing that the chosen ones keep in step with: that of the first main bars that are given, or else the
    standard's widest."""
    given = study.wall.bars.sets
    return next((given[face].spacing for face in FACES if face in given), max(study.rules.bar_spacings))


def module(study: Study) -> list[float]:
    """The standard's spacings that divide the leading one or are multiples of it, as 125 and 250; all, if none is."""
    lead, every = leading_spacing(study), study.rules.bar_spacings
    return [own for own in every if (max(own, lead) / min(own, lead)).is_integer()] or list(every)


def candidates(study: Study, face: Face | None = None) -> list[BarSet]:
    """The standard's bars at the spacings of the wall's module, then any heavier than those: lightest first and, of
    equal weights, the wider spacing, which is less work to fix. Those that would be too close at a lap, or lack cover
    on the face, are left out unless all would."""
    thickest = math.inf
    if face in FACES:
        thickest = 2 * (centre_depth(study, face) - getattr(study.rules.cover, face.partition("_")[0]))
    return list(study.once(("candidates", thickest), lambda: _candidates(study, thickest)))


def _candidates(study: Study, thickest: float) -> list[BarSet]:
    sets = study.once("bars that can be lapped", lambda: _lappable(study.rules))
    sets = [bars for bars in sets if bars.bar.size <= thickest] or sets
    spacings = module(study)
    heaviest = max((bars.area for bars in sets if bars.spacing in spacings), default=0.0)
    sets = [bars for bars in sets if bars.spacing in spacings or bars.area > heaviest]
    return sorted(sets, key=lambda bars: (bars.bar.mass / bars.spacing, -bars.spacing))


def _lappable(rules: Rules) -> list[BarSet]:
    """The standard's bars that are not too close at a lap; all, if all are."""
    sets = [BarSet(BARS[size], spacing) for size in rules.bar_sizes for spacing in rules.bar_spacings]
    return [bars for bars in sets if bars.spacing - 2 * bars.bar.size >= least_clearance(rules, bars.bar.size)] or sets


def haunch_set(study: Study, main: BarSet) -> BarSet:
    """The bars along a haunch (ハンチ筋): one size under the main bars of that face, beside each or every other one."""
    sizes = sorted(study.rules.bar_sizes)
    covered = 2 * (min(centre_depth(study, "stem_back"), centre_depth(study, "stem_front")) - study.rules.cover.stem)
    size = max((size for size in sizes if size < main.bar.size and size <= covered), default=sizes[0])
    return BarSet(BARS[size], main.spacing * (2 if 2 * main.spacing <= _WIDEST_HAUNCH else 1))


def rib_depth_of_bars(study: Study, size: int, ties: int) -> float:
    """From a counterfort's face to the centres of its main bars, in mm, with ties so thick outside them."""
    return max(centre_depth(study, "stem_back"), study.rules.cover.stem + ties + size / 2)


def rib_layer(study: Study) -> int:
    """How many bars go side by side in a counterfort."""
    assert study.wall.counterforts
    return max(
        2, 1 + int((1000 * study.wall.counterforts.thickness - 2 * centre_depth(study, "stem_back")) // RIB_PITCH)
    )


def fits_rib(study: Study, size: int) -> bool:
    """Whether a full layer of such bars has its cover and its clear spacing."""
    assert study.wall.counterforts
    depth = centre_depth(study, "stem_back")
    width = 1000 * study.wall.counterforts.thickness - 2 * rib_depth_of_bars(study, size, 2 * _TIE)
    pitch = min(RIB_PITCH, width / (rib_layer(study) - 1))
    return pitch - size >= least_clearance(study.rules, size) and depth - size / 2 >= study.rules.cover.stem


def least_area(study: Study, face: Face, pulled: bool, sets: dict[Face, BarSet]) -> float:
    """The least steel on a face, in mm² a metre. Distribution bars need a share of the main bars that they cross."""
    rules = study.rules
    least = max(rules.detailing.least_surface_area, rules.detailing.least_main_area if pulled else 0.0)
    if face in FACES:
        return least
    crossed = (sets[main].area for main in FACES if main[:4] == face[:4] and main in sets)
    return max(least, rules.distribution_ratio * max(crossed, default=0.0))


def _serves(study: Study, bars: BarSet, least: float) -> bool:
    return bars.area >= least and bars.spacing <= study.rules.detailing.widest_spacing


def _faces_in_tension(demands: Sequence[Demand], cuts: slice) -> frozenset[tuple[str, Face]]:
    return frozenset(
        (demand.cantilever.member, face)
        for demand in demands
        for face, sign in zip(demand.cantilever.faces, (1, -1), strict=True)
        if (sign * demand.moment[:, cuts]).max() > _NO_MOMENT
    )


def reinforce(study: Study, demands: Sequence[Demand]) -> Reinforcement:
    """The given bars, with the lightest that pass wherever none were given."""
    given = study.wall.bars
    sets, stirrups = dict(given.sets), dict(given.stirrups)
    pulled: frozenset[Face] = frozenset(face for _, face in _faces_in_tension(demands, slice(None)))
    bare, short = _bare_faces(study), set[Face]()
    for face in (*sorted(FACES, key=bare.__contains__), "stem_distribution", "base_distribution"):
        if face in bare:
            sets[face] = sets[OTHER_FACE[face]]
        elif face not in sets:
            sets[face], enough = _lightest(study, demands, face, least_area(study, face, face in pulled, sets))
            short |= set() if enough else {face}
    chosen = {face: str(bars) for face, bars in sets.items() if face not in given.sets and face not in bare}
    for member in dict.fromkeys(demand.cantilever.member for demand in demands):
        own = [demand for demand in demands if demand.cantilever.member == member]
        if member not in stirrups and not own[0].cantilever.mat and (web := _stirrups(study, own, sets, short)):
            stirrups[member], chosen[f"{member}_stirrups"] = web, str(web)
    cutoff = _cutoff(study, demands, sets["stem_back"], stirrups.get("stem"))
    if cutoff and not given.stem_back_upper:
        chosen["stem_back_upper"] = str(cutoff.upper)
    depth: dict[Face, float] = {face: centre_depth(study, face) for face in FACES}
    return Reinforcement(sets, depth, stirrups, cutoff, chosen, pulled, _faces_in_tension(demands, slice(1)), bare=bare)


def _bare_faces(study: Study) -> frozenset[Face]:
    """The faces of a thin stem or base that have no mat."""
    bare = set[Face]()
    for part in ("stem", "base"):
        if mat := only_mat(study, part):
            bare.add(OTHER_FACE[mat])
            sizes = {"thickness": thinnest(study, part), "depth": centre_depth(study, mat)}
            study.note("one_mat", part=say(f"term.part_{part}"), side=say(f"term.mat_{mat}"), **sizes)
    return frozenset(bare)


def single_layers(study: Study, face: Face, least: float) -> list[BarSet]:
    """The candidates that have the least area and are not too far apart; failing any, the heaviest."""
    every = candidates(study, face)
    return [bars for bars in every if _serves(study, bars, least)] or every[-1:]


def doubled(bars: BarSet) -> TwoLayers:
    return TwoLayers(bars.bar, bars.spacing, bars, _GAP)


def stirrup_options(study: Study) -> list[Stirrups]:
    """The stirrups that may be chosen, lightest first."""
    widest, stock = float(max(module(study))), [bars for bars in candidates(study) if bars.bar.size <= 19]
    options = (Stirrups(bars, across) for across in (2 * widest, widest) for bars in stock)
    return sorted(options, key=lambda web: web.area / web.along.spacing)


def _lightest(study: Study, demands: Sequence[Demand], face: Face, least: float) -> tuple[BarSet, bool]:
    """The lightest bars for a face: one layer that serves alone; else one that serves with stirrups; else two
    layers. And whether they serve with no more stirrups than are given."""
    single = single_layers(study, face, least)
    own = [demand for demand in demands if face in demand.cantilever.faces]
    best = single[0]
    thin = any(demand.cantilever.mat for demand in own)  # it has room for neither stirrups nor a second layer
    own = [demand for demand in own if demand.pulls(face).any()]
    for double in (False, True)[: 1 if thin else 2] if own else ():
        options = list(map(doubled, single)) if double else single
        found = [
            ratios(study, demand, face, options, study.wall.bars.stirrups.get(demand.cantilever.member))
            for demand in own
        ]
        for judged in [found] if thin else [found, [ratio._replace(shear=0.0) for ratio in found]]:
            use = np.max([worst(ratio).max(axis=(1, 2)) for ratio in judged], axis=0)
            if use.min() <= 1:
                return options[int(np.argmax(use <= 1))], judged is found
            best = best if double else options[int(use.argmin())]
    if own:
        study.note("no_bars_pass", face=say(f"term.{face}"))
    return best, not own


def _stirrups(study: Study, demands: Sequence[Demand], sets: dict[Face, BarSet], short: set[Face]) -> Stirrups | None:
    """The lightest stirrups that serve, where the chosen bars of the faces in `short` fail in shear. Bars that the user
    gave are checked as they are."""
    open_faces: list[tuple[Demand, Face]] = [
        (demand, face)
        for demand in demands
        for face in set(demand.cantilever.faces)
        if face in short and demand.pulls(face).any()
    ]

    def serves(web: Stirrups | None) -> bool:
        return all(ratios(study, demand, face, [sets[face]], web).shear.max() <= 1 for demand, face in open_faces)

    if serves(None):
        return None
    return next(filter(serves, stirrup_options(study)), None)


def _cutoff(study: Study, demands: Sequence[Demand], lower: BarSet, web: Stirrups | None) -> Cutoff | None:
    given = study.wall.bars
    stem = next((demand for demand in demands if demand.cantilever.member == "stem"), None)
    upper = given.stem_back_upper
    if "stem_back" not in given.sets and not study.wall.counterforts:
        if isinstance(lower, TwoLayers):
            upper = lower.outer
        elif 2 * lower.spacing <= max(study.rules.bar_spacings):
            upper = BarSet(lower.bar, 2 * lower.spacing)
            upper = upper if _serves(study, upper, least_area(study, "stem_back", True, {})) else None
    if stem is None or upper is None:
        return None
    cutoff = find_cutoff(study, stem, lower, upper, web)
    length = study.wall.parts.length_of("stem")
    if given.cutoff_height or cutoff.height < length - (0.1 if given.stem_back_upper else _WORTH_CUTTING):
        return cutoff
    if given.stem_back_upper:
        study.note("no_cutoff", upper=str(upper), lower=str(lower))
    return None
