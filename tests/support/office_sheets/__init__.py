"""Seeded sheets drawn as site-development offices draw them, with the truth about each and a scorer of readings.

It shares no code with the reader. `python benchmarks/sheets.py` runs many; tests/importers/test_office_sheets.py a few.
"""

from .scoring import NEEDS_HELP, RIGHT, SILENTLY_WRONG, faults_in, grade_of, read_and_score
from .sheet import office_sheet

__all__ = ["NEEDS_HELP", "RIGHT", "SILENTLY_WRONG", "faults_in", "grade_of", "office_sheet", "read_and_score"]
