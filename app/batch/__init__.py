"""Checking many walls into one summary."""
