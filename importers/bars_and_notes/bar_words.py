"""What the words of a callout or a schedule say of a bar: its size, its spacing, its mark and its place."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ...errors import InputError
from ...language import Text, say
from ...model.bars import BarSet, parse_bar_set
from .wording import normal

_PITCH = r"(?:@|c\.? ?t\.? ?c\.?|ピッチ|間隔|(?<![a-z])p(?= ?=))"
_SPACING = (
    rf"{_PITCH} ?[=:]? ?(?P<before>\d+(?:\.\d+)?)(?: ?mm)?"
    r"|(?P<after>\d{2,3})(?: ?mm)? ?(?:(?:@|ctc)(?! ?\d)|ピッチ|間隔|c/c)"
)
_SPAN = re.compile(r"(?<![a-z\d.,@=×*+-])(\d{1,3}) ?[×x*] ?(\d{1,3})(?![\d.×x*+])(?: ?= ?(\d[\d,]*))?")
_LEAST_GAPS = 4  # of a product with no total: fewer may be the legs of a bar
_SPACINGS = range(75, 501)  # mm
_SIZE = r"(?<![a-ce-z])(?<![a-z]d)d[ -]?(?P<size>\d\d)(?!\d)(?! ?(?:以[上下]|未満|~))(?<!~d\d\d)"
_ROUND = r"φ ?\d{1,2}(?!\d)|(?<![\d.])\d{1,2} ?(?:φ|mm ?(?:dia|φ))"
_BAR = re.compile(
    rf"(?:(?P<count>(?<![a-z\d.#])\d\d?) ?- ?)?{_SIZE}(?P<second> ?[,・/+、と] ?d ?\d\d(?!\d))?"
    rf"(?:(?P<between>[ ,、(-]*(?:交互)?[ ,、)-]*)(?:{_SPACING})| ?- ?(?P<dash>\d{{3}})(?![\d.]))?"
)
_MARK = re.compile(r"^\(?(#?\d{1,2}|(?!d ?-?\d\d)[a-z]{1,2} ?-?\d{1,2}(?:-\d)?)\)?(?= |$|d\d\d|[:(\u3040-\u9fff])")
_MEMBERS = (
    (
        "other",
        "ハンチ|スターラップ|幅止|巾止|せん断補強|帯筋|帯鉄筋|フープ|隅角|補強筋|杭|フェンス|側溝|土間|差し?筋|アンカー",
    ),
    ("other", r"@ ?\d+ ?[×x] ?\d"),  # on a grid, as stirrups and spacers are
    ("counterfort", "控え?壁|バットレス|counterfort"),
    ("key", "突起|(?<![a-z])key"),
    ("heel", "かかと|踵|後趾|heel"),
    ("toe", "つま先|爪先|前趾|(?<![a-z])toe"),
    ("base", "底[版板盤]|フーチング|ベース|(?<![a-z])base"),
    ("stem", "(?:たて|竪|縦|立|前|直|堅)壁|(?<!擁)壁|stem|(?:縦|たて|タテ|竪|鉛直|横|よこ|ヨコ|水平)鉄?筋"),
)
_SIDES = (
    ("both", "両面|両側|ダブル|前背面|上下[共と面]|上下$"),
    ("back", "背面|裏面|土側|山側|(?<![a-z])back"),
    ("front", "前面|表面|表側|(?<![a-z])front"),
    ("top", "上[面側端筋]|上鉄筋|(?<![a-z])top"),
    ("bottom", "下[面側端筋]|下鉄筋|底面|bottom"),
)
_DUTIES = (
    ("both", "(?:縦|たて|タテ)筋?[・、,]? ?(?:横|よこ|ヨコ)|主鉄?筋[・、,]? ?配力"),
    ("distribution", "配力|(?:横|よこ|ヨコ|水平)(?:方向)?鉄?筋|distribution"),
    ("main", "主鉄?筋|(?:縦|たて|タテ|竪|鉛直)(?:方向)?鉄?筋|main"),
)
_ZONES = (("upper", "上部|上段"), ("lower", "下部|下段|基部|根元|付け?根(?!から)"))


class Place(NamedTuple):
    """Where words put a bar. Each is empty where they do not say."""

    member: str = ""  # stem, base, toe, heel, key, counterfort or other
    side: str = ""  # back, front, top, bottom or both
    duty: str = ""  # main, distribution or both
    zone: str = ""  # upper or lower, on the stem

    def over(self, other: Place) -> Place:
        """With what it leaves open taken from another."""
        return Place(*(own or others for own, others in zip(self, other, strict=True)))


class BarWords(NamedTuple):
    size: int | None
    spacing: float | None  # mm
    place: Place
    number: int | None = None  # as in 6-D22
    fault: Text | None = None

    def bar_set(self) -> BarSet | Text:
        """The bars, or why they cannot be a project's."""
        if self.fault or self.spacing is None:
            return self.fault or say("note.why_no_spacing")
        try:
            return parse_bar_set(f"D{self.size}@{self.spacing:g}")
        except InputError as error:
            return error.message


def place_in(text: str) -> Place:
    words = normal(text)
    tables = (_MEMBERS, _SIDES, _DUTIES, _ZONES)
    return Place(*(next((name for name, pattern in table if re.search(pattern, words)), "") for table in tables))


def mark_in(text: str) -> str | None:
    """The mark that a text begins with, such as W1 or ①, in one spelling."""
    found = _MARK.match(normal(text))
    return re.sub("[ #]|(?<=[a-z])-", "", found[1]) if found else None


def spacing_in(text: str) -> float | None:
    found = re.search(_SPACING, normal(text))
    return float(found["before"] or found["after"]) if found else None


def span_spacing(text: str) -> float | None:
    """The spacing in a dimension such as 39×250=9750. None if its total is wrong, or it has several spacings."""
    found: set[float | None] = set()
    for first, second, total in _SPAN.findall(normal(text)):
        gaps, spacing = sorted((int(first), int(second)))
        adds_up = total.replace(",", "") == str(gaps * spacing) if total else gaps >= _LEAST_GAPS
        found.add(float(spacing) if adds_up and spacing in _SPACINGS and gaps not in _SPACINGS else None)
    return found.pop() if len(found) == 1 else None


@lru_cache(maxsize=4096)
def bars_in(text: str) -> tuple[BarWords, ...]:
    """Each bar that a text names. The words before a bar are its own, and so are those in brackets after it."""
    words = normal(text)
    matches = list(_BAR.finditer(words))
    if not matches and re.search(_ROUND, words) and spacing_in(text) and not re.search("水抜|孔|穴|管|v[pu]", words):
        return (BarWords(None, spacing_in(text), place_in(text), fault=say("note.why_not_deformed")),)
    found: list[BarWords] = []
    start = 0
    for match, following in zip(matches, [*matches[1:], None], strict=False):
        after = words[match.end() : following.start() if following else None]
        bracket = re.match(r" ?(?:\([^)]*\)|ダブル|両面)", after)
        end = match.end() + (len(after) if following is None else bracket.end() if bracket else 0)
        place = place_in(words[start:end])
        if found and not re.search("壁|版|板", words[start:end]):
            place = place._replace(
                member=place.member
                if place.member != "stem" and place.member
                else found[-1].place.member or place.member
            )
        figures = match["before"] or match["after"] or match["dash"]
        spacing = float(figures) if figures else spacing_in(words[start:end]) if len(matches) == 1 else None
        spacing = spacing or span_spacing(words[start:end])
        mixed = match["second"] or re.search("交互|千鳥", words[start:end])
        count = int(match["count"]) if match["count"] and not spacing else None
        found.append(BarWords(int(match["size"]), spacing, place, count, say("note.why_mixed_bars") if mixed else None))
        start = end
    return tuple(found)


def keys_for(place: Place, toe: bool, heel: bool) -> tuple[str, ...]:
    """The keys of [walls.bars] that words alone name, on a wall with or without a toe and a heel."""
    member, side, duty, zone = place
    member = member or {"back": "stem", "front": "stem", "top": "base", "bottom": "base"}.get(side, "")
    if member in ("key", "counterfort"):
        return (member,) if duty != "distribution" else ()
    if member in ("", "other"):
        return ()
    if duty == "both":
        duties = (place._replace(duty=one) for one in ("main", "distribution"))
        return tuple(key for one in duties for key in keys_for(one, toe, heel))
    if duty == "distribution":
        return ("stem_distribution" if member == "stem" else "base_distribution",)
    if member == "stem":
        back = "stem_back_upper" if zone == "upper" else "stem_back"
        sides = {"back": (back,), "front": ("stem_front",), "both": (back, "stem_front") if duty else ()}
        return sides.get(side, (back,) if duty and not side else ())
    if side in ("top", "bottom", "both"):
        return ("base_top", "base_bottom") if side == "both" else (f"base_{side}",)
    slab = member if member != "base" else "" if toe == heel else "toe" if toe else "heel"
    return {"toe": ("base_bottom",), "heel": ("base_top",)}.get(slab, ()) if duty and not side else ()
