"""Random walls for the property tests."""

from hypothesis import strategies as st


def steps(low, high, step=0.05):
    return st.integers(round(low / step), round(high / step)).map(lambda count: round(count * step, 6))


@st.composite
def cantilevers(draw):
    """Keyword arguments of `walls.project`: a parametric wall with its ground, water and earthquake."""
    height = draw(steps(2.0, 8.0))
    kind = draw(st.sampled_from(["inverted-t", "l", "reverse-l"]))
    toe = 0.0 if kind == "l" else draw(steps(1.5 if kind == "reverse-l" else 0.4, 4.0 if kind == "reverse-l" else 1.5))
    heel = 0.0 if kind == "reverse-l" else round(height * draw(steps(0.5, 0.9)), 2)
    thickness, top = draw(steps(0.3, 0.7)), draw(steps(0.25, 0.4))
    front, back = draw(steps(0, 0.04, 0.02)), draw(steps(0, 0.08, 0.02))
    wall = {
        "type": kind,
        "height": height,
        "toe": toe,
        "heel": heel,
        "stem_top": top,
        "base_thickness": thickness,
        "front_batter": front,
        "back_batter": back,
        "toe_tip_thickness": min(thickness, draw(steps(0.25, 0.7))) if toe > 1 else None,
        "heel_tip_thickness": min(thickness, draw(steps(0.25, 0.7))),
        "haunch": {
            "front": draw(steps(0, 0.3, 0.15)) if toe > 1 else 0.0,
            "back": draw(steps(0, 0.3, 0.15)) if heel else 0.0,
        },
        "water": draw(st.sampled_from([None, {"front": 0.5, "back": 1.5}])),
    }
    crest = toe + front * (height - thickness) + top
    rise = draw(steps(0, 1.5))
    cover = thickness + 0.35
    surface = [
        [-6, cover],
        [toe + front * 0.35, cover],
        [crest, height],
        [crest + 1, height],
        [crest + 4, height + rise],
    ]
    standard = draw(st.sampled_from(["takuchi", "maff-canal"]))
    return {
        "wall": wall,
        "surface": [*surface, [crest + 50, height + rise]],
        "standard": standard,
        "seismic": draw(st.sampled_from([None, {"kh": 0.15}])),
        "loads": [{"kind": "residential", "pressure": 10.0, "from_x": crest + draw(steps(0, 3)), "to_x": crest + 12}],
    }
