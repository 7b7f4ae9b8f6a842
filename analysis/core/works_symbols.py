"""How the volumes of earthworks are printed."""

from .notation import group

WORKS_SYMBOLS = group("m³", 3, V_dug="V_1", V_filled="V_2")
