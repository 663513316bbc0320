"""What a workbook holds: its cells, its parsed formulas, and which cell needs which."""
