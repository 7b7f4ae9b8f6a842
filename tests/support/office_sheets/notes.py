"""Design conditions in the words that offices use, among other notes that hold like figures."""

from .annotation import table

# For each condition: its values, and its wordings as a label and a value.
WORDINGS = {
    "concrete": (
        (21, 24, 24, 27, 30),
        ("コンクリート", "σck={}N/mm²"), ("コンクリート設計基準強度", "{}N/mm2"), ("コンクリート", "Fc={}N/mm2"),
        ("設計基準強度", "σck = {} N/mm²"), ("躯体コンクリート", "{}-8-25"), ("コンクリート", "Fc{}"),
    ),
    "steel": (("SD295", "SD345", "SD345"), ("鉄筋", "{}"), ("使用鉄筋", "{}"), ("鉄筋の種類", "異形棒鋼 {}")),
    "unit_weight": (
        (16, 17, 18, 19, 20),
        ("土の単位体積重量", "γ={}kN/m³"), ("裏込め土の単位重量", "{:.1f}kN/m3"), ("背面土", "γs={}kN/m3"),
        ("単位体積重量(土)", "γt = {:.1f} kN/m³"),
    ),
    "friction_angle": (
        (20, 24, 25, 28, 30, 35),
        ("内部摩擦角", "φ={}°"), ("土の内部摩擦角", "{}度"), ("せん断抵抗角", "φ = {:.1f}°"), ("背面土", "Φ={}°"),
    ),
    "cohesion": ((0, 0, 0, 5), ("粘着力", "c={}kN/m²"), ("土の粘着力", "C = {:.1f} kN/m2"), ("粘着力", "{}kN/m2")),
    "surcharge": (
        (5, 10, 10, 12, 15),
        ("上載荷重", "q={}kN/m²"), ("載荷重", "{:.1f}kN/m2"), ("地表面載荷重", "q = {} kN/m2"), ("積載荷重", "{}kN/㎡"),
    ),
    "friction": (
        (0.3, 0.35, 0.4, 0.5, 0.6),
        ("摩擦係数", "μ={}"), ("底面摩擦係数", "{:.2f}"), ("滑動摩擦係数", "μ = {:.2f}"),
        ("基礎底面の摩擦係数", "μ={}"),
    ),
    "allowable_bearing": (
        (75, 100, 120, 150, 200, 300),
        ("許容支持力度", "qa={}kN/m²"), ("地耐力", "{}kN/m2以上"), ("必要地耐力", "{}kN/㎡"),
        ("地盤の許容応力度", "qa = {} kN/m2"), ("長期許容支持力", "{}kN/m²"),
    ),
}  # fmt: skip
DECOYS = (
    ("均しコンクリート", "σck=18N/mm²"),
    ("鉄筋コンクリートの単位体積重量", "γc=24.5kN/m³"),
    ("コンクリートの許容圧縮応力度", "σca=8N/mm2"),
    ("鉄筋の許容引張応力度", "σsa=195N/mm2"),
    ("壁面摩擦角", "δ=20°"),
    ("水抜穴", "φ75 3m²に1箇所以上"),
    ("設計水平震度", "kh=0.25"),
    ("滑動安全率", "Fs=1.5"),
    ("伸縮目地", "20m以内ごと"),
)


def draw_notes(pen, left, top, cover):
    """Draws with a pen in paper millimetres. Returns the conditions stated, and the level of the notes' foot."""
    office, chance = pen.office, pen.office.chance
    rows, stated = [], {}
    for key, (values, *wordings) in WORDINGS.items():
        if chance.random() < 0.85 and (cover or key != "steel"):
            stated[key] = chance.choice(values)
            label, value = chance.choice(wordings)
            rows.append((label, value.format(stated[key])))
    if cover:
        rows.append(chance.choice((("かぶり", f"{cover}mm"), ("鉄筋のかぶり", f"{cover / 10:g}cm以上"))))
    for decoy in chance.sample(DECOYS, chance.randint(0, 3)):
        rows.insert(chance.randint(min(1, len(rows)), len(rows)), decoy)
    pen.text(chance.choice(("設計条件", "設計条件", "特記事項", "【設計条件】")), (left, top + 3), size=1.2)
    form = office.picks("notes", lines=3, paragraph=2, table=3, paired=1)
    if form == "table":
        return stated, table(pen, rows, left, top)
    joint, bullet = chance.choice((" ", "　", "：", " : ")), chance.choice(("", "", "・", "{}. "))
    lines = [f"{label}{joint}{value}" for label, value in rows]
    if form == "paired":
        lines = ["、".join(lines[start : start + 2]) for start in range(0, len(lines), 2)]
    lines = [bullet.format(number) + line for number, line in enumerate(lines, start=1)]
    step = 1.7 * office.text_height
    if form == "paragraph":
        spelt = [office.spelt(line) for line in lines]
        pen.file.paragraph(pen.style("text"), spelt, pen.at((left, top)), office.text_height * pen.unit)
    else:
        for index, line in enumerate(lines, start=1):
            pen.text(line, (left, top - index * step))
    return stated, top - step * len(lines)


def draw_quantities(pen, left, top):
    between = pen.office.between
    pen.text("数量表 (10m当り)", (left, top + 3), size=1.2)
    rows = [("名称", "規格", "単位", "数量"), ("コンクリート", "", "m3", f"{between(8, 40, 0.01):.2f}")]
    rows += [("型枠", "", "m2", f"{between(30, 99, 0.1):.1f}"), ("基礎砕石", "RC-40", "m2", f"{between(9, 40):.1f}")]
    return table(pen, rows, left, top)
