"""Prints a plan as one query, in the SQL that DuckDB and PostgreSQL share."""
