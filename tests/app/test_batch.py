"""Batches. Sliding factors are worked by hand from Coulomb's coefficient and the weights of rectangles."""

import csv
import math
import os
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

import yoheki
from yoheki.app.batch import jobs as batch_jobs
from yoheki.app.batch import pool as batch_pool
from yoheki.app.batch.jobs import Job, Outcome
from yoheki.exporters.tables.batch_summary import SummaryRow
from yoheki.importers.rows.row_project import read_template, row_data

from support.walls import ROOT, TEE, draw, load, millimetres, project, save

HEAD = "name,standard,type,height,toe,heel,stem_top,base_thickness,embedment,unit_weight,friction_angle,surcharge"
HEAD += ",friction,allowable_bearing"
TALL = "W{0},takuchi,inverted-t,4.0,0.6,2.0,0.4,0.4,0.7,18,30,10,{1},200"


def table(folder, *frictions, text=None, encoding="utf-8"):
    text = text or "\n".join([HEAD, *(TALL.format(n, mu) for n, mu in enumerate(frictions, 1))])
    (folder / "擁壁 一覧.csv").write_text(text + "\n", encoding=encoding)
    return folder / "擁壁 一覧.csv"


def run(source, **options):
    done = yoheki.batch(source, **{"workers": 1, "language": "en", **options})
    return done, list(done.rows())


def statuses(source, **options):
    return [row["status"] for row in run(source, **options)[1]]


def typed(friction, **changes):
    """The same wall as TALL, as a project file would give it."""
    foundation = {"friction": friction, "allowable_bearing": {"short": None, "ultimate": None}}
    return yoheki.check(load(project({"foundation": foundation}, **changes)))


def test_a_row_is_the_wall_that_a_project_would_give(tmp_path):
    done, rows = run(table(tmp_path, 0.5, 0.25))
    assert (done.ok, done.counts) == (False, {"passed": 1, "failed": 1, "not-checked": 0, "error": 0})
    for row, friction in zip(rows, (0.5, 0.25), strict=True):
        worst = typed(friction).walls[0].governing
        assert (row["code"], row["utilisation"]) == (worst.kind, pytest.approx(worst.utilisation))
    assert "chosen by yoheki" in rows[0]["message"]


def test_a_gravity_wall_by_hand(tmp_path):
    text = "standard,type,height,stem_top,front_batter,embedment,unit_weight,friction_angle,surcharge,friction"
    text += ",allowable_bearing,rules.plain_unit_weight\ntakuchi,gravity,2,0.5,1:0.5,0.4,18,30,10,0.2,300,23"
    phi, delta = math.radians(30), math.radians(20)
    root = math.sqrt(math.sin(phi + delta) * math.sin(phi) / math.cos(delta))
    thrust = math.cos(phi) ** 2 / (math.cos(delta) * (1 + root) ** 2) * (18 * 2**2 / 2 + 10 * 2)
    factor = 0.2 * (23 * (0.5 + 1.5) + thrust * math.sin(delta)) / (thrust * math.cos(delta))
    (row,) = run(table(tmp_path, text=text))[1]
    assert (row["status"], row["code"], row["utilisation"]) == ("failed", "sliding", pytest.approx(1.5 / factor, 1e-3))


JAPANESE = (
    "擁壁台帳\n単位：mm\n\n名称;基準;形式;全高;つま先版長;かかと版長（m）;天端幅;底版厚;根入れ;単位体積重量(kN/m³);"
    "内部摩擦角(°);上載荷重;摩擦係数;許容支持力度;所在地\n"
    "W1;Takuchi;逆Ｔ型擁壁;４０００;600;2,0;400;400;700;18;30;10;0,25;200;青葉区\n合計;;;4000;;;;;;;;;;;\n※ 令和の調査"
)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_table_as_it_is_typed_in_japan(tmp_path, encoding):
    (row,) = run(table(tmp_path, text=JAPANESE.replace("³", "3"), encoding=encoding))[1]
    assert (row["remark"], row["source"]) == ("青葉区", "擁壁 一覧.csv:5")
    assert row["utilisation"] == pytest.approx(typed(0.25).walls[0].governing.utilisation)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("4.0", "about 4", "height"),
        ("4.0", "4000", "height"),
        ("4.0", "4,0", "do not match"),
        (",200", "", "do not match"),
        (",10,", ",,", "surcharge"),
        (",0.7,", ",4.2,", "ground in front"),
        ("inverted-t", "〃", "type"),
    ],
)
def test_a_bad_row_stops_nothing(tmp_path, cli, old, new, words):
    good = TALL.format(1, 0.5)
    done = cli("batch", table(tmp_path, text="\n".join([HEAD, good.replace(old, new), good])), "--workers", 1)
    assert done.status == 2
    assert words in next(line for line in done.out.splitlines() if line.startswith("! 擁壁 一覧.csv:2"))
    with (tmp_path / "擁壁 一覧-out" / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["Verdict"] for row in csv.DictReader(file)] == ["error", "OK"]


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("water_bak", "2", 'mean "water_back"'),
        ("全高", "5", "means the same"),
        ("cohesion (tf/m2)", "1", "tf/m2"),
        ("remark", '"open', "CSV"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(tmp_path, cli, heading, cell, words):
    row = TALL.format(1, 0.5)
    done = cli("batch", table(tmp_path, text=f"{HEAD},{heading}\n{row},{cell}\n{row},1"))
    assert (done.status, words in done.err, "一覧.csv:" in done.err) == (2, True, True)


def test_a_column_can_be_ignored_and_text_stays_text(tmp_path):
    source = table(tmp_path, text=f"{HEAD},年度\n{TALL.format(1, 0.5)},=1+1")
    done, _ = run(source, ignore=["年度"])
    cell = openpyxl.load_workbook(done.files[1]).active["M2"]
    assert (done.ok, cell.value, cell.data_type) == (True, "=1+1", "s")
    assert "'=1+1" in done.files[0].read_text(encoding="utf-8")


def test_a_workbook_with_merged_cells_and_a_formula_never_calculated(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["表紙"])
    sheet = book.create_sheet("台帳")
    for row in (["name", "friction", "water_back"], ["A", 0.25], ["B", None, 0], ["C", 0.5, "=1+1"], ["D", 0.5]):
        sheet.append(row)
    sheet.merge_cells("B2:B3")
    book.save(tmp_path / "a.xlsx")
    found = statuses(tmp_path / "a.xlsx", template=save(tmp_path / "t.toml", project()))
    assert found == ["failed", "failed", "error", "passed"]


@pytest.mark.parametrize("name", ["inverted-t", "l-wall", "leaning", "block", "mixed", "masonry", "counterfort", "key"])
def test_ground_that_is_fitted_to_the_same_wall_changes_nothing(name):
    path = ROOT / "samples" / f"{name}.toml"
    template = read_template(path)
    data, notes = row_data("", {"embedment": template.around.front}, template)
    old, new = ([check.utilisation or 0 for check in yoheki.check(source).checks] for source in (path, load(data)))
    assert notes
    assert new == pytest.approx(old, rel=2e-3)  # the samples' contacts are typed to the millimetre


def test_a_templates_slope_and_load_follow_the_crest():
    data, _ = row_data("", {"height": 4.5, "stem_top": 0.4}, read_template(ROOT / "samples" / "l-wall.toml"))
    assert data["ground"]["surface"][-4:] == [[0.4, 4.5], [0.9, 4.5], [2.7, 5.5], [20.1, 5.5]]
    assert data["loads"][0]["from_x"] == pytest.approx(2.7)


def test_a_row_inherits_nothing_that_would_outweigh_it(tmp_path):
    base = project({"water": {"back": 0.5, "seismic_back": 0.0}}, fill={"pressure_coefficient": 0.3})
    values = {"allowable_bearing": 50, "water_back": 2, "friction_angle": 20}
    data, _ = row_data("", values, read_template(save(tmp_path / "t.toml", base)))
    wall = data["walls"][0]
    assert (wall["foundation"]["allowable_bearing"], wall["water"]) == ({"long": 50}, {"back": 2})
    assert "pressure_coefficient" not in data["soils"]["fill"]
    with pytest.raises(yoheki.InputError, match="cut"):
        row_data("", {"height": 4}, read_template(ROOT / "samples" / "gravity.toml"))


def test_a_folder_and_every_input_that_can_change(tmp_path):
    site = tmp_path / "現場"
    (site / "2工区").mkdir(parents=True)

    def drawing(heel):
        outline = [(heel if x == 3 else x, y) for x, y in TEE]
        draw(site / "wall.dxf", lambda space: space.add_lwpolyline(millimetres(outline), close=True))

    def standard(weight):
        clause = {"source": "市の基準", "concrete_unit_weight": weight}
        save(site / "county.toml", {"format": 1, "title": "c", "extends": "takuchi", "clauses": [clause]})

    drawing(3.0), standard(24.0)
    save(site / "city.toml", {"format": 1, "title": "c", "extends": "county.toml"})
    save(site / "2工区" / "a.toml", project())
    save(site / "b.toml", project({"source": {"file": "wall.dxf"}}))
    save(site / "c.toml", project({"foundation": {"friction": 0.45}}, standard="city.toml"))
    (site / "d.toml").write_text("format = ", encoding="utf-8")
    done, rows = run(site)
    assert [(row["source"], row["status"]) for row in rows] == [
        *(("2工区/a.toml", "passed"), ("b.toml", "passed"), ("c.toml", "passed"), ("d.toml", "error"))
    ]
    assert (done.reused, run(site)[0].reused, run(site, fresh=True)[0].reused) == (0, 3, 0)
    first = site / "2工区" / "a.toml"
    times = first.stat()
    first.write_text(first.read_text(encoding="utf-8").replace("= 0.5", "= 0.1"), encoding="utf-8")
    os.utime(first, ns=(times.st_atime_ns, times.st_mtime_ns))
    drawing(1.8), standard(5.0)
    assert statuses(site) == ["failed", "failed", "failed", "error"]


def test_a_check_of_the_site_counts_against_its_wall(tmp_path):
    save(tmp_path / "a.toml", project(slope={}, ground={"bottom": -10.0}, fill={"friction_angle": 25.0}))
    results = yoheki.check(tmp_path / "a.toml")
    assert any(check.status == "failed" for check in results.site_checks)
    (row,) = run(tmp_path, out=tmp_path / "out")[1]
    assert (row["status"], row["utilisation"]) == ("failed", max(check.utilisation or 0 for check in results.checks))


def test_a_file_edited_while_it_is_checked_is_not_reused(tmp_path, monkeypatch):
    path, real = save(tmp_path / "a.toml", project()), batch_jobs.check_project

    def edit_meanwhile(loaded):
        save(path, project({"foundation": {"friction": 0.1}}))
        return real(loaded)

    monkeypatch.setattr(batch_jobs, "check_project", edit_meanwhile)
    assert [statuses(tmp_path, out=tmp_path / "out") for _ in range(2)] == [["passed"], ["failed"]]


def test_an_interrupted_batch_resumes(tmp_path):
    def stop(done, total):
        if done == 2:
            raise KeyboardInterrupt

    source = table(tmp_path, 0.5, 0.55, 0.6, 0.25)
    with pytest.raises(KeyboardInterrupt):
        run(source, progress=stop)
    with (tmp_path / "擁壁 一覧-out" / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["Verdict"] for row in csv.DictReader(file)] == ["OK", "OK", "not checked", "not checked"]
    done, rows = run(table(tmp_path, 0.5, 0.2, 0.6, 0.25))
    assert (done.reused, [row["status"] for row in rows]) == (1, ["passed", "failed", "passed", "failed"])


def test_a_changed_template_or_program_is_not_reused(tmp_path, monkeypatch):
    source, template = table(tmp_path, text="name,heel\nA,2.1"), save(tmp_path / "t.toml", project())
    assert statuses(source, template=template) == ["passed"]
    monkeypatch.setattr("yoheki.app.batch.store.program", lambda: "another")
    assert [run(source, template=template)[0].reused for _ in range(2)] == [0, 1]
    save(template, project({"foundation": {"friction": 0.1}}))
    assert statuses(source, template=template) == ["failed"]


def test_nothing_to_check_is_not_ok_and_no_input_is_overwritten(tmp_path, cli):
    assert cli("batch", tmp_path, "--out", "out").status == 2
    source = table(tmp_path, 0.5).rename(tmp_path / "summary.csv")
    assert "overwrite" in cli("batch", source, "--out", ".").err
    (tmp_path / "out" / "progress.sqlite").write_bytes(b"damaged" * 100)
    assert "delete this file" in cli("batch", source, "--out", "out").err


def test_processes_and_threads_agree_with_one_by_one(tmp_path):
    source = table(tmp_path, 0.5, 0.25, "x", 0.6, 0.3)
    alone = run(source)[1]
    assert run(source, fresh=True, workers=2)[1] == alone
    with ThreadPoolExecutor(3) as threads:
        assert run(source, fresh=True, executor=threads)[1] == alone
    assert statuses(source, fresh=True, executor=threads).count("passed") == 0  # it is shut down


def die_on_two(jobs):
    if any(job.number == 2 for job in jobs):
        os._exit(1)
    return [Outcome(job.number, [SummaryRow("passed")], None) for job in jobs]


def test_a_job_that_kills_its_worker_takes_no_other_with_it():
    found, jobs = [], (Job(number, "", "", None) for number in range(4))
    batch_pool.on_processes(1, die_on_two, batch_pool.in_chunks(jobs, 2), found.extend, "en")
    assert sorted((outcome.number, outcome.findings[0].status) for outcome in found) == [
        (number, "error" if number == 2 else "passed") for number in range(4)
    ]


def test_the_sample_passes(cli):
    assert {"line", "batch"} <= set(cli("init", "--list").out.split())
    assert "yoheki batch batch.csv" in cli("init", "--sample", "batch").out
    assert cli("init", "--sample", "batch", "--out", "a.toml").status == 2
    assert cli("batch", "batch.csv", "--out", "out", "--workers", 1).status == 0
