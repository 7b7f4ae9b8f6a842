"""Writes the key-by-key reference and the editors' schema into docs/: `python -m yoheki.app.reference [FOLDER]`."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..language import put, say, trimmed
from ..model.standard import as_toml
from .schema.json_schema import Node, json_schema, within

COMMAND = "python -m yoheki.app.reference"
_BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
_ANYWHERE = 1e8  # a bound this far out only keeps the arithmetic sound
_SCOPES = {"x-types": ("WallTable", "type"), "x-kinds": ("LoadTable", "kind"), "x-pile-types": ("PilesTable", "type")}


def generated() -> dict[str, str]:
    """The text of each file, by its path from docs/."""
    return {
        "project-keys.md": _Page("en").text(),
        "ja/project-keys.md": _Page("ja").text(),
        "project.schema.json": json.dumps(json_schema("en"), ensure_ascii=False, indent=1) + "\n",
    }


def _tables_in(node: Node) -> Iterator[str]:
    return (inner["$ref"].rpartition("/")[2] for inner in within(node) if "$ref" in inner)


def _link(text: str, place: str) -> str:
    return f"[{text}](#{place.replace('.', '').lower()})"


def _quoted(values: Any) -> tuple[str, ...]:
    return tuple(f"`{value}`" for value in values)


class _Page:
    def __init__(self, language: str) -> None:
        self.language, self.schema = language, json_schema(language)
        self.places: dict[str, list[str]] = {}  # where each table is used; its section is named for the first
        self._find(self.schema, "")

    def _find(self, table: Node, path: str) -> None:
        for key, node in table["properties"].items():
            place = path + key + (".NAME" if isinstance(node.get("additionalProperties"), dict) else "")
            for name in _tables_in(node):
                self.places.setdefault(name, []).append(place)
                if len(self.places[name]) == 1:
                    self._find(self.schema["$defs"][name], f"{place}.")

    def words(self, key: str, **arguments: Any) -> str:
        return put(say(f"field.page-{key}", **arguments), self.language)

    def text(self) -> str:
        parts = [f"# {self.words('title')}", self.words("intro", command=COMMAND)]
        parts += [f"## {self.words('top')}", self._table(self.schema)]
        for name, (first, *others) in self.places.items():
            parts.append(f"{'###' if '.' in first.removesuffix('.NAME') else '##'} `{first}`")
            parts += [self.words("also", places=_quoted(others))] if others else []
            parts.append(self._table(self.schema["$defs"][name]))
        return "\n\n".join(parts) + "\n"

    def _table(self, table: Node) -> str:
        rows = [f"| {self.words('head')} |", "|---|---|---|---|---|"]
        for key, node in table["properties"].items():
            default = self.words("required") if key in table.get("required", ()) else self._default(node)
            cells = (f"`{key}`", self._value(node), node.get("x-unit", ""), default, self._meaning(node))
            rows.append(f"| {' | '.join(cells)} |")
        return "\n".join(rows)

    def _default(self, node: Node) -> str:
        if "x-default" in node:
            return f"`{as_toml(node['x-default'])}` †"
        return f"`{as_toml(node['default'])}`" if node.get("default", "") != "" else ""

    def _value(self, node: Node, owner: Node | None = None) -> str:
        owner = owner or node
        if "anyOf" in node:
            return self.words("or").join(self._value(branch, owner) for branch in node["anyOf"])
        if "$ref" in node:
            return _link(self.words("table"), self.places[next(_tables_in(node))][0])
        if "const" in node:
            return f"`{as_toml(node['const'])}`"
        if "enum" in node:
            return self.words("choice")
        if "prefixItems" in node:
            return f"`[{', '.join(owner.get('x-columns') or '…')}]`"
        if node["type"] == "array":
            items, count = self.words("list", item=self._value(node["items"], owner)), self._count(node)
            return self.words("count", list=items, range=count) if count else items
        if node["type"] == "object":
            entry = node.get("additionalProperties")
            return (
                self.words("named", item=self._value(entry, owner)) if isinstance(entry, dict) else self.words("table")
            )
        if node["type"] == "boolean":
            return "`true` / `false`"
        return f"{self.words(node['type'])} {self._range(node)}".strip()

    def _count(self, node: Node) -> str:
        return self._range({"minimum": node.get("minItems"), "maximum": node.get("maxItems")})

    def _range(self, node: Node) -> str:
        given = {word: node[word] for word in _BOUNDS if node.get(word) is not None}
        bounds = {word: trimmed(bound, 4) for word, bound in given.items() if abs(bound) < _ANYWHERE}
        if bounds.keys() == {"minimum", "maximum"}:
            return self.words("range", least=bounds["minimum"], most=bounds["maximum"])
        return ", ".join(f"{_BOUNDS[word]} {bound}" for word, bound in bounds.items())

    def _plausible(self, node: Node) -> str:
        spans = node["x-usual"], node["x-real"]
        usual, real = (self._range({"minimum": low or None, "maximum": high}) for low, high in spans)
        (least, most), bounded = node["x-real"], next(inner for inner in within(node) if "anyOf" not in inner)
        refused_anyway = least <= bounded.get("minimum", 0) and most >= bounded.get("maximum", _ANYWHERE)
        return self.words("usual_only", usual=usual) if refused_anyway else self.words("usual", usual=usual, real=real)

    def _meaning(self, node: Node) -> str:
        lines = [f"**{node['title']}**", node.get("description", "")]
        if "x-usual" in node:
            lines.append(self._plausible(node))
        if "examples" in node:
            lines.append(self.words("example", values=_quoted(map(as_toml, node["examples"]))))
        if labels := node.get("x-labels"):
            values = tuple(f"`{value}`" + (f" ({label})" if label != value else "") for value, label in labels.items())
            lines.append(self.words("names" if "x-key-choices" in node else "values", values=values))
        for word, (table, key) in _SCOPES.items():
            if some := node.get(word):
                rest = [kind for kind in self.schema["$defs"][table]["properties"][key]["x-labels"] if kind not in some]
                key, kinds = ("except", rest) if len(rest) < len(some) else ("only", some)
                lines.append(self.words(key, values=_quoted(kinds)))
        return "<br>".join(filter(None, lines))


def write(folder: Path) -> None:
    for name, text in generated().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "docs")
