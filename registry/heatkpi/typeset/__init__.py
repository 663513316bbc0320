"""Formulas, symbols and units as mathematics, in each notation that a document needs."""
