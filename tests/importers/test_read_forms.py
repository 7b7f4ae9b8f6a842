"""Any wall, in any form, gives the results of the same wall typed as dimensions."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.drawn import FORMS
from support.examples import one_in
from support.walls import numbers, run


def centimetres(low, high):
    return st.integers(low, high).map(lambda value: value / 100)


@st.composite
def sections(draw):
    """A wall's dimensions, and its outline and ground worked out apart from the product."""
    kind = draw(st.sampled_from(["inverted-t", "l", "reverse-l"]))
    height, top, base = draw(centimetres(250, 700)), draw(centimetres(25, 40)), draw(centimetres(30, 60))
    foot = top + draw(centimetres(0, 20))
    toe = 0.0 if kind == "l" else draw(centimetres(50, 150))
    heel = 0.0 if kind == "reverse-l" else draw(centimetres(100, 300))
    width, cover, rise = toe + foot + heel, base + draw(centimetres(10, 50)), draw(centimetres(0, 80))
    outline = [
        (0, 0),
        (width, 0),
        (width, base),
        (toe + foot, base),
        (toe + top, height),
        (toe, height),
        (toe, base),
        (0, base),
    ]
    ground = [[(-6, cover), (toe, cover)], [(toe + top, height), (width + 3, height + rise), (30, height + rise)]]
    sizes = {"height": height, "toe": toe, "heel": heel, "stem_top": top, "stem_bottom": foot, "base_thickness": base}
    return {"type": kind, **sizes}, list(dict.fromkeys(outline)), ground


@st.composite
def plain_sections(draw):
    kind, height, top = (
        draw(st.sampled_from(["gravity", "leaning"])),
        draw(centimetres(200, 500)),
        draw(centimetres(40, 60)),
    )
    front, back = draw(centimetres(40, 50)), draw(centimetres(0, 10)) if kind == "gravity" else -0.3
    crest = front * height
    outline = [(0, 0), (crest + top + back * height, 0), (crest + top, height), (crest, height)]
    ground = [[(-6, 0.5), (0.5 * front, 0.5)], [(crest + top, height), (30, height)]]
    return (
        {"type": kind, "height": height, "stem_top": top, "front_batter": front, "back_batter": back},
        outline,
        ground,
    )


@pytest.mark.parametrize("form", FORMS)
@one_in(6)
@given(st.one_of(sections(), plain_sections()), st.sampled_from([1, -1]), st.integers(0, 10_000))
def test_a_drawn_wall_gives_the_parametric_walls_results(tmp_path_factory, form, section, sign, seed):
    dimensions, outline, ground = section
    folder = tmp_path_factory.mktemp("図面")
    mirrored = [[(sign * x, y) for x, y in line] for line in (outline, *ground)]
    wall, surface = FORMS[form](folder / "断面", mirrored[0], mirrored[1:], random.Random(seed))
    read = run({"source": wall}, ground={"surface": None, "source": surface}, folder=folder)
    typed = run(dimensions, [*ground[0], *ground[1]])
    assert read["type"] == dimensions["type"]
    assert numbers(read) == pytest.approx(numbers(typed), rel=1e-4, abs=1e-4)
