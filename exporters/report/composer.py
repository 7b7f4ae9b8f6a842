"""Adding numbered headings, tables, figures and working to a report, in its language."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from ...analysis.core.formula import Stage, Step
from ...analysis.core.verdict import Check, Status
from ...analysis.results import Results
from ...language import Text, Words, named, say
from ...model.schema.labels import capital
from ...model.schema.report import PAPERS, Chapter
from ...model.standard import Entry
from ..document.amounts import amount, unit_of
from ..document.fitting import fit_figure
from ..document.math_layout import Atom, letter, substituted, symbolic
from ..document.model import Block, DocumentTable, Figure, Heading, Line, Lines, Paper, Paragraph, Rich, Verdict
from ..document.note_words import OwnNames, statement
from ..document.soil_names import project_soil_words
from ..document.wording import comparison, finding
from ..drawing.clear_labels import with_clear_labels
from ..drawing.model import Drawing


class Composer:
    """A report as far as it is written. Without `numbered` it is a part to be read alone, whatever the settings."""

    def __init__(self, results: Results, language: str, numbered: bool = True) -> None:
        self.language, self._numbered = language, numbered
        project = results.project
        report = project.report
        self.full, self.all_cases = report.detail == "full", report.cases == "all"
        self._chapters = report.chapters if numbered else None
        self.paper = Paper(*PAPERS[report.paper], **report.margins.model_dump())
        self.blocks: list[Block] = []
        self.prices, self.rules = project.prices, project.standard.rules
        self._entries = {entry.name: entry for entry in (*results.rules_used, *project.standard.entries.values())}
        cited = (entry.source for entry in results.rules_used if entry.cited and self.shows("rules"))
        self.sources = sorted(set(cited), key=_source_order)
        titles = {name: case.title for name, case in project.cases.items() if case and case.title}
        self._names = OwnNames(project_soil_words(project, language), titles)
        self._cited: dict[str | None, Entry | None] = {}
        self._said: dict[str, str] = {}  # the messages that have no arguments, by key
        self._numbers: list[int] = []

    def shows(self, chapter: Chapter) -> bool:
        return self._chapters is None or chapter in self._chapters

    @contextmanager
    def unless_empty(self) -> Iterator[None]:
        """Takes back a heading that nothing follows."""
        count, numbers = len(self.blocks), self._numbers
        yield
        if len(self.blocks) == count + 1:
            self.blocks.pop()
            self._numbers = numbers

    def words(self, key: str, /, **arguments: object) -> str:
        return self.put(say(key if "." in key else f"report.{key}", **arguments))

    def put(self, words: Words) -> str:
        if isinstance(words, str) or words.arguments:
            return statement(words, self.language, self._names)
        if words.key not in self._said:
            self._said[words.key] = statement(words, self.language)
        return self._said[words.key]

    def named(self, group: str, name: str) -> str:
        return self.put(named(group, name))

    def verdict(self, status: Status) -> Verdict:
        return Verdict(status, self.words(f"term.status_{status}"))

    def cases(self, names: Iterable[Words]) -> str:
        """Several load cases. Their English names have commas of their own."""
        return ("、" if self.language == "ja" else "; ").join(map(self.put, names))

    def soil(self, name: str) -> str:
        return self._names.soils.get(name, name)

    def judged(self, check: Check) -> Rich:
        """A table's cell: the value against its limit, and the verdict."""
        return f"{comparison(check)} ".lstrip(), self.verdict(check.status)

    def labelled(self, symbol: str) -> Rich:
        """A quantity's name, letter and unit."""
        unit = unit_of(symbol)
        return f"{self.words(f'symbol.{symbol}')} ", letter(symbol), f" ({unit})" if unit else ""

    def stage_title(self, name: str) -> str:
        """A stage is named for itself, for the section that it checks, or for its check."""
        own = next((word for group in ("section", "check") if isinstance(word := named(group, name), Text)), name)
        try:
            return self.words(f"stage_{name}")
        except KeyError:
            return self.put(own)

    def citation(self, entry: Entry | None) -> str:
        """The number of a value's source, if that is a clause that was seen."""
        cited = entry and entry.cited and entry.source in self.sources
        return f"[{self.sources.index(entry.source) + 1}]" if entry and cited else ""

    def source_of(self, rule: str) -> str:
        entry = self._entries.get(rule)
        return entry.source if entry and entry.cited else ""

    def column(self, symbol: str) -> Rich:
        """A quantity's letter and unit, as a table's heading."""
        return letter(symbol), f" ({unit_of(symbol)})" if unit_of(symbol) else ""

    def heading(self, level: int, text: str) -> None:
        self._numbers = [*self._numbers, *[0] * level][:level]
        self._numbers[-1] += 1
        number = ".".join(map(str, self._numbers)) if level < 4 else f"({self._numbers[-1]})"
        self.blocks.append(Heading(level, number if self._numbered else "", text))

    def paragraph(self, key: str, /, **arguments: object) -> None:
        after_heading = bool(self.blocks) and isinstance(self.blocks[-1], Heading)
        self.blocks.append(Paragraph(self.words(key, **arguments), lead=after_heading))

    def lead(self, key: str, /, **arguments: object) -> None:
        """A paragraph that stays on the page with what follows it, as one after a heading does."""
        self.blocks.append(Paragraph(self.words(key, **arguments), lead=True))

    def facts(self, caption: str, facts: Sequence[tuple[str, Rich]]) -> None:
        """Names and values, two pairs to a row."""
        half = (len(facts) + 1) // 2
        rows = ([cell for name, value in facts[row::half] for cell in (capital(name), value)] for row in range(half))
        pairs = 2 if len(facts) > 1 else 1
        self.table(caption, [self.words("item"), self.words("value")] * pairs, rows, "llll")

    def stages(self, level: int, stages: Iterable[Stage]) -> None:
        for stage in stages:
            if stage.steps or stage.checks:
                self.heading(level, self.stage_title(stage.name))
                self.working(stage.steps, stage.checks)

    def table(
        self,
        caption: str,
        headings: Sequence[Rich],
        rows: Iterable[Sequence[Rich]],
        align: str,
        total: bool = False,
        lead: bool = False,
    ) -> None:
        caption, count = self._caption("table", DocumentTable, caption), len(headings)
        filled = tuple((*row, *[""] * (count - len(row))) for row in rows)
        self.blocks.append(
            DocumentTable(caption, tuple(headings), filled, align.ljust(count, "r")[:count], total, lead)
        )

    def figure(self, caption: str, *drawings: Drawing) -> None:
        drawings = tuple(map(with_clear_labels, drawings))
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
        return Line(self.words(f"symbol.{step.symbol}"), terms, self.soil(self.put(step.remark)) or self._clause(step))

    def _clause(self, step: Step) -> str:
        rule = step.formula.rule if step.formula else None
        if rule not in self._cited:
            entries = self._entries.items()
            self._cited[rule] = next((entry for name, entry in entries if f"{name}.".startswith(f"{rule}.")), None)
        return self.citation(self._cited[rule])

    def _check(self, check: Check) -> Line:
        name, verdict = self.words("judged", check=self.named("check", check.kind)), self.verdict(check.status)
        if check.symbol is None:
            return Line(name, (), (verdict, " ", self.put(check.reason or "")))
        value = Atom("number", finding(check))
        return Line(name, (letter(check.symbol), value), ("→ ", verdict))


def _source_order(source: str) -> tuple[int, list[str]]:
    """Orders first, then notices, then other texts; each text's clauses together and in order."""
    title = source.partition("「")[0]
    rank = 0 if "施行令" in title else 1 if "告示" in title else 2
    return rank, [part.zfill(4) for part in re.split(r"(\d+)", source)]
