"""Decides which cells become one quantity, and which quantities share an axis."""
