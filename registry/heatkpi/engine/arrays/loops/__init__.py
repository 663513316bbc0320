"""Quick ways through a loop. Each gives exactly what the plain loop in `run` would, or None."""
