# Findings of `heatkpi check` that stand, and why.
method: ecodesign

accept:
  - type: jump
    quantities: [COP_part_X, EER_part_X]
    reason: Within the band around the load no cycling loss counts, and beyond it all of it does.
  - type: jump
    quantities: [elbu_j]
    reason: The heat pump stops below TOL, and the backup heater is off from T_biv on.
  - type: jump
    quantities: [w]
    reason: Table 5 has one column with a tank and one without, whatever the tank's size.
  - type: out_of_range
    quantities: [COP_j]
    reason: The line through the two warmest points continues, even if it falls below 0.
  - type: out_of_range
    quantities: [eta_s, eta_s_pack, d_sol, d_sol_wh, eta_wh_pack]
    reason: The regulation sets no limit. The range serves to catch a supplied 92 that means 92 %.
