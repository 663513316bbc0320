method: ahri550590

variants:
  si:
    title: The test temperatures of AHRI 551/591
    ref: E and C; for evaporative, E alone
    evidence: secondary
    set:
      T_chilled: 7 degC
      T_cond_IPLV:
        by: condenser
        values:
          water: {A: 30 degC, B: 24.5 degC, C: 19 degC, D: 19 degC}
          air: {A: 35 degC, B: 27 degC, C: 19 degC, D: 13 degC}
          evaporative: {A: 24 degC, B: 20.5 degC, C: 17 degC, D: 13.5 degC}
  band_2:
    title: A test up to 2 % of the full capacity above its load does not cycle
    ref: usual practice, from memory
    evidence: inferred
    set:
      CD_B: Piecewise((1, Q_B <= at(Q_load, "B") + band*Q_A), (1.13 - 0.13*LF_B, True))
      CD_C: Piecewise((1, Q_C <= at(Q_load, "C") + band*Q_A), (1.13 - 0.13*LF_C, True))
      CD_D: Piecewise((1, Q_D <= at(Q_load, "D") + band*Q_A), (1.13 - 0.13*LF_D, True))
  linear_kW_ton:
    title: Between two steps, the power per capacity is interpolated
    description: It suits a rating that is kept in kW per ton. No outside figure decides between the two ways.
    ref: usual practice, from memory
    evidence: inferred
    set:
      COP_B_steps: 1/between(at(Q_load, "B"), Q_B_lo, P_B_lo/Q_B_lo, Q_B, P_B/Q_B)
      COP_C_steps: 1/between(at(Q_load, "C"), Q_C_lo, P_C_lo/Q_C_lo, Q_C, P_C/Q_C)
      COP_D_steps: 1/between(at(Q_load, "D"), Q_D_lo, P_D_lo/Q_D_lo, Q_D, P_D/Q_D)

claims:
  weights_add_up:
    title: The weights add up to 1
    statement: sum(weight) == 1
  within_the_points:
    title: IPLV lies between the lowest and the highest COP
    statement: minimum(COP_X) <= IPLV <= maximum(COP_X)
    vary: [COP_A, COP_B, COP_C, COP_D]
  follows_COP_A:
    title: A higher COP at full load never lowers IPLV
    statement: nondecreasing(IPLV, COP_A)
  follows_COP_B:
    title: A higher COP at 75 % load never lowers IPLV
    statement: nondecreasing(IPLV, COP_B)
  follows_COP_C:
    title: A higher COP at 50 % load never lowers IPLV
    statement: nondecreasing(IPLV, COP_C)
  follows_COP_D:
    title: A higher COP at 25 % load never lowers IPLV
    statement: nondecreasing(IPLV, COP_D)
  cycling_is_limited:
    title: Cycling never lowers the power, and raises it by less than 13 %
    statement: 1 <= CD_B < 1.13 and 1 <= CD_C < 1.13 and 1 <= CD_D < 1.13
  harmonic_mean:
    title: In kW per ton, IPLV is the weighted harmonic mean of the points
    statement: IPLV_kW_ton == 1/sum(weight/kW_ton_X)
  arithmetic_mean:
    title: In kW per ton, IPLV is the weighted arithmetic mean of the points
    statement: IPLV_kW_ton == sum(weight*kW_ton_X)
    expect: refuted
  part_load_is_better:
    title: IPLV is never below the COP at full load
    description: A chiller with one step and the same COP in every test loses by cycling.
    statement: IPLV >= COP_A
    expect: refuted

errata:
  weights_of_efficiencies:
    type: finding
    title: The weights apply to efficiencies, and never to kW per ton
    description: The weighted mean of four values in kW per ton is larger than IPLV_kW_ton, unless all are equal.
    ref: E and C
    quantities: [IPLV_kW_ton]
    claim: arithmetic_mean
  no_degradation:
    type: finding
    title: copper has no loss from cycling
    description: Below the lowest step, it takes the efficiency of that step unchanged. This method follows EnergyPlus.
    ref: C
    quantities: [CD_B, CD_C, CD_D]
  other_degradation:
    type: finding
    title: EnergyPlus departs from this method's loss from cycling in two ways
    description: >
      Its load factor uses the reference capacity of its curves in place of Q_A. It also decides
      from the minimum unloading ratio alone whether the chiller cycles. That ignores that the
      lowest step delivers more when the condenser is cooler. With this ratio set to 0.35, the
      water-cooled chiller of its tests gets an IPLV_EER of 19.44. This method gives 19.40, and
      copper gives 19.54.
    ref: E
    quantities: [LF_B, LF_C, LF_D]
  rounded_temperatures:
    type: finding
    title: EnergyPlus rounds the test temperatures in °C
    description: It has 6.67 °C and 29.44 °C, for example. The rounding error is at most 0.005 K.
    ref: E
    quantities: [T_chilled, T_cond_IPLV]
