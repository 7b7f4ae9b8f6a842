"""Writers of the forms in which a wall may come. Each takes a path without its suffix, an outline and ground lines in
metres, and a random generator; it returns the sources of the wall and of the ground."""

import math
from functools import partial
from itertools import pairwise

import ezdwg
import ezdxf
import ezjww
import ezsxf
import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely

WALL, GROUND = {"layer": "擁壁"}, {"layer": "地盤線"}


def sides(points):
    return list(pairwise([*points, points[0]]))


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def scaled(points, factor=1000, origin=(0, 0)):
    return [(origin[0] + factor * x, origin[1] + factor * y) for x, y in points]


def split(outline):
    """The stem and the base, parted at the slabs' top; or, of a plain wall, two lifts."""
    shape = shapely.Polygon(outline)
    left, bottom, right, top = shape.bounds
    level = max(y for _, y in outline if y < bottom + 0.6 * (top - bottom))
    level = level if level > bottom else (bottom + top) / 2
    parts = [
        shape.intersection(shapely.box(left, *band[:1], right, band[1])) for band in ((level, top), (bottom, level))
    ]
    largest = [max(shapely.get_parts(part), key=lambda piece: piece.area) for part in parts]
    return [shapely.get_coordinates(part)[:-1].tolist() for part in largest]


# Ways of drawing an outline in a DXF layout, in millimetres.


def polyline(space, points, chance=None):
    space.add_polyline2d(points, close=True, dxfattribs=WALL)


def lines(space, points, chance=None):
    for a, b in sides(points):
        space.add_line(a, b, dxfattribs=WALL)


def hatch(space, points, chance):
    paths = space.add_hatch(dxfattribs=WALL).paths
    if chance.random() < 0.5:
        paths.add_polyline_path(points)
    else:
        edges = paths.add_edge_path()
        for a, b in sides(points):
            edges.add_line(a, b)


def in_parts(space, points, chance):
    for part in split(points):
        chance.choice([polyline, lines])(space, part)


def flipped(space, points, chance):
    space.add_lwpolyline([(-x, y) for x, y in points], close=True, dxfattribs={**WALL, "extrusion": (0, 0, -1)})


def in_blocks(space, points, chance):
    """Drawn mirrored, turned and at the wrong size in a block, inside another block; the inserts put it right."""
    blocks, (x0, y0) = space.doc.blocks, points[0]
    inner, outer = blocks.new("inner", base_point=(7, 9)), blocks.new("outer")
    inner.add_polyline2d([(7 + (y - y0) / 5, 9 + (x - x0) / 2) for x, y in points], close=True)
    outer.add_blockref("inner", (0, 0), dxfattribs={"rotation": 90, "xscale": 2.5})
    space.add_blockref("outer", (x0, y0), dxfattribs={**WALL, "xscale": -2, "yscale": 2})


def cluttered(space, points, chance):
    """Bars, a centre line, a weep pipe, hatching, a leader, dimensions, blinding and stone, all on the wall's layer."""
    chance.choice([polyline, lines])(space, points)
    shape = shapely.Polygon(points)
    left, bottom, right, top = shape.bounds
    crest = [x for x, y in points if y == top]
    middle, level = sum(crest) / len(crest), bottom + 0.7 * (top - bottom)
    for bars in shapely.get_parts(shape.buffer(-70, join_style="mitre")):
        chance.choice([polyline, lines])(space, shapely.get_coordinates(bars)[:-1].tolist())
    lines(space, box(left - 100, bottom - 100, right + 100, bottom))
    polyline(space, box(left - 100, bottom - 300, right + 100, bottom - 100))
    stem = shape.intersection(shapely.LineString([(left, level), (right, level)])).bounds
    polyline(
        space,
        [(stem[0] - 60, level), (stem[2] + 60, level + 20), (stem[2] + 60, level + 95), (stem[0] - 60, level + 75)],
    )
    strokes = [((middle, bottom - 600), (middle, top + 400)), ((middle, level - 333), (right + 900, level + 777))]
    strokes += [((x, bottom), (x, bottom - 1100)) for x in (left, right)]
    strokes.append(((left, bottom - 1000), (right, bottom - 1000)))
    for x in np.arange(left - 1234.5, right, 777.7):
        cut = shape.intersection(shapely.LineString([(x, bottom - 1), (x + 9000, bottom + 9000)]))
        strokes += [part.coords for part in shapely.get_parts(cut) if part.length > 150]
    for a, b in strokes:
        space.add_line(a, b, dxfattribs=WALL)


def dxf(draw, path, outline, ground, chance):
    version = chance.choice(["R2000", "R2010", "R2018"] + ([] if draw in (hatch, flipped) else ["R12"]))
    document = ezdxf.new(version, units=chance.choice([0, 1, 4, 6]))
    document.encoding = "cp932"
    origin = chance.choice([(0, 0), (-45_678_900, 123_400)])
    draw(document.modelspace(), scaled(outline, 1000, origin), chance)
    for line in ground:
        document.modelspace().add_polyline2d(scaled(line, 1000, origin), dxfattribs=GROUND)
    document.saveas(path.with_suffix(".dxf"), fmt=chance.choice(["asc", "bin"]))
    return {"file": f"{path.name}.dxf"}, {"file": f"{path.name}.dxf"}


def upright(path, outline, ground, chance):
    document = ezdxf.new(units=6)
    space = document.modelspace()
    if chance.random() < 0.5:
        space.add_polyline3d([(x, 7, y) for x, y in outline], close=True, dxfattribs=WALL)
    else:
        space.add_lwpolyline(outline, close=True, dxfattribs={**WALL, "extrusion": (0, -1, 0), "elevation": -7})
    for line in ground:
        space.add_polyline3d([(x, 7, y) for x, y in line], dxfattribs=GROUND)
    document.saveas(path.with_suffix(".dxf"))
    return {"file": f"{path.name}.dxf"}, {"file": f"{path.name}.dxf"}


def dimensioned(space, outline, factor, origin=(0, 0), way="factor"):
    """An outline at `factor` units to the metre, with its base and height dimensioned in millimetres."""
    points = scaled(outline, factor, origin)
    lines(space, points)
    left, bottom, right, top = shapely.Polygon(points).bounds
    away = 0.15 * (top - bottom)
    for start, end, line, angle in (
        ((left, bottom), (right, bottom), ((left, bottom - away), (right, bottom - away)), 0),
        ((left, bottom), (left, top), ((left - away, bottom), (left - away, top)), 90),
    ):
        text = f"{1000 * math.dist(start, end) / factor:,.0f}"
        if way == "lines":
            space.add_line(*line, dxfattribs={"layer": "寸法"})
            at = np.mean(line, axis=0) + (np.array([-1, 0]) if angle else np.array([0, 1])) * away / 20
            label = space.add_text(text, height=away / 5, rotation=angle)
            label.set_placement(at.tolist(), align=ezdxf.enums.TextEntityAlignment.BOTTOM_CENTER)
        else:
            style = {"dimlfac": 1000 / factor if way == "factor" else 1}
            text = "<>" if way == "factor" else text
            space.add_linear_dim(line[0], start, end, angle=angle, text=text, override=style).render()


def on_paper(path, outline, ground, chance):
    document, factor = ezdxf.new(units=chance.choice([0, 4])), 1000 / chance.choice([10, 30, 50, 100, 200])
    dimensioned(document.modelspace(), outline, factor, way=chance.choice(["factor", "typed", "lines"]))
    for line in ground:
        document.modelspace().add_lwpolyline(scaled(line, factor), dxfattribs=GROUND)
    document.saveas(path.with_suffix(".dxf"))
    return {"file": f"{path.name}.dxf"}, {"file": f"{path.name}.dxf"}


def jww(path, outline, ground, chance):
    drawing, scale = ezjww.new(), chance.choice([20, 50, 100])
    group = drawing.options["layer_groups"][3]
    group["scale"], group["layers"][1]["name"], group["layers"][2]["name"] = scale, "擁壁", "地盤線"
    space, points = drawing.modelspace(), scaled(outline, 1000 / scale)
    if chance.random() < 0.5:
        for a, b in sides(points):
            space.add_line(a, b, jwwattribs={"layer_group": 3, "layer": 1})
    else:
        turned = [(y / 2, x / 2) for x, y in points]
        block = drawing.add_block("wall", [ezjww.new().modelspace().add_line(a, b) for a, b in sides(turned)])
        space.add_block_ref(
            block, (0, 0), scale_x=2, scale_y=-2, rotation=90, jwwattribs={"layer_group": 3, "layer": 1}
        )
    for line in ground:
        for a, b in pairwise(scaled(line, 1000 / scale)):
            space.add_line(a, b, jwwattribs={"layer_group": 3, "layer": 2})
    drawing.saveas(str(path.with_suffix(".jww")))
    return {"file": f"{path.name}.jww"}, {"file": f"{path.name}.jww"}


def sxf(suffix, path, outline, ground, chance):
    document = ezsxf.new_sfc("a.sfc")
    wall, terrain = document.add_layer("D-STR"), document.add_layer("D-BGD")

    def rounded(points):
        return [(round(x, 6), round(y, 6)) for x, y in scaled(points)]

    items = [document.add_line(a, b, layer=wall) for a, b in sides(rounded(outline))]
    items += [document.add_polyline(rounded(line), layer=terrain) for line in ground]
    ratios = chance.choice([(0.02, 0.02), (0.05, 0.05), (0.01, 0.02)])
    document.group_elements("断面図", items, kind=1, position=(200.0, 100.0), scale=ratios)
    document.add_polyline([*box(10, 10, 400, 280), (10, 10)], layer=document.add_layer("D-TTL"))
    (document.save if suffix == ".sfc" else document.save_p21)(path.with_suffix(suffix))
    return {"file": f"{path.name}{suffix}"}, {"file": f"{path.name}{suffix}"}


def dwg(path, outline, ground, chance):
    document = ezdwg.new()
    document.layers.update({name: {"color_index": 7} for name in ("擁壁", "地盤線")})
    document.header["insunits"] = chance.choice([0, 4])
    if chance.random() < 0.5:
        document.modelspace().add_lwpolyline(scaled(outline), closed=True, **WALL)
    else:
        block = document.blocks.new("wall", base_point=(0, 0, 0))
        for a, b in sides([(-500 * x, 500 * y) for x, y in outline]):
            block.add_line(a, b)
        document.modelspace().add_blockref("wall", insert=(0, 0), xscale=-2.0, yscale=2.0, **WALL)
    for line in ground:
        document.modelspace().add_lwpolyline(scaled(line), **GROUND)
    document.save(str(path.with_suffix(".dwg")))
    return {"file": f"{path.name}.dwg"}, {"file": f"{path.name}.dwg"}


class Model:
    """An IFC file. Sections are in (x, z) and run along y, before the placement turns and moves them."""

    def __init__(self, schema="IFC4", unit=1.0, turn=0.0, origin=(0.0, 0.0, 0.0)):
        self.file, self.unit = ifcopenshell.file(schema=schema), unit
        self.new = new = self.file.create_entity
        prefix = {1.0: None, 0.01: "CENTI", 0.001: "MILLI"}[unit]
        units = new("IfcUnitAssignment", [new("IfcSIUnit", None, "LENGTHUNIT", prefix, "METRE")])
        self.context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        new("IfcProject", self.guid(), Name="p", RepresentationContexts=[self.context], UnitsInContext=units)
        site = new("IfcLocalPlacement", None, self.axes(origin))
        self.placement = new("IfcLocalPlacement", site, self.axes(x=(math.cos(turn), math.sin(turn), 0.0)))

    def guid(self):
        return ifcopenshell.guid.compress(f"{len(list(self.file)) + 1:032x}")

    def point(self, point):
        return self.new("IfcCartesianPoint", [float(value) / self.unit for value in point])

    def axes(self, origin=(0, 0, 0), z=(0.0, 0.0, 1.0), x=(1.0, 0.0, 0.0)):
        return self.new(
            "IfcAxis2Placement3D", self.point(origin), self.new("IfcDirection", z), self.new("IfcDirection", x)
        )

    def shape(self, kind, *items):
        return self.new("IfcShapeRepresentation", self.context, "Body", kind, items)

    def extrusion(self, outline, length=10.0):
        points = [self.point(point) for point in outline]
        profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, self.new("IfcPolyline", [*points, points[0]]))
        axes, way = self.axes((0, length, 0), (0.0, -1.0, 0.0)), self.new("IfcDirection", (0.0, 0.0, 1.0))
        return self.shape("SweptSolid", self.new("IfcExtrudedAreaSolid", profile, axes, way, length / self.unit))

    def mapped(self, outline, length=10.0):
        source = self.new("IfcRepresentationMap", self.axes(), self.extrusion(scaled(outline, 0.5), length / 2))
        target = self.new("IfcCartesianTransformationOperator3D", None, None, self.point((0, 0, 0)), 2.0)
        return self.shape("MappedRepresentation", self.new("IfcMappedItem", source, target))

    def brep(self, outline, length=10.0):
        near, far = ([self.point((x, y, z)) for x, z in outline] for y in (0, length))
        loops = [near, far[::-1], *([near[i], near[i - 1], far[i - 1], far[i]] for i in range(len(near)))]
        faces = [
            self.new("IfcFace", [self.new("IfcFaceOuterBound", self.new("IfcPolyLoop", loop), True)]) for loop in loops
        ]
        return self.shape("Brep", self.new("IfcFacetedBrep", self.new("IfcClosedShell", faces)))

    def skin(self, rows):
        """Triangles between successive rows of points, with no ends."""
        count = len(rows[0])
        starts = [row * count + i for row in range(len(rows) - 1) for i in range(1, count)]
        faces = [face for i in starts for face in ((i, i + 1, i + count), (i + 1, i + count + 1, i + count))]
        points = self.new("IfcCartesianPointList3D", (np.reshape(rows, (-1, 3)) / self.unit).tolist())
        return self.shape("Tessellation", self.new("IfcTriangulatedFaceSet", Coordinates=points, CoordIndex=faces))

    def tessellation(self, outline, length=10.0):
        return self.skin([[(x, y, z) for x, z in (*outline, outline[0])] for y in (0, length)])

    def terrain(self, line):
        return self.skin([[(x, y, z) for x, z in line] for y in (-3, 4.4, 25)])

    def add(self, kind, name, shape):
        shapes = self.new("IfcProductDefinitionShape", Representations=[shape])
        return self.new(kind, self.guid(), Name=name, ObjectPlacement=self.placement, Representation=shapes).GlobalId

    def save(self, path):
        path.write_text(self.file.to_string(), encoding="ascii")
        return path


def ifc(path, outline, ground, chance):
    schema = chance.choice(["IFC2X3", "IFC4", "IFC4X3_ADD2"])
    origin = chance.choice([(0, 0, 0), (-35_000.0, 120_000.0, 80.0)])
    model = Model(schema, chance.choice([1.0, 0.001]), chance.uniform(0, math.tau), origin)
    make = chance.choice(
        [model.extrusion, model.mapped, model.brep] + ([] if schema == "IFC2X3" else [model.tessellation])
    )
    length, order = chance.choice([2.0, 10.0]), chance.choice([1, -1])
    kind = chance.choice(["IfcWall", "IfcBuildingElementProxy"])
    if len(outline) == 4 or chance.random() < 0.5:
        model.add(kind, "擁壁", make(outline[::order], length))
    else:
        stem, base = split(outline)
        model.add(kind, "擁壁", make(stem[::order], length))
        model.add(chance.choice(["IfcFooting", "IfcBuildingElementProxy"]), "底版", model.extrusion(base, length))
    for line in ground:
        floor = min(y for _, y in line) - 0.1
        body = [*line, (line[-1][0], floor), (line[0][0], floor)]
        model.add(
            "IfcBuildingElementProxy", "地形", model.brep(body, 12.0) if schema == "IFC2X3" else model.terrain(line)
        )
    model.save(path.with_suffix(".ifc"))
    return {"file": f"{path.name}.ifc", **chance.choice([{}, {"element": "擁壁"}])}, {"file": f"{path.name}.ifc"}


FORMS = {
    **{draw.__name__: partial(dxf, draw) for draw in (polyline, lines, hatch, in_parts, flipped, in_blocks, cluttered)},
    **{write.__name__: write for write in (upright, on_paper, jww, dwg, ifc)},
    **{suffix[1:]: partial(sxf, suffix) for suffix in (".sfc", ".p21")},
}
