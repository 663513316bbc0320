"""`export --to fmu`: an FMI 2.0 co-simulation unit."""
