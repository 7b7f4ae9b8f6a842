"""Where works under a base hand its load to the ground (仮想基礎面)."""

from typing import NamedTuple

FLOATING_DEPTH = 2 / 3  # of their length: where friction piles and floating columns are taken to hand over their load


class Raft(NamedTuple):
    """The equivalent raft of replaced or mixed ground, columns or piles, in the wall's frame."""

    depth: float  # m under the toe
    left: float  # the x of its front edge
    right: float
    modulus: float | None = None  # kN/m², of the works over the raft's whole width; None if they do not shorten
    added_weight: float = 0.0  # kN/m² by which the works are heavier than the ground that they replace
