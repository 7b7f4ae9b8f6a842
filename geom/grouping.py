"""Sorting the rows of a table into sets, without a loop over the rows."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Indices = np.ndarray
Complexes = NDArray[np.complex128]  # points or directions, as x + iy


def groups(count: int, first: Indices, second: Indices) -> Indices:
    """Equal labels for the items that a list of pairs connects."""
    labels = np.arange(count)
    while (differ := labels[first] != labels[second]).any():
        a, b = labels[first[differ]], labels[second[differ]]
        np.minimum.at(labels, np.maximum(a, b), np.minimum(a, b))
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return labels


def members(labels: Indices) -> list[Indices]:
    """The items of each label other than -1."""
    order = np.flatnonzero(labels >= 0)
    order = order[np.argsort(labels[order], kind="stable")]
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


def least_of_each(labels: Indices, values: np.ndarray) -> Indices:
    """For each label that occurs, the row with the least value."""
    order = np.lexsort((values, labels))
    return order[np.diff(labels[order], prepend=-1) != 0]


def alike(values: np.ndarray, tolerance: float, within: Indices | None = None) -> Indices:
    """Equal labels for values that lie within a tolerance of the next, and that share a label of `within`."""
    within = np.zeros(len(values), dtype=int) if within is None else within
    order = np.lexsort((values, within))
    labels = np.empty(len(values), dtype=int)
    labels[order] = np.cumsum(
        (np.diff(values[order], prepend=-np.inf) > tolerance) | (np.diff(within[order], prepend=-1) != 0)
    )
    return labels
