"""Text for the CAD formats that hold only Windows' Shift-JIS (CP932)."""

import re
import unicodedata
from functools import lru_cache

from .model import printable

_NEAR = str.maketrans("·–—〜−‖µϕ¢£¬≤≥", "・－―～－∥μφ￠￡￢≦≧")
_MISSING = "〓"  # the printer's mark for a character that is not to be had
_VARIANT = re.compile(r"[\ufe00-\ufe0f\U000e0100-\U000e01ef]")  # chooses a form of the letter before it, as of 葛
_VOICED = re.compile(r".[\u3099\u309a]")  # a kana and its voicing mark apart, as macOS writes ガ


def in_shift_jis(text: str) -> str:
    """² becomes 2, and so on; what has no near form is marked, not dropped."""
    text = _VOICED.sub(lambda kana: unicodedata.normalize("NFC", kana[0]), _VARIANT.sub("", printable(text)))
    return "".join(map(_letter, text.translate(_NEAR)))


def cells(text: str) -> int:
    """Its width in half-width characters."""
    return len(text.encode("cp932"))


@lru_cache(maxsize=4096)
def _letter(letter: str) -> str:
    if unicodedata.category(letter) == "Co":  # 外字, which would be another letter on another computer
        return _MISSING
    plain = "".join(part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part))
    return next((form for form in (letter, plain) if form.encode("cp932", "replace").decode("cp932") == form), _MISSING)
