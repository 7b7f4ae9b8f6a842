"""The words for a project's soils, among them those that it does not name itself."""

from __future__ import annotations

from ...language import Text, named, put, say, trimmed
from ...model.pile_soils import SOIL_CLASSES
from ...model.project import Project
from ...model.soil_map import Layer, Soil
from ...model.soundings import MEAN_CLAY
from .note_words import soil_words

_KINDS = {number: kind for kind, number in SOIL_CLASSES.items()}


def as_drawn(soil: Soil) -> Soil:
    """One soil for all the sounded strata of a kind, which are too thin to be coloured and named one by one."""
    if soil.sounded is None:
        return soil
    if soil.made_of:  # a block of columns
        return Soil(soil.name.removeprefix(f"{soil.made_of}+"), 0.0, None, 0.0, 0.0)
    return Soil(f"SWS {soil.sounded.kind or 'either'}{' sinks' * soil.sounded.sinks}", 0.0, None, 0.0, 0.0)


def project_soil_words(project: Project, language: str) -> dict[str, str]:
    """By each soil's name, where there are better words than that."""
    grounds = (*(wall.ground for wall in project.walls), *filter(None, [project.site]))
    layers = dict.fromkeys(layer for ground in grounds for layer in (*ground.under_layers, *ground.over_layers))
    piled = {layer.wall for layer in layers if layer.origin == "piles"}
    words: dict[str, Text] = {}
    for layer in layers:
        soil, sounded = layer.soil, layer.soil.sounded
        if layer.origin == "piles":
            words[soil.name] = _pile_stratum(layer, len(piled) > 1)
        elif sounded and not soil.made_of:
            kind = named("pile_soil", sounded.kind or "either")
            words[as_drawn(soil).name] = say(
                "term.pile_soil_sinks" if sounded.sinks else "term.sounded_soil", soil=kind
            )
            words[MEAN_CLAY] = say("term.sounded_mean")
            if soil.name.startswith("SWS "):
                taken = say("term.sounded_peat") if sounded.peat else named("pile_soil", _KINDS[soil.soil_class or 3])
                words[soil.name] = say(
                    "term.sounded_stratum", soil=taken, load=sounded.load, turns=round(sounded.turns)
                )
    found = {name: put(text, language) for name, text in words.items()}
    found |= soil_words(project.data.get("soils", ()), language)
    blocks = {layer.soil.name: natural for layer in layers if (natural := layer.soil.made_of)}  # of columns
    return found | {name: found.get(own, own) + name.removeprefix(own) for name, own in blocks.items()}


def _pile_stratum(layer: Layer, with_wall: bool) -> Text:
    soil = layer.soil
    kind, number = named("pile_soil", _KINDS[soil.soil_class or 3]), soil.name.rpartition("-")[2]
    wall = f"{layer.wall} " if with_wall else ""
    return say("term.pile_stratum", wall=wall, number=number, soil=kind, n=trimmed(soil.n_value or 0.0, 1))
