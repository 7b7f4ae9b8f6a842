"""What a build leaves undone to be quick changes nothing that it writes."""

import hashlib
import io
import json
import subprocess
import sys

import pypdfium2
import pytest

import yoheki
from yoheki.exporters import outputs
from yoheki.exporters.document.fitting import TablePart
from yoheki.exporters.document.math_layout import Atom
from yoheki.exporters.document.model import Document, DocumentTable, Paper, Verdict
from yoheki.exporters.document.pdf import to_pdf, typst_source
from yoheki.exporters.folder.record import RECORD

from support.samples import ROOT, sample
from support.walls import check


def test_joined_cells_look_as_single_ones_do(monkeypatch):
    rows = [
        ("常時", "A", "12.34", ("≦ 1.5 ", Verdict("passed", "OK"))),
        ("折り返す長い文。" * 9, "", "−0.5", Verdict("failed", "NG")),
        (("係数 ", Atom("symbol", "K_p")), "（注）", "1", "2"),
        ("a", "b", (Atom("symbol", "γ"), ""), "long words " * 12),
    ]
    table = DocumentTable("表", ("項目", "区分", "値", "判定"), tuple(rows * 4), "lcrl", total=True)
    document = Document("ja", "題", "", (), (table,), Paper(210.0, 140.0, 20.0, 20.0, 20.0, 20.0), None)

    def pictures():
        return [page.render(3).to_numpy().astype(int) for page in pypdfium2.PdfDocument(io.BytesIO(to_pdf(document)))]

    source, joined = typst_source(document), pictures()
    monkeypatch.setattr(TablePart, "is_one_line", lambda *_: False)
    assert typst_source(document) != source and len(joined) > 1
    for ours, plain in zip(joined, pictures(), strict=True):
        assert abs(ours - plain).max() < 100  # where two pieces of a rule meet, a pixel is a little darker


@pytest.mark.parametrize(("only", "sought"), [("results.json", 0), ("drawing.sfc", 0), ("report.html", 1)])
def test_remedies_are_sought_only_for_a_report(only, sought, tmp_path, monkeypatch):
    asked, failing = [], check(wall={"heel": 0.6})
    monkeypatch.setattr("yoheki.sizing.remedy.with_remedies", lambda results: asked.append(1) or results)
    yoheki.build(failing, tmp_path, only)
    assert (failing.status, len(asked)) == ("failed", sought)


def test_the_results_are_put_into_json_once_and_are_what_the_record_names(tmp_path, monkeypatch):
    made, data = [], outputs.results_data
    monkeypatch.setattr(outputs, "results_data", lambda *given: made.append(1) or data(*given))
    (written,) = yoheki.build(sample("gravity"), tmp_path, "results.json")
    assert len(made) == 1
    assert yoheki.build(sample("gravity"), tmp_path, ["quantities.csv"]) == [tmp_path / "quantities.csv"]
    record = json.loads((tmp_path / RECORD).read_bytes())
    assert record["results"] == hashlib.sha256(written.read_bytes()).hexdigest()


def test_the_writers_load_no_analysis_that_a_plain_wall_lacks(tmp_path):
    code = "import sys, yoheki; yoheki.build(sys.argv[1], sys.argv[2], 'quantities.csv'); print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", code, ROOT / "samples" / "gravity.toml", tmp_path], text=True
    )
    assert "yoheki.exporters.report.chapters" in loaded and "yoheki.analysis.slip" not in loaded
