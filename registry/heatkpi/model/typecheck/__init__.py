"""Resolves the names in a formula, and checks its units, kinds and axes."""
