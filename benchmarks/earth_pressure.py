"""What the pressure diagram costs: thirty soils against one, and ordinary walls against release d774a2f.

    python benchmarks/earth_pressure.py [FOLDER]

FOLDER holds a checkout of the release, named `yoheki`. Without it, only the first ratio is measured.
"""

import importlib.util
import sys
import time
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

from timing import ROOT, best_times, machine

import yoheki

ORDINARY = ("l-wall.toml", "inverted-t.toml", "gravity.toml", "block.toml", "leaning.toml")
SITE = """
format = 1
standard = "takuchi"
loads = [{{ kind = "residential", pressure = 10.0, from_x = 2.6 }}]
soils = {{ fill = {{ unit_weight = 18.0, friction_angle = 32.0 }}{soils} }}

[ground]
soil = "fill"
surface = [[-4.0, 0.9], [0.0, 0.9], [0.3, 5.5], [0.8, 5.5], [2.6, 6.5], [20.0, 6.5]]
layers = [{layers}]

[[walls]]
type = "l"
height = 5.5
heel = 4.6
stem_top = 0.3
stem_bottom = 0.65
base_thickness = 0.65
foundation = {{ friction = 0.55, allowable_bearing = 250.0 }}
"""


def layered(count: int) -> str:
    soils = (
        f", s{i} = {{ unit_weight = {18 + i % 2}, friction_angle = {30 + i % 5 + i / 100} }}" for i in range(count)
    )
    layers = (f'{{ soil = "s{i}", top = [[-4, {5.4 - i / 6}], [20, {5.4 - i / 6}]] }}' for i in range(count))
    return SITE.format(soils="".join(soils), layers=", ".join(layers))


def checking(package: ModuleType, path: Path, text: str | None = None) -> Callable[[], object]:
    project = package.load(path, text)
    return lambda: package.check(project)


def release_in(folder: Path) -> ModuleType:
    """Imported under another name, so that both versions run in one process."""
    spec = importlib.util.spec_from_file_location("released", folder / "yoheki" / "__init__.py")
    assert spec and spec.loader
    sys.modules["released"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    return package


def main() -> None:
    print(machine())
    many, one = best_times(
        [checking(yoheki, ROOT / "site.toml", layered(count)) for count in (30, 0)], 5, time.process_time
    )
    print(f"30 soils: {1000 * many:.0f} ms, {many / one:.1f} times one soil")
    for folder in map(Path, sys.argv[1:]):
        release = release_in(folder)
        for name in ORDINARY:
            sample = folder / "yoheki" / "samples" / name
            ours, released = best_times(
                [checking(package, sample) for package in (yoheki, release)], 30, time.process_time
            )
            print(f"{name}: {1000 * ours:.1f} ms, {ours / released:.2f} times the release")


if __name__ == "__main__":
    main()
