"""Gives the translated quantities names and units, and writes them as formula files."""
