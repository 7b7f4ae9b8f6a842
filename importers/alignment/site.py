"""The strata, the water table and the cut face of a wall along a line, where they change from section to section."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from ...errors import InputError, KeyPath
from ...geom.profile import TOUCH, Profile
from ...geom.section import Point
from ...geom.tolerances import HAIR
from ...language import say
from ...model.plain_data import Data
from .run import Slice

Feature = int | str  # a layer's place in [[ground.layers]], "water" or "cut"


def sourced(template: Data) -> Iterator[tuple[Feature, Data, KeyPath]]:
    """What the project takes from a file: each with its source, and the source's place."""
    ground = template["ground"]
    for index, layer in enumerate(ground.get("layers", ())):
        if "source" in layer:
            yield index, layer["source"], ("ground", "layers", index, "source")
    if "water_source" in ground:
        yield "water", ground["water_source"], ("ground", "water_source")
    if "source" in ground.get("cut", ()):
        yield "cut", ground["cut"]["source"], ("ground", "cut", "source")


def require_open(template: Data, feature: Feature, name: str) -> None:
    """What changes along the line must not be typed as well, since one of the two would be passed over."""
    ground = template["ground"]
    if isinstance(feature, int):
        if feature >= len(ground.get("layers", ())):
            raise InputError(say("error.line_no_layer", name=name, number=feature + 1), ("ground", "layers"))
        places = [("ground", "layers", feature, key) for key in ("top", "outline") if key in ground["layers"][feature]]
    elif feature == "water":
        places = [("ground", "water_table")] if "water_table" in ground else []
        places += [("walls", 0, "water")] if "water" in template["walls"][0] else []
    else:
        places = [("ground", "cut", "face")] if "face" in ground.get("cut", ()) else []
    for place in places:
        raise InputError(say("error.line_given_twice", name=name), place)


def put_line(ground: Data, feature: Feature, points: Iterable[Point], closed: bool = False) -> None:
    line = [[round(x, 7), round(y, 7)] for x, y in points]
    if isinstance(feature, int):
        ground["layers"][feature].pop("source", None)
        ground["layers"][feature]["outline" if closed else "top"] = line
    elif feature == "water":
        ground.pop("water_source", None)
        ground["water_table"] = line
    else:
        ground.setdefault("cut", {}).pop("source", None)
        ground["cut"]["face"] = line


def fit_site(one: Slice) -> None:
    """Draws what is measured from the wall, once its shape is settled."""
    ground = one.data["ground"]
    if one.cut:
        distance, batter = one.cut
        foot = max(x for x, y in one.ring if y <= one.base + TOUCH) + distance
        put_line(ground, "cut", [(foot, one.base), (foot + batter * one.height, one.base + one.height)])
    if one.drained:
        surface = Profile.through(ground["surface"])
        if contacts := surface.contacts(one.ring):
            put_line(ground, "water", _under_ground(Profile.through(ground["water_table"]), surface, contacts[0][0]))


def _under_ground(water: Profile, surface: Profile, face: float) -> list[Point]:
    """Ground water that stood above the ground in front would be a pond, and would hold the wall up."""
    places = [*sorted({x for x, _ in (*water.points, *surface.points) if x < face - HAIR}), face]
    sides = [(x, side) for x in places for side in (-1, 1)][:-1]
    levels = [(x, water.height(x, side), surface.height(x, side)) for x, side in sides]
    points = [(levels[0][0], min(levels[0][1:]))]
    for (x0, wet0, dry0), (x1, wet1, dry1) in pairwise(levels):
        if (wet0 - dry0) * (wet1 - dry1) < 0:
            share = (wet0 - dry0) / (wet0 - dry0 - wet1 + dry1)
            points.append((x0 + share * (x1 - x0), wet0 + share * (wet1 - wet0)))
        points.append((x1, min(wet1, dry1)))
    behind = water.after((face, water.height(face))).points
    return list(dict.fromkeys((*points, *behind, (behind[-1][0] + 1.0, behind[-1][1]))))
