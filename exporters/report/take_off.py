"""配筋と数量."""

from collections.abc import Iterator, Sequence

from ...analysis.core.formula import Step
from ...analysis.quantities.cost import Cost, cost
from ...analysis.quantities.formulas import Quantity, combined
from ...analysis.rebar.cuts import cuts_by_mark
from ...analysis.rebar.marks import Mark
from ...analysis.results import Results, WallResult
from ...geom.section import Ring, measure
from ...language import Words, fixed
from ..document.amounts import amount
from ..document.math_layout import working_text
from ..tables.schedules import (
    bar_headings,
    bar_rows,
    digits_of,
    headings,
    mark_headings,
    mark_rows,
    quantity_figures,
    quantity_names,
    sum_title,
    yen,
)
from .composer import Composer
from .figures import bars_figure
from .works_figure import works_figure


def write_take_off(page: Composer, result: WallResult) -> None:
    language, length = page.language, result.wall.length
    page.heading(2, page.words("take_off" if result.marks else "sheet.quantities"))
    if result.marks:
        page.figure(page.words("sheet.rebar"), bars_figure(result, language))
        page.table(
            page.words("sheet.bar_table", length=length), bar_headings(language), bar_rows(result, language), "clll"
        )
    columns = headings(language, "item", "grade", "unit", "total", "per_metre", "per_ten")
    rows = ([*quantity_names(quantity, language), *quantity_figures(quantity)] for quantity in result.quantities)
    page.table(page.words("sheet.quantity_table", length=length), columns, rows, "llc")
    if page.prices is not None:
        _write_cost(page, page.words("cost_of", length=length), cost(result.quantities, page.prices))
    if page.full:
        _write_working(page, result, result.quantities)


def write_block_take_off(page: Composer, result: WallResult, marks: Sequence[Mark]) -> None:
    """Of a line's block: the `marks` of its whole length, and what its drawn section gives to the average end areas."""
    language, length = page.language, result.wall.length
    with page.unless_empty():
        page.heading(2, page.words("take_off" if marks else "sheet.quantities"))
        if marks:
            page.figure(page.words("sheet.rebar"), bars_figure(result, language))
            page.lead("block_bars")
            caption = page.words("sheet.bar_table", length=length)
            rows = mark_rows(cuts_by_mark(marks).values(), result.wall.steel, language)
            page.table(caption, mark_headings(language), rows, "cll", total=True)
        if page.full:
            page.lead("block_working", length=length)
            _write_working(page, result, [own for own in result.quantities if own.item != "steel"])


def write_totals(page: Composer, results: Results) -> None:
    if len(results.walls) < 2 or not page.shows("quantities"):
        return
    page.heading(1, page.words("sheet.all_walls"))
    page.paragraph("pits_overlap")
    quantities = combined(quantity for wall in results.walls for quantity in wall.quantities)
    if page.prices is not None:
        _write_cost(page, page.words("sheet.all_walls"), cost(quantities, page.prices))
        return
    rows = ([*quantity_names(quantity, page.language), quantity_figures(quantity)[0]] for quantity in quantities)
    page.table(page.words("sheet.all_walls"), headings(page.language, "item", "grade", "unit", "total"), rows, "llc")


def _write_cost(page: Composer, caption: str, found: Cost) -> None:
    language = page.language
    rows = [
        [
            *quantity_names(line.quantity, language),
            quantity_figures(line.quantity)[0],
            "－" if line.price is None else yen(line.price, language, 2),
            yen(line.amount, language),
        ]
        for line in found.lines
    ]
    rows.append([sum_title(found, language), "", "", "", "", yen(found.known, language)])
    columns = headings(language, "item", "grade", "unit", "total", "price", "amount")
    page.table(caption, columns, rows, "llc", total=True)


def _write_working(page: Composer, result: WallResult, quantities: Sequence[Quantity]) -> None:
    language, sizes = page.language, result.take_off.sizes
    page.lead("pit", space=sizes.working_space, slope=sizes.cut_slope)
    if not result.wall.works.existing_ground:
        page.lead("note.existing_ground")
    page.figure(page.words("works_figure"), works_figure(result, language))
    rows = (row for quantity in quantities for row in _working_rows(page, quantity))
    columns = headings(language, "item", "part", "working", "total", "unit")
    page.table(page.words("sheet.workings"), columns, rows, "nnlrc")
    polygons: dict[Ring, Quantity] = {}
    for quantity in quantities:
        for ring in quantity.rings:
            polygons.setdefault(ring, quantity)
    areas = (
        [
            _name(page, quantity),
            " ".join(f"({fixed(x, 3)},\u00a0{fixed(y, 3)})" for x, y in ring),
            amount("A", measure(ring).area),
        ]
        for ring, quantity in polygons.items()
    )
    page.table(page.words("sheet.areas"), [*headings(language, "item", "corners"), page.column("A")], areas, "nlr")


def _name(page: Composer, quantity: Quantity) -> str:
    """With its grade, where an item has several."""
    name, grade, _ = quantity_names(quantity, page.language)
    return f"{name} {grade}" if quantity.item in ("steel", "block_body") else name


def _working_rows(page: Composer, quantity: Quantity) -> Iterator[list[str]]:
    """A row for each part, such as a face of the forms, and then their sum. Steel has its parts in the bar table."""
    parts: dict[Words, list[Step]] = {}
    for step in quantity.terms:
        parts.setdefault("" if quantity.item == "steel" else step.remark, []).append(step)
    name, unit = _name(page, quantity), quantity_names(quantity, page.language)[2]
    for index, (part, steps) in enumerate(parts.items()):
        working = working_text(tuple(steps)).replace("ceil", page.words("rounded_up")).replace("^2", "²")
        total = fixed(sum(step.value for step in steps), digits_of(quantity)[0])
        yield ["" if index else name, page.put(part), working, total, unit]
    if len(parts) > 1:
        yield ["", page.words("sum"), "", quantity_figures(quantity)[0], unit]
