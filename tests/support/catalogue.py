"""The catalogue as a TOML parser reads it: {topic: {name: [Japanese, English]}}."""

import tomllib

from .walls import ROOT

CATALOGUE = {}
for file in (ROOT / "language").glob("*.toml"):
    for topic, entries in tomllib.loads(file.read_text(encoding="utf-8")).items():
        known = CATALOGUE.setdefault(topic, {})
        assert not set(known) & set(entries), f"{file.name} repeats {set(known) & set(entries)}"
        known.update(entries)
