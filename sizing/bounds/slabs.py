"""The moments and shears in the toes and heels of many walls of a family, at some of the cuts that the check scans."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...analysis.loads.wall_loads import applied
from ...analysis.loads.weights import heel_triangle, slab_patch
from ...geom.profile import Array
from ...geom.strips import beyond
from ...geom.tolerances import ROUNDING
from .family import Family
from .stability import Walls

_SHARES = np.array([0, 2, 5, 8, 12, 16, 20, 24, 28, 32])[:, None] / 40  # of the slab's length
_TIP = 0.1  # m: the check looks no nearer to a tip
_NO_MOMENT = 1e-3  # kN·m
_CLEAR_OF_TIP = 1e-6  # m: a cut this near to that limit is left out, since rounding may put it on either side


class Bending(NamedTuple):
    """Of one face of one slab: the greatest where that face is in tension, by case and wall."""

    moment: Array
    shear: Array
    rooted: np.ndarray  # by wall: in tension at the root


def slab_bending(family: Family, walls: Walls, slab: str, stem_moments: Array) -> dict[str, Bending]:
    """The greatest moment and shear in a toe or heel, for each face in tension. `stem_moments`, by case, cap the
    heel's."""
    rules, parts = family.study.rules, family.wall.parts
    tips, back = np.unique(walls.toe if slab == "toe" else walls.heel, return_inverse=True)
    root, way = (parts.toe_length, -1) if slab == "toe" else (family.root, 1)
    length, offset = way * (tips - root), rules.slab_shear_offset * family.thickness
    offset = np.where(offset < length - _TIP + _CLEAR_OF_TIP, offset, 0.0)
    cuts = np.vstack([_SHARES * length, offset])
    cuts = np.where(cuts < length - _TIP - _CLEAR_OF_TIP, cuts, 0.0)
    shear, moment = (part[..., back] for part in _weight_actions(family, slab, tips, root, cuts))
    counts, x = (cuts >= offset - ROUNDING)[:, None, back], (root + way * cuts)[:, None, back] - walls.toe

    reactions = walls.reactions
    force, turning, _ = reactions.ahead_of(x)
    if slab == "heel":
        whole, about_heel, _ = reactions.ahead_of(walls.B)
        force, turning = whole - force, turning - about_heel + whole * (walls.B - x)
    shear, moment = np.abs(shear - force) * counts, moment - turning
    if slab == "heel" and rules.heel_moment_cap:
        moment = np.minimum(moment, np.where(stem_moments > 0, stem_moments, np.inf)[:, None])
    return {
        face: Bending(
            np.maximum((sign * moment).max(axis=0), 0.0),
            (shear * (sign * moment > _NO_MOMENT)).max(axis=0),
            (sign * moment[0]).max(axis=0) > _NO_MOMENT,
        )
        for face, sign in (("base_top", 1), ("base_bottom", -1))
    }


def _weight_actions(family: Family, slab: str, tips: Array, root: float, cuts: Array) -> tuple[Array, Array]:
    """Shear and moment of all but the ground's reaction, by cut, case and tip."""
    rules, (rings, down, _, in_front) = family.study.rules, family.weights
    for row, case in enumerate(family.cases):
        for _, load, _ in (applied(family.study, load) for load in case.loads if load.vertical):
            patch, pressure = slab_patch(load)
            column = np.where(np.arange(len(down)) == row, pressure, 0.0)
            rings, down, in_front = [*rings, patch], np.column_stack([down, column]), np.append(in_front, False)
    way = -1 if slab == "toe" else 1
    x = np.vstack([root + way * cuts, tips])
    area, moment = (part.reshape(len(rings), *x.shape) for part in beyond(rings, x.ravel()))
    between = area[:, :-1] - area[:, -1:]
    about = moment[:, :-1] - moment[:, -1:] - area[:, -1:] * (tips - x[:-1])
    carried = (family.at_toe(tips) > family.thickness + ROUNDING) & (slab == "toe" and rules.toe_carries_soil)
    share = np.where(in_front[:, None], carried, 1.0)[:, None]
    shear, bending = (np.einsum("cr,rkt->kct", down, part * share) for part in (way * between, about))
    if slab == "heel" and rules.heel_vertical_pressure:
        force, length = family.thrust(tips)[0], tips - root
        unit = beyond([heel_triangle(0.0, 1.0)], (cuts / length).ravel())
        unit_shear, unit_moment = (part.reshape(cuts.shape)[:, None] for part in unit)
        shear, bending = shear + force * unit_shear, bending + force * length * unit_moment
    return shear, bending
