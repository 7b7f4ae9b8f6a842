"""A pile's layer has N, and a soil has φ and c. Each is turned into the other by the standard's estimates."""

from __future__ import annotations

import math

from .rules.general import Rules
from .schema.piles import PileLayerTable, PileSoilTable, SoilKind
from .soil_map import Soil
from .soundings import Sounded

SOIL_CLASSES: dict[SoilKind, int] = {"gravel": 1, "sand": 2, "clay": 3}
BOUNDARY = 0.25  # m by which two descriptions of one boundary may differ
# A design φ is commonly rounded well down from what N would give; a cohesion is not.
_SAND_MARGIN, _CLAY_MARGIN = 2.0, 1.25
_MOST_BLOWS = 50
_LOOSEST = 15.0  # degrees: φ at N = 0


class SiteLayer(PileLayerTable):
    """A pile's layer that a sounding has passed through."""

    sounded: bool = False  # its N is the sounding's
    sinks: bool = False
    either: bool = False  # it stands as clay, but may be sand


def friction_angle_from(n: float, rules: Rules) -> float:
    """φ of a sand or a gravel."""
    return min(_LOOSEST + math.sqrt(rules.from_n.friction * n), rules.from_n.most_angle)


def blows_from_angle(friction_angle: float, rules: Rules) -> float:
    """The reverse of `friction_angle_from`."""
    return max(friction_angle - _LOOSEST, 0.0) ** 2 / rules.from_n.friction


def soil_of(name: str, layer: PileLayerTable, rules: Rules) -> Soil:
    """A pile's layer as a soil of the site."""
    if layer.kind != "clay":
        phi, c = friction_angle_from(layer.n_value, rules), 0.0
    else:
        phi, c = 0.0, rules.from_n.cohesion * layer.n_value if layer.cohesion is None else layer.cohesion
    soil_class = SOIL_CLASSES[layer.kind]
    known = {"from_n": layer.cohesion is None, "n_value": layer.n_value, "grading": layer.grading}
    return Soil(name, layer.unit_weight, None, phi, c, soil_class, **known)


def layer_of(soil: Soil, n: float, thickness: float, rules: Rules) -> PileLayerTable:
    """A soil as a pile's layer. Class 1 is gravel or sand, so it is sand unless its [pile] table says otherwise."""
    own = soil.pile or PileSoilTable.model_construct()
    kind = own.kind or ("clay" if soil.soil_class == 3 or not soil.friction_angle else "sand")
    estimated = soil.from_n and soil.cohesion == rules.from_n.cohesion * n
    cohesion = soil.cohesion if kind == "clay" and soil.cohesion and not estimated else None
    values = {"thickness": thickness, "kind": kind, "n_value": n, "unit_weight": soil.unit_weight, "cohesion": cohesion}
    return PileLayerTable.model_construct(**(own.model_dump() | values))


def sounded_layer(soil: Soil, sounded: Sounded, thickness: float, rules: Rules) -> SiteLayer:
    """A soil as a pile's layer, with what a sounding met in it. A soil that has an N of its own keeps it."""
    if soil.n_value is not None and not soil.sounded:
        own = dict(layer_of(soil, soil.n_value, thickness, rules))
        return SiteLayer.model_construct(**own, sinks=sounded.sinks)
    rule = rules.foundation.sounding_estimates
    own = dict(layer_of(soil, round(sounded.n_value(rule), 9), thickness, rules))
    own["kind"], own["cohesion"] = sounded.kind or "clay", None
    if sounded.kind != "sand":
        own["cohesion"] = min(sounded.unconfined_strength(rule) / 2, (not soil.sounded and soil.cohesion) or math.inf)
    return SiteLayer.model_construct(**own, sounded=True, sinks=sounded.sinks, either=sounded.kind is None)


def layer_is_stronger(layer: PileLayerTable, soil: Soil, rules: Rules) -> bool:
    """Whether a pile's layer claims so much more than a soil that they cannot be the same ground."""
    clay = not soil.friction_angle
    if clay and layer.cohesion is not None:
        return layer.cohesion > _CLAY_MARGIN * soil.cohesion
    return _layer_blows(layer, rules) > (_CLAY_MARGIN if clay else _SAND_MARGIN) * _soil_blows(soil, rules)


def soil_is_stronger(layer: PileLayerTable, soil: Soil, rules: Rules) -> bool:
    """The reverse of `layer_is_stronger`."""
    margin = _CLAY_MARGIN if layer.kind == "clay" else _SAND_MARGIN
    return min(_soil_blows(soil, rules), _MOST_BLOWS) > margin * _layer_blows(layer, rules)


def _soil_blows(soil: Soil, rules: Rules) -> float:
    return blows_from_angle(soil.friction_angle, rules) + soil.cohesion / rules.from_n.cohesion


def _layer_blows(layer: PileLayerTable, rules: Rules) -> float:
    return max(min(layer.n_value, _MOST_BLOWS), (layer.cohesion or 0.0) / rules.from_n.cohesion)
