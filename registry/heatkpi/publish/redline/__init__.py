"""Shows an amendment as tracked changes in a Word file."""
