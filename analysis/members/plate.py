"""A thin plate fixed on three sides and free on the fourth, by the Rayleigh-Ritz method.

x runs between the two fixed sides, and s from the fixed root to the free edge. The load may vary in any way with s.
An overhang has only its first side fixed.
The curvatures are series of Legendre polynomials, which converge well at the fixed edges, where the moments matter.
"""

from __future__ import annotations

from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import legendre

from ...geom.profile import Array

_ACROSS, _ALONG, _POINTS = 10, 20, 64
_NEAR_FREE = 0.5  # the middle of the outer half; thin-plate theory is singular in the corner itself


def _basis(degrees: range, half_length: float, at: Array) -> Array:
    """Deflection, slope and curvature of each shape at points of −1…1. All start with no deflection and no slope."""
    powers = legendre.legvander(at, degrees[-1] + 2).T
    return np.array([half_length**order * terms.T @ powers[: len(terms)] for order, terms in _series(degrees).items()])


@cache
def _series(degrees: range) -> dict[int, Array]:
    """The Legendre series of each shape's deflection, slope and curvature, by how often the curvature is integrated."""
    curvature = np.eye(degrees[-1] + 1)[:, degrees]
    return {order: legendre.legint(curvature, order, lbnd=-1) for order in (2, 1, 0)}


@cache
def _quadrature() -> tuple[Array, Array]:
    return legendre.leggauss(_POINTS)


@cache
def _unit_integrals(degrees: range) -> tuple[Array, Array]:
    """Over −1…1: `_basis` at each point of the quadrature, times its weight; and the integral of the product of each
    two shapes, by the derivative of the one and of the other."""
    nodes, weights = _quadrature()
    shapes = _basis(degrees, 1.0, nodes)
    return shapes * weights, np.einsum("aip,bjp->abij", shapes * weights, shapes)


def _integrals(degrees: range, size: float) -> tuple[Array, Array]:
    """The same over a side of this size."""
    (weighted, products), scales = _unit_integrals(degrees), (size / 2) ** np.array([2.0, 1.0, 0.0])[:, None, None]
    return weighted * scales * size / 2, products * scales * scales[:, None] * size / 2


@lru_cache(maxsize=16)
def _along_at(length: float, cuts: tuple[float, ...]) -> Array:
    """The shapes from root to free edge. Every case and every strip asks for the same cuts."""
    return _basis(range(_ALONG), length / 2, 2 * np.array(cuts) / length - 1)


class Plate:
    def __init__(self, span: float, length: float, poisson: float, overhang: bool = False) -> None:
        self.span, self.length, self.poisson, self.overhang = span, length, poisson, overhang
        self.stations = length * (_quadrature()[0] + 1) / 2
        # Even degrees from 2 are fixed at both sides.
        across = range(2 * _ACROSS) if overhang else range(2, 2 * _ACROSS + 1, 2)
        (x, X), (s, S) = _integrals(across, span), _integrals(range(_ALONG), length)
        terms = (
            (X[2, 2], S[0, 0]),
            (X[0, 0], S[2, 2]),
            (poisson * X[2, 0], S[0, 2]),
            (poisson * X[0, 2], S[2, 0]),
            (2 * (1 - poisson) * X[1, 1], S[1, 1]),
        )
        of_x, of_s = map(np.array, zip(*terms, strict=True))
        # The sum of each pair's Kronecker product.
        stiffness = np.tensordot(of_x, of_s, (0, 0)).swapaxes(1, 2).reshape(len(across) * _ALONG, -1)
        # The solution for a unit of moment at each station.
        self._influence = np.linalg.solve(stiffness, np.kron(x[0].sum(axis=1)[:, None], np.eye(_ALONG))) @ s[2]
        self._mid_span_and_side = _basis(across, span / 2, np.array([_NEAR_FREE if overhang else 0.0, -1.0]))

    def solve(self, cantilever_moments: Array) -> Array:
        """The load enters as the moments that it would cause at `stations` in a plain cantilever: its work on any
        shape is ∫ M·w″ ds, which holds for point loads and for loads beyond the free edge too."""
        return (self._influence @ cantilever_moments).reshape(-1, _ALONG)

    def moments(self, solution: Array, cuts: Array) -> tuple[Array, Array, Array]:
        """At each distance from the root: along s at mid-span; across at a side; across at mid-span.
        Positive where the loaded face is in tension. An overhang's mid-span is taken near its free side."""
        x, s = self._mid_span_and_side, _along_at(self.length, tuple(cuts.tolist()))
        across, along = x[2].T @ solution @ s[0], x[0].T @ solution @ s[2]
        return along[0] + self.poisson * across[0], across[1], across[0] + self.poisson * along[0]


@lru_cache(maxsize=32)
def bay_and_overhang(span: float, length: float, poisson: float) -> tuple[Plate, Plate]:
    """The plate between two counterforts, and that which overhangs the last. The candidates of a design share them."""
    return Plate(span, length, poisson), Plate(span / 2, length, poisson, overhang=True)
