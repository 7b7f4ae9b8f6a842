"""Boring logs for the tests."""


def write_log(path, strata):
    """Each stratum is its name, the depth of its bottom, and the N of the one test in its middle."""
    tag, core, top = "工学的地質区分名現場土質名", [], 0.0

    def item(tag, **values):
        return f"<{tag}>{''.join(f'<{tag}_{key}>{value}</{tag}_{key}>' for key, value in values.items())}</{tag}>"

    for name, bottom, blows in strata:
        core.append(item(tag, 下端深度=bottom, **{tag: name}))
        core.append(item("標準貫入試験", 開始深度=(top + bottom) / 2 - 0.15, 合計打撃回数=blows, 合計貫入量=300))
        top = bottom
    head = "<標題情報><ボーリング名>B</ボーリング名></標題情報>"
    text = f'<ボーリング情報 DTD_version="4.00">{head}<コア情報>{"".join(core)}</コア情報></ボーリング情報>'
    path.write_text(f'<?xml version="1.0" encoding="UTF-8"?>{text}', encoding="utf-8")
