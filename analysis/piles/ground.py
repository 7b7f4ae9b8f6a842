"""Whether the ground that the piles are given agrees with the site's."""

from __future__ import annotations

from collections.abc import Iterator

import shapely

from ...language import say
from ...model.project import Soil
from ...model.schema.piles import PileLayerTable
from ..core.context import Study
from ..core.verdict import Check, not_checked
from .shaft import piles_of, rules_of, strata

_BOUNDARY = 0.25  # m by which two descriptions of one boundary may differ
_WATER = 0.05  # m
# A design φ is commonly rounded well down from what N would give; a cohesion is not.
_SAND_MARGIN, _CLAY_MARGIN = 2.0, 1.25
_MOST_BLOWS = 50


def contradictions(study: Study) -> Iterator[Check]:
    """Along each row, down to the foot of the bearing layer. `ground.soil` only fills what no layer describes."""
    piles, ground = piles_of(study), study.wall.ground
    given = piles.given
    reach = given.length + rules_of(study).bearing_layer[1] * given.diameter
    along = strata(piles, 0.0, reach)
    along[-1] = along[-1]._replace(thickness=reach - along[-1].top)  # the last layer is taken to go on
    regions = study.once("regions", ground.regions)[1:] if ground.layers else []
    for number, (top, thickness, layer) in enumerate(along, 1):
        for soil, region in regions:
            if _claims_more(study, layer, soil):
                axes = (shapely.LineString([(row.x, -top), (row.x, -top - thickness)]) for row in piles.rows)
                shared = max((region.intersection(axis) for axis in axes), key=lambda part: part.length)
                if shared.length > min(_BOUNDARY, thickness / 2):
                    depths = {"top": abs(shared.bounds[3]), "bottom": abs(shared.bounds[1])}
                    reason = say("note.pile_layer_contradicted", number=number, soil=soil.name, **depths)
                    yield not_checked("pile_layers", reason)
    if ground.water_table and given.water_depth is not None:
        depth = max(0.0, -max(ground.water_table.height(row.x) for row in piles.rows))
        if min(given.water_depth, given.length) > depth + _WATER:
            yield not_checked("pile_layers", say("note.pile_water_contradicted", depth=depth))


def _claims_more(study: Study, layer: PileLayerTable, soil: Soil) -> bool:
    """A soil has φ and c, and a pile's layer has N: they are compared by the standard's estimates, read backwards."""
    rule, clay = study.rules.from_n, not soil.friction_angle
    if clay and layer.cohesion is not None:
        return layer.cohesion > _CLAY_MARGIN * soil.cohesion
    blows = max(soil.friction_angle - 15, 0.0) ** 2 / rule.friction + soil.cohesion / rule.cohesion
    claimed = max(min(layer.n_value, _MOST_BLOWS), (layer.cohesion or 0.0) / rule.cohesion)
    return claimed > (_CLAY_MARGIN if clay else _SAND_MARGIN) * blows
