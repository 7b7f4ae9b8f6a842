"""Checking and designing a wall along a line."""
