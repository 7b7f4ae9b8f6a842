"""Seeded, varied projects for sizing; and the screen held against the ordinary check."""

import math
import random
from pathlib import Path

from yoheki.errors import InputError
from yoheki.importers.text.toml_file import TomlFile
from yoheki.sizing.bounds.screen import Screen
from yoheki.sizing.candidate import candidate_data
from yoheki.sizing.search.size import sizable
from yoheki.sizing.trial import Judge

from support.walls import project

STANDARDS = ("takuchi", "road", "maff-canal", "hirakata", "maff-road", "sendai", "shiga")
PRICES = {"concrete": 22_000.0, "forms": 7_000.0, "steel": 190.0}
WORKS = {"excavation": 900.0, "backfill": 1_800.0, "surplus": 1_200.0, "blinding": 2_500.0, "base_stone": 1_300.0}


def site(seed, kind=None, **design):
    """The crest's front edge is at x = 0.6. Each feature is in about one site of four."""
    dice = random.Random(seed)
    pick, sometimes = dice.choice, lambda: dice.random() < 0.27
    standard, H = STANDARDS[seed % len(STANDARDS)], pick([2.5, 3.0, 3.65, 4.5, 5.5, 7.0])
    kind = kind or pick(["inverted-t", "inverted-t", "inverted-t", "l", "l", "reverse-l"])
    public = standard in ("road", "maff-canal", "maff-road")
    H = min(H, 3.65) if kind in ("reverse-l", "gravity") else H
    front, top = max(0.7, 0.2 * H), H - pick([0.0, 0.0, 0.3])
    ahead = pick([[[-9, front]], [[-9, front]], [[-9, front + 0.6], [-0.4, front]], [[-3, front - 0.3], [-0.2, front]]])
    behind = pick([[[40, top]], [[40, top]], [[1.5, top], [4.0, top + 0.9], [40, top + 0.9]], [[40, top + 5.0]]])
    live = {"kind": "vehicle" if public else "residential", "pressure": 10.0}
    loads = [live | ({"from_x": 2.2} if sometimes() else {})]
    if sometimes():
        loads.append({"kind": "fence", "horizontal": 1.0, "height": 1.1, "force": 0.5})
    if dice.random() < 0.15:
        loads.append({"kind": "dead", "force": 15.0, "x": 2.8})
    if standard == "road" and sometimes():
        loads.append({"kind": "collision"})
    foundation = {"soil": "base", "friction": pick([0.45, 0.6, None])}
    foundation |= {"allowable_bearing": None} if sometimes() else {"allowable_bearing": {"long": 60.0 + 32 * H}}
    foundation |= {"adhesion": 10.0} if sometimes() else {}
    foundation |= {"passive_resistance": {"ignored_depth": 0.3}} if sometimes() else {}
    wall = {
        "height": H,
        "stem_top": 0.3,
        "stem_bottom": 0.4,
        "foundation": foundation,
        "length": pick([10.0, 7.3, 25.0]),
    }
    wall |= {"steel": pick(["SD295", "SD345"]), "design": {"types": [kind], "key": sometimes(), **design}}
    wall |= pick([{}, {}, {}, {"back_batter": 0.0}, {"front_batter": 0.02, "stem_bottom": 0.5}])
    wall |= {"water": {"front": pick([0.0, 0.5]), "back": 0.35 * H}} if sometimes() else {}
    wall |= {"haunch": {"back": 0.3}} if sometimes() else {}
    wall |= {"works": {"existing_ground": [[-9, front], [0, front], [6, H]]}} if sometimes() else {}
    if kind == "inverted-t" and standard == "maff-canal" and dice.random() < 0.6:
        wall |= {"type": "channel", "toe": 0.6, "heel": 2.0, "base_thickness": 0.4, "channel_depth": H - 0.4}
        wall["design"]["types"] = ["channel"]
    data = project(wall, standard=standard, loads=loads, prices=PRICES | (WORKS if dice.random() < 0.7 else {}))
    data["soils"]["fill"]["friction_angle"] = pick([28.0, 30.0, 35.0])
    data["soils"]["base"] = {"unit_weight": 19.0, "friction_angle": 36.0, "cohesion": pick([0.0, 25.0])}
    if sometimes():
        data["seismic"] = {"kh": 0.15, "kv": pick([0.0, 0.05])}
    if sometimes():
        data["soils"]["upper"] = {"unit_weight": 16.0, "friction_angle": 33.0}
        data["ground"] |= {"soil": "upper", "layers": [{"soil": "fill", "top": [[-9, 0.4 * H], [3, 0.5 * H]]}]}
    elif sometimes():
        data["soils"]["fill"] |= {"pressure_coefficient": 0.35} if public else {"soil_class": 1, "by_table": True}
    own = data["walls"][0]
    spread = (own["stem_bottom"] - 0.3) if "back_batter" in own else own.get("front_batter", 0.0) * (H - 0.4)
    own["at"] = [-round(spread, 4), 0.0]
    data["ground"]["surface"] = [*ahead, [0.6, front], [0.6, top], [0.9, top], *behind]
    return data


def screened(data):
    """For each grid: it, its judge, and the bound of every candidate that the screen lets through."""
    for space in sizable(TomlFile(Path("wall.toml"), "", data), 0):
        judge = Judge(space.subject, space.subject.project.prices)
        screen = Screen(space, judge)
        yield space, judge, screen, list(iter(lambda screen=screen: screen.next(math.inf), None))


def checked(judge, space, place, bars=None, passing=True):
    """Its cost by the ordinary check; infinite if it is refused, or fails and was to be `passing`."""
    try:
        trial = judge(candidate_data(space, place, bars), slip=False)
    except InputError:
        return math.inf
    return trial.cost if trial.ok or not passing else math.inf


def bordering(space, kept):
    """The places that were dropped though a neighbour was not: those nearest to passing."""
    steps = ((axis, step) for axis in range(len(space.axes)) for step in (-1, 1))
    near = {(*at[:axis], at[axis] + step, *at[axis + 1 :]) for axis, step in steps for at in kept}
    return sorted(near.intersection(map(tuple, space.every_place().tolist())) - set(kept))
