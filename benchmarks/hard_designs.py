"""`design` of the two-tier sample and of the slowest of 20 random sites, against release d774a2f, in CPU time.

    python benchmarks/hard_designs.py FOLDER [SEED...]

FOLDER holds a checkout of the release, named `yoheki`. Seeds choose some of the sites. The release sizes only the site
that is the slowest here, so its own slowest may take longer.
"""

import gc
import sys
import tempfile
import time
from pathlib import Path
from types import ModuleType

import tomlkit
from against_release import release_in
from random_sites import kind_of, site
from timing import ROOT, machine

import yoheki

SITES = 20
TWO_TIER = ROOT / "samples" / "two-tier.toml"


def designing(package: ModuleType, path: Path, name: str, folder: Path) -> float:
    """Seconds."""
    start = time.process_time()
    found = package.design(path, folder / "sized.toml", force=True)
    taken, walls = time.process_time() - start, found["walls"]
    cost = f"{sum(wall['best']['cost'] for wall in walls):,.0f} yen/m" if found["ok"] else "no wall passes"
    print(f"{name}: {taken:.1f} s, {sum(wall['checked'] for wall in walls)} candidates, {cost}", flush=True)
    return taken


def main() -> None:
    print(machine())
    release, seeds = release_in(Path(sys.argv[1]).resolve()), [*map(int, sys.argv[2:])] or range(SITES)
    for package in (yoheki, release):  # or the first to read a drawing would pay for importing the libraries of both
        package.check(package.load(TWO_TIER))
    gc.freeze()  # as the commands of both do
    gc.set_threshold(50_000)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        paths = {f"site {seed} ({kind_of(seed)})": folder / f"{seed}.toml" for seed in seeds}
        for seed, path in zip(seeds, paths.values(), strict=True):
            path.write_text(tomlkit.dumps(site(seed)), encoding="utf-8")
        paths["two-tier"] = TWO_TIER
        times = {title: designing(yoheki, path, title, folder) for title, path in paths.items()}
        for title in ("two-tier", max(times.keys() - {"two-tier"}, key=times.__getitem__)):
            released = designing(release, paths[title], f"{title}, by the release", folder)
            print(f"{title}: {times[title] / released:.2f} of the release's time (target: 0.2)")


if __name__ == "__main__":
    main()
