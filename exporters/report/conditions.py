"""設計条件: shape, materials, soils, foundation, loads, cases, required factors, allowable stresses and cover."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...analysis.core.context import Study, concrete_weight
from ...analysis.core.formula import Step
from ...analysis.core.verdict import Check
from ...analysis.loads.wall_loads import name_of
from ...analysis.members.rc_section import allowable_stresses
from ...analysis.results import CaseResult, WallResult
from ...geom.profile import FAR
from ...language import fixed, trimmed
from ...model.project import FACES, Face
from ...model.reinforcement import largest
from ...model.schema.foundation import by_term
from ...model.schema.labels import choice_label
from ..document.amounts import amount, unit_of
from ..document.math_layout import Atom, letter
from ..document.model import Rich
from ..document.wording import foundation_of, structure_of
from ..views.columns import column_facts
from .composer import Composer
from .figures import dimension_figure
from .ground_works.soundings import write_soundings
from .house_lots.precast import write_product
from .piles import write_pile_conditions
from .strata import write_strata

Facts = Iterator[tuple[str, Rich]]
"""Each is a name's key in the catalogue, and its value."""
_BONDS: tuple[Face, ...] = ("stem_back", "base_top")  # a face with the ordinary bond, and one with that of top bars
_OF_PLAIN = ("sigma_c", "tau", "sigma_t")
_BY_SOIL = ("natural_soil", "given_bearing")  # checks in which each soil has a limit of its own


def write_conditions(page: Composer, result: WallResult) -> None:
    wall = result.wall
    page.heading(2, page.words("conditions"))
    x, y = wall.frame.toe
    page.paragraph("frame", x=x, y=y, facing=page.named("facing", "left" if wall.frame.sign > 0 else "right"))
    page.figure(page.words("dimensions"), dimension_figure(result))
    _write_facts(page, "outline_data", (*_shape(page, result), *_materials(page, result)))
    write_product(page, result)
    _soils(page, result)
    write_strata(page, result)
    if not wall.piles:  # they have conditions of their own
        _write_facts(page, "foundation_data", _foundation(page, result))
    _loads(page, result)
    _cases(page, result)
    _required(page, result)
    _allowable(page, result)
    _bars(page, result)
    write_soundings(page, result)
    write_pile_conditions(page, result)


def _write_facts(page: Composer, caption: str, facts: Iterable[tuple[str, Rich]]) -> None:
    page.facts(page.words(caption), [(page.words(key), value) for key, value in facts])


def _shape(page: Composer, result: WallResult) -> Facts:
    wall, parts = result.wall, result.wall.parts
    ribs, slabs = wall.counterforts, not wall.traits.on_gravity_wall
    lengths = {
        "height": parts.height,
        "exposed_height": wall.exposed_height,
        "base_width": parts.base_width,
        "term.dimension_stem_top": parts.crest_width,
        "term.dimension_toe": slabs and parts.toe_length,
        "term.dimension_heel": slabs and parts.heel_length,
        "rib_spacing": ribs and ribs.spacing,
        "symbol.t_rib": ribs and ribs.thickness,
        "term.check_unit_depth": wall.masonry and wall.masonry.unit_depth,
        "channel_depth": wall.channel_depth,
        "front_channel": wall.front_channel and wall.front_channel.depth,
        "length": wall.length,
    }
    yield from ((key, f"{fixed(value, 3)} m") for key, value in lengths.items() if value)
    (x0, y0), (x1, y1) = parts.front.main
    batter = round(abs((x1 - x0) / (y1 - y0)), 3)
    yield "term.dimension_front_batter", f"1:{trimmed(batter)}" if batter else page.words("vertical")


def _materials(page: Composer, result: WallResult) -> Facts:
    wall = result.wall
    yield "structure", page.put(structure_of(wall))
    if wall.concrete:
        yield "concrete", (letter("sigma_ck"), f" = {wall.concrete} N/mm²")
    yield "body_weight", f"{trimmed(concrete_weight(wall, page.rules))} kN/m³"
    if wall.steel:
        yield "steel", wall.steel
        yield "symbol.n", trimmed(page.rules.modular_ratio)
    if wall.water or wall.channel_depth:
        yield "symbol.gamma_w", f"{trimmed(page.rules.water_unit_weight)} kN/m³"
    if masonry := wall.masonry:
        for key, number in (("cliff_class", masonry.cliff_class), ("foundation_class", masonry.foundation_class)):
            yield key, page.words(f"field.choice-masonry-{number}")
    yield "drainage_mat", page.words("yes" if wall.drainage_mat else "no")


def _foundation(page: Composer, result: WallResult) -> Facts:
    """The values as the checks used them, which a standard's limit may have made less than those given."""
    foundation, table = result.wall.foundation, result.wall.foundation.table
    stages = [stage for case in result.cases if case.stability for stage in case.stability.stages]
    sliding = [step for stage in stages if stage.name == "sliding" for step in stage.steps]
    yield "foundation_type", page.put(foundation_of(result.wall))
    if foundation.soil:
        yield "foundation_soil", page.soil(foundation.soil.name)
    depth = max(result.wall.ground.front_contact[1], 0.0) if foundation.embedment is None else foundation.embedment
    yield "base_depth", f"{fixed(depth, 3)} m"
    if sliding:
        yield "base_friction", _used(sliding, "mu") or page.words("not_counted")
        yield "base_adhesion", _used(sliding, "c_B") or page.words("not_counted")
        yield "passive", _used(sliding, "P_P") or page.words("not_counted")
    if replaced := result.works.replaced:
        yield (
            "term.item_mixing" if table.mixing else "replaced",
            page.words("depth_and_width", depth=replaced.depth, width=replaced.width),
        )
    if result.works.columns:
        yield "term.item_columns", "  ".join(map(page.put, column_facts(result)))
    if block := table.replacement_concrete:
        yield "term.section_block", page.words("depth_and_width", depth=block.depth, width=block.width)
        yield "block_bearing", _by_term(page, by_term(block.allowable_bearing))
    if table.improved:
        yield "symbol.q_a", page.words("bearing_by_strength")
    elif foundation.allowable_bearing:
        yield "symbol.q_a", _by_term(page, foundation.allowable_bearing)
    elif table.ground_type and not (table.plate_test or table.sounding):
        kind = choice_label("ground", table.ground_type, page.language) or table.ground_type
        yield "symbol.q_a", page.words("bearing_by_type", ground=kind)
    else:
        ways = {
            "plate": table.plate_test,
            "sounding": foundation.by_soundings,
            "formula": foundation.by_formula,
            "none": True,
        }
        yield "symbol.q_a", page.words(f"bearing_by_{next(way for way, given in ways.items() if given)}")


def _used(steps: Iterable[Step], symbol: str) -> str:
    """The values that a quantity takes in some steps, as their result or as a term."""
    values = (step.value if step.symbol == symbol else step.values.get(symbol) for step in steps)
    return f"{_distinct(symbol, values)} {unit_of(symbol)}".strip() if (values := list(filter(None, values))) else ""


def _distinct(symbol: str, values: Iterable[float | None]) -> str:
    return " / ".join(dict.fromkeys(amount(symbol, value) for value in values if value is not None))


def _by_term(page: Composer, bearing: dict[str, float]) -> str:
    terms = tuple(f"{page.named('term', term)} {trimmed(value)}" for term, value in bearing.items())
    return f"{page.words('list', items=terms)} kN/m²"


def _soils(page: Composer, result: WallResult) -> None:
    symbols = ("gamma", "gamma_sub", "phi", "c")
    rows = []
    ground = result.wall.ground
    layers = (("layer", soil) for soil in dict.fromkeys(layer.soil for layer in ground.layers))
    listed_soils = (ground.soil, *(layer.soil for layer in ground.layers), result.wall.foundation.soil)
    implied = (("layer", soil) for soil in result.soil_map.soils if soil not in listed_soils and not soil.sounded)
    for use, soil in (("backfill", ground.soil), *layers, ("foundation", result.wall.foundation.soil), *implied):
        if soil:
            values = (soil.unit_weight, soil.submerged_unit_weight, soil.friction_angle, soil.cohesion)
            cells = (
                "－" if value is None else amount(symbol, value) for symbol, value in zip(symbols, values, strict=True)
            )
            rows.append([page.words(use), page.soil(soil.name), *cells])
    page.table(page.words("soils"), [page.words("use"), page.words("name"), *map(page.column, symbols)], rows, "ll")
    points = result.wall.ground.surface.points
    listed = ", ".join(f"({fixed(x, 3)}, {fixed(y, 3)})" for x, y in points[:40])
    page.paragraph("ground_line", points=listed + (" …" if len(points) > 40 else ""))


def _loads(page: Composer, result: WallResult) -> None:
    rows = []
    for load in result.wall.surcharges:
        width, unit = (load.end - load.start, "kN/m") if load.is_line else (1.0, "kN/m²")
        sizes = (f"{fixed(value * width, 2)} {unit}" if value else "－" for value in (load.pressure, load.shear))
        end = "" if load.is_line else f" ～ {fixed(load.end, 3)}" if load.end < FAR else " ～"
        rows.append([page.put(name_of(load)), page.words("on_ground"), *sizes, f"x = {fixed(load.start, 3)}{end}"])
    for load in (*result.wall.loads, *result.wall.toe_loads):
        unit = "kN" if load.impact else "kN/m"
        sizes = (f"{fixed(value, 2)} {unit}" if value else "－" for value in (load.vertical, load.horizontal))
        x, y = (" ～ ".join(dict.fromkeys(fixed(value, 3) for value in ends)) for ends in (load.x, load.y))
        on = "on_wall" if load in result.wall.loads else "on_ground"
        rows.append([page.put(name_of(load)), page.words(on), *sizes, f"x = {x}, y = {y}"])
    if rows:
        page.table(
            page.words("loads"),
            [page.words(key) for key in ("kind", "acts_on", "vertical", "horizontal", "place")],
            rows,
            "llrrl",
        )


def _cases(page: Composer, result: WallResult) -> None:
    rows: list[list[Rich]] = []
    for case in (case.case for case in result.cases):
        shaking = case.wall_shaking or case.soil_shaking
        loads = dict.fromkeys(page.put(name_of(load)) for load in (*case.surcharges, *case.loads))
        water = case.water
        rows.append(
            [
                page.put(case.name),
                page.words("list", items=tuple(loads)) or "－",
                *(trimmed(value, 3) if shaking else "－" for value in (shaking.kh, shaking.kv)),
                *("○" if acts else "－" for acts in (case.wall_shaking, case.soil_shaking)),
                f"{fixed(water.front, 3)} / {fixed(water.back, 3)}" if water.front or water.back else "－",
            ]
        )
    words = [page.words(key) for key in ("case", "loads", "term.inertia", "seismic_pressure", "water_levels")]
    if rows:
        page.table(page.words("cases"), [*words[:2], page.column("kh"), page.column("kv"), *words[2:]], rows, "llccccc")


def _write_by_case(
    page: Composer, caption: str, headings: list[Rich], rows: list[tuple[CaseResult, list[str]]]
) -> None:
    """Cases with the same limits share a row."""
    shared: dict[tuple[str, ...], list[str]] = {}
    for case, cells in rows:
        shared.setdefault(tuple(cells), []).append(page.put(case.case.name))
    if headings and rows:
        merged = ([page.cases(names), *cells] for cells, names in shared.items())
        page.table(caption, [page.words("case"), *headings], merged, "l" + "c" * len(headings))


def _required(page: Composer, result: WallResult) -> None:
    """所要安全率: the limit of each check of the wall as a whole, as it was applied."""
    found: list[tuple[CaseResult, dict[str, Check]]] = []
    for case in (case for case in result.cases if case.stability):
        checks = (check for part in (case.stability, case.thrust_line) if part for check in part.checks)
        found.append((case, {check.kind: check for check in checks if check.symbol and not check.section}))
    units = {kind: unit_of(check.symbol or "") for _, checks in found for kind, check in checks.items()}
    kinds = {kind: unit for kind, unit in units.items() if kind not in _BY_SOIL}
    headings: list[Rich] = [page.named("check", kind) + (f" ({unit})" if unit else "") for kind, unit in kinds.items()]
    rows = [(case, [_limit(case, checks.get(kind)) for kind in kinds]) for case, checks in found]
    _write_by_case(page, page.words("required"), headings, rows)


def _limit(case: CaseResult, check: Check | None) -> str:
    if check is None or check.symbol is None or check.limit is None:
        return "－"
    share = f"B/{trimmed(case.case.limits.eccentricity)} = " if check.symbol in ("e", "e_abs") else ""
    return f"{'≧' if check.at_least else '≦'} {share}{amount(check.symbol, check.limit)}"


def _allowable(page: Composer, result: WallResult) -> None:
    """許容応力度, with each case's increase in them."""
    rows, symbols = [], ("sigma_ca", "tau_a", "tau_0a", "sigma_sa")
    headings: list[Rich] = [(f"{page.words(f'allowed_{symbol}')} ", letter(symbol)) for symbol in symbols]
    if result.bars:
        study, sets = Study(result.wall, page.rules), result.bars.sets
        sizes = sorted({largest(bars) for bars in sets.values()}) or page.rules.bar_sizes[:1]
        for case in result.cases:
            limits = case.case.limits
            found = [allowable_stresses(study, limits, face, size) for face in _BONDS for size in sizes]
            values = ([getattr(own, name) for own in found] for name in ("concrete", "shear", "bond", "steel"))
            rows.append((case, [trimmed(limits.concrete_increase, 2), *map(_distinct, symbols, values)]))
    else:
        headings[2:] = [(f"{page.words('allowed_tension')} ", Atom("symbol", "σ_ta"))]
        for case in (case for case in result.cases if case.plain_sections):
            checks = [check for section in case.plain_sections for check in section.checks]
            cells = (_distinct(own, (check.limit for check in checks if check.symbol == own)) for own in _OF_PLAIN)
            rows.append((case, [trimmed(case.case.limits.concrete_increase, 2), *cells]))
    _write_by_case(page, page.words("allowable"), [page.words("increase"), *headings], rows)
    if result.bars and any(" / " in cell for _, cells in rows for cell in cells):
        page.paragraph("allowable_pairs")


def _bars(page: Composer, result: WallResult) -> None:
    if not (bars := result.bars):
        return
    rows = []
    for face, own in bars.mats.items():
        depth = fixed(bars.centre_depth[face], 0) if face in FACES and face in bars.centre_depth else "－"
        cover = getattr(page.rules.cover, face.partition("_")[0])
        upper = bars.cutoff.upper if face == "stem_back" and bars.cutoff else None
        laid = page.words("bars_thinned", lower=str(own), upper=str(upper)) if upper else str(own)
        rows.append([page.words(f"term.{face}"), laid, depth, fixed(cover, 0)])
    for member, stirrups in bars.stirrups.items():
        cover = page.rules.cover.stem if member == "stem" else page.rules.cover.base
        rows.append([page.words(f"term.{member}_stirrups"), str(stirrups), "－", fixed(cover, 0)])
    if rows:
        headings = [page.words(key) for key in ("sheet.role", "sheet.bars", "centre_depth", "least_cover")]
        page.table(page.words("bars_and_cover"), headings, rows, "ll")
