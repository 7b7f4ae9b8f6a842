"""Design conditions as Japanese drawings word them: in lines, in tables, and on sheets of several walls."""

import os
import random

import pytest
from pytest import approx

from yoheki.importers.bars_and_notes.bar_words import bars_in

from support.stated import L_WALL, Sheet

EXAMPLES = int(os.environ.get("YOHEKI_EXAMPLES", 50))
SOIL = {"unit_weight": 18, "friction_angle": 30, "cohesion": 0}


def values(stated):
    return {key: one.value for key, one in stated.values.items()}


def read_lines(lines):
    sheet = Sheet()
    sheet.wall(L_WALL)
    sheet.lines(lines.split("\n"), (6000, 3000))
    return sheet.read()[0]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("σck=24N/mm2  SD345", {"concrete": 24, "steel": "SD345"}),
        ("コンクリート　Ｆｃ２１　鉄筋　ＳＤ２９５Ａ", {"concrete": 21, "steel": "SD295"}),
        ("1. コンクリートの設計基準強度は 24N/㎟ 以上とする。", {"concrete": 24}),
        ("σ28=210kgf/cm2  SD30  γ=1.8t/m3  地耐力 10t/m2",
         {"concrete": 21, "steel": "SD295", "unit_weight": 1.8 * 9.8, "allowable_bearing": 10 * 9.8}),
        ("γ=1800kg/m3  q=500kg/m2  qa=1.5kg/cm2", {"unit_weight": 17.64, "surcharge": 4.9, "allowable_bearing": 147}),
        ("qa=10t/m2=100kN/m2", {"allowable_bearing": 100}),
        ("qa=300/3=100kN/m2", {"allowable_bearing": 100}),
        ("地耐力 100kN/m2以上とし、不足する場合は地盤改良を行う。\nμ=0.4", {"allowable_bearing": 100, "friction": 0.4}),
        ("常時の場合 qa=100kN/m2\n地震時の場合 qa=200kN/m2", {"allowable_bearing": 100, "short_bearing": 200}),
        ("高さ2mを超える擁壁は確認を受けること。\nqa=100kN/m2", {"allowable_bearing": 100}),
        ("断面図 H=1:200 V=1:100  qa=100kN/m2", {"allowable_bearing": 100}),
        ("H=2.5m qa=100kN/m2", {"allowable_bearing": 100}),
        ("H≦2m たて壁 主筋 D13@250\nH≦3m たて壁 主筋 D16@250", {"bars.stem_back": "D16@250"}),
        ("高さ5m以下 qa=100kN/m2", {"allowable_bearing": 100}),
        ("qa=100kN/m2\n高さ2m以下の場合 qa=75kN/m2", {"allowable_bearing": 100}),
        ("H≦2.0m qa=75\n2.0m<H≦3.0m qa=100\n3.0m<H qa=125", {"allowable_bearing": 100}),
        ("高さ2mを超え3m以下 qa=100\n高さ3m超 qa=125", {"allowable_bearing": 100}),
        ("地耐力 75kN/m2(H=2000以下) 100kN/m2(H=2000～3000)", {"allowable_bearing": 100}),
        ("【高さ2m以下の場合】\nμ=0.4\nqa=75\n【高さ4m以下の場合】\nμ=0.5\nqa=125",
         {"friction": 0.5, "allowable_bearing": 125}),
        ("コンクリート 24-12-25BB\n均しコンクリート 18-8-40", {"concrete": 24}),
        ("設計基準強度 21N/mm2 (呼び強度 24)", {"concrete": 21}),
        ("コンクリート 24N/mm2\n許容圧縮応力度 σca=8N/mm2\n許容引張応力度 σsa=180N/mm2", {"concrete": 24}),
        ("均しコンクリート t=50\nσck=18N/mm2\n\n\n\n\nσck=24N/mm2", {"concrete": 24}),
        ("鉄筋コンクリート σck=24  無筋コンクリート σck=18", {"concrete": 24}),
        ("γ=18kN/m3, φ=30°, C=0", SOIL),
        ("γt＝１８．０ｋＮ／ｍ³　Ø＝３０゜　ｃ＝０ｋＮ／㎡", SOIL),
        ("土の単位体積重量 18kN/m3\n内 部 摩 擦 角 30度\n粘着力は考慮しない", SOIL),
        ("内部摩擦角(砂質土) φ=27°30′  壁面摩擦角 δ=20°", {"friction_angle": 27.5}),
        ("コンクリートの単位体積重量 24.5kN/m3\nγc=24kN/m3  γw=9.8kN/m3  γ'=9kN/m3\nγ=17kN/m3", {"unit_weight": 17}),
        ("コンクリート γ=24kN/m3  土 γ=18kN/m3", {"unit_weight": 18}),
        ("背面土 γ=18 φ=30° c=0  基礎地盤 γ=19 φ=35°",
         {**SOIL, "foundation.unit_weight": 19, "foundation.friction_angle": 35}),
        ("【基礎地盤】\nφ=35°\n【背面土】\nφ=25°", {"friction_angle": 25, "foundation.friction_angle": 35}),
        ("φ=35°(支持地盤)  φ=25°(裏込め土)", {"friction_angle": 25, "foundation.friction_angle": 35}),
        ("支持地盤 qa=100kN/m2\nγ=18kN/m3 φ=30°", {"allowable_bearing": 100, "unit_weight": 18, "friction_angle": 30}),
        ("背面土・支持地盤とも φ=30°", {"friction_angle": 30}),
        ("背面土: 砂質土 γ=18kN/m3 φ=30°", {"unit_weight": 18, "friction_angle": 30}),
        ("支持地盤 c=20kN/m2", {"foundation.cohesion": 20}),
        ("上載荷重 q=10kN/m2 (地震時 5kN/m2)", {"surcharge": 10}),
        ("積載荷重 W=5.0kPa", {"surcharge": 5}),
        ("底版と基礎地盤との摩擦係数 μ=tan25°=0.466", {"friction": 0.466}),
        ("滑動摩擦係数 f=0.5  安全率 Fs=1.5", {"friction": 0.5}),
        ("地盤の許容応力度 長期 100kN/m2 短期 200kN/m2", {"allowable_bearing": 100, "short_bearing": 200}),
        ("qa=300kN/m2(地震時) qa=150kN/m2(常時)", {"allowable_bearing": 150, "short_bearing": 300}),
        ("許容支持力度 (常時)100 (地震時)150", {"allowable_bearing": 100, "short_bearing": 150}),
        ("許容支持力度 常時 100kN/m2\n地震時 150kN/m2", {"allowable_bearing": 100, "short_bearing": 150}),
        ("長期許容応力度 100kN/m2(10t/m2)\nコンクリート強度 21N/mm2", {"allowable_bearing": 100, "concrete": 21}),
        ("コンクリート : Fc24、鉄筋 : SD295", {"concrete": 24, "steel": "SD295"}),
        ("内部摩擦角 φ1=25°", {"friction_angle": 25}),
        ("必要地耐力 120kN/m2以上\n最大地盤反力度 qmax=98kN/m2", {"allowable_bearing": 120}),
        ("許容地耐力\n1,000kN/m2", {"allowable_bearing": 1000}),
        ("L型擁壁 H=3.0m L=24.5m\n盛土等防災マニュアルによる", {"length": 24.5, "standard": "takuchi"}),
        ("芯かぶり たて壁 70mm 底版 80mm",
         {f"bars.centre_depth.{face}": depth for face, depth in
          (("stem_back", 70), ("stem_front", 70), ("base_top", 80), ("base_bottom", 80))}),
        ("水抜きパイプ VPφ75 3m2に1ヶ所\n水抜孔 φ=50\n面取り C=20\n土かぶり 600\nL=2500\nS=1:30\nRC-40 t=150", {}),
        ("数量表（延長 10m 当たり）\n目地延長 3.0m\n側溝 延長 20m", {}),
        ("設計基準強度 24N/mm2、基礎砕石 RC-40", {"concrete": 24}),
    ],
)  # fmt: skip
def test_usual_wordings(lines, expected):
    stated = read_lines(lines)
    assert (values(stated), stated.unplaced) == (approx(expected), ())


@pytest.mark.parametrize(
    ("lines", "key"),
    [
        ("φ=25°\nφ=35°", "friction_angle"),
        ("基礎地盤 γ=19kN/m3\nφ=35°", "friction_angle"),
        ("地盤の内部摩擦角 30°", "friction_angle"),
        ("qa=100～150kN/m2", "allowable_bearing"),
        ("許容支持力度 100kN", "allowable_bearing"),
        *((note, "allowable_bearing") for note in (
            "高さ2m以下 qa=75", "1. 地耐力は高さ2m以内で qa=75kN/m2 とする。", "qa=75kN/m2(H≦2.0m)", "qa=75kN/m2 H<2m",
            "擁壁高さ4m以上の場合\nqa=200kN/m2", "改良後 qa=200kN/m2", "qa=300kN/m2(岩盤の場合)",
            "地耐力が300kN/m2以上の場合は基礎砕石を省略できる。",
            "qa=75kN/m2(2m以下)", "2m以下の擁壁 qa=75kN/m2", "直高2.0m未満:地耐力75kN/m2", "H=2.0m qa=75kN/m2",
            "H<3.0m qa=100\nH≧3.0m qa=150",  # the wall is 3 m high, and less above the ground
        )),
        ("背面土が砂質土の場合 φ=30°", "friction_angle"),
        ("φ=30°(砂質土) 20°(粘性土)", "friction_angle"),
        ("μ=0.6(岩盤) 0.5(砂質土)", "friction"),
        ("ただし道路に面する部分は q=10kN/m2", "surcharge"),
        ("高さ2m以下 たて壁 主筋 D13@250", "bars.stem_back"),
        ("積雪地の場合\nたて壁 主筋 D19@125", "bars.stem_back"),
        ("積雪時 q=13.5kN/m2", "surcharge"),
        ("上載荷重 q=5kN/m2(宅地) 10kN/m2(道路)", "surcharge"),
        ("単位体積重量 1.8", "unit_weight"),
        ("均しコンクリート σck=18N/mm2", "concrete"),
        ("SD295(D16以下) SD345(D19以上)", "steel"),
        ("背面土は砂質土とする", "friction_angle"),
        ("かぶり 60mm", "bars.centre_depth"),
        ("2号擁壁 qa=100kN/m2\n3号擁壁 qa=150kN/m2", "allowable_bearing"),
    ],
)  # fmt: skip
def test_what_is_not_settled_is_listed(lines, key):
    stated = read_lines(lines)
    assert key not in stated.values and any(key in one.keys for one in stated.unplaced)


def test_an_exponent_may_be_a_text_of_its_own():
    sheet = Sheet()
    sheet.wall(L_WALL)
    for text, figure, y in (("γ=18kN/m", "3", 2000), ("qa=100kN/m", "2", 1800)):
        sheet.text(text, (6000, y))
        sheet.text(figure, (6000 + 75 * len(text), y + 45))
    assert sheet.read()[0].conditions == {"unit_weight": 18, "allowable_bearing": 100}


def test_a_symbol_with_its_unit_heads_a_column_however_wide():
    sheet = Sheet()
    sheet.wall(L_WALL)
    for x, column in ((6000, ["", "裏込土"]), (7500, ["φ(°)", "25"]), (9500, ["C(kN/m2)", "5"])):
        sheet.lines(column, (x, 3000))
    assert sheet.read()[0].conditions == {"friction_angle": 25, "cohesion": 5}


def test_a_plain_value_is_taken_and_its_conditional_one_listed():
    stated = read_lines("上載荷重 10kN/m2 (積雪時 13.5kN/m2)")
    assert (values(stated), [one.keys for one in stated.unplaced]) == ({"surcharge": 10}, [("surcharge",)])


def test_a_second_bearing_in_brackets_is_listed():
    stated = read_lines("許容支持力度 100(150)kN/m2")
    assert (values(stated), len(stated.unplaced)) == ({"allowable_bearing": 100}, 1)


@pytest.mark.parametrize("text", ["控え壁 t=400 @3,000", "控壁 厚さ0.4m 間隔3.0m", "counterfort t=400 3000mm c/c"])
def test_the_sizes_of_counterforts(text):
    sheet = Sheet()
    sheet.wall(L_WALL)
    sheet.lines([text, "", "", "控え壁 主筋 6-D22"], (6000, 3000))
    expected = {"counterforts.spacing": 3.0, "counterforts.thickness": 0.4, "bars.counterfort": "6-D22"}
    assert values(sheet.read("counterfort")[0]) == expected


def test_loads_that_are_not_read_are_listed():
    stated = read_lines("設計水平震度 kh=0.25\nフェンス荷重 1.0kN/m\n地下水位 なし")
    assert [one.text for one in stated.unplaced] == ["設計水平震度 kh=0.25", "フェンス荷重 1.0kN/m"]


TWO_SOILS = {"unit_weight": 18, "friction_angle": 30, "foundation.unit_weight": 19, "foundation.friction_angle": 35}


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("centred", [True, False])
@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("項目|記号|単位|値\n単位体積重量|γ|kN/m3|18\n内部摩擦角|φ|度|30\n粘着力|c|kN/m2|0", SOIL),
        ("鉄筋|SD345\n設計基準強度|24|N/mm2\n上載荷重|q=10kN/m2\n摩擦係数|0.5",
         {"steel": "SD345", "concrete": 24, "surcharge": 10, "friction": 0.5}),
        ("項目|基礎地盤|背面土\n単位体積重量(kN/m3)|19|18\n内部摩擦角(°)|35|30", TWO_SOILS),
        ("土質|γ(kN/m3)|φ(°)\n支持地盤|19|35\n裏込め土|18|30", TWO_SOILS),
        ("|単位体積重量|内部摩擦角\n|kN/m3|度\n盛土|18|30\n地山|19|35", TWO_SOILS),
        ("背面土|単位体積重量|18kN/m3\n|内部摩擦角|30°\n基礎地盤|単位体積重量|19kN/m3\n|内部摩擦角|35°", TWO_SOILS),
        ("基礎地盤|γ=19kN/m3|φ=35°\n背面土|γ=18kN/m3|φ=30°", TWO_SOILS),
        ("項目|常時|地震時\n上載荷重|10|5\n許容支持力度|100|150",
         {"surcharge": 10, "allowable_bearing": 100, "short_bearing": 150}),
        ("許容支持力度|常時|100kN/m2\n|地震時|150kN/m2", {"allowable_bearing": 100, "short_bearing": 150}),
        ("擁壁高さ|必要地耐力\n2.0m以下|75kN/m2\n3.0m以下|100kN/m2\n4.0m以下|125kN/m2", {"allowable_bearing": 100}),
        ("項目|H≦2m|H≦3m|H≦4m\n地耐力|75|100|125", {"allowable_bearing": 100}),
        ("地耐力|適用\n75|高さ2m以下\n100|高さ3m以下", {"allowable_bearing": 100}),
        ("フェンス H=900|内部摩擦角 φ=24°", {"friction_angle": 24}),
        ("コンクリート|躯体|σck=24N/mm2\n|均しコンクリート|σck=18N/mm2", {"concrete": 24}),
    ],
)  # fmt: skip
def test_usual_tables(table, expected, centred, ruled):
    sheet = Sheet()
    sheet.wall(L_WALL)
    sheet.table([row.split("|") for row in table.split("\n")], (6000, 3000), centred, ruled)
    (stated,) = sheet.read()
    assert (values(stated), stated.unplaced) == (approx(expected), ())


@pytest.mark.parametrize("upright", [False, True])
def test_a_cell_that_spans_rows_names_their_soil(upright):
    sheet = Sheet()
    sheet.wall(L_WALL)
    rows = [
        ["単位体積重量", "19"],
        ["内部摩擦角", "35"],
        ["粘着力", "20"],
        ["粘着力", "0"],
        ["内部摩擦角", "30"],
        ["単位体積重量", "18"],
    ]
    sheet.table(rows, (6000, 3000), True, True)
    for name, top in (("支持地盤", 3000), ("背面土", 2250)):
        sheet.path([(6000, top), (5200, top), (5200, top - 750), (6000, top - 750)])
        for index, text in enumerate(name if upright else [name]):
            sheet.text(text, (5600, top - 375 + (130 * (len(name) / 2 - 0.5 - index) if upright else 0)), 0.5)
    assert values(sheet.read()[0]) == {**TWO_SOILS, "cohesion": 0, "foundation.cohesion": 20}


def two_walls(*captions):
    sheet = Sheet()
    for index, caption in enumerate(captions or ("", "")):
        sheet.wall([(x, y * (1 - index / 4)) for x, y in L_WALL], (12_000 * index, 0))
        sheet.text(caption, (12_000 * index + 1200, -800), 0.5)
    return sheet


def bearings(sheet):
    return [(stated.conditions.get("allowable_bearing"), bool(stated.unplaced)) for stated in sheet.read()]


def test_a_titled_note_is_for_every_wall_and_a_bare_one_for_its_neighbour():
    titled, bare, each = two_walls(), two_walls(), two_walls()
    titled.lines(["設計条件", "qa=100kN/m2"], (16_000, 2000))
    bare.lines(["qa=100kN/m2"], (12_000, -1500))
    each.lines(["設計条件", "qa=100kN/m2"], (0, -1500))
    each.lines(["設計条件", "qa=150kN/m2"], (12_000, -1500))
    assert bearings(titled) == [(100, False), (100, False)]
    assert bearings(bare) == [(None, True), (100, False)]
    assert bearings(each) == [(100, False), (150, False)]


def test_notes_between_two_walls_are_listed_for_both():
    sheet = two_walls()
    sheet.lines(["qa=100kN/m2"], (9000, 2000))  # the first wall's, though nearer to the second
    sheet.lines(["qa=150kN/m2"], (21_000, 2000))
    assert bearings(sheet) == [(None, True), (None, True)]


@pytest.mark.parametrize(
    ("captions", "heads"),
    [(("1号擁壁", "2号擁壁"), ("２号", "１号")), (("擁壁A 断面図", "擁壁B 断面図"), ("TYPE-B", "TYPE-A")),
     (("L型擁壁 H=3.0m", "L型擁壁 H=2.25m"), ("H=2250", "H=3000"))],
)  # fmt: skip
@pytest.mark.parametrize("across", [True, False])
def test_a_table_names_its_walls(captions, heads, across):
    sheet, rows = two_walls(*captions), [["項目", *heads], ["許容支持力度", "150", "100"]]
    sheet.table(rows if across else list(zip(*rows, strict=True)), (17_000, 3000), True, True)
    assert bearings(sheet) == [(100, False), (150, False)]


WORDINGS = {  # labels, symbols, units and values
    "concrete": ("設計基準強度 コンクリートの設計基準強度", "σck Fc f'ck", "N/mm2 N/mm² MPa", [21, 24, 27, 30]),
    "unit_weight": ("単位体積重量 背面土の単位重量", "γ γs γt", "kN/m3 kN/m³ KN/㎥", [16, 17.5, 18, 20]),
    "friction_angle": ("内部摩擦角 せん断抵抗角 裏込め土の内部摩擦角", "φ Φ ϕ Ø", "° 度", [20, 25, 27.5, 35]),
    "cohesion": ("粘着力 土の粘着力", "c C", "kN/m2 kN/㎡", [0, 5, 10]),
    "surcharge": ("上載荷重 載荷重 積載荷重 表面載荷重", "q Q", "kN/m2 kPa", [3.5, 5, 10, 15]),
    "friction": ("摩擦係数 底面摩擦係数 基礎地盤の摩擦係数", "μ µ", "", [0.3, 0.45, 0.6]),
    "allowable_bearing": ("許容支持力度 地耐力 長期許容支持力 地盤の許容応力度", "qa Qa", "kN/m2", [75, 120, 300]),
}
WORDINGS = {key: (*(some.split(" ") for some in words), values) for key, (*words, values) in WORDINGS.items()}
DECOYS = [
    "水抜孔 VPφ75",
    "均しコンクリート σck=18N/mm2",
    "γc=24.5kN/m3",
    "基礎砕石 RC-40 t=200",
    "壁面摩擦角 δ=20°",
    "安全率 1.5以上",
]


def full_width(text):
    return "".join(chr(ord(letter) + 0xFEE0) if "!" <= letter <= "~" else letter for letter in text).replace(" ", "　")


def test_any_wording_gives_the_values_that_were_written():
    whole = 0
    for seed in range(EXAMPLES):
        chance, sheet, expected, rows = random.Random(seed), Sheet(), {}, []
        sheet.wall(L_WALL)
        width = chance.choice([str, full_width])
        for key in chance.sample(sorted(WORDINGS), chance.randint(2, len(WORDINGS))):
            label, symbol, unit, expected[key] = map(chance.choice, WORDINGS[key])
            figure = chance.choice(["{:g}", "{:.2f}"]).format(expected[key])
            equals = chance.choice(["=", " = ", ":"])
            forms = [[label, symbol + equals + figure + unit], [label, figure + unit], [label, symbol, figure, unit]]
            forms += [[f"{label} ({unit})" if unit else label, figure], [symbol + equals + figure + unit]]
            rows.append([width(cell) for cell in chance.choice(forms)])
        for decoy in chance.sample(DECOYS, 2):
            rows.insert(chance.randint(0, len(rows)), [width(decoy)])
        if chance.random() < 0.5:
            sheet.table(rows, (6000, 3000), chance.random() < 0.5, chance.random() < 0.5)
        else:
            lines, joined = [" ".join(row) for row in rows], chance.choice([1, 2, 3])
            between = chance.choice(["  ", "、", ", "])
            sheet.lines([between.join(lines[i : i + joined]) for i in range(0, len(lines), joined)], (6000, 3000))
        (stated,) = sheet.read()
        listed = {key for one in stated.unplaced for key in one.keys}
        assert values(stated) == approx({key: expected[key] for key in expected.keys() - listed}), (seed, rows)
        whole += not listed
    assert whole > 0.75 * EXAMPLES  # a soil's value may be doubtful after the foundation's or the stone's, on one line


def test_no_jumble_of_words_is_an_error():
    words = [word for parts in WORDINGS.values() for some in parts for word in map(str, some)]
    words += [
        *DECOYS,
        *"=(),.~-@ ",
        "9" * 400,
        *["背面土", "地山", "常時", "1号", "H=", "D16", "@250", "かぶり", "たて壁", "主筋", "SD345"],
    ]
    for seed in range(EXAMPLES // 2):
        chance, sheet = random.Random(seed), two_walls() if seed % 2 else Sheet()
        sheet.wall(L_WALL, (-9000, 0))
        cells = [["".join(chance.choices(words, k=chance.randint(1, 4))) for _ in range(3)] for _ in range(4)]
        sheet.table(cells, (-4000, 3000), True, seed % 3 == 0)
        for stated in sheet.read():
            assert all(one.origin.render("ja") for one in stated.values.values())
            assert all(one.note.render("en") for one in stated.unplaced)


@pytest.mark.parametrize(
    "text",
    ["D16@200", "Ｄ１６＠２００", "D16 @ 200", "D16-@200", "D16ctc200", "D16 c.t.c.200", "D16-200", "D16-200@",
     "①D16@200", "W1 D16@200 L=3250", "主筋 D16 200ピッチ", "D16 (ピッチ200mm)", "@200 D16", "SD345 D16@200",
     "41-D16@200", "W1D16@200"],
)  # fmt: skip
def test_spellings_of_a_bar(text):
    assert [str(words.bar_set()) for words in bars_in(text)] == ["D16@200"]


@pytest.mark.parametrize(
    "text", ["D13,D16@125", "D13・D16交互@125", "φ13@200", "12mm dia @ 225mm c/c", "D16", "D17@200"]
)
def test_bars_that_a_project_cannot_have_are_not_read_as_others(text):
    assert {type(words.bar_set()).__name__ for words in bars_in(text)} == {"Text"}
