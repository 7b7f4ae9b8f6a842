"""Changes that a user makes by hand: typing, dragging, and another type of wall."""
