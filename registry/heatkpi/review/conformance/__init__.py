"""Audits the answers of another calculator."""
