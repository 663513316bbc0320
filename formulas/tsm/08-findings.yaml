# Findings of `heatkpi check` that stand, and why.
method: tsm

accept:
  - type: zero_divisor
    quantities: [eta_sol, eta_hyb]
    reason: If the sun covers the whole load, these efficiencies have no finite value.
  - type: out_of_range
    quantities: [eta_sol, eta_hyb, eta_s_pack]
    reason: The equation has no upper limit. The range serves to catch a supplied 92 that means 92 %.
