"""One wall with four load cases: in process, and from the command line against bare imports."""

from dataclasses import replace

from timing import ROOT, best_times, machine, python

import yoheki

WALL = ROOT / "tests" / "validation" / "cantilever" / "inverted-t.toml"
FLOOR = """
from yoheki.app.cli.own_process import leaving_quickly, loading_quickly
with leaving_quickly(), loading_quickly():
    import numpy, shapely, pydantic, typer
    class One(pydantic.BaseModel):
        x: int
    raise SystemExit(One(x=0).x)"""
"""The least that a command on these libraries does."""


def main() -> None:
    print(machine())
    project = yoheki.load(WALL)
    # The four published cases, without the two in which the traffic is off the heel.
    project = replace(project, cases={"normal-unloaded": False, "normal-water-unloaded": False})
    (check,) = best_times([lambda: yoheki.check(project)], 30)
    print(f"yoheki.check, {len(yoheki.check(project).walls[0].cases)} cases: {1000 * check:.1f} ms")
    bare, command = ("-c", "import numpy, shapely, pydantic"), ("-m", "yoheki", "check", str(WALL))
    jobs = [lambda: python(*bare), lambda: python(*command), lambda: python("-c", FLOOR)]
    imports, whole, floor = best_times(jobs, 10)
    print(f"yoheki check: {whole:.2f} s, {whole / imports:.2f} times the bare imports (target: 2.3)")
    print(f"The libraries with typer and one pydantic model: {floor / imports:.2f} times")
    print(f"Peak memory of yoheki check: {python(*command):.0f} MB")


if __name__ == "__main__":
    main()
