"""Proves claims in exact arithmetic: a plan becomes terms, which sympy and z3 are asked about."""
