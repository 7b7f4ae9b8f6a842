"""Text as people type and save it: TOML, numbers, and errors that name their place."""
