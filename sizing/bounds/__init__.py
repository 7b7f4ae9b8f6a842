"""Lower bounds on the cost of many walls at once, which let the search skip them."""
