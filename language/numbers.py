"""Printing numbers. Values keep full precision everywhere else."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=400)
_WHOLE_UP_TO = 1e12  # a smaller whole number has no more than the twelve figures that are kept


def fixed(value: float, digits: int) -> str:
    """Round half up (四捨五入), as the engineer who checks the report by hand does."""
    if not math.isfinite(value):
        return "-" if math.isnan(value) else "∞" if value > 0 else "-∞"
    # Twelve figures first: 1.85 × 2.45 × 18 is 81.58499999… in binary, and 81.585 on paper.
    rounded = Decimal(f"{value:.12g}").quantize(Decimal(1).scaleb(-digits), ROUND_HALF_UP, _WIDE)
    return f"{rounded if rounded else abs(rounded):f}"


def trimmed(value: float, digits: int = 6) -> str:
    """As `fixed`, without trailing zeros."""
    if digits >= 0 and abs(value) < _WHOLE_UP_TO and value == int(value):  # as most bar spacings are
        return str(int(value))
    text = fixed(value, digits)
    return text.rstrip("0").rstrip(".") if "." in text else text
