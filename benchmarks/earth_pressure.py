"""What the pressure diagram costs: thirty soils against one."""

import time
from functools import partial

from timing import ROOT, best_times, machine

import yoheki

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


def main() -> None:
    print(machine())
    projects = [yoheki.load(ROOT / "site.toml", layered(count)) for count in (30, 0)]
    many, one = best_times([partial(yoheki.check, project) for project in projects], 5, time.process_time)
    print(f"30 soils: {1000 * many:.0f} ms, {many / one:.1f} times one soil")


if __name__ == "__main__":
    main()
