"""A certified precast wall (大臣認定擁壁): one row of its maker's table, and the table that it comes from."""

from typing import NamedTuple

from ..geom.parts import Parts

SAME_SIZE = 0.01  # m by which a drawn wall may differ from its product


class Certified(NamedTuple):
    """The conditions of a certificate, in m, degrees and kN. None is a condition that the table does not state."""

    exposed_height: float | None = None  # at most
    backfill_angle: float | None = None  # at least
    backfill_weight: float | None = None  # at most
    foundation_angle: float | None = None  # at least
    base_friction: float | None = None  # at least
    surcharge: float | None = None  # at most, as are the rest down to the earthquakes
    slope: float | None = None
    rise: float | None = None  # of the ground over the crest
    fence: float | None = None  # its horizontal load
    fence_height: float | None = None
    fence_weight: float | None = None
    water: float | None = None  # its level above the base
    kh: float | None = None
    moderate_kh: float | None = None
    embedment: float | None = None  # at least, as are the rest
    bearing: float | None = None
    short_bearing: float | None = None
    ultimate_bearing: float | None = None
    mortar: float | None = None
    blinding: float | None = None
    base_stone: float | None = None

    def needed_bearing(self, term: str) -> float | None:
        """必要地耐力 in a `long`, `short` or `ultimate` case, kN/m². None where the table states none."""
        ultimate = self.ultimate_bearing or self.short_bearing
        return {"long": self.bearing, "short": self.short_bearing, "ultimate": ultimate}[term]


BEDS = ("mortar", "blinding", "base_stone")
"""The courses under a product, from the top down. Each is a condition, and a key of [walls.works]."""


class Product(NamedTuple):
    """One row of the table. Rows that share a name are one product, certified for several sets of conditions."""

    name: str
    line: int  # of the file
    conditions: Certified
    height: float
    base_width: float
    stem_top: float
    base_thickness: float
    length: float  # of one unit
    stem_bottom: float | None = None
    heel_tip_thickness: float | None = None
    toe: float | None = None
    haunch: float | None = None
    mass: float | None = None  # kg, of one unit
    strength: float | None = None  # of its concrete, N/mm²
    certificate: str = ""
    remarks: str = ""

    def misfit(self, parts: Parts) -> float:
        """The greatest difference, in m, between its height, base, toe and crest and those of a wall."""
        own = self.height, self.base_width, self.toe or 0.0, self.stem_top
        other = parts.height, parts.base_width, parts.toe_length, parts.crest_width
        return round(max(abs(a - b) for a, b in zip(own, other, strict=True)), 6)


class ProductList(NamedTuple):
    """A maker's table."""

    file_name: str
    products: tuple[Product, ...]
    invented: bool  # it says that it is fictitious
    footnotes: tuple[str, ...]  # lines of text among its rows
    unread: tuple[str, ...]  # the headings that were not understood


class Precast(NamedTuple):
    """What a precast wall is made of."""

    product: Product
    table: ProductList
    candidates: tuple[Product, ...]  # the rows that the project leaves open, the lightest first
    named: bool  # the project names the product
    own_shape: bool  # the project gives the outline, which must then be the product's
