"""What readers get: descriptions, citations and a method to start from."""
