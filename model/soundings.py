"""Screw weight soundings (スクリューウエイト貫入試験, SWS), and what several of them say of the ground together."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from ..geom.frame import Frame
from .schema.foundation import SoundingEstimates

Kind = Literal["sand", "clay"]
FULL_LOAD = 1.0  # kN: the rod is turned only under this
MEAN_CLAY = "SWS mean"  # the name of a soil that stands for several readings
_DECIMALS = 6  # of a level in metres


class Sounded(NamedTuple):
    """What the rod met in one stratum."""

    kind: Kind | None  # None where it is not stated, or where the points disagree: the safer of the two is meant
    load: float  # Wsw, kN
    turns: float  # Nsw, half turns per metre
    sinks: bool  # by itself (自沈), through all of the stratum or a part
    peat: bool = False  # the report names it so; the rod itself cannot tell peat from clay

    def n_value(self, rule: SoundingEstimates, kind: Kind | None = None) -> float:
        """換算N値, as its own kind or as the one asked for; the lesser of the two where there is neither."""
        kind, turns = kind or self.kind, min(self.turns, rule.most_turns)
        factors = (rule.sand, rule.clay) if kind is None else (getattr(rule, kind),)
        return min(per_load * self.load + per_turn * turns for per_load, per_turn in factors)

    def unconfined_strength(self, rule: SoundingEstimates) -> float:
        """一軸圧縮強さ qu, kN/m², if it is clay."""
        return rule.strength[0] * self.load + rule.strength[1] * min(self.turns, rule.most_turns)


class SoundingRow(NamedTuple):
    """One row of a survey report. It reaches from the row above down to its depth."""

    depth: float  # m under the ground of the test
    sounded: Sounded
    soil_name: str = ""  # 推定土質, as written
    remark: str = ""  # 記事
    obstacle: bool = False  # the remark names a stone or rubble


class SoundedBand(NamedTuple):
    """What was met between two levels."""

    sounded: Sounded
    top: float
    bottom: float
    point: str  # the name of the sounding


class Sounding(NamedTuple):
    """One point. Its place and its levels are the site's, or those of a wall's frame."""

    name: str
    level: float  # of the ground from which its depths are measured
    readings: tuple[SoundingRow, ...]
    x: float | None = None  # None where its place on the section is not known
    water_depth: float | None = None
    firm_below: bool = False  # the ground under its end is known to be no worse than its last reading
    walls: tuple[str, ...] = ()  # those that it is meant for; none means whichever are near
    retained: bool | None = None  # whether the ground that it met above a base stays behind the wall; None if not said
    own: bool = False  # it is a wall's `foundation.sounding`
    dry: bool = False  # its report says that it met no water

    @property
    def end(self) -> float:
        """The level at which it stopped."""
        return round(self.level - self.readings[-1].depth, _DECIMALS)

    @property
    def bands(self) -> list[SoundedBand]:
        """Each reading between its levels, from the top down."""
        levels = [round(self.level - depth, _DECIMALS) for depth in (0.0, *(one.depth for one in self.readings))]
        spans = zip(self.readings, pairwise(levels), strict=True)
        return [SoundedBand(reading.sounded, top, bottom, self.name) for reading, (top, bottom) in spans]

    def bands_to(self, level: float) -> list[SoundedBand]:
        """The same, with the last going on down to a level if the ground below is known to be firm."""
        *upper, last = self.bands
        return [*upper, last._replace(bottom=min(last.bottom, level)) if self.firm_below else last]

    def in_frame(self, frame: Frame) -> "Sounding":
        """A point of the site, in a wall's own coordinates."""
        level = round(self.level - frame.toe[1], _DECIMALS)
        return self._replace(level=level, x=None if self.x is None else frame.x(self.x))


def weakest_bands(points: Sequence[Sounding], top: float = math.inf) -> list[SoundedBand]:
    """At each level under `top`, the least resistance that any of the points met there. Like bands are joined."""
    floor = min((point.end for point in points), default=0.0)
    every = [band for point in points for band in point.bands_to(floor) if band.bottom < top]
    levels = sorted({min(level, top) for band in every for level in (band.top, band.bottom)}, reverse=True)
    found: list[SoundedBand] = []
    for high, low in pairwise(levels):
        if not (here := [band for band in every if band.bottom <= low and high <= band.top]):
            continue
        least = min(here, key=lambda band: (band.sounded.load, band.sounded.turns))
        kinds: set[Kind | None] = {band.sounded.kind for band in here}
        turns, sinks = min(band.sounded.turns for band in here), any(band.sounded.sinks for band in here)
        peat = any(band.sounded.peat for band in here)
        sounded = Sounded(kinds.pop() if len(kinds) == 1 else None, least.sounded.load, turns, sinks, peat)
        if found and found[-1].sounded == sounded and found[-1].bottom == high:
            found[-1] = found[-1]._replace(bottom=low)
        else:
            found.append(SoundedBand(sounded, high, low, least.point))
    return found


def sinking_bands(points: Sequence[Sounding], limits: Sequence[tuple[float, float]]) -> Iterator[SoundedBand]:
    """The readings under level 0 that call for a check of settlement. Each limit is a depth, and a load in kN."""
    for band in (band for point in points for band in point.bands if band.sounded.sinks and band.bottom < 0):
        if any(-band.top < depth and band.sounded.load <= load for depth, load in limits):
            yield band._replace(top=min(band.top, 0.0))
