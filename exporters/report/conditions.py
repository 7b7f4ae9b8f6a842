"""設計条件: shape, materials, soils, loads and cases."""

from ...analysis.loads.wall_loads import name_of
from ...analysis.results import WallResult
from ...geom.profile import FAR
from ...language import fixed, trimmed
from ..document.math_layout import amount
from ..document.model import Rich
from .composer import Composer
from .figures import dimension_figure
from .strata import write_strata


def write_conditions(page: Composer, result: WallResult) -> None:
    wall, parts = result.wall, result.wall.parts
    page.heading(2, page.words("conditions"))
    x, y = wall.frame.toe
    page.paragraph("frame", x=x, y=y, facing=page.named("facing", "left" if wall.frame.sign > 0 else "right"))
    page.figure(page.words("dimensions"), dimension_figure(result))
    lengths = {
        "height": parts.height,
        "base_width": parts.base_width,
        "toe_length": parts.toe_length,
        "heel_length": parts.heel_length,
        "length": wall.length,
    }
    materials = {
        "concrete": f"σck = {wall.concrete} N/mm²",
        "steel": wall.steel or "－",
        "drainage_mat": page.words("yes" if wall.drainage_mat else "no"),
    }
    cells = [*(f"{fixed(value, 3)} m" for value in lengths.values()), *materials.values()]
    page.table(
        page.words("outline_data"), [page.words(key) for key in (*lengths, *materials)], [cells], "c" * len(cells)
    )
    _soils(page, result)
    write_strata(page, result)
    _loads(page, result)
    _cases(page, result)


def _soils(page: Composer, result: WallResult) -> None:
    symbols = ("gamma", "gamma_sub", "phi", "c")
    rows = []
    ground = result.wall.ground
    layers = (("layer", soil) for soil in dict.fromkeys(layer.soil for layer in ground.layers))
    listed_soils = (ground.soil, *(layer.soil for layer in ground.layers), result.wall.foundation.soil)
    implied = (("layer", soil) for soil in result.soil_map.soils if soil not in listed_soils)
    for use, soil in (("backfill", ground.soil), *layers, ("foundation", result.wall.foundation.soil), *implied):
        if soil:
            values = (soil.unit_weight, soil.submerged_unit_weight, soil.friction_angle, soil.cohesion)
            cells = (
                "－" if value is None else amount(symbol, value) for symbol, value in zip(symbols, values, strict=True)
            )
            rows.append([page.words(use), soil.name, *cells])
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
    for load in result.wall.loads:
        unit = "kN" if load.impact else "kN/m"
        sizes = (f"{fixed(value, 2)} {unit}" if value else "－" for value in (load.vertical, load.horizontal))
        x, y = (" ～ ".join(dict.fromkeys(fixed(value, 3) for value in ends)) for ends in (load.x, load.y))
        rows.append([page.put(name_of(load)), page.words("on_wall"), *sizes, f"x = {x}, y = {y}"])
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
                ", ".join(loads) or "－",
                *(trimmed(value, 3) if shaking else "－" for value in (shaking.kh, shaking.kv)),
                *("○" if acts else "－" for acts in (case.wall_shaking, case.soil_shaking)),
                f"{fixed(water.front, 3)} / {fixed(water.back, 3)}" if water.front or water.back else "－",
                trimmed(case.limits.concrete_increase, 2),
            ]
        )
    words = [
        page.words(key) for key in ("case", "loads", "term.inertia", "seismic_pressure", "water_levels", "increase")
    ]
    if rows:
        page.table(
            page.words("cases"), [*words[:2], page.column("kh"), page.column("kv"), *words[2:]], rows, "llcccccc"
        )
