"""The weight of a fence (フェンス) or a block fence (ブロック塀), and the wind on it, from its type and height."""

from typing import NamedTuple

from .schema.fence import FenceTable

BLOCKS_UNIT_WEIGHT = 15.0  # kN/m³: of hollow blocks, with their bars and partly filled
_PANEL_WEIGHTS = {"mesh": 0.1, "solid": 0.2}  # kN/m², with the posts; yoheki's own round figures
_FORCE_COEFFICIENTS = {"mesh": 0.5, "solid": 1.2, "block": 1.2}  # on the whole face; mesh is about a third solid
_GUST_HEIGHTS = (10.0, 40.0)  # m, between which the gust factor falls in a straight line


class _Roughness(NamedTuple):
    """A row of 地表面粗度区分. Recalled from 平成12年建設省告示第1454号; unconfirmed."""

    lowest: float  # Zb, m
    gradient: float  # ZG, m
    power: float  # α
    gusts: tuple[float, float]  # Gf, at each of `_GUST_HEIGHTS`


_ROUGHNESS = {
    1: _Roughness(5.0, 250.0, 0.10, (2.0, 1.8)),
    2: _Roughness(5.0, 350.0, 0.15, (2.2, 2.0)),
    3: _Roughness(5.0, 450.0, 0.20, (2.5, 2.1)),
    4: _Roughness(10.0, 550.0, 0.27, (3.1, 2.3)),
}


class Wind(NamedTuple):
    """The wind on a metre of fence. It acts at half the fence's height."""

    exposure: float  # E
    velocity_pressure: float  # q, kN/m²
    coefficient: float  # Cf
    force: float  # kN/m


def face_weight(fence: FenceTable) -> float:
    """The weight of a square metre of the fence's face, kN/m²."""
    return BLOCKS_UNIT_WEIGHT * fence.thickness if fence.type == "block" else _PANEL_WEIGHTS[fence.type]


def wind_on(fence: FenceTable, exposed_height: float) -> Wind:
    """風圧力 on a fence that stands on a wall of this exposed height. q = 0.6·E·V0², by 建築基準法施行令 第87条."""
    site, top, (low, high) = _ROUGHNESS[fence.roughness], exposed_height + fence.height, _GUST_HEIGHTS
    share = min(max((top - low) / (high - low), 0.0), 1.0)
    gust = site.gusts[0] + share * (site.gusts[1] - site.gusts[0])
    exposure = (1.7 * (max(top, site.lowest) / site.gradient) ** site.power) ** 2 * gust
    pressure, coefficient = 0.6 * exposure * fence.wind_speed**2 / 1000, _FORCE_COEFFICIENTS[fence.type]
    return Wind(exposure, pressure, coefficient, pressure * coefficient * fence.height)
