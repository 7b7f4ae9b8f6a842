"""A stem or a base too thin for a mat of bars at each face has one mat (シングル配筋), which serves both faces."""

from __future__ import annotations

from ...model.project import Face
from ...model.reinforcement import TwoLayers, largest
from ...model.rules.general import Rules
from ..core.context import Study

OTHER_FACE: dict[Face, Face] = {
    "stem_back": "stem_front",
    "stem_front": "stem_back",
    "base_top": "base_bottom",
    "base_bottom": "base_top",
}
_ROOM_FOR = 19  # mm: two mats must have room for bars of this size, where none are given
_DISTRIBUTION_BAR = 13.0  # mm


def least_clearance(rules: Rules, size: float) -> float:
    """The least clear distance between parallel bars of this size, in mm."""
    return max(rules.detailing.clear_spacing, rules.detailing.clear_diameters * size)


def thinnest(study: Study, part: str) -> float:
    """The least thickness of the "stem" or the "base", in mm."""
    parts = study.wall.parts
    return 1000 * (min(parts.crest_width, parts.root_width) if part == "stem" else parts.thinnest_slab)


def room_for_two_mats(study: Study, part: str) -> float:
    """The thickness, in mm, that the "stem" or the "base" needs for a mat at each face."""
    given, faces = study.wall.bars, _faces(part)
    sizes = [largest(given.sets[face]) if face in given.sets else _ROOM_FOR for face in faces]
    depths = [given.centre_depth.get(face) or getattr(study.rules.centre_depth, part) for face in faces]
    return sum(depths) + sum(sizes) / 2 + least_clearance(study.rules, max(sizes))


def only_mat(study: Study, part: str) -> Face | None:
    """The face whose bars are the one mat of the "stem" or the "base"; None where it has two mats."""
    return study.once(("only mat", part), lambda: _only_mat(study, part))


def _only_mat(study: Study, part: str) -> Face | None:
    wall, faces = study.wall, _faces(part)
    given: list[Face] = [face for face in faces if face in wall.bars.sets]
    webbed = any((member == "stem") == (part == "stem") for member in wall.bars.stirrups)
    layered = any(isinstance(wall.bars.sets[face], TwoLayers) for face in given)
    tied = wall.counterforts or (part == "base" and (wall.piles or wall.parts.key))  # other bars end at both mats
    if len(given) == 2 or webbed or layered or tied or thinnest(study, part) >= room_for_two_mats(study, part):
        return None
    return given[0] if given else faces[part == "base" and not wall.parts.heel_length]


def mat_depth(study: Study, face: Face) -> float:
    """From a face of a thin part to its one mat, in mm, where the part is thinnest.

    Unless it is given, the mat lies at its usual depth. It moves up to leave the distribution bars their cover, and to
    the middle of a base whose toe and heel bend opposite ways.
    """
    part, parts = face.partition("_")[0], study.wall.parts
    mat, thickness = only_mat(study, part), thinnest(study, part)
    assert mat
    both_ways = part == "base" and parts.toe_length and parts.heel_length
    deepest = (thickness - _DISTRIBUTION_BAR) / 2
    usual = deepest if both_ways else min(getattr(study.rules.centre_depth, part), deepest)
    depth = study.wall.bars.centre_depth.get(mat) or round(usual, 1)
    return depth if face == mat else round(thickness - depth, 1)


def _faces(part: str) -> tuple[Face, Face]:
    """That which is usually in tension, then the other."""
    return ("stem_back", "stem_front") if part == "stem" else ("base_top", "base_bottom")
