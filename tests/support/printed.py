"""Reading what a report or a sheet prints."""

import math
import re
from itertools import combinations

from yoheki.exporters.document.math_layout import plain
from yoheki.exporters.drawing.model import collide

FUNCTIONS = {
    "sin": lambda x: math.sin(math.radians(x)),
    "cos": lambda x: math.cos(math.radians(x)),
    "tan": lambda x: math.tan(math.radians(x)),
    "asin": lambda x: math.degrees(math.asin(x)),
    "atan": lambda x: math.degrees(math.atan(x)),
    "exp": math.exp,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "abs": abs,
    "π": math.pi,
}


def by_hand(term):
    """What a reader gets from the printed numbers."""
    text = plain(term).replace("−", "-").replace("×", "*").replace("°", "").replace("√", "sqrt")
    text = re.sub(r"(sin|tan)\^-1", r"a\1", text)
    text = re.sub(r"(sin|cos|tan)\^2\(([^()]*(?:\([^()]*\)[^()]*)*)\)", r"\1(\2)^2", text)
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", re.sub(r"\^(-?\d/\d)", r"^(\1)", text))
    return eval(text.replace("^", "**"), {"__builtins__": {}}, FUNCTIONS)


def overlaps(drawing):
    return [(a.text, b.text) for a, b in combinations(drawing.labels, 2) if collide(a.box, b.box, gap=0.0)]
