"""What the words on a sheet say: lengths, levels, scales, and the names of things."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

Subject = Literal["water", "cut", "guide", "existing", "planned", "ground", "fence", "backing", "stone", "rib", "part"]
OF_GROUND: tuple[Subject, ...] = ("water", "cut", "guide", "existing", "planned", "ground")  # lines across a section


def _word(words: str) -> str:
    return rf"(?<![A-Z])(?:{words})(?![A-Z])"


_SYMBOL = re.compile(r"[BHT]\d?")
_SLOPE = re.compile(r"1:\d+(?:\.\d+)?|(?:I=)?\d+(?:\.\d+)?%")
_RATIO = r"1[:/](\d+)(?![.\d])"
_SCALE = re.compile(rf"(?:(?<![A-Z])S[=:]?|縮尺[:=]?|SCALE[:=]?|図\(?){_RATIO}")
_ACROSS, _UP = (re.compile(rf"(?:{axis})\)?(?:縮尺|S)?[=:]?{_RATIO}") for axis in ("H|横|水平", "V|縦|鉛直|垂直"))
_HEIGHT = re.compile(r"(?:(?<![A-Z.])H[=-]?|高さ?=?)(\d{1,2},\d{3}|\d+(?:\.\d+)?)(?![\d.:/~〜,])")
_LEVEL = re.compile(
    r"(?:[▽▼∇]|(?<![A-Z])(?:[FGDEWT]\.?[HLP]|FGL)\.?|天端高?|計画高|地盤高|標高)[=:]?([+-]?\d+\.\d+)(?![\d.~〜])"
)
_RELATIVE = re.compile(r"[GF]\.?[LH]\.?[+-]\d\.")  # GL-1.50 is a depth, and no level
_WALL = "擁壁|よう壁|ようへき|土留|間知|ブロック積|石積|練積|たて壁|竪壁|縦壁|水抜|逆T|重力式|もたれ式|" + _word(
    "RETAINING|STEM|HEEL|COUNTERFORT|WEEP|ABUTMENT"
)
_SUBJECTS: tuple[tuple[Subject, str], ...] = (  # the first that fits
    ("water", "水位|地下水|" + _word(r"[GHL]?\.?W\.?L|WATER")),
    ("cut", "掘削|床掘|床堀|根切|" + _word("EXCAVATION")),
    ("guide", "基準線|安息角|すべり|滑り|影響線|仮想|崩壊線|[がガ崖][けケ]?線|" + _word(r"D\.?L")),
    ("existing", "現況|現地盤|現地形|在来|旧地盤|地山|" + _word(r"EXISTING|[NEO]\.?G\.?L")),
    ("planned", "計画(?!.*図)|仕上|造成面|" + _word(r"F\.?[GH]\.?L?|F\.?L|FINISHED")),
    (
        "ground",
        "地盤|地表|宅地|宅盤|道路|隣地|敷地|歩道|車道|駐車|舗装|土間|法面|のり面|荷重|KN/M|"
        + _word(r"G\.?[LH]|GROUND"),
    ),
    ("fence", "フェンス|塀|化粧ブロック|空洞ブロック|" + _word(r"C\.?B|FENCE")),
    ("backing", "裏込め?コン|胴込|天端コン|基礎コン"),
    (
        "stone",
        "砕石|栗石|割栗|均し|捨て?コン|基礎材|透水|裏込|止水|クラッシャ|RC-?40|" + _word("GRAVEL|BLINDING|PCC|FILTER"),
    ),
    ("rib", "控え?壁|扶壁|" + _word("COUNTERFORTS?")),
    ("part", r"D\d\d|[Φ@]|筋|水抜|目地|かぶり|T=|境界|側溝|ハンチ|" + _word("DIA|VP|VU")),
)
_TITLE = re.compile(
    "図|断 ?面|(?<![施加起着竣])工$|S ?[=:] ?1|" + _word("SECTION(?:AL)?|DETAILS?|PLAN|ELEVATION|SCALE")
)
_NAMES_WALL = re.compile(_WALL)
_OTHER_VIEW = "平面図|正面図|背面図|展開図|立面図|加工図|伏図|配置図|位置図|案内図"
_NAMES_OTHER = re.compile(
    f"{_OTHER_VIEW}|矩計|塀|階段|梁|柱|布基礎|[べベ][たタ]基礎|独立基礎|側溝|"
    "集水[桝枡ます]|縁石|カルバート|"
    + _word(
        "PLAN|(?<!SECTIONAL )(?<!SECTIONAL)ELEVATION|"
        "BEAMS?|COLUMNS?|FOOTINGS?|STAIRS?|STAIRCASE|SLAB|LINTEL|ROOM|BEDROOM|KITCHEN|TANK|CULVERT"
    )
)


class Scale(NamedTuple):
    """The n of 1:n in each direction."""

    across: float
    up: float


def normal(text: str) -> str:
    """In half-width capitals, with single spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).upper().replace("−", "-").split())


def _solid(text: str) -> str:
    return text.replace(" ", "")


def is_symbol(text: str) -> bool:
    """Whether a dimension's text is a letter that stands for a size in a table."""
    return bool(_SYMBOL.fullmatch(_solid(text)))


def stands_on_its_line(text: str) -> bool:
    """Whether a text is a batter such as 1:1.8, or a level after a ▽, and so has no leader."""
    return text.startswith(("▽", "▼", "∇")) or bool(_SLOPE.fullmatch(_solid(text)))


def stated_scales(text: str) -> tuple[float | None, float | None]:
    """The n of 1:n across and up. A caption may give one of them, and the next caption the other."""
    across, up = (match and float(match[1]) for match in (axis.search(_solid(text)) for axis in (_ACROSS, _UP)))
    if across or up:
        return across or None, up or None
    both = _SCALE.search(_solid(text)) or _SCALE.search(text)
    scale = (float(both[1]) if both else 0.0) or None
    return scale, scale


def stated_height(text: str) -> float | None:
    """In metres, from a caption such as L型擁壁 H=3.0m."""
    match = _HEIGHT.search(re.sub(r" ?= ?", "=", text)) if names_wall(text) else None
    value = float(match[1].replace(",", "")) if match else 0.0
    return (value / 1000 if value >= 300 else value if value <= 20 else None) or None


def stated_level(text: str) -> float | None:
    """In metres, from a mark such as FH=53.00."""
    match = _LEVEL.search(_solid(text))
    return float(match[1]) if match and not _RELATIVE.search(_solid(text)) else None


@lru_cache(maxsize=4096)
def subject_of(text: str) -> Subject | None:
    """What a label says that the thing under it, or at the tip of its leader, is."""
    return next((subject for subject, pattern in _SUBJECTS if re.search(pattern, text)), None)


def names_wall(text: str) -> bool:
    return bool(_NAMES_WALL.search(text) or _NAMES_WALL.search(_solid(text)))


def is_title(text: str) -> bool:
    """Whether a text reads as the title of a view."""
    return bool(_TITLE.search(text))


def names_other(text: str) -> bool:
    """Whether a caption names a view that is no section, or a thing that is no retaining wall."""
    return bool(_NAMES_OTHER.search(text) or _NAMES_OTHER.search(_solid(text)))


def names_other_view(text: str) -> bool:
    """Whether a caption names only views that are no section, whatever they are views of."""
    return bool(re.search(_OTHER_VIEW, _solid(text))) and not re.search("断面|側面|構造図|標準図|詳細図", _solid(text))
