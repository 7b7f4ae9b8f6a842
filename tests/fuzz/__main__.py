"""Runs some targets, each for a bounded time, and prints what fails. The exit status is 1 if anything does."""

import argparse
import contextlib
import random
import sys
import tempfile
import time
from functools import partial
from itertools import islice
from pathlib import Path

from . import ends, parsers
from .watch import Watch

MOST_MEMORY = 3 << 30  # bytes


def targets(folder):
    """By name: what makes the inputs from a source of chance, and the seconds of CPU that one input may take."""
    return {
        **{name: (partial(target, folder), parsers.SECONDS) for name, target in parsers.TARGETS.items()},
        "rules": (ends.each_rule, 8),
        "keys": (ends.each_key, 8),
        "line-keys": (ends.each_line_key, 15),
        "names": (partial(ends.each_name_left_out, folder), 8),
        "build": (partial(ends.several_rules, ends.build), 15),
        "line": (partial(ends.several_rules, ends.line), 15),
        "design": (partial(ends.several_rules, ends.design), 30),
    }


def main():
    folder = Path(tempfile.mkdtemp(prefix="yoheki-fuzz-"))
    known = targets(folder)
    parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"by default all: {', '.join(known)}")
    parser.add_argument("--seconds", type=float, default=60, help="of CPU time for each target")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--skip", type=int, default=0, help="so many inputs, to go on with a sweep")
    given = parser.parse_args()
    if unknown := [name for name in given.targets if name not in known]:
        parser.error(f"no such target: {unknown[0]}")
    with contextlib.suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    watch = Watch()
    for name in given.targets or known:
        (inputs, limit), start = known[name], time.process_time()
        for what, action in islice(inputs(random.Random(given.seed)), given.skip, None):
            if watch.run(name, what, action, limit) and isinstance(what, Path):
                print(f"    kept as {what.replace(what.with_stem(f'finding-{len(watch.findings)}'))}")
            if time.process_time() - start > given.seconds:
                break
        else:
            print(f"{name}: complete")
    print(watch.summary())
    return bool(watch.findings)


if __name__ == "__main__":
    sys.exit(main())
