"""安定計算: each case's forces, and the checks made on their sum."""

from ...analysis.core.forces import Resultant
from ...analysis.results import WallResult
from ...analysis.stability.thrust_line import ThrustLine
from ...language import fixed
from ..document.math_layout import Atom
from ..document.model import Rich
from .composer import Composer
from .figures import forces_figure, thrust_line_figure

_NO_FORCE = 1e-9  # kN/m


def write_stability(page: Composer, result: WallResult) -> None:
    if not result.cases:
        return
    page.heading(2, page.words("stability"))
    page.paragraph("stability_intro")
    for case in result.cases:
        page.heading(3, page.put(case.case.name))
        stability = case.stability
        if stability is None:
            page.working((), case.stopped)
            continue
        page.working(case.load_steps)
        forces_table(page, page.words("forces_of", case=case.case.name), stability.resultant)
        caption = page.words("pile_forces_figure" if result.piles else "forces_figure")
        page.figure(caption, forces_figure(result.wall, case.case, stability))
        for stage in stability.stages:
            if stage.steps or stage.checks:
                page.heading(4, page.words(f"stage_{stage.name}"))
                page.working(stage.steps, stage.checks)
        if case.thrust_line:
            write_thrust_line(page, result, case.thrust_line)
        if not stability.checks:
            page.paragraph("no_stability_checks")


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
    return [fixed(force, 2), fixed(arm, 3), fixed(moment, 2)] if abs(force) > _NO_FORCE else ["", "", ""]
