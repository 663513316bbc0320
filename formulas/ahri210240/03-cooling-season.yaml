# The cooling season: from the tests to the bins, and from the bins to SEER2.
method: ahri210240

axes:
  cooling_bin: {title: Outdoor temperature bins of the cooling season, named_by: T_jc}

quantities:
  T_jc:
    title: Outdoor temperature of each cooling bin
    symbol: T_{j,c}
    axes: cooling_bin
    value: [67, 72, 77, 82, 87, 92, 97, 102]
    unit: degF
    range: {min: 65}
    order: ascending
    boundary: unit
    ref: P, R and E
    evidence: secondary
  n_jc:
    title: Share of the cooling season in each bin
    symbol: n_{j,c}
    axes: cooling_bin
    value: [0.214, 0.231, 0.216, 0.161, 0.104, 0.052, 0.018, 0.004]
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: P, R and E
    evidence: secondary
  V:
    title: Factor on the cooling load
    symbol: V
    by: [staging, duty]
    values:
      single, two: 1
      variable: {heat_pump: 0.93, cooling_only: 1}
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: P 11.69
    evidence: secondary
  BLc_j:
    title: Cooling load of the building in each bin
    symbol: BL_c(T_j)
    axes: cooling_bin
    expr: (T_jc - 65[degF])/30[delta_degF]*Q_A_full/1.1*V
    unit: Btu/h
    kind: th
    range: {min: 0}
    boundary: unit
    ref: P 11.69
    evidence: secondary

  # The capacity and the power at each speed.
  Qc_low_j:
    title: Cooling capacity at low speed in each bin
    symbol: Q_{c,low}(T_j)
    axes: cooling_bin
    expr: line(T_jc, 67[degF], Q_F_low, 82[degF], Q_B_low)
    applies_when: staging != "single"
    unit: Btu/h
    kind: th
    boundary: unit
    ref: P 11.71 to 11.74
    evidence: secondary
  Pc_low_j:
    title: Cooling power at low speed in each bin
    symbol: P_{c,low}(T_j)
    axes: cooling_bin
    expr: line(T_jc, 67[degF], P_F_low, 82[degF], P_B_low)
    applies_when: staging != "single"
    unit: W
    kind: el
    boundary: unit
    ref: P 11.71 to 11.74
    evidence: secondary
  Qc_full_j:
    title: Cooling capacity at full speed in each bin
    symbol: Q_{c,full}(T_j)
    axes: cooling_bin
    expr: line(T_jc, 82[degF], Q_B_full, 95[degF], Q_A_full)
    unit: Btu/h
    kind: th
    boundary: unit
    ref: P 11.71 to 11.74
    evidence: secondary
  Pc_full_j:
    title: Cooling power at full speed in each bin
    symbol: P_{c,full}(T_j)
    axes: cooling_bin
    expr: line(T_jc, 82[degF], P_B_full, 95[degF], P_A_full)
    unit: W
    kind: el
    boundary: unit
    ref: P 11.71 to 11.74
    evidence: secondary
  N_Qc:
    title: Position of the intermediate cooling capacity between low and full speed
    symbol: N_{Q,c}
    expr: >-
      share(Q_E_int, line(87[degF], 67[degF], Q_F_low, 82[degF], Q_B_low),
                     line(87[degF], 82[degF], Q_B_full, 95[degF], Q_A_full))
    applies_when: staging == "variable"
    unit: "-"
    boundary: unit
    ref: R and P
    evidence: secondary
    warnings:
      - when: N_Qc < 0 or N_Qc > 1
        message: Q_E_int does not lie between the capacity at low speed and that at full speed. Check the tests.
  N_Pc:
    title: Position of the intermediate cooling power between low and full speed
    symbol: N_{P,c}
    expr: >-
      share(P_E_int, line(87[degF], 67[degF], P_F_low, 82[degF], P_B_low),
                     line(87[degF], 82[degF], P_B_full, 95[degF], P_A_full))
    applies_when: staging == "variable"
    unit: "-"
    boundary: unit
    ref: R and P
    evidence: secondary
    warnings:
      - when: N_Pc < 0 or N_Pc > 1
        message: P_E_int does not lie between the power at low speed and that at full speed. Check the tests.
  M_Qc:
    title: Slope of the cooling capacity at intermediate speed
    symbol: M_{Q,c}
    expr: >-
      (1 - N_Qc)*slope(67[degF], Q_F_low, 82[degF], Q_B_low)
      + N_Qc*slope(82[degF], Q_B_full, 95[degF], Q_A_full)
    applies_when: staging == "variable"
    unit: Btu/(h*delta_degF)
    kind: th
    boundary: unit
    ref: R and P
    evidence: secondary
  M_Pc:
    title: Slope of the cooling power at intermediate speed
    symbol: M_{P,c}
    expr: >-
      (1 - N_Pc)*slope(67[degF], P_F_low, 82[degF], P_B_low)
      + N_Pc*slope(82[degF], P_B_full, 95[degF], P_A_full)
    applies_when: staging == "variable"
    unit: W/delta_degF
    kind: el
    boundary: unit
    ref: R and P
    evidence: secondary
  Qc_int_j:
    title: Cooling capacity at intermediate speed in each bin
    symbol: Q_{c,int}(T_j)
    axes: cooling_bin
    expr: Q_E_int + M_Qc*(T_jc - 87[degF])
    applies_when: staging == "variable"
    unit: Btu/h
    kind: th
    boundary: unit
    ref: R and P
    evidence: secondary
  Pc_int_j:
    title: Cooling power at intermediate speed in each bin
    symbol: P_{c,int}(T_j)
    axes: cooling_bin
    expr: P_E_int + M_Pc*(T_jc - 87[degF])
    applies_when: staging == "variable"
    unit: W
    kind: el
    boundary: unit
    ref: R and P
    evidence: secondary

  # The loss from cycling.
  Cd_c:
    title: Degradation coefficient in cooling at the lowest speed
    description: It measures the loss from cycling on and off.
    symbol: C_{D,c}
    default: Cd_c_cap
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.05, 0.25]
    boundary: unit
    ref: W
    evidence: inferred
  Cd_c_full:
    title: Degradation coefficient in cooling at full speed
    description: It counts only while a two-speed unit locks out its low speed.
    symbol: C_{D,c,full}
    default: Cd_c
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.05, 0.25]
    boundary: unit
    ref: W
    evidence: inferred
  Cd_c_cap:
    title: Highest degradation coefficient that counts in cooling
    description: Remark. Only R shows that 0.25 is the cap of a variable-speed unit as well as its default.
    symbol: C_{D,c,cap}
    by: staging
    values:
      single, two: 0.20
      variable: 0.25
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: W, R and E
    evidence: secondary
  Cd_c_used:
    title: Degradation coefficient that counts in cooling at the lowest speed
    symbol: C_{D,c,used}
    expr: Min(Cd_c, Cd_c_cap)
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: W
    evidence: inferred
  Cd_c_full_used:
    title: Degradation coefficient that counts in cooling at full speed
    description: >-
      If Cd_c is absent or above the cap, the cap holds at full speed too.
      Remark. The sources show this rule for heating, and we assume it for cooling.
    symbol: C_{D,c,full,used}
    expr: >-
      Piecewise((Cd_c_used, staging == "single"),
                (Cd_c_cap, not given(Cd_c) or Cd_c > Cd_c_cap),
                (Min(Cd_c_full, Cd_c_cap), True))
    applies_when: staging != "variable"
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: W
    evidence: inferred

  # How the unit meets the load.
  T_lock_c:
    title: Outdoor temperature from which a two-speed unit cools only at full speed
    description: Leave it out if low speed is never locked out.
    symbol: T_{lock,c}
    unit: degF
    boundary: unit
    ref: R 11.66 to 11.79
    typical: [85, 100]
  low_barred_c_j:
    title: Whether low speed is barred in each cooling bin
    symbol: \chi_{lock,c,j}
    axes: cooling_bin
    choices: {true: Barred, false: Allowed}
    by: staging
    values:
      single: true
      two: Piecewise((T_jc >= T_lock_c, given(T_lock_c)), (False, True))
      variable: false
    boundary: unit
    ref: R 11.66 to 11.79
    evidence: secondary
  mode_c_j:
    title: How the unit runs in each cooling bin
    symbol: mode_{c,j}
    axes: cooling_bin
    choices:
      cycles_low: Cycles at low speed
      cycles_full: Cycles at full speed
      alternates: Alternates between low and full speed
      modulates: Runs at the speed that meets the load
      runs_full: Runs at full speed all the time
    expr: >-
      Piecewise((Piecewise(("runs_full", BLc_j >= Qc_full_j), ("cycles_full", True)), low_barred_c_j),
                ("cycles_low", BLc_j <= Qc_low_j),
                ("runs_full", BLc_j >= Qc_full_j),
                ("alternates", staging == "two"),
                ("modulates", True))
    boundary: unit
    ref: R 11.66 to 11.79
    evidence: secondary
  EERc_var_j:
    title: Efficiency at the speed that meets the load in each cooling bin
    symbol: EER_{c,var}(T_j)
    axes: cooling_bin
    expr: >-
      Piecewise((line(BLc_j, Qc_low_j, Qc_low_j/Pc_low_j, Qc_int_j, Qc_int_j/Pc_int_j), BLc_j <= Qc_int_j),
                (line(BLc_j, Qc_int_j, Qc_int_j/Pc_int_j, Qc_full_j, Qc_full_j/Pc_full_j), True))
    applies_when: mode_c_j == "modulates"
    unit: Btu/(W*h)
    kind: th/el
    boundary: unit
    ref: R 11.66 to 11.79
    evidence: secondary
  Qc_j:
    title: Mean cooling output in each bin
    symbol: Q_c(T_j)
    axes: cooling_bin
    expr: Piecewise((Qc_full_j, mode_c_j == "runs_full"), (BLc_j, True))
    unit: Btu/h
    kind: th
    boundary: unit
    ref: R 11.66 to 11.79
    evidence: secondary
  Pc_j:
    title: Mean power for cooling in each bin
    symbol: P_c(T_j)
    axes: cooling_bin
    expr: >-
      Piecewise((cycling(BLc_j/Qc_low_j, Pc_low_j, Cd_c_used), mode_c_j == "cycles_low"),
                (cycling(BLc_j/Qc_full_j, Pc_full_j, Cd_c_full_used), mode_c_j == "cycles_full"),
                (line(BLc_j, Qc_low_j, Pc_low_j, Qc_full_j, Pc_full_j), mode_c_j == "alternates"),
                (BLc_j/EERc_var_j, mode_c_j == "modulates"),
                (Pc_full_j, True))
    unit: W
    kind: el
    boundary: unit
    ref: R 11.66 to 11.79
    evidence: secondary

  # The ratings.
  Qc_mean:
    title: Mean cooling output over the season
    symbol: Q_{c,mean}
    expr: sum(n_jc*Qc_j)
    unit: Btu/h
    kind: th
    boundary: unit
    ref: R 11.59
    evidence: secondary
  Pc_mean:
    title: Mean power over the cooling season
    symbol: P_{c,mean}
    expr: sum(n_jc*Pc_j)
    unit: W
    kind: el
    boundary: unit
    ref: R 11.59
    evidence: secondary
  EER2:
    title: Energy efficiency ratio at 95 °F and full speed
    description: >-
      This is the cooling capacity in Btu/h per electric power in W, in the test at 95 °F and full
      speed.
    symbol: EER2
    expr: Q_A_full/P_A_full
    unit: Btu/(W*h)
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: R
    evidence: secondary
  SEER2:
    title: Seasonal energy efficiency ratio
    also_called: [US SEER, air conditioner efficiency]
    description: >-
      This is the cooling that a unit delivers over a reference season in the US, in Btu, per
      electricity in W·h. It is a rating of a product, calculated from laboratory tests. It counts
      the indoor fan, and no power in off mode.

      A single-speed unit is rated from its test at 82 °F alone, without the bins.
    symbol: SEER2
    expr: >-
      Piecewise(((1 - 0.5*Cd_c_used)*Q_B_full/P_B_full, staging == "single"),
                (Qc_mean/Pc_mean, True))
    unit: Btu/(W*h)
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: R 11.56 and 11.59
    evidence: secondary
    differs_from:
      ecodesign.SEER: >-
        SEER2 is in Btu/(W·h), so its number is 3.412 times that of a plain ratio such as SEER.
        Dividing by 3.412 still does not give SEER. SEER2 has 8 bins from 67 °F to 102 °F (19 °C to
        39 °C), and SEER has 24 from 17 °C to 40 °C with other weights. The load of SEER2 follows from
        the tested capacity and is 0 at 65 °F (18.3 °C). That of SEER follows from a declared design
        load and is 0 at 16 °C. SEER2 builds on tests at fixed compressor speeds, and SEER on four
        part loads. SEER includes the electricity in standby, with the thermostat off and for the
        crankcase heater, and SEER2 does not.
  EER2_rated:
    title: EER2 as published, rounded to a multiple of 0.05
    description: This is the rating for cooling on a hot day that a US certificate shows.
    symbol: EER2_{rated}
    expr: EER2
    unit: Btu/(W*h)
    kind: th/el
    round_to: 0.05
    boundary: unit
    ref: P 6.1.2
    evidence: secondary
  SEER2_rated:
    title: SEER2 as published, rounded to a multiple of 0.05
    description: This is the seasonal rating for cooling that a US label shows.
    symbol: SEER2_{rated}
    expr: SEER2
    unit: Btu/(W*h)
    kind: th/el
    round_to: 0.05
    boundary: unit
    ref: P 6.1.2
    evidence: secondary
