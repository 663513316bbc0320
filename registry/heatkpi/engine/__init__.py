"""From the model to a plan, from a plan to results, and from results to explanations."""
