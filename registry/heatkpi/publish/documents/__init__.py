"""What documents say, whatever their format."""
