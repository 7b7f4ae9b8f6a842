"""The surface that a search ends on, worked again with every vertex of the section, and written down."""

from __future__ import annotations

import math

import numpy as np

from ...geom.slicing import Bases
from ...language import Text, say
from ..core.formula import SILENT, Working, present
from ..core.verdict import OutOfRange
from . import formulas as f
from .methods import LEAST_DIVISOR, METHODS, Solution, Terms
from .results import Analysis, RequiredForce, Surface
from .slices import Slices, load_slices, pivot_at, through_concrete
from .terrain import Terrain
from .trials import TrialSurface, force_lacking

_SLIVER = 1e-4  # m of base


class SolvedSurface:
    """One surface, solved. Raises OutOfRange if the method has no answer for it."""

    def __init__(
        self, terrain: Terrain, method: str, trial: TrialSurface, count: int, pivot: tuple[float, float] | None = None
    ) -> None:
        self.terrain, self.method = terrain, method
        bases = trial.bases(count, terrain.fine)
        x, y = bases.x[0], bases.y[0]
        apart = (np.diff(x) > 0) & (np.hypot(np.diff(x), np.diff(y)) > _SLIVER)
        real = np.append(True, apart) & (np.hypot(x - x[-1], y - y[-1]) > _SLIVER)
        real[-1] = True
        bases = Bases(bases.x[:, real], bases.y[:, real], bases.pivot)
        self._bases = pivot_at(bases, *pivot) if pivot else bases
        self._slices = load_slices(terrain, self._bases)
        if through_concrete(terrain, self._slices)[0]:
            raise OutOfRange(say("note.slip_cuts_concrete"))
        self._solution = self._solve(self._slices)
        self.factor = float(self._solution.factor[0])
        frame, circle = terrain.frame, self._bases.pivot
        self.surface = Surface(
            tuple(frame.site(point) for point in zip(bases.x[0].tolist(), bases.y[0].tolist(), strict=True)),
            frame.site((circle.x.item(), circle.y.item())),
            None if trial.bulge is None else circle.radius.item(),
            frame.sign,
        )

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
        factor = max(self.factor, 1e-6)
        terms = method.terms(SILENT, s, factor, theta)
        example, shown = int(np.abs(terms.driving[0]).argmax()), Working()
        one = Slices(*(v[0, min(example, v.shape[1] - 1)].item() if isinstance(v, np.ndarray) else v for v in s))
        if math.isfinite(factor):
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
            tops=np.maximum(strata.top(x - 1e-6), strata.top(x + 1e-6)) + self.terrain.frame.toe[1],
            soils=tuple(self.terrain.materials.names[index] for index in s.material[0].tolist()),
            columns={name: values[0] for name, values in columns.items() if isinstance(values, np.ndarray)},
            example=example,
            example_steps=shown.steps,
            steps=work.steps,
            remarks=self._remarks(terms),
        )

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
        required, work, s = self.terrain.case.required, Working(), self._slices
        if self.factor >= required:
            return None
        force = float(force_lacking(self.method, s, self._solution, required)[0])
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
        s, required = self._slices, self.terrain.case.required
        last = 0.0, self.factor
        for _ in range(20):
            factor = float(self._solve(s._replace(support=s.support + force * s.length / s.length.sum())).factor[0])
            if abs(factor - required) < 1e-5:
                return force
            if factor == last[1]:
                break
            last, force = (force, factor), force + (required - factor) * (force - last[0]) / (factor - last[1])
        raise OutOfRange(say("note.slip_no_solution"))
