"""Exports as source code: Python, JavaScript and C."""
