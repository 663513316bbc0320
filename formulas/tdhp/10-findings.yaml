# Findings of `heatkpi check` that stand, and why.
method: tdhp

accept:
  - type: jump
    quantities: [T_HR]
    reason: Table 1 gives the temperature in steps.
  - type: out_of_range
    quantities: [COP_th, EER_th, COP_el, EER_el]
    reason: The pump correction can exceed what was measured. A warning says so.
  - type: zero_divisor
    quantities: [COP_el, EER_el]
    reason: The pump correction can cancel the measured power. A warning says so.
  - type: zero_divisor
    quantities: [SCOP_on_th, SCOP_on_el, SEER_on_th, SEER_on_el, SEER_th_ch, SEER_el_ch, SEER_el_tot, F_sol, fsav_el]
    reason: A season in which there is no load, or the unit never runs, has no ratios.
  - type: out_of_range
    quantities: [SCOP_on_th, SCOP_on_el]
    reason: It is 0 if the season has no heating load.
  - type: zero_divisor
    quantities: [eta_coll]
    reason: In the dark a collector has no efficiency. Its gain is then taken as 0.
  - type: zero_divisor
    quantities: [SPF, SPF_th, SPF_el, PER]
    reason: A plant that takes in none of this energy has no such factor.
