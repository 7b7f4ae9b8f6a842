"""The sources of a wall along a line."""
