"""Files for other calculators."""
