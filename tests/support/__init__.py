"""Walls, sites, drawings and independent calculations that the tests share."""
