"""A document as one self-contained HTML file that prints to its paper."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from ..drawing.model import Drawing
from ..drawing.svg import to_svg
from .math_layout import Atom, Math, is_tall
from .model import Block, Document, Rich, Verdict

# Formulas are set with CSS, not MathML: they can then break across lines, and need no mathematics font.
_TALL = {
    "(": "M9 0Q-5 50 9 100",
    ")": "M1 0Q15 50 1 100",
    "√": "M0 62L2.5 55L6 100L10 0",
}


def to_html(document: Document) -> bytes:
    template = _environment().get_template("report.html")
    return template.render(document=document, blocks=document.blocks).encode("utf-8")


def to_fragment(blocks: Sequence[Block]) -> str:
    """For a page that has report.css."""
    return _environment().get_template("blocks.html").render(blocks=blocks)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent, encoding="utf-8"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters.update(rich=_rich, svg=_svg, kind=lambda block: type(block).__name__)
    return environment


def _svg(drawing: Drawing) -> Markup:
    return Markup(to_svg(drawing))


def _rich(text: Rich) -> Markup:
    if isinstance(text, tuple):
        return Markup().join(map(_rich, text))
    if isinstance(text, Verdict):
        return Markup('<b class="{}">{}</b>').format(text.status, text.text)
    return escape(text) if isinstance(text, str) else Markup(_math(text))


def _math(math: Math) -> str:
    if isinstance(math, Atom):
        text = str(escape(math.text))
        if math.kind == "symbol":
            stem, _, subscript = text.partition("_")
            return f"<i>{stem}</i>" + (f"<sub>{subscript}</sub>" if subscript else "")
        if math.kind == "operator":
            return {",": ", ", "·": "·"}.get(text, f" {text}&nbsp;")
        return text
    parts = [_math(part) for part in math.parts]
    inside = "".join(parts)
    if math.kind == "fraction":
        return f'<span class="fraction"><span>{parts[0]}</span><span>{parts[1]}</span></span>'
    if math.kind == "power":
        return f"{parts[0]}<sup>{parts[1]}</sup>"
    if math.kind == "root":
        return f'<span class="tall">{_stroke("√")}<span class="radicand">{inside}</span></span>'
    if math.kind == "brackets" and is_tall(math):
        return f'<span class="tall">{_stroke("(")}<span>{inside}</span>{_stroke(")")}</span>'
    return {"row": "{}", "brackets": "({})", "bars": "|{}|"}[math.kind].format(inside)


def _stroke(sign: str) -> str:
    stroke = f'<title>{sign}</title><path d="{_TALL[sign]}"/>'
    return f'<span class="sign"><svg viewBox="0 0 10 100" preserveAspectRatio="none">{stroke}</svg></span>'
