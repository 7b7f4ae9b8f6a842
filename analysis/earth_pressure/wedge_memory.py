"""What trial wedges gave, kept from one check to the next while many walls are tried on one site.

The wedges behind a plane know nothing of the wall in front of it. Candidates whose heels end at one place share them,
and so do the neighbours of a wall that is being changed. An ordinary check keeps nothing.
"""

import hashlib
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace

import numpy as np
import shapely

from ...geom.profile import FAR, Array, distinct
from ...geom.wedge import Plane
from ...language import Text
from .burden import Burden
from .setting import Setting
from .thrust import EarthPressure

_DIGITS = 6  # numbers that agree to as many decimals are the same: a wall's frame moves with its toe
_MOST_KEPT = 1500  # pressures, of some 20 kB each
_HORIZON = FAR / 4  # m from the plane: what is further off is as good as endless

_Memory = OrderedDict[Hashable, tuple[EarthPressure, dict[Text, None]]]
"""Pressures with their notes, by all that they were worked out from. The longest unused come first."""
_IN_USE: ContextVar[_Memory | None] = ContextVar("wedge_memory", default=None)


@contextmanager
def keeping_wedges() -> Iterator[None]:
    """The checks inside share their wedges, with one another and with those of any such block round this one."""
    memory = _IN_USE.get()
    token = _IN_USE.set(OrderedDict() if memory is None else memory)
    try:
        yield
    finally:
        _IN_USE.reset(token)


def recalled(setting: Setting, work_out: Callable[[Setting], EarthPressure]) -> EarthPressure:
    """From memory, where wedges are being kept and the same lay behind an earlier plane."""
    if (memory := _IN_USE.get()) is None:
        return work_out(setting)
    if (key := _key(setting)) not in memory:
        study = replace(setting.study, notes={})
        memory[key] = work_out(setting._replace(study=study)), study.notes
        if len(memory) > _MOST_KEPT:
            memory.popitem(last=False)
    memory.move_to_end(key)
    pressure, notes = memory[key]
    setting.study.notes.update(notes)
    return _moved_to(setting.plane, pressure)


def _key(setting: Setting) -> Hashable:
    """All that the wedges of a setting depend on, with places measured from the plane's top."""
    plane, soils, line, burden = setting.plane, setting.soils, setting.fan.line, setting.burden
    rules, start = setting.study.rules, setting.plane.top[0]
    corners = shapely.get_coordinates(soils.regions) - (start, 0.0) if len(soils.each) > 1 else ()
    numbers = _digest(
        (plane.height, plane.angle, plane.top[1], setting.water),
        (setting.theta, setting.shaking.kh, setting.shaking.kv, *setting.friction),
        [(soil.unit_weight, soil.submerged_unit_weight, soil.friction_angle, soil.cohesion) for soil in soils.each],
        [(bed.top, bed.bottom) for bed in soils.beds],
        np.clip(corners, -_HORIZON, _HORIZON),
        (np.minimum(line.x - start, _HORIZON), line.y),
        *_behind(burden, start),
    )
    methods = rules.pressure_method, rules.stem_pressure, setting.third, setting.equivalent_height
    loads = burden.names, burden.without_concentrated is None, setting.case.tiered is None
    return numbers, setting.in_soil, tuple(soil.name for soil in soils.each), methods, loads


def _behind(burden: Burden, start: float) -> list[Array]:
    """The distances from a place at which loads change, and each kind of load up to there: all of it, and
    the distributed part."""
    reach = distinct([0.0], np.clip(burden.x - start, 0.0, _HORIZON))
    sums = np.array([np.interp(start + reach, burden.x, row) for row in (*burden.sums, burden.distributed.sums[0])])
    return [reach, sums - sums[:, :1]]


def _digest(*arrays: object) -> bytes:
    """A short key that differs wherever the arrays do, in size or by more than rounding. None counts as NaN."""
    flat = [np.asarray(array, float).ravel() for array in arrays]
    rounded = np.concatenate(([len(own) for own in flat], *flat)).round(_DIGITS) + 0.0  # which makes −0 into 0
    return hashlib.blake2b(rounded.tobytes(), digest_size=16).digest()


def _moved_to(plane: Plane, pressure: EarthPressure) -> EarthPressure:
    """The same pressure in a frame in which its plane is this one."""
    shift, peak = plane.top[0] - pressure.plane.top[0], pressure.peak
    return replace(
        pressure,
        diagram=pressure.diagram._replace(plane=plane),
        peak=peak and peak._replace(cuts=peak.cuts._replace(exit_x=peak.cuts.exit_x + shift)),
        wedge=tuple((x + shift, y) for x, y in pressure.wedge),
    )
