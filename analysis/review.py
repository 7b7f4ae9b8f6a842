"""What a verdict owes to choices that the check made, and a review (照査), which may owe it nothing.

A wall is always solved with the least bars wherever none were given. A design keeps them, and its verdict holds only
with them. A review takes out every result that rests on them, and puts a verdict of *not checked* in its place.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..language import say, trimmed
from ..model.project import FACES, RIB_BARS, Face
from .core.context import Study
from .core.formula import Stage
from .core.stacking import lacks_footing
from .core.verdict import Check, failed, not_checked, severity
from .members.bar_choice import Reinforcement, least_area
from .members.demand import centre_depth
from .members.one_mat import OTHER_FACE
from .members.stresses import CUTOFF_SECTIONS, SectionResult
from .rebar.marks import Mark
from .results import DEPTHS, PRODUCT, Analysed, CaseResult, Choice, WallResult, Works

_STAGE_BARS = {"key": "key", "stem-ties": "stem_ties", "heel-ties": "heel_ties"}
_STAGE_BARS |= {"counterfort-root": "counterfort", "counterfort-worst": "counterfort"}
_REASONS = ("note.review_bars", "note.review_cutoff", "note.review_replacement")
_NOTES_OF_CHOICES = ("footing_added", "bars_chosen", "cutoff_chosen", "key_bars_chosen", "no_bars_pass", "no_cutoff")


class Reviewed(NamedTuple):
    """A wall's results without those that rest on bars which were not given."""

    analysed: Analysed
    works: Works
    marks: tuple[Mark, ...]  # those of the bars that were given
    whole: bool  # every bar was given, so they can be drawn and counted


def choices_made(study: Study, bars: Reinforcement | None, works: Works) -> tuple[Choice, ...]:
    """What the project leaves open and some check rests on, each with the least that serves."""
    found = list(_bars_chosen(study, bars)) if bars else []
    if (precast := study.wall.precast) and not precast.named:
        found.append(Choice(PRODUCT, precast.product.name))
    if works.key_bars and not study.wall.bars.key:
        found.append(Choice("bars.key", str(works.key_bars)))
    if works.replaced and (table := study.wall.foundation.table.replacement):
        sizes = {"depth": (table.depth, works.replaced.depth), "width": (table.width, works.replaced.width)}
        key = "mixing" if study.wall.foundation.table.mixing else "replacement"
        for name, (given, taken) in sizes.items():
            if given is None and works.replaced.depth:
                found.append(Choice(f"foundation.{key}.{name}", f"{trimmed(taken)} m"))
    return tuple(found)


def _bars_chosen(study: Study, bars: Reinforcement) -> Iterator[Choice]:
    """A face that is never in tension, and for which the standard asks no least steel, needs no bars."""
    for key, value in bars.chosen.items():
        serves = {key, *(face for face in bars.bare if OTHER_FACE[face] == key)}
        idle = key in FACES and serves.isdisjoint(bars.pulled) and not least_area(study, key, False, bars.sets)
        if not idle:
            member, _, web = key.partition("_")
            yield Choice(f"bars.stirrups.{member}" if web == "stirrups" else f"bars.{key}", value)
    given = study.wall.bars
    if (bars.cutoff or given.stem_back_upper) and not given.cutoff_height:
        height = bars.cutoff.height if bars.cutoff else study.wall.parts.length_of("stem")
        yield Choice("bars.cutoff_height", f"{trimmed(height)} m")


def as_given(study: Study, found: Analysed, works: Works, marks: Sequence[Mark], choices: Sequence[Choice]) -> Reviewed:
    """The results of a review. Each of the `choices` becomes a check that was not made."""
    bars, given = found.bars, study.wall.bars
    unknown = {*(bars.chosen if bars else ()), *(("key",) if works.key_bars and not given.key else ())}
    if any(choice.key == "bars.cutoff_height" for choice in choices):
        unknown.add("cutoff_height")
    hopeless: set[str] = set()
    cases = tuple(_case_as_given(case, bars.bare if bars else (), unknown, hopeless) for case in found.cases)
    stages = tuple(stage for stage in found.stages if stage.name != "cutoff" or "cutoff_height" not in unknown)
    stages += (Stage("not_given", (), tuple(_verdicts(choices, hopeless))),) if choices else ()
    if lacks_footing(study.wall):
        missing = failed("footing", say("note.footing_missing"))
        stages = tuple(own._replace(checks=(*own.checks, missing)) if own.name == "masonry" else own for own in stages)
    for note in [note for note in study.notes if note.key.removeprefix("note.") in _NOTES_OF_CHOICES]:
        del study.notes[note]
    if bars:
        _note_limits(study, unknown, choices)
        bars = _bars_as_given(study, bars, unknown)
    return Reviewed(
        found._replace(cases=cases, stages=stages, bars=bars),
        works._replace(key_bars=given.key if works.key_bars else None),
        tuple(mark for mark in marks if _is_given(study, mark, unknown)),
        not unknown,
    )


def depths_taken(study: Study) -> tuple[Choice, ...]:
    """The standard's depths that stand in for those of given bars. A review's OK holds only with them."""
    return tuple(Choice(f"{DEPTHS}.{face}", f"{trimmed(depth)} mm") for face, depth in _usual_depths(study).items())


def _usual_depths(study: Study) -> dict[Face, float]:
    given = study.wall.bars
    return {face: centre_depth(study, face) for face in FACES if face in given.sets and face not in given.centre_depth}


def _note_limits(study: Study, unknown: set[str], choices: Sequence[Choice]) -> None:
    study.note("review_layout")
    if usual := _usual_depths(study):
        depths = (say("note.bar", face=say(f"term.{face}"), bars=depth) for face, depth in usual.items())
        study.note("review_depths", depths=tuple(depths))
    needed = {choice.key for choice in choices}
    if idle := tuple(say(f"term.{face}") for face in FACES if face in unknown and f"bars.{face}" not in needed):
        study.note("review_idle_faces", faces=idle)
    if unknown:
        study.note("review_no_schedule")


def _bars_as_given(study: Study, bars: Reinforcement, unknown: set[str]) -> Reinforcement:
    given = study.wall.bars
    return bars._replace(
        sets={
            face: own
            for face, own in bars.sets.items()
            if (OTHER_FACE[face] if face in bars.bare else face) in given.sets
        },
        stirrups=dict(given.stirrups),
        cutoff=None if "cutoff_height" in unknown else bars.cutoff,
        ribs=None if unknown.intersection(RIB_BARS) else bars.ribs,
        chosen={},
    )


def _is_given(study: Study, mark: Mark, unknown: set[str]) -> bool:
    """Spacers and haunch bars are the program's own, and no part of a review."""
    if mark.role.endswith("_stirrups"):
        return mark.role not in unknown
    own = (*study.wall.bars.sets, *(key for key in ("key", *RIB_BARS) if key not in unknown))
    return mark.role.startswith(own)


def _case_as_given(case: CaseResult, bare: Collection[Face], unknown: set[str], hopeless: set[str]) -> CaseResult:
    """Adds to `hopeless` the unknown bars with which a check fails though the heaviest were tried."""

    def stands(own: str | None, helpers: Iterable[str], checks: Iterable[Check]) -> bool:
        """A check of given bars that others help stands if it fails even so."""
        fails = any(check.status == "failed" for check in checks)
        if own in unknown and own and fails:
            hopeless.add(own)
        return own not in unknown and (unknown.isdisjoint(helpers) or fails)

    def section_stands(section: SectionResult) -> bool:
        if section.name in CUTOFF_SECTIONS and "cutoff_height" in unknown:
            return False
        cutoff = ("cutoff_height",) if section.name == "stem-worst" else ()
        mat = OTHER_FACE[section.face] if section.face in bare else section.face
        return stands(mat, (f"{section.member}_stirrups", *cutoff), section.checks)

    def stage_stands(stage: Stage) -> bool:
        own = _STAGE_BARS.get(stage.name)
        return stands(own, ("stem_ties",) if own == "counterfort" else (), stage.checks)

    stability = case.stability and case.stability._replace(stages=tuple(filter(stage_stands, case.stability.stages)))
    sections, stages = tuple(filter(section_stands, case.sections)), tuple(filter(stage_stands, case.stages))
    return replace(case, stability=stability, sections=sections, stages=stages)


def _verdicts(choices: Sequence[Choice], hopeless: set[str]) -> Iterator[Check]:
    """Where the stem's main bars are unknown, the least that serve are stated without a cut-off."""
    least = {choice.key.removeprefix("bars."): choice.value for choice in choices}
    if "stem_back" in least and "stem_back_upper" in least:
        del least["stem_back_upper"], least["cutoff_height"]
    for key, value in least.items():
        if key == PRODUCT:
            yield not_checked("certificate", say("note.precast_review", product=value))
        elif key.startswith("foundation."):
            reason = say("note.review_replacement", key=key, least=value)
            yield replace(not_checked("replacement", reason), section=f"replacement-{key.rpartition('.')[2]}")
        elif key == "cutoff_height":
            yield not_checked("cutoff", say("note.review_cutoff", least=value))
        else:
            group = "links" if key.startswith("stirrups") else key
            check = not_checked("given_bars", say("note.review_bars", key=f"bars.{key}", least=value))
            if key in hopeless:
                check = failed("given_bars", say("note.review_no_bars", key=f"bars.{key}"))
            yield replace(check, section=f"bars-{group}")


def is_not_given(check: Check) -> bool:
    """Whether a review left this check unmade for want of something that a design would choose."""
    return check.status == "not-checked" and check.reason is not None and check.reason.key in _REASONS


class Failure(NamedTuple):
    """One way in which a wall fails, whatever the load case and wherever along the member."""

    kind: str
    member: str  # or the group of bars; empty for the wall as a whole


def failures(result: WallResult) -> dict[Failure, Check]:
    """Each way in which a wall fails, with its worst check."""
    members = {one.name: one.member for case in result.cases for one in (*case.sections, *case.plain_sections)}
    found: dict[Failure, Check] = {}
    for check in result.checks:
        if check.status == "failed":
            section = check.section or ""
            failure = Failure(check.kind, members.get(section) or section.removesuffix("-root").removesuffix("-worst"))
            found[failure] = max(found.get(failure, check), check, key=severity)
    return found
