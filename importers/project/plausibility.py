"""Finding the values in a project that no real site has, or that few have, and the slip that would explain each."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from ...errors import KeyPath, spell
from ...language import Text, Words, say
from ...model.project import ImplausibleValue, Site, Wall
from ...model.schema.facts import facts_of
from ...model.schema.ground import GroundTable
from ...model.schema.project_file import LoadTable, ProjectTable
from ...model.schema.ranges import ANY_VALUE, Plausible, Span, range_in
from ...model.schema.table import Table
from ...model.soil_map import ROCKS
from ...model.standard import Standard

_GRAVITY = 9.8
_OTHER_UNITS: dict[str, tuple[tuple[Words, float], ...]] = {
    "m": (("mm", 1e-3), ("cm", 1e-2)),
    "mm": (("cm", 10), ("m", 1000)),
    "m²": (("ha", 1e4),),
    "°": (("rad", 57.3),),
    "kN": (("tf", _GRAVITY), ("N", 1e-3), ("kgf", _GRAVITY / 1000)),
    "kN/m": (("tf/m", _GRAVITY), ("N/m", 1e-3), ("kgf/m", _GRAVITY / 1000)),
    "kN/m²": (("tf/m²", _GRAVITY), ("Pa", 1e-3), ("kgf/m²", _GRAVITY / 1000), ("kgf/cm²", 98), ("N/mm²", 1000)),
    "kN/m³": (("tf/m³", _GRAVITY), ("kg/m³", _GRAVITY / 1000)),
    "N/mm²": (("kgf/cm²", _GRAVITY / 100), ("kN/m²", 1e-3)),
}
"""By a key's unit: the units that get typed in its place, likeliest first, each with its size in the right one."""
_MOST_HINTS = 2
_RULE_RATIO = 8.0  # a rule with no range of its own may differ from the standard's by less than tf does from kN
_WATER = 9.8  # kN/m³
_BUOYANCY_SLACK = 3.0  # kN/m³ by which a submerged weight may fall short of the moist weight less water's
_LIGHTEST_CLASS = 16.0  # kN/m³: the least that a standard gives a soil by its class
_SHORT_OVER_LONG, _ULTIMATE_OVER_LONG = 3.0, 4.5  # half as much again as the 2 and 3 of the building code
_LIGHTEST_SURCHARGE = 2.0  # kN/m²: the usual surcharges are 0.35 to 2 in tf/m²
_USUAL_SURCHARGE = Span(2.0, 100.0)
_GENERAL_KINDS = ("dead", "live")
_OFF_SITE = 150.0  # m from the ground line
_facts_of = cache(facts_of)


class ValueRemarks(NamedTuple):
    """What is to be said of a project's values."""

    implausible: tuple[ImplausibleValue, ...]  # each withholds the OK
    notes: tuple[Text, ...]


class _Remark(NamedTuple):
    place: KeyPath
    text: Text
    unreal: bool


class _Number(NamedTuple):
    place: KeyPath
    value: float
    facts: dict[str, Any]  # the marks on its key


def review_values(
    table: ProjectTable, standard: Standard, walls: Sequence[Wall], site: Site | None = None
) -> ValueRemarks:
    """Judge each number that the user typed. One whose key is listed in `confirmed` is at most noted."""
    light = {remark.place: remark for remark in _light_surcharges(table, (*walls, site) if site else walls)}
    numbers = (number for number in _numbers(table) if number.place not in light)
    remarks = (
        *(remark for number in numbers for remark in _against_range(number, _in_rock(table, number.place))),
        *light.values(),
        *_rules(standard),
        *_submerged_weights(table),
        *_bearing_terms(walls),
        *_off_site(table, walls),
    )
    implausible, notes = [], []
    for place, text, unreal in remarks:
        key = spell(place)
        if not unreal:
            notes.append(text)
        elif key in table.confirmed or spell(tuple(step for step in place if isinstance(step, str))) in table.confirmed:
            notes.append(say("note.value_confirmed", finding=text))
        else:
            wall = walls[place[1]].name if place[0] == "walls" and isinstance(place[1], int) else None
            implausible.append(ImplausibleValue(wall, say("note.value_doubted", finding=text, key=key)))
    return ValueRemarks(tuple(implausible), tuple(notes))


def _numbers(table: Table, place: KeyPath = (), keys: set[str] | None = None) -> Iterator[_Number]:
    """Every number that was typed in a table or in those inside it, but for zeros and keys that take any value.

    `keys` narrows it to some of the table's own."""
    typed = table.model_fields_set if keys is None else table.model_fields_set & keys
    for key, value in table:
        if key in typed and key != "rules":
            facts = _facts_of(type(table), key)
            if facts.get("range") != ANY_VALUE.value:
                yield from _numbers_in(value, (*place, key), facts)


def _numbers_in(value: Any, place: KeyPath, facts: dict[str, Any]) -> Iterator[_Number]:
    if isinstance(value, Table):
        yield from _numbers(value, place)
    elif isinstance(value, dict | list | tuple):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _numbers_in(item, (*place, step), facts)
    elif value and type(value) in (int, float):
        yield _Number(place, value, facts)


def _in_rock(table: ProjectTable, place: KeyPath) -> bool:
    """Whether the key describes a soil that is declared to be rock, or a foundation on one."""
    match place:
        case ("soils", str(name), *_) | ("slope", "seismic_strength", str(name), *_):
            pass
        case ("walls", int(index), "foundation", *_):
            if table.walls[index].foundation.rock_by_type:
                return True
            name = table.walls[index].foundation.soil or ""
        case _:
            return False
    return name in table.soils and table.soils[name].cliff in ROCKS


def _against_range(number: _Number, in_rock: bool = False, ranges: Plausible | None = None) -> Iterator[_Remark]:
    place, value, facts = number
    ranges = ranges or range_in(facts, place[-1])
    if ranges and in_rock:
        ranges = ranges.in_rock or ranges
    if ranges is None or ranges.usual.holds(abs(value)):
        return
    unit, unreal = facts.get("unit", ""), not ranges.real.holds(abs(value))
    span = ranges.real if unreal else ranges.usual
    low = abs(value) < ranges.usual.low
    hints = _unit_slips(value, unit, ranges.usual) if unreal or low else []  # somewhat high is more often meant
    if unreal and not hints:
        hints.append(_decimal_slip(value, ranges.usual))
    if not low and ranges.in_rock and ranges.in_rock.real.holds(abs(value)):
        hints.append(say("note.slip_rock"))
    words = {
        "key": spell(place),
        "value": f"{value:g}",
        "span": say("note.span" if span.low else "note.span_to", low=f"{span.low:g}", high=f"{span.high:g}"),
        "unit": f" {unit}" if unit and unit in _OTHER_UNITS else "",
        "hints": _joined(hints),
    }
    yield _Remark(place, say("note.value_unreal" if unreal else "note.value_unusual", **words), unreal)


def _unit_slips(value: float, unit: Words, usual: Span) -> list[Text]:
    others = _OTHER_UNITS.get(unit, ()) if isinstance(unit, str) else ()
    # Where a key may be as small as one likes, any large divisor would do; a thousandth of its top is the least guess.
    likely = Span(usual.low or usual.high / 1000, usual.high)
    fitting = [(name, value * size) for name, size in others if likely.holds(abs(value * size))]
    return [say("note.slip_unit", unit=name, value=f"{meant:.4g}") for name, meant in fitting[:_MOST_HINTS]]


def _decimal_slip(value: float, usual: Span) -> Text:
    for factor in (10, 0.1, 100, 0.01, 1000, 0.001):
        if usual.holds(abs(value * factor)):
            return say("note.slip_decimal", value=f"{value * factor:.4g}")
    return say("note.slip_unknown")


def _joined(hints: Sequence[Text]) -> Words:
    return say("note.slip_and", first=hints[0], rest=_joined(hints[1:])) if hints else ""


def _rules(standard: Standard) -> Iterator[_Remark]:
    """The rules that the project or a user's standard sets, by their own ranges or else by the built-in values."""
    for number in _numbers(standard.rules, keys={key[0] for key in standard.departures}):
        place = number.place
        key = tuple(step for step in place if isinstance(step, str))
        if key not in standard.departures:
            continue
        ranges = None
        if "range" not in number.facts and (built_in := _item(standard.departures[key], place[len(key) :])):
            span = Span(abs(built_in) / _RULE_RATIO, abs(built_in) * _RULE_RATIO)
            ranges = Plausible(span, span)
        yield from _against_range(number._replace(place=("rules", *place)), ranges=ranges)


def _item(value: Any, steps: KeyPath) -> float | None:
    """The number at a place in an array, if the array has one there."""
    for step in steps:
        value = value[step] if isinstance(value, list) and step in range(len(value)) else None  # pyright: ignore
    return value if type(value) in (int, float) else None


def _submerged_weights(table: ProjectTable) -> Iterator[_Remark]:
    """Saturated soil is no lighter than moist soil, so it cannot lose much more than the weight of water."""
    for name, soil in table.soils.items():
        given, place = soil.submerged_unit_weight, ("soils", name, "submerged_unit_weight")
        moist = soil.unit_weight or (soil.soil_class and _LIGHTEST_CLASS)
        if given and moist and given < moist - _WATER - _BUOYANCY_SLACK:
            hints = _joined(_unit_slips(given, "kN/m³", Span(moist - _WATER - _BUOYANCY_SLACK, moist)))
            yield _Remark(place, say("note.submerged_light", key=spell(place), value=given, hints=hints), True)


def _light_surcharges(table: ProjectTable, loaded: Sequence[Wall | Site]) -> Iterator[_Remark]:
    """A surcharge that nowhere comes to more than one in tf/m² would. Loads of a kind that has a customary value are
    summed by themselves. Those of the general kinds may be small additions, so they are summed with all the others."""
    sections = [[load for load in own.surcharges if not load.is_line] for own in loaded]
    for index, load in enumerate(table.loads):
        if not load.pressure or not any(own.number == index for section in sections for own in section):
            continue
        alike = [[own for own in section if load.kind in (own.kind, *_GENERAL_KINDS)] for section in sections]
        sums = (sum(on.pressure for on in own if on.start <= at.start < on.end) for own in alike for at in own)
        if load.kind != "snow" and max(sums) <= _LIGHTEST_SURCHARGE:
            place, hints = ("loads", index, "pressure"), _unit_slips(load.pressure, "kN/m²", _USUAL_SURCHARGE)
            words = {"key": spell(place), "value": f"{load.pressure:g}", "most": f"{_LIGHTEST_SURCHARGE:g}"}
            hints = _joined(hints or [_decimal_slip(load.pressure, _USUAL_SURCHARGE)])
            yield _Remark(place, say("note.surcharge_light", hints=hints, **words), True)


def _bearing_terms(walls: Sequence[Wall]) -> Iterator[_Remark]:
    for index, wall in enumerate(walls):
        given = wall.foundation.allowable_bearing
        for term, most in (("short", _SHORT_OVER_LONG), ("ultimate", _ULTIMATE_OVER_LONG)):
            if term in given and (ratio := given[term] / given["long"]) > most:
                place = ("walls", index, "foundation", "allowable_bearing", term)
                yield _Remark(place, say("note.bearing_ratio", key=spell(place), ratio=ratio), ratio > 2 * most)


def _off_site(table: ProjectTable, walls: Sequence[Wall]) -> Iterator[_Remark]:
    """Loads, strata and water so far from the ground line that they act on nothing, as millimetres would put them."""
    own = (wall.frame.site(point) for wall in walls for point in wall.ground.surface.points[1:-1])
    surface = [*(table.ground.surface or own), *(point for wall in walls for point in wall.on_site)]
    if not surface:
        return
    xs, ys = zip(*surface, strict=True)
    site, floor = Span(min(xs) - _OFF_SITE, max(xs) + _OFF_SITE), min(ys) - _OFF_SITE
    lost = [*_lines_off_site(table.ground, site, floor)]
    if all(wall.ground.shared for wall in walls):
        lost += _loads_off_site(table.loads, site, {wall.frame.sign for wall in walls} or {1})
    for place in lost:
        yield _Remark(place, say("note.off_site", key=spell(place), distance=_OFF_SITE), True)


def _loads_off_site(loads: Sequence[LoadTable], site: Span, signs: set[int]) -> Iterator[KeyPath]:
    """`signs` are the directions in which the walls have their soil: a strip with no end runs on that way."""
    for index, load in enumerate(loads):
        if load.x is not None and not site.holds(load.x):
            yield "loads", index, "x"
        elif load.from_x is not None:
            ends = [load.from_x, *([sign * math.inf for sign in signs] if load.to_x is None else [load.to_x])]
            if min(ends) > site.high or max(ends) < site.low:
                yield "loads", index, "from_x"


def _lines_off_site(ground: GroundTable, site: Span, floor: float) -> Iterator[KeyPath]:
    """A water table or a layer's top runs on level beyond its ends, so only its depth can lose it."""
    if ground.water_table and all(y < floor for _, y in ground.water_table):
        yield "ground", "water_table"
    if ground.cut and ground.cut.face and not any(site.holds(x) for x, _ in ground.cut.face):
        yield "ground", "cut", "face"
    for index, layer in enumerate(ground.layers):
        if (line := layer.top or layer.outline) and all(y < floor for _, y in line):
            yield "ground", "layers", index, "top" if layer.top else "outline"
