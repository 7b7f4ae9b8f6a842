"""Formulas, verdicts, forces and the context of one wall: what every other part uses."""
