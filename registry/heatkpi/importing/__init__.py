"""Turns an Excel workbook into a method. `task.py` runs the steps in their order."""
