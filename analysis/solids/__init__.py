"""A wall in three dimensions: concrete, bars and drain holes."""
