"""Names of strata and labels on leaders keep clear of lines and of one another."""

import random
from itertools import pairwise, permutations

import pytest
import shapely

from yoheki.exporters.drawing.clear_labels import drawn_lines, inked
from yoheki.exporters.drawing.model import OUTLINE, TEXT, Circle, Drawing, LeaderLine, PaperView
from yoheki.exporters.drawing.region_names import name_region
from yoheki.exporters.sheets.site_sheet import site_sheet
from yoheki.exporters.views.piles import draw_elevation
from yoheki.exporters.views.standard_section import standard_section
from yoheki.exporters.views.subject import DrawnSubject

from support.samples import sample


def clearance(label, drawing):
    return drawn_lines(drawing).distance(shapely.box(*inked(label)))


@pytest.mark.parametrize("seed", range(12))
def test_a_stratum_holds_its_name_or_the_end_of_its_leader(seed):
    chance, view, level, bands = random.Random(seed), PaperView(Drawing(100)), 0.0, []
    dip = chance.choice([0.0, 0.0, 0.3, -1.0])
    for _ in range(6):
        top, level = level, level - chance.choice([0.1, 0.25, 0.3, 0.36, 1.0])
        view.line(ring := ((0, top), (12, top + dip), (12, level + dip), (0, level)), OUTLINE, closed=True)
        bands.append(ring)
    for number, ring in enumerate(bands):
        count = len(view.drawing.items)
        name_region(view, f"粘性土 {number}", [shapely.Polygon(ring)], TEXT)
        first, *_ = added = view.drawing.items[count:]
        mark = shapely.Point(first.centre) if isinstance(first, Circle) else shapely.box(*inked(first))
        assert shapely.Polygon(map(view.paper, ring)).contains(mark)
        assert clearance(added[-1], view.drawing) > 0.3


def test_the_names_of_sounded_strata_touch_no_line_of_the_site_sheet():
    (sheet,) = site_sheet(sample("small-piles"), "ja")
    names = [label for label in sheet.labels if label.style.layer == "D-BGD-TXT" and "土" in label.text]
    assert len(names) >= 5 and min(clearance(name, sheet) for name in names) > 0.45


@pytest.mark.parametrize("scale", [40, 100, 200, 500])
def test_the_strata_beside_piles_are_named_in_order_and_off_their_boundaries(scale):
    view = PaperView(Drawing(scale))
    draw_elevation(view, sample("small-piles").walls[0], "ja")
    names = [label for label in view.drawing.labels if "N=" in label.text]
    assert len(names) >= 4 and min(clearance(name, view.drawing) for name in names) > 0.45
    assert all(upper.box[1] > lower.box[3] for upper, lower in pairwise(names))


@pytest.mark.parametrize("name", ["precast", "l-wall", "masonry"])
def test_no_label_hangs_under_the_underline_of_another(name):
    results = sample(name)
    items = standard_section(DrawnSubject(results.project, results.walls[0], "ja", None), 20).items
    led = [(line.points[-1][1], label.box) for line, label in pairwise(items) if isinstance(line, LeaderLine)]
    assert len(led) > 5
    for (underline, upper), (_, lower) in permutations(led, 2):
        if upper[0] < lower[2] and lower[0] < upper[2] and lower[1] < upper[1]:
            assert underline - lower[3] > 1.0
