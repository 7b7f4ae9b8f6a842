"""A stock of slopes for the tests of global slip."""

import json

import yoheki
from yoheki.analysis.layout import Layout
from yoheki.analysis.results import Results
from yoheki.analysis.slip import check_slope
from yoheki.model.schema.slope import SlopeTable

from support.walls import TEE, load, merged, project

ALL = ["fellenius", "modified-fellenius", "bishop", "spencer", "two-dimensional"]
CIRCLE = {"centre": [6.0, 18.0], "radius": 21.0}
SLOPE = {
    "format": 1,
    "standard": "takuchi",
    "soils": {"fill": {"unit_weight": 19.0, "friction_angle": 25.0, "cohesion": 10.0}},
    "ground": {"soil": "fill", "surface": [[-30, 0], [0, 0], [16, 8], [50, 8]], "bottom": -10.0},
    "slope": {},
}


def slope(base=SLOPE, **changes):
    return json.loads(json.dumps(merged(base, changes)))


def solve(data):
    """The slope's results as data, without the walls' own checks."""
    loaded = load(data)
    result = check_slope(loaded, loaded.standard.rules, loaded.slope or SlopeTable(), tall=False)
    whole = Results(loaded, (), (), (), Layout((), ()), result)
    return {**yoheki.as_dict(whole, "en")["slope"], "notes": " ".join(note.render("en") for note in result.notes)}


def factors(data, case="normal"):
    return {method: found["factor"] for method, found in solve(data)["cases"][case].items()}


def only(data, case="normal"):
    (found,) = solve(data)["cases"][case].values()
    return found


def mirrored(data, shift=(0.0, 0.0)):
    def point(at):
        return [shift[0] - at[0], shift[1] + at[1]]

    def line(points):
        return [point(at) for at in points[::-1]]

    data = slope(data)
    ground, table = data["ground"], data.get("slope", {})
    for holder in (ground, table, *ground.get("layers", ()), *data.get("walls", ())):
        holder |= {key: line(holder[key]) for key in ("surface", "water_table", "top", "outline") if key in holder}
    if "bottom" in ground:
        ground["bottom"] += shift[1]
    if "circle" in table:
        table["circle"]["centre"] = point(table["circle"]["centre"])
    return data


FOOTING = {"friction": 0.5, "allowable_bearing": 200.0}
UPPER = [(x + 6, y + 3.3) for x, y in TEE]


def tiers(**changes):
    data = project(
        surface=[[-20, 0.7], [0.6, 0.7], [1.0, 4.0], [6.6, 4.0], [7.0, 7.3], [40, 7.3]],
        fill={"cohesion": 5.0},
        loads=[],
        ground={"bottom": -8.0},
        slope={},
    )
    walls = [{"name": name, "outline": ring, "foundation": FOOTING} for name, ring in (("low", TEE), ("up", UPPER))]
    return slope(data, walls=walls, **changes)
