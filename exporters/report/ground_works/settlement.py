"""沈下の検討: the soils, the added loads, each sublayer, the base's settlement and tilt, and the course in time."""

from __future__ import annotations

from collections.abc import Iterator

from ....analysis.core.formula import Stage, Working
from ....analysis.results import WallResult
from ....analysis.settlement.column import SettledVertical
from ....analysis.settlement.course import TimeCourse, factor_for
from ....analysis.settlement.formulas import consolidation_time
from ....analysis.settlement.results import Settled, Settlement
from ....geom.profile import FAR
from ....language import fixed, say
from ...document.amounts import amount
from ...document.model import Rich
from ..composer import Composer
from .settlement_figures import PLACES, shape_figure, stress_figures, time_figure

_COLUMNS = {
    "compression_index": "C_c",
    "swelling_index": "C_s",
    "void_ratio": "e_0",
    "yield_stress": "p_c",
    "mv": "m_v",
    "cv": "c_v",
    "modulus": "E_soil",
    "poisson_ratio": "nu",
}
_MOST_STRIPS = 24  # rows of the table of loads
_DEGREES = 50, 90  # %, for which the time is worked
_NONE = "－"


def write_settlement(page: Composer, result: WallResult, found: Settlement) -> None:
    stages = {stage.name: stage for stage in result.stages}
    none, span = page.rules.settlement.depth_fade
    page.heading(2, page.words("settlement_chapter"))
    page.paragraph("settlement_intro", none=none, full=round(none + span, 6))
    if found.raft:
        page.paragraph("settlement_raft", depth=found.raft.depth, width=found.raft.right - found.raft.left)
    _write_soils(page, found)
    page.heading(3, page.words("settlement_case", case=found.by_size.case.name))
    _write_loads(page, found)
    page.figure(page.words("settlement_stresses"), *stress_figures(page, found))
    _write_examples(page, found)
    for place, vertical in zip(PLACES, found.by_size.principal, strict=True):
        _write_sublayers(page, place, vertical)
    _write_base(page, found.by_size, stages["settlement"])
    page.figure(page.words("settlement_shape"), shape_figure(page, result, found))
    if found.by_tilt is not found.by_size:
        page.heading(3, page.words("settlement_tilt_case", case=found.by_tilt.case.name))
        _write_base(page, found.by_tilt, stages["tilt"])
    if found.course:
        _write_course(page, found.course)
    page.stages(3, filter(None, [stages.get("residual")]))


def write_settlement_basis(page: Composer, result: WallResult, stage: Stage) -> None:
    """What went into one of the checks, for reading it alone."""
    if (found := result.settlement) is None:
        return
    if stage.name == "residual" and found.course:
        _write_course(page, found.course)
    elif stage.name in ("settlement", "tilt"):
        settled = found.by_tilt if stage.name == "tilt" else found.by_size
        page.heading(3, page.words("settlement_case", case=settled.case.name))
        _write_verticals(page, settled)
        page.figure(page.words("settlement_shape"), shape_figure(page, result, found._replace(by_size=settled)))
        for place, vertical in zip(PLACES, settled.principal, strict=True):
            _write_sublayers(page, place, vertical)


def _write_soils(page: Composer, found: Settlement) -> None:
    if not found.soils:
        return
    page.heading(3, page.words("settlement_soils"))
    keys = [key for key in _COLUMNS if any(getattr(law.values, key) for law in found.soils.values())]
    rows = [
        [
            page.soil(soil.name),
            page.words(f"term.compression_{law.method}") if law.method else _NONE,
            *(
                _NONE
                if (value := getattr(law.values, key)) is None
                else amount(_COLUMNS[key], value) + "*" * (key in law.estimated)
                for key in keys
            ),
        ]
        for soil, law in found.soils.items()
    ]
    headings = [page.words("name"), page.words("settlement_method"), *(page.column(_COLUMNS[key]) for key in keys)]
    page.table(page.words("settlement_soils"), headings, rows, "ll")
    if any(law.estimates for law in found.soils.values()):
        page.paragraph("settlement_estimated")
    for soil, law in found.soils.items():
        if law.estimates:
            page.lead("settlement_estimates", soil=page.soil(soil.name))
            page.working(law.estimates)
        if curve := law.values.curve:
            points = ([fixed(p, 1), amount("e_0", e)] for p, e in curve)
            page.table(page.words("settlement_curve", soil=page.soil(soil.name)), ["p (kN/m²)", "e"], points, "r")


def _write_loads(page: Composer, found: Settlement) -> None:
    """Where the fill has many stretches, the nearest are listed."""
    settled = found.by_size
    nearest = sorted(found.ground_strips, key=lambda strip: max(strip.left, -strip.right))[:_MOST_STRIPS]
    groups = ("wall", settled.wall_strips), ("ground", sorted(nearest)), ("surcharge", settled.surcharge_strips)

    def place(x: float) -> str:
        return fixed(x, 3) if abs(x) < FAR / 2 else "∞" if x > 0 else "−∞"

    rows = (
        [
            page.words(f"settlement_load_{name}"),
            *map(place, strip[:2]),
            *(fixed(value, 2) for value in strip[2:]),
        ]
        for name, strips in groups
        for strip in strips
    )
    headings = [page.words("load"), "x1 (m)", "x2 (m)", "p1 (kN/m²)", "p2 (kN/m²)", page.words("settlement_level")]
    page.table(page.words("settlement_loads"), headings, rows, "l")
    if rest := len(found.ground_strips) - len(nearest):
        page.paragraph("settlement_load_rest", count=rest)


def _write_examples(page: Composer, found: Settlement) -> None:
    """One sublayer of each soil, line by line. A sounding has many soils, so there it is one for each method."""
    shown = set[object]()
    layers = (
        (place, layer)
        for place, vertical in zip(PLACES, found.by_size.principal, strict=True)
        for layer in vertical.counted
    )
    for place, layer in sorted(layers, key=lambda item: -item[1].immediate - item[1].consolidation):
        law, work = found.soils[layer.soil], Working()
        if (kind := (law.method, bool(law.values.modulus)) if layer.soil.sounded else layer.soil) in shown:
            continue
        shown.add(kind)
        law.immediate(work, layer.stresses)
        law.consolidation(work, layer.stresses)
        if work.steps:
            where = {"place": say(f"report.settlement_{place}"), "top": layer.top, "bottom": layer.bottom}
            page.lead("settlement_example", soil=page.soil(layer.soil.name), **where)
            page.working(work.steps)


def _write_sublayers(page: Composer, place: str, vertical: SettledVertical) -> None:
    layers = [layer for layer in vertical.counted if layer.immediate or layer.consolidation]
    if not layers:
        return
    elastic = any(layer.immediate for layer in layers)

    def rows() -> Iterator[list[Rich]]:
        for layer in layers:
            own = layer.stresses
            stresses = own.initial, own.added, layer.from_wall, *[own.added_across] * elastic
            yield [
                f"{fixed(layer.top, 2)}～{fixed(layer.bottom, 2)}",
                page.soil(layer.soil.name),
                *(amount("d_sigma", stress) for stress in stresses),
                fixed(own.share, 2),
                *(amount("S_con", part) for part in (*[layer.immediate] * elastic, layer.consolidation)),
            ]
        sums = *[vertical.immediate] * elastic, vertical.consolidation
        yield [page.words("settlement_sum"), *[""] * (5 + elastic), *(amount("S_con", part) for part in sums)]

    headings = [
        page.words("settlement_depth"),
        page.words("name"),
        *map(page.column, ("sigma_0", "d_sigma")),
        page.words("settlement_from_wall"),
        *map(page.column, (*["d_sigma_x"] * elastic, "w_load", *["S_imm"] * elastic, "S_con")),
    ]
    caption = page.words("settlement_sublayers", place=say(f"report.settlement_{place}"), x=vertical.x)
    page.table(caption, headings, rows(), "nl", total=True)


def _write_verticals(page: Composer, settled: Settled) -> None:
    rows = (
        [fixed(own.x, 3), *(amount("S_con", part) for part in (own.immediate, own.consolidation, own.total))]
        for own in settled.verticals
    )
    headings = ["x (m)", page.column("S_imm"), page.column("S_con"), f"{page.words('settlement_sum')} (mm)"]
    page.table(page.words("settlement_verticals"), headings, rows, "r")


def _write_base(page: Composer, settled: Settled, stage: Stage) -> None:
    _write_verticals(page, settled)
    page.working(stage.steps, stage.checks)
    if settled.leans:
        page.paragraph(f"settlement_{settled.leans}")


def _write_course(page: Composer, course: TimeCourse) -> None:
    page.heading(3, page.words("settlement_time"))
    page.paragraph("settlement_time_intro", x=course.x, half=course.days_to(0.5), most=course.days_to(0.9))
    for body in course.bodies:
        work, names = Working(), tuple(page.soil(soil.name) for soil in body.soils)
        key = "settlement_two_way" if body.two_way else "settlement_one_way"
        page.lead(key, soils=names, top=body.top, bottom=body.bottom)
        work.given("S_con", body.settlement)
        work.given("D_drain", body.path)
        for percent in _DEGREES:
            T_v = work.given("T_v", factor_for(percent / 100), say("report.settlement_at_degree", percent=percent))
            work(consolidation_time, T_v=T_v, D_drain=body.path, c_v=body.cv)
        page.working(work.steps)
    page.figure(page.words("settlement_time"), time_figure(page, course))
