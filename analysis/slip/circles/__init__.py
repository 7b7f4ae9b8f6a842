"""The search for the worst circles: which arcs are admissible, how they are scored, and how a seed is refined."""
