"""One thin adapter for each file format."""
