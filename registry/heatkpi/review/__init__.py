"""Checks of a method: its boundaries, its examples and its claims."""
