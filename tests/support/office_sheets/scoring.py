"""What `yoheki.inspect` makes of a sheet, against the truth.

A reading is *silently wrong* where it offers as sure something that the sheet does not show. It *needs help* where it
leaves something out, or says that it is in doubt. Otherwise it is *right*.
"""

from typing import NamedTuple

import numpy as np
from shapely import Polygon

import yoheki

RIGHT, NEEDS_HELP, SILENTLY_WRONG = "right", "needs help", "silently wrong"
OUTLINE_TOLERANCE = 0.006  # m
GROUND_TOLERANCE = 0.03  # m
DEPTH_TOLERANCE = 8  # mm
CUTOFF_TOLERANCE = 0.06  # m
CONDITIONS = (
    "concrete", "steel", "unit_weight", "friction_angle", "cohesion", "surcharge", "friction", "allowable_bearing",
)  # fmt: skip


class Fault(NamedTuple):
    grade: str
    subject: str
    detail: str


def grade_of(faults):
    grades = {fault.grade for fault in faults}
    return next((grade for grade in (SILENTLY_WRONG, NEEDS_HELP) if grade in grades), RIGHT)


def read_and_score(sheet, folder):
    """Writes the sheet into `folder`, inspects it, and returns its faults."""
    path = folder / f"sheet-{sheet.seed}.dxf"
    path.write_bytes(sheet.dxf)
    try:
        return faults_in(yoheki.inspect(path, language="en"), sheet.walls)
    except yoheki.InputError as error:
        return [Fault(NEEDS_HELP, "refused", str(error))] if sheet.walls else []


def faults_in(found, walls):
    sure = [section for section in found["sections"] if section["usable"] and not section["contested"]]
    warned = len(sure) < len(found["sections"]) or found["gaps"] or found.get("doubtful")
    faults, missing = [], []
    for wall in walls:
        matches = [section for section in sure if _same_outline(section["outline"], wall.outline)]
        if matches:
            section = min(matches, key=lambda match: match["facing"] != wall.facing)
            sure.remove(section)
            faults += _wall_faults(section, wall)
        else:
            missing.append(wall)
    for section in sure:
        read = f"{section['type']} of H {section['height']:.3f}, B {section['base_width']:.3f}, A {section['area']:.3f}"
        drawn = "; ".join(_described(wall) for wall in missing)
        faults.append(Fault(SILENTLY_WRONG, *(("outline", f"{read} for {drawn}") if missing else ("false wall", read))))
    for wall in missing[len(sure) :]:
        hidden = found["sections"] and not warned  # the other wall is offered as if it were all
        faults.append(Fault(SILENTLY_WRONG if hidden else NEEDS_HELP, "wall not read", _described(wall)))
    return faults


def _described(wall):
    shape = Polygon(wall.outline)
    return f"{wall.types[0]} of overall height {shape.bounds[3] - shape.bounds[1]:.3f}, A {shape.area:.3f}"


def _same_outline(read, drawn):
    first, second = (Polygon(np.array(ring) - np.min(ring, axis=0)) for ring in (read, drawn))
    return first.hausdorff_distance(second) <= OUTLINE_TOLERANCE


def _wall_faults(section, wall):
    if section["facing"] != wall.facing:
        return [Fault(NEEDS_HELP if section["facing_guessed"] else SILENTLY_WRONG, "facing", section["facing"])]
    faults = _ground_faults(section, wall)
    if section["type"] not in wall.types:
        faults.append(Fault(SILENTLY_WRONG, "type", f"{section['type']} for {wall.types[0]}"))
    bars = dict(section.get("bars") or {})
    faults += _depth_faults(bars.pop("centre_depth", None), wall.depths)
    faults += _value_faults("bars", bars, wall.bars)
    read = {key: value for key, value in (section.get("conditions") or {}).items() if key in CONDITIONS}
    stated = {key: value for key, value in wall.conditions.items() if key != "steel" or wall.bars or key in read}
    return faults + _value_faults("conditions", read, stated)


def _ground_faults(section, wall):
    if not section["ground"]:
        grade = NEEDS_HELP if section["notes"] else SILENTLY_WRONG
        return [Fault(grade, "ground not read", "; ".join(section["notes"]) or "no reason")] if wall.ground else []
    if not wall.ground:
        return [Fault(SILENTLY_WRONG, "false ground", "none is drawn")]
    shift = np.min(wall.outline, axis=0) - np.min(section["outline"], axis=0)
    read, drawn = np.array(section["ground"]["surface"]) + shift, np.array(wall.ground.surface)
    xs = np.arange(drawn[0, 0] - 1, drawn[-1, 0] + 1, 0.1) + 0.0137  # off the round numbers, where steps are
    # Where the surface passes through a wall it climbs faster than any slope of soil.
    steps = np.diff(drawn, axis=0)
    walls = [drawn[index : index + 2, 0] for index in np.flatnonzero(abs(steps[:, 1]) > 0.7 * steps[:, 0])]
    free = [*wall.ground.ditches, *walls]
    xs = xs[[not any(left - 0.03 <= x <= right + 0.03 for left, right in free) for x in xs]]
    errors = np.interp(xs, *read.T) - np.interp(xs, *drawn.T)
    worst = int(np.argmax(abs(errors)))
    if abs(errors[worst]) <= GROUND_TOLERANCE:
        return []
    toe = min(x for x, _ in wall.outline) if wall.facing == "left" else max(x for x, _ in wall.outline)
    behind = (xs[worst] - toe) * (1 if wall.facing == "left" else -1)
    return [Fault(SILENTLY_WRONG, "ground", f"{errors[worst]:+.2f} m at {behind:.2f} m behind the toe")]


def _depth_faults(read, depths):
    if read is None:
        return [Fault(NEEDS_HELP, "bars not read", "centre_depth")] if depths else []
    if not depths:  # the sheet's note of cover may have been applied to a wall drawn without bars
        return []
    by_face = read if isinstance(read, dict) else {max(depths, key=depths.get): read}
    return [
        Fault(SILENTLY_WRONG, "bars", f"depth of {face}: {depth} for {depths[face]}")
        for face, depth in by_face.items()
        if face in depths and depth is not None and abs(depth - depths[face]) > DEPTH_TOLERANCE
    ]


def _value_faults(subject, read, drawn):
    faults = []
    for key in sorted({*read, *drawn}):
        value, true = read.get(key), drawn.get(key)
        if value is None and true is not None:
            faults.append(Fault(NEEDS_HELP, f"{subject} not read", f"{key} = {true}"))
        elif value != true and not (key == "cutoff_height" and true and abs(value - true) <= CUTOFF_TOLERANCE):
            faults.append(Fault(SILENTLY_WRONG, subject, f"{key}: {value} for {true}"))
    return faults
