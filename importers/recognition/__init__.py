"""Finding walls and ground in drawings and models."""
