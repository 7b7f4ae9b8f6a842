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


class Need(NamedTuple):
    """The force along the surface that brings the neediest surface to the required factor."""

    force: float
    factor: float
    surface: Surface
    steps: tuple[Step, ...]


class Deep(NamedTuple):
    """The worst of the surfaces that pass under these walls."""

    walls: tuple[str, ...]
    factor: float
    surface: Surface


class Finding(NamedTuple):
    """One case by one method."""

    case: SlipCase
    method: str
    mode: str  # "circular", "non-circular" or "given"
    check: Check
    critical: Analysis | None = None
    need: Need | None = None
    deep: tuple[Deep, ...] = ()
    grid: FactorMap | None = None
    edges: tuple[str, ...] = ()  # the limits of the search on which the minimum lies
    tried: int = 0
    unsolved: int = 0

    @property
    def margin(self) -> float:
        return self.critical.factor / self.case.required if self.critical else math.inf


class SlopeResult(NamedTuple):
    checks: tuple[Check, ...]
    notes: tuple[Text, ...]
    findings: tuple[Finding, ...] = ()
    fill: Fill | None = None
    extent: Extent | None = None
    stress: str = "effective"

    @property
    def governing(self) -> Finding | None:
        return min((item for item in self.findings if item.critical), key=lambda item: item.margin, default=None)
