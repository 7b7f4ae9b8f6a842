"""A check that is registered runs for every wall, and reaches the verdict, the JSON and the report."""

import pytest

import yoheki
from yoheki.analysis.core.formula import Stage
from yoheki.analysis.core.verdict import compare
from yoheki.analysis.foundation import checks
from yoheki.analysis.foundation.findings import Findings
from yoheki.exporters.report import compose_report

from support.walls import ROOT, check

WALLS = ["inverted-t", "l-wall", "reverse-l", "counterfort", "channel", "gravity", "leaning", "block", "large-block"]
WALLS += ["mixed", "masonry", "piles"]
MARK = 987.654


def register(monkeypatch, run, covers=None):
    monkeypatch.setattr(checks, "CHECKS", [*checks.CHECKS, checks.Registered(run, covers)])


def stage(case=None):
    """One that fails, in words that the catalogue has."""
    return Stage("steps", (), (compare("step_height", "h_step", MARK, 1.0, case),))


def by_case(wall):
    return Findings(wall.in_each_case(lambda result: [stage(result.case.id)]))


def general(wall):
    return Findings(general=(stage(),))


@pytest.mark.parametrize("sample", WALLS)
def test_a_registered_check_reaches_every_type_of_wall(monkeypatch, sample):
    register(monkeypatch, by_case)
    results = yoheki.check(ROOT / "samples" / f"{sample}.toml")
    assert results.status == "failed"
    assert results.walls[0].governing.value == MARK
    listed = yoheki.as_dict(results, "en")["walls"][0]["checks"]
    assert {item["status"] for item in listed if item["value"] == MARK} == {"failed"}
    blocks = [repr(block) for block in compose_report(results, "en").blocks]
    headings = [at for at, block in enumerate(blocks) if block.startswith("Heading") and "The steps" in block]
    assert headings and all(str(MARK) in blocks[at + 1] for at in headings)


@pytest.mark.parametrize("run", [by_case, general])
def test_a_registered_check_runs_on_a_plain_site(monkeypatch, run):
    assert check().ok
    register(monkeypatch, run)
    assert not check().ok


def outside(results):
    texts = (item.text.render("en") for item in results.assumptions)
    return [text for text in texts if "outside this calculation" in text.lower()]


def test_what_a_check_covers_is_not_called_outside_the_calculation(monkeypatch):
    assert "Settlement and liquefaction" in outside(check())[0]
    register(monkeypatch, lambda wall: None, "settlement")
    assert "Settlement and liquefaction" in outside(check())[0]
    register(monkeypatch, general, "settlement")
    assert outside(check()) == ["Outside this calculation: liquefaction."]
    register(monkeypatch, general, "liquefaction")
    results = check()
    assert outside(results) == []
    assert "note.slip_not_checked" in [item.text.key for item in results.assumptions]
