"""The cage of a cantilever wall: its four mats of bars, and the bars that are laid out from them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

from ...geom.lines import along, at_level, crossing, length, offset
from ...geom.section import Point
from ...model.bars import BarSet
from ...model.project import FACES, Face
from ...model.reinforcement import TwoLayers, largest, layers
from ..core.context import Study
from ..members.bar_choice import Reinforcement
from .marks import END_COVER, Anchor, Path, Schedule, beyond, gaps_along
from .mats import base_ends, between, bottom_line, height_on, ledge_lines, run_along, stem_line, straightened, top_lines

_STEM_LANE, _TOP_LANE, _BOTTOM_LANE = 0, 1, -1
"""Bars that cross in the section stand side by side along the wall, so many diameters from their station."""
_SHORTEST_LEG = 0.02  # m: a bar is not bent for less
_SHORTEST_HAUNCH = 0.1  # m along its face: a shorter one is a chamfer, and has no bars


class Cage:
    """The four mats of a wall, and the bars that are laid out from them."""

    def __init__(self, study: Study, bars: Reinforcement, key_bars: BarSet | None) -> None:
        self.study, self.parts, self.bars = study, study.wall.parts, bars
        main = [*(bars.sets[face] for face in FACES), *filter(None, (key_bars, bars.cutoff and bars.cutoff.upper))]
        self.schedule = Schedule(study, max(map(largest, main)))
        self.depth: dict[Face, float] = {face: value / 1000 for face, value in bars.centre_depth.items()}
        self.tops = list(top_lines(self.parts, self.depth["base_top"], self._ends("base_top")).values())
        # Where each slab has its own top bars, the mat steps from one to the other in the middle of the stem.
        middle = (self.tops[0][-1][0] + self.tops[-1][0][0]) / 2
        halves = run_along(self.tops[0], middle, -math.inf)[::-1], run_along(self.tops[-1], middle, math.inf)
        self.lines: dict[Face, Path] = {
            "stem_back": self._stem_line("stem_back", bars.sets["stem_back"], 0.0),
            "stem_front": self._stem_line("stem_front", bars.sets["stem_front"], 0.0),
            "base_top": self.tops[0] if len(self.tops) == 1 else straightened([*halves[0], *halves[1]]),
            "base_bottom": bottom_line(self.parts, self.depth["base_bottom"], self._ends("base_bottom")),
        }

    def _ends(self, face: Face, inset: float = 0.0) -> tuple[float, float]:
        enough = max(END_COVER, self._least_depth(largest(self.bars.sets[face])))
        return base_ends(self.parts, min(self.depth[face], enough) + inset)

    def floor(self, size: int, lift: float = 0.0) -> Path:
        """The line of a bar of this size that rests on the bottom mat."""
        sets = self.bars.sets
        above = (sets["base_bottom"].bar.size + size) / 2 + sets["base_distribution"].bar.size
        ends = base_ends(self.parts, max(END_COVER, self._least_depth(size)))
        depth = self.depth["base_bottom"] + above / 1000
        if "base_bottom" in self.bars.bare:  # under the one mat if there is room, and otherwise between its bars
            lowest = self._least_depth(size)
            depth = lowest if lowest + above / 1000 <= self.depth["base_bottom"] else self.depth["base_bottom"]
        return bottom_line(self.parts, depth + lift, ends)

    def _least_depth(self, size: int) -> float:
        """From a face of the base to the centre of a bar that just has its cover, in m."""
        return (self.study.rules.cover.base + size / 2) / 1000

    def _stem_line(self, face: Face, bars: BarSet, inset: float) -> Path:
        side, floor = self.parts.back if face == "stem_back" else self.parts.front, self.floor(bars.bar.size)
        down_to = partial(stem_line, self.parts, side, self.depth[face] + inset, top_depth=self.depth[face])
        line = down_to(height_on(floor, side.root[0]))
        return line if self.parts.base_form == "level" else down_to(height_on(floor, line[0][0]))

    def with_foot(self, face: Face, bars: BarSet, line: Path, lift: float = 0.0) -> tuple[Path, Anchor]:
        """A bar that comes down to the bottom mat and runs along it: towards the toe from the back, and towards the
        heel from the front, or the other way if that has more room."""
        floor, x = self.floor(bars.bar.size, lift), line[0][0]
        rooms, first = {-1: x - floor[0][0], 1: floor[-1][0] - x}, -1 if face == "stem_back" else 1
        rising = straightened([(x, min(height_on(floor, x), line[1][1] - 0.005)), *line[1:]]) if lift else line

        def build(foot: float) -> Path:
            way = first if rooms[first] >= min(foot, rooms[-first]) else -first
            return straightened([*run_along(floor, x, way * foot)[:0:-1], *rising])

        def held(path: Path) -> Path:
            return beyond(path[::-1], 1, self.parts.root_level, -1)

        return self.schedule.anchored(face, bars, build, held, self.schedule.tail(bars.bar))

    def _stem_mark(
        self,
        face: Face,
        role: str,
        bars: BarSet,
        line: Path,
        rows: list[list[float]],
        lift: float = 0,
        among: BarSet | None = None,
    ) -> None:
        """Add one mark of stem bars. `among` is the set that they are some of: its spacing, not their own, is what
        splits the concrete."""
        path, anchor = self.with_foot(face, among or bars, line, lift)
        pulled = anchor if ("stem", face) in self.bars.rooted else None
        self.schedule.in_section("W", role, bars, [path], self.schedule.in_lane(rows, _STEM_LANE), anchor=pulled)

    def stem_bars(self, face: Face) -> None:
        given, line, schedule = self.bars.sets[face], self.lines[face], self.schedule
        cutoff, outer = self.bars.cutoff if face == "stem_back" else None, layers(given)[0]
        end = min(self.parts.root_level + cutoff.height, line[-1][1]) if cutoff else line[-1][1]
        rows = schedule.rows(outer.spacing)
        if cutoff and cutoff.upper != outer:
            upper, lower, every = cutoff.upper, outer, cutoff.upper.spacing / outer.spacing
            lap = max(cutoff.anchorage, self.study.rules.detailing.lap * upper.bar.size / 1000)
            if upper.bar == outer.bar and every.is_integer():
                self._stem_mark(face, "stem_back_upper", upper, line, [row[:: int(every)] for row in rows], among=outer)
                rows = [[at for index, at in enumerate(row) if index % every] for row in rows]
                lower = upper if every == 2 else outer  # every other bar
            else:  # the upper bars are not some of the lower ones, so they are lapped onto them
                path = between(line, end - lap, line[-1][1])
                path = path if end - lap > self.parts.root_level else self.with_foot(face, upper, line)[0]
                schedule.in_section("W", "stem_back_upper", upper, [path], schedule.stations(upper.spacing, _TOP_LANE))
            self._stem_mark(face, "stem_back_cut", lower, between(line, line[0][1], end), rows, among=outer)
        else:
            self._stem_mark(face, face, outer, line, rows)
        side = self.parts.back if face == "stem_back" else self.parts.front
        for bars, inset in _layered(given):
            rows, lift = schedule.rows(bars.spacing), largest(given) / 1000 if inset else 0.0
            if inset:
                inner = self._stem_line(face, bars, inset)
                self._stem_mark(face, f"{face}_inner", bars, between(inner, inner[0][1], end), rows, lift)
            for ledge in ledge_lines(self.parts, side, self.depth[face] + inset, line[0][1]):
                self._stem_mark(face, f"{face}_ledge", bars, ledge, rows, lift)

    def base_bars(self, face: Face) -> None:
        given, parts = self.bars.sets[face], self.parts
        for bars, inset in _layered(given):
            depth, ends = self.depth[face] + inset, self._ends(face, inset)
            # Legs that turn back lie on the inside of the other mat's main bars.
            other: Face = "base_bottom" if face == "base_top" else "base_top"
            inside = self.depth[other] + max(0, bars.bar.size - self.bars.sets[other].bar.size) / 2000
            alone = other in self.bars.bare
            if alone:
                inside = self._least_depth(bars.bar.size)
            if face == "base_top":
                lines, far = top_lines(parts, depth, ends), bottom_line(parts, inside, ends)
            else:
                lines = {("toe", "heel"): bottom_line(parts, depth, ends)}
                far = min(top_lines(parts, inside, ends).values(), key=lambda line: max(y for _, y in line))
            stations = self.schedule.stations(bars.spacing, _TOP_LANE if face == "base_top" else _BOTTOM_LANE)
            for members, line in lines.items():
                path, anchors = line, []
                for member, root, way in (("heel", parts.back.root[0], -1), ("toe", parts.toe_length, 1)):
                    build = partial(
                        _with_bent_end,
                        path[::way],
                        far,
                        way,
                        face == "base_top" and not alone,
                        self.schedule.tail(bars.bar),
                    )
                    if alone and not parts.length_of("toe" if member == "heel" else "heel"):
                        build = partial(self._up_the_stem, path[::way], member, bars)
                    if member in members and (member, face) in self.bars.rooted:
                        held = partial(_past_root, root=root, way=way)
                        path, anchor = self.schedule.anchored(face, bars, build, held, 0.0)
                        anchors.append(anchor)
                    else:
                        path = build(0.0)
                    path = path[::way]
                anchor = min(anchors, key=lambda anchor: anchor.length, default=None)
                self.schedule.in_section("F", f"{face}_inner" if inset else face, bars, [path], stations, anchor=anchor)

    def _up_the_stem(self, path: Path, member: str, bars: BarSet, extra: float) -> Path:
        """The one mat of an L wall's slab has no room to turn back in, so it is anchored up the stem's far face."""
        if not extra:
            return path
        face: Face = "stem_front" if member == "heel" else "stem_back"
        side, y = self.parts.front if member == "heel" else self.parts.back, path[-1][1]
        depth = max(self.depth[face], self._least_depth(bars.bar.size))
        line = stem_line(self.parts, side, depth, y, depth)
        return straightened(
            [*path[:-1], *between(line, y, min(y + max(extra, self.schedule.tail(bars.bar)), line[-1][1]))]
        )

    def haunch_bars(self) -> None:
        bars = layers(self.bars.sets["stem_distribution"])[0]
        for path in self._haunches(self.floor(bars.bar.size), max(self.depth["stem_back"], self.depth["stem_front"])):
            self.schedule.in_section("H", "haunch", bars, [path], self.schedule.stations(bars.spacing, _BOTTOM_LANE))

    def _haunches(self, floor: Path, depth: float) -> Iterator[Path]:
        """Along each haunch, from the bottom mat to the far bars of the stem."""
        front, back = self.lines["stem_front"], self.lines["stem_back"]
        for side, inwards, mat in ((self.parts.back, 1, front), (self.parts.front, -1, back)):
            if side.haunch and math.dist(side.haunch[0], side.haunch[-1]) > _SHORTEST_HAUNCH:
                a, b = offset((side.haunch[0], side.haunch[-1]), inwards * depth)
                reach = at_level((a, b), min(y for _, y in floor))[0]
                low = at_level((a, b), max(y for _, y in run_along(floor, a[0], reach - a[0])))
                x = min(max(low[0], floor[0][0]), floor[-1][0])
                high = crossing((a, b), (mat[-2], mat[-1])) or b
                yield crossing((a, b), ((x, 0.0), (x, 1.0))) or low, at_level((a, b), min(high[1], mat[-1][1]))

    def distribution_bars(self) -> None:
        mats: dict[Face, tuple[tuple[Face, int], ...]] = {
            "stem_distribution": (("stem_back", 1), ("stem_front", -1)),
            "base_distribution": (("base_top", -1), ("base_bottom", 1)),
        }
        for role, faces in mats.items():
            given, letter = self.bars.sets[role], "W" if role == "stem_distribution" else "F"
            for bars, inset in _layered(given):
                dots = [
                    dot
                    for face, side in faces
                    if face not in self.bars.bare
                    for line in self._mat(face)
                    for dot in _spread(
                        offset(line, side * ((self.bars.sets[face].bar.size + bars.bar.size) / 2000 + inset)),
                        bars.spacing,
                    )
                ]
                self.schedule.lengthwise(letter, role, bars, dots)

    def _mat(self, face: Face) -> list[Path]:
        line, root = self.lines[face], self.parts.root_level
        if face.startswith("base"):
            return [line]
        side = self.parts.back if face == "stem_back" else self.parts.front
        lines = (line, *ledge_lines(self.parts, side, self.depth[face], line[0][1]))
        return [between(line, min(root, line[-1][1] - 0.05), line[-1][1]) for line in lines]

    def key_bars(self, bars: BarSet) -> None:
        """A loop round the key, up to the top mat, and along it each way."""
        loop, across = offset(self.parts.key, self.depth["base_bottom"]), layers(self.bars.sets["base_distribution"])[0]
        under = (self.bars.sets["base_top"].bar.size + bars.bar.size) / 2 + across.bar.size
        ends = self.lines["base_top"][0][0], self.lines["base_top"][-1][0]
        tops = top_lines(self.parts, self.depth["base_top"] + under / 1000, ends).values()
        mat = straightened(offset(self.lines["base_top"], -under / 1000)) if len(tops) > 1 else next(iter(tops))

        def build(tail: float) -> Path:
            return straightened([*run_along(mat, loop[0][0], -tail)[::-1], *loop, *run_along(mat, loop[-1][0], tail)])

        def held(path: Path) -> Path:
            """Above the root, on the side that has less."""
            low = min(range(len(path)), key=lambda index: path[index][1])
            sides = beyond(path[low::-1], 1, self.parts.key[0][1], 1), beyond(path[low:], 1, self.parts.key[-1][1], 1)
            return min(sides, key=length)

        path, anchor = self.schedule.anchored("base_bottom", bars, build, held, self.schedule.tail(bars.bar))
        self.schedule.in_section("K", "key", bars, [path], self.schedule.stations(bars.spacing), anchor=anchor)
        dots = offset(loop, (bars.bar.size + across.bar.size) / 2000)[1:-1]
        self.schedule.lengthwise("K", "key_distribution", across, dots)


def _layered(bars: BarSet) -> list[tuple[BarSet, float]]:
    """Each layer, and how many metres it lies inside the outer one."""
    return [(bars.outer, 0.0), (bars.inner, bars.gap / 1000)] if isinstance(bars, TwoLayers) else [(bars, 0.0)]


def _with_bent_end(path: Path, far: Path, way: int, closing: bool, tail: float, extra: float) -> Path:
    """A slab's bar with its last end bent across to the far mat, and `extra` long or more. What does not fit across
    runs back along that mat. A `closing` bar always goes across, to reinforce the slab's edge."""
    x, y = path[-1]
    rise = height_on(far, x) - y
    if not (closing or extra) or abs(rise) < _SHORTEST_LEG:
        return path
    back = extra if closing else extra - abs(rise)
    return straightened([*path, *run_along(far, x, -way * (max(back, tail) if back > 0 else 0.0))])


def _past_root(path: Path, root: float, way: int) -> Path:
    """The part of a slab's bar that is anchored: from where its own mat passes the root. A leg at its other end may
    pass the root too, going the other way, and does not count."""
    start = min(range(len(path)), key=lambda index: way * path[index][0])
    return beyond(path[start:], 0, root, way)


def _spread(line: Path, spacing: float) -> list[Point]:
    """Points along a line, its ends a little clear, no further apart than the spacing."""
    clear = min(0.03, length(line) / 4)
    run = length(line) - 2 * clear
    gaps = gaps_along(run, spacing)
    return [along(line, clear + run * i / gaps) for i in range(gaps + 1)]
