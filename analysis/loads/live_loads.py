"""The ways in which live loads may be absent (活荷重の載荷状態).

Loads that only push the wall forwards all work the same way, so they come and go together: those on the ground behind
the base, and a fence's. Every other live load comes and goes by itself: each on the concrete, each over the heel,
and each that pulls backwards. So does every live load on a wall that leans on the soil, where a push both helps
and harms.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from ...geom.profile import TOUCH
from ...language import Words, say
from ...model.project import Surcharge, WallLoad
from ..core.context import Study
from .wall_loads import name_of

_MOST_COMBINED = 4  # loads of which every combination is tried
_MOST_IN_RUNS = 8  # loads of which every run of neighbours is tried


class Arrangement(NamedTuple):
    """The loads of a case with some of the live ones absent."""

    surcharges: tuple[Surcharge, ...]
    loads: tuple[WallLoad, ...]
    live_over_heel: bool  # False where live loads press on the wall, but none of them weighs on its heel
    absent: tuple[Words, ...]  # empty where all the live loads are
    uncut: tuple[Surcharge, ...] = ()  # where some strips are cut off at the heel's tip, the surcharges with them whole


class _Group(NamedTuple):
    """Live loads that come and go together."""

    x: float
    strips: tuple[Surcharge, ...] = ()
    loads: tuple[WallLoad, ...] = ()
    over_heel: bool = False  # only its part over the heel is meant: what lies behind that pushes


def may_be_absent(study: Study, load: Surcharge | WallLoad) -> bool:
    """Whether a load is live. The push on a fence is, although it stays in the cases of wind and impact."""
    if load.kind == "hydrodynamic":
        return False
    rule = study.rules.loads[load.kind]
    return bool(rule) and (rule.live or rule.form == "fence")


def heel_tip(study: Study) -> float:
    """The x up to which a load on the ground weighs on the wall."""
    parts = study.wall.parts
    return parts.base_width if study.wall.reinforced and parts.heel_length else 0.0


def arrangements(study: Study, surcharges: tuple[Surcharge, ...], loads: tuple[WallLoad, ...]) -> list[Arrangement]:
    """Every distinct way in which some of these loads may be absent, with all of them absent first."""
    tip, groups, pushing = heel_tip(study), list[_Group](), list[Surcharge | WallLoad]()
    leans = study.wall.traits.rests_on_soil
    for strips in _same_strips([load for load in surcharges if may_be_absent(study, load)]):
        if leans or strips[0].shear < 0:
            groups.append(_Group(strips[0].start, strips))
            continue
        if strips[0].start < tip:
            groups.append(_Group(strips[0].start, strips, over_heel=True))
        if strips[-1].end > tip:
            pushing += strips
    for load in (load for load in loads if may_be_absent(study, load)):
        if leans or load.vertical or load.horizontal < 0:
            groups.append(_Group(sum(load.x) / 2, loads=(load,)))
        else:
            pushing.append(load)
    groups.sort(key=lambda group: group.x)
    found: dict[object, Arrangement] = {}
    for gone, off in product((pushing, []) if pushing else ([],), _selections(len(groups))):
        arranged = _without(study, surcharges, loads, gone, [groups[i] for i in off])
        found.setdefault(arranged[:3], arranged)
    found.pop((surcharges, loads, True), None)
    return list(found.values())


def _same_strips(strips: Sequence[Surcharge]) -> list[tuple[Surcharge, ...]]:
    """Strips that are one load, however it was typed: equal ones that adjoin, and any that cover the same ground."""
    found: list[list[Surcharge]] = []
    for strip in sorted(strips, key=lambda strip: (strip.start, strip.end)):
        for group in found:
            last = group[-1]
            adjoins = (last.pressure, last.shear) == (strip.pressure, strip.shear) and not strip.is_line
            covers = (last.start, last.end, last.shear < 0) == (strip.start, strip.end, strip.shear < 0)
            if covers or (adjoins and abs(strip.start - last.end) <= TOUCH):
                group.append(strip)
                break
        else:
            found.append([strip])
    return [tuple(group) for group in found]


def _selections(count: int) -> Iterator[Sequence[int]]:
    """Which of so many loads, in their order across the wall, are absent; all of them first.

    What a weight does to the base varies linearly with its place, so the worst of many weights are those on one side
    of a point. What it does to a slab may change sign twice, which runs of neighbours allow for.
    """
    every = range(count)
    if count <= _MOST_COMBINED:
        yield from (chosen for size in range(count, -1, -1) for chosen in combinations(every, size))
        return
    yield from (every, ())
    for start, end in combinations(range(count + 1), 2):
        if start == 0 or count <= _MOST_IN_RUNS:
            yield from (every[start:end], [*every[:start], *every[end:]])


def _without(
    study: Study,
    surcharges: tuple[Surcharge, ...],
    loads: tuple[WallLoad, ...],
    pushing: Sequence[Surcharge | WallLoad],
    off: Sequence[_Group],
) -> Arrangement:
    """The loads less those that push, as given, and less the groups that are off. A load that pushes and lies over
    the heel as well stays there, unless its group is off."""
    tip, lifted, off_heel = heel_tip(study), list[Surcharge](), [strip for group in off for strip in group.strips]
    staying = [strip for strip in surcharges if strip in pushing and strip.start < tip and strip not in off_heel]
    gone, cut = [load for load in pushing if load not in staying], [strip for strip in staying if strip.end > tip]
    for group in off:
        if group.over_heel:
            lifted += (strip for strip in group.strips if strip not in gone)
        else:
            gone += (*group.strips, *group.loads)
    kept = [strip for strip in surcharges if strip not in gone]
    on_heel = [strip for strip in kept if strip.start < tip and may_be_absent(study, strip)]
    # With the whole heel clear, the stem keeps the pressure of those loads, as in the standard's own case.
    clear = any(strip.end > tip for strip in lifted) and all(strip in lifted for strip in on_heel)
    if not clear:
        gone += (strip for strip in lifted if strip.end <= tip)
        kept = [strip for strip in kept if strip not in gone]
        kept = [strip._replace(start=max(strip.start, tip)) if strip in lifted else strip for strip in kept]
    on_wall = tuple(load for load in loads if load not in gone)
    if not any(may_be_absent(study, load) for load in (*kept, *on_wall)):
        return Arrangement(tuple(kept), on_wall, True, ())
    names = Counter(name_of(load) for load in (*surcharges, *loads))
    absent = [_called(load, names) for load in gone]
    absent += (say("term.over_heel", load=_called(strip, names)) for strip in lifted if strip not in gone)
    absent += (say("term.behind_heel", load=_called(strip, names)) for strip in cut)
    acting = tuple(strip._replace(end=tip) if strip in cut else strip for strip in kept)
    return Arrangement(acting, on_wall, not clear, tuple(dict.fromkeys(absent)), tuple(kept) if cut else ())


def _called(load: Surcharge | WallLoad, names: Counter[Words]) -> Words:
    """A load's name, with its distance from the toe if another has the same name."""
    name = name_of(load)
    if names[name] == 1:
        return name
    return say("term.load_at", load=name, x=load.start if isinstance(load, Surcharge) else load.x[0])
