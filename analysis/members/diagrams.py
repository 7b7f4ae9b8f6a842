"""Moment and shear all along a member, kept for the report's diagrams."""

from collections.abc import Iterable
from typing import NamedTuple

from ...model.project import Member
from ..loads.cases import Case
from .demand import Demand, Loaded


class Diagram(NamedTuple):
    """In one case. A positive moment puts the stem's back, or a slab's top, in tension."""

    member: Member
    across: str | None  # "support" or "span" where it is bent along the wall, between counterforts
    cuts: list[float]  # from the root
    moment: list[float]  # after any cap
    shear: list[float]
    loading: Loaded | None = None  # that they come from


def diagrams_of(demands: Iterable[Demand], case: Case) -> tuple[Diagram, ...]:
    return tuple(
        Diagram(strip.member, strip.across, cuts.tolist(), moment[row].tolist(), shear[row].tolist(), loading)
        for strip, cuts, moment, shear in ((item.cantilever, item.cuts, item.moment, item.shear) for item in demands)
        for row, (loaded, loading) in enumerate(zip(strip.cases, strip.loadings, strict=True))
        if loaded.id == case.id
    )
