"""配筋と数量."""

from ...analysis.quantities.cost import Cost, cost
from ...analysis.quantities.formulas import Quantity, combined
from ...analysis.results import Results, WallResult
from ...geom.section import Ring, measure
from ...language import fixed
from ..document.math_layout import amount, working_text
from ..tables.schedules import (
    bar_headings,
    bar_rows,
    headings,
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
        _write_working(page, result)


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


def _write_working(page: Composer, result: WallResult) -> None:
    language, sizes = page.language, result.take_off.sizes
    page.lead("pit", space=sizes.working_space, slope=sizes.cut_slope)
    if not result.wall.works.existing_ground:
        page.lead("note.existing_ground")
    page.figure(page.words("works_figure"), works_figure(result, language))
    rows = []
    for quantity in result.quantities:
        name, _, unit = quantity_names(quantity, language)
        name += f" {page.put(quantity.grade)}" if quantity.item == "steel" else ""
        working = working_text(quantity.terms).replace("ceil", page.words("rounded_up"))
        rows.append([name, working, quantity_figures(quantity)[0], unit])
    page.table(page.words("sheet.workings"), headings(language, "item", "working", "total", "unit"), rows, "nlrc")
    polygons: dict[Ring, Quantity] = {}
    for quantity in result.quantities:
        for ring in quantity.rings:
            polygons.setdefault(ring, quantity)
    areas = (
        [
            quantity_names(quantity, language)[0],
            " ".join(f"({fixed(x, 3)},\u00a0{fixed(y, 3)})" for x, y in ring),
            amount("A", measure(ring).area),
        ]
        for ring, quantity in polygons.items()
    )
    page.table(page.words("sheet.areas"), [*headings(language, "item", "corners"), page.column("A")], areas, "nlr")
