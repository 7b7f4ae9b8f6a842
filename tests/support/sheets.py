"""Reading a drawing sheet as its reader would."""

import math
from dataclasses import replace

import shapely
from shapely import affinity

from yoheki.exporters.drawing.model import STAMP, Circle, Dimension, Label

FRAMES = {"A3": (10, 10, 410, 287), "A2": (10, 10, 584, 410), "A1": (20, 20, 821, 574), "A0": (20, 20, 1169, 821)}


def covered(sheet):
    """Text that lies over other text, or over any line. A stamp is meant to."""
    labels, others = [label for label in sheet.labels if label.style != STAMP], []
    boxes = [affinity.rotate(shapely.box(*replace(one, angle=0).box), one.angle, one.at) for one in labels]
    for item in sheet.items:
        if isinstance(item, Circle):
            others.append(shapely.Point(item.centre).buffer(item.radius, 4))
        elif not isinstance(item, Label):
            shapes = item.shapes() if isinstance(item, Dimension) else [item] * (item.style != STAMP)
            others += [shapely.LineString(shape.points + shape.points[: shape.closed]) for shape in shapes]
    pairs = shapely.STRtree([*boxes, *others]).query(boxes, predicate="intersects").T
    return [labels[a].text for a, b in pairs if a != b]


def texts(sheet):
    return [label.text for label in sheet.labels]


def measured(sheet):
    """Each dimension's text, with the true millimetres between its ends."""
    dimensions = (item for item in sheet.items if isinstance(item, Dimension))
    return [(item.label.text, math.dist(*item.ends) * sheet.scale) for item in dimensions]
