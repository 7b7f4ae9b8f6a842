"""A wall on piles against the same wall on a spread footing, both without global slip."""

from dataclasses import replace

from timing import ROOT, best_times, machine

import yoheki
from yoheki.analysis.check import check_project


def main() -> None:
    print(machine())
    piled = yoheki.load(ROOT / "samples" / "piles.toml")
    wall = piled.walls[0]
    ground = wall.foundation._replace(friction=0.6, allowable_bearing={"long": 300.0, "short": 450.0})
    spread = replace(piled, walls=(replace(wall, piles=None, foundation=ground),))
    slow, fast = best_times([lambda: check_project(piled, slip=False), lambda: check_project(spread, slip=False)], 50)
    cases = len(yoheki.check(piled).walls[0].cases)
    print(f"{cases} cases: on piles {1000 * slow:.1f} ms, spread {1000 * fast:.1f} ms: {slow / fast:.2f} times")


if __name__ == "__main__":
    main()
