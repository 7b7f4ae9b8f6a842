"""The earth pressure that a wall's stability is checked with."""

from __future__ import annotations

from ..core.context import Study
from ..core.planes import stability_plane
from ..loads.cases import Case
from .choose_method import earth_pressure
from .thrust import EarthPressure


def stability_pressure(study: Study, case: Case) -> EarthPressure:
    """On the virtual back through the heel, or on the wall's own back. Raises OutOfRange where there is none."""
    return earth_pressure(study, case, *stability_plane(study))
