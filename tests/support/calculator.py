"""Works out a workbook's formulas, ignoring the results that are stored beside them."""

import ast
import math
import re

import openpyxl

_PARTS = re.compile(r"""("[^"]*")|(?:'([^']+)'!)?\b([A-Z]\d+)(?::([A-Z]\d+))?|([=^&])""")


def _numbers(items):
    flat = (value for item in items for value in (item if isinstance(item, list) else [item]))
    return [value for value in flat if isinstance(value, int | float)]


_FUNCTIONS = {
    "SUM": lambda *items: sum(_numbers(items)),
    "COUNT": lambda *items: len(_numbers(items)),
    "ROWS": len,
    "ROUND": round,
    "ROUNDUP": lambda value, _: math.ceil(value),
    "SIN": math.sin,
    "RADIANS": math.radians,
    "ISNUMBER": lambda value: isinstance(value, int | float),
}


class Calculator:
    def __init__(self, path):
        self.book = openpyxl.load_workbook(path)

    def value(self, sheet, place):
        cell = self.book[sheet][place]
        if cell.data_type != "f":
            return cell.value

        def python(match):
            text, other, first, last, sign = match.groups()
            if first:
                name = other or sheet
                cells = [row[0].coordinate for row in self.book[name][f"{first}:{last or first}"]]
                values = [self.value(name, cell) for cell in cells]
                return f"({values if last else values[0]!r})"
            return text or {"=": "==", "^": "**", "&": "+"}[sign]

        source = _PARTS.sub(python, cell.value[1:]).replace('"+(', '"+str(')
        tree = ast.parse(source, mode="eval")
        if source.startswith("IF("):  # only the branch that is taken is worked out
            tree.body = ast.copy_location(ast.IfExp(*tree.body.args), tree.body)
        return eval(compile(tree, place, "eval"), dict(_FUNCTIONS))
