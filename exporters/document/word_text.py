"""Text and formulas as WordprocessingML. Formulas are OMML, which Word's equation editor opens."""

from __future__ import annotations

from xml.sax.saxutils import escape

from ..drawing.model import printable
from .math_layout import Atom, Group, Math, letters_of
from .model import Rich, Verdict


def _characters(tag: str, text: str) -> str:
    return f'<{tag} xml:space="preserve">{escape(printable(text))}</{tag}>'


def size_of(points: float | None) -> str:
    return f'<w:sz w:val="{round(2 * points)}"/>' if points else ""


def run(text: str, look: str = "") -> str:
    return f"<w:r>{look and f'<w:rPr>{look}</w:rPr>'}{_characters('w:t', text)}</w:r>" if text else ""


def field(instruction: str, shown: str) -> str:
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    return f"{begin}<w:r>{_characters('w:instrText', f' {instruction} ')}</w:r>{separate}{run(shown)}{end}"


def paragraph(style: str, content: str, look: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{look}</w:pPr>{content}</w:p>'


def runs(text: Rich, size: float | None = None) -> str:
    if isinstance(text, tuple):
        return "".join(runs(part, size) for part in text)
    if isinstance(text, Verdict):
        return run(text.text, f'<w:rStyle w:val="{text.status}"/>{size_of(size)}')
    if isinstance(text, str):
        return run(text, size_of(size))
    if isinstance(text, Atom) and text.kind == "symbol":
        # A lone letter is text: Word would centre an equation that has a cell to itself.
        stem, _, subscript = text.text.partition("_")
        style = '<w:rStyle w:val="Symbol"/>'
        letters = (run(part, style + ("<w:i/>" if italic else "") + size_of(size)) for part, italic in letters_of(stem))
        return "".join(letters) + run(subscript, f'{style}{size_of(size)}<w:vertAlign w:val="subscript"/>')
    return equation(text, size)


def equation(math: Math, size: float | None = None, lead: str = "") -> str:
    writer = _Omml(f'<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>{size_of(size)}</w:rPr>')
    return f"<m:oMath>{lead and writer.words(lead)}{writer.set(math)}</m:oMath>"


def displayed(content: str) -> str:
    """Only in a paragraph of its own does Word set an equation's fractions at full size."""
    return f'<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>{content}</m:oMathPara>'


class _Omml:
    def __init__(self, look: str) -> None:
        self.look = look

    def set(self, math: Math) -> str:
        if isinstance(math, Atom):
            return self._atom(math)
        parts = [self.set(part) for part in math.parts]
        inside = "".join(parts)
        match math:
            case Group("fraction"):
                return self._built("f", "", f"<m:num>{parts[0]}</m:num><m:den>{parts[1]}</m:den>")
            case Group("power"):
                return self._built("sSup", "", f"<m:e>{parts[0]}</m:e><m:sup>{parts[1]}</m:sup>")
            case Group("root"):
                return self._built("rad", '<m:degHide m:val="1"/>', f"<m:deg/><m:e>{inside}</m:e>")
            case Group("brackets"):
                return self._built("d", "", f"<m:e>{inside}</m:e>")
            case Group("bars"):
                return self._built("d", '<m:begChr m:val="|"/><m:endChr m:val="|"/>', f"<m:e>{inside}</m:e>")
        return inside

    def words(self, text: str) -> str:
        return self._run(text, "<m:rPr><m:nor/></m:rPr>")

    def _atom(self, atom: Atom) -> str:
        if atom.kind == "operator":
            return self._run(atom.text.replace("·", "⋅").replace("−", "-"))
        if atom.kind != "symbol":
            return self.words(atom.text)
        stem, _, subscript = atom.text.partition("_")
        body = "".join(self._run(part) if italic else self.words(part) for part, italic in letters_of(stem))
        return (
            self._built("sSub", "", f"<m:e>{body}</m:e><m:sub>{self.words(subscript)}</m:sub>") if subscript else body
        )

    def _run(self, text: str, manner: str = "") -> str:
        return f"<m:r>{manner}{self.look}{_characters('m:t', text)}</m:r>"

    def _built(self, tag: str, options: str, content: str) -> str:
        return f"<m:{tag}><m:{tag}Pr>{options}<m:ctrlPr>{self.look}</m:ctrlPr></m:{tag}Pr>{content}</m:{tag}>"
