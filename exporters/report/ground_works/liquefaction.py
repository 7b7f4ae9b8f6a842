"""液状化の判定: the motions, one depth worked in full, every depth in a table and a figure, and the verdict."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ....analysis.core.formula import Stage, Working
from ....analysis.liquefaction.assessment import Liquefaction, Side, rank_of
from ....analysis.liquefaction.depths import reading_of, strength_of
from ....analysis.liquefaction.formulas import index_part
from ....analysis.liquefaction.verticals import JudgedSlice, Vertical
from ....analysis.results import WallResult
from ....analysis.slip.site import Extent
from ....geom.section import bounds
from ....language import fixed, named, trimmed
from ....model.soil_map import Layer
from ...document.amounts import amount
from ...document.model import Rich
from ..composer import Composer
from .liquefaction_figure import depth_figure

_NONE = "－"
_LARGE = 10.0  # a greater ratio or factor tells nothing more


def write_liquefaction(page: Composer, result: WallResult, found: Liquefaction) -> None:
    page.heading(2, page.words("liquefaction_chapter"))
    _write_motions(page, found)
    _write_example(page, found)
    for side, verticals in found.sides.items():
        page.heading(3, page.words("liquefaction_side", side=named("liquefaction_side", side)))
        _write_vertical(page, result, found, side, verticals[0])
    page.heading(3, page.stage_title("liquefaction"))
    _write_outcomes(page, found)
    for stage in (stage for stage in result.stages if stage.name == "liquefaction"):
        page.working(stage.steps, stage.checks)
    _write_weakening(page, found)


def write_liquefaction_basis(page: Composer, result: WallResult, stage: Stage) -> None:
    """What the verdict on the ground rests on, if the stage is that."""
    if stage.name == "liquefaction" and (found := result.liquefaction):
        _write_outcomes(page, found)
        for side, verticals in found.sides.items():
            _write_vertical(page, result, found, side, verticals[0])
        _write_example(page, found)


def write_weakened_layers(page: Composer, layers: Sequence[Layer], extent: Extent) -> None:
    """The strengths with which global slip on liquefied ground is calculated, as far as its search reaches."""
    rows = []
    for layer in layers:
        left, bottom, right, top = bounds(layer.points)
        across = f"{fixed(max(left, extent.left), 2)} ～ {fixed(min(right, extent.right), 2)}"
        strength = amount("phi", layer.soil.friction_angle), amount("c", layer.soil.cohesion)
        if left < extent.right and extent.left < right:
            rows.append([page.soil(layer.soil.name), across, f"{fixed(top, 2)} ～ {fixed(bottom, 2)}", *strength])
    headings = [page.words("name"), "x (m)", "y (m)", page.column("phi"), page.column("c")]
    page.table(page.words("slip_weakened"), headings, rows, "lll")


def _write_motions(page: Composer, found: Liquefaction) -> None:
    criteria, judged = found.criteria, page.rules.liquefaction.judged
    page.paragraph("liquefaction_intro", method=named("liquefaction_method", criteria.method), depth=judged.depth)
    symbol = "k_hg" if criteria.by_road else "alpha_max"
    rows = [
        [
            page.named("motion", motion.name),
            amount(symbol, motion.intensity),
            *("○" if used else _NONE for used in (motion.judges, motion.weakens)),
        ]
        for motion in criteria.motions
    ]
    words = map(page.words, ("liquefaction_judges", "liquefaction_weakens"))
    headings = [page.words("liquefaction_motion"), page.column(symbol), *words]
    page.table(page.words("liquefaction_motions"), headings, rows, "lrcc")


def _write_example(page: Composer, found: Liquefaction) -> None:
    """The depth with the least FL under the motions that the verdict is for."""
    criteria = found.criteria
    judging = [at for at, motion in enumerate(criteria.motions) if motion.judges]
    shown = ((side, own[0], one, at) for side, own in found.sides.items() for one in own[0].judged for at in judging)
    if (worst := min(shown, key=lambda item: item[2].readings[item[3]].factor, default=None)) is None:
        return
    (side, vertical, one, at), work = worst, Working()
    sample, motion = one.sample, criteria.motions[at]
    assert sample
    names = {"side": named("liquefaction_side", side), "motion": named("motion", motion.name)}
    page.heading(3, page.words("liquefaction_example", depth=sample.depth, **names))
    work.given("N_spt", sample.n, one.soil.name)
    work.given(*(("D_50", sample.d50) if sample.d50 else ("F_C", sample.fines)))
    for symbol, value in (("sigma_vb", sample.tested), ("sigma_v", sample.total), ("sigma_ve", sample.effective)):
        work.given(symbol, value)
    reading = reading_of(sample, strength_of(sample, criteria, work), motion, criteria, work)
    work(index_part, F_L=reading.factor, z_mid=vertical.surface - (one.top + one.bottom) / 2, dz_liq=one.thickness)
    page.working(work.steps)


def _write_vertical(page: Composer, result: WallResult, found: Liquefaction, side: Side, vertical: Vertical) -> None:
    motions, name, frame = found.criteria.motions, named("liquefaction_side", side), result.wall.frame
    x, y = frame.site((vertical.x, vertical.surface))
    if math.isfinite(depth := vertical.surface - vertical.column.water):
        page.paragraph("liquefaction_place", x=x, y=y, water=depth)
    figure = depth_figure(page, vertical, motions, result.wall.ground.soil_map)
    page.figure(page.words("liquefaction_figure", side=name), figure)
    symbols = "z_liq", "N_spt", "F_C", "sigma_vb", "sigma_v", "sigma_ve", "N_1", "N_a"
    headings = [page.words("liquefaction_range"), page.words("name"), *map(page.column, symbols)]
    rows = [[_range(vertical, one), page.soil(one.soil.name), *_soil_cells(page, one)] for one in vertical.slices]
    page.table(page.words("liquefaction_soils", side=name), headings, rows, "ll")
    for at, motion in enumerate(motions if vertical.judged else ()):
        symbols = "z_liq", "R_liq", "L_liq", "F_L", "D_E", "r_u", "dP_L"
        rows = [[_range(vertical, one), *_reading_cells(vertical, one, at)] for one in vertical.judged]
        rows.append([page.words("sum"), *[""] * (len(symbols) - 1), amount("P_L", vertical.outcomes[at].potential)])
        caption = page.words("liquefaction_factors", side=name, motion=named("motion", motion.name))
        page.table(caption, [page.words("liquefaction_range"), *map(page.column, symbols)], rows, "l", total=True)


def _range(vertical: Vertical, one: JudgedSlice) -> str:
    return f"{fixed(vertical.surface - one.top, 2)} ～ {fixed(vertical.surface - one.bottom, 2)}"


def _soil_cells(page: Composer, one: JudgedSlice) -> list[Rich]:
    sample, strength = one.sample, one.strength
    if not (sample and strength):
        known = (_NONE if value is None else fixed(value, 1) for value in (one.n, one.grading.fines))
        return [page.named("exempt", one.exemption or ""), *known]
    stresses = (amount("sigma_v", value) for value in (sample.tested, sample.total, sample.effective))
    blows = amount("N_1", strength.blows), amount("N_a", strength.corrected)
    return [fixed(sample.depth, 2), fixed(sample.n, 1), fixed(sample.fines, 1), *stresses, *blows]


def _reading_cells(vertical: Vertical, one: JudgedSlice, motion: int) -> list[str]:
    own = one.readings[motion]
    ratios = (_ratio(value) for value in (own.strength, own.stress, own.factor, own.reduction, own.pore_ratio))
    return [fixed(vertical.surface - one.level, 2), *ratios, amount("dP_L", vertical.index_part(one, motion))]


def _ratio(value: float) -> str:
    return fixed(value, 3) if value <= _LARGE else f"＞ {trimmed(_LARGE)}" if math.isfinite(value) else _NONE


def _write_outcomes(page: Composer, found: Liquefaction) -> None:
    """Each measure is the worst of the verticals on its side."""
    criteria, rows = found.criteria, []
    for side, verticals in found.sides.items():
        for at, motion in enumerate(criteria.motions):
            outcomes = [vertical.outcomes[at] for vertical in verticals]
            indices, crusts, factors = zip(*outcomes, strict=True)
            rank = max(rank_of(own, criteria.table.displacement) for own in outcomes) if not at else _NONE
            measures = _ratio(min(factors)), amount("P_L", max(indices)), amount("H_crust", min(crusts)), rank
            rows.append([page.named("liquefaction_side", side), page.named("motion", motion.name), *measures])
    words = map(page.words, ("liquefaction_where", "liquefaction_motion"))
    headings = [*words, *map(page.column, ("F_L", "P_L", "H_crust")), page.words("liquefaction_rank")]
    page.table(page.words("liquefaction_outcomes"), headings, rows, "llrrrc")
    page.paragraph("liquefaction_ranks")


def _write_weakening(page: Composer, found: Liquefaction) -> None:
    if not found.weakening:
        return
    page.heading(3, page.words("liquefaction_weakening"))
    page.paragraph("liquefaction_weakening_intro")
    rows = (
        [
            f"{fixed(-one.top, 2)} ～ {fixed(-one.bottom, 2)}",
            page.soil(one.soil.name),
            *map(_ratio, (one.factor, one.reduction, one.pore_ratio)),
        ]
        for one in found.weakening.strata
    )
    headings = [page.words("strata_depth"), page.words("name"), *map(page.column, ("F_L", "D_E", "r_u"))]
    page.table(page.words("liquefaction_weakening"), headings, rows, "ll")
