"""Finding a wall in a crowded sheet, against ezdxf's own reading; and cutting one element of a real model.

The model is Ziegelstrasse.ifc in the folder that YOHEKI_REAL_FILES names. Without it, that part is skipped.
"""

import os
import random
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from timing import ROOT, best_times, machine, python

ABUTMENT = "1yUhE1LS56Ix9f45kMfx39"
TEE = [(0, 0), (3000, 0), (3000, 400), (1000, 400), (1000, 4000), (600, 4000), (600, 400), (0, 400), (0, 0)]


def write_sheet(path: str, count: int) -> None:
    """A wall in loose lines, among as many entities to the square metre whatever their number. Of every 20, 8 are
    the sides of boxes and 5 are stray lines, both on the wall's own layer; 2 are polylines of 10 points, 2 are
    numbers, 2 are arcs, and 1 is a block."""
    from ezdxf import filemanagement

    chance, document = random.Random(1), filemanagement.new(units=4)
    space, side = document.modelspace(), 2000 * count**0.5
    document.blocks.new("mark").add_lwpolyline([(0, 0), (300, 0), (150, 250)], close=True)
    for line in (*pairwise(TEE), ((-5000, 700), (600, 700)), ((1000, 4000), (9000, 4000))):
        space.add_line(*line)

    def spot() -> tuple[float, float]:
        return 20_000 + chance.uniform(0, side), chance.uniform(0, side)

    for _ in range(count // 20):
        for _ in range(2):
            (x, y), width, height = spot(), chance.uniform(200, 3000), chance.uniform(200, 1500)
            for line in pairwise([(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]):
                space.add_line(*line)
            x, y = spot()
            points = [(x + 500 * step, y + chance.uniform(-300, 300)) for step in range(10)]
            space.add_lwpolyline(points, dxfattribs={"layer": "D-BGD-HICN"})
            space.add_text(f"{chance.uniform(10, 99):.2f}", height=250).set_placement(spot())
            space.add_arc(spot(), chance.uniform(100, 900), 0, chance.uniform(20, 180), dxfattribs={"layer": "1"})
        for _ in range(5):
            x, y = spot()
            space.add_line((x, y), (x + chance.uniform(-2000, 2000), y + chance.uniform(-2000, 2000)))
        space.add_blockref("mark", spot(), dxfattribs={"layer": "2"})
    document.saveas(path)


def sheets() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = {count: str(Path(folder) / f"{count}.dxf") for count in (10_000, 100_000)}
        for count, path in paths.items():  # apart, since a child's peak memory starts from its parent's
            subprocess.run([sys.executable, __file__, path, str(count)], check=True)
        read = "import sys, ezdxf; ezdxf.readfile(sys.argv[1])"
        find = "import sys, yoheki; found = yoheki.inspect(sys.argv[1])['sections']; "
        find += "sys.exit(0 if any(s['ground'] and abs(s['area'] - 2.64) < 1e-6 for s in found) else 3)"
        memory = [python("-c", code, paths[100_000]) for code in (read, find)]

        from ezdxf import filemanagement

        import yoheki

        jobs = [
            lambda job=job, path=path: job(path)
            for path in paths.values()
            for job in (filemanagement.readfile, yoheki.inspect)
        ]
        times = best_times(jobs, 3)
    for count, own, ours in zip(paths, times[::2], times[1::2], strict=True):
        print(f"{count} entities: {ours:.2f} s, {ours / own:.2f} times ezdxf's reading")
    print(f"ten times the entities take {times[3] / times[1]:.1f} times as long (ezdxf: {times[2] / times[0]:.1f})")
    print(f"peak memory at 100000: {memory[1]:.0f} MB, {memory[1] / memory[0]:.2f} times ezdxf's")


def model() -> None:
    path = Path(os.environ.get("YOHEKI_REAL_FILES", ROOT / "real-files")) / "Ziegelstrasse.ifc"
    if not path.is_file():
        print("Ziegelstrasse.ifc: skipped")
        return
    from yoheki.importers.formats.ifc import Model
    from yoheki.importers.recognition.model_sections import model_sheet

    def cut(element: str | None) -> Model:
        opened = Model(path)
        model_sheet(opened, element, "governing")
        return opened

    one, every = best_times([lambda: cut(ABUTMENT), lambda: cut(None)], 2)
    opened = cut(ABUTMENT)
    print(
        f"one element: {len(opened.meshes)} of {len(opened.elements)} meshed, {one:.2f} s, "
        f"{one / every:.2f} times a search of them all"
    )


if __name__ == "__main__":
    if len(sys.argv) == 3:
        write_sheet(sys.argv[1], int(sys.argv[2]))
    else:
        print(machine())
        sheets()
        model()
