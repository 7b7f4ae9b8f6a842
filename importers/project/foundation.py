"""From [walls.foundation] to a Foundation."""

from __future__ import annotations

from itertools import pairwise

from ...errors import InputError
from ...geom.parts import Parts
from ...geom.regions import CONTACT, contact_strip
from ...geom.tolerances import SLIVER
from ...language import Text, say
from ...model.project import Foundation, Ground
from ...model.rules.general import Rules
from ...model.schema.foundation import FoundationTable, by_term
from ...model.soil_map import Soil, SoilMap
from ...model.wall_types import WALL_TYPES
from ..text.validation import one_of, under
from .placed import Placed

_BED = 0.5  # m: blinding and base stone may part a base from the top of its mat by so much
_FAR_DOWN = 3.0  # base widths: a deeper layer says nothing of what the base rests on
_BEARINGS = ("allowable_bearing", "plate_test", "sounding", "ground_type")


def read_foundation(
    table: FoundationTable, soils: dict[str, Soil], placed: Placed, rules: Rules, notes: list[Text], sounded: bool
) -> Foundation:
    """`sounded` says that soundings will describe the ground under the wall."""
    with under("foundation"):
        soil = named = soils[one_of(table.soil, soils, "soil", "soil")] if table.soil else None
        if placed.ground.layers and not table.replacement:
            soil = _named_or_weaker(named, placed, notes) if named else _from_layers(table, placed, notes)
        passive = table.passive_resistance
        if passive and (passive.normal is None) == (passive.ignored_depth is None):
            raise InputError(say("error.only_one", keys=("normal", "ignored_depth")), ("passive_resistance",))
        _check_bearing(table, rules)
        natural = None if table.improved else _check_works(table, soils, placed, sounded)
    given = table.friction, table.adhesion, table.embedment, table.overburden_unit_weight
    foundation = Foundation(soil, *given, by_term(table.allowable_bearing), passive, table, natural, named)
    if not table.improved:
        return foundation
    from .improvement import with_improvement

    with under("foundation"):
        return with_improvement(foundation, placed, rules, notes, sounded)


def names_a_layer(soil: Soil, parts: Parts, ground: Ground) -> bool:
    """Whether the foundation's soil is that of a layer right under the base. It then says nothing of the rest."""
    if not ground.layers:
        return False
    regions = SoilMap(ground.soil, ground.layers).regions()[1:]
    return any(
        region.intersection(contact_strip(parts.underside, _BED if layer.outline else CONTACT)).area > SLIVER
        for layer, (_, region) in zip(ground.layers, regions, strict=True)
        if layer.soil == soil
    )


def _named_or_weaker(named: Soil, placed: Placed, notes: list[Text]) -> Soil:
    """Where a layer puts another soil against the base, the base is checked on the weaker."""
    strip = contact_strip(placed.parts.underside)
    touching = [soil for soil, region in placed.ground.regions()[1:] if region.intersection(strip).area > SLIVER]
    weakest = min((named, *touching), key=_strength)
    if others := tuple(dict.fromkeys(soil.name for soil in touching if _strength(soil) != _strength(named))):
        notes.append(say("note.foundation_contradicted", named=named.name, others=others, soil=weakest.name))
    return weakest


def _from_layers(table: FoundationTable, placed: Placed, notes: list[Text]) -> Soil | None:
    """The weakest against the base. Layers that all lie far down give a soil only to a wall that needs one."""
    parts, ground = placed.parts, placed.ground
    far = all(y < -_FAR_DOWN * parts.base_width for layer in ground.layers for _, y in layer.points)
    given = table.friction is not None and any(getattr(table, key) for key in _BEARINGS) and not parts.key
    if far and (given or WALL_TYPES[placed.kind].by_table):
        return None
    soil = min(ground.soil_map.soils_in(contact_strip(parts.underside)), key=_strength)
    notes.append(say("note.foundation_from_layers", soil=soil.name))
    return soil


def _strength(soil: Soil) -> tuple[float, float]:
    return soil.friction_angle, soil.cohesion


def _check_bearing(table: FoundationTable, rules: Rules) -> None:
    ways = tuple(key for key in _BEARINGS if getattr(table, key))
    if len(ways) > 1:
        raise InputError(say("error.only_one", keys=ways), (ways[-1],))
    if plate := table.plate_test:
        one_of(plate.ground, rules.foundation.plate_factors, "ground_type", "plate_test", "ground")
        if not (plate.yield_load or plate.ultimate_load):
            raise InputError(say("error.missing_key"), ("plate_test", "ultimate_load"))
    if table.sounding:
        depths, needed = [depth for depth, _, _ in table.sounding], rules.foundation.sounding.depth
        if depths[-1] < needed or any(a >= b for a, b in pairwise(depths)):
            raise InputError(say("error.sounding_depths", depth=needed), ("sounding",))
    if table.ground_type:
        kinds = rules.foundation.ground_tables.get(rules.foundation.ground_table, {})
        one_of(table.ground_type, kinds, "ground_type", "ground_type")


def _check_works(table: FoundationTable, soils: dict[str, Soil], placed: Placed, sounded: bool) -> Soil | None:
    """Returns the natural soil under replaced ground."""
    parts, replacement = placed.parts, table.replacement
    if table.has_works and (parts.base_form != "level" or WALL_TYPES[placed.kind].by_table):
        key = "replacement" if replacement else "replacement_concrete"
        raise InputError(say("error.works_not_for_wall"), (key,))
    if replacement is None:
        return None
    if table.replacement_concrete:
        raise InputError(say("error.only_one", keys=("replacement", "replacement_concrete")), ("replacement",))
    with under("replacement"):
        if not (replacement.soil or replacement.allowable_bearing or placed.ground.layers or sounded):
            raise InputError(say("error.replacement_needs_ground"))
        if replacement.width and replacement.width < parts.base_width:
            raise InputError(say("error.replacement_narrow", width=parts.base_width), ("width",))
        if not (replacement.unit_weight or table.soil):
            raise InputError(say("error.missing_key"), ("unit_weight",))
        return soils[one_of(replacement.soil, soils, "soil", "soil")] if replacement.soil else None
