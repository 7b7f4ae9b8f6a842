"""What goes into one wall (数量計算): the structure, its bed and drainage, and the earthworks."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import shapely

from ...geom.lines import at_level, steepness
from ...geom.profile import Profile
from ...geom.section import Point, Ring, Segment, edges, measure
from ...geom.underside import LEVEL
from ...language import Words, say, trimmed
from ...model.project import Wall
from ..core.context import Study
from ..core.formula import Step
from ..core.joints import joint_positions, rib_count
from ..core.planes import face_of
from ..core.stacking import added_footing, stacking
from ..loads.weights import rib_outline
from ..rebar.corners import CornerBars, corner_bars
from ..rebar.cuts import cuts_of
from ..rebar.detailing import Mark
from . import formulas as q
from .drain_rows import drain_rows
from .earthworks import (
    WATER_STOP,
    Earthworks,
    Replaced,
    Sizes,
    drained_back,
    faces_at,
    filling_share,
    key_berm,
    lay_out,
    sizes_of,
    stone_levels,
    water_stop,
)
from .formulas import Quantity, mass_of, term

_NEEDS_FORM = 30.0  # degrees: a flatter top is finished by hand
_NOTHING = 1e-9  # of any quantity: less is rounding
_ON_LINE = 1e-6  # m


def take_off(
    study: Study, marks: Sequence[Mark], replaced: Replaced | None, piles: tuple[Quantity, ...] = ()
) -> TakeOff:
    """A wall's quantities, measured when first asked for. The rules are read at once, so that the report lists them."""
    wall, rules = study.wall, study.rules
    sizes = sizes_of(wall, rules)
    drains = None if wall.traits.holds_water else (rules.drains.area, rules.drains.diameter)  # a channel holds water
    lean = rules.works.blinding_concrete if sizes.blinding else 0.0
    if not wall.works.existing_ground:
        study.note("existing_ground")
    elif any(Profile.through(wall.works.existing_ground).height(x) < y - LEVEL for x, y in wall.parts.underside):
        study.note("existing_ground_low")
    if wall.parts.key and sizes.blinding + sizes.base_stone:
        study.note("key_bed", width=key_berm(wall))
    joints, leg = 0 if wall.precast else len(joint_positions(wall, rules)), 0.0
    if wall.corners:
        rule = rules.detailing.corner
        leg = rule.short_leg if wall.exposed_height <= rule.height else rule.long_leg
    scaffold, filling = rules.works.scaffold_height, filling_share(wall, rules) if wall.traits.stacked else 0.0
    mixing = wall.foundation.table.mixing
    binder = (mixing.binder or rules.improvement.mixing_binder) if mixing else 0.0
    return TakeOff(
        wall, tuple(marks), replaced, piles, sizes, lean, scaffold, drains, joints, leg, filling, binder=binder
    )


@dataclass(frozen=True)
class TakeOff:
    """The quantities of one wall."""

    wall: Wall
    marks: tuple[Mark, ...]
    replaced: Replaced | None
    piles: tuple[Quantity, ...]
    sizes: Sizes
    blinding_concrete: float
    scaffold_height: float
    drains: tuple[float, float] | None  # m² of face for each, and mm across
    joints: int  # expansion joints within the length
    corner_leg: float  # of the fillet behind each corner
    filling_share: float = 0.0  # of a layer of blocks or stones
    binder: float = 0.0  # kg/m³, of mixed ground

    @cached_property
    def earthworks(self) -> Earthworks:
        return lay_out(self.wall, self.sizes, self.replaced)

    @cached_property
    def quantities(self) -> tuple[Quantity, ...]:
        groups = (self._body(), self._steel(), self._corners(), self._bed(), self._drainage(), self._sundries())
        return *(found for group in (*groups, self._earth()) for found in group if found.total > _NOTHING), *self.piles

    @property
    def corner_bars(self) -> list[CornerBars]:
        found = (corner_bars(self.wall, self.marks, corner.angle, self.corner_leg) for corner in self.wall.corners)
        return [bars for bars in found if bars]

    def _item(self, item: str, grade: Words, *terms: Step, rings: Iterable[Ring] = ()) -> Quantity:
        return Quantity(item, grade, terms, sum(step.value for step in terms) / self.wall.length, tuple(rings))

    def _prisms(self, rings: Iterable[Ring], part: Words = "") -> list[Step]:
        return [term(q.prism_volume, part, A=measure(ring).area, L=self.wall.length) for ring in rings]

    def _less_ribs(self, rings: Iterable[Ring]) -> list[Step]:
        """What the counterforts take from soil or stone."""
        if not (ribs := self.wall.counterforts):
            return []
        rib = shapely.Polygon(rib_outline(self.wall))
        area = sum(rib.intersection(shapely.Polygon(ring)).area for ring in rings)
        step = term(q.less_ribs, say("term.part_ribs"), A=area, t_rib=ribs.thickness, count=rib_count(self.wall))
        return [step] if area > _NOTHING else []

    def _body(self) -> Iterator[Quantity]:
        wall, L = self.wall, self.wall.length
        if wall.precast:
            product = wall.precast.product
            name = say("term.product_invented", name=product.name) if wall.precast.table.invented else product.name
            yield self._item("precast_units", name, term(q.unit_count, L=L, l_unit=product.length))
            return
        strength, outline = _strength(wall), wall.parts.outline
        cast = (wall.footing or added_footing(wall)) if wall.traits.stacked else outline
        if wall.traits.stacked:
            face = math.dist(*face_of(wall, wall.parts.front))
            yield self._item("block_face", "", term(q.face_area, l_face=face, L=L))
            yield from self._stacked()
        if not cast:
            return
        area, body = measure(cast).area, say("term.part_footing" if wall.traits.stacked else "term.part_body")
        volumes, ends = self._prisms([cast], body), term(q.sections_area, say("term.face_ends"), A=area, count=2)
        forms = [
            ends,
            *(term(q.face_area, say(f"term.face_{name}"), l_face=run, L=L) for name, run in self._faces(cast)),
        ]
        if self.joints:
            forms.append(term(q.sections_area, say("term.part_joints"), A=area, count=self.joints))
        if ribs := wall.counterforts:
            ring, part = rib_outline(wall), say("term.part_ribs")
            side = shapely.Polygon(ring).difference(shapely.Polygon(outline)).area  # a haunch is counted once
            each = {"A": side, "t_rib": ribs.thickness, "count": rib_count(wall)}
            volumes.append(term(q.rib_volume, part, **each))
            forms.append(term(q.rib_forms, part, l_face=max(math.dist(*edge) for edge in edges(ring)), **each))
        yield self._item("concrete", strength, *volumes, rings=[cast])
        yield self._item("forms", say("term.forms_with_ends"), *forms, rings=[cast])

    def _stacked(self) -> Iterator[Quantity]:
        """The concrete of the body, in parts that do not overlap. The units themselves are counted by their face, and
        a footing that is cast apart as concrete."""
        parts, strength = stacking(self.wall), _strength(self.wall)
        each = {"L": self.wall.length, "r_filling": self.filling_share}
        filling = (term(q.filling_volume, A=measure(ring).area, **each) for ring in parts.units)
        yield self._item("block_body", say("term.body_filling", strength=strength), *filling, rings=parts.units)
        within = () if parts.added or self.wall.footing else parts.footing
        named = {"backing": parts.backing, "coping": parts.coping, "footing": within}
        for name, rings in named.items():
            if rings:
                grade = say(f"term.body_{name}", strength=strength)
                yield self._item("block_body", grade, *self._prisms(rings), rings=rings)

    def _corners(self) -> Iterator[Quantity]:
        """A fillet is a triangle in plan, from the root of the back to the crest."""
        parts, leg = self.wall.parts, self.corner_leg
        sizes = [
            {"l_face": leg, "theta": corner.angle, "H": parts.height - parts.back.root[1]}
            for corner in self.wall.corners
        ]
        yield self._item("corner_concrete", _strength(self.wall), *(term(q.fillet_volume, **each) for each in sizes))
        yield self._item("corner_forms", "", *(term(q.fillet_forms, **each) for each in sizes))
        if steel := self.corner_bars:
            bar, lengths = steel[0].bar, (pair for bars in steel for pair in bars.lengths)
            terms = (term(q.bar_mass, unit_mass=bar.mass, l_bar=length, count=count) for length, count in lengths)
            yield self._item("corner_bars", f"{self.wall.steel} {bar.name}", *terms)

    def _faces(self, cast: Ring) -> Iterable[tuple[str, float]]:
        """The formed faces of a ring by name, each with its length in the section."""
        parts, found = self.wall.parts, dict.fromkeys(("front", "back", "toe", "heel"), 0.0)
        clockwise = not shapely.LinearRing(cast).is_ccw
        for a, b in filter(self._is_formed, edges(cast)):
            in_front = (b[1] > a[1]) == clockwise
            side, slab = (parts.front, "toe") if in_front else (parts.back, "heel")
            of_slab = parts.length_of(slab) and max(a[1], b[1]) <= side.root[1] + _ON_LINE
            found[slab if of_slab else "front" if in_front else "back"] += math.dist(a, b)
        return ((name, run) for name, run in found.items() if run)

    def _is_formed(self, edge: Segment) -> bool:
        """A key and the risers of a stepped base are cast against the ground."""
        parts = self.wall.parts
        middle = shapely.LineString(edge).centroid
        buried = (shapely.LineString(pair) for line in (parts.underside, parts.key) for pair in pairwise(line))
        return steepness(edge) > _NEEDS_FORM and all(line.distance(middle) > _ON_LINE for line in buried)

    def _steel(self) -> Iterator[Quantity]:
        cuts = cuts_of(self.marks)
        for bar in sorted({cut.bar for cut in cuts}, key=lambda bar: bar.size):
            terms = (mass_of(cut) for cut in cuts if cut.bar == bar)
            yield self._item("steel", f"{self.wall.steel} {bar.name}", *terms)

    def _bed(self) -> Iterator[Quantity]:
        earth, sizes, L = self.earthworks, self.sizes, self.wall.length
        block = self.wall.foundation.table.replacement_concrete

        def spread(rings: tuple[Ring, ...], thickness: float) -> list[Step]:
            return [term(q.face_area, l_face=measure(ring).area / thickness, L=L) for ring in rings]

        grade = f"σck = {trimmed(self.blinding_concrete)} N/mm², {_thick(sizes.blinding)}"
        yield self._item("mortar", _thick(sizes.mortar), *self._prisms(earth.mortar), rings=earth.mortar)
        yield self._item("blinding", grade, *spread(earth.blinding, sizes.blinding))
        if earth.blinding:
            yield self._item("blinding_forms", "", term(q.strips_area, H=sizes.blinding, L=L, count=1 if block else 2))
        yield self._item("base_stone", _thick(sizes.base_stone), *spread(earth.base_stone, sizes.base_stone))
        mixing, prisms = self.wall.foundation.table.mixing, self._prisms(earth.replacement)
        grade = f"Fc = {trimmed(mixing.strength)} kN/m²" if mixing else ""
        yield (new := self._item("mixing" if mixing else "replacement", grade, *prisms, rings=earth.replacement))
        if rate := self.binder:
            yield self._item(
                "binder", say("term.binder_rate", rate=rate), term(q.binder_mass, volume=new.total, w_binder=rate)
            )
        if block:
            width = block.width + block.projection
            yield self._item("replacement_concrete", "", term(q.block_volume, B=width, z_r=block.depth, L=L))
            forms = term(q.form_area, l_face=block.depth, L=L, A=width * block.depth)
            yield self._item("replacement_forms", say("term.forms_with_ends"), forms)

    def _drainage(self) -> Iterator[Quantity]:
        wall, stone = self.wall, self.earthworks.backfill_stone
        front, back = face_of(wall, wall.parts.front), face_of(wall, wall.parts.back)
        terms = *self._prisms(stone), *self._less_ribs(stone)
        yield self._item("backfill_stone", _thick(self.sizes.backfill_stone), *terms, rings=stone)
        stop = water_stop(wall, self.sizes)
        yield self._item("water_stop", _thick(WATER_STOP), *self._prisms(stop), *self._less_ribs(stop), rings=stop)
        if wall.drainage_mat:
            low, high = stone_levels(wall, self.sizes)
            reach = _along(back, high - low)
            if wall.traits.on_gravity_wall:
                reach = _length_between(drained_back(wall), low, high)
            yield self._item("drainage_mat", "", term(q.face_area, l_face=reach, L=wall.length))
        if self.drains:
            area, diameter = self.drains
            size, level = f"φ{trimmed(diameter)} mm", wall.parts.height - wall.exposed_height / 2
            holes = term(q.drain_count, l_face=_along(front, wall.exposed_height), L=wall.length, A_drain=area)
            pipes = [(at_level(back, level)[0] - at_level(front, level)[0], holes.value)]
            if wall.traits.on_gravity_wall:  # its two parts differ in thickness, so each row is measured
                rows = ((faces_at(wall, y), count) for y, count in drain_rows(wall, round(holes.value), area))
                pipes = [(rear - face, count) for (face, rear), count in rows]
            yield self._item("drains", size, holes)
            if wall.precast:  # a product comes with its holes lined
                return
            yield self._item("drain_pipe", size, *(term(q.pipe_length, t=t, count=count) for t, count in pipes))

    def _sundries(self) -> Iterator[Quantity]:
        wall, outline = self.wall, self.wall.parts.outline
        yield self._item(
            "joints", "", term(q.sections_area, A=measure(outline).area, count=self.joints), rings=[outline]
        )
        height = wall.parts.height
        if height >= self.scaffold_height - _NOTHING and not wall.precast:  # units are set by a crane
            both = not wall.traits.stacked  # blocks are laid from the front, and filled behind as they rise
            grade = say("term.both_faces" if both else "term.front_face")
            yield self._item("scaffolding", grade, term(q.strips_area, H=height, L=wall.length, count=1 + both))

    def _earth(self) -> Iterator[Quantity]:
        dug, filled = self.earthworks.excavation, self.earthworks.backfill
        out = self._item("excavation", say("term.cut_at", slope=self.sizes.cut_slope), *self._prisms(dug), rings=dug)
        back = self._item("backfill", "", *self._prisms(filled), *self._less_ribs(filled), rings=filled)
        yield from (out, back)
        yield self._item("surplus", say("term.in_place"), term(q.surplus_volume, V_dug=out.total, V_filled=back.total))


def _strength(wall: Wall) -> str:
    return f"σck = {wall.concrete} N/mm²"


def _thick(metres: float) -> str:
    return f"t = {trimmed(1000 * metres)} mm"


def _length_between(line: Sequence[Point], low: float, high: float) -> float:
    """The length of the part of a rising line that lies between two levels."""

    def share(a: float, b: float) -> float:
        return max(min(b, high) - max(a, low), 0.0) / (b - a) if b - a > LEVEL else float(low < a < high)

    return sum(math.dist(a, b) * share(a[1], b[1]) for a, b in pairwise(line))


def _along(face: Segment, height: float) -> float:
    return height / math.sin(math.radians(steepness(face)))
