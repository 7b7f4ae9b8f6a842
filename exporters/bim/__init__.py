"""The walls as three-dimensional models."""
