"""Prints a plan as a program, which Python, JavaScript and C each spell in their own way."""
