# Findings of `heatkpi check` that stand, and why.
method: iso52000

accept:
  - type: out_of_range
    quantities: [RER]
    reason: The credit for the export can bring the total as close to 0 as one likes.
