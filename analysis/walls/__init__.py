"""One module for each family of walls, and what they share."""
