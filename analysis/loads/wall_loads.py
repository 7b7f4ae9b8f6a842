"""Loads that act on the concrete itself: fences, wind, impacts, water in a channel, and any that the user gives."""

from typing import NamedTuple

from ...language import Words, named, say
from ...model.project import Surcharge, WallLoad
from ..core.context import Study
from ..core.expression import Value, maximum, minimum, tan
from ..core.formula import Step, Working, formula
from ..core.joints import shortest_block

_HIGHEST_FALL = 40.0  # m: a rolling rock gains no more speed beyond it
_SURGE_HEIGHT = 0.4  # of the water's depth, after Westergaard


@formula("H_fall")
def effective_fall(H_drop: Value, mu_rock: Value, theta_slope: Value) -> Value:
    """等価落下高さ, m. Recalled from 落石対策便覧; unconfirmed. A rock that rolls down a slope loses height to
    friction."""
    return minimum(H_drop, _HIGHEST_FALL) * maximum(1 - mu_rock / tan(theta_slope), 0)


@formula("P_block", "loads.rockfall")
def rockfall_force(W_rock: Value, lame: Value, H_fall: Value) -> Value:
    """落石の衝撃力, kN. Recalled from 落石対策便覧; unconfirmed. It assumes a cushion of sand."""
    return 2.108 * W_rock ** (2 / 3) * lame**0.4 * H_fall**0.6


@formula("P_load")
def per_metre(P_block: Value, L: Value) -> Value:
    """単位幅当たりの荷重, kN/m. Derived: a force on one block, over the block's length."""
    return P_block / L


@formula("L_spread")
def spread_length(z_impact: Value, L: Value) -> Value:
    """衝撃荷重の有効幅, m. Recalled from 道路土工 擁壁工指針; unconfirmed.

    An impact acts on 1 m of the crest and spreads as it goes down, as far as the ends of its block.
    """
    return minimum(1 + z_impact, L)


@formula("P_load", "hydrodynamic")
def hydrodynamic_thrust(r: Value, kh: Value, gamma_w: Value, h_w: Value) -> Value:
    """地震時動水圧の合力, kN/m. Derived: the integral of Westergaard's parabola, for which r is 7/12."""
    return r * kh * gamma_w * h_w**2


class Applied(NamedTuple):
    """A load per metre of wall, with its working."""

    name: Words
    load: WallLoad
    steps: tuple[Step, ...]


def name_of(load: WallLoad | Surcharge) -> Words:
    if isinstance(load, WallLoad) and load.fence and load.part_of:
        return say("term.weight_of_fence", name=load.name or named("fence", load.fence.type))
    return load.name or named("load", load.kind)


def applied(study: Study, load: WallLoad) -> Applied:
    """A load as it acts on a metre of wall. An impact is shared by the whole block between its joints."""
    return study.once(load, lambda: _applied(study, load))


def _applied(study: Study, load: WallLoad) -> Applied:
    work = Working()
    if not load.impact:
        return Applied(name_of(load), load, ())
    push, length = load.horizontal, shortest_block(study.wall, study.rules)
    if rock := load.rock:
        if rock.fall > _HIGHEST_FALL:
            study.note("fall_capped", fall=rock.fall, limit=_HIGHEST_FALL)
        fall = work(effective_fall, H_drop=rock.fall, mu_rock=rock.friction, theta_slope=rock.slope_angle)
        push = work(rockfall_force, W_rock=rock.weight, lame=rock.lame, H_fall=fall)
        study.note("rockfall_cushion")
    study.note("impact_length", length=length)
    horizontal = work(per_metre, P_block=push, L=length)
    vertical = work(per_metre, "V_load", P_block=load.vertical, L=length) if load.vertical else 0.0
    return Applied(name_of(load), load._replace(vertical=vertical, horizontal=horizontal), work.steps)


def hydrodynamic_load(study: Study, kh: float) -> tuple[WallLoad, ...]:
    """The pull of a full channel's water in an earthquake."""
    wall, rules, work = study.wall, study.rules, Working()
    floor = max(wall.parts.front.root[1], wall.ground.front_contact[1])
    depth = (wall.channel_depth or 0.0) - floor
    if not kh or depth <= 0:
        return ()
    thrust = work(hydrodynamic_thrust, r=rules.hydrodynamic, kh=kh, gamma_w=rules.water_unit_weight, h_w=depth)
    x, y = wall.parts.toe_length, floor + _SURGE_HEIGHT * depth
    load = WallLoad("hydrodynamic", None, 0.0, (x, x), thrust, (y, y))
    return (study.once(load, lambda: Applied(name_of(load), load, work.steps)).load,)
