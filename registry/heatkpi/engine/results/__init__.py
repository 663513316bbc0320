"""Results, with their warnings, errors and explanations."""
