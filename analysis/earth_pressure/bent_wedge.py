"""The trial wedge in several soils, or in soil with cohesion.

The wedge is cut into slices parallel to the plane. Each takes the wedge's formula with the soil at its base, and the
thrust is their sum; in one soil that sum is the formula for the whole wedge. Where the friction angle changes, the slip
line is tried straight, bent by half the change, and bent by all of it. The second gives Rankine's pressure under level
layers. The third lets the whole wedge move as one body.

Cohesion can cancel a slice's push, but never makes it pull. The slices that it cancels are the zone of tension
cracks, which a surcharge makes shallower and then closes.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array, distinct
from ...geom.section import Point
from ...geom.slip_lines import Cells, Pieces
from ...geom.tolerances import TINY
from ...geom.wedge import FLATTEST, Cuts
from ...language import say
from ..core.expression import cos, sin, tan
from ..core.formula import SILENT, Working, present
from . import formulas
from .burden import Burden
from .search import SIZE, Effort, Governing
from .setting import Friction, Setting
from .trial_wedge import check_triangle_closes, closes

_BENDS = (0.0, 0.5, 1.0)  # of the change in φ
_FOOT_STEP, _DEPTH_STEP = 0.5, 2.5  # degrees
_AT_FOOT, _AT_DEPTHS = Effort(3, 17, 3, 0.001), Effort(2, 9, 3, 0.02)
_BESIDE = 1e-4  # degrees: just past the edge of a load
_SHORT_OF = 0.3  # degrees: the same, where that edge is only interpolated
_PLANE_POINTS = 400
_MANY_LINES = 300  # fewer are followed sooner all at once than in two goes
_LIGHT = 0.02  # of the soil's own thrust: a surcharge that presses less than this takes little wall friction away
_NO_SHIFT = 0.002  # m
_NO_WEIGHT = 1e-9


class _Lines(NamedTuple):
    """Slip lines and the soil over them, which no load or earthquake changes."""

    pieces: Pieces
    soil: np.ndarray  # for each piece
    weight: tuple[Array, Array]  # as `Cells.overburden` gives it
    mass: tuple[Array, Array]  # the same without buoyancy
    width: Array  # for each line
    repeated: np.ndarray  # for each line: it meets one φ alone, so it is the straight line again, and has no pieces

    def sum(self, values: np.ndarray) -> Array:
        return np.bincount(self.pieces.line, values, len(self.width)).astype(float, copy=False)


class _Slices(NamedTuple):
    """The arguments of the wedge's formula for each piece, less what is cracked."""

    W: Array
    W_h: Array
    l_s: Array | float
    phi: Array
    c: Array | float


class BentWedges:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        study, soils, plane = setting.study, setting.soils, setting.plane
        self._phi, self._c = np.array([(soil.friction_angle, soil.cohesion) for soil in soils.each]).T
        self._cohesive = bool(self._c.any())
        self._bends = _BENDS if np.ptp(self._phi) else _BENDS[:1]
        # Soil behind a weak fill is no rougher on the concrete than that fill.
        roughest = max(bed.soil.friction_angle for bed in soils.beds)
        self._wall_phi = self._phi if setting.in_soil else np.minimum(self._phi, roughest)
        # Cracks need an even load on each slice. Without them a slice's thrust is in proportion to its whole load, so
        # the lines are not cut at the loads' edges, and serve every load case.
        cuts = setting.burden.x if self._cohesive else np.empty(0)
        self._cells, self._followed = study.once(
            ("cells", setting.fan, len(soils.each), cuts.tobytes()),
            lambda: (Cells(plane, setting.fan.line, soils.regions, setting.water, cuts), {}),
        )
        self._load_edges = distinct(self._cells.edges, self._cells.under(setting.burden.x))
        wet = set(self._cells.region[self._cells.wet == 1].tolist())
        self._weights = np.array(
            [
                (soil.unit_weight, study.submerged_weight(soil) if index in wet else soil.unit_weight)
                for index, soil in enumerate(soils.each)
            ]
        )
        self.least_phi = float(self._phi[self._cells.region[self._cells.region >= 0]].min())

    @property
    def approximate(self) -> bool:
        """Whether a steep drop in the ground is taken as parallel to the plane, which it is not."""
        return self._cells.shift > _NO_SHIFT

    def effort(self, depths: Array | None) -> Effort:
        if depths is not None:
            return _AT_DEPTHS
        return _AT_FOOT if len(self._phi) > 1 else _AT_FOOT._replace(tolerance=0.0)  # lines in one soil cost little

    def angles(self, depths: Array | None) -> Array:
        steepest = max(90.0 + self.setting.plane.angle - FLATTEST, 2 * FLATTEST)
        if depths is None:
            return np.append(np.arange(FLATTEST, steepest - FLATTEST, _FOOT_STEP), steepest)[None]
        even = np.append(np.arange(_DEPTH_STEP, steepest - FLATTEST, _DEPTH_STEP), steepest) + 0.0 * depths
        if not self.setting.burden.without_concentrated:
            return even
        kinks = self.setting.fan.angles_through(self.setting.burden.x, depths) - _BESIDE  # a line load's peak is narrow
        angles = np.hstack((even, kinks, *self._bent_kinks(even, depths)))
        return np.sort(np.clip(angles, FLATTEST, steepest), axis=1)

    def _bent_kinks(self, angles: Array, depths: Array) -> Iterator[Array]:
        """For each bend, about the steepest angles at which its lines take in a concentrated load."""
        burden = self.setting.burden
        if len(self._bends) == 1:
            return
        loaded = burden.concentrated
        ends = burden.x[1:][loaded & ~np.append(loaded[1:], False)]
        exits = self._cells.surface_x(self._follow(angles, depths).width).reshape(-1, *angles.shape)
        for bent in exits[1:]:
            falling = np.minimum.accumulate(bent, axis=1)
            yield np.array([np.interp(-ends, -row, angles[0]) for row in falling]) - _SHORT_OF

    def trials(self, angles: Array, depths: Array | None, burden: Burden, friction: Friction) -> Array:
        worst, *others = self._each_bend(angles, depths, burden, friction)[0].swapaxes(0, 1)
        for other in others:
            worst = np.where(other[SIZE] > worst[SIZE], other, worst)
        return worst

    @property
    def _cracks_from_wall(self) -> bool:
        return self._cohesive and not self.setting.in_soil

    def _follow(self, angles: Array, depths: Array) -> _Lines:
        """Lines by bend, then depth, then angle. The cases of one wall share most of them."""
        key = angles.tobytes(), depths.tobytes()
        if key not in self._followed:
            grid = np.broadcast_arrays(self.setting.plane.top[1] - depths, angles, np.array(self._bends)[:, None, None])
            cells, count = self._cells, grid[0].size
            pieces, repeated = self._pieces(*(values.ravel() for values in grid))
            weight = cells.overburden(self._weights, pieces)
            mass = cells.overburden(self._weights[:, [0, 0]], pieces) if cells.wet.any() else weight
            width = np.bincount(pieces.line, pieces.run, count).astype(float, copy=False)
            width = np.where(repeated, np.tile(width[: count // len(self._bends)], len(self._bends)), width)
            self._followed[key] = _Lines(pieces, cells.region[pieces.cell], weight, mass, width, repeated)
        return self._followed[key]

    def _pieces(self, levels: Array, angles: Array, bends: Array) -> tuple[Pieces, np.ndarray]:
        """The lines' pieces; and which lines were left out, since they meet no change of φ to bend at."""
        cells, count, repeated = self._cells, len(levels) // len(self._bends), np.zeros(len(levels), bool)
        if len(self._bends) == 1 or count < _MANY_LINES:
            return cells.follow(levels, angles, bends, self._phi), repeated
        straight = cells.follow(levels[:count], angles[:count], bends[:count], self._phi)
        phi, one_phi = self._phi[cells.region[straight.cell]], np.zeros(count)
        one_phi[straight.line] = phi
        changes = np.bincount(straight.line, phi != one_phi[straight.line], count)
        repeated[count:] = np.tile(changes == 0, len(self._bends) - 1)
        if not len(own := count + np.flatnonzero(~repeated[count:])):
            return straight, repeated
        bent = cells.follow(levels[own], angles[own], bends[own], self._phi)
        return Pieces(*map(np.concatenate, zip(straight, bent._replace(line=own[bent.line]), strict=True))), repeated

    def _each_bend(
        self, angles: Array, depths: Array | None, burden: Burden, friction: Friction
    ) -> tuple[Array, _Lines, _Slices]:
        setting, shape = self.setting, (len(self._bends), *angles.shape)
        rows = np.array([[setting.plane.height]]) if depths is None else depths
        lines = self._follow(angles, rows)
        slices, pieces, alpha = self._slices(lines, angles, burden), lines.pieces, setting.plane.angle
        with np.errstate(divide="ignore", invalid="ignore"):
            if friction.slope is None:
                beta = setting.fan.mean_slope(self._cells.surface_x(lines.width))
                delta = friction.angle(SILENT, slices.phi, setting.theta, beta[pieces.line])
            else:
                beta = np.full(len(lines.width), friction.slope)
                delta = friction.angle(SILENT, self._wall_phi, setting.theta, friction.slope)[lines.soil]
            if self._cracks_from_wall:
                delta = delta * np.broadcast_to(self._contact(rows), shape).ravel()[pieces.line]
            thrusts = formulas.wedge_thrust(
                omega=pieces.angle, alpha=alpha, delta=delta, kv=setting.shaking.kv, **slices._asdict()
            )
        slant = alpha + delta
        impossible = np.zeros(len(lines.width), bool)
        if (pieces.angle - slices.phi - slant).min(initial=0.0) < -85.0:
            opening = cos(pieces.angle - slices.phi - slant)
            impossible = lines.sum(~closes(opening, depths)) > 0
            if depths is None:
                check_triangle_closes(-lines.sum(thrusts * opening), np.where(lines.sum(opening <= 0), -1.0, 1.0))
        horizontal, vertical = lines.sum(thrusts * cos(slant)), lines.sum(thrusts * sin(slant))
        size = lines.sum(thrusts) if friction.slope is None else horizontal
        size = np.where(impossible | lines.repeated | ~np.isfinite(size), -np.inf, size)
        return np.array([size, horizontal, vertical, beta]).reshape(4, *shape), lines, slices

    def _slices(self, lines: _Lines, angles: Array, burden: Burden) -> _Slices:
        pieces, shaking = lines.pieces, self.setting.shaking
        loads, phi = self._loads(lines, angles, burden), self._phi[lines.soil]
        shaken = loads.get("Q", 0.0)
        down = lines.weight[0] + shaken + loads.get("Q_v", 0.0)
        push = shaking.kh * (lines.mass[0] + shaken) + loads.get("Q_h", 0.0)
        if not self._cohesive:
            return _Slices(down * pieces.run, push * pieces.run, 0.0, phi, 0.0)
        # Along a piece the load grows evenly, so the part that is driven harder than some figure lies at one end.
        c, length = self._c[lines.soil], pieces.gradient / sin(pieces.angle)
        down_growth, push_growth = lines.weight[1], shaking.kh * lines.mass[1]
        of_down, of_push = (1 - shaking.kv) * sin(pieces.angle - phi), cos(pieces.angle - phi)
        drive, growth = down * of_down + push * of_push, down_growth * of_down + push_growth * of_push
        driven, sliding = (
            np.clip(0.5 + (drive - level) / np.maximum(np.abs(growth), _NO_WEIGHT), 0.0, 1.0)
            for level in (0.0, c * length * cos(phi))
        )
        cracked = driven - sliding
        offset = np.sign(growth) * (1 - driven - sliding) / 2  # of the cracked part's middle from the piece's
        W, W_h = (
            (mean - cracked * (mean + offset * change)) * pieces.run
            for mean, change in ((down, down_growth), (push, push_growth))
        )
        return _Slices(W, W_h, sliding * length * pieces.run, phi, c)

    def _loads(self, lines: _Lines, angles: Array, burden: Burden) -> dict[str, Array]:
        """On each piece, for a metre of its run."""
        pieces, edges, loads = lines.pieces, self._load_edges, {}
        x, ends, runs = self._cells.surface_x(edges), pieces.u + pieces.run, np.maximum(pieces.run, TINY)
        for name, sums in burden.between(x[0], x).items():
            loads[name] = (np.interp(ends, edges, sums) - np.interp(pieces.u, edges, sums)) / runs
        if extra := self.setting.weight_over_the_top(SILENT, angles):
            each = np.tile(extra["Q_e"].ravel(), len(self._bends)) / np.maximum(lines.width, _NO_WEIGHT)
            loads["Q"] = loads["Q"] + each[pieces.line]
        return loads

    def _contact(self, depths: Array) -> Array:
        """The share of the thrust, down to each depth, that brings wall friction with it.

        Unloaded soil would crack away from the concrete near the top. What a surcharge presses against it there is
        taken as frictionless. The shares are those of Rankine's pressure."""
        soils, height = self.setting.soils, self.setting.plane.height
        edges = np.linspace(0.0, height, _PLANE_POINTS + 1)
        middles = (edges[1:] + edges[:-1]) / 2
        phi, c = np.array([(bed.soil.friction_angle, bed.soil.cohesion) for bed in soils.beds])[soils.bed_at(middles)].T
        root = tan(45 - phi / 2)
        own = root**2 * soils.overburden(middles)
        unloaded = own - 2 * c * root
        pressure = np.maximum(unloaded + root**2 * self.setting.surcharge, 0.0)
        return np.interp(
            depths, edges[1:], 1 - np.cumsum(pressure * (unloaded < 0)) / np.cumsum(pressure + _LIGHT * own)
        )

    def record(self, work: Working, omega: float, friction: Friction) -> Governing:
        setting, plane = self.setting, self.setting.plane
        found, lines, slices = self._each_bend(np.array([[omega]]), None, setting.burden, friction)
        bend = int(found[0].argmax())
        own, pieces = np.flatnonzero(lines.pieces.line == bend).tolist(), lines.pieces
        if setting.in_soil:
            work.given("beta", friction.slope)
        elif self._cohesive and (contact := float(self._contact(np.array(plane.height)))) < 1:
            contact = work.given("r_c", contact, say("term.frictionless_crack"))
            friction = friction._replace(share=contact * (friction.share or 0.0))
        stretches = [list(run) for _, run in groupby(own, lambda i: (lines.soil[i], pieces.angle[i]))]
        parts = [self._record_stretch(work, lines, slices, run, friction, len(stretches) > 1) for run in stretches]
        force, delta = parts[0] if parts else (0.0, 0.0)
        if len(parts) > 1:
            _, horizontal, vertical, _ = found[:, bend, 0, 0].tolist()
            sums = {"P_H": work.given("P_H", horizontal, "Σ P·cos(α + δ)")}
            sums["P_V"] = work.given("P_V", vertical, "Σ P·sin(α + δ)")
            force = math.copysign(work(formulas.whole_thrust, **sums), horizontal)
            delta = math.degrees(math.atan2(vertical, abs(horizontal))) - plane.angle
        slip_line = (plane.foot, *self._slip_line(lines, slices, stretches))
        cuts = Cuts(slip_line[-1][0], sum(map(math.dist, slip_line, slip_line[1:])), mean_slope=friction.slope)
        return Governing(force, delta, cuts, setting.fan.outline(slip_line), float(slices.phi[own[-1]]) if own else 0.0)

    def _record_stretch(
        self, work: Working, lines: _Lines, slices: _Slices, run: list[int], friction: Friction, several: bool
    ) -> tuple[float, float]:
        """P and δ of the slices over one straight stretch of the slip line."""
        setting, pieces, index = self.setting, lines.pieces, int(lines.soil[run[0]])
        soil, shaking = setting.soils.each[index], setting.shaking
        if several:
            foot, top = float(pieces.y[run[0]]), float((pieces.y + pieces.run * pieces.gradient)[run[-1]])
            work.given("phi", soil.friction_angle, say("term.stretch", soil=soil.name, foot=foot, top=top))
        angles = {"omega": work.given("omega", pieces.angle[run[0]]), "phi": soil.friction_angle}
        delta = friction.angle(work, float(self._wall_phi[index]), setting.theta, friction.slope)
        terms = {"W": work.given("W", slices.W[run].sum(), say("term.less_cracked") if soil.cohesion else "")}
        if push := slices.W_h[run].sum():
            terms["W_h"] = work.given("W_h", push)
        if soil.cohesion:
            terms |= {"c": soil.cohesion, "l_s": work.given("l_s", np.asarray(slices.l_s)[run].sum())}
        terms |= present(kv=shaking.kv)
        symbol = "P_part" if several else "P"
        return work(formulas.wedge_thrust, symbol, alpha=setting.plane.angle, delta=delta, **angles, **terms), delta

    def _slip_line(self, lines: _Lines, slices: _Slices, stretches: list[list[int]]) -> list[Point]:
        """Its bends and its end; or the bottom and top of the crack at which it ends."""
        pieces, cells = lines.pieces, self._cells
        ends = [
            (float(pieces.u[i] + pieces.run[i]), float(pieces.y[i] + pieces.run[i] * pieces.gradient[i]))
            for *_, i in stretches
        ]
        if self._cohesive and stretches and self._c[lines.soil[last := stretches[-1][0]]]:
            held = float(np.asarray(slices.l_s)[stretches[-1]].sum())
            run = held * sin(float(pieces.angle[last])) / float(pieces.gradient[last])
            u, y = float(pieces.u[last] + run), float(pieces.y[last] + run * pieces.gradient[last])
            ends[-1:] = [(u, y), (u, cells.surface_y(u))]
        return [cells.place(u, y) for u, y in ends]
