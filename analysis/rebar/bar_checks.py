"""Cover, clear spacing, least steel, anchorage and clashes, measured on the bars as they are laid out."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import shapely

from ...geom.bends import bends
from ...model.project import FACES, Face
from ...model.reinforcement import TwoLayers, largest, layers
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Stage, Working
from ..core.joints import blocks, joint_spacing
from ..core.verdict import Check, compare
from ..loads.weights import rib_outline
from ..members.bar_choice import RIB_PITCH, Reinforcement, least_area
from ..members.cutoff import anchorage_length
from ..members.one_mat import least_clearance
from .clashes import TOUCHING, centre_lines, find_clashes, polylines
from .marks import Mark
from .mats import SAME_POINT

_GROUPS = (*FACES, "stem_distribution", "base_distribution", "key", "counterfort", "haunch")
_SHARP = math.radians(60)


def check_detailing(study: Study, bars: Reinforcement | None, marks: Sequence[Mark]) -> tuple[Stage, ...]:
    work, checks = Working(), list(_joints(study))
    if bars:
        checks += [*_cover(study, marks), *_spacing_along_wall(study, marks), *_spacing_in_mats(study, bars, marks)]
        checks += [*_spacing_through_concrete(study, bars, marks), *_steel(study, bars)]
        checks += [*_anchorage(study, work, marks), *_clashes(study, marks)]
        _note_tight_bends(study, marks)
    worst: dict[tuple[str, str | None], Check] = {}
    for check in sorted(checks, key=lambda check: -(check.utilisation or 0.0)):
        worst.setdefault((check.kind, check.section), check)
    # Bars are laid out to just meet these limits, so one that is met would always seem to govern the wall.
    found = (replace(check, utilisation=None) if check.status == "passed" else check for check in worst.values())
    return (Stage("detailing", work.steps, tuple(found)),) if worst else ()


@cache
def _group(role: str) -> str:
    name = next((group for group in _GROUPS if role.startswith(group)), "ties" if role.endswith("ties") else "links")
    return f"bars-{name}"


def _at_least(kind: str, symbol: str, value: Value, limit: float, role: str) -> Check:
    return compare(kind, symbol, round(float(value), 4), limit, section=_group(role), at_least=True)


def _joints(study: Study) -> Iterator[Check]:
    """A block that is too long, as where corners or counterforts keep the joints from where they are needed."""
    longest = max(end - start for start, end in blocks(study.wall, study.rules))
    check = compare("joints", "L", round(longest, 5), joint_spacing(study.wall, study.rules))
    if check.status != "passed":
        yield check


def _cover(study: Study, marks: Sequence[Mark]) -> Iterator[Check]:
    wall, least = study.wall, study.rules.cover
    section = ribbed = shapely.Polygon(wall.parts.outline)
    if wall.counterforts:
        joined = section.union(shapely.Polygon(rib_outline(wall)).buffer(SAME_POINT, join_style="mitre"))
        ribbed = shapely.Polygon(max(shapely.get_parts(joined), key=lambda part: part.area).exterior)
    concrete = np.array([ribbed if mark.mark.startswith("C") else section for mark in marks], object)
    steel = np.array([_outline_of(mark) for mark in marks], object)
    depths = shapely.distance(shapely.boundary(concrete), steel) * shapely.covers(concrete, steel)
    for mark, depth in zip(marks, depths.tolist(), strict=True):
        in_base = mark.role.startswith(("base", "key", "toe_s", "heel_s"))
        cover = max(0.0, 1000 * float(depth) - mark.bar.size / 2)
        yield _at_least("cover", "c_clear", cover, least.base if in_base else least.stem, mark.role)


def _outline_of(mark: Mark) -> shapely.Geometry:
    """A mark's bars in the section. Where it has several, their corners are taken as square."""
    if len(mark.copies) == 1:
        return centre_lines(mark.copies, mark.radius)
    if not mark.copies:
        return shapely.multipoints(np.array(mark.dots))  # pyright: ignore[reportReturnType]
    return polylines(mark.copies)


def _clear(study: Study, centres: float, size: float, other: float, role: str) -> Check:
    """The clear distance between two bars of these sizes whose centres are so far apart. All are in mm."""
    least = least_clearance(study.rules, max(size, other))
    return _at_least("clear_spacing", "a_clear", max(centres - (size + other) / 2, 0.0), least, role)


def _spacing_along_wall(study: Study, marks: Sequence[Mark]) -> Iterator[Check]:
    """Between the bars of each mark, where they stand. A lap takes the room of one more bar."""
    stem = [mark for mark in marks if mark.role == "stem_back_cut"]
    for mark in marks:
        size, stations = mark.bar.size, mark.stations
        lap = size if mark.laps else 0
        if mark.role == "stem_back_upper" and stem and mark.alternates:
            stations = tuple(sorted({*stations, *stem[0].stations}))
        if mark.straddle and mark.anchor:
            yield _clear(study, mark.anchor.bars.spacing - lap, size, size, mark.role)
        elif len(stations) > 1 and not mark.mark.startswith("S"):
            yield _clear(study, 1000 * min(b - a for a, b in pairwise(stations)) - lap, size, size, mark.role)


def _spacing_in_mats(study: Study, bars: Reinforcement, marks: Sequence[Mark]) -> Iterator[Check]:
    """Within each layer of each face, and between its layers."""
    for face, given in bars.mats.items():
        lapped = any(mark.laps for mark in marks if mark.role.startswith(face))
        for layer in layers(given):
            size = layer.bar.size
            yield _clear(study, layer.spacing - size if lapped else layer.spacing, size, size, face)
        if isinstance(given, TwoLayers):
            yield _clear(study, given.gap, given.bar.size, given.inner.bar.size, face)
    if bars.ribs and sum(mark.role == "counterfort" for mark in marks) > 1:
        yield _clear(study, RIB_PITCH, bars.ribs.main.bar.size, bars.ribs.main.bar.size, "counterfort")


def _spacing_through_concrete(study: Study, bars: Reinforcement, marks: Sequence[Mark]) -> Iterator[Check]:
    """Between the two legs of a key's bars, and between the two mats of the stem and of the base."""
    parts = study.wall.parts
    for mark in (mark for mark in marks if mark.role == "key"):
        width = 1000 * (parts.key[-1][0] - parts.key[0][0]) - 2 * bars.centre_depth["base_bottom"]
        yield _clear(study, width, mark.bar.size, mark.bar.size, "key")
    pairs: dict[tuple[Face, Face], float] = {
        ("stem_back", "stem_front"): min(parts.crest_width, parts.root_width),
        ("base_top", "base_bottom"): parts.thinnest_slab,
    }
    for (one, other), thickness in pairs.items():
        if one not in bars.mats or other not in bars.mats:  # a thin member, or a review
            continue
        between = 1000 * thickness - bars.centre_depth[one] - bars.centre_depth[other]
        yield _clear(study, between, largest(bars.sets[one]), largest(bars.sets[other]), one)


def _steel(study: Study, bars: Reinforcement) -> Iterator[Check]:
    for face, given in bars.mats.items():
        for own in (given, *([bars.cutoff.upper] if bars.cutoff and face == "stem_back" else [])):
            if least := least_area(study, face, face in bars.pulled, bars.sets):
                yield _at_least("least_steel", "A_s", own.area, round(least, 4), face)
            if face in bars.pulled or study.rules.detailing.least_surface_area:
                yield compare(
                    "bar_pitch", "spacing", own.spacing, study.rules.detailing.widest_spacing, None, _group(face)
                )


def _anchorage(study: Study, work: Working, marks: Sequence[Mark]) -> Iterator[Check]:
    needed: dict[tuple[object, ...], float] = {}
    for mark in marks:
        if mark.anchor:
            face, bars, length = mark.anchor
            if (key := (face, bars)) not in needed:
                work.given("diameter", bars.bar.size, f"{mark.mark} {mark.bars}")
                needed[key] = anchorage_length(study, work, face, bars)
            yield compare("anchorage", "L_held", length, needed[key], section=_group(mark.role), at_least=True)


def _clashes(study: Study, marks: Sequence[Mark]) -> Iterator[Check]:
    """Listed only where it fails: bars that no shift could keep apart."""
    clashes = find_clashes(marks)
    for _, other, overlap in clashes:
        yield compare("clash", "e_bars", round(overlap, 4), TOUCHING, section=_group(other.role))
    if clashes:
        study.note("clashes", pairs=tuple(dict.fromkeys(f"{one.mark}/{other.mark}" for one, other, _ in clashes)))


def _note_tight_bends(study: Study, marks: Sequence[Mark]) -> None:
    tight = tuple(
        mark.mark
        for mark in marks
        if mark.path and any(b.turn > _SHARP and b.radius < 0.9 * mark.radius for b in bends(mark.path, mark.radius))
    )
    if tight:
        study.note("tight_bends", marks=tight)
