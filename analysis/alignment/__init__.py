"""A wall along a line, block by block."""
