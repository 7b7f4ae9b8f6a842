"""The soils, loads, materials, foundation and bars of a new project: as the drawing states them, or provisional."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from ...importers.bars_and_notes.records import BARS, Statement, Unplaced, WallStatements
from ...language import say
from ...model.project import FACES
from ...model.rules.general import Rules
from .starter_page import StarterPage

_SOIL = {"unit_weight": 18.0, "friction_angle": 25.0}
_SURCHARGE, _LENGTH, _CONCRETE, _STEEL, _FRICTION, _BEARING = 10.0, 10.0, 24, "SD345", 0.4, 100.0
_RIBS = {"spacing": 3.0, "thickness": 0.3}
_BARS = (*FACES, "stem_distribution", "base_distribution")


def common(walls: Sequence[WallStatements], quantities: Sequence[str]) -> WallStatements:
    """What all the walls have alike. A quantity that only some have, or have differently, is listed."""
    values: dict[str, Statement] = {}
    unplaced = [one for wall in walls for one in wall.unplaced if {*one.keys} & {*quantities}]
    for quantity in quantities:
        stated = [wall.values[quantity] for wall in walls if quantity in wall.values]
        if len(stated) == len(walls) and len({one.value for one in stated}) == 1:
            values[quantity] = stated[0]
        else:
            reason = say("note.why_differ" if quantity == "standard" else "note.why_one_backfill")
            unplaced += [Unplaced(one.text, one.at, reason, (quantity,)) for one in stated]
    return WallStatements(values, tuple(dict.fromkeys(unplaced)))


def write_backfill(page: StarterPage, walls: Sequence[WallStatements]) -> None:
    stated = common(walls, (*_SOIL, "cohesion"))
    page.lines += ["", "[soils.fill]"]
    for quantity, default in _SOIL.items():
        page.value(f"soils.fill.{quantity}", "soils.fill", stated, quantity, default)
    if "cohesion" in stated.values:
        page.assign("cohesion", page.entry("soils.fill.cohesion", "soils.fill", stated.values["cohesion"]))
    page.remark(one.note for one in stated.unplaced if "cohesion" in one.keys)


def write_stratum(page: StarterPage, name: str) -> None:
    page.lines += ["", f"[soils.{name}]"]
    page.guess(f"soils.{name}", "\n".join(f"{key} = {value}" for key, value in _SOIL.items()), "stratum")


def write_foundation_soil(page: StarterPage, name: str, stated: WallStatements) -> bool:
    """Writes the soil under a wall if the drawing gives enough of it, and tells whether it did."""
    own = _foundation_soil(stated)
    if not _SOIL.keys() <= own.keys():
        return False
    page.lines += ["", f"[soils.{name}]"]
    for key, statement in own.items():
        page.assign(key, page.entry(f"soils.{name}.{key}", f"soils.{name}", statement))
    return True


def _foundation_soil(stated: WallStatements) -> dict[str, Statement]:
    return {key.partition(".")[2]: one for key, one in stated.values.items() if key.startswith("foundation.")}


def write_loads(page: StarterPage, walls: Mapping[str, WallStatements]) -> None:
    """One surcharge for all the walls, which are given by name; or one for each, if the drawing's differ."""
    alike = len({own.value if (own := wall.values.get("surcharge")) else None for wall in walls.values()}) == 1
    groups = {None: common(list(walls.values()), ("surcharge",))} if alike else walls
    for index, (name, stated) in enumerate(groups.items(), 1):
        page.lines += ["", "[[loads]]", 'kind = "residential"']
        if name:
            page.lines.append(f'walls = ["{name}"]')
        page.value(f"loads[{index}].pressure", "loads", stated, "surcharge", _SURCHARGE)


def write_materials(page: StarterPage, key: str, stated: WallStatements, reinforced: bool, rules: Rules) -> None:
    stated = _in_grades(stated, "concrete", rules.concrete if reinforced else rules.plain_concrete)
    stated = _in_grades(stated, "steel", rules.steel)
    page.value(f"{key}.length", f"{key}.length", stated, "length", _LENGTH)
    page.value(f"{key}.concrete", f"{key}.concrete", stated, "concrete", _CONCRETE)
    if reinforced:
        page.value(f"{key}.steel", f"{key}.concrete", stated, "steel", _STEEL)


def _in_grades(stated: WallStatements, material: str, grades: Collection[str]) -> WallStatements:
    """With a material's grade as the strongest of the standard's that is no stronger. One below them all is listed."""
    if not (said := stated.values.get(material)):
        return stated

    def strength(grade: float | str) -> float:
        return float(re.sub(r"[^\d.]", "", str(grade)) or 0)

    grade = max((one for one in grades if strength(one) <= strength(said.value)), key=strength, default=None)
    others = {key: one for key, one in stated.values.items() if key != material}
    if grade is None:
        listed = Unplaced(said.text, said.at, say("note.why_grade_too_low"), (material,))
        return WallStatements(others, (*stated.unplaced, listed))
    if strength(grade) == strength(said.value):
        return stated
    how = say("note.read_lower_grade", text=said.text, grade=grade)
    lower = said._replace(value=grade if isinstance(said.value, str) else float(grade), how=how)
    return stated._replace(values=others | {material: lower})


def write_counterforts(page: StarterPage, wall: str, stated: WallStatements) -> None:
    key = f"{wall}.counterforts"
    sizes = {
        name: page.entry_or(f"{key}.{name}", key, stated, f"counterforts.{name}", usual)
        for name, usual in _RIBS.items()
    }
    page.assign("counterforts", sizes)


def write_foundation(page: StarterPage, wall: str, stated: WallStatements, soil: str | None) -> list[Unplaced]:
    """Returns what the drawing says of the foundation that could not be written."""
    key = f"{wall}.foundation"
    page.lines += ["", "[walls.foundation]", *([f'soil = "{soil}"'] if soil else [])]
    page.value(f"{key}.friction", key, stated, "friction", _FRICTION)
    bearing = {"long": page.entry_or(f"{key}.allowable_bearing", key, stated, "allowable_bearing", _BEARING)}
    for term in ("short", "ultimate"):
        if statement := stated.values.get(f"{term}_bearing"):
            bearing[term] = page.entry(f"{key}.allowable_bearing.{term}", key, statement)
    page.assign("allowable_bearing", bearing)
    page.lines.append("")
    left = () if soil else _foundation_soil(stated).values()
    return [Unplaced(one.text, one.at, say("note.why_soil_incomplete")) for one in left]


def write_bars(page: StarterPage, wall: str, stated: WallStatements) -> None:
    """The bars that were read, and a line to fill in for each that was not."""
    key = f"{wall}.bars"
    read = {name.removeprefix(BARS): one for name, one in stated.values.items() if name.startswith(BARS)}
    unplaced = [one for one in stated.unplaced if any(name.startswith(BARS) for name in one.keys)]
    page.lines.append("[walls.bars]" if read else "# [walls.bars]")
    for name, value in stated.bars.items():
        if isinstance(value, dict):
            page.assign(name, {inner: page.entry(key, key, read[f"{name}.{inner}"]) for inner in value})
        else:
            page.assign(name, page.entry(key, key, read[name]))
    if unplaced:
        page.mark(key)
        page.to_confirm.unsettled.extend(
            f"{wall}.{name}" for one in unplaced for name in one.keys if name not in stated.values
        )
        page.remark(dict.fromkeys(one.note for one in unplaced))
    if unknown := [name for name in _BARS if name not in read]:
        page.comment("bars")
        page.lines += [f'# {name} = "D13@250"' for name in unknown]
    if any(f"{BARS}stem_back_upper" in one.keys for one in unplaced):
        page.comment("cutoff")
        page.lines += ['# stem_back_upper = "D10@250"', "# cutoff_height = 1.0"]
    if not any(name.startswith("centre_depth") for name in read):
        page.lines.append("# centre_depth = 80")
    page.lines.append("")
