"""What an amendment changes: between two folders, git revisions or variants."""
