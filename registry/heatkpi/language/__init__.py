"""YAML text, expression text and unit text, read into checked objects that know their place."""
