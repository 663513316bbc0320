"""Reads inputs from what users type and from their files."""
