"""Global slip as plain data."""

from __future__ import annotations

from ...analysis.slip.results import Analysis, MethodResult, SlipVerdict, SlopeResult, Surface
from ...language import put
from ...model.plain_data import Data

_COLUMNS = {
    "b_i": "width",
    "l_i": "length",
    "alpha": "angle",
    "c": "cohesion",
    "phi": "friction_angle",
    "W_i": "weight",
    "We_i": "inertial_weight",
    "Hw_i": "thrust",
    "Mw_i": "thrust_moment",
    "u_i": "pore_pressure",
    "h_i": "centroid_arm",
    "Re_i": "centroid_arm",
    "Rt_i": "shear_arm",
    "Rw_i": "weight_arm",
    "Rr_i": "normal_arm",
    "m_i": "m_alpha",
    "Q_i": "side_force",
    "N_i": "normal",
    "S_i": "resisting",
    "T_i": "driving",
    "MR_i": "resisting_moment",
    "MD_i": "driving_moment",
}


def slope_data(result: SlopeResult, language: str) -> Data:
    cases: Data = {}
    for finding in result.findings:
        own = cases.setdefault(finding.case.id, {})
        own[f"{finding.method}-{finding.unasked}" if finding.method in own else finding.method] = _finding(finding)
    return {
        "cases": cases,
        "required_by": [
            {"code": reason.key.removeprefix("note."), "text": put(reason, language)} for reason in result.reasons
        ],
        "stress": result.stress,
        "range": result.extent and result.extent._asdict(),
        "fill": result.fill and result.fill._asdict(),
    }


def _finding(finding: MethodResult) -> Data:
    critical, need, grid = finding.critical, finding.need, finding.grid
    return {
        "factor": critical and critical.factor,
        "required": finding.case.required,
        "status": finding.check.status,
        "kh": finding.case.kh,
        "kv": critical.kv if critical else finding.case.kv,
        "search": finding.mode,
        "unasked": finding.unasked,
        "surface": critical and _surface(critical.surface),
        "interslice_angle": critical and critical.theta,
        "required_force": need and {"force": need.force, "factor": need.factor, "surface": _surface(need.surface)},
        "under_walls": [
            {"walls": deep.walls, "factor": deep.factor, "surface": _surface(deep.surface)} for deep in finding.deep
        ],
        "walls": [{"name": part.wall, **_part(part)} for part in finding.parts if part.wall],
        "bank": next((_part(part) for part in finding.parts if not part.wall), None),
        "edges": finding.edges,
        "tried": finding.tried,
        "unsolved": finding.unsolved,
        "map": grid and {"x": grid.x.tolist(), "y": grid.y.tolist(), "factors": grid.factors.tolist()},
        "slices": _slices(critical) if critical else [],
    }


def _part(part: SlipVerdict) -> Data:
    critical = part.critical
    return {
        "factor": critical and critical.factor,
        "status": part.check.status,
        "surface": critical and _surface(critical.surface),
    }


def _surface(surface: Surface) -> Data:
    return {
        "direction": "left" if surface.sign > 0 else "right",
        "exit": surface.points[0],
        "entry": surface.points[-1],
        "centre": surface.centre,
        "radius": surface.radius,
        "points": surface.points,
        "crack": surface.crack and {"top": surface.crack.top, "water_level": surface.crack.water},
    }


def _slices(analysis: Analysis) -> list[Data]:
    columns = {"soil": analysis.soils, **{_COLUMNS[name]: values.tolist() for name, values in analysis.columns.items()}}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
