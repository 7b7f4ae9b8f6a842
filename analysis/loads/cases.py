"""The load cases that a standard asks of a wall, and the user's changes to them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...geom.profile import Profile
from ...language import Words, named, say
from ...model.project import Levels, Project, Surcharge, Wall, WallLoad
from ...model.rules.general import LoadRule, Off, Term
from ...model.schema.project_file import CaseTable, SeismicTable
from ..core.context import Study
from ..core.verdict import Check, not_checked
from .live_loads import arrangements, heel_tip
from .near_heel_tip import NEAR, moved_across
from .seismic import design_kh
from .wall_loads import hydrodynamic_load

DRY = Levels(0.0, 0.0)
_VARIANTS = frozenset(("down", "water", "full", "unloaded"))  # the endings of the ids of a case's listed variants
_FACTORS = ("overturning", "eccentricity", "sliding")  # limits that are the stricter the greater they are


@dataclass(frozen=True, slots=True)
class Shaking:
    """The seismic coefficients (設計震度)."""

    kh: float = 0.0
    kv: float = 0.0  # positive upwards

    def __bool__(self) -> bool:
        return bool(self.kh or self.kv)


class Limits(NamedTuple):
    """A condition of the standard, with any changes that the project made to one case."""

    overturning: float | Off
    eccentricity: float | Off
    sliding: float | Off
    thrust_line: float | Off
    bearing: Term | Off
    concrete_increase: float
    bond_increase: float
    steel: Term
    steel_increase: float
    seismic: bool


@dataclass(frozen=True, slots=True)
class Case:
    """One load case (荷重ケース): what acts together, and the limits that then apply."""

    id: str
    name: Words
    limits: Limits
    surcharges: tuple[Surcharge, ...]
    loads: tuple[WallLoad, ...]
    wall_shaking: Shaking = Shaking()  # acts on the wall and on what it carries
    soil_shaking: Shaking = Shaking()  # acts on the wedge
    water: Levels = DRY
    live_over_heel: bool = True
    further: bool = False  # another case with loads absent or placed otherwise, which is reported only if it governs
    # Under an upper wall: the ground with that wall taken out, and the loads on it, its reactions among them.
    tiered: tuple[Profile, tuple[Surcharge, ...]] | None = None
    toe_loads: tuple[WallLoad, ...] = ()  # they act only in a further case, which has them among its `loads`
    on_stem: tuple[Surcharge, ...] = ()  # what the stem takes, where `surcharges` are cut or moved at the heel's tip
    intact: bool = False  # an earthquake in which ground that may liquefy does not
    slumped: Wall | None = field(default=None, compare=False)  # the wall once a steep bank behind it has run down


def study_in(study: Study, case: Case) -> Study:
    """The study of the wall in the ground that a case has."""
    if case.slumped is None or case.slumped is study.wall:
        return study
    return study.once(("slumped", id(case.slumped)), lambda: replace(study, wall=case.slumped, notes={}, _known={}))


def load_cases(study: Study, project: Project, earthquake: bool) -> tuple[list[Case], list[Check]]:
    """The cases, and a not-checked verdict for any that is needed but cannot be made."""
    wall, rules = study.wall, study.rules
    if not earthquake:
        study.note("no_seismic", height=rules.seismic_height, measure=say(f"term.height_{rules.seismic_height_of}"))
    if not wall.surcharges:
        study.note("no_surcharge")
    if wall.water is None:
        study.note("no_water")
    missing: list[Check] = []
    cases = standard_cases(study, project, earthquake, missing)
    _edit(study, project, cases, missing)
    if not cases:
        missing.append(not_checked("cases", say("note.no_cases")))
    listed = list(cases.values())
    every = [*listed, *_further_cases(study, project, listed)]
    every += _with_toe_loaded(study, every)
    every += _with_loads_moved(study, every)
    return every, list(dict.fromkeys(missing))


def standard_cases(study: Study, project: Project, earthquake: bool, missing: list[Check]) -> dict[str, Case]:
    """By id, the standard's cases and their listed variants, before the project's changes."""
    plain = [*_named_cases(study, project.seismic, earthquake, missing), *_special_cases(study)]
    return {case.id: case for base in plain for case in _variants(study, base)}


def load_rule(study: Study, kind: str) -> LoadRule:
    rule = study.rules.loads[kind]
    assert rule, "a load that the standard does not cover is refused when the project is read"
    return rule


def limits_of(study: Study, condition: str) -> Limits:
    """The limits of one of the standard's conditions, as they apply to this wall."""
    rule = study.rules.conditions[condition]
    unused = () if study.wall_rule.overturning != "resultant" else ("thrust_line",)
    return Limits(*(False if name in unused else getattr(rule, name) for name in Limits._fields))  # pyright: ignore


def _named_cases(study: Study, seismic: SeismicTable | None, wanted: bool, missing: list[Check]) -> Iterator[Case]:
    rules = study.rules
    for name in rules.cases:
        rule = rules.cases[name]
        if not rule:
            continue
        shaken, shaking = rules.conditions[rule.condition].seismic, Shaking()
        if shaken:
            kh = design_kh(study, rule.condition, seismic) if wanted else None
            if kh is None:
                if wanted:
                    missing.append(not_checked("seismic", say("note.kh_needed", height=rules.seismic_height)))
                continue
            shaking = Shaking(kh, seismic.kv if seismic else 0.0)
        acting = {kind for kind, load in _kinds(study).items() if not load.condition and (not shaken or load.seismic)}
        base = _loaded(study, Case(name, named("case", name), limits_of(study, rule.condition), (), ()), acting)
        # Which way the vertical acceleration is worse differs from check to check, so both are tried.
        for way in (shaking, replace(shaking, kv=-shaking.kv))[: 2 if shaking.kv else 1]:
            on_wall, on_soil = (way if acts else Shaking() for acts in (rule.inertia, rule.seismic_pressure))
            case = replace(base, wall_shaking=on_wall, soil_shaking=on_soil)
            yield variant(case, "down") if way.kv < 0 else case


def _kinds(study: Study) -> dict[str, LoadRule]:
    wall = study.wall
    return {load.kind: load_rule(study, load.kind) for load in (*wall.surcharges, *wall.loads, *wall.toe_loads)}


def _loaded(study: Study, case: Case, chosen: set[str]) -> Case:
    """The case with the loads whose kind or name is among those chosen."""
    wall = study.wall
    surge = (load for load in case.loads if load.kind == "hydrodynamic")  # it goes with the water
    return replace(
        case,
        surcharges=tuple(load for load in wall.surcharges if chosen & {load.kind, load.name}),
        loads=(*(load for load in wall.loads if chosen & {load.kind, load.name, load.part_of} - {None}), *surge),
        toe_loads=tuple(load for load in wall.toe_loads if chosen & {load.kind, load.name}),
    )


def _special_cases(study: Study) -> Iterator[Case]:
    """Wind, and each impact, acts in a case of its own, with the loads that are always there."""
    kinds = _kinds(study)
    always = {kind for kind, rule in kinds.items() if not (rule.condition or rule.live)}
    for kind, rule in kinds.items():
        if rule.condition:
            base = _loaded(study, Case(kind, "", limits_of(study, rule.condition), (), ()), always | {kind})
            impacts = [load for load in base.loads if load.impact]
            steady = tuple(load for load in base.loads if not load.impact)
            for number, blow in enumerate([(load,) for load in impacts] or [()], 1):
                name = say("term.case_with", load=(blow and blow[0].name) or named("load", kind))
                yield replace(base, id=f"{kind}-{number}" if number > 1 else kind, name=name, loads=(*steady, *blow))


def _variants(study: Study, base: Case, wet: bool = True) -> list[Case]:
    """The case; and the same with water, with the channel full, and with live loads off the heel, as they apply."""
    wall = study.wall
    cases = [base]
    levels = (wall.water.seismic if base.limits.seismic else wall.water.normal) if wall.water else DRY
    if wet and levels != DRY and base.water == DRY:
        cases.append(replace(variant(base, "water"), water=levels))
    elif wet and levels.back and base.water.lined and not base.water.back:
        cases.append(replace(variant(base, "water"), water=base.water._replace(back=levels.back)))
    if wet and wall.channel_depth and not base.water.lined:
        surge = hydrodynamic_load(study, base.wall_shaking.kh)
        cases += [
            replace(
                variant(case, "full"),
                water=Levels(wall.channel_depth, case.water.back, True),
                loads=case.loads + surge,
            )
            for case in cases
        ]
    over_heel = (load for load in base.surcharges if load.start < heel_tip(study))
    if base.live_over_heel and any(load_rule(study, load.kind).live for load in over_heel):
        cases += [replace(variant(case, "unloaded"), live_over_heel=False) for case in cases]
    return cases


def _further_cases(study: Study, project: Project, cases: list[Case]) -> Iterator[Case]:
    """Each case in every other way in which its live loads may be absent, unless some case is that already."""
    known, ids = {_contents(case) for case in cases}, {case.id for case in cases}
    for case in (case for case in cases if case.live_over_heel):
        heel_stays_loaded = project.cases.get(f"{case.id}-unloaded") is False
        for number, (surcharges, loads, over_heel, absent, uncut) in enumerate(
            arrangements(study, case.surcharges, case.loads)
        ):
            if uncut and case.limits.seismic:  # a load on the heel alone tips a wall back, and an earthquake only helps
                continue
            new = replace(case, surcharges=surcharges, loads=loads, live_over_heel=over_heel, further=True)
            new = replace(new, on_stem=uncut) if uncut else new
            if _contents(new) in known or (heel_stays_loaded and not over_heel):
                continue
            known.add(_contents(new))
            if absent:
                name = say("term.variant_without", case=case.name, loads=absent)
                new = replace(new, id=f"{case.id}-live-{number}", name=name)
            else:
                new = variant(new, "no-live")
            yield _apart_from(ids, new)


def _apart_from(ids: set[str], case: Case) -> Case:
    """The case with an id of its own, should the project have given that id to one of its cases."""
    while case.id in ids:
        case = replace(case, id=f"{case.id}+")
    return case


def _with_toe_loaded(study: Study, cases: list[Case]) -> list[Case]:
    """Each case again with its loads on the ground over the toe. They may harm a wall, but are not counted on."""
    loaded, ids = [case for case in cases if case.toe_loads], {case.id for case in cases}
    if loaded:
        study.note("loads_over_toe")
    return [
        _apart_from(ids, replace(variant(case, "toe"), loads=case.loads + case.toe_loads, further=True))
        for case in loaded
    ]


def _with_loads_moved(study: Study, cases: list[Case]) -> list[Case]:
    """Each case again with the concentrated loads near the heel's tip on its other side."""
    found, ids = [], {case.id for case in cases}
    for case in cases:
        for side, surcharges in moved_across(case.surcharges, heel_tip(study)):
            study.note("load_near_heel_tip", distance=NEAR)
            moved = replace(case, surcharges=surcharges, on_stem=case.on_stem or case.surcharges, further=True)
            found.append(_apart_from(ids, variant(moved, side)))
    return found


def _contents(case: Case) -> Case:
    """The case without its names, to compare with another."""
    return replace(case, id="", name="", further=False)


def variant(case: Case, suffix: str) -> Case:
    """The case under the id and the name of one of its variants."""
    return replace(case, id=f"{case.id}-{suffix}", name=say(f"term.variant_{suffix}", case=case.name))


def _edit(study: Study, project: Project, cases: dict[str, Case], missing: list[Check]) -> None:
    """Apply the project's [cases] to the standard's: first those that it adds, so that their variants can be edited."""
    standard = dict(cases)
    for case_id, table in sorted(project.cases.items(), key=_order_of_edits):
        if table is False:
            study.note("case_dropped" if cases.pop(case_id, None) else "case_absent", case=case_id)
            continue
        keys = tuple(sorted(table.model_fields_set))
        if table.like in standard:
            stands_in = project.cases.get(table.like or "") is False
            for added in _added(study, standard, case_id, table):
                added = _held_to(study, standard[table.like or ""].limits, added) if stands_in else added
                own = project.cases.get(added.id)
                if added.id == case_id or not (own and own.like):
                    cases[added.id] = added
            study.note("case_added", case=case_id, keys=keys)
        elif not table.like and case_id in cases:
            for own in [own for own in cases if _is_variant(project, own, case_id)]:
                case = _edited_with(study, cases[own], table, own.removeprefix(case_id).split("-")[1:])
                cases[own] = _held_to(study, standard[own].limits, case) if own in standard else case
            study.note("case_edited", case=case_id, keys=keys)
        else:
            reason = say("note.case_unknown", case=table.like or case_id, known=tuple(standard))
            missing.append(not_checked("cases", reason))


def _order_of_edits(item: tuple[str, CaseTable | Off]) -> tuple[bool, int]:
    """Added cases keep their order. A variant's own edit comes after that of its case, whose id is shorter."""
    case_id, table = item
    return (False, 0) if table and table.like else (True, len(case_id))


def _is_variant(project: Project, case_id: str, of: str) -> bool:
    """Whether an id is that of a case itself or of one of its variants, and not of a case that the project adds."""
    if case_id == of:
        return True
    table = project.cases.get(case_id)
    endings = case_id.removeprefix(f"{of}-").split("-")
    return case_id.startswith(f"{of}-") and _VARIANTS.issuperset(endings) and not (table and table.like)


def _edited_with(study: Study, case: Case, table: CaseTable, endings: list[str]) -> Case:
    """A case, or its variant with these endings, as its table edits it. A variant that has water keeps it."""
    edited = _edited(study, case, table)
    if table.title:
        for ending in endings:
            edited = replace(edited, name=variant(edited, ending).name)
    return replace(edited, water=case.water) if {"water", "full"}.intersection(endings) else edited


def _held_to(study: Study, least: Limits, case: Case) -> Case:
    """The case with no limit looser than the standard's own."""
    held = strictest(study, least, case.limits)
    if held != case.limits:
        study.note("case_relaxed", case=case.name)
    return replace(case, limits=held)


def strictest(study: Study, least: Limits, own: Limits) -> Limits:
    """Some limits, with the `least` in the place of each that is looser."""
    held = own._replace(
        **{name: max(getattr(own, name), getattr(least, name)) for name in _FACTORS},
        concrete_increase=min(own.concrete_increase, least.concrete_increase),
        bond_increase=min(own.bond_increase, least.bond_increase),
    )
    if study.wall.steel:
        grade = study.rules.steel[study.wall.steel]
        if getattr(grade, own.steel) * own.steel_increase > getattr(grade, least.steel) * least.steel_increase:
            held = held._replace(steel=least.steel, steel_increase=least.steel_increase)
    return held


def _added(study: Study, standard: dict[str, Case], case_id: str, table: CaseTable) -> list[Case]:
    """A case that is `like` one of the standard's, with the variants that one of those has. Its own `water` stands."""
    case = _edited(study, replace(standard[table.like or ""], id=case_id, name=case_id), table)
    ways = [case]
    if down := standard.get(f"{table.like}-down"):
        ways.append(replace(variant(case, "down"), wall_shaking=down.wall_shaking, soil_shaking=down.soil_shaking))
    return [variant for way in ways for variant in _variants(study, way, table.water is None)]


def _edited(study: Study, case: Case, table: CaseTable) -> Case:
    changes = {name: value for name in _FACTORS if (value := getattr(table, name))}
    limits = case.limits._replace(**changes)
    if increase := table.stress_increase:
        limits = limits._replace(
            concrete_increase=increase, bond_increase=increase, steel="long", steel_increase=increase
        )
    case = replace(case, limits=limits, name=table.title or case.name)
    if table.loads is not None:
        case = _loaded(study, case, set(table.loads))
    water = study.wall.water
    if table.water is not None:
        case = replace(
            case, water=(water.seismic if limits.seismic else water.normal) if table.water and water else DRY
        )
    return case
