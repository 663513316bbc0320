"""Reads and checks the values that a user supplies, and lines them up as cases."""
