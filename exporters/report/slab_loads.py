"""The loads behind a member's section forces: a slab's load diagram, a plate, and a span between piles."""

from __future__ import annotations

from collections.abc import Sequence

from ...analysis.core.formula import Stage
from ...analysis.members.demand import Loaded
from ...analysis.members.load_lines import LoadLine, as_cantilever, load_lines, plate_terms
from ...analysis.members.stresses import Action, SectionResult
from ...analysis.results import CaseResult, WallResult
from ...language import fixed
from ..document.math_layout import Atom
from ..document.model import Rich
from ..drawing.model import DIMENSION, LOAD, OUTLINE, REACTION, Drawing, Label
from .composer import Composer

_WIDTH, _DEEPEST, _ARROW = 100.0, 9.0, 4.0  # mm: of the slab, of the greatest load, and of a force
_TEXT_ROOM = 6.2  # mm over each load, for its ordinates
_MOST_ORDINATES = 5  # that are written on one load
_MOST_LISTED = 40  # under the figure, where it has no room for them all


def loading_of(case: CaseResult, section: SectionResult) -> Loaded | None:
    """What a section's forces were worked out from."""
    strips = {own.across: own.loading for own in case.diagrams if own.member == section.member}
    across = section.name.removeprefix(f"{section.member}-")
    return strips.get(across) or strips.get(None)


def stem_as_cantilever(case: CaseResult, stage: Stage) -> list[Action]:
    """The loads on a metre of stem above a counterfort's section. None for a stage that has no such section."""
    cut = next((step.value for step in stage.steps if step.symbol == "z_cut"), None)
    loading = next((own.loading for own in case.diagrams if own.member == "stem"), None)
    return [] if cut is None or loading is None else as_cantilever(loading, cut)


def write_slab_loads(page: Composer, result: WallResult, case: CaseResult, member: str) -> None:
    loading = next((own.loading for own in case.diagrams if own.member == member and not own.across), None)
    length = result.wall.parts.length_of(member)
    if loading and (lines := load_lines(loading, length)):
        caption = page.words("slab_loads", member=page.words(f"term.{member}"))
        page.figure(caption, _loads_figure(page, lines, length, member == "toe"))
        for line in lines:
            if len(_spaced(line, length)) < len(set(line.ordinates)) <= _MOST_LISTED:
                points = tuple(f"{fixed(w, 2)} ({fixed(x, 3)})" for x, w in line.ordinates)
                page.paragraph("slab_ordinates", name=line.name, points=points)


def _loads_figure(page: Composer, lines: Sequence[LoadLine], length: float, leftwards: bool) -> Drawing:
    """One load under another, all to one scale, and the slab as it lies in the wall."""
    drawing, level = Drawing(), 0.0
    greatest = max((abs(w) for line in lines for _, w in line.ordinates), default=1.0)
    reach = max([length, *(x for line in lines for x, _ in (*line.ordinates, *line.forces))])

    def across(x: float) -> float:
        return _WIDTH * (1 - x / reach if leftwards else x / reach)

    def write(value: str, x: float, y: float) -> None:
        inside = 0 < round(x, 3) != round(length, 3)
        anchor = "middle" if inside else "start" if across(x) < _WIDTH / 2 else "end"
        drawing.write_near(f"{value} ({fixed(x, 3)})" if inside else value, (across(x), y + 2.0), anchor)

    for line in lines:
        rises = [_DEEPEST * abs(w) / greatest for _, w in line.ordinates]
        height = max(*rises, _ARROW if line.forces else 0.0, 0.0)
        written = _spaced(line, length)
        level -= height + _TEXT_ROOM
        if line.ordinates:
            tops = [(across(x), level + rise) for (x, _), rise in zip(line.ordinates, rises, strict=True)]
            upwards = sum(w for _, w in line.ordinates) < 0
            drawing.line([(tops[0][0], level), *tops, (tops[-1][0], level)], REACTION if upwards else LOAD, closed=True)
        drawing.line(((across(0.0), level), (across(length), level)), OUTLINE)
        for x, w in written:
            write(fixed(w, 2), x, level + height)
        for x, force in line.forces:
            tail, head = (level + _ARROW, level) if force > 0 else (level, level + _ARROW)
            drawing.arrow((across(x), tail), (across(x), head))
            write(f"{fixed(force, 2)} kN/m", x, level + height)
        drawing.items.append(Label(page.put(line.name), (-3.0, level + 1.3), anchor="end"))
    for x, key in ((0.0, "slab_root"), (length, "slab_tip")):
        drawing.line(((across(x), level - 1.0), (across(x), level - 5.0)), DIMENSION)
        drawing.items.append(Label(page.words(key), (across(x), level - 7.0), anchor="middle"))
    drawing.line(((across(0.0), level - 4.5), (across(length), level - 4.5)), DIMENSION)
    drawing.items.append(Label(f"{fixed(length, 3)} m", (across(length / 2), level - 2.7), anchor="middle"))
    return drawing


def _spaced(line: LoadLine, length: float) -> list[tuple[float, float]]:
    """The ordinates that there is room to write: the ends first, and then the greatest."""
    points = line.ordinates
    kept = list(dict.fromkeys((*points[:1], *points[-1:])))
    for x, w in sorted(points[1:-1], key=lambda point: -abs(point[1])):
        if all(abs(x - other) > length / _MOST_ORDINATES for other, _ in kept):
            kept.append((x, w))
    return kept


def write_plate(page: Composer, found: Sequence[tuple[CaseResult, SectionResult]]) -> None:
    """A plate's forces at one section as coefficients of its load and span, in every case."""
    rows: list[list[Rich]] = []
    terms = None
    for case, section in found:
        loading = loading_of(case, section)
        assert loading
        terms = plate_terms(loading, section)
        moment = fixed(terms.load, 2), fixed(terms.coefficient, 5), fixed(section.moment, 2)
        shear = (fixed(terms.shear_load, 2), fixed(terms.width, 3)) if terms.width else ("－", "－")
        rows.append([page.put(case.case.name), *moment, *shear, fixed(section.shear, 2)])
    assert terms
    sizes = {"span": terms.span, "length": terms.length, "ratio": terms.length / terms.span, "poisson": terms.poisson}
    page.lead("plate_terms", **sizes)
    w, alpha, w_s, a = (Atom("symbol", name) for name in ("w", "α", "w_s", "a"))
    headings = [(w, " (kN/m²)"), alpha, page.column("M"), (w_s, " (kN/m²)"), (a, " (m)"), page.column("S")]
    page.table(page.words("plate_forces"), [page.words("case"), *headings], rows, "l")


def write_spans(page: Composer, loading: Loaded | None, cut: float) -> bool:
    """The band of slab over a row of piles, if that is what the section cuts."""
    bands = [band for band in getattr(loading, "bands", ()) if band.start <= cut < band.end]
    for band in bands:
        sizes = {"width": band.end - band.start, "span": band.span, "clear": band.clear, "load": band.load}
        divisor = band.load * band.span**2 / band.moment if band.moment else 0.0
        forces = {"moment": band.moment, "shear": band.shear, "divisor": divisor}
        page.paragraph("pile_span", number=band.number, force=band.force, **sizes, **forces)
    return bool(bands)
