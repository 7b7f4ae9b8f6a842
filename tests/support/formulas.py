"""Holding a `@formula` against a value worked out in the test, wherever in `analysis` the formula lies."""

import functools
import importlib
import inspect
import math
import pkgutil

import numpy as np
import pytest

import yoheki.analysis
from yoheki.analysis.core.formula import Formula


@functools.cache
def every_formula():
    modules = pkgutil.walk_packages(yoheki.analysis.__path__, "yoheki.analysis.")
    found = (item for module in modules for item in vars(importlib.import_module(module.name)).values())
    return tuple(dict.fromkeys(item for item in found if isinstance(item, Formula)))


def parameters(formula):
    return set(inspect.signature(formula.function).parameters)


class Pins:
    """`pin.name(expected, **arguments)` asserts the value of the formula of that name, on floats and on arrays."""

    def __init__(self):
        self.generic = set()  # the formulas that were pinned with every argument given, and none of them 0 or 1

    def __getattr__(self, name):
        def hold(expected, tolerance=1e-9, /, **arguments):
            named = [one for one in every_formula() if one.function.__name__ == name]
            fitting = [one for one in named if set(arguments) <= parameters(one)]
            assert fitting, f"no formula {name}({', '.join(arguments)})"
            for formula in fitting:
                assert formula(**arguments) == pytest.approx(expected, rel=tolerance, abs=1e-12)
                arrays = {key: np.array([value], dtype=float) for key, value in arguments.items()}
                assert formula(**arrays)[0] == pytest.approx(expected, rel=tolerance, abs=1e-12)
                if set(arguments) == parameters(formula) and not {0, 1} & {expected, *arguments.values()}:
                    self.generic.add(formula)

        return hold


pin = Pins()


def unit(degrees):
    """The unit vector at an angle anticlockwise from the x axis."""
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])


def slope(degrees):
    return math.tan(math.radians(degrees))


def cross(arm, force):
    """The anticlockwise moment."""
    return arm[0] * force[1] - arm[1] * force[0]


def balance(load, first, second):
    """The sizes of the two forces, along given directions, that hold a load in equilibrium."""
    return np.linalg.solve(np.column_stack([first, second]), -np.asarray(load, dtype=float))


def integral(function, start, end):
    """By Gauss's rule, which is exact for the polynomials that these tests integrate."""
    nodes, weights = np.polynomial.legendre.leggauss(24)
    half = (end - start) / 2
    return half * sum(weight * function(start + half * (node + 1)) for node, weight in zip(nodes, weights, strict=True))


def root(function, low, high):
    """Where a function changes its sign, by bisection."""
    rising = function(high) > 0
    assert (function(low) > 0) != rising
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if (function(middle) > 0) == rising else (middle, high)
    return (low + high) / 2


def greatest(function, low, high):
    """The summit of a function that has only one."""
    for _ in range(45):
        third = (high - low) / 3
        low, high = (low + third, high) if function(low + third) < function(high - third) else (low, high - third)
    return function((low + high) / 2)
