"""A plan as source code for one case, on plain floats. Nothing here needs NumPy."""
