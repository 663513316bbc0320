"""Prints a document as Word, PDF or Markdown."""
