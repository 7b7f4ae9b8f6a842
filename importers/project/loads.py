"""From [[loads]] to what acts on one wall and on the ground behind it."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import InputError
from ...geom.profile import FAR, TOUCH
from ...geom.tolerances import ROUNDING
from ...language import Text, say
from ...model.project import LINE_WIDTH, Surcharge, Wall, WallLoad
from ...model.rules.general import LoadRule, Rules
from ...model.schema.project_file import LoadTable
from ...model.wall_types import WALL_TYPES
from ..text.validation import one_of, under
from .placed import Placed

_ANYWHERE = ("kind", "name", "walls")
_STRIP = ("pressure", "horizontal", "from_x", "to_x", "on")
_KEYS = {
    "strip": _STRIP,
    "line": ("force", "horizontal", "x", "on"),
    "snow": (*_STRIP, "depth"),
    "wall": ("on", "force", "x", "pressure", "from_x", "to_x", "horizontal", "y", "from_y", "to_y"),
    "fence": ("horizontal", "height", "force", "fence"),
    "wind": ("pressure", "height"),
    "collision": ("horizontal", "height", "force"),
    "rockfall": ("rock", "height", "y"),
}
ON_GROUND = ("strip", "line", "snow")


def rule_of(load: LoadTable, rules: Rules) -> LoadRule:
    covered = {kind: rule for kind, rule in rules.loads.items() if rule}
    return covered[one_of(load.kind, covered, "load", "kind")]


def keys_for(rule: LoadRule) -> set[str]:
    """The keys that a kind of load takes, in one form or another."""
    forms = ("strip", "line", "wall") if rule.form == "any" else (rule.form,)
    return {*_ANYWHERE, *(key for form in forms for key in _KEYS[form])}


def form_of(load: LoadTable, rule: LoadRule) -> str:
    form: str = rule.form
    if form == "any":
        form = "wall" if load.on == "wall" else "strip" if load.force is None and load.x is None else "line"
    for key in sorted(load.model_fields_set - {*_ANYWHERE, *_KEYS[form]}):
        raise InputError(say("error.key_not_for_load", keys=_KEYS[form]), (key,))
    return form


def ground_intensity(load: LoadTable, rule: LoadRule, notes: list[Text]) -> tuple[float, float]:
    """Vertical and horizontal, per square metre."""
    form, push = form_of(load, rule), load.horizontal or 0.0
    if form == "line":
        if load.x is None:
            raise InputError(say("error.missing_key"), ("x",))
        return (load.force or 0.0) / LINE_WIDTH, push / LINE_WIDTH
    if load.depth is not None:
        if load.pressure is not None:
            raise InputError(say("error.only_one", keys=("pressure", "depth")), ("depth",))
        return load.depth * _value(load, rule, "unit_weight", notes), push
    return (0.0 if push and load.pressure is None else _value(load, rule, "pressure", notes)), push


def _value(load: LoadTable, rule: LoadRule, key: str, notes: list[Text]) -> float:
    given, default = getattr(load, key, None), getattr(rule, key)
    if given is None and default is None:
        raise InputError(say("error.missing_key"), (key,))
    if given is None:
        notes.append(say("note.default", key=f"{load.name or load.kind}.{key}", value=default))
    return default if given is None else given


def loads_on(
    loads: list[LoadTable], name: str, placed: Placed, rules: Rules, notes: list[Text]
) -> tuple[tuple[Surcharge, ...], tuple[WallLoad, ...], tuple[WallLoad, ...]]:
    """The loads on the ground behind the wall, on its concrete, and on the ground over its toe."""
    surcharges, on_wall, on_toe = [], [], []
    for index, load in enumerate(loads):
        if load.walls and name not in load.walls:
            continue
        with under("loads", index):
            rule = rule_of(load, rules)
            form = form_of(load, rule)
            if load.fence:
                from .fence_loads import fence_loads

                on_wall += fence_loads(load, rule, rules, placed, _crest(placed), notes)
                continue
            if form not in ON_GROUND:
                on_wall.append(_on_wall(load, placed) if form == "wall" else _on_crest(load, rule, placed, notes))
                continue
            pressure, shear = ground_intensity(load, rule, notes)
            start, end = _stretch(load, placed)
        toe_load = _over_toe(load, pressure, placed)
        if end - start > ROUNDING:
            surcharges.append(Surcharge(load.kind, pressure, start, end, index, shear, load.name))
            if toe_load:  # a strip that is typed through the wall means the ground behind it
                notes.append(say("note.load_through_wall", number=index + 1))
        elif toe_load:
            on_toe.append(toe_load)
        else:
            notes.append(say("note.load_not_behind", number=index + 1))
    return tuple(surcharges), tuple(on_wall), tuple(on_toe)


def check_strips(loads: list[LoadTable], walls: Sequence[Wall]) -> None:
    """Refuse a strip that ends before it starts. Behind a wall with its soil on the left, it may run leftwards."""
    for index, load in enumerate(loads):
        if load.from_x is None or load.to_x is None or load.on == "wall":
            continue
        signs = {wall.frame.sign for wall in walls if not load.walls or wall.name in load.walls}
        if load.to_x == load.from_x or (load.to_x < load.from_x and signs == {1}):
            raise InputError(say("error.strip_backwards", start=load.from_x, end=load.to_x), ("loads", index, "to_x"))


def _toe_reach(placed: Placed) -> float:
    """The x up to which the ground in front lies over the wall. Masonry takes no load there."""
    if WALL_TYPES[placed.kind].by_table:
        return 0.0
    return max(placed.ground.front_contact[0], placed.parts.toe_length)


def _over_toe(load: LoadTable, pressure: float, placed: Placed) -> WallLoad | None:
    """The weight that a line load, or a strip with both its ends given, puts on the ground over the toe."""
    reach = _toe_reach(placed)
    if load.x is not None:
        start = end = placed.frame.x(load.x)
        width = LINE_WIDTH if 0 <= start < reach else 0.0
    elif load.from_x is not None and load.to_x is not None:
        first, last = sorted(placed.frame.x(x) for x in (load.from_x, load.to_x))
        start, end = max(first, 0.0), min(last, reach)
        width = end - start
    else:
        return None
    if width <= ROUNDING or not pressure:
        return None
    y = placed.ground.surface.height((start + end) / 2)
    return WallLoad(load.kind, load.name, pressure * width, (start, end), 0.0, (y, y))


def _stretch(load: LoadTable, placed: Placed) -> tuple[float, float]:
    edge = float(placed.ground.backfill.x[0])
    if load.x is not None:
        x = placed.frame.x(load.x)
        if x < _toe_reach(placed):
            return 0.0, 0.0
        if x < edge - TOUCH:
            raise InputError(say("error.load_on_wall"), ("x",))
        return max(x, edge), max(x, edge) + LINE_WIDTH
    ends = sorted(placed.frame.x(x) for x in (load.from_x, load.to_x) if x is not None)
    if load.from_x is not None and load.to_x is None:
        ends.append(FAR)
    elif load.from_x is None and load.to_x is not None and placed.frame.sign < 0:
        if ends[0] > edge + TOUCH:  # either the stretch up to there or the stretch beyond could be meant
            raise InputError(say("error.load_ambiguous"), ("to_x",))
        ends.append(FAR)
    elif load.from_x is None:
        ends = [edge, *(ends or [FAR])]
    return ends[0] if ends[0] > edge + TOUCH else edge, min(ends[1], FAR)


def _crest(placed: Placed) -> tuple[float, float]:
    x = (placed.parts.front.chord[1][0] + placed.parts.back.chord[1][0]) / 2
    return x, x


def _on_crest(load: LoadTable, rule: LoadRule, placed: Placed, notes: list[Text]) -> WallLoad:
    """A fence, a noise barrier, a guard rail or a rockfall."""
    top, x = placed.parts.height, _crest(placed)
    if rule.form == "rockfall":
        if load.rock is None:
            raise InputError(say("error.missing_key"), ("rock",))
        y = top + (load.height or 0.0) if load.y is None else _levels(placed, "y", load.y, load.y)[0]
        return WallLoad(load.kind, load.name, 0.0, x, 0.0, (y, y), impact=True, rock=load.rock)
    height = _value(load, rule, "height", notes)
    if rule.form == "wind":
        return WallLoad(
            load.kind, load.name, 0.0, x, _value(load, rule, "pressure", notes) * height, (top, top + height)
        )
    weight = _value(load, rule, "force", notes) if rule.form == "collision" else load.force or 0.0
    push = _value(load, rule, "horizontal", notes)
    return WallLoad(load.kind, load.name, weight, x, push, (top + height, top + height), rule.form == "collision")


def _on_wall(load: LoadTable, placed: Placed) -> WallLoad:
    for key, needs in (
        ("pressure", "from_x"),
        ("from_x", "to_x"),
        ("to_x", "pressure"),
        ("from_y", "to_y"),
        ("to_y", "from_y"),
    ):
        if getattr(load, key) is not None and getattr(load, needs) is None:
            raise InputError(say("error.needs_key", key=needs), (key,))
    for keys in (("force", "pressure"), ("x", "from_x"), ("y", "from_y")):
        if all(getattr(load, key) is not None for key in keys):
            raise InputError(say("error.only_one", keys=keys), (keys[1],))
    if load.force is None and load.pressure is None and load.horizontal is None:
        raise InputError(say("error.load_empty"))
    xs = sorted(placed.frame.x(x) for x in (load.x, load.from_x, load.to_x) if x is not None) or _crest(placed)
    if xs[0] < -TOUCH or xs[-1] > max(x for x, _ in placed.parts.outline) + TOUCH:
        raise InputError(say("error.load_off_wall"), ("x" if load.x is not None else "from_x",))
    push, top = load.horizontal or 0.0, placed.parts.height
    ys = (top, top) if load.y is None else _levels(placed, "y", load.y, load.y)
    if load.from_y is not None and load.to_y is not None:
        ys = _levels(placed, "from_y", load.from_y, load.to_y)
        push *= ys[1] - ys[0]
    weight = (load.force or 0.0) + (load.pressure or 0.0) * (xs[-1] - xs[0])
    return WallLoad(load.kind, load.name, weight, (xs[0], xs[-1]), push, ys)


def _levels(placed: Placed, key: str, first: float, second: float) -> tuple[float, float]:
    low, high = sorted(y - placed.frame.toe[1] for y in (first, second))
    if low < -TOUCH or high > placed.parts.height + 15:
        raise InputError(say("error.load_off_wall"), (key,))
    return low, high
