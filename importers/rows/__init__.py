"""Tables with a wall, or a station, in each row."""
