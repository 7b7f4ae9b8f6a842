"""The base on its piles: whether it is rigid, and what their reactions do to the toe and the heel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...geom.section import measure
from ...language import say
from ...model.project import Member
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Stage, Working, formula
from ..core.verdict import compare
from ..members.demand import BETWEEN_PILES, WITH_HEADS, Cantilever, from_root
from ..members.member_loads import Actions, Loading, PointLoad, concrete_of
from .group import Reactions
from .head import seats_of
from .shaft import piles_of, rules_of


@formula("k_base")
def equivalent_subgrade(K_V: Value, n_piles: Value, B: Value, L: Value) -> Value:
    """換算地盤反力係数, kN/m³. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return K_V * n_piles / (B * L)


@formula("beta_lambda", "piles.rigidity")
def flexibility(k_base: Value, E_pile: Value, t_base: Value, l_slab: Value) -> Value:
    """フーチングの剛体判定値 βλ, dimensionless. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return (3 * k_base / (E_pile * t_base**3)) ** 0.25 * l_slab


def check_rigidity(study: Study, axial_spring: float) -> Stage:
    """Whether the base is rigid: βλ of the more flexible slab, at its mean thickness."""
    piles, rules, parts, work = piles_of(study), rules_of(study), study.wall.parts, Working()
    k_base = work(equivalent_subgrade, K_V=axial_spring, n_piles=piles.total, B=parts.base_width, L=study.wall.length)
    common = {"k_base": k_base, "E_pile": 1000 * rules.concrete[piles.footing].modulus}
    members: tuple[Member, ...] = ("toe", "heel")
    slabs = [
        {"t_base": measure(concrete_of(study, member)[0]).area / length, "l_slab": length, **common}
        for member in members
        if (length := parts.length_of(member))
    ]
    found = work(flexibility, **max(slabs, key=lambda terms: flexibility(**terms))) if slabs else 0.0
    return Stage("pile_rigidity", work.steps, (compare("base_rigidity", "beta_lambda", found, rules.rigidity),))


def pile_loads(study: Study, member: Member, reactions: Reactions, width: float = 0.0) -> tuple[PointLoad, ...]:
    """Each row's axial force, spread along the wall, and over a width about the piles' centres."""
    return tuple(
        PointLoad(say("term.pile_row_reaction", number=number), at, -axial * row.count / study.wall.length, width=width)
        for number, (row, axial) in enumerate(zip(piles_of(study).rows, reactions.axial, strict=True), 1)
        if (at := from_root(study, member, row.x)) > -width / 2
    )


def _with_heads(study: Study, member: Member, loading: Loading, reactions: Reactions) -> Loading:
    """Each reaction spread over its pile, with the head's moment and that of its shear about the slab's middle."""
    sign = -1 if member == "toe" else 1
    couples = tuple(
        PointLoad(
            say("term.pile_row_moment", number=number),
            at,
            0.0,
            sign * (reactions.moment - reactions.shear * seat.thickness / 2) * row.count / study.wall.length,
        )
        for number, (row, seat) in enumerate(zip(piles_of(study).rows, seats_of(study), strict=True), 1)
        if (at := from_root(study, member, row.x)) > 0
    )
    return loading._replace(loads=(*pile_loads(study, member, reactions, piles_of(study).given.diameter), *couples))


class Band(NamedTuple):
    """The slab over one row, as a beam along the wall; per metre of its width."""

    number: int
    start: float  # from the root
    end: float
    moment: float
    shear: float
    force: float  # of one pile
    span: float
    clear: float  # the part of the span whose load is shear
    load: float  # kN/m²


class AlongWall(NamedTuple):
    bands: tuple[Band, ...]
    moment_cap: float | None = None

    def actions(self, cuts: Array) -> Actions:
        inside = np.array([(cuts >= band.start) & (cuts < band.end) for band in self.bands])
        shear, moment = np.array([(band.shear, band.moment) for band in self.bands]).T[:, :, None] * inside
        return Actions(tuple(say("term.pile_row_span", number=band.number) for band in self.bands), shear, moment)


def _along_wall(study: Study, member: Member, reactions: Reactions) -> AlongWall:
    """A row takes its whole reaction from a band one slab's thickness wider than the pile on each side."""
    piles, bands = piles_of(study), []
    D, xs = piles.given.diameter, [row.x for row in piles.rows]
    for index, (row, seat, axial) in enumerate(zip(piles.rows, seats_of(study), reactions.axial, strict=True)):
        if from_root(study, member, row.x) > 0:
            reach, span = D / 2 + seat.thickness, study.wall.length / row.count
            front = max(row.x - reach, (xs[index - 1] + row.x) / 2 if index else 0.0)
            rear = min(row.x + reach, (xs[index + 1] + row.x) / 2 if xs[index + 1 :] else study.wall.parts.base_width)
            load = abs(axial) / span / (rear - front)
            start, end = sorted(from_root(study, member, x) for x in (front, rear))
            moment, clear = load * span**2 / rules_of(study).span_moment, max(span - D - seat.thickness, 0)
            bands.append(Band(index + 1, start, end, moment, load * clear / 2, abs(axial), span, clear, load))
    return AlongWall(tuple(bands))


def further_strips(study: Study, strips: Sequence[Cantilever], solved: dict[str, Reactions]) -> list[Cantilever]:
    """The slabs that have piles under them, bent in two more ways. `solved` is by case.

    The heads' moments relieve one face and load the other, so a slab is checked both without them and with them.
    Spreading the reactions in the second way catches a pile whose centre is just short of a section.
    """
    piles, found = piles_of(study), []
    for strip in (strip for strip in strips if strip.member != "stem"):
        member, reactions = strip.member, [solved[case.id] for case in strip.cases]
        furthest = max(from_root(study, member, row.x) for row in piles.rows)
        if furthest > -piles.given.diameter / 2:
            pairs = zip(strip.loadings, reactions, strict=True)
            heads = tuple(_with_heads(study, member, own, each) for own, each in pairs if isinstance(own, Loading))
            found.append(strip._replace(loadings=heads, across=WITH_HEADS))
        if furthest > 0:
            spans = tuple(_along_wall(study, member, each) for each in reactions)
            found.append(strip._replace(loadings=spans, across=BETWEEN_PILES))
    return found
