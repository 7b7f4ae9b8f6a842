"""The surface that a search ends on, worked again with every vertex of the section, and written down."""

from __future__ import annotations

import math

import numpy as np

from ...geom.slicing import Bases
from ...geom.tolerances import HAIR
from ...language import Text, say
from ..core.formula import SILENT, Step, Working, present
from ..core.verdict import OutOfRange
from . import formulas as f
from .cracks import SHALLOWEST, crack_thrust, crack_top, crack_water
from .methods import LEAST_DIVISOR, METHODS, Solution, Terms
from .results import Analysis, CrackFace, RequiredForce, Surface
from .slices import Slices, load_slices, pivot_at, through_concrete
from .terrain import Terrain
from .trials import TrialSurface, force_lacking

_LEAST_BASE = 1e-4  # m of base
_MOST_PLACINGS, _FAR_FROM_FAILING = 4, 100.0
_LEAST_FACTOR = 1e-6  # strengths are divided by the factor
_BALANCED = 1e-5  # a factor this near to the required one has reached it


class SolvedSurface:
    """One surface, solved, with the `walls` that its mass carries. Raises OutOfRange if the method has no answer."""

    def __init__(
        self, terrain: Terrain, method: str, trial: TrialSurface, count: int, pivot: tuple[float, float] | None = None
    ) -> None:
        self.terrain, self.method = terrain, method
        bases = trial.bases(count, terrain.fine)
        x, y = bases.x[0], bases.y[0]
        real, run = np.hypot(x - x[-1], y - y[-1]) > _LEAST_BASE, x[1:] - x[:-1]
        real[1:] &= (run > 0) & (np.hypot(run, y[1:] - y[:-1]) > _LEAST_BASE)
        real[-1] = True
        bases = Bases(x[real][None], y[real][None], bases.pivot)
        self._bases = pivot_at(bases, *pivot) if pivot else bases
        self._slices = load_slices(terrain, self._bases)
        if through_concrete(terrain, self._bases, self._slices)[0]:
            raise OutOfRange(say("note.slip_cuts_concrete"))
        self._solution = self._solve(self._slices)
        self._at_required = self._slices, self._solution
        self.factor = float(self._solution.factor[0])
        if terrain.live is not None:
            self._place_live_loads()
        frame, circle = terrain.frame, self._bases.pivot
        self.surface = Surface(
            tuple(frame.site(point) for point in zip(bases.x[0].tolist(), bases.y[0].tolist(), strict=True)),
            frame.site((circle.x.item(), circle.y.item())),
            None if trial.bulge is None else circle.radius.item(),
            frame.sign,
            self._crack(),
        )
        self.walls = tuple(
            name
            for name, ring in terrain.walls.items()
            if x[0] <= ring[:, 0].min() + _LEAST_BASE and ring[:, 0].max() - _LEAST_BASE <= x[-1]
        )

    @property
    def soils(self) -> set[str]:
        """The names of the soils that it passes through."""
        return {self.terrain.materials.names[index] for index in self._slices.material[0].tolist()}

    def _place_live_loads(self) -> None:
        """They were placed as is worst at the required factor. Place them as is worst at this surface's own."""
        for _ in range(_MOST_PLACINGS):
            slices = load_slices(self.terrain, self._bases, min(self.factor, _FAR_FROM_FAILING))
            solution = METHODS[self.method].solve(slices)
            if not solution.factor[0] < self.factor:
                return
            self._slices, self._solution, self.factor = slices, solution, float(solution.factor[0])

    def _crack(self) -> CrackFace | None:
        terrain, bases = self.terrain, self._bases
        if terrain.crack is None or (top := crack_top(terrain, bases).item()) < bases.y[0, -1] + SHALLOWEST:
            return None
        levels = [water.level.item() for water in crack_water(terrain, bases) if water.level > water.floor]
        datum = terrain.frame.toe[1]
        return CrackFace(datum + top, datum + min(max(levels), top) if levels else None)

    def _solve(self, slices: Slices) -> Solution:
        solution = METHODS[self.method].solve(slices)
        if np.isnan(solution.factor[0]):
            raise OutOfRange(
                say("note.slip_bad_pivot" if self.method == "two-dimensional" else "note.slip_no_solution")
            )
        return solution

    def analysis(self) -> Analysis:
        s, method = self._slices, METHODS[self.method]
        theta = None if self._solution.theta is None else float(self._solution.theta[0])
        factor = max(self.factor, _LEAST_FACTOR)
        terms = method.terms(SILENT, s, factor, theta)
        example, shown = int(np.abs(terms.driving[0]).argmax()), Working()
        one = Slices(*(v[0, min(example, v.shape[1] - 1)].item() if isinstance(v, np.ndarray) else v for v in s))
        if math.isfinite(factor):
            self._own_values(shown, one)
            method.terms(shown, one, factor, theta)
        work = Working()
        if theta is not None:
            work.given("theta_slices", math.degrees(theta))
        sums = self._sums(work, terms)
        if math.isfinite(factor):
            work(f.factor if terms.arm is None else f.moment_factor, **sums)
        names = ("S_i", "T_i") if terms.arm is None else ("MR_i", "MD_i")
        columns = {
            "b_i": s.width,
            "l_i": s.length,
            "alpha": np.degrees(np.arctan2(s.sin, s.cos)),
            "c": s.cohesion,
            "phi": np.degrees(np.arctan(s.friction)),
            "W_i": s.weight,
            "We_i": s.shaken if s.kh and not np.allclose(s.shaken, s.weight) else None,
            "Hw_i": s.thrust,
            "u_i": s.pressure,
            **dict(terms.more),
            "N_i": terms.normal,
            names[0]: terms.resisting,
            names[1]: terms.driving,
        }
        strata, x = self.terrain.strata, self._bases.x[0]
        return Analysis(
            factor=self.factor,
            surface=self.surface,
            theta=None if theta is None else math.degrees(theta),
            tops=np.maximum(strata.top(x - HAIR), strata.top(x + HAIR)) + self.terrain.frame.toe[1],
            soils=tuple(self.terrain.materials.names[index] for index in s.material[0].tolist()),
            columns={name: values[0] for name, values in columns.items() if isinstance(values, np.ndarray)},
            example=example,
            example_steps=shown.steps,
            steps=work.steps,
            remarks=self._remarks(terms),
            crack_steps=self._crack_steps(),
            kv=self.terrain.case.kv,
        )

    def _own_values(self, work: Working, one: Slices) -> None:
        """Write down how one slice came by its cohesion and its weight, where they are not plain."""
        materials, kv = self.terrain.materials, self.terrain.case.kv
        top, gain = float(materials.cohesion[one.material]), float(materials.gain[one.material])
        if gain:
            work(f.cohesion_at_depth, c_top=top, k_gain=gain, z_i=(one.cohesion - top) / gain)
        if kv:
            work(f.shaken_weight, W0_i=one.weight + kv * one.shaken, kv=kv, We_i=one.shaken)

    def _crack_steps(self) -> tuple[Step, ...]:
        terrain, bases, work = self.terrain, self._bases, Working()
        if not (terrain.crack and self.surface.crack):
            return ()
        x, top, materials = bases.x[0, -1:], crack_top(terrain, bases)[0], terrain.materials
        if terrain.crack.depth is None and terrain.crack.share:
            soil = int(terrain.strata.material_at(x - _LEAST_BASE, top - SHALLOWEST)[0])
            phi = math.degrees(math.atan(materials.friction[soil]))
            work(f.tension_depth, c=float(materials.cohesion[soil]), gamma=float(materials.weight[soil]), phi=phi)
        work.given("z_crack", top.item() - bases.y[0, -1])
        wet = [water for water in crack_water(terrain, bases) if water.level > water.floor]
        if len(wet) == 1 and wet[0].level <= top + SHALLOWEST:
            work(f.crack_thrust, gamma_w=terrain.water_weight, z_water=(wet[0].level - wet[0].floor).item())
        elif wet:
            force = crack_thrust(terrain._replace(ponded=False), bases)[0].item()
            work.given("V_crack", force, say("report.slip_crack_both"))
        return work.steps

    def _sums(self, work: Working, terms: Terms) -> dict[str, float]:
        names = ("sum_S", "sum_T", "P_slip") if terms.arm is None else ("sum_MR", "sum_MD", "MP_slip")
        held = float(np.sum(self._slices.support * (1.0 if terms.arm is None else terms.arm)))
        sums = {names[0]: terms.resisting.sum(), names[1]: terms.driving.sum(), **present(**{names[2]: held})}
        return {name: work.given(name, value) for name, value in sums.items()}

    def _remarks(self, terms: Terms) -> tuple[Text, ...]:
        s, found = self._slices, []
        gripping = s.friction > 0
        lifted = s.weight < s.pressure * s.width if terms.normal is None else terms.normal <= 0
        if count := int((lifted & gripping).sum()):
            found.append(say("note.slip_tension" if self.method == "spencer" else "note.slip_lifted", count=count))
        if terms.divisor is not None and (count := int(((terms.divisor < LEAST_DIVISOR) & gripping).sum())):
            found.append(say("note.slip_small_divisor", count=count, limit=LEAST_DIVISOR))
        if self.terrain.support and self.terrain.support.force and not np.any(s.support):
            found.append(say("note.slip_support_missed"))
        return tuple(found)

    def need(self) -> RequiredForce | None:
        required, work, (s, solution) = self.terrain.case.required, Working(), self._at_required
        if self.factor >= required:
            return None
        force = float(force_lacking(s, solution, required)[0])
        work.given("F_planned", required)
        if self.method == "spencer":
            force = work.given("P_needed", self._balanced(force), say("report.slip_by_iteration"))
        elif self.method == "two-dimensional":
            force = work.given("P_needed", force, say("report.slip_by_mean_arm"))
        else:
            sums = self._sums(work, METHODS[self.method].terms(SILENT, s, required, None))
            force = work(f.force_needed, F_planned=required, **sums)
        return RequiredForce(force, self.factor, self.surface, work.steps)

    def _balanced(self, force: float) -> float:
        """The force, spread evenly along the surface, with which the factor is the required one: by secants."""
        (s, solution), required = self._at_required, self.terrain.case.required
        last = 0.0, float(solution.factor[0])
        for _ in range(20):
            factor = float(self._solve(s._replace(support=s.support + force * s.length / s.length.sum())).factor[0])
            if abs(factor - required) < _BALANCED:
                return force
            if factor == last[1]:
                break
            last, force = (force, factor), force + (required - factor) * (force - last[0]) / (factor - last[1])
        raise OutOfRange(say("note.slip_no_solution"))
