"""The whole method, and its plan, as JSON."""
