"""[settlement], a soil's [compression], and the standards' rules for them. docs/settlement.md explains each key."""

from typing import Annotated, Literal

from annotated_types import Interval, Len

from .facts import BASIC, KN_PER_M2, MILLIMETRES, NO_UNIT, headings, unit
from .ranges import ANY_VALUE, by_column, plausible, up_to
from .table import Coordinate, Flag, NonNegative, Number, Positive, Table, within

_STRESS = plausible(1, 4, 5000, 50_000)
_VOID_RATIO = plausible(0.1, 0.3, 15, 30)

Settlement = Annotated[Number, Interval(gt=0, le=5000), MILLIMETRES, plausible(1, 10, 300, 1000)]
Tilt = Annotated[Number, Interval(gt=0, le=200), unit("/1000"), plausible(0.2, 1, 20, 50)]
Stress = Annotated[Number, Interval(gt=0, le=100_000)]
VoidRatio = Annotated[Number, Interval(gt=0, le=40)]


class CompressionTable(Table):
    """How a soil compresses. Consolidation follows from one of `compression_index`, `mv` and `curve`."""

    compression_index: Annotated[Number, Interval(gt=0, le=20), NO_UNIT, BASIC, plausible(0.02, 0.08, 8, 15)] | None = (
        None
    )
    void_ratio: Annotated[VoidRatio | None, BASIC, _VOID_RATIO] = None
    yield_stress: Annotated[Stress | None, KN_PER_M2, BASIC, plausible(3, 10, 1000, 5000)] = None
    swelling_index: Annotated[Number, Interval(gt=0, le=5), NO_UNIT, BASIC, plausible(0.001, 0.005, 1, 3)] | None = None
    mv: Annotated[Number, Interval(gt=0, le=0.1), unit("m²/kN"), BASIC, plausible(1e-6, 2e-5, 0.01, 0.05)] | None = None
    curve: (
        Annotated[
            tuple[tuple[Stress, VoidRatio], ...],  # not a list, since a soil must be hashable
            Len(2, 50),
            NO_UNIT,
            headings("p (kN/m²)", "e"),
            by_column(_STRESS, _VOID_RATIO),
        ]
        | None
    ) = None
    liquid_limit: Annotated[Number, Interval(gt=10, le=1500), unit("%"), plausible(15, 25, 300, 1500)] | None = None
    cv: Annotated[Number, Interval(gt=0, le=1e6), unit("cm²/d"), BASIC, plausible(1, 10, 5000, 100_000)] | None = None
    drainage: Literal["one-way", "two-way"] | None = None
    modulus: Annotated[Number, within(10, 5e7), KN_PER_M2, BASIC, plausible(50, 300, 500_000, 5e7)] | None = None
    poisson_ratio: Annotated[Number, within(0, 0.5), ANY_VALUE] | None = None
    incompressible: Flag = False


class SettlementTable(Table):
    allowable: Annotated[Settlement | None, BASIC] = None
    tilt: Annotated[Tilt | None, BASIC] = None
    residual: Settlement | None = None
    after_days: Annotated[Number, within(0, 100_000), unit("d"), up_to(3650, 36_500)] | None = None
    estimate: Annotated[Flag, BASIC] = False
    bottom: Coordinate | None = None
    shown_by: Annotated[str, Len(1, 200)] | None = None


class SoftClay(Table):
    """Clay is soft under either value. It must be calculated where it might reach that share of a limit."""

    n_value: Annotated[NonNegative, up_to(10, 30)] = 4.0
    strength: Annotated[NonNegative, KN_PER_M2, up_to(60, 200)] = 25.0
    peat_weight: Annotated[NonNegative, unit("kN/m³"), up_to(15, 18)] = 13.0  # soft clay that is lighter is peat
    share: Annotated[Positive, up_to(1, 10)] = 0.3
    # A firmer clay yields at its strength over this ratio, or at so many times its overburden if that is more.
    strength_ratio: Annotated[Number, within(0.1, 1), ANY_VALUE] = 0.3
    ageing: Annotated[Number, within(1.01, 5), ANY_VALUE] = 1.2
    yield_share: Annotated[Positive, up_to(1, 10)] = 0.5  # of the allowable settlement, for such clay


class Estimates(Table):
    """pc = yield_per_qu·qu; mv = 1/(mv_divisor·c); E = modulus_per_qu·qu in clay, and modulus_per_n·N in sand."""

    yield_per_qu: Annotated[Positive, up_to(2, 4)] = 1.2
    mv_divisor: Annotated[Positive, plausible(10, 25, 150, 300)] = 80.0
    modulus_per_qu: Annotated[Positive, up_to(200, 500)] = 100.0
    modulus_per_n: Annotated[Positive, KN_PER_M2, up_to(2800, 5000)] = 1400.0
    swelling_share: Annotated[Number, within(0, 1), ANY_VALUE] = 0.1  # Cs/Cc


class SettlementRules(Table):
    allowable: Settlement = 100.0
    tilt: Tilt = 10.0
    # The ratio of added stress to overburden up to which a depth does not count, and the span of its rise.
    depth_fade: Annotated[tuple[NonNegative, Positive], up_to(0.2, 0.5)] = (0.05, 0.05)
    poisson_ratio: Annotated[Number, within(0, 0.5), ANY_VALUE] = 0.3
    soft: SoftClay = SoftClay.model_construct()
    estimates: Estimates = Estimates.model_construct()
