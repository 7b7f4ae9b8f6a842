"""The smallest of a row of changes that passes."""

from collections.abc import Callable


def least_passing(passes: Callable[[int], object], count: int) -> int | None:
    """The least index that passes, found by lengthening strides and then halving them. Too much can fail too, so the
    strides start short."""
    low, high = -1, 0
    while not passes(high):
        if high == count - 1:
            return None
        low, high = high, min(high + 1 + high // 2, count - 1)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if passes(middle) else (middle, high)
    return high
