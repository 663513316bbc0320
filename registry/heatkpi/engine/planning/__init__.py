"""Makes a plan from the model, and analyses a plan without running it."""
