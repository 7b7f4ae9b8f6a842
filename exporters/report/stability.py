"""安定計算: each case's forces, and the checks made on their sum."""

from __future__ import annotations

from collections.abc import Iterator

from ...analysis.core.forces import Resultant
from ...analysis.core.formula import Stage
from ...analysis.results import CaseResult, WallResult
from ...analysis.stability.thrust_line import ThrustLine
from ...language import fixed
from ..document.math_layout import Atom
from ..document.model import Rich
from .composer import Composer
from .figures import forces_figure, thrust_line_figure
from .repeated import CaseCalculation, to_work, write_others

NO_FORCE = 1e-9  # kN/m


def write_stability(page: Composer, result: WallResult) -> None:
    """The worst case without an earthquake is worked, and the worst with one."""
    if not result.cases:
        return
    page.heading(2, page.words("stability"))
    page.paragraph("stability_intro")
    cases = [case for case in result.cases if case.stability]
    runs = [_run(page, case) for case in cases]
    worked = to_work(page, runs)
    for place in worked:
        _write_case(page, result, cases[place])
    write_others(page, page.words("stability"), runs, worked, 3)
    if idle := tuple(case.case.name for case in cases if case.stability and not case.stability.checks):
        page.paragraph("no_stability_checks", cases=page.cases(idle))
    for case in result.cases:
        if case.stability is None:
            page.heading(3, page.put(case.case.name))
            page.working((), case.stopped)


def _run(page: Composer, case: CaseResult) -> CaseCalculation:
    assert case.stability
    line = [Stage("thrust_line", case.thrust_line.steps, case.thrust_line.checks)] if case.thrust_line else []
    stages = Stage("", case.load_steps), *case.stability.stages, *line
    inputs = tuple(force_inputs(page, case.stability.resultant))
    return CaseCalculation(page.put(case.case.name), stages, inputs, case.case.limits.seismic)


def force_inputs(page: Composer, total: Resultant) -> Iterator[tuple[Rich, str]]:
    """What `forces_table` shows, as one column of a table of cases."""
    for force in total.forces:
        for size, arm, letters in ((force.vertical, force.x, "Vx"), (force.horizontal, force.y, "Hy")):
            if abs(size) > NO_FORCE:
                label = f"{page.put(force.name)} ", Atom("symbol", letters[0]), " × ", Atom("symbol", letters[1])
                yield (*label, " (kN/m × m)"), f"{fixed(size, 2)} × {fixed(arm, 3)}"
    sums = total.vertical, total.horizontal, total.resisting_moment, total.overturning_moment
    for symbol, value in zip(("sum_V", "sum_H", "M_r", "M_o"), sums, strict=True):
        yield page.labelled(symbol), fixed(value, 2)


def _write_case(page: Composer, result: WallResult, case: CaseResult) -> None:
    stability = case.stability
    assert stability
    page.heading(3, page.put(case.case.name))
    page.working(case.load_steps)
    forces_table(page, page.words("forces_of", case=case.case.name), stability.resultant)
    caption = page.words("pile_forces_figure" if result.piles else "forces_figure")
    page.figure(caption, forces_figure(result.wall, case.case, stability))
    page.stages(4, stability.stages)
    if case.thrust_line:
        write_thrust_line(page, result, case.thrust_line)


def forces_table(page: Composer, caption: str, total: Resultant) -> None:
    rows: list[list[Rich]] = []
    for number, force in enumerate(total.forces, 1):
        down = _triple(force.vertical, force.x, force.resisting_moment)
        out = _triple(force.horizontal, force.y, force.overturning_moment)
        rows.append([f"({number}) {page.put(force.name)}", *down, *out])
    sums = (total.vertical, total.resisting_moment, total.horizontal, total.overturning_moment)
    V, M_r, H, M_o = (fixed(value, 2) for value in sums)
    rows.append([page.words("sum"), V, "", M_r, H, "", M_o])
    headings = _headings({"V": "kN/m", "x": "m", "M_r": "kN·m/m", "H": "kN/m", "y": "m", "M_o": "kN·m/m"})
    page.table(caption, [page.words("load"), *headings], rows, "l", total=True)


def _headings(units: dict[str, str]) -> list[Rich]:
    return [(Atom("symbol", name), f" ({unit})") for name, unit in units.items()]


def write_thrust_line(page: Composer, result: WallResult, line: ThrustLine) -> None:
    page.heading(4, page.words("term.check_thrust_line"))
    page.paragraph("thrust_line_intro")
    rows = []
    for number, level in enumerate(line.levels, 1):
        total = level.total
        sums = (total.vertical, total.resisting_moment, total.horizontal, total.overturning_moment)
        rows.append(
            [
                str(number),
                *(fixed(value, 3) for value in (level.depth, level.width, *sums, level.resultant, level.width / 3)),
            ]
        )
    units = {"h": "m", "b": "m", "V": "kN/m", "M_r": "kN·m/m", "H": "kN/m", "M_o": "kN·m/m", "d": "m", "b/3": "m"}
    page.table(page.words("term.check_thrust_line"), ["", *_headings(units)], rows, "c")
    page.figure(page.words("thrust_line_figure"), thrust_line_figure(result.wall, line))
    forces_table(page, page.words("thrust_line_foot"), line.levels[-1].total)
    page.working(line.steps, line.checks)


def _triple(force: float, arm: float, moment: float) -> list[str]:
    return [fixed(force, 2), fixed(arm, 3), fixed(moment, 2)] if abs(force) > NO_FORCE else ["", "", ""]
