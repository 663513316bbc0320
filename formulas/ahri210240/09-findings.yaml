# Findings of `heatkpi check` that stand, and why.
method: ahri210240

accept:
  - type: jump
    quantities: [Cd_c_full_used, Cd_h_full_used]
    reason: Once the coefficient at low speed passes its cap, the cap holds at full speed too.
  - type: jump
    quantities: [delta_j]
    reason: The compressor runs in all, half or none of a bin.
  - type: jump
    quantities: [Qh_full_j, Ph_full_j, Qh_low_j, Ph_low_j]
    reason: The line with frost does not meet the line without it.
  - type: class_overlap
    quantities: [mode_c_j, mode_h_j]
    reason: The first way of running that applies is taken, as in the sources.
  - type: zero_divisor
    quantities: [N_Qc, N_Pc, N_Qh, N_Ph]
    reason: If low and full speed give the same result, no intermediate speed lies between them.
  - type: zero_divisor
    quantities: [EERc_var_j, EERh_var_j, EERh_j, Pc_j, Ph_on_j, SEER2, HSPF2]
    reason: The lines through the tests are extended without limit, so implausible tests can take one through 0.
  - type: out_of_range
    quantities: [SEER2, HSPF2]
    reason: The lines through the tests are extended without limit, so implausible tests can take one below 0.
  - type: out_of_range
    quantities: [F_def]
    reason: The formula has no lower limit. A warning appears as soon as it is below 1.
