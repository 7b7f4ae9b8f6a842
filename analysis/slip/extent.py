"""How far and how deep a search goes, and the weak strata that decide it. All in the project's own coordinates."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...geom.daylight import circle_stretches
from ...geom.profile import Profile
from ...model.project import Project, Site
from ...model.rules.general import Rules
from ...model.schema.slope import SlopeTable
from ...model.soil_map import Soil, SoilBand
from ..core.soft_ground import is_loose, soft_strata, verticals
from .site import Box, Extent, site_walls

# In sizes: the height of the slope, or the width of a base if that is more.
_USUAL_DEPTH = 1.5  # under the lowest point
_NEAR = 3.0  # a weak stratum that starts within this depth is reached, and gone through if it is no thicker
_MARGIN = 0.05  # under a stratum that is gone through
_REACH = 3.0  # how far the search goes beyond the slope, in depths from its top to the bottom
_FURTHER = 3.0  # times as deep or as wide, for the search that tests an assumed limit
_THIN = 0.5  # the thickest seam
_WEAKER = 0.75  # of the strength of a stratum above


class WeakGround(NamedTuple):
    """What the weak strata of a section ask of the search."""

    bottom: float  # a level that reaches them all
    seams: tuple[str, ...]  # the soils of those that are thin, and lie on something stronger
    cut_off: bool  # a soft stratum under a wall lies wholly under the bottom that the project gives
    soft_floor: bool  # the soil at `bottom` is weak, so that deeper surfaces may be worse


def weak_ground(project: Project, site: Site, box: Box, rules: Rules, shaken: bool) -> WeakGround:
    """Look at the section's strata on several verticals. `shaken` says that a wall is checked for earthquakes."""
    left, low, right, high = box
    walls = site_walls(project)
    size = max(high - low, 2.0, *(wall.parts.base_width for wall in walls))
    soft = [
        SoilBand(band.soil, band.top + wall.frame.toe[1], band.bottom + wall.frame.toe[1])
        for wall in walls
        for band in soft_strata(wall, wall.ground.soil_map, rules, shaken)
    ]
    surface, floor = Profile.through(site.surface), low - 5 * _NEAR * size
    columns = [
        site.soil_map.column(x, surface.height(x), floor) for x in verticals(site.soil_map, left - size, right + size)
    ]
    weak, seams = list(soft), {}
    for column in columns:
        for band, seam in _weak_bands(column, size, site.bottom):
            if band.top > low - _NEAR * size:
                weak.append(band)
                if seam:
                    seams[band.soil.name] = None
    reached = (
        band.bottom - _MARGIN * size if band.top - band.bottom <= _NEAR * size else band.top - size for band in weak
    )
    bottom = min([low - _USUAL_DEPTH * size, *reached])
    lowest = (band.soil for column in columns for band in column if band.bottom < bottom <= band.top)
    return WeakGround(
        bottom,
        tuple(seams),
        site.bottom is not None and any(band.top <= site.bottom + _MARGIN * size for band in soft),
        any(is_loose(soil, soil.unit_weight * (high - bottom)) for soil in lowest),
    )


def _weak_bands(column: list[SoilBand], size: float, bottom: float | None) -> Iterator[tuple[SoilBand, bool]]:
    """Each stratum that is loose, or much weaker than one above it; and whether it is a seam."""
    overburden = 0.0
    for index, band in enumerate(column):
        stress = overburden + band.soil.unit_weight * min(band.top - band.bottom, size) / 2
        overburden += band.soil.unit_weight * (band.top - band.bottom)
        above = max((other.soil.strength(stress) for other in column[:index]), default=0.0)
        if is_loose(band.soil, stress + band.soil.unit_weight * size) or band.soil.strength(stress) < _WEAKER * above:
            under = column[index + 1].soil if index + 1 < len(column) else None
            yield band, index > 0 and _is_seam(band, under, stress, size, bottom)


def _is_seam(band: SoilBand, under: Soil | None, stress: float, size: float, bottom: float | None) -> bool:
    if bottom is not None and band.bottom <= bottom < band.top:
        return band.top - bottom <= _THIN * size
    thin = band.top - band.bottom <= _THIN * size
    return bool(under and thin and under.strength(stress) > band.soil.strength(stress))


def extent_of(site: Site, box: Box, table: SlopeTable, bottom: float, wider: bool = False) -> Extent:
    """The range of a search down to a bottom, widened to hold whatever the user names."""
    left, _, right, high = box
    reach = _REACH * max(high - bottom, 1.0) * (_FURTHER if wider else 1.0)
    points = list(table.surface or ())
    if table.circle:
        points += circle_stretches(site.surface, table.circle.centre, table.circle.radius)[0]
        points += [(table.circle.centre[0] + way * table.circle.radius, 0.0) for way in _overhangs(site, table)]
    xs = [*(x for x, _ in points), *(table.exit or ()), *(table.entry or ())]
    return Extent(min([left - reach, *(x - 1 for x in xs)]), max([right + reach, *(x + 1 for x in xs)]), bottom)


def _overhangs(site: Site, table: SlopeTable) -> list[int]:
    """The sides on which the given circle meets the ground above its centre: -1 is its left."""
    assert table.circle
    ends = circle_stretches(site.surface, table.circle.centre, table.circle.radius)[0]
    return [way for way, (_, y) in zip((-1, 1), ends, strict=True) if y > table.circle.centre[1]]


def deeper_bottom(box: Box, bottom: float) -> float:
    """The level to which an assumed bottom is lowered, to see whether the factor goes on falling."""
    return box.low - _FURTHER * (box.low - bottom)
