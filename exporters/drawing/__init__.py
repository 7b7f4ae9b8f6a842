"""The drawing model and its writers."""
