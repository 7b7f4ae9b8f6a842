"""What a drawing or a model states about its walls: their bars, and the design conditions in its notes."""
