"""`export --to xlsx`: a plan as a workbook with live formulas."""
