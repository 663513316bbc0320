"""Figures as plain geometry, and their printers."""
