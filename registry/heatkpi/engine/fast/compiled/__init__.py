"""Runs stretches of a program as C, if the extra `fmu` has brought a compiler."""
