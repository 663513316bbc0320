"""Writes files: tables of results, input sheets and plots."""
