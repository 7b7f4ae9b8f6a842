"""Samples with their rules or their own keys at the ends of the ranges, and standards with a name left out."""

import json
import time
from functools import cache, partial
from itertools import islice, product

import yoheki
from yoheki.app.alignment.api import work_along
from yoheki.app.jobs.designing import design_project
from yoheki.exporters.line_outputs import render_line
from yoheki.exporters.outputs import render, sheets
from yoheki.exporters.report import compose_report
from yoheki.importers.project.project_file import project_from
from yoheki.importers.project.standard_file import built_in_names, read_standard
from yoheki.importers.text.toml_edit import value_at, with_value
from yoheki.importers.text.toml_file import read_toml
from yoheki.importers.text.validation import NOISE
from yoheki.model.rules.general import Rules
from yoheki.model.schema.bounds import ANY_STEP, bounds_in
from yoheki.model.schema.line import LineTable
from yoheki.model.schema.project_file import ProjectTable

from support.walls import ROOT

SAMPLES = ROOT / "samples"
PLAIN = "inverted-t"  # the sample for a rule that no check reads
BUILT = ("report.html", "drawing.sfc", "model.glb", "model.ifc", "quantities.csv", "results.json")


def numbers_of(schema):
    return [own for own in bounds_in(schema) if own.kind in ("float", "int")]


def ends_of(own):
    """The least and the greatest value that is accepted."""
    low, high = own.low + 2 * NOISE * own.above, own.high - 2 * NOISE * own.below
    return (int(low), int(high)) if own.kind == "int" else (float(low), float(high))


def places_in(data, pattern, place=()):
    """The places of some data that fit a pattern. The last key of a table need not be there."""
    if not pattern:
        yield place
    elif isinstance(data, dict | list):
        steps = list(data if isinstance(data, dict) else range(len(data)))
        for step in steps if pattern[0] == ANY_STEP else pattern[:1]:
            if step in steps:
                yield from places_in(data[step], pattern[1:], (*place, step))
            elif len(pattern) == 1 and isinstance(data, dict) and isinstance(step, str):
                yield *place, step


@cache
def rules_of(standard):
    return read_standard(standard, ROOT, {})[0].rules.model_dump(mode="json", exclude_none=True)


def key_of(place):
    """The entry that holds a place: a list is one entry."""
    return place[: next((index for index, step in enumerate(place) if isinstance(step, int)), None)]


def with_rule(file, place, value):
    key, rules = key_of(place), rules_of(file.data["standard"])
    entry = with_value(value_at(file.data, ("rules", *key)) or value_at(rules, key), place[len(key) :], value)
    return with_key(file, ("rules", *key), entry)


def with_key(file, place, value):
    return file._replace(data=with_value(file.data, place, value))


def check(file):
    """Checks a project, and makes what every writer starts from."""
    results = yoheki.check(project_from(file))
    render(results, ["results.json", "quantities.csv"])
    compose_report(results, "ja")
    sheets(results, "ja")
    return results


def build(file):
    render(yoheki.check(project_from(file)), BUILT)


def design(file):
    design_project(file, project_from(file), SAMPLES)


def line(file):
    render_line(work_along(file), ["quantities.csv"])


@cache
def readers():
    """Each sample, and the plain one under each standard, with the rules that it reads. The quickest come first."""
    files = [read_toml(path) for path in sorted(SAMPLES.glob("*.toml"))]
    files = [file for file in files if '.dxf"' not in file.text and not file.path.stem.startswith("from-")]
    plain = with_key(read_toml(SAMPLES / f"{PLAIN}.toml"), ("loads", 0, "kind"), "vehicle")
    found = []
    for file in (*files, *(with_key(plain, ("standard",), name) for name in built_in_names())):
        start = time.process_time()
        try:
            used = {entry.key for entry in yoheki.check(project_from(file)).rules_used}
        except yoheki.InputError:
            continue
        found.append((time.process_time() - start, file, used))
    return [(file, used) for _, file, used in sorted(found, key=lambda item: item[0])]


def _named(file, *changes):
    return f"{file.path.name} under {file.data['standard']}, {changes}"


def _reader_of(pattern, chance):
    """A sample that reads a rule, or else one whose name is nearest to it, and the rule's place."""
    own = [(file, used, at) for file, used in readers() for at in places_in(rules_of(file.data["standard"]), pattern)]
    reading = [(file, place) for file, used, place in own if key_of(place) in used]
    near = [(file, place) for file, used, place in own if any(key[:2] == place[:2] for key in used)]
    choices = reading or near or [(file, place) for file, _, place in own]
    return chance.choice(choices[: max(len(choices) // 2, 1)]) if choices else None


def each_rule(chance):
    for own in numbers_of(Rules):
        for end in ends_of(own):
            if found := _reader_of(own.place, chance):
                yield _named(found[0], found[1], end), partial(check, with_rule(*found, end))


def each_key(chance):
    """Of a project, wherever some sample has the key or the table that would hold it."""
    for own in numbers_of(ProjectTable):
        found = [(file, place) for file, _ in readers() for place in places_in(file.data, own.place)]
        given = [(file, place) for file, place in found if value_at(file.data, place) is not None]
        for end in ends_of(own) if found else ():
            file, place = chance.choice(given or found)
            yield _named(file, place, end), partial(check, with_key(file, place, end))


def each_line_key(chance):
    """Of [line], on the sample with a block of its own, a corner, a joint and the ground on both sides."""
    file = read_toml(SAMPLES / "line" / "wall.toml")
    more = {"joints": [20.0], "corners": [{"at": 30.0}], "ahead": [[5.0, 0.0]], "behind": [[5.0, 0.0]]}
    more["blocks"] = [{"start": 0.0, "end": 20.0, "bars": {}, "foundation": {}, "design": {}}]
    for own in numbers_of(LineTable):
        data = file.data["line"] | {key: value for key, value in more.items() if key == own.place[0]}
        for place, end in product(islice(places_in(data, own.place), 1), ends_of(own)):
            yield _named(file, place, end), partial(line, with_key(file, ("line",), with_value(data, place, end)))


def at_ends(file, chance, count, among=None):
    """A project with some rules at an end each, such that the standard still opens; and what was changed."""
    rules = rules_of(file.data["standard"])
    places = [(place, own) for own in numbers_of(Rules) for place in places_in(rules, own.place)]
    places = [(place, own) for place, own in places if among is None or key_of(place) in among]
    changes = []
    for place, own in chance.sample(places, min(count, len(places))):
        changed = with_rule(file, place, end := chance.choice(ends_of(own)))
        try:
            read_standard(file.data["standard"], SAMPLES, changed.data["rules"])
        except yoheki.InputError:
            continue
        file = changed
        changes.append((".".join(map(str, place)), end))
    return file, changes


def several_rules(job, chance):
    """`build`, `design` or `line`, with several of the rules that it reads at an end."""
    while True:
        file, used = chance.choice(readers())
        if job is not build:
            file = read_toml(SAMPLES / "line" / "wall.toml") if job is line else file
            used = used | {key for key in read_standard("takuchi", ROOT, {})[0].entries if key[0] in _OF_WORKS}
        file, changes = at_ends(file, chance, 6, used)
        yield _named(file, *changes), partial(job, file)


_OF_WORKS = ("works", "detailing", "drains", "stock_length", "bar_spacings", "cutoff_step")


def each_name_left_out(folder, chance):
    """A standard that stands alone, and lacks one name of one of its tables, or has one of its lists empty."""
    for own in (own for own in bounds_in(Rules) if own.kind in ("names", "list")):
        pattern = (*own.place, ANY_STEP) if own.kind == "names" else own.place
        cases = {}
        for file, used in chance.sample(readers(), len(readers())):
            for place in places_in(rules_of(file.data["standard"]), pattern):
                if any(key[: len(key_of(place))] == key_of(place) for key in used):
                    cases.setdefault(place, []).append(file)
        for place, files in cases.items():
            for file in files[:2]:
                rules = with_value(rules_of(file.data["standard"]), place, None if own.kind == "names" else [])
                text = f"format = 1\ntitle = 'own'\nclauses = [{_inline(rules | {'source': 'own'})}]"
                (path := folder / "own.toml").write_text(text, encoding="utf-8")
                yield _named(file, place), partial(check, with_key(file, ("standard",), str(path)))


def _inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {_inline(item)}' for key, item in value.items()) + "}"
    return json.dumps(value)
