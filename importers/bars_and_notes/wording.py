"""The words of design notes as tokens: labels of quantities, numbers, units, and what says whose a value is."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from .height_ranges import HEIGHT_RANGE

Kind = Literal[
    "label",  # the name of a quantity in words
    "symbol",  # or as a symbol, such as γ
    "number",
    "unit",
    "steel",  # a grade, which needs no label
    "mix",  # a concrete's strength, slump and aggregate, as in 24-12-25
    "standard",
    "soil",  # the kind of a soil, such as 砂質土
    "subject",  # the material that a value is of
    "term",  # long or short
    "place",  # a member or a face
    "name",  # of a wall
    "sizes",  # of the bars that a grade is for
    "heights",  # of the walls that a value is for
    "case",  # any other condition on which it holds
    "equals",
    "open",
    "close",
    "range",
    "other",
]


class Token(NamedTuple):
    kind: Kind
    value: str


NAMING: tuple[Kind, ...] = ("label", "symbol")
QUALIFIERS: tuple[Kind, ...] = ("subject", "term", "place", "name", "sizes", "heights", "case")
PROVISOS: tuple[Kind, ...] = ("heights", "case")
UNUSED = "unused"
"""A quantity that bears on the wall, but is not read into a project."""
IGNORED = "ignored"
"""A quantity that is known only so that its number is not taken for another's."""


def _alone(letters: str) -> str:
    """A pattern for letters that are no part of a longer word or symbol."""
    return rf"(?<![a-zα-ω])(?:{letters})(?![a-zα-ω'])"


# In each table the first pattern that fits counts, so a longer word stands before any that it begins with.
_LABELS = (
    (
        IGNORED,
        "土(?:かぶり|被り?)|壁面摩擦角|(?:底面|基礎底面|底版)の?摩擦角|付着力|(?:水中|飽和)の?(?:単位)?(?:体積)?重量",
    ),
    (
        IGNORED,
        "許容(?:曲げ)?(?:圧縮|引張り?|せん断|剪断|付着|支圧)(?:応力度?)?|降伏(?:点|強度)|(?:一軸圧縮|引張り?)強[度さ]",
    ),
    (
        IGNORED,
        "(?:最大)?(?:地盤反力度?|接地圧)|(?:土圧|支持力)係数|安全率|n値|スランプ|水セメント比|ヤング係数比?|(?:粗)?骨材|空気量|根入れ?",
    ),
    ("ultimate_bearing", "極限(?:鉛直)?(?:支持力度?|地耐力)"),
    ("required_bearing", "(?:必要|所要)(?:な)?(?:許容)?(?:地耐力度?|支持力度?|地盤支持力度?)"),
    ("allowable_bearing", "(?:許容)?(?:鉛直|地盤)?(?:支持力度?|地耐力度?)|許容(?:地盤反力度?|接地圧)"),
    ("allowable_bearing", "(?:allowable )?bearing(?: capacity| pressure)?"),
    ("allowable_stress", "許容応力度"),
    ("nominal_strength", "呼び強度"),
    ("concrete", "(?:設計)?基準強度|設計強度|(?<=コンクリート)の?強度|(?:4週)?圧縮強度"),
    ("unit_weight", "(?:湿潤)?単位(?:体積)?重量|単重|湿潤(?:重量|密度)|unit weight"),
    ("friction_angle", "(?:内部)?摩擦角度?|(?:せん断|剪断)抵抗角|friction angle|angle of (?:internal )?friction"),
    ("cohesion", "粘着力|cohesion"),
    ("friction", "(?:滑動|すべり)?摩擦係数|滑動係数|coefficient of friction|friction coefficient"),
    (UNUSED, "(?:設計)?(?:水平)?震度|(?:積雪|雪|フェンス|衝突|風|群集)荷重|(?:地下|残留)水位|段落と?し(?:位置|高さ)"),
    ("surcharge", "(?:上|積|過|表面)?載荷重|(?:活|宅地|自動車|車両|地表面)荷重|surcharge"),
    (
        "centre_depth",
        "[芯心](?:かぶり|被り)|(?:鉄筋|筋)?(?:中心|芯)まで(?:の(?:距離|かぶり))?|depth to main bars' centres",
    ),
    ("clear_cover", "純(?:かぶり|被り)"),
    ("cover", "かぶり|被り|カブリ|" + _alone("cover")),
    ("length", "(?:擁壁|施工|総)?延長"),
)
_SYMBOLS = (
    (IGNORED, _alone("σ(?:ca|sa|c|s|y|sy)|τ[a-z0]*|γ(?:sat|sub|w)|φ ?b|c ?b|q ?max|δ|k[av]|f ?s|w/c") + "|γ'"),
    ("concrete", _alone("σ ?(?:ck|28)|f ?'? ?ck?")),
    ("concrete_weight", _alone("γ(?:c|rc)")),
    ("unit_weight", _alone("γ(?: ?[tsd])?") + "|" + _alone("r[ts]?") + r"(?= ?=[\d. ]+(?:kn|tf?)/m3)"),
    ("friction_angle", _alone("φ[sd]?")),
    ("friction", _alone("μ")),
    ("ultimate_bearing", _alone("qd")),
    ("allowable_bearing", _alone("q ?a|fe")),
    ("surcharge", _alone("q")),
    ("cohesion", _alone("c")),
    (UNUSED, _alone("kh")),
    ("length", _alone("σ?l") + "(?= ?=)"),
)
_SUBJECTS = (
    ("lean", "(?:均し|ならし|捨て?|レベル|基礎|天端|張り?|止水|置き?換え?|間詰め?|土間)コン(?:クリート)?"),
    ("lean", "ラップル|blinding"),
    ("plain", "(?:無筋|胴込め?|裏込め?)(?:コンクリート|コン)|無筋"),
    ("reinforced", "鉄筋コンクリート|" + _alone("rc")),
    ("body", "(?:躯体|く体|本体)(?:コンクリート)?"),
    ("concrete", "コンクリート|concrete"),
    ("other", "(?:裏込め?|基礎)?(?:砕石|栗石)|ブロック|舗装|改良(?:土|体)|置換え?土|水(?=の|$| )"),
    ("backfill", "背面の?(?:土砂?|盛土|地盤)|(?:裏込め?|埋め?戻し?)(?:土砂?|材)?|盛土(?!規制|等)材?料?|backfill"),
    ("foundation", "(?:基礎|支持|基底|底面|底版下)の?(?:地盤|層|土)|地山|[原現]地盤|foundation(?: soil)?"),
    ("foundation", "基礎(?![a-z\u30a0-\u9fff])"),
    ("other", "前面の?(?:地盤|土)"),
    ("fitting", "フェンス|側溝|水抜き?|アンカー|杭|パイプ|管|" + _alone("v[pu]")),
    ("ground", "地盤"),
)
_UNITS = (
    ("kn/m3", "kn ?/ ?m ?3"),
    ("kn/m2", "kn ?/ ?m ?2|kpa"),
    ("n/mm2", "n ?/ ?mm ?2|mpa|mn/m2"),
    ("kgf/cm2", "kgf? ?/ ?cm ?2"),
    ("tf/m3", "(?:tf?|ton) ?/ ?m ?3|g/cm3"),
    ("tf/m2", "(?:tf?|ton) ?/ ?m ?2"),
    ("kgf/m3", "kgf? ?/ ?m ?3"),
    ("kgf/m2", "kgf? ?/ ?m ?2"),
    ("other", "kn ?/ ?m|%|" + _alone("kn|m[23]|kg") + "|本|箇所|ヶ所|日"),
    ("degree", "°|度|" + _alone("deg")),
    *((name, _alone(name)) for name in ("mm", "cm", "m")),
)
_QUALIFIERS: tuple[tuple[Kind, str, str], ...] = (
    ("standard", "takuchi", "盛土規制法|宅地造成(?:及び|等規制)|宅造法|(?:宅地|盛土等)防災マニュアル"),
    ("standard", "road", "道路土工|擁壁工指針"),
    ("term", "short", "短期|異常時|暴風時|衝突時|(?:[中大])?地震時|short[- ]term|seismic"),
    ("term", "long", "長期|常時|long[- ]term"),
    ("place", "stem", "(?:たて|竪|縦|立|前|直|堅)壁|壁体?部?(?![面高])|stem"),
    ("place", "base", "底[版板盤]|フーチング|基礎部|" + _alone("base")),
    ("place", "earth", "土に接する"),
    ("place", "stem_back", "背面側?|" + _alone("back")),
    ("place", "stem_front", "前面側?|" + _alone("front")),
    ("place", "base_top", "上[面側端]|" + _alone("top")),
    ("place", "base_bottom", "[下底][面側端]|" + _alone("bottom")),
)
_NUMBER = r"\d{1,3}(?:,\d{3})+(?![\d.])|\d+(?:\.\d+)?|\.\d+"
_NAME = (
    r"\d+号|(?:type|タイプ|no\.)[ -]?[a-z\d]{1,3}(?![a-z\d])|(?<![a-z])[a-z]\d?(?:型|タイプ)|逆[lt]型?|重力式|もたれ式"
    r"|(?<![a-z\d])(?:[a-z]?w-?|[a-z]{1,2}-)\d{1,2}(?![\d.@])"
    r"|(?<![a-z])h ?= ?(?!1 ?[:/] ?\d\d)\d[\d.,]*(?: ?mm?)?"
    r"|(?<=擁壁)[ -]?#?[a-z\d]\d?(?![a-z\d.=型])"
)
"""What a wall may be called: 1号, TYPE-A, L型, RW-2, H=3.0m, or the A of 擁壁A."""
_CASE = (
    "場合|ただし|但し|とき|ならば|であれば|(?:積雪|施工|浸水|満水|湛水|洪水|降雨|豪雨)時|(?:改良|置き?換え?)[前後]|将来"
)
_GOVERNS = r"(?=[^。]*\d|[はのに:、 ]*(?:[)\]】〕]|$))"
"""A condition bears on a value if a figure follows in its sentence, or if it closes a bracket or a heading."""
_WHOLE: tuple[tuple[Kind, str], ...] = (
    ("heights", f"(?>{HEIGHT_RANGE}){_GOVERNS}"),
    ("case", f"(?:{_CASE}){_GOVERNS}"),
    ("steel", r"(?<![a-z])s ?d[ -]?(?:295|345|390|490|30|35|40)(?!\d)(?: ?[ab](?![a-z]))?"),
    ("sizes", r"d\d\d ?(?:以[上下]|未満|~ ?d?\d\d)"),
    ("mix", r"(?<![\d.-])(?:18|21|24|27|30|33|36|40)-(?:5|8|10|12|15|18|21)-(?:20|25|40)(?!\d)"),
    ("other", r"(?<![a-z])r?[cm]-\d0"),  # grades of crushed stone
    ("soil", "(?:砂質|礫質|れき質|粘性)土|(?:関東)?ローム|シルト|粘土|まさ土|真砂土"),
    ("other", "(?:現況|計画)地盤[線高面]?|地盤[線高面]"),  # the names of a section's lines
    ("name", _NAME),
)
_SIGNS: tuple[tuple[Kind, str], ...] = (
    ("number", _NUMBER),
    ("equals", "[=:≒≧≥≦≤]"),
    ("open", r"[(\[【〔]"),
    ("close", r"[)\]】〕]"),
    ("range", "~"),
)
# Words that say nothing of a value.
_FILLER = (
    "とする|とし|以上|以下|程度|設計|使用|最小|標準|材料|種類|種別|擁壁|鉄筋|主筋?|厚さ?|土質?|条件|定数|部分"
    r"|[はをのでがと約値時用部、。・]|[^\w°']|_"
)

_LOOK_ALIKES = str.maketrans(
    {
        **dict.fromkeys("Øø∅⌀ϕФф", "φ"),
        **dict.fromkeys("º˚゜ﾟ", "°"),
        **dict.fromkeys("’′`´", "'"),
        "ɣ": "γ",
        "〜": "~",
        "^": "",
    }
    | dict.fromkeys("−‐‑–—―", "-")
    | {chr(0x2460 + index): f" #{index + 1} " for index in range(20)}
)
_WIDE = "[\u3040-\u30ff\u4e00-\u9fff]"


@lru_cache(maxsize=4096)
def normal(text: str) -> str:
    """Text in half-width small letters, with one sign for each of φ, ° and -, and ① as #1."""
    text = unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).lower()
    text = re.sub(r"\s+", " ", text).strip()
    return re.sub(f"(?<={_WIDE}) (?={_WIDE})", "", text)  # letters spread out to fill a cell


@cache
def _scanner() -> tuple[re.Pattern[str], list[tuple[Kind | None, str | None]]]:
    """One pattern with a group for each kind of token, and the kind and value that each group stands for."""
    rules: list[tuple[Kind | None, str | None, str]] = [
        *((kind, None, pattern) for kind, pattern in _WHOLE),
        *((kind, value, pattern) for kind, value, pattern in _QUALIFIERS if kind == "standard"),
        *(("label", value, pattern) for value, pattern in _LABELS),
        *(("subject", value, pattern) for value, pattern in _SUBJECTS),
        (None, None, "擁壁"),
        *_QUALIFIERS,
        *(("unit", value, pattern) for value, pattern in _UNITS),
        *(("symbol", value, pattern) for value, pattern in _SYMBOLS),
        *((kind, None, pattern) for kind, pattern in _SIGNS),
        (None, None, _FILLER),
        ("other", None, r"[a-z]+\d*|."),
    ]
    return re.compile("|".join(f"({pattern})" for _, _, pattern in rules)), [rule[:2] for rule in rules]


@lru_cache(maxsize=4096)
def tokens_of(text: str) -> tuple[Token, ...]:
    """The tokens of one line of text, without its fillers and punctuation."""
    pattern, meanings = _scanner()
    found = []
    for match in pattern.finditer(_simplified(normal(text))):
        kind, value = meanings[(match.lastindex or 1) - 1]
        if kind == "name":
            found.append(Token(kind, name_key(match[0])))
        elif kind:
            found.append(Token(kind, value or match[0].replace(" ", "").replace(",", "")))
    return tuple(found)


def _simplified(text: str) -> str:
    """Without the working that leads to a value, the number of a note, and minutes of arc."""
    text = re.sub(r"^(?:#\d+|\(?\d{1,2}\)|\d{1,2}\.(?!\d))(?=.)", "", text)
    text = re.sub(r"((?:高さ?|h ?=?) ?[\d.]+ ?m ?)以内", r"\1以下", text)
    # These conditions are told by the word before.
    text = re.sub(r"(時|期|擁壁|[型号式]|タイプ|接する|d\d\d ?以[上下])の?(?:場合|とき)", r"\1", text)
    threshold = "(?:以[上下]|未満|を?[上下]回る|に満たない)の?(?:場合|とき)"  # the figure is itself the condition
    text = re.sub(f"(/ ?m ?2|kpa|°|度) ?{threshold}", r"\1(場合)", text)
    text = re.sub(r"= ?[\d.]+(?: ?[×x*/÷+] ?[\d.]+)+ ?(?=[=≒])", "", text)
    text = re.sub(
        r"[\d.]+ ?m ?(?:当た?り|あたり|につき|ごと|毎|以内)", "", text
    )  # a length that is only a unit of count
    text = re.sub(r"tan ?\(?[^=≒ ,]{1,12}\)? ?[=≒]", "", text)
    base, ground = "(?:底[版面]|コンクリート)", "(?:基礎|支持)?(?:地盤|土)"
    text = re.sub(f"{ground}と{base}と?|{base}と{ground}と?", "", text)  # between which a friction acts
    text = re.sub(r"(?:考慮しない|考慮せず|見込まない|無視(?:する)?|なし|無し)", " 0 ", text)
    return re.sub(r"(\d+)(?:°|度)(\d\d)(?:'|分)", lambda arc: f"{int(arc[1]) + int(arc[2]) / 60:.2f}°", text)


def name_key(name: str) -> str:
    """One spelling for each name of a wall: TYPE-A, Aタイプ and 擁壁A are all "a", and H=3000 is "h=3"."""
    if height := re.fullmatch(r"h ?= ?([\d.,]*\d)[.,]?(?: ?mm?)?", name):
        figures = height[1].replace(",", "")
        metres = float(figures) if figures.count(".") < 2 else 0.0
        return f"h={metres / 1000 if metres > 40 else metres:g}"
    if shape := re.fullmatch(r"(l|逆[lt])型|(逆[lt])|(重力|もたれ)式", name):
        return f"shape={shape[1] or shape[2] or shape[3]}"
    return re.sub(r"type|タイプ|no\.|[号型 #-]", "", name)
