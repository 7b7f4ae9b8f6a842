"""A member's moments and shears in every case at many cuts, and how hard they would work any bars."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ...geom.profile import Array, distinct
from ...geom.tolerances import ROUNDING
from ...model.bars import BarSet
from ...model.project import FACES, Face, Member
from ...model.reinforcement import Stirrups, inset, largest
from ..core.context import Study
from ..core.formula import SILENT
from ..loads.cases import Case
from .member_loads import Actions, Loading, actions_of, along, concrete_of, depths
from .one_mat import mat_depth, only_mat
from .rc_section import Steel, Stresses, Web, allowable_stresses, stresses, web_limits

TENSION_FACES: dict[Member, tuple[Face, Face]] = {
    "stem": ("stem_back", "stem_front"),
    "toe": ("base_top", "base_bottom"),
    "heel": ("base_top", "base_bottom"),
}
"""The face that a positive moment puts in tension, then the other."""
WITH_HEADS, BETWEEN_PILES = "heads", "piles"
_CUTS = 40
_INSIDE = 30.0  # mm
_TIP = 0.1  # m: nearer to a tip there is no load to speak of, and a chamfer may leave no depth
_AT_ROOT = 1e-6  # m: a cut this near is the root itself
_PAST_PILE = 1e-3  # m: to a cut just beyond a row of piles


class Loaded(Protocol):
    @property
    def moment_cap(self) -> float | None: ...

    def actions(self, cuts: Array) -> Actions: ...


class Cantilever(NamedTuple):
    """A member under each case that could be worked out."""

    member: Member
    cases: tuple[Case, ...]
    loadings: tuple[Loaded, ...]
    # Bent along the wall: "support" or "span" between counterforts, or BETWEEN_PILES.
    # WITH_HEADS is bent from root to tip as usual, with the moments of the piles' heads.
    across: str | None = None
    mat: Face | None = None  # the one mat of a thin member, which a moment either way pulls

    @property
    def faces(self) -> tuple[Face, Face]:
        """The bars that a positive moment pulls, and those that a negative one does."""
        if self.across and self.across != WITH_HEADS:
            face: Face = "stem_distribution" if self.member == "stem" else "base_distribution"
            return face, face
        return (self.mat, self.mat) if self.mat else TENSION_FACES[self.member]


class Demand(NamedTuple):
    """Rows are cases and columns are cuts."""

    cantilever: Cantilever
    cuts: Array
    depth: Array  # mm
    actions: tuple[Actions, ...]
    moment: Array  # after any cap
    shear: Array
    shear_counts: np.ndarray

    def pulls(self, face: Face) -> np.ndarray:
        """Where the bars of a face are those in tension."""
        positive, negative = self.cantilever.faces
        return np.where(self.moment >= 0, face == positive, face == negative)


def centre_depth(study: Study, face: Face) -> float:
    if face not in FACES:  # bars along the wall lie inside the main ones
        return _INSIDE + max(centre_depth(study, main) for main in FACES if main[:4] == face[:4])
    if only_mat(study, face.partition("_")[0]):
        return mat_depth(study, face)
    given = study.wall.bars.centre_depth.get(face)
    if given:
        return given
    usual = getattr(study.rules.centre_depth, face.partition("_")[0])
    if face == "base_bottom" and study.wall.piles and (piles := study.rules.piles):  # they pass over the heads
        return max(usual, piles.head_embedment + piles.bottom_bars)
    return usual


def tension_depths(study: Study, demand: Demand, face: Face) -> Array:
    """From the side in tension to the bars of a face, in mm, by case and cut. One mat may be nearer the other side."""
    depth, strip = centre_depth(study, face), demand.cantilever
    if strip.mat is None:
        return np.array([[depth]])
    own_side = (demand.moment >= 0) == (face == TENSION_FACES[strip.member][0])
    return np.where(own_side, depth, demand.depth - depth)


def from_root(study: Study, member: Member, x: float) -> float:
    """How far out along the toe or the heel a place on the base is; negative if it is not on that slab."""
    parts = study.wall.parts
    return parts.toe_length - x if member == "toe" else x - parts.back.root[0]


def shear_cut(study: Study, member: Member) -> float:
    """A slab's shear is checked a little way from the root, since nearer loads strut straight into the stem."""
    if member == "stem" or (member == "heel" and study.wall.counterforts):
        return 0.0
    parts = study.wall.parts
    offset = study.rules.slab_shear_offset * (parts.front if member == "toe" else parts.back).root[1]
    return offset if offset < parts.length_of(member) - _TIP else 0.0


def scan(study: Study, member: Member) -> Array:
    """Cuts all along a member, with one at each change of its shape, and at and just beyond each row of piles."""
    length = study.wall.parts.length_of(member)
    kinks = [x for x, _ in along(study, member, concrete_of(study, member)[0])]
    if study.wall.piles and member != "stem":
        kinks += [from_root(study, member, row.x) + step for row in study.wall.piles.rows for step in (0.0, _PAST_PILE)]
    cuts = np.concatenate((np.linspace(0.0, length, _CUTS + 1), kinks, [shear_cut(study, member)]))
    return distinct(cuts[(cuts > _AT_ROOT) & (cuts < length - _TIP)], [0.0])


def demand_at(study: Study, cantilever: Cantilever, cuts: Array) -> Demand:
    cantilever = cantilever._replace(mat=only_mat(study, "stem" if cantilever.member == "stem" else "base"))
    return _summed(study, cantilever, cuts, _actions(cantilever.loadings, cuts))


def _actions(loadings: Sequence[Loaded], cuts: Array) -> tuple[Actions, ...]:
    plain = [loading for loading in loadings if isinstance(loading, Loading)]
    return actions_of(plain, cuts) if len(plain) == len(loadings) else tuple(one.actions(cuts) for one in loadings)


class _Together:
    """One of a member's loadings. When its actions are asked for, those of all are worked out at those cuts."""

    def __init__(self, loadings: Sequence[Loaded], index: int, known: dict[bytes, tuple[Actions, ...]]) -> None:
        self._loadings, self._index, self._known = loadings, index, known
        self.moment_cap = loadings[index].moment_cap

    def actions(self, cuts: Array) -> Actions:
        if (key := cuts.tobytes()) not in self._known:
            self._known[key] = _actions(self._loadings, cuts)
        return self._known[key][self._index]


def together(loadings: Sequence[Loaded]) -> list[Loaded]:
    """The same loadings of one member, for a calculation that asks each in turn about the same cuts."""
    known: dict[bytes, tuple[Actions, ...]] = {}
    return [_Together(loadings, index, known) for index in range(len(loadings))]


def demand_from(study: Study, scanned: Demand, cuts: Sequence[float]) -> Demand:
    """The same member at other cuts. Its loads are not worked out again if the scan has all those cuts."""
    column_of = {cut: column for column, cut in enumerate(scanned.cuts.tolist())}
    if not all(cut in column_of for cut in cuts):
        return demand_at(study, scanned.cantilever, np.array(cuts))
    columns = np.array([column_of[cut] for cut in cuts])
    actions = tuple(
        Actions(names, shear.take(columns, axis=1), moment.take(columns, axis=1))
        for names, shear, moment in scanned.actions
    )
    _, at, depth, _, moment, shear, counts = scanned
    return Demand(
        scanned.cantilever, at[columns], depth[columns], actions, moment[:, columns], shear[:, columns], counts[columns]
    )


def _summed(study: Study, cantilever: Cantilever, cuts: Array, actions: tuple[Actions, ...]) -> Demand:
    caps = np.array([[loading.moment_cap or np.inf] for loading in cantilever.loadings])
    moment = np.minimum([action.moment.sum(axis=0) for action in actions], caps)
    shear = np.array([action.shear.sum(axis=0) for action in actions])
    counts = (cuts >= shear_cut(study, cantilever.member) - ROUNDING) | (cantilever.across == BETWEEN_PILES)
    return Demand(cantilever, cuts, depths(study, cantilever.member, cuts), actions, moment, shear, counts)


def ratios(
    study: Study, demand: Demand, face: Face, candidates: Sequence[BarSet], web: Stirrups | None = None
) -> Stresses:
    """Each stress over the share of its limit that chosen bars may use, by candidate, case and cut; zero where the face
    is not in tension."""
    cases, pulled = demand.cantilever.cases, demand.pulls(face)
    sizes, conditions = [largest(bars) for bars in candidates], list(dict.fromkeys(case.limits for case in cases))
    distinct_sizes = list(set(sizes))
    allowed = np.array([[allowable_stresses(study, own, face, size) for own in conditions] for size in distinct_sizes])
    allowed = allowed[list(map(distinct_sizes.index, sizes))][:, [conditions.index(case.limits) for case in cases]]
    area, perimeter, shift = np.array([(bars.area, bars.perimeter, inset(bars)) for bars in candidates]).T[
        :, :, None, None
    ]
    found, limits = stresses(
        study,
        SILENT,
        np.abs(demand.moment) * pulled,
        np.abs(demand.shear) * (pulled & demand.shear_counts),
        demand.depth,
        Steel(area, perimeter, tension_depths(study, demand, face), shift),
        Stresses(*allowed.transpose(2, 0, 1)[..., None]),
        web
        and Web(
            web.area, web.along.spacing, *np.array([web_limits(study, case.limits) for case in cases]).T[..., None]
        ),
    )
    share = study.wall.bars.most_utilisation
    return Stresses(*[value / (share * limit) for value, limit in zip(found, limits, strict=True)])


def worst(ratio: Stresses) -> Array:
    return np.maximum(np.maximum(ratio.concrete, ratio.steel), np.maximum(ratio.shear, ratio.bond))
