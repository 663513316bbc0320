"""Immutable methods with their quantities, boundaries, axes, variants and claims; their graph."""
