"""A level section through one counterfort and the stem beside it. Stations run to the right, and the front is below."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ...analysis.core.joints import rib_stations
from ...analysis.loads.weights import rib_outline
from ...analysis.rebar.marks import Mark
from ...analysis.results import WallResult
from ...geom.bends import rounded
from ...geom.lines import at_level
from ...geom.section import Point
from ..drawing.callouts import Callouts
from ..drawing.model import BAR, BAR_END, OUTLINE, Circle, Drawing, PaperView

_SHARE = 0.5  # of the stem's height: where it is cut
_BESIDE = 0.8  # m of stem at each side


def counterfort_section(result: WallResult, scale: int) -> tuple[Drawing, float]:
    """The section at the tie nearest to the stem's middle, and its level above the base."""
    wall, parts, view = result.wall, result.wall.parts, PaperView(Drawing(scale))
    assert wall.counterforts
    ribs, half = rib_stations(wall), wall.counterforts.thickness / 2
    rib, wanted = ribs[len(ribs) // 2], parts.root_level + _SHARE * parts.length_of("stem")
    ties = ((mark, path) for mark in result.marks if mark.role == "stem_ties" for path in mark.copies)
    tie, ((foot, level), (head, _)) = min(ties, key=lambda pair: abs(pair[1][0][1] - wanted))
    assert tie.straddle
    left, right = max(rib - half - _BESIDE, 0.0), min(rib + half + _BESIDE, wall.length)
    front, back = (side.face_from(level)[0][0] for side in (parts.front, parts.back))
    edge = at_level((max(rib_outline(wall)), parts.back.chord[1]), level)[0]
    behind = (left, back), (rib - half, back), (rib - half, edge), (rib + half, edge), (rib + half, back), (right, back)
    view.line(behind, OUTLINE)
    view.line(((left, front), (right, front)), OUTLINE)
    leg, tail = tie.straddle[0] / 2, tie.straddle[1]
    side = (leg + tail, foot), (leg, foot), (leg, head)
    view.line(rounded([*((rib - at, x) for at, x in side), *((rib + at, x) for at, x in side[::-1])], tie.radius), BAR)
    labels: dict[str, list[Point]] = {f"{tie.mark} {tie.bars}": [(rib + leg, (back + head) / 2)]}
    for mark in result.marks:
        if cut := [point for point in _cut(mark, level) if left < point[0] < right]:
            radius = max(0.3, mark.bar.size / 2 / scale)
            view.drawing.items += [Circle(view.paper(point), radius, BAR_END) for point in cut]
            labels[f"{mark.mark} {mark.bars}"] = cut[:2] + cut[-2:]
        elif mark.role == "stem_distribution" and mark.spans[0][0] < rib < mark.spans[-1][1]:
            for x, _ in sorted(mark.dots, key=lambda dot: abs(dot[1] - level))[:2]:
                view.line(((left, x), (right, x)), BAR)
                labels[f"{mark.mark} {mark.bars}"] = [(left + _BESIDE / 4, x)]
    view.chain([rib - half, rib + half], edge, 7)
    view.chain([front, back, edge], left, -7, upright=True)
    notes = Callouts(view.drawing, [view.paper(point) for point in (*behind, (right, front), (left, front))])
    for text, targets in labels.items():
        notes.point(text, [view.paper(point) for point in targets], 1)
    return view.drawing, level


def _cut(mark: Mark, level: float) -> Sequence[Point]:
    """Where the bars of a mark pass through a level, as stations and distances from the toe."""
    legs = (leg for path in mark.copies for leg in pairwise(path) if mark.mark[0] != "S")
    places = [at_level(leg, level)[0] for leg in legs if (leg[0][1] - level) * (leg[1][1] - level) < 0]
    beside = (-mark.straddle[0] / 2, mark.straddle[0] / 2) if mark.straddle else (0.0,)
    return [(at + aside, x) for x in places for at in mark.stations for aside in beside]
