"""Gives each formula of a workbook a term with the same value for all inputs."""
