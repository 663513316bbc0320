"""Test cases that reach every branch, table row and limit."""
