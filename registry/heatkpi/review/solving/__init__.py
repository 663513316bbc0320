"""Finds the input at which a result reaches a goal."""
