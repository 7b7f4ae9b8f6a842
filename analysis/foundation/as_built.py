"""Replaced ground as a layer of the one model, once its size is known."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...model.project import Project, Wall
from ...model.soil_map import Layer
from ..results import WallResult


def as_built(project: Project, results: Sequence[WallResult]) -> Project:
    """The project with each wall's replaced ground laid into the site, and into the ground of the other walls."""
    shared = (result for result in results if result.wall.ground.shared)
    laid = [layer.on_site(result.wall.frame) for result in shared for layer in result.works.layers(result.wall)]
    if not laid:
        return project

    def over(layers: Sequence[Layer], new: Sequence[Layer]) -> tuple[Layer, ...]:
        return *(layer for layer in layers if layer.origin != "replacement"), *new

    def beside(wall: Wall) -> Wall:
        others = [layer.in_frame(wall.frame) for layer in laid if layer.wall != wall.name]
        if not (others and wall.ground.shared):
            return wall
        return replace(wall, ground=wall.ground._replace(over_layers=over(wall.ground.over_layers, others)))

    site = project.site and project.site._replace(over_layers=over(project.site.over_layers, laid))
    return replace(project, site=site, walls=tuple(map(beside, project.walls)))
