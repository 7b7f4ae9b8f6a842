"""The search for circles against a dense one, on seeded sites: layered, wet, shaken, and with walls.

`python benchmarks/slip_accuracy.py COUNT [FIRST_SEED]`. Each wall's factor is compared, and the banks'.
"""

import random
import sys
import tempfile
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
import tomlkit

import yoheki
from yoheki.analysis.slip import check_slope, search
from yoheki.analysis.slip.circles.admissible import Arcs
from yoheki.analysis.slip.circles.fans import Fans, score_fans
from yoheki.analysis.slip.families import Minimum, SurfaceFamily, within
from yoheki.analysis.slip.stations import footprints
from yoheki.analysis.slip.trials import FACTOR, Scorer, TrialSurface
from yoheki.model.project import Project

STATIONS, DIPS, SEEDS, ZOOMS = 60, 9, 4, 11
CUBE = np.array(list(product(np.linspace(-1, 1, 5), repeat=2)))


def site(seed: int) -> dict[str, Any]:
    """A bank, a wall under a bank or two walls, on up to three strata."""
    dice = random.Random(seed)

    def some(low: float, high: float) -> float:
        return round(dice.uniform(low, high), 2)

    surface, walls, x, y = [[-40.0, 0.0]], [], 0.0, 0.0
    for part in (("bank",), ("bank", "bank"), ("wall",), ("wall", "bank"), ("wall", "wall"))[seed % 5]:
        rise = some(2.0, 4.5 if part == "wall" else 9.0)
        if part == "wall":
            heel = round(rise * some(0.4, 0.9), 2)
            wall = {"type": "inverted-t", "at": [x, round(y - 0.8, 2)], "height": round(rise + 0.8, 2), "heel": heel}
            wall |= {"toe": 0.6, "stem_top": 0.4, "base_thickness": 0.4}
            walls.append(wall | {"foundation": {"friction": 0.5, "allowable_bearing": 200.0}})
            foot, top, berm = x + 0.6, x + 1.0, heel + some(0.5, 4.0)
        else:
            foot, top, berm = x, x + rise * some(1.0, 2.5), some(1.5, 6.0)
        surface += [[round(foot, 2), y], [round(top, 2), round(y + rise, 2)]]
        x, y = round(top + berm, 2), round(y + rise, 2)
    soils = {
        name: {"unit_weight": some(16, 20), "submerged_unit_weight": 9.0, "friction_angle": some(15, 35)}
        | {"cohesion": some(2, 25)}
        for name in "abc"
    }
    ground: dict[str, Any] = {"soil": "a", "surface": [*surface, [x + 60, y]], "bottom": -some(6, 14)}
    tops = (some(-1.5, 0.5 * y), some(-5, -2))[: dice.randrange(3)]
    ground["layers"] = [
        {"soil": name, "top": [[-10.0, top], [x + 10, top + some(-0.4, 2)]]}
        for name, top in zip("bc", tops, strict=False)
    ]
    if dice.random() < 0.5:
        ground["water_table"] = [[0.0, -some(0.9, 3)], [x + 10, some(-0.5, 0.3 * y)]]
    slope = {"methods": [dice.choice(("fellenius", "bishop"))], "kh": dice.choice((0.0, 0.25)), "search": "circular"}
    loads = [{"kind": "residential", "pressure": 10.0, "from_x": surface[-1][0], "to_x": x + 50}] * dice.randrange(2)
    data = {"format": 1, "standard": "takuchi", "soils": soils, "ground": ground, "slope": slope}
    return data | {"loads": loads} | ({"walls": walls} if walls else {})


def scored(scorer: Scorer, arcs: Arcs, ends: np.ndarray, dips: np.ndarray) -> np.ndarray:
    """Rows of exit, entry, dip and factor: of these dips, and of those that graze a layer."""
    span = arcs.span(ends)
    dips = np.hstack((np.tile(dips, (len(ends), 1)), arcs.tangents(span).T))
    factors = score_fans(scorer, [Fans(arcs, span, dips)])[0][..., FACTOR]
    rows, columns = np.nonzero(np.isfinite(factors))
    return np.column_stack((ends[rows], dips[rows, columns], factors[rows, columns]))


def zoomed(scorer: Scorer, arcs: Arcs, family: SurfaceFamily, best: np.ndarray) -> np.ndarray:
    """The worst trial on ever finer grids round one."""
    low, high = np.array([family.limits.exit, family.limits.entry]).T
    for size in 0.12 * 0.65 ** np.arange(ZOOMS):
        ends = (best[:2] + CUBE * size * (best[1] - best[0])).clip(low, high)
        trials = np.vstack((best, scored(scorer, arcs, ends, (best[2] + 1.5 * size * CUBE[:5, 1]).clip(0, 1))))
        best = trials[trials[:, 3].argmin()]
    return best


def worst_of(scorer: Scorer, arcs: Arcs, family: SurfaceFamily, trials: np.ndarray) -> Iterator[Minimum]:
    """From each of the worst trials that lie apart."""
    left = trials[within(trials, family.limits)]
    for _ in range(SEEDS):
        if not len(left):
            return
        seed = left[left[:, 3].argmin()]
        near = np.abs(left[:, :2] - seed[:2]).sum(axis=1) < 0.2 * (seed[1] - seed[0])
        left, best = left[~near | (np.abs(left[:, 2] - seed[2]) > 0.3)], zoomed(scorer, arcs, family, seed)
        span = arcs.span(best[None, :2])
        chord, bulge = arcs.shape(span.chords, span.values(best[2:3]))
        ends = np.concatenate(chord)
        yield Minimum(family, best[3], TrialSurface(ends.real, ends.imag, bulge.item()), (best[0], best[1]))


def dense_search(
    scorer: Scorer, kinds: Sequence[Arcs], families: Sequence[SurfaceFamily], **_: object
) -> tuple[list[list[Minimum]], None]:
    """In place of `search_circles`: every pair of many stations, which lie closest round the slope."""
    along, walls = scorer.terrain.along, footprints(scorer.terrain).values()
    near = np.linspace(along[1] - 8, along[-2] + 12, STATIONS * 3 // 4)
    stations = [*near, *np.linspace(0, along[-1], STATIONS // 4), *along, *(at for wall in walls for at in wall[:2])]
    pairs, found = np.array([(a, b) for a, b in product(stations, repeat=2) if 0 <= a < b <= along[-1]]), []
    for arcs in kinds:
        trials = scored(scorer, arcs, pairs, np.linspace(0, 1, DIPS))
        found.append([item for one in families if one.goal == FACTOR for item in worst_of(scorer, arcs, one, trials)])
    return found, None


def factors(project: Project) -> dict[tuple[str, str | None], float]:
    """By case and wall. The least of all is under the wall "", and the banks' under None."""
    assert project.slope
    found = {}
    for finding in check_slope(project, project.standard.rules, project.slope, False).findings:
        parts = {"": finding.critical, **{part.wall: part.critical for part in finding.parts}}
        found |= {(finding.case.id, wall): analysis.factor for wall, analysis in parts.items() if analysis}
    return found


def loaded(seed: int, folder: Path) -> Project:
    (folder / "site.toml").write_text(tomlkit.dumps(site(seed)), encoding="utf-8")
    return yoheki.load(folder / "site.toml")


def main(folder: Path, count: int = 40, first: int = 0) -> None:
    excess = []
    for seed in range(first, first + count):
        ours = factors(project := loaded(seed, folder))
        with mock.patch.object(search, "search_circles", dense_search):
            dense = factors(project)
        excess += [(ours[key] / dense[key] - 1, seed, key, ours[key]) for key in ours.keys() & dense.keys()]
    print(f"{len(excess)} factors on {count} sites. The highest over the dense search's:")
    for share, seed, (case, wall), factor in sorted(excess, key=lambda item: -item[0])[:8]:
        print(f"{100 * share:.3f} %: seed {seed}, {case}, {'banks' if wall is None else wall or 'all'}, {factor:.4f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), *map(int, sys.argv[1:]))
