"""From the model to a plan, and what can be known of a plan before it runs."""
