"""What a form needs to know of a project file's keys beyond their types and words. A key is named `table.key`."""

from __future__ import annotations

from ...language import Words, say


def _keys(**tables: str) -> tuple[str, ...]:
    return tuple(f"{table}.{key}" for table, keys in tables.items() for key in keys.split())


def _each(*groups: tuple[Words, tuple[str, ...]]) -> dict[str, Words]:
    return {key: value for value, keys in groups for key in keys}


_FACES = "stem_back stem_front base_top base_bottom"
_POINTS = _keys(
    ground="surface water_table",
    surface="surface",
    layer="top outline",
    cut="face",
    wall="at outline footing",
    works="existing_ground",
    slope="surface moment_centre",
    circle="centre",
    fill="original_ground",
)
_METRES = _keys(
    load="depth height x y from_x to_x from_y to_y",
    rock="fall",
    ground="bottom",
    boring="collar depth",
    source="station",
    wall="height toe heel stem_top stem_bottom base_thickness toe_tip_thickness heel_tip_thickness thickness"
    " base_drop steps length channel_depth",
    haunch="front back",
    base="height top",
    key="height width from_toe",
    counterforts="spacing thickness",
    corner="at",
    masonry="unit_depth",
    front_channel="depth",
    water="front back seismic_front seismic_back",
    section="from_tip from_root",
    bars="cutoff_height",
    works="blinding base_stone bed_projection backfill_stone stone_cover working_space",
    design="grid front_limit back_limit toe heel stem_top stem_bottom base_thickness thickness key_width"
    " base_top_width",
    foundation="embedment",
    passive="ignored_depth",
    replacement="depth width",
    replacement_concrete="width depth projection",
    piles="diameter length water_depth",
    pile_row="x",
    pile_layer="thickness",
    slope="exit entry least_depth",
    circle="radius",
    countermeasure="x tip",
    fill="height",
    line="start end joints block_length interval embedment ahead behind offset pile_level",
    line_corner="at",
    block="start end pile_level",
    drawn_section="station base",
)
_MILLIMETRES = _keys(
    bars="centre_depth",
    depths=_FACES,
    second_layer="gap",
    stirrups="across",
    piles="bar_depth thickness plug corrosion",
    margins="top bottom left right",
)
_DEGREES = _keys(
    soil="friction_angle",
    rock="slope_angle",
    cut="friction_angle",
    corner="angle",
    line_corner="angle",
    strength="friction_angle",
    countermeasure="angle",
    fill="ground_angle",
)
_PRESSURES = _keys(
    soil="cohesion unconfined_strength",
    load="pressure",
    rock="lame",
    foundation="adhesion allowable_bearing crest_bearing",
    allowable="long short ultimate",
    plate_test="yield_load ultimate_load",
    replacement="allowable_bearing",
    replacement_concrete="allowable_bearing",
    piles="tip_resistance",
    pile_layer="cohesion modulus skin_friction",
    slope="excess_pore_pressure",
    strength="cohesion",
)
_UNIT_WEIGHTS = _keys(
    soil="unit_weight submerged_unit_weight",
    weights="gravel sand clay",
    foundation="overburden_unit_weight",
    replacement="unit_weight",
    pile_layer="unit_weight",
)
_PRICED_BY = {
    "m³": "block_body concrete corner_concrete replacement replacement_concrete backfill_stone excavation backfill"
    " surplus pile_concrete pile_plug",
    "m²": "block_face forms corner_forms replacement_forms blinding blinding_forms base_stone drainage_mat joints"
    " scaffolding",
    "m": "drain_pipe pile_cast_in_place pile_precast pile_steel",
    "kg": "steel pile_pipe pile_bars pile_hoops",
}

UNITS = _each(
    ("m", (*_METRES, *_POINTS)),
    ("mm", _MILLIMETRES),
    ("m²", _keys(fill="area")),
    ("°", _DEGREES),
    ("kN", _keys(rock="weight")),
    ("kN/m", _keys(load="force", passive="normal seismic", piles="axial_spring", countermeasure="force")),
    ("kN/m, kN/m²", _keys(load="horizontal")),
    ("kN/m²", _PRESSURES),
    ("kN/m³", _UNIT_WEIGHTS),
    ("N/mm²", _keys(wall="concrete", piles="concrete prestress")),
    (say("field.unit-yen_each"), _keys(prices="drains")),
    *((say("field.unit-yen", per=per), _keys(prices=items)) for per, items in _PRICED_BY.items()),
)

KIND_UNITS = {
    "load.force": {"collision": "kN"},
    "load.horizontal": {"fence": "kN/m", "snow": "kN/m²", "collision": "kN"},
}
"""For the kinds of load where a key's unit is not the usual one."""

COLUMNS: dict[str, tuple[Words, ...]] = {
    **dict.fromkeys(_POINTS, ("x (m)", "y (m)")),
    **dict.fromkeys(_keys(source="window", drawn_section="window"), ("x1", "y1", "x2", "y2")),
    **dict.fromkeys(_keys(slope="exit entry"), (say("field.column-from"), say("field.column-to"))),
    **dict.fromkeys(_keys(haunch="front back"), (say("field.column-across"), say("field.column-up"))),
    **dict.fromkeys(_keys(line="ahead behind"), (say("field.column-distance"), say("field.column-rise"))),
    "wall.steps": (say("field.column-from_toe"), say("field.column-up")),
    "foundation.sounding": (say("field.column-depth"), "Wsw (kN)", say("field.column-turns")),
    "source.columns": (say("field.column-of_distance"), say("field.column-of_level")),
}

NAMES = _each(
    ("soils", _keys(ground="soil", layer="soil", foundation="soil", replacement="soil")),
    ("soils", _keys(slope="ru excess_pore_pressure seismic_pore_ratio seismic_strength")),
    ("walls", _keys(load="walls")),
    ("loads", _keys(case="loads")),
)

EXAMPLES = {
    **dict.fromkeys(_keys(bars=_FACES, second_layer=_FACES), ("D16@250", "D19@125")),
    **dict.fromkeys(
        _keys(
            bars="stem_back_upper stem_distribution base_distribution key stem_ties heel_ties", stirrups="stem toe heel"
        ),
        ("D13@250",),
    ),
    "bars.counterfort": ("6-D22",),
    "piles.bars": ("24-D19",),
    "piles.hoops": ("D16@150",),
}

FORMS = {
    "seismic.kh": ("number", "by_earthquake"),
    "project.cases": ("on", "off"),
    "wall.design": ("on", "off"),
    "block.piles": ("on", "off"),
    "bars.centre_depth": ("number", "by_face"),
    "source.element": ("number", "several"),
    "source.station": ("automatic", "distance"),
    "source.columns": ("column", "heading"),
    "haunch": ("number", "legs"),
    "prices": ("number", "by_grade"),
    "design": ("fixed", "range"),
    **dict.fromkeys(("foundation", "replacement", "replacement_concrete"), ("by_term", "number")),
}
"""The names of a union's branches, in order, for a key or for every union of a table."""

BASIC = frozenset(
    _keys(
        project="title standard seismic soils ground loads walls",
        seismic="kh zone_factor",
        soil="unit_weight friction_angle cohesion",
        load="kind pressure horizontal depth height rock from_x",
        ground="surface soil layers water_table",
        surface="surface",
        layer="soil top",
        cut="face friction_angle",
        source="file layer number",
        wall="name type height toe heel stem_top stem_bottom front_batter back_batter base_thickness thickness base"
        " length concrete steel counterforts masonry channel_depth water foundation bars",
        haunch="front back",
        base="front_batter back_batter",
        corner="angle",
        section="from_root",
        water="front back",
        bars=f"centre_depth {_FACES} counterfort",
        depths=_FACES,
        second_layer=_FACES,
        stirrups="stem toe heel",
        foundation="soil friction allowable_bearing",
        allowable="short ultimate",
        passive="ignored_depth",
        plate_test="yield_load ultimate_load",
        replacement="soil allowable_bearing depth width",
        piles="method concrete hoops thickness plug prestress grade",
        design="types key front_limit back_limit",
        range="min max",
        works="blinding base_stone backfill_stone",
        slope="methods kh land_use",
        fill="height ground_angle area",
        case="like title loads",
        report="detail location client designer date",
        margins="top bottom left right",
        weights="gravel sand clay",
        drawing="paper",
        prices="concrete forms steel",
        line="block_length embedment",
        drawn_section="number base",
    )
)
"""What an ordinary job needs of each table, beside the keys that the table requires."""
