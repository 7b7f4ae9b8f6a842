"""The type of a table as TOML and JSON hold it."""

from typing import Any

Data = dict[str, Any]
