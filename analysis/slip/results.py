"""What a check of global slip returns. Places are in the project's own coordinates."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...geom.profile import Array
from ...geom.section import Point
from ...language import Text
from ..core.formula import Step
from ..core.verdict import Check
from .cases import SlipCase
from .circles import FactorMap
from .fill import Fill
from .site import Extent


class Surface(NamedTuple):
    """A slip surface."""

    points: tuple[Point, ...]  # the slices' bottom corners, from the toe to the head
    centre: Point  # of the circle, or of moments
    radius: float | None  # None for a polyline
    sign: int  # +1 where it slides to the left


class Analysis(NamedTuple):
    """One surface by one method, slice by slice."""

    factor: float
    surface: Surface
    theta: float | None  # Spencer's, in degrees
    tops: Array  # the ground over each corner
    soils: tuple[str, ...]  # at each slice's base
    columns: dict[str, Array]  # by symbol, from the toe
    example: int  # the slice whose working is shown
    example_steps: tuple[Step, ...]
    steps: tuple[Step, ...]
    remarks: tuple[Text, ...]


class RequiredForce(NamedTuple):
    """The force along the surface that brings the neediest surface to the required factor."""

    force: float
    factor: float
    surface: Surface
    steps: tuple[Step, ...]


class UnderWalls(NamedTuple):
    """The worst of the surfaces that pass under these walls."""

    walls: tuple[str, ...]
    factor: float
    surface: Surface


class MethodResult(NamedTuple):
    """One case by one method."""

    case: SlipCase
    method: str
    mode: str  # "circular", "non-circular" or "given"
    check: Check
    critical: Analysis | None = None
    need: RequiredForce | None = None
    deep: tuple[UnderWalls, ...] = ()
    grid: FactorMap | None = None
    edges: tuple[str, ...] = ()  # the limits of the search on which the minimum lies
    tried: int = 0
    unsolved: int = 0

    @property
    def margin(self) -> float:
        return self.critical.factor / self.case.required if self.critical else math.inf


class SlopeResult(NamedTuple):
    """The verdicts and results of global slip."""

    checks: tuple[Check, ...]
    notes: tuple[Text, ...]
    findings: tuple[MethodResult, ...] = ()
    fill: Fill | None = None
    extent: Extent | None = None
    stress: str = "effective"

    @property
    def governing(self) -> MethodResult | None:
        return min((item for item in self.findings if item.critical), key=lambda item: item.margin, default=None)


Finding = MethodResult
