"""The tables of a project file, key by key."""
