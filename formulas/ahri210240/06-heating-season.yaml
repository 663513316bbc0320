# How the heat pump and its resistance heater meet the load, and the HSPF2 that results.
method: ahri210240

quantities:
  Cd_h:
    title: Degradation coefficient in heating at the lowest speed
    description: It measures the loss from cycling on and off.
    symbol: C_{D,h}
    default: Cd_h_cap
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.05, 0.25]
    boundary: unit
    ref: W
    evidence: secondary
  Cd_h_full:
    title: Degradation coefficient in heating at full speed
    description: It counts only while a two-speed unit locks out its low speed.
    symbol: C_{D,h,full}
    default: Cd_h
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.05, 0.25]
    boundary: unit
    ref: W
    evidence: secondary
  Cd_h_cap:
    title: Highest degradation coefficient that counts in heating
    symbol: C_{D,h,cap}
    value: 0.25
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: W, R and E
    evidence: secondary
  Cd_h_used:
    title: Degradation coefficient that counts in heating at the lowest speed
    symbol: C_{D,h,used}
    expr: Min(Cd_h, Cd_h_cap)
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: W
    evidence: secondary
  Cd_h_full_used:
    title: Degradation coefficient that counts in heating at full speed
    description: If Cd_h is absent or above the cap, the cap holds at full speed too.
    symbol: C_{D,h,full,used}
    expr: >-
      Piecewise((Cd_h_used, staging == "single"),
                (Cd_h_cap, not given(Cd_h) or Cd_h > Cd_h_cap),
                (Min(Cd_h_full, Cd_h_cap), True))
    applies_when: staging != "variable"
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: W
    evidence: secondary

  # While the compressor is allowed to run.
  T_lock_h:
    title: Outdoor temperature below which a two-speed unit heats only at full speed
    description: Leave it out if low speed is never locked out.
    symbol: T_{lock,h}
    unit: degF
    boundary: unit
    ref: R 11.153 to 11.170
    typical: [15, 45]
  low_barred_h_j:
    title: Whether low speed is barred in each heating bin
    symbol: \chi_{lock,h,j}
    axes: bin
    choices: {true: Barred, false: Allowed}
    by: staging
    values:
      single: true
      two: Piecewise((T_j < T_lock_h, given(T_lock_h)), (False, True))
      variable: false
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary
  mode_h_j:
    title: How the unit runs in each heating bin
    symbol: mode_{h,j}
    axes: bin
    choices:
      cycles_low: Cycles at low speed
      cycles_full: Cycles at full speed
      alternates: Alternates between low and full speed
      modulates: Runs at the speed that meets the load
      runs_full: Runs at full speed all the time
    expr: >-
      Piecewise((Piecewise(("runs_full", BLh_j >= Qh_full_j), ("cycles_full", True)), low_barred_h_j),
                ("cycles_low", BLh_j <= Qh_low_j),
                ("runs_full", BLh_j >= Qh_full_j),
                ("alternates", staging == "two"),
                ("modulates", True))
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary
  EERh_var_j:
    title: Efficiency at the speed that meets the load in each heating bin
    symbol: EER_{h,var}(T_j)
    axes: bin
    expr: >-
      Piecewise((line(BLh_j, Qh_low_j, Qh_low_j/Ph_low_j, Qh_int_j, Qh_int_j/Ph_int_j), BLh_j <= Qh_int_j),
                (line(BLh_j, Qh_int_j, Qh_int_j/Ph_int_j, Qh_full_j, Qh_full_j/Ph_full_j), True))
    applies_when: mode_h_j == "modulates"
    unit: Btu/(W*h)
    kind: th/el
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary
  Qh_on_j:
    title: Mean heating output in each bin while the compressor is allowed to run
    symbol: Q_{h,on}(T_j)
    axes: bin
    expr: Piecewise((Qh_full_j, mode_h_j == "runs_full"), (BLh_j, True))
    unit: Btu/h
    kind: th
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary
  Ph_on_j:
    title: Mean power for heating in each bin while the compressor is allowed to run
    symbol: P_{h,on}(T_j)
    axes: bin
    expr: >-
      Piecewise((cycling(BLh_j/Qh_low_j, Ph_low_j, Cd_h_used), mode_h_j == "cycles_low"),
                (cycling(BLh_j/Qh_full_j, Ph_full_j, Cd_h_full_used), mode_h_j == "cycles_full"),
                (line(BLh_j, Qh_low_j, Ph_low_j, Qh_full_j, Ph_full_j), mode_h_j == "alternates"),
                (BLh_j/EERh_var_j, mode_h_j == "modulates"),
                (Ph_full_j, True))
    unit: W
    kind: el
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary

  # The cut-out of the compressor.
  T_off:
    title: Outdoor temperature at which the compressor cuts out
    description: Leave it out if the compressor never cuts out.
    symbol: T_{off}
    unit: degF
    boundary: unit
    ref: R 11.153 to 11.170
    typical: [-20, 10]
  T_on:
    title: Outdoor temperature at which the compressor cuts in again
    symbol: T_{on}
    default: T_off
    unit: degF
    typical: [-10, 20]
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary
    warnings:
      - when: Piecewise((T_on < T_off, given(T_off)), (False, True))
        message: It is lower than T_off, so it has no effect. Check whether the two are swapped.
  EER_res:
    title: Efficiency of the resistance heater
    description: It is a parameter of the rating. The exact conversion of units would be 3.41214 Btu/(W·h).
    symbol: EER_{res}
    value: 3.413
    unit: Btu/(W*h)
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: W
    evidence: fitted
  EERh_j:
    title: Efficiency that decides in each bin whether the compressor runs
    symbol: EER_h(T_j)
    axes: bin
    expr: >-
      Piecewise((Qh_low_j/Ph_low_j, mode_h_j == "cycles_low" or mode_h_j == "alternates"),
                (EERh_var_j, mode_h_j == "modulates"),
                (Qh_full_j/Ph_full_j, True))
    unit: Btu/(W*h)
    kind: th/el
    boundary: unit
    ref: R 11.153 to 11.170; P
    evidence: secondary
  below_off_j:
    title: Whether each heating bin is at or below the cut-out temperature
    symbol: \chi_{off,j}
    axes: bin
    choices: {true: At or below it, false: Above it}
    expr: Piecewise((T_j <= T_off, given(T_off)), (False, True))
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary
  below_on_j:
    title: Whether each heating bin is at or below the cut-in temperature
    symbol: \chi_{on,j}
    axes: bin
    choices: {true: At or below it, false: Above it}
    expr: Piecewise((T_j <= T_on, given(T_on)), (False, True))
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary
  delta_j:
    title: Share of each heating bin in which the compressor is allowed to run
    symbol: \delta(T_j)
    axes: bin
    expr: Piecewise((0, below_off_j), (0, EERh_j < EER_res), (0.5, below_on_j), (1, True))
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: R 11.153 to 11.170; P
    evidence: secondary
  Ph_j:
    title: Mean power of the heat pump in each heating bin
    symbol: P_h(T_j)
    axes: bin
    expr: delta_j*Ph_on_j
    unit: W
    kind: el
    boundary: unit
    ref: R 11.153 to 11.170
    evidence: secondary
  RH_j:
    title: Mean power of the resistance heater in each bin
    symbol: RH(T_j)
    axes: bin
    expr: (BLh_j - delta_j*Qh_on_j)/EER_res
    unit: W
    kind: el
    range: {min: 0}
    boundary: unit
    ref: P 11.156 and 11.171
    evidence: secondary

  # The credit for defrosting on demand.
  demand_defrost:
    title: Whether the unit defrosts on demand
    symbol: \chi_{def}
    choices: {true: On demand, false: By a timer}
    ref: P 11.107
  t_test:
    title: Time between two defrosts in the test
    symbol: t_{test}
    unit: min
    range: {above: 0}
    boundary: unit
    ref: P 11.107
    typical: [60, 360]
  t_max:
    title: Longest time between two defrosts that the controls allow
    symbol: t_{max}
    unit: min
    range: {above: 90}
    boundary: unit
    ref: P 11.107
    typical: [360, 900]
  F_def:
    title: Credit for defrosting on demand
    symbol: F_{def}
    expr: >-
      Piecewise((1 + 0.03*(1 - (Max(t_test, 90[min]) - 90[min])/(Min(t_max, 720[min]) - 90[min])), demand_defrost),
                (1, True))
    unit: "-"
    range: {above: 0}
    typical: [1, 1.03]
    boundary: unit
    ref: P 11.107
    evidence: secondary
    warnings:
      - when: F_def < 1
        message: It is below 1, so it lowers HSPF2. That happens if t_test is longer than t_max or 720 min.

  # The rating.
  heats:
    title: Whether the unit heats
    description: A unit counts as a heat pump unless duty says that it only cools.
    symbol: \chi_{heat}
    choices: {true: It heats, false: It only cools}
    expr: Piecewise((duty == "heat_pump", given(duty)), (True, True))
    boundary: unit
    ref: the scope of HSPF2
    evidence: inferred
  Qh_mean:
    title: Mean heating load over the season
    symbol: Q_{h,mean}
    expr: sum(n_j*BLh_j, where=n_j > 0)
    applies_when: heats
    unit: Btu/h
    kind: th
    boundary: unit
    ref: R 11.133
    evidence: secondary
  Ph_mean:
    title: Mean power of the heat pump over the heating season
    symbol: P_{h,mean}
    expr: sum(n_j*Ph_j, where=n_j > 0)
    applies_when: heats
    unit: W
    kind: el
    boundary: unit
    ref: R 11.133
    evidence: secondary
  RH_mean:
    title: Mean power of the resistance heater over the season
    symbol: RH_{mean}
    expr: sum(n_j*RH_j, where=n_j > 0)
    applies_when: heats
    unit: W
    kind: el
    boundary: unit
    ref: R 11.133
    evidence: secondary
  HSPF2:
    title: Heating seasonal performance factor
    also_called: [HSPF, US heat pump rating]
    description: >-
      This is the heat that a heat pump and its resistance heater deliver over a reference season in
      the US, in Btu, per electricity in W·h. It is a rating of a product, calculated from
      laboratory tests. It counts the indoor fan, and no power in off mode.
    symbol: HSPF2
    expr: F_def*Qh_mean/(Ph_mean + RH_mean)
    applies_when: heats
    unit: Btu/(W*h)
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: R 11.133
    evidence: secondary
    differs_from:
      ecodesign.SCOP: >-
        HSPF2 is in Btu/(W·h), so its number is 3.412 times that of a plain ratio such as SCOP.
        Dividing by 3.412 still does not give SCOP. The published HSPF2 is for region IV, with a design
        temperature of 5 °F (−15 °C) and no load above 55 °F (12.8 °C). The average climate of SCOP
        has −10 °C and 16 °C. The load of HSPF2 follows from the tested cooling capacity, while the
        manufacturer declares the design load of SCOP, and so decides how much the backup heater
        runs. SCOP includes the electricity in standby, with the thermostat off and for the crankcase
        heater, and HSPF2 does not. Only HSPF2 has a credit, of up to 3 %, for defrosting on demand.
  HSPF2_rated:
    title: HSPF2 as published, rounded to a multiple of 0.05
    description: This is the seasonal rating for heating that a US label shows.
    symbol: HSPF2_{rated}
    expr: HSPF2
    applies_when: heats
    unit: Btu/(W*h)
    kind: th/el
    round_to: 0.05
    boundary: unit
    ref: P 6.1.2
    evidence: secondary
