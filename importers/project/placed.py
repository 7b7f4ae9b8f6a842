"""A wall set in its ground, before its loads and foundation are read."""

from typing import NamedTuple

from ...geom.frame import Frame
from ...geom.parts import Parts
from ...geom.section import Ring
from ...model.project import Ground


class Placed(NamedTuple):
    """Its parts, footing and ground are in the wall's own frame."""

    kind: str
    frame: Frame
    parts: Parts
    footing: Ring | None
    ground: Ground
