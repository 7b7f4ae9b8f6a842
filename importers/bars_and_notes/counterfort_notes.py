"""The spacing and the thickness of counterforts, from a note such as 控え壁 t=400 @3000."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .bar_words import bars_in, place_in
from .note_values import NoteValue
from .text_layout import TextLayout
from .wording import normal

_FIGURE = r"(\d[\d,]*(?:\.\d+)?)(?: ?mm?)?"
_SIZES = {  # the wording of each, and the least and the most that it can be in metres
    "counterforts.spacing": (
        rf"(?:@|ctc|ピッチ|間隔)[ は=:]*{_FIGURE}|{_FIGURE} ?(?:c/c|ピッチ|間隔)(?![ は=:]*\d)",
        1.0,
        15.0,
    ),
    "counterforts.thickness": (rf"(?:(?<![a-z])t ?=|厚さ?)[ はt=:]*{_FIGURE}", 0.2, 2.0),
}
COUNTERFORT_SIZES = tuple(_SIZES)
_MOST_METRES = 40  # a greater figure is in millimetres


def counterfort_values(layout: TextLayout) -> Iterator[NoteValue]:
    for cell in layout.worded:
        if place_in(cell.text).member != "counterfort" or bars_in(cell.text):
            continue
        for quantity, (pattern, least, most) in _SIZES.items():
            if found := re.search(pattern, normal(cell.text)):
                figure = float(found[found.lastindex or 1].replace(",", ""))
                metres = figure / 1000 if figure > _MOST_METRES else figure
                yield NoteValue(quantity, metres if least <= metres <= most else None, cell.text, cell)
