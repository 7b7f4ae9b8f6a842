"""The heights of wall that a note is for, as in 高さ2m以下 or 2.0m<H≦3.0m."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from typing import NamedTuple

_FIGURE = r"\d+(?:,\d{3})?(?:\.\d+)?"
_LENGTH = rf"{_FIGURE}(?: ?mm?)?"
_IN_METRES = r"[1-9]\d?(?:\.\d+)? ?m"
_HEIGHT = r"(?:(?:(?:擁壁|地上|見え?掛か?り|全)の?高さ?|[壁直]高さ?|高さ)(?: ?h)?|(?<![a-z])h)[ がは=:]*"
_LIMIT = r" ?(?:以[上下]|未満|まで|を?[超こ]える?|超)"
HEIGHT_RANGE = (
    rf"(?:(?:{_LENGTH} ?[<≦≤] ?)?{_HEIGHT}[<≦≤>≧≥] ?{_LENGTH}|{_LENGTH} ?[<≦≤] ?{_HEIGHT}"
    rf"|{_HEIGHT}(?:{_LENGTH}{_LIMIT}[ 、]*){{1,2}}|{_HEIGHT}{_LENGTH} ?~ ?{_LENGTH}"
    rf"|(?:^|(?<=\())(?:{_IN_METRES}{_LIMIT}[ 、]*){{1,2}}(?=$|\))"
    rf"|(?<![\d.])(?:{_IN_METRES}{_LIMIT}[ 、]*){{1,2}}(?=の?(?:擁壁|もの|場合)))"
    r"(?:の?(?:擁壁|もの))?(?:の?(?:場合|とき))?"
)
"""The pattern of such words, in normal text. With no word for a height, they fill a cell or a bracket,
or go on as in 2m以下の擁壁."""

_BOUND = re.compile(
    rf"(?P<before>[<≦≤>≧≥~]?)(?P<figure>{_FIGURE})m*(?=(?P<after>[<≦≤~]|以[上下]|未満|まで|を?[超こ])?)"
)
_MOST_METRES = 40.0  # a greater figure is in millimetres
_STEP = 0.001  # m: from a bound that is left out to the first height that is within it


class HeightRange(NamedTuple):
    """In metres, with both ends."""

    least: float
    most: float

    @staticmethod
    def of(phrases: Collection[str]) -> HeightRange:
        """The heights that meet every one of some phrases, which have no spaces."""
        least, most = 0.0, math.inf
        for bound in (bound for phrase in phrases for bound in _BOUND.finditer(phrase)):
            figure, sign = float(bound["figure"].replace(",", "")), bound["before"] or bound["after"] or ""
            metres = figure / 1000 if figure > _MOST_METRES else figure
            upper = sign in ("<≦≤~" if bound["before"] else ("以下", "未満", "まで"))
            left_out = _STEP * (sign in ("<", ">", "未満") or sign.endswith(("超", "こ")))
            least, most = (least, min(most, metres - left_out)) if upper else (max(least, metres + left_out), most)
        return HeightRange(least, most)

    def holds(self, height: float) -> bool:
        return self.least - _STEP / 2 <= height <= self.most + _STEP / 2


def ranges_for(height: float, ranges: Collection[HeightRange]) -> set[HeightRange]:
    """Those that a height falls in. Of steps such as 2m以下, 3m以下 and 4m以下, that is only the narrowest."""
    holding = {one for one in ranges if one.holds(height)}
    return {
        one
        for one in holding
        if not any(other != one and one.least <= other.least and other.most <= one.most for other in holding)
    }
