"""Adding numbered headings, tables, figures and working to a report, in its language."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...analysis.core.formula import Step
from ...analysis.core.verdict import Check, Status
from ...analysis.results import Results
from ...language import Words, named, put, say
from ...model.schema.report import PAPERS
from ...model.standard import Entry
from ..document.fitting import fit_figure
from ..document.math_layout import Atom, amount, letter, substituted, symbolic, unit_of
from ..document.model import Block, Figure, Heading, Line, Lines, Paper, Paragraph, Rich, Table, Verdict
from ..document.wording import finding
from ..drawing.model import Drawing


class Composer:
    def __init__(self, results: Results, language: str, numbered: bool = True) -> None:
        self.language, self._numbered = language, numbered
        report = results.project.report
        self.full = report.detail == "full"
        self.paper = Paper(*PAPERS[report.paper], **report.margins.model_dump())
        self.blocks: list[Block] = []
        self.prices = results.project.prices
        self._entries = {entry.name: entry for entry in results.project.standard.entries.values()}
        self.sources = list(dict.fromkeys(entry.source for entry in results.rules_used if not entry.overridden))
        self._cited: dict[str | None, Entry | None] = {}
        self._numbers: list[int] = []

    def words(self, key: str, /, **arguments: object) -> str:
        return self.put(say(key if "." in key else f"report.{key}", **arguments))

    def put(self, words: Words) -> str:
        return put(words, self.language)

    def named(self, group: str, name: str) -> str:
        return self.put(named(group, name))

    def verdict(self, status: Status) -> Verdict:
        return Verdict(status, self.words(f"term.status_{status}"))

    def column(self, symbol: str) -> Rich:
        """A quantity's letter and unit, as a table's heading."""
        return letter(symbol), f" ({unit_of(symbol)})" if unit_of(symbol) else ""

    def heading(self, level: int, text: str) -> None:
        self._numbers = [*self._numbers, 0][:level]
        self._numbers[-1] += 1
        number = ".".join(map(str, self._numbers)) if level < 4 else f"({self._numbers[-1]})"
        self.blocks.append(Heading(level, number if self._numbered else "", text))

    def paragraph(self, key: str, /, **arguments: object) -> None:
        self.blocks.append(Paragraph(self.words(key, **arguments)))

    def table(
        self, caption: str, headings: Sequence[Rich], rows: Iterable[Sequence[Rich]], align: str, total: bool = False
    ) -> None:
        caption = self._caption("table", Table, caption)
        filled = tuple((*row, *[""] * (len(headings) - len(row))) for row in rows)
        self.blocks.append(Table(caption, tuple(headings), filled, align.ljust(len(headings), "r"), total))

    def figure(self, caption: str, *drawings: Drawing) -> None:
        # A drawing that had to be reduced is no longer to its scale.
        if drawings[0].scale > 1 and not fit_figure(drawings[:1], self.paper)[0][0].reduced:
            caption += f" (1:{drawings[0].scale})"
        self.blocks.append(Figure(self._caption("figure", Figure, caption), drawings))

    def working(self, steps: Iterable[Step], checks: Iterable[Check] = ()) -> None:
        if lines := (*map(self._step, steps), *map(self._check, checks)):
            self.blocks.append(Lines(lines))

    def _caption(self, key: str, kind: type, text: str) -> str:
        number = 1 + sum(isinstance(block, kind) for block in self.blocks)
        return self.words(key, number=number, caption=text) if self._numbered else text

    def _step(self, step: Step) -> Line:
        result = Atom("number", f"{amount(step.symbol, step.value).replace('-', '−')} {unit_of(step.symbol)}".strip())
        formula = symbolic(step)
        terms = (letter(step.symbol), *((formula, substituted(step)) if formula else ()), result)
        return Line(self.words(f"symbol.{step.symbol}"), terms, self.put(step.remark) or self._clause(step))

    def _clause(self, step: Step) -> str:
        rule = step.formula.rule if step.formula else None
        if rule not in self._cited:
            entries = self._entries.items()
            self._cited[rule] = next((entry for name, entry in entries if f"{name}.".startswith(f"{rule}.")), None)
        entry = self._cited[rule]
        return f"[{self.sources.index(entry.source) + 1}]" if entry and entry.source in self.sources else ""

    def _check(self, check: Check) -> Line:
        name, verdict = self.words("judged", check=self.words(f"term.check_{check.kind}")), self.verdict(check.status)
        if check.symbol is None:
            return Line(name, (), (verdict, " ", self.put(check.reason or "")))
        value = Atom("number", finding(check))
        return Line(name, (letter(check.symbol), value), ("→ ", verdict))
