"""Turns a plan into a program that can be printed as Python, JavaScript or C."""
