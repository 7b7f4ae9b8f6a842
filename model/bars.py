"""Deformed bars (JIS G 3112) and sets of them."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import InputError
from ..language import say, trimmed

_BAR_SET = r"D-?(\d{1,4})(?:[-−ー‐,]?(?:@|CTC|C\.T\.C\.?|ピッチ)=?|[-−ー‐])(\d+(?:\.\d+)?)(?:MM)?"


class Bar(NamedTuple):
    size: int  # the number in its name, used as φ in detailing
    perimeter: float  # mm
    area: float  # mm²
    mass: float  # kg/m

    @property
    def name(self) -> str:
        return f"D{self.size}"


BARS = {
    bar.size: bar
    for bar in (
        Bar(10, 29.9, 71.33, 0.560),
        Bar(13, 39.9, 126.7, 0.995),
        Bar(16, 50.0, 198.6, 1.56),
        Bar(19, 60.0, 286.5, 2.25),
        Bar(22, 69.8, 387.1, 3.04),
        Bar(25, 79.8, 506.7, 3.98),
        Bar(29, 89.9, 642.4, 5.04),
        Bar(32, 99.9, 794.2, 6.23),
        Bar(35, 109.7, 956.6, 7.51),
        Bar(38, 119.7, 1140.0, 8.95),
        Bar(41, 129.8, 1340.0, 10.5),
        Bar(51, 159.6, 2027.0, 15.9),
    )
}


@dataclass(frozen=True, slots=True)
class BarSet:
    """Bars of one size at one spacing. Areas and perimeters are per metre of wall."""

    bar: Bar
    spacing: float  # mm

    @property
    def area(self) -> float:
        return self.bar.area * 1000 / self.spacing

    @property
    def perimeter(self) -> float:
        return self.bar.perimeter * 1000 / self.spacing

    def __str__(self) -> str:
        return f"{self.bar.name}@{trimmed(self.spacing)}"


def parse_bar_set(text: str) -> BarSet:
    plain = re.sub(r"\s", "", unicodedata.normalize("NFKC", text)).upper()
    match = re.fullmatch(_BAR_SET, plain)
    if not match:
        raise InputError(say("error.bar_form", text=text))
    size, spacing = int(match[1]), float(match[2])
    if size not in BARS:
        raise InputError(say("error.unknown_bar", name=f"D{size}", known=tuple(bar.name for bar in BARS.values())))
    if not 2 * size <= spacing <= 1000:
        raise InputError(say("error.bar_spacing", text=text, least=2 * size))
    return BarSet(BARS[size], spacing)
