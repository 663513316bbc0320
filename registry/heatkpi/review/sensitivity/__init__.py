"""Ranks inputs by influence, and carries uncertainties through to a result."""
