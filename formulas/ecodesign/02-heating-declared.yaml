# What the manufacturer declares for heating.
method: ecodesign

quantities:
  P_designh:
    title: Design load for heating
    symbol: P_{designh}
    unit: kW_th
    range: {above: 0}
    typical: [4, 16]
    boundary: heat_pump
    ref: 811 Annex VII 4(c)
  T_biv:
    title: Bivalent temperature
    description: Below it, the backup heater may help the heat pump.
    symbol: T_{biv}
    unit: degC
    range: {min: -40, max: 7}
    typical: [-10, 2]
    boundary: heat_pump
    ref: 811 Annex V Table 8
    warnings:
      - when: T_biv < TOL
        message: The bivalent temperature is below the operation limit, so its test point does not count.
      - when: T_biv > T_biv_max
        message: The bivalent temperature is higher than Table 10 of Regulation 811/2013 allows in this climate.
      - when: any(Abs(Pdh_X - Pdh_biv) > f_same_capacity*Pdh_biv, where=Th_X == T_biv)
        message: Pdh_biv differs from the capacity of the lettered point at the same temperature.
      - when: >-
          Abs(Pdh_biv - part_load(P_designh, T_biv, T_designh)) >
          f_same_capacity*Pdh_biv + P_rounding
        message: Pdh_biv is far from the load that P_designh gives at the bivalent temperature.
      - when: >-
          any(Pdh_X < (1 - f_same_capacity)*(Ph_X - P_rounding), where=Th_X > Max(T_biv, T_E,
          at(Th_X, "G")))
        message: A capacity above the bivalent temperature is too small for its load.
      - when: >-
          T_biv == TOL and (Abs(COP_TOL - COP_biv) > f_same_COP*COP_biv or Abs(Pdh_TOL - Pdh_biv) >
          f_same_capacity*Pdh_biv)
        message: It equals TOL, but the two points differ in their capacity or COP.
  TOL:
    title: Operation limit temperature
    description: Below it, the backup heater works alone.
    symbol: TOL
    unit: degC
    range: {min: -40, max: 7}
    typical: [-25, -7]
    boundary: heat_pump
    ref: 811 Annex V Table 8
    warnings:
      - when: TOL > TOL_max
        message: The operation limit is higher than Table 10 of Regulation 811/2013 allows in this climate.

  Pdh_G:
    title: Declared heating capacity at −15 °C
    description: Point G is optional, and can count only in the colder climate.
    symbol: P_{dh,G}
    unit: kW_th
    range: {above: 0}
    typical: [3, 13]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  COP_G:
    title: Declared COP at −15 °C
    description: Point G is optional, and can count only in the colder climate.
    symbol: COP_G
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [1.8, 2.8]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  Cdh_G:
    title: Degradation coefficient for heating at −15 °C
    symbol: C_{dh,G}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 811 Annex V Table 8

  Pdh_A:
    title: Declared heating capacity at −7 °C
    description: Point A is not needed in the warmer climate.
    symbol: P_{dh,A}
    unit: kW_th
    range: {above: 0}
    typical: [3, 14]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  COP_A:
    title: Declared COP at −7 °C
    description: Point A is not needed in the warmer climate.
    symbol: COP_A
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [2, 3.5]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  Cdh_A:
    title: Degradation coefficient for heating at −7 °C
    symbol: C_{dh,A}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 811 Annex V Table 8

  Pdh_B:
    title: Declared heating capacity at 2 °C
    symbol: P_{dh,B}
    unit: kW_th
    range: {above: 0}
    typical: [2, 10]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  COP_B:
    title: Declared COP at 2 °C
    symbol: COP_B
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [3, 5]
    boundary: heat_pump
    ref: 811 Annex V Table 8
    warnings:
      - when: COP_B < (1 - f_COP_fall)*COP_A
        message: It is far below COP_A, though its test is warmer.
  Cdh_B:
    title: Degradation coefficient for heating at 2 °C
    symbol: C_{dh,B}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 811 Annex V Table 8

  Pdh_C:
    title: Declared heating capacity at 7 °C
    symbol: P_{dh,C}
    unit: kW_th
    range: {above: 0}
    typical: [2, 8]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  COP_C:
    title: Declared COP at 7 °C
    symbol: COP_C
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [4, 6.5]
    boundary: heat_pump
    ref: 811 Annex V Table 8
    warnings:
      - when: COP_C < (1 - f_COP_fall)*COP_B
        message: It is far below COP_B, though its test is warmer.
  Cdh_C:
    title: Degradation coefficient for heating at 7 °C
    symbol: C_{dh,C}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 811 Annex V Table 8

  Pdh_D:
    title: Declared heating capacity at 12 °C
    symbol: P_{dh,D}
    unit: kW_th
    range: {above: 0}
    typical: [2, 8]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  COP_D:
    title: Declared COP at 12 °C
    symbol: COP_D
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [5, 8.5]
    boundary: heat_pump
    ref: 811 Annex V Table 8
    warnings:
      - when: COP_D < (1 - f_COP_fall)*COP_C
        message: It is far below COP_C, though its test is warmer.
  Cdh_D:
    title: Degradation coefficient for heating at 12 °C
    symbol: C_{dh,D}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 811 Annex V Table 8

  Pdh_biv:
    title: Declared heating capacity at the bivalent temperature
    symbol: P_{dh,biv}
    unit: kW_th
    range: {above: 0}
    typical: [3, 14]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  COP_biv:
    title: Declared COP at the bivalent temperature
    symbol: COP_{biv}
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [2, 3.5]
    boundary: heat_pump
    ref: 811 Annex V Table 8
    warnings:
      - when: any(Abs(COP_X - COP_biv) > f_same_COP*COP_biv, where=Th_X == T_biv)
        message: It differs from the COP of the lettered point at the same temperature.

  Pdh_TOL:
    title: Declared heating capacity at the operation limit
    description: If the limit is below the design temperature, this is the value at the design temperature.
    symbol: P_{dh,TOL}
    unit: kW_th
    range: {above: 0}
    typical: [3, 14]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  COP_TOL:
    title: Declared COP at the operation limit
    description: If the limit is below the design temperature, this is the value at the design temperature.
    symbol: COP_{TOL}
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [1.7, 3]
    boundary: heat_pump
    ref: 811 Annex V Table 8
    warnings:
      - when: any(COP_X < (1 - f_COP_fall)*COP_TOL, where=Th_X > Max(T_E, at(Th_X, "G")))
        message: It is far above the COP of a warmer test.

  P_TO:
    title: Power with the thermostat off, for heating
    symbol: P_{TO}
    unit: W_el
    range: {min: 0}
    typical: [5, 60]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  P_SB:
    title: Power in standby, for heating
    symbol: P_{SB}
    unit: W_el
    range: {min: 0}
    typical: [2, 30]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  P_OFF:
    title: Power in off mode, for heating
    symbol: P_{OFF}
    unit: W_el
    range: {min: 0}
    typical: [2, 30]
    boundary: heat_pump
    ref: 811 Annex V Table 8
  P_CK:
    title: Power of the crankcase heater, for heating
    symbol: P_{CK}
    unit: W_el
    range: {min: 0}
    typical: [0, 50]
    boundary: heat_pump
    ref: 811 Annex V Table 8
