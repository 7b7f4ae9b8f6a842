"""Pairs of projects on either side of a limit, and the hand calculations that say where the limit is."""

import math
import tempfile
from pathlib import Path
from typing import NamedTuple

import yoheki

from support.formulas import root, slope, unit
from support.walls import merged, project, save

MARGIN = 5e-4  # of the limit, to either side


def checked(data):
    with tempfile.TemporaryDirectory() as folder:
        return yoheki.check(yoheki.load(save(Path(folder) / "wall.toml", data)))


def pair(kind, passing, failing, beyond="failed", silent=False, **where):
    """The check of a kind passes in one project, and is `beyond` in the other, which then gets no OK.

    A `silent` check need not be listed where it passes; with `beyond` None, it is listed only there.
    `where` picks checks by case, section or symbol.
    """

    def picked(results):
        own = (check for check in results.checks if check.kind == kind)
        return [check for check in own if all(getattr(check, key) == value for key, value in where.items())]

    good, results = picked(checked(passing)), checked(failing)
    assert good or silent, f"no check of {kind} was made"
    assert all(check.status == "passed" for check in good), good
    if beyond is None:
        assert not picked(results)
    else:
        assert any(check.status == beyond for check in picked(results)), picked(results)
        assert not results.ok


def at_most(kind, make, limit, margin=MARGIN, **options):
    """`make(x)` passes for x just under the limit, and not just over it."""
    limit = float(limit)
    pair(kind, make(limit - margin * abs(limit)), make(limit + margin * abs(limit)), **options)


def at_least(kind, make, limit, margin=MARGIN, **options):
    at_most(kind, make, limit, -margin, **options)


WITHHELD = {"beyond": "not-checked", "silent": True}
SURCHARGE = {"kind": "residential", "pressure": 10.0}


def on_wall(**load):
    return {"kind": "dead", "on": "wall", **load}


def tee(push=0.0, wall=None, foundation=None, **changes):
    """The stock inverted T under 10 kN/m², with a level load at its crest: B 3.0, H 4.0, toe 0.6, members 0.4 m."""
    loads = [SURCHARGE, on_wall(horizontal=push)] if push else [SURCHARGE]
    return project(merged(wall or {}, {"foundation": foundation or {}}), **{"loads": loads, **changes})


class Statics(NamedTuple):
    """About the toe."""

    V: float
    H: float
    resisting: float
    overturning: float
    B: float

    @classmethod
    def of(cls, B, weights, pushes):
        """Each weight is (kN/m, x), and each push towards the front (kN/m, y)."""
        V, H = (sum(force for force, _ in group) for group in (weights, pushes))
        return cls(V, H, *(sum(force * arm for force, arm in group) for group in (weights, pushes)), B)

    @property
    def e(self):
        return self.B / 2 - (self.resisting - self.overturning) / self.V

    def linear(self, x):
        """The stress across a section that can take tension."""
        return self.V / self.B + self.V * self.e * (self.B / 2 - x) / (self.B**3 / 12)

    def pressure(self, x):
        """A trapezoid, or a triangle whose centroid is under the resultant."""
        if abs(self.e) <= self.B / 6:
            return self.linear(x)
        contact, from_edge = 3 * (self.B / 2 - abs(self.e)), x if self.e > 0 else self.B - x
        return 2 * self.V / contact * max(1 - from_edge / contact, 0)

    @property
    def peak(self):
        return max(self.pressure(0), self.pressure(self.B))


def tee_statics(push=0.0, weights=()):
    """Of `tee` under the residential standards: concrete 24, soil 18 kN/m³, and Rankine's K = 1/3 behind the heel."""
    own = [(24 * 3.0 * 0.4, 1.5), (24 * 0.4 * 3.6, 0.8), (18 * 2.0 * 3.6, 2.0), (10 * 2.0, 2.0)]
    return Statics.of(3.0, [*own, *weights], [(18 * 4.0**2 / 6, 4.0 / 3), (10 * 4.0 / 3, 2.0), (push, 4.0)])


def coulomb(phi, delta, alpha=0.0, theta=0.0):
    """Under level ground; with theta, Mononobe-Okabe."""
    tilt = unit(alpha + delta + theta)[0]
    bracket = 1 + math.sqrt(unit(phi + delta)[1] * unit(phi - theta)[1] / (tilt * unit(alpha)[0]))
    return unit(phi - alpha - theta)[0] ** 2 / (unit(theta)[0] * unit(alpha)[0] ** 2 * tilt * bracket**2)


def rankine(phi):
    return slope(45 - phi / 2) ** 2


class Cracked(NamedTuple):
    axis: float  # mm, from the compressed face
    arm: float  # mm
    concrete: float  # N/mm²
    steel: float


def cracked(moment, area, depth, width=1000.0):
    """A singly reinforced section with n = 15, under a moment in kN·m: the compression triangle balances the bars."""
    axis = root(lambda x: width * x * x / 2 - 15 * area * (depth - x), 0.0, depth)
    arm = depth - axis / 3
    force = moment * 1e6 / arm
    return Cracked(axis, arm, force / (width * axis / 2), force / area)


def push_for(e):
    """The load at the crest that gives `tee` an eccentricity."""
    return root(lambda push: tee_statics(push).e - e, -500, 500)


def seismic_thrust(kh):
    """Its level and downward parts on the virtual back of a 4 m wall, with the standards' δ and no surcharge."""
    theta = math.degrees(math.atan(kh))
    turn = unit(theta + math.degrees(math.asin(unit(theta)[1] / 0.5)))
    delta = math.degrees(math.atan(0.5 * turn[1] / (1 - 0.5 * turn[0])))
    return coulomb(30, delta, theta=theta) * 18 * 4.0**2 / 2 * unit(delta)


def increased(factor):
    """The change to a project that multiplies its allowable stresses."""
    increases = dict.fromkeys(("concrete_increase", "bond_increase", "steel_increase"), factor)
    return {"rules": {"conditions": {"normal": increases}}}
