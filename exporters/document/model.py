"""The document model. Its text is final and in one language; a writer only sets it."""

from __future__ import annotations

from dataclasses import dataclass

from ...analysis.core.verdict import Status
from ..drawing.model import Drawing
from .math_layout import Math

_MOST_LISTED = 44  # headings
_FEWEST_ROWS = 3  # of a table or of working, at the foot or the head of a page


@dataclass(frozen=True, slots=True)
class Verdict:
    status: Status
    text: str


Inline = str | Math | Verdict
Rich = Inline | tuple[Inline, ...]


@dataclass(frozen=True, slots=True)
class Heading:
    level: int  # 1 is a chapter
    number: str
    text: str


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: Rich
    prominent: bool = False
    lead: bool = False  # it stays on the page with what follows


@dataclass(frozen=True, slots=True)
class Items:
    items: tuple[Rich, ...]


ALIGNMENTS = {"l": "left", "n": "left", "c": "center", "r": "right"}  # by the letters of a table's `align`


@dataclass(frozen=True, slots=True)
class DocumentTable:
    caption: str
    headings: tuple[Rich, ...]
    rows: tuple[tuple[Rich, ...], ...]
    align: str  # a letter for each column: l, c, r, or n for left and never broken
    total: bool = False  # the last row is a sum
    lead: bool = False  # a short one stays on the page with what follows

    @property
    def short(self) -> bool:
        """Whether it is kept on one page."""
        return (
            len(self.rows) < 14 and sum(len(cell) for row in self.rows for cell in row if isinstance(cell, str)) < 900
        )


@dataclass(frozen=True, slots=True)
class Line:
    """A line of working: its name, then terms that are all equal, then a remark."""

    name: str
    terms: tuple[Math, ...]
    remark: Rich = ""


@dataclass(frozen=True, slots=True)
class Lines:
    lines: tuple[Line, ...]


@dataclass(frozen=True, slots=True)
class Figure:
    caption: str
    drawings: tuple[Drawing, ...]  # side by side


def kept_together(count: int) -> list[int]:
    """The sizes of the runs into which pages may part so many rows, leaving none alone at either end."""
    return [count] if count < 2 * _FEWEST_ROWS else [_FEWEST_ROWS, *[1] * (count - 2 * _FEWEST_ROWS), _FEWEST_ROWS]


Block = Heading | Paragraph | Items | DocumentTable | Lines | Figure


@dataclass(frozen=True, slots=True)
class Paper:
    """Its size and margins, in mm."""

    width: float
    height: float
    top: float
    bottom: float
    left: float
    right: float

    @property
    def room(self) -> float:
        return self.width - self.left - self.right


@dataclass(frozen=True, slots=True)
class Document:
    language: str
    title: str
    subtitle: str
    facts: tuple[tuple[str, str], ...]  # a value may have several lines
    blocks: tuple[Block, ...]
    paper: Paper
    contents: str | None  # the heading of the table of contents; without one there is no cover page either

    @property
    def listed_depth(self) -> int:
        """The deepest level of heading in the contents: the third only while they fit on a page."""
        listed = sum(isinstance(block, Heading) and block.level <= 3 for block in self.blocks)
        return 3 if listed <= _MOST_LISTED else 2
