# Findings of `heatkpi check` that stand, and why.
method: solarbin

accept:
  - type: zero_divisor
    quantities: [F_hours, F_sol, SEER_el_tot, fsav_el]
    reason: A season with no hours of cooling has no ratios.
  - type: zero_divisor
    quantities: [SEER_el, SEER_th]
    reason: A solar chiller that never runs has no efficiency.
