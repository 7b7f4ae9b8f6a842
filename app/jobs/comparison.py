"""One project under several standards, side by side."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...analysis.check import check_project
from ...analysis.core.verdict import Check, governing
from ...analysis.results import Results
from ...errors import InputError
from ...exporters.document.wording import utilisation
from ...exporters.json.results import FORMAT, results_data
from ...importers.project.project_file import project_from
from ...importers.project.standard_file import built_in_names, read_standard
from ...importers.text.toml_file import TomlFile
from ...language import named, put, say
from ...model.plain_data import Data
from ..console import print_table

Outcomes = dict[str, Results | InputError]
"""By standard: the results, or why that standard refuses the project."""


def under_each(file: TomlFile, standards: Sequence[str] | None) -> Outcomes:
    own = project_from(file)  # a fault of the project itself is an error, not a refusal
    for name in standards or ():  # and so is a misspelt standard
        try:
            read_standard(name, file.path.parent, {})
        except InputError as error:
            raise error if error.file else InputError(error.message, ("--standard",)) from None
    outcomes: Outcomes = {}
    for name in dict.fromkeys(standards or (file.data["standard"], *built_in_names())):
        try:
            same = name == file.data["standard"]
            outcomes[name] = check_project(
                own if same else project_from(file._replace(data={**file.data, "standard": name}))
            )
        except InputError as error:
            outcomes[name] = error
    return outcomes


def comparison_data(outcomes: Outcomes, language: str) -> Data:
    entries = {
        name: {"ok": False, "status": "not-checked", "refused": found.render(language), "results": None}
        if isinstance(found, InputError)
        else {"ok": found.ok, "status": found.status, "refused": None, "results": results_data(found, language)}
        for name, found in outcomes.items()
    }
    return {"format": FORMAT, "ok": all(entry["ok"] for entry in entries.values()), "standards": entries}


class Row(NamedTuple):
    owner: str  # a wall's name, or "-" for the site
    kind: str
    governing: dict[str, Check | None]  # by standard, of those that did not refuse the project


def comparison_rows(outcomes: Outcomes) -> list[Row]:
    """A row for each kind of check."""
    checked = {name: found for name, found in outcomes.items() if isinstance(found, Results)}
    groups: dict[tuple[str, str], dict[str, list[Check]]] = {}
    for name, results in checked.items():
        for owner, checks in (*((wall.name, wall.checks) for wall in results.walls), ("-", results.site_checks)):
            for check in checks:
                groups.setdefault((owner, check.kind), {}).setdefault(name, []).append(check)
    owners = list(dict.fromkeys(owner for owner, _ in groups))
    return [
        Row(*key, {name: governing(groups[key].get(name, ())) for name in checked})
        for key in sorted(groups, key=lambda key: owners.index(key[0]))
    ]


def print_comparison(outcomes: Outcomes, language: str) -> None:
    checked = {name: found for name, found in outcomes.items() if isinstance(found, Results)}

    def status(name: str) -> str:
        return put(named("status", name), language)

    def cell(check: Check | None) -> str:
        return f"{utilisation(check).strip('-')} {status(check.status)}".strip() if check else "-"

    table = [
        [row.owner, put(named("check", row.kind), language), *map(cell, row.governing.values())]
        for row in comparison_rows(outcomes)
    ]
    verdicts = ["", put(say("cli.verdict"), language), *(status(found.status) for found in checked.values())]
    if checked:
        print_table(["", put(say("cli.utilisation"), language), *checked], [*table, verdicts])
    for name, found in outcomes.items():
        if isinstance(found, InputError):
            print(say("cli.refused", standard=name, reason=found.render(language)).render(language))
    print(put(say("cli.compare_note"), language))
