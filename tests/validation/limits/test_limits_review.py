"""A review gives no OK to bars that it does not know."""

from support.limits import WITHHELD, pair
from support.walls import project


def test_unknown_bars():
    bars = {"stem_back": "D22@125", "base_top": "D22@125", "base_bottom": "D16@125", "stem_distribution": "D16@125"}
    whole = bars | {"base_distribution": "D16@125"}
    pair("given_bars", *(project({"bars": given}, purpose="review") for given in (whole, bars)), **WITHHELD)
