"""Builds and serves the workbench, a web application that runs this package in the browser."""
