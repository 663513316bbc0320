# Findings of `heatkpi check` that stand, and why.
method: trihp

accept:
  - type: zero_divisor
    quantities: [COP, EER, SCOP, SEER, SPF_heating, SPF_cooling, SPF_global]
    reason: A service that draws no electricity has no performance factor.
  - type: zero_divisor
    quantities: [R_grid, R_PV_gen, gamma_load, gamma_supply, FF]
    reason: Without any load, or any generation, there is nothing to take a share of.
  - type: zero_divisor
    quantities: [NPC, COE]
    reason: A plant that delivers nothing has no cost per energy.
  - type: zero_divisor
    quantities: [fsav_PE, fsav_TEWI]
    reason: Nothing can be saved against a reference system whose own figure is 0.
  - type: jump
    quantities: [E_RES]
    reason: Above SPF_min the heat counts as renewable, and up to it none does.
  - type: jump
    quantities: [PB, PB_simple]
    reason: With no extra investment there is nothing to pay back. The least one waits for the cash flows.
  - type: out_of_range
    quantities: [R_grid, R_PV_gen, ROI, fsav_PE, fsav_TEWI]
    reason: The ratio has no upper limit. The range serves to catch a supplied 92 that means 92 %.
  - type: out_of_range
    quantities: [Q_SH]
    reason: In a short stretch of a log, defrosts can take back more heat than was delivered.
  - type: out_of_range
    quantities: [eta_el]
    reason: It is negative if a battery exports more than the PV field and the grid deliver.
