"""Everything that a standard decides."""
