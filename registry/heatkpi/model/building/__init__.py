"""Builds a method from its files."""
