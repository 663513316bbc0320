"""Fills the placeholders of a committee's draft in Word, and keeps them up to date."""
