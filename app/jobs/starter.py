"""`yoheki init`: a commented project file from a drawing, or a copy of a sample."""

from __future__ import annotations

import json
import tomllib
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import shapely

from ... import samples
from ...errors import InputError
from ...exporters.files import write_all
from ...geom.frame import frame_of
from ...geom.profile import TOUCH, through_concrete
from ...geom.section import Point
from ...importers.formats.layer_names import Role
from ...importers.formats.registry import family_of
from ...importers.project.site_sources import around
from ...importers.project.standard_file import built_in_names, read_standard
from ...importers.recognition.site_lines import layers_for, site_lines
from ...importers.recognition.wall_choice import contest, refusal
from ...importers.survey import FoundSection, Survey, survey
from ...importers.text.toml_edit import path_from
from ...importers.text.validation import one_of
from ...language import named, say, trimmed
from ...model.schema.project_file import FORMAT, MOST_WALLS
from ...model.wall_types import REINFORCED, WALL_TYPES

_SAMPLES = Path(samples.__file__).parent
FIRST_SAMPLE = "two-tier"


def sample_titles() -> dict[str, str]:
    paths = sorted(_SAMPLES.glob("*.toml"), key=lambda path: (path.stem != FIRST_SAMPLE, path.stem))
    projects = {path.stem: path for path in paths} | {"line": _SAMPLES / "line" / "wall.toml"}
    titles = {name: tomllib.loads(path.read_text(encoding="utf-8"))["title"] for name, path in projects.items()}
    return titles | {"batch": say("cli.batch_sample").render("ja")}  # as the projects' own titles are


def project_samples() -> dict[str, str]:
    """Those that are one section in one file."""
    return {name: title for name, title in sample_titles().items() if (_SAMPLES / f"{name}.toml").is_file()}


def copy_sample(name: str, target: Path | None) -> list[Path]:
    """The file to run, and beside it the drawing or the table that it reads."""
    one_of(name, sample_titles(), "sample")
    folder = _SAMPLES / name
    own = list(folder.iterdir() if folder.is_dir() else _SAMPLES.glob(f"{name}.*"))
    first = min(own, key=lambda path: (path.suffix != ".toml", path.name))
    target = target or Path(f"{name}{first.suffix}")
    if first.suffix != ".toml" and target.suffix.lower() != first.suffix:
        raise InputError(say("error.batch_sample_suffix", suffix=first.suffix), file=target)
    files = {target: first.read_bytes()}
    for extra in own:
        copy, data = target.with_name(extra.name), extra.read_bytes()
        if extra != first and not (copy.is_file() and copy.read_bytes() == data):
            files[copy] = data
    return _write_new(files)


def start_from(
    drawing: Path, target: Path | None, units: str | None, language: str, **keys: Any
) -> tuple[list[Path], list[str]]:
    """The file written, and the keys whose values had to be made up. `keys` are those of a source."""
    found = survey(drawing, units, default_station="governing", **keys)
    target = target or Path(f"{drawing.stem}.toml")
    text, assumed = starting_text(found, drawing, target, language)
    return _write_new({target: text.encode("utf-8")}), assumed


def starting_text(
    found: Survey, drawing: Path, target: Path, language: str, numbers: Collection[int] | None = None
) -> tuple[str, list[str]]:
    """For a project file at `target`, with every wall found or with the sections that the user chose."""
    walls = _usable(found, drawing, numbers)
    reference = path_from(target.parent, drawing)
    page = _Page(language, reference)
    page.comment("header", file=drawing.name)
    page.lines += [f"format = {FORMAT}", f"title = {_quoted(drawing.stem)}"]
    page.guess("standard", f"standard = {_quoted(_standard_for(walls))}", "standard")
    page.lines += ['language = "ja"', ""]
    _left_out(page, found, walls)
    page.comment("assumed")
    place = len(page.lines)
    _soil(page, "fill", "fill")
    page.lines += ["", "[ground]", 'soil = "fill"']
    shared = _one_section(walls)
    if shared:
        page.lines.append(f"source = {page.source(**_ground_keys(walls[0]))}")
        _site(page, found, walls)
    page.lines += ["", "[[loads]]", 'kind = "residential"']
    page.guess("loads", "pressure = 10.0", "load")
    for index, wall in enumerate(walls, 1):
        notes = (found.sheet.units_note, *found.sheet.linework.notes, *wall.notes)
        page.lines += ["", *(f"# {_one_line(note.render(language))}" for note in notes)]
        _wall(page, wall, f"walls[{index}]", page.source(**_wall_keys(found, wall)), shared)
    page.lines.insert(place, "assumed = [\n" + "".join(f"    {_quoted(key)},\n" for key in page.assumed) + "]")
    return "\n".join([*page.lines, ""]), page.assumed


def _usable(found: Survey, drawing: Path, numbers: Collection[int] | None) -> list[FoundSection]:
    """Stops at any wall that a project would stop at, so that no doubt is settled merely by being written down."""
    walls = [finding for finding in found.findings if finding.kind in WALL_TYPES]
    walls = [wall for wall in walls if numbers is None or wall.number in numbers]
    chosen = numbers or found.source.number or found.source.handle
    error = None
    if family_of(drawing) not in ("drawing", "model"):
        error = InputError(say("error.no_walls_in_format", suffix=drawing.suffix))
    elif not walls:
        error = InputError(say("error.not_wall_shaped")) if found.findings else refusal(found.sheet, {}, drawing.name)
    elif len(walls) > MOST_WALLS:
        error = InputError(say("error.too_many_sections", count=len(walls), limit=MOST_WALLS))
    for wall in walls:
        if wall.drawn.contested and not chosen:
            error = error or contest(found.sheet, wall.drawn)
        elif wall.drawn.doubt:
            error = error or InputError(say("error.of_section", number=wall.number, cause=wall.drawn.doubt))
    if error:
        raise InputError(error.message, file=drawing)
    return walls


def _standard_for(walls: list[FoundSection]) -> str:
    """The residential standard, unless only another covers these types of wall."""
    for name in dict.fromkeys(("takuchi", "road", *built_in_names())):
        rules = read_standard(name, Path(), {})[0].rules.walls
        if all(wall.kind in rules and rules[wall.kind].covered for wall in walls):
            return name
    return "takuchi"


def _left_out(page: _Page, found: Survey, walls: list[FoundSection]) -> None:
    """Sections that cannot be checked keep the verdict from being OK until the user has seen them."""
    source = found.source
    narrowed = source.number or source.handle or source.window
    causes = [gap.note for gap in found.sheet.gaps if not narrowed and source.layer in (None, gap.layer)]
    for other in found.findings:
        if other.kind not in WALL_TYPES:
            causes.append(say("error.of_section", number=other.number, cause=other.notes[-1]))
    causes += [say("cli.init_same_ground", number=number) for number in _on_the_same_ground(found, walls)]
    if causes:
        page.guess("walls", "\n".join(f"# {_one_line(cause.render(page.language))}" for cause in causes), "left_out")
        page.lines.append("")


def _on_the_same_ground(found: Survey, walls: list[FoundSection]) -> Iterator[int]:
    """The other sections that these walls' ground runs through. Left out, they would count as soil."""
    chosen = [shapely.Polygon(wall.drawn.ring) for wall in walls]
    grounds = [(wall.drawn.view, shapely.LineString(wall.ground.surface)) for wall in walls if wall.ground]
    for number, other in enumerate(found.sheet.walls, 1):
        shape = shapely.Polygon(other.ring)
        if other.plane or any(shape.intersection(own).area > 0 for own in chosen):
            continue
        if any(view == other.view and shape.dwithin(line, TOUCH) for view, line in grounds):
            yield number


def _one_section(walls: list[FoundSection]) -> bool:
    """One wall, or terraces: walls that one ground line runs through."""
    ground = walls[0].ground
    if ground is None or any(wall.ground is None or wall.ground.layer != ground.layer for wall in walls):
        return False
    if len(walls) > 1 and any(wall.drawn.plane or wall.drawn.view != walls[0].drawn.view for wall in walls):
        return False
    line = shapely.LineString(ground.surface)
    return all(line.dwithin(shapely.Polygon(wall.drawn.ring), TOUCH) for wall in walls)


def _wall_keys(found: Survey, wall: FoundSection) -> dict[str, object]:
    source, drawn = found.source, wall.drawn
    if drawn.plane:
        element = source.element if isinstance(source.element, list) else drawn.handles[0]
        return {"element": element, "station": "governing" if source.station is None else source.station}
    which = {"handle": source.handle} if wall.number > len(found.sheet.walls) else {"number": wall.number}
    units = None if found.sheet.linework.scaled else found.sheet.units
    return {"layer": drawn.layer, **which, "units": units, "scale": source.scale, "plane": source.plane}


def _ground_keys(wall: FoundSection) -> dict[str, object]:
    return {"layer": wall.ground.layer} if wall.ground and not wall.drawn.plane else {}


def _soil(page: _Page, name: str, why: str) -> None:
    page.lines += ["", f"[soils.{name}]"]
    page.guess(f"soils.{name}", "unit_weight = 18.0", why)
    page.lines.append("friction_angle = 25.0")


def _site(page: _Page, found: Survey, walls: list[FoundSection]) -> None:
    """The water table, cut face and soil boundaries, where the names of layers tell of them."""
    view, rings = walls[0].drawn.view, [wall.drawn.ring for wall in walls]
    if view is None:
        return
    region = around(rings) if len(found.sheet.walls) > len(walls) else None

    def sources(role: Role) -> list[str]:
        lines = site_lines(view, layers_for(view, [role]), rings, region)
        layers = [line.layer for line in lines]
        return [page.source(layer=layer, number=layers[: i + 1].count(layer)) for i, layer in enumerate(layers)]

    for source in sources("water")[:1]:
        page.guess("ground.water_source", f"water_source = {source}", "water")
    for source in sources("cut")[:1]:
        page.guess("ground.cut", f"cut = {{ source = {source} }}", "cut")
    strata = sources("strata")
    for number, source in enumerate(strata, 1):
        page.lines += ["", "[[ground.layers]]", f'soil = "stratum{number}"', f"source = {source}"]
    for number in range(1, len(strata) + 1):
        _soil(page, f"stratum{number}", "stratum")


class _Page:
    def __init__(self, language: str, file: str) -> None:
        self.language, self.file = language, file
        self.lines: list[str] = []
        self.assumed: list[str] = []

    def comment(self, key: str, /, **arguments: object) -> None:
        self.lines += [f"# {line}" for line in say(f"cli.init_{key}", **arguments).render(self.language).splitlines()]

    def source(self, **keys: object) -> str:
        given = {"file": self.file, **{key: value for key, value in keys.items() if value is not None}}
        return "{ " + ", ".join(f"{key} = {_quoted(value)}" for key, value in given.items()) + " }"

    def guess(self, key: str, line: str, why: str) -> None:
        self.assumed.append(key)
        self.comment("to_confirm", why=say(f"cli.init_{why}"))
        self.lines.append(line)


def _wall(page: _Page, wall: FoundSection, key: str, source: str, shared: bool) -> None:
    parts = wall.parts
    assert parts and wall.kind
    page.comment("wall", type=named("type", wall.kind), height=parts.height, width=parts.base_width)
    page.lines += ["[[walls]]", f'name = "W{wall.number}"']
    page.lines.append(f"source = {source}")
    if wall.ground is None:
        page.guess(f"{key}.facing", f'facing = "{"left" if wall.sign > 0 else "right"}"', "facing")
    page.guess(f"{key}.length", "length = 10.0", "length")
    page.guess(f"{key}.concrete", "concrete = 24", "materials")
    page.lines += ['steel = "SD345"', "# water = { front = 0.0, back = 0.0 }"]
    if wall.ground and not shared:
        page.lines += ["", "[walls.ground]", f"source = {page.source(**_ground_keys(wall))}"]
    elif not wall.ground:
        page.lines += ["", "[walls.ground]"]
        points = ", ".join(f"[{_number(x)}, {_number(y)}]" for x, y in _level_ground(wall))
        page.guess(f"{key}.ground", f"surface = [{points}]", "ground_unread" if wall.ground_fault else "ground")
    page.lines += ["", "[walls.foundation]"]
    page.guess(f"{key}.foundation", "friction = 0.4", "foundation")
    page.lines += ["allowable_bearing = { long = 100.0 }", ""]
    if wall.kind not in REINFORCED:
        return
    page.comment("bars")
    page.lines += ["# [walls.bars]", "# centre_depth = 80"]
    page.lines += [f'# {face} = "D13@250"' for face in ("stem_back", "stem_front", "base_top", "base_bottom")]


def _level_ground(wall: FoundSection) -> list[Point]:
    """Level with the crest behind, and with the top of the toe in front."""
    parts = wall.parts
    assert parts
    level = parts.front.slab[-2][1] if parts.front.slab else parts.root_level
    front = parts.front.slab[-2] if parts.front.slab else parts.front.face_from(level)[0]
    back = parts.back.chord[1]
    line = [(-2.0, level), front, *through_concrete(parts.outline, front, back), back]
    frame = frame_of(wall.drawn.ring, wall.sign)
    return [frame.site(point) for point in (*line, (parts.base_width + 2 * parts.height, back[1]))][:: wall.sign]


def _number(value: float) -> str:
    text = trimmed(value)
    return text if "." in text else f"{text}.0"


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _one_line(text: str) -> str:
    return "".join(letter if letter >= " " and letter != "\x7f" else " " for letter in text)


def _write_new(files: dict[Path, bytes]) -> list[Path]:
    for path in files:
        if path.exists():
            raise InputError(say("error.exists"), file=path)
    return write_all(files)
