"""The search for the cheapest wall that passes."""
