"""杭基礎: springs and capacity before the stability checks, and the piles' own stresses after them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...analysis.results import CaseResult, WallResult
from ...language import fixed, trimmed
from ..document.amounts import amount
from ..document.math_layout import Atom
from ..document.model import Rich
from ..drawing.model import Drawing, PaperView, fitting_scale
from ..views.piles import diagram, draw_elevation, draw_plan, layer_words, wing_words
from .composer import Composer
from .repeated import CaseCalculation, to_work, write_others

if TYPE_CHECKING:
    from ...analysis.piles.results import PileCase
    from ...analysis.piles.shaft import PileStratum

_PLAN_SHOWN = 10.0  # m of the wall


def write_pile_design(page: Composer, result: WallResult) -> None:
    if not (design := result.piles):
        return
    page.heading(2, page.words("pile_design"))
    page.working((), design.scope)
    page.stages(3, (design.shaft.stage, *(design.subgrade.stages if design.subgrade else ())))
    solved = [(case.case, case.piles) for case in result.cases if case.piles]
    for seismic, springs in {case.limits.seismic: piles.springs for case, piles in solved}.items():
        page.heading(3, page.words("pile_springs", when=page.words("pile_seismic" if seismic else "pile_normal")))
        page.paragraph("pile_springs_intro")
        rows = (
            [*_stratum(page, stratum), amount("alpha_E0", modulus), amount("k_H", k_H)]
            for stratum, modulus, k_H in zip(design.strata, springs.moduli, springs.coefficients, strict=True)
        )
        page.table(page.words("symbol.k_H"), [*_columns(page), page.column("alpha_E0"), page.column("k_H")], rows, "cl")
        page.working(springs.steps)
    for capacity in {id(piles.capacity): piles.capacity for _, piles in solved}.values():
        names = tuple(case.name for case, piles in solved if piles.capacity is capacity)
        page.heading(3, page.words("pile_capacity", cases=page.cases(names)))
        rows = (
            [*_stratum(page, stratum), fixed(f, 1), fixed(stratum.thickness * f, 1)]
            for stratum, f in zip(design.strata, capacity.frictions, strict=True)
        )
        units = ((Atom("symbol", "f"), " (kN/m²)"), (Atom("symbol", "Lf"), " (kN/m)"))
        page.table(page.words("pile_friction"), [*_columns(page), *units], rows, "cl")
        page.working(capacity.steps)


def _columns(page: Composer) -> list[str]:
    return [page.words(key) for key in ("pile_depth", "pile_soil", "pile_n")]


def _stratum(page: Composer, stratum: PileStratum) -> list[str]:
    top, thickness, layer = stratum
    depths = f"{fixed(top, 2)} ～ {fixed(top + thickness, 2)}"
    return [depths, page.put(layer_words(layer)), trimmed(layer.n_value, 1)]


def write_pile_conditions(page: Composer, result: WallResult) -> None:
    wall, piles, design = result.wall, result.wall.piles, result.piles
    if not (piles and design):
        return
    given = piles.given
    page.heading(3, page.words("pile_conditions"))
    material = f"σck = {piles.material}" if piles.hoops else f"{piles.material} t = {given.thickness:g} mm"
    material += f" {page.put(wing_words(given))}" if given.wing else ""
    cells = {
        "pile_type": f"{page.words(f'term.item_pile_{given.type}')} {material}",
        "pile_method": page.named("pile_method", piles.method),
        "pile_support": page.named("pile_support", given.support),
        "pile_head": page.named("pile", given.head),
        "pile_tip": page.named("pile_tip", piles.tip),
        "pile_bars": ", ".join(map(str, filter(None, (piles.steel, piles.bars, piles.hoops)))) if piles.bars else "－",
    }
    page.table(page.words("pile_conditions"), [*map(page.words, cells)], [[*cells.values()]], "c" * len(cells))
    rows = (
        [
            str(number),
            *(fixed(v, 3) for v in (row.x, given.diameter, given.length, wall.length / row.count)),
            str(row.count),
        ]
        for number, row in enumerate(piles.rows, 1)
    )
    sizes = map(page.column, ("x_arm", "D_pile", "L_pile", "s_pile"))
    page.table(page.words("pile_rows"), [page.words("pile_row"), *sizes, page.words("pile_count")], rows, "c")
    layers, top = [], 0.0
    for layer in given.layers:
        tested = ("－" if value is None else trimmed(value) for value in (layer.cohesion, layer.modulus))
        factors = f"{1.0 if layer.lateral_factor is None else layer.lateral_factor:g} / {layer.seismic_factor:g}"
        stratum = design.strata[0]._replace(top=top, thickness=layer.thickness, layer=layer)
        layers.append([*_stratum(page, stratum), amount("gamma", layer.unit_weight), *tested, factors])
        top += layer.thickness
    columns = page.column("gamma"), page.column("c"), (Atom("symbol", "E_0"), " (kN/m²)"), page.words("pile_factors")
    page.table(page.words("pile_layers"), [*_columns(page), *columns], layers, "cl")
    if given.water_depth is not None:
        page.paragraph("pile_water", depth=given.water_depth)
    view = PaperView(Drawing(fitting_scale(wall.parts.base_width, wall.parts.height + given.length, (90, 115))))
    draw_elevation(view, result, page.language)
    page.figure(page.words("pile_layout"), view.drawing)
    if given.small:
        shown = min(wall.length, _PLAN_SHOWN)
        view = PaperView(Drawing(fitting_scale(shown, wall.parts.base_width, (140, 50))))
        draw_plan(view, result, shown)
        page.figure(page.words("sheet.pile_plan"), view.drawing)


def write_pile_members(page: Composer, result: WallResult) -> None:
    if not result.piles:
        return
    page.heading(2, page.words("pile_members"))
    small = result.wall.piles and result.wall.piles.given.small
    page.paragraph("small_pile_members_intro" if small else "pile_members_intro")
    solved = [(case, case.piles) for case in result.cases if case.piles]
    runs = [
        CaseCalculation(page.put(case.case.name), (*piles.body, *piles.head), _peaks(page, piles))
        for case, piles in solved
    ]
    worked = to_work(page, runs)
    for place in worked:
        _along(page, *solved[place])
        page.stages(4, runs[place].stages)
    write_others(page, page.words("pile_members"), runs, worked, 3)
    page.stages(3, result.piles.stages)
    page.heading(3, page.words("pile_slabs"))
    page.paragraph("pile_slabs_intro")


def _peaks(page: Composer, piles: PileCase) -> tuple[tuple[Rich, str], ...]:
    return tuple(
        ((f"{page.named('pile', head)} ", Atom("symbol", name), unit), fixed(float(np.abs(values).max()), 2))
        for head, (_, moment, shear) in piles.curves.items()
        for name, unit, values in (("M_max", " (kN·m)", moment), ("S_max", " (kN)", shear))
    )


def _along(page: Composer, case: CaseResult, piles: PileCase) -> None:
    page.heading(3, page.put(case.case.name))
    depths, curves = piles.springs.beam.depths, list(piles.curves.values())
    page.figure(
        page.words("pile_curves_two")
        if len(curves) > 1
        else page.words("pile_curves", first=page.named("pile", next(iter(piles.curves)))),
        diagram("δ (mm)", depths, [1000 * each.deflection for each in curves]),
        diagram("M (kN·m)", depths, [each.moment for each in curves]),
        diagram("S (kN)", depths, [each.shear for each in curves]),
    )
    rows = []
    for head, (_, moment, shear) in piles.curves.items():
        peak = int(np.abs(moment).argmax())
        values = moment[0], abs(moment[peak]), depths[peak], np.abs(shear).max()
        rows.append([page.named("pile", head), *(fixed(float(value), 2) for value in values)])
    peaks = (Atom("symbol", "M_max"), " (kN·m)"), page.words("pile_peak_depth"), (Atom("symbol", "S_max"), " (kN)")
    page.table(page.words("pile_peaks"), [page.words("pile_head"), page.column("M_head"), *peaks], rows, "l")
