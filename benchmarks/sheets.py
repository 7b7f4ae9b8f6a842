"""How many generated office sheets are read right, need help, or are silently wrong.

python benchmarks/sheets.py 1000                 seeds 0 to 999
python benchmarks/sheets.py 50 --first 200 -v    every fault of seeds 200 to 249
python benchmarks/sheets.py --seeds 7 31 --keep out    those two, with their DXF files and features
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from timing import ROOT

sys.path.insert(0, str(ROOT / "tests"))

from support.office_sheets import NEEDS_HELP, RIGHT, SILENTLY_WRONG, grade_of, office_sheet, read_and_score


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("count", type=int, nargs="?", default=100)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seeds", type=int, nargs="+")
    parser.add_argument("--keep", type=Path, help="a folder for the sheets")
    parser.add_argument("-v", "--verbose", action="store_true", help="also list what needs help")
    given = parser.parse_args()
    seeds = given.seeds or range(given.first, given.first + given.count)
    grades, subjects, drawn, missed = Counter(), Counter(), Counter(), Counter()
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for seed in seeds:
            sheet = office_sheet(seed)
            faults = read_and_score(sheet, folder)
            grades[grade_of(faults)] += 1
            subjects.update({(fault.grade, fault.subject) for fault in faults})
            drawn.update(sheet.features)
            missed.update(sheet.features if faults else ())
            if given.seeds:
                print(f"{seed}: {' '.join(sorted(sheet.features))}")
            for fault in faults:
                if fault.grade == SILENTLY_WRONG or given.verbose or given.seeds:
                    print(f"{seed}: {fault.grade}: {fault.subject}: {fault.detail}")
    print(", ".join(f"{grades[grade]} {grade}" for grade in (RIGHT, NEEDS_HELP, SILENTLY_WRONG)), f"of {len(seeds)}")
    for (grade, subject), count in subjects.most_common():
        print(f"  {count:4} {grade}: {subject}")
    worst = sorted(missed, key=lambda feature: -missed[feature] / (drawn[feature] + 3))[:8]
    if worst and not given.seeds:
        print("Least often right:", ", ".join(f"{name} ({missed[name]} of {drawn[name]} missed)" for name in worst))
    return int(grades[SILENTLY_WRONG] > 0)


if __name__ == "__main__":
    sys.exit(main())
