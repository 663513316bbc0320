"""The static site, and single pages in its style."""
