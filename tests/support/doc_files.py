"""The files that the docs' examples name and that a reader would bring. Each fits the stock wall of walls.py."""

import shutil

import openpyxl

from support.walls import ROOT, TEE, draw, millimetres

FRONT, BEHIND = [(-5, 0.7), (0.6, 0.7)], [(1.0, 4.0), (20, 4.0)]


def _section(space, origin, lines=(), heel=2.0):
    outline = [(1.0 + heel if x == 3.0 else x, y) for x, y in TEE]
    space.add_lwpolyline(millimetres(outline, origin), close=True, dxfattribs={"layer": "擁壁"})
    for layer, points in (("地盤線", FRONT), ("地盤線", BEHIND), *lines):
        space.add_lwpolyline(millimetres(points, origin), dxfattribs={"layer": layer})


def section(path):
    lines = [("水位", [(-5, -2), (20, -2)]), ("床掘線", [(3.5, 0), (5.5, 4)]), ("地層", [(-5, -1), (20, -1)])]
    draw(path, lambda space: _section(space, (0, 0), lines))


def sheet(path):
    draw(path, lambda space: [_section(space, (60_000 * n, 0), heel=2.0 + n / 10) for n in range(3)])


def workbook(path):
    book = openpyxl.Workbook()
    rows = book.create_sheet("横断")
    for row in (("追加距離", "現況高", "計画高"), *((x, 1.0, y) for x, y in FRONT + BEHIND)):
        rows.append(row)
    book.save(path)


def landxml(path):
    points = " ".join(f"{x} {y}" for x, y in FRONT + BEHIND)
    surfaces = "".join(
        f'<CrossSectSurf name="{name}"><PntList2D>{points}</PntList2D></CrossSectSurf>' for name in ("計画", "現況")
    )
    sections = "".join(f'<CrossSect sta="{station}">{surfaces}</CrossSect>' for station in (230, 240))
    alignment = f'<Alignment name="本線"><CrossSects>{sections}</CrossSects></Alignment>'
    text = f'<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments>{alignment}</Alignments></LandXML>'
    path.write_text(text, encoding="utf-8")


def boring(path):
    def item(tag, **values):
        return f"<{tag}>{''.join(f'<{tag}_{key}>{value}</{tag}_{key}>' for key, value in values.items())}</{tag}>"

    core = item("岩石土区分", 下端深度=15, 岩石土名="砂")
    core += item("標準貫入試験", 開始深度=2.15, 合計打撃回数=30, 合計貫入量=30)
    head = "<標題情報><ボーリング名>B-2</ボーリング名></標題情報>"
    text = f'<ボーリング情報 DTD_version="3.00">{head}<コア情報>{core}</コア情報></ボーリング情報>'
    path.write_text(text, encoding="utf-8")


def city(path):
    """A wall that passes, the same on ground too smooth to hold it, and a row that is no wall."""
    head = "standard,type,height,toe,heel,stem_top,base_thickness,embedment,unit_weight,friction_angle,surcharge"
    rows = [f"takuchi,inverted-t,4.0,0.6,2.0,0.4,0.4,0.7,18,30,10,200,{friction}" for friction in (0.5, 0.25, "x")]
    path.write_text("\n".join([f"{head},allowable_bearing,friction", *rows]), encoding="utf-8")


WRITERS = {
    "section.dxf": section,
    "横断図.dxf": sheet,
    "No3.xlsx": workbook,
    "road.xml": landxml,
    "BED0001.XML": boring,
    "city.csv": city,
    "model.ifc": lambda path: shutil.copy(ROOT / "samples" / "from-ifc.ifc", path),
}
