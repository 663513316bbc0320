"""The reference evaluator: runs a plan on NumPy arrays, and traces what each case needed."""
