# The heating season: the climate, the load, and the unit's capacity and power in each bin.
method: ahri210240

axes:
  bin: {title: Outdoor temperature bins of the heating season, named_by: T_j}

quantities:
  region:
    title: Climate region for heating
    description: The published HSPF2 is that of region IV.
    choices: {I: Region I, II: Region II, III: Region III, IV: Region IV, V: Region V, VI: Region VI}
    default: IV
    ref: Table 14 of 2023, after R and E
  T_j:
    title: Outdoor temperature of each heating bin
    symbol: T_j
    axes: bin
    value: [62, 57, 52, 47, 42, 37, 32, 27, 22, 17, 12, 7, 2, -3, -8, -13, -18, -23]
    unit: degF
    order: descending
    boundary: unit
    ref: Table 14 of 2023, after R and E
    evidence: secondary
  n_j:
    title: Share of the heating season in each bin
    description: Bins without a load have the share 0, so the shares add up to less than 1.
    symbol: n_j
    axes: bin
    by: region
    values:
      I:   [    0, 0.239, 0.194, 0.129, 0.081, 0.041, 0.019, 0.005, 0.001,
                0,     0,     0,     0,     0,     0,     0,     0,     0]
      II:  [    0,     0, 0.163, 0.143, 0.112, 0.088, 0.056, 0.024, 0.008,
            0.002,     0,     0,     0,     0,     0,     0,     0,     0]
      III: [    0,     0, 0.138, 0.137, 0.135, 0.118, 0.092, 0.047, 0.021,
            0.009, 0.005, 0.002, 0.001,     0,     0,     0,     0,     0]
      IV:  [    0,     0, 0.103, 0.093, 0.100, 0.109, 0.126, 0.087, 0.055,
            0.036, 0.026, 0.013, 0.006, 0.002, 0.001,     0,     0,     0]
      V:   [    0,     0, 0.086, 0.076, 0.078, 0.087, 0.102, 0.094, 0.074,
            0.055, 0.047, 0.038, 0.029, 0.018, 0.010, 0.005, 0.002, 0.001]
      VI:  [    0,     0, 0.215, 0.204, 0.141, 0.076, 0.034, 0.008, 0.003,
                0,     0,     0,     0,     0,     0,     0,     0,     0]
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: Table 14 of 2023, after R and E
    evidence: secondary
  T_od:
    title: Outdoor design temperature
    symbol: T_{od}
    by: region
    values: {I: 37, II: 27, III: 17, IV: 5, V: -10, VI: 30}
    unit: degF
    boundary: unit
    ref: Table 14 of 2023, after R and E
    evidence: secondary
  T_zl:
    title: Outdoor temperature at which the heating load is 0
    symbol: T_{zl}
    by: region
    values: {I: 58, II: 57, III: 56, IV: 55, V: 55, VI: 57}
    unit: degF
    boundary: unit
    ref: Table 14 of 2023, after R and E
    evidence: secondary
  C:
    title: Factor on the heating load of a single-speed or two-speed unit
    symbol: C
    by: region
    values: {I: 1.10, II: 1.06, III: 1.30, IV: 1.15, V: 1.16, VI: 1.11}
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: Table 14 of 2023, after R and E
    evidence: secondary
  C_vs:
    title: Factor on the heating load of a variable-speed unit
    symbol: C_{vs}
    by: region
    values: {I: 1.03, II: 0.99, III: 1.21, IV: 1.07, V: 1.08, VI: 1.03}
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: Table 14 of 2023, after R and E
    evidence: secondary
  C_x:
    title: Factor on the heating load of this unit
    symbol: C_x
    by: staging
    values:
      single, two: C
      variable: C_vs
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: P 11.106
    evidence: secondary
  BLh_j:
    title: Heating load of the building in each bin
    description: The cooling capacity at 95 °F sets the size of the building.
    symbol: BL_h(T_j)
    axes: bin
    expr: Max(0, (T_zl - T_j)/(T_zl - T_od))*C_x*Q_A_full
    unit: Btu/h
    kind: th
    range: {min: 0}
    boundary: unit
    ref: P 11.106
    evidence: secondary

  # Full speed. Frost lowers the results between 17 °F and 45 °F.
  r_Q:
    title: Ratio of the nominal to the full heating capacity at 47 °F
    symbol: r_Q
    by: staging
    values:
      single, two: 1
      variable: Q_H1_nom/Q_H1_full
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: P 11.209 to 11.218
    evidence: secondary
  r_P:
    title: Ratio of the nominal to the full heating power at 47 °F
    symbol: r_P
    by: staging
    values:
      single, two: 1
      variable: P_H1_nom/P_H1_full
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: P 11.209 to 11.218
    evidence: secondary
  Qh_full_j:
    title: Heating capacity at full speed in each bin
    symbol: Q_{h,full}(T_j)
    axes: bin
    expr: >-
      Piecewise((r_Q*line(T_j, 17[degF], Q_H3_full, 47[degF], Q_H1_full), T_j >= 45[degF]),
                (line(T_j, 17[degF], Q_H3_full, 35[degF], Q_H2_full), T_j > 17[degF]),
                (line(T_j, 17[degF], Q_H3_full, 47[degF], Q_H1_full), not has_H4),
                (line(T_j, 5[degF], Q_H4_full, 17[degF], Q_H3_full), T_j >= 5[degF] or staging != "variable"),
                (Q_H4_full + slope(17[degF], Q_H3_full, 47[degF], Q_H1_full)*(T_j - 5[degF]), True))
    unit: Btu/h
    kind: th
    boundary: unit
    ref: P 11.209 to 11.218; W
    evidence: secondary
  Ph_full_j:
    title: Heating power at full speed in each bin
    symbol: P_{h,full}(T_j)
    axes: bin
    expr: >-
      Piecewise((r_P*line(T_j, 17[degF], P_H3_full, 47[degF], P_H1_full), T_j >= 45[degF]),
                (line(T_j, 17[degF], P_H3_full, 35[degF], P_H2_full), T_j > 17[degF]),
                (line(T_j, 17[degF], P_H3_full, 47[degF], P_H1_full), not has_H4),
                (line(T_j, 5[degF], P_H4_full, 17[degF], P_H3_full), T_j >= 5[degF] or staging != "variable"),
                (P_H4_full + slope(17[degF], P_H3_full, 47[degF], P_H1_full)*(T_j - 5[degF]), True))
    unit: W
    kind: el
    boundary: unit
    ref: P 11.209 to 11.218; W
    evidence: secondary

  # Intermediate speed.
  N_Qh:
    title: Position of the intermediate heating capacity between low and full speed
    symbol: N_{Q,h}
    expr: share(Q_H2_int, line(35[degF], 47[degF], Q_H1_low, 62[degF], Q_H0_low), Q_H2_full)
    applies_when: staging == "variable"
    unit: "-"
    boundary: unit
    ref: P 11.199 to 11.204
    evidence: secondary
    warnings:
      - when: N_Qh < 0 or N_Qh > 1
        message: Q_H2_int does not lie between the capacity at low speed and that at full speed. Check the tests.
  N_Ph:
    title: Position of the intermediate heating power between low and full speed
    symbol: N_{P,h}
    expr: share(P_H2_int, line(35[degF], 47[degF], P_H1_low, 62[degF], P_H0_low), P_H2_full)
    applies_when: staging == "variable"
    unit: "-"
    boundary: unit
    ref: P 11.199 to 11.204
    evidence: secondary
    warnings:
      - when: N_Ph < 0 or N_Ph > 1
        message: P_H2_int does not lie between the power at low speed and that at full speed. Check the tests.
  M_Qh:
    title: Slope of the heating capacity at intermediate speed
    symbol: M_{Q,h}
    expr: >-
      (1 - N_Qh)*slope(47[degF], Q_H1_low, 62[degF], Q_H0_low)
      + N_Qh*slope(17[degF], Q_H3_full, 35[degF], Q_H2_full)
    applies_when: staging == "variable"
    unit: Btu/(h*delta_degF)
    kind: th
    boundary: unit
    ref: P 11.199 to 11.204
    evidence: secondary
  M_Ph:
    title: Slope of the heating power at intermediate speed
    symbol: M_{P,h}
    expr: >-
      (1 - N_Ph)*slope(47[degF], P_H1_low, 62[degF], P_H0_low)
      + N_Ph*slope(17[degF], P_H3_full, 35[degF], P_H2_full)
    applies_when: staging == "variable"
    unit: W/delta_degF
    kind: el
    boundary: unit
    ref: P 11.199 to 11.204
    evidence: secondary
  Qh_int_j:
    title: Heating capacity at intermediate speed in each bin
    symbol: Q_{h,int}(T_j)
    axes: bin
    expr: Q_H2_int + M_Qh*(T_j - 35[degF])
    applies_when: staging == "variable"
    unit: Btu/h
    kind: th
    boundary: unit
    ref: P 11.199 to 11.204
    evidence: secondary
  Ph_int_j:
    title: Heating power at intermediate speed in each bin
    symbol: P_{h,int}(T_j)
    axes: bin
    expr: P_H2_int + M_Ph*(T_j - 35[degF])
    applies_when: staging == "variable"
    unit: W
    kind: el
    boundary: unit
    ref: P 11.199 to 11.204
    evidence: secondary

  # Low speed.
  limits_min_speed:
    title: Whether the lowest speed of a variable-speed unit rises in the cold
    symbol: \chi_{min}
    choices: {true: It rises, false: It stays the same}
    default: false
    ref: P 11.187 to 11.194
  Qh_low_j:
    title: Heating capacity at low speed in each bin
    symbol: Q_{h,low}(T_j)
    axes: bin
    expr: >-
      Piecewise((Piecewise((line(T_j, 47[degF], Q_H1_low, 62[degF], Q_H0_low), T_j >= 40[degF]),
                           (line(T_j, 17[degF], Q_H3_low, 35[degF], Q_H2_low), T_j > 17[degF]),
                           (line(T_j, 17[degF], Q_H3_low, 47[degF], Q_H1_low), True)), staging == "two"),
                (line(T_j, 47[degF], Q_H1_low, 62[degF], Q_H0_low), T_j >= 47[degF] or not limits_min_speed),
                (line(T_j, 35[degF], Q_H2_int, 47[degF], Q_H1_low), T_j >= 35[degF]),
                (Qh_int_j, True))
    applies_when: staging != "single"
    unit: Btu/h
    kind: th
    boundary: unit
    ref: P 11.149 to 11.154 and 11.187 to 11.194; W
    evidence: secondary
  Ph_low_j:
    title: Heating power at low speed in each bin
    symbol: P_{h,low}(T_j)
    axes: bin
    expr: >-
      Piecewise((Piecewise((line(T_j, 47[degF], P_H1_low, 62[degF], P_H0_low), T_j >= 40[degF]),
                           (line(T_j, 17[degF], P_H3_low, 35[degF], P_H2_low), T_j > 17[degF]),
                           (line(T_j, 17[degF], P_H3_low, 47[degF], P_H1_low), True)), staging == "two"),
                (line(T_j, 47[degF], P_H1_low, 62[degF], P_H0_low), T_j >= 47[degF] or not limits_min_speed),
                (line(T_j, 35[degF], P_H2_int, 47[degF], P_H1_low), T_j >= 35[degF]),
                (Ph_int_j, True))
    applies_when: staging != "single"
    unit: W
    kind: el
    boundary: unit
    ref: P 11.149 to 11.154 and 11.187 to 11.194; W
    evidence: secondary
