"""The one model of the ground: which soil lies where, whichever way the project described it."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from ..geom.frame import Frame
from ..geom.outline import clockwise
from ..geom.profile import FAR, Profile
from ..geom.section import Point, Ring
from ..geom.tolerances import SLIVER
from .schema.liquefaction import GradingTable
from .schema.piles import PileSoilTable
from .schema.settlement import CompressionTable
from .soundings import Sounded

Origin = Literal["layers", "foundation", "sounding", "piles", "replacement"]
"""The key of the project file that a layer comes from. A boring log's strata count as `layers`."""

ROCKS = ("soft-rock", "weathered-rock")  # of the kinds of ground that a soil's `cliff` names
SAME_LEVEL = 1e-6  # m


class PenetrationTest(NamedTuple):
    """One standard penetration test of a boring log."""

    level: float  # the site's
    n: float
    stress: float  # kN/m²: the effective overburden there when the hole was bored
    grading: GradingTable | None = None  # of its own sample


class Soil(NamedTuple):
    """A soil, with its weights in kN/m³ and its strength in degrees and kN/m²."""

    name: str
    unit_weight: float
    submerged_unit_weight: float | None
    friction_angle: float
    cohesion: float
    soil_class: int | None = None  # 1 gravel or sand, 2 sandy soil, 3 silt or clay
    by_table: bool = False  # its pressure coefficient is to be that of 別表第二
    selected: bool = False  # chosen, imported fill
    pressure_coefficient: float | None = None
    seismic_pressure_coefficient: float | None = None
    cliff: str = "fill"  # the kind of ground, which sets the angle of its lines of influence
    from_class: bool = False  # some value of it is the standard's for its class
    from_n: bool = False  # its strength is estimated from an N value
    n_value: float | None = None
    pile: PileSoilTable | None = None  # what else a pile needs to know of it
    logged_to: float | None = None  # the site's level at which a boring log or a sounding ends in it
    compression: CompressionTable | None = None
    sounded: Sounded | None = None  # the readings that it is estimated from
    grading: GradingTable | None = None
    tests: tuple[PenetrationTest, ...] = ()  # those that a boring log has in it
    made_of: str | None = None  # of a block of columns: the name of the natural soil between them

    def strength(self, stress: float) -> float:
        """The shear strength, kN/m², under a normal stress."""
        return self.cohesion + stress * math.tan(math.radians(self.friction_angle))

    def towards(self, other: Soil, share: float) -> Soil:
        """A soil whose weights and strength lie that share of the way to the other's. It has the other's name."""
        if share >= 1:
            return other

        def mixed(own: float, others: float) -> float:
            return own + share * (others - own)

        wet, others_wet = self.submerged_unit_weight, other.submerged_unit_weight
        return other._replace(
            unit_weight=mixed(self.unit_weight, other.unit_weight),
            submerged_unit_weight=others_wet if wet is None or others_wet is None else mixed(wet, others_wet),
            friction_angle=mixed(self.friction_angle, other.friction_angle),
            cohesion=mixed(self.cohesion, other.cohesion),
        )

    def compresses_as(self, other: Soil, peat_weight: float) -> bool:
        """Whether the other's compression may stand for its own. Sounded peat takes only that of a soil as light."""
        return not (self.sounded and self.sounded.peat) or other.unit_weight < peat_weight

    def no_worse_than(self, other: Soil) -> bool:
        """Whether it bears at least as much, under any load."""
        wet, other_wet = self.submerged_unit_weight, other.submerged_unit_weight
        return (
            self.friction_angle >= other.friction_angle
            and self.cohesion >= other.cohesion
            and self.unit_weight >= other.unit_weight
            and (wet == other_wet or (wet is not None and other_wet is not None and wet >= other_wet))
        )


class Layer(NamedTuple):
    """A soil that replaces what lies under its top line, or inside its outline; later layers over earlier."""

    soil: Soil
    top: tuple[Point, ...] | None  # left to right, level beyond its ends
    outline: Ring | None
    origin: Origin = "layers"
    wall: str | None = None  # whose foundation, piles or replacement it is

    @property
    def points(self) -> tuple[Point, ...]:
        return self.top or self.outline or ()

    def in_frame(self, frame: Frame) -> Layer:
        """A layer of the site, in a wall's own coordinates."""
        return self._replace(top=self.top and frame.line(self.top), outline=self.outline and frame.ring(self.outline))

    def on_site(self, frame: Frame) -> Layer:
        """The reverse of `in_frame`."""
        outline = self.outline and clockwise([frame.site(point) for point in self.outline])
        return self._replace(top=self.top and frame.site_line(self.top), outline=outline)


class SoilBand(NamedTuple):
    """One soil between two levels of a vertical."""

    soil: Soil
    top: float
    bottom: float


class SoilMap(NamedTuple):
    """The soil at every point of a section. The air over the surface and the walls' concrete are not cut out of it."""

    fill: Soil  # wherever no layer lies
    layers: tuple[Layer, ...]  # later over earlier

    @property
    def soils(self) -> tuple[Soil, ...]:
        """Each soil once, the fill first."""
        return tuple(dict.fromkeys((self.fill, *(layer.soil for layer in self.layers))))

    def regions(self) -> list[tuple[Soil, BaseGeometry]]:
        """What is left of the fill, and then of each layer."""
        return list(zip((self.fill, *(layer.soil for layer in self.layers)), _shapes(self.layers), strict=True))

    def soils_in(self, shape: BaseGeometry) -> list[Soil]:
        """The soils that share some area with a shape."""
        return list(dict.fromkeys(soil for soil, region in self.regions() if region.intersection(shape).area > SLIVER))

    def column(self, x: float, top: float, bottom: float) -> list[SoilBand]:
        """The soils on a vertical, from the top down."""
        spans = [(layer.soil, span) for layer in self.layers for span in _spans(layer, x, top, bottom)]
        levels = sorted({top, bottom, *(y for _, span in spans for y in span if bottom < y < top)}, reverse=True)
        bands: list[SoilBand] = []
        for high, low in pairwise(levels):
            soil = next((soil for soil, (a, b) in reversed(spans) if a < (high + low) / 2 < b), self.fill)
            if bands and (bands[-1].soil == soil or high - low < SAME_LEVEL):
                bands[-1] = bands[-1]._replace(bottom=low)
            elif high - low >= SAME_LEVEL:
                bands.append(SoilBand(soil, bands[-1].bottom if bands else top, low))
        return bands


def _spans(layer: Layer, x: float, top: float, bottom: float) -> list[tuple[float, float]]:
    """The lower and upper levels of each stretch of a vertical that a layer covers."""
    if layer.top:
        return [(bottom, Profile.through(layer.top).height(x))]
    inside = shapely.Polygon(layer.outline).intersection(shapely.LineString([(x, top), (x, bottom)]))
    return [(part.bounds[1], part.bounds[3]) for part in shapely.get_parts(inside) if part.length]


@lru_cache(maxsize=16)
def _shapes(layers: tuple[Layer, ...]) -> tuple[BaseGeometry, ...]:
    """They reach FAR beyond the layers' own points, so that survey coordinates serve too."""
    points = [point for layer in layers for point in layer.points]
    left, floor, right, top = shapely.MultiPoint(points or [(0.0, 0.0)]).bounds
    left, floor, right, top = left - FAR, floor - FAR, right + FAR, top + FAR
    shapes, covered = [], shapely.Polygon()
    for layer in reversed(layers):
        own = Profile.through(layer.top).below(left, right, floor) if layer.top else shapely.Polygon(layer.outline)
        shapes.append(own.difference(covered))
        covered = covered.union(own)
    return shapely.box(left, floor, right, top).difference(covered), *reversed(shapes)
