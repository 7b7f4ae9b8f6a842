"""The sounded strata whose bearing is checked beside the formula that takes the mean of the upper readings."""

from collections.abc import Iterator, Sequence

from ...geom.regions import CONTACT
from ...model.soil_map import SAME_LEVEL, Soil
from ...model.soundings import FULL_LOAD, MEAN_CLAY, Sounded
from ..core.context import Study
from .load_path import BuriedSoil

_READING = 0.25  # m: over this a reading passes from the mean to a check of its own
_LAYER = 0.75  # m, three readings: the mean may smooth over anything thinner


def beyond_the_mean(study: Study, strata: Sequence[BuriedSoil]) -> list[BuriedSoil]:
    """The formula speaks for each reading that it averages, but not for a layer of clay among them: that is checked as
    if it lay at the foot of the mean, since it can be no better for lying higher.

    Deeper readings count where they lie.
    """
    reach, ground = study.rules.foundation.sounding.depth, study.wall.ground
    averaged = {one.soil for one in strata if one.soil.sounded and one.depth < reach - SAME_LEVEL}
    floor = min(-reach, *(point.end for point in ground.soundings)) - _READING
    found = [one for one in strata if one.soil not in averaged]
    for x in (-CONTACT, CONTACT):  # a reading of no stated kind may be one soil in front of the toe, and another behind
        deeper = ground.soil_map.column(x, -reach, floor)
        found += (BuriedSoil(band.soil, -band.top) for band in deeper if band.soil in averaged)
        found += (BuriedSoil(soil, reach) for soil in _leaving(study, x, reach))
    found += (BuriedSoil(soil, reach) for soil in _weakest_clay(study, reach))
    study.note("readings_mixed", depth=reach, thickness=_LAYER, reading=_READING)
    return found


def _leaving(study: Study, x: float, reach: float) -> Iterator[Soil]:
    """A reading that ends just above the foot of the mean weakens the soil there, the more the nearer it ends."""
    *upper, foot = study.wall.ground.soil_map.column(x, _READING - reach, -reach - 2 * SAME_LEVEL)
    for soil, _, bottom in upper:
        if soil.sounded and not soil.no_worse_than(foot.soil):
            yield foot.soil.towards(soil, 1 - (reach + bottom) / _READING)


def _weakest_clay(study: Study, reach: float) -> Iterator[Soil]:
    """The layer whose mean strength as clay is the least. Any other soil in it counts as the firmest reading does.

    Sand is left out, since its strength at that depth hardly falls with its readings.
    """
    rules, bands = study.rules.foundation, study.wall.ground.soil_map.column(CONTACT, 0.0, -reach)
    firm = Sounded("clay", FULL_LOAD, rules.sounding.most_turns, False).unconfined_strength(rules.sounding_estimates)
    clays = [(own, band) for band in bands if (own := band.soil.sounded) and own.kind != "sand"]

    def strength(top: float) -> float:
        shares = (max(min(band.top, top) - max(band.bottom, top - _LAYER), 0.0) / _LAYER for _, band in clays)
        lacks = (max(firm - own.unconfined_strength(rules.sounding_estimates), 0.0) for own, _ in clays)
        return firm - sum(share * lack for share, lack in zip(shares, lacks, strict=True))

    if clays:
        edges = (edge for _, band in clays for edge in (band.top, band.bottom + _LAYER))
        least = min(strength(min(max(edge, _LAYER - reach), 0.0)) for edge in edges)
        lightest = min((band.soil for _, band in clays), key=lambda soil: soil.unit_weight)
        yield lightest._replace(name=MEAN_CLAY, friction_angle=0.0, cohesion=least / 2)
