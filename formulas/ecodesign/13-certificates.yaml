# Other readings of EN 14825 that reproduce groups of certificates, and the margins of the warnings
# about declared data. The manual's page on certificates says how they were chosen and tested.
method: ecodesign

quantities:
  f_same_COP:
    title: Largest difference between two COPs that are declared for one test
    description: Remark. It serves only warnings, and leaves room for a COP that is rounded to one decimal.
    symbol: f_{same}
    value: 5 %
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
  f_same_capacity:
    title: Largest difference between a declared capacity and the value that it should equal
    description: Remark. It serves only warnings.
    symbol: f_{capacity}
    value: 10 %
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
  f_COP_fall:
    title: Largest fall of the COP from a colder test to a warmer one
    description: Remark. It serves only warnings. Defrosting or a low part load can cause a smaller fall.
    symbol: f_{fall}
    value: 20 %
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
  P_rounding:
    title: Largest error from rounding the design load to whole kilowatts
    description: Remark. It serves only warnings.
    symbol: P_{rounding}
    value: 0.5
    unit: kW_th
    range: {min: 0}
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: inferred

variants:
  reversible_hours:
    title: The idle hours of a reversible unit, whatever the declared duty
    description: >
      Many certificates of units that are listed as heating only count no hours in off mode. The
      listed duty may be wrong, or the rating may have been taken over from a reversible model.
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
    set: {duty: reversible}
  single_hours:
    title: The idle hours of a unit that only heats or only cools, whatever the declared duty
    description: >
      Many certificates of reversible units count the hours in off mode, and the longer hours of
      the crankcase heater, as if the unit only heated.
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
    set: {duty: single}
  crankcase_hours_2281:
    title: The crankcase heater runs in all hours with the thermostat off and in off mode
    description: >
      For a unit that only heats, this gives 2320 h in the colder climate and 5100 h in the warmer.
      Nothing changes in the average climate, or for a reversible unit.
    ref: 2281 Table 29
    evidence: equivalent
    set: {H_CK: H_TO + H_OFF}
  cooling_hours_350:
    title: A water unit cools for the 350 hours of an air conditioner
    description: The yearly cooling demand shrinks, and the idle hours stay those of a water unit.
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
    set: {H_CE: 350}

  Cd_from_standby:
    title: The degradation coefficients follow from the standby power
    description: >
      In each test, the coefficient is 1 less the standby power per electric input. It replaces
      the declared coefficient, which is often the default of 0.9 or is rounded up to 1.
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
    set:
      Cdh_X: Max(0, 1 - P_SB*COP_X/Pdh_X)
      Cdc_X: Max(0, 1 - P_SB_c*EER_X/Pdc_X)
  no_cycling:
    title: The declared COP and EER count with no loss from cycling
    description: This is right if the declared values already include that loss.
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
    set:
      Cdh_X, Cdc_X: Piecewise((0, unit_type == "air_air"), (1, True))

  backup_above_biv:
    title: The backup heater covers any lack of capacity, even above the bivalent temperature
    description: This matters where a declared capacity is below the load of its test.
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
    set:
      elbu_j: Piecewise((Ph_j, T_j < TOL), (Max(0, Ph_j - Pdh_j), True))
  point_at_TOL:
    title: The values for the operation limit hold at that limit, even below the design temperature
    description: >
      The method takes them as values at the design temperature. Here the line to the next point
      starts at the operation limit.
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
    set:
      T_E: TOL
      is_kept_X: Th_X > TOL and Th_X >= T_designh and Th_X != T_biv
  load_from_biv:
    title: The design load follows from the capacity at the bivalent temperature
    description: >
      The capacity equals the load at that temperature. This recovers a design load that a
      certificate rounds to whole kilowatts.
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
    set:
      P_designh: Pdh_biv*(T_designh - T_no_load)/(T_biv - T_no_load)

accept:
  - type: jump
    quantities: [elbu_j]
    variant: backup_above_biv
    reason: The heat pump stops below TOL.

# The inputs are made up, and the results were computed apart from these files.
examples:
  as_reversible:
    title: A unit that only heats, with 179 h for its thermostat and its crankcase heater
    origin: computed
    variant: reversible_hours
    inputs: {climate: average, duty: single, P_TO: 30, P_SB: 15, P_OFF: 12, P_CK: 25}
    expect: {Q_idle_h: 9.845}
  as_single:
    title: A reversible unit with the hours in off mode
    origin: computed
    variant: single_hours
    inputs: {climate: average, duty: reversible, P_TO: 30, P_SB: 15, P_OFF: 12, P_CK: 25}
    expect: {Q_idle_h: 145.709}
  crankcase_as_2281:
    title: The crankcase heater's hours of Regulation 2016/2281
    origin: computed
    variant: crankcase_hours_2281
    inputs: {climate: [average, colder, warmer], duty: single}
    expect: {H_CK: [3851, 2320, 5100]}
  short_cooling_season:
    title: The cooling demand of a water unit in 350 h
    origin: computed
    variant: cooling_hours_350
    inputs: {P_designc: 8}
    expect: {Q_C: 2800}
  standby_per_input:
    title: 20 W of standby beside an input of 2 kW give a coefficient of 0.99
    origin: computed
    variant: Cd_from_standby
    inputs: {P_SB: 20, COP_X: 4, Pdh_X: [8, 4, 2, 1, 0.04], P_SB_c: 10, EER_X: 5,
             Pdc_X: [10, 5, 2, 0.02]}
    expect: {Cdh_X: [0.99, 0.98, 0.96, 0.92, 0], Cdc_X: [0.995, 0.99, 0.975, 0]}
  water_unit_without_cycling:
    title: A water unit with twice the capacity that it needs loses nothing
    origin: computed
    variant: no_cycling
    inputs: {unit_type: air_water, Ph_X: 5, Pdh_X: 10, COP_X: [2, 3, 4, 5, 6], Pc_X: 5, Pdc_X: 10,
             EER_X: [3, 4, 5, 6]}
    expect: {COP_part_X: [2, 3, 4, 5, 6], EER_part_X: [3, 4, 5, 6]}
  air_unit_without_cycling:
    title: An air conditioner with twice the capacity that it needs loses nothing
    origin: computed
    variant: no_cycling
    inputs: {unit_type: air_air, Ph_X: 5, Pdh_X: 10, COP_X: [2, 3, 4, 5, 6]}
    expect: {COP_part_X: [2, 3, 4, 5, 6]}
  backup_in_mild_weather:
    title: The backup heater adds the 1 kW that is lacking at 0 °C
    origin: computed
    variant: backup_above_biv
    inputs: {T_j: [-12, -10, 0, 5], TOL: -10, Ph_j: [10, 9, 6, 4], Pdh_j: [7, 7, 5, 5]}
    expect: {elbu_j: [10, 2, 1, 0]}
  limit_below_design:
    title: In the warmer climate, point B counts beside an operation limit of −20 °C
    origin: computed
    variant: point_at_TOL
    inputs: {climate: warmer, TOL: -20, T_biv: 7}
    expect: {T_E: -20, is_kept_X: [false, false, true, false, true]}
  limit_at_point_A:
    title: An operation limit of −7 °C still replaces point A
    origin: computed
    variant: point_at_TOL
    inputs: {climate: average, TOL: -7, T_biv: 0}
    expect: {is_kept_X: [false, false, true, true, true]}
  unrounded_design_load:
    title: 6.9 kW at −7 °C are 23/26 of the design load
    origin: computed
    variant: load_from_biv
    inputs: {climate: average, T_biv: -7, Pdh_biv: 6.9}
    expect: {P_designh: 7.8}
  margins_of_warnings:
    title: The margins within which declared data give no warning
    origin: computed
    expect: {f_same_COP: 0.05, f_same_capacity: 0.1, f_COP_fall: 0.2, P_rounding: 0.5}
