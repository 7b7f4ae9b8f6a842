"""The words of a marked-up drawing: a numbered remark at each place, and the list that stands beside the sheet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...analysis.core.verdict import Check
from ...analysis.results import Remedy, Results, WallResult
from ...analysis.review import Failure, failures, is_not_given
from ...geom.section import Point
from ...language import Text, fixed, named, put, say
from ..document.wording import case_name, finding, headline_checks, proviso_of, subject
from ..drawing.model import Style
from .places import place_of
from .records import MarkedWall, WrongDimension

READ = Style("REVIEW-READ", 0.35, "#1667b1")
GROUND = Style("REVIEW-GROUND", 0.5, "#1b8a3c")
FAILED = Style("REVIEW-NG", 0.25, "#d40000")
UNCHECKED = Style("REVIEW-UNCHECKED", 0.25, "#c25e00")
WRONG_DIMENSION = Style("REVIEW-DIM", 0.25, "#b0009b")
LIST = Style("REVIEW-LIST", 0.25)
_BY_STATUS = {"passed": GROUND, "failed": FAILED, "not-checked": UNCHECKED}


class Remark(NamedTuple):
    """Lines of text about one place of the drawing."""

    at: Point
    lines: tuple[str, ...]
    style: Style
    reasons: tuple[str, ...] = ()  # too long to stand at the place, so they are only in the list


class ListParagraph(NamedTuple):
    """One paragraph of the list."""

    text: str
    style: Style = LIST
    heading: bool = False


def _words(language: str, key: str, **arguments: object) -> str:
    return say(f"sheet.markup_{key}", **arguments).render(language).replace("`", "")


def name_of(key: str) -> Text | None:
    """The words for a key of [walls.bars], or for a design condition."""
    table, _, face = key.removeprefix("bars.").partition(".")
    if table == "centre_depth" and face:
        return say("term.depth_of", face=say(f"term.{face}" if "_" in face else f"term.part_{face}"))
    own = named("stated", key.removeprefix("bars.").replace(".", "-"))
    return None if isinstance(own, str) else own


def remarks_on(wall: MarkedWall, language: str, first: int) -> list[Remark]:
    """The failed checks, the dimensions that disagree, and the members that were not checked, numbered from `first`."""
    found = [*_failed(wall, language), *(_dimension(one, language) for one in wall.dimensions)]
    found += _unchecked(wall, language)
    return [
        remark._replace(lines=(f"[{number}] {remark.lines[0]}", *remark.lines[1:]))
        for number, remark in enumerate(found, first)
    ]


def _failed(wall: MarkedWall, language: str) -> Iterator[Remark]:
    result, by_place = wall.result, dict[Point, list[tuple[Failure, Check]]]()
    for failure, check in failures(result).items():
        by_place.setdefault(place_of(result, check), []).append((failure, check))
    for place, checks in by_place.items():
        lines = []
        for failure, check in checks:
            case = case_name(result, check, language)
            found = f"NG {subject(check, language)} {finding(check)}".strip() + (f" ({case})" if case else "")
            thin = check.kind == "given_bars" and check.section
            lines.append(_words(language, "too_thin", name=named("section", thin)) if thin else found)
            if failure in wall.corrections:
                lines += _correction(result, wall.corrections[failure], language)
            else:
                lines.append(_words(language, "change_in_report"))
        reasons = tuple(
            check.reason.render(language).replace("`", "")
            for _, check in checks
            if check.reason and check.kind != "given_bars"
        )
        once = tuple(dict.fromkeys(lines[::-1]))[::-1]  # a change that serves several checks follows the last of them
        yield Remark(wall.place(place), once, FAILED, reasons)


def _correction(result: WallResult, change: Remedy | None, language: str) -> Iterator[str]:
    if change is None:
        yield _words(language, "no_change")
        return
    table, _, key = change.key.partition(".")
    name = name_of(change.key) if table == "bars" and key != "cutoff_height" else named("dimension", key or table)
    in_metres = not isinstance(change.new, str) and not key.startswith("centre_depth") and "batter" not in table
    old, new = (f"{fixed(float(value), 3)} m" if in_metres else value for value in (change.old, change.new))
    yield _words(language, "change", name=name, old=old, new=new)
    before = failures(result)
    if also := tuple(subject(check, language) for own, check in failures(change.result).items() if own not in before):
        yield _words(language, "then_fails", checks=also)


def _dimension(wrong: WrongDimension, language: str) -> Remark:
    (x1, y1), (x2, y2) = wrong.span
    line = _words(language, "dimension", stated=1000 * wrong.stated, drawn=1000 * wrong.drawn)
    return Remark(((x1 + x2) / 2, (y1 + y2) / 2), (line,), WRONG_DIMENSION)


def _unchecked(wall: MarkedWall, language: str) -> Iterator[Remark]:
    for check in headline_checks(wall.result):
        if is_not_given(check):
            name = named("section", check.section) if check.section else named("check", check.kind)
            lines = [_words(language, "unchecked", name=name)]
            if check.reason and (least := dict(check.reason.arguments).get("least")):
                lines.append(_words(language, "least", least=least))
            yield Remark(wall.place(place_of(wall.result, check)), tuple(lines), UNCHECKED)


def list_of(results: Results, wall: MarkedWall, remarks: Sequence[Remark], language: str) -> Iterator[ListParagraph]:
    result, project = wall.result, results.project
    parts, status = result.wall.parts, results.status if result.ok else result.status
    kind = named("type", result.wall.kind)
    verdict = put(named("status", status), language) + proviso_of(results, language)
    yield ListParagraph(
        _words(language, "title", name=result.name, type=kind, verdict=verdict), _BY_STATUS[status], True
    )
    yield ListParagraph(project.standard.title[language])
    if remarks:
        yield ListParagraph(_words(language, "remarks"), heading=True)
    for remark in remarks:
        yield ListParagraph(remark.lines[0], remark.style)
        yield from (ListParagraph(f"\u3000{line}", remark.style) for line in (*remark.lines[1:], *remark.reasons))
    yield from _other_checks(results, result, language)
    yield ListParagraph(_words(language, "read"), heading=True)
    side = say(f"sheet.markup_{'right' if result.wall.frame.sign > 0 else 'left'}")
    yield ListParagraph(_words(language, "outline", height=parts.height, width=parts.base_width, side=side), READ)
    yield ListParagraph(
        _words(language, "ground" if wall.ground_read else "ground_typed", exposed=result.wall.exposed_height), GROUND
    )
    for reading in wall.readings:
        name = name_of(reading.key)
        if not (name or reading.text):
            continue
        line = f"{put(name, language)}: {reading.value}" if name else _words(language, "quoted", text=reading.text)
        differs = reading.used is not None
        yield ListParagraph(line + _words(language, "used", used=reading.used) * differs, FAILED if differs else READ)
    if wall.unused:
        yield ListParagraph(_words(language, "unused"), heading=True)
        yield from (ListParagraph(note.render(language).replace("`", ""), UNCHECKED) for note in wall.unused)
    yield ListParagraph(_words(language, "see_report", count=len(results.assumptions)))


def _other_checks(results: Results, result: WallResult, language: str) -> Iterator[ListParagraph]:
    """What did not pass and has no place on the wall."""
    of_walls = {check for wall in results.walls for check in wall.checks}
    own = (check for check in headline_checks(result) if check.status == "not-checked" and not is_not_given(check))
    checks = [
        *own,
        *(check for check in results.site_checks if check.status != "passed" and check not in of_walls),
    ]
    if checks:
        yield ListParagraph(_words(language, "others"), heading=True)
    for check in checks:
        detail = finding(check) or (check.reason.render(language).replace("`", "") if check.reason else "")
        verdict = put(named("status", check.status), language)
        yield ListParagraph(f"{verdict} {subject(check, language)}: {detail}", _BY_STATUS[check.status])
