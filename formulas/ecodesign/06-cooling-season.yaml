# The cooling season: from the test points through the bins to SEER.
method: ecodesign

axes:
  cooling_test: {title: Test points for cooling, labels: [A, B, C, D]}
  cooling_bin: {title: Outdoor temperature bins of the cooling season, named_by: T_jc}

quantities:
  T_designc:
    title: Design temperature for cooling
    symbol: T_{designc}
    value: 35
    unit: degC
    range: {above: 16}
    boundary: heat_pump
    ref: 206 Annex II Table 3
    evidence: printed
  Tc_X:
    title: Outdoor temperature of each cooling test
    symbol: T_{c,X}
    axes: cooling_test
    value: {A: 35, B: 30, C: 25, D: 20}
    unit: degC
    range: {above: 16}
    boundary: heat_pump
    ref: 206 Annex I Table 1
    evidence: printed
  Pdc_X:
    title: Declared capacity in each cooling test
    description: Remark. The regulation's table has one row for each test. Here the rows form one series.
    symbol: P_{dc,X}
    axes: cooling_test
    expr: [Pdc_A, Pdc_B, Pdc_C, Pdc_D]
    unit: kW_th
    range: {above: 0}
    boundary: heat_pump
    ref: 206 Annex I Table 1
    evidence: equivalent
  EER_X:
    title: Declared EER in each cooling test
    description: Remark. The regulation's table has one row for each test. Here the rows form one series.
    symbol: EER_X
    axes: cooling_test
    expr: [EER_A, EER_B, EER_C, EER_D]
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    boundary: heat_pump
    ref: 206 Annex I Table 1
    evidence: equivalent
  Cdc_X:
    title: Degradation coefficient in each cooling test
    description: >-
      Remark. The regulation's table has one coefficient for all cooling tests. Here each test may have its
      own.
    symbol: C_{dc,X}
    axes: cooling_test
    expr: [Cdc_A, Cdc_B, Cdc_C, Cdc_D]
    unit: "-"
    range: {min: 0, max: 1}
    boundary: heat_pump
    ref: 206 Annex I Table 1
    evidence: widened
  Pc_X:
    title: Load in each cooling test
    description: >-
      Remark. The regulation defines it in words, as the design load times the part load ratio. The function
      part_load writes the ratio out.
    symbol: P_{c,X}
    axes: cooling_test
    expr: part_load(P_designc, Tc_X, T_designc)
    unit: kW_th
    range: {min: 0}
    boundary: heat_pump
    ref: 206 Annex I, part load
    evidence: equivalent
  CRc_X:
    title: Capacity ratio, the load per capacity, in each cooling test
    symbol: CR_{c,X}
    axes: cooling_test
    expr: Pc_X/Pdc_X
    unit: "-"
    range: {min: 0}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
  EER_part_X:
    title: EER in each cooling test, with the loss from cycling
    description: The rule is that of COP_part_X.
    symbol: EER_{part,X}
    axes: cooling_test
    expr: with_cycling(EER_X, Pdc_X, Pc_X, CRc_X, Cdc_X)
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps; Heat Pump KEYMARK certificates
    evidence: fitted

  T_jc:
    title: Outdoor temperature of each cooling bin
    symbol: T_{j,c}
    axes: cooling_bin
    order: ascending
    value: [ 17,  18,  19,  20,  21,  22,  23,  24,  25,  26,  27,  28,
             29,  30,  31,  32,  33,  34,  35,  36,  37,  38,  39,  40]
    unit: degC
    range: {min: 16}
    boundary: heat_pump
    ref: 206 Annex II Table 1
    evidence: printed
  h_jc:
    title: Yearly hours in each cooling bin
    symbol: h_{j,c}
    axes: cooling_bin
    value: [205, 227, 225, 225, 216, 215, 218, 197, 178, 158, 137, 109,  # from 17 °C
             88,  63,  39,  31,  24,  17,  13,   9,   4,   3,   1,   0]  # from 29 °C
    unit: h/a
    range: {min: 0, max: 8784}
    boundary: heat_pump
    ref: 206 Annex II Table 1
    evidence: printed
  Pc_j:
    title: Cooling load in each bin
    description: >-
      Remark. The regulation defines it in words, as the design load times the part load ratio. The function
      part_load writes the ratio out.
    symbol: P_c(T_j)
    axes: cooling_bin
    expr: part_load(P_designc, T_jc, T_designc)
    unit: kW_th
    range: {min: 0}
    boundary: heat_pump
    ref: 206 Annex I, part load
    evidence: equivalent
  EER_j:
    title: EER in each bin
    description: >-
      Remark. Table 27 says for each bin whether the EER is measured, interpolated or held. We apply its
      rule after the loss from cycling, and to every type of unit.
    symbol: EER_{bin}(T_j)
    axes: cooling_bin
    expr: interp(T_jc, Tc_X, EER_part_X, order="any", ends="hold")
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: heat_pump
    ref: 2281 Table 27
    evidence: widened
  SEER_on:
    title: Seasonal EER in active mode
    description: >-
      This is the seasonal EER of the hours in which there is a cooling load. It leaves out standby
      and the crankcase heater.
    symbol: SEER_{on}
    expr: sum(h_jc*Pc_j)/sum(h_jc*Pc_j/EER_j)
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [3, 10]
    boundary: heat_pump
    ref: 206 Annex I
    evidence: inferred

  H_CE:
    title: Yearly equivalent active mode hours for cooling
    description: >-
      For these and the other cooling hours, water units take the average season of 2281, whatever
      their duty.
    symbol: H_{CE}
    unit: h/a
    range: {above: 0, max: 8784}
    by: unit_type
    values: {air_air: 350, air_water: 600, ground_water: 600}
    boundary: heat_pump
    ref: 206 Annex II Table 4; 2281 Table 29
    evidence: printed
  H_TO_c:
    title: Yearly hours with the thermostat off, for cooling
    symbol: H_{TO,c}
    unit: h/a
    range: {min: 0, max: 8784}
    by: unit_type
    values: {air_air: 221, air_water: 659, ground_water: 659}
    boundary: heat_pump
    ref: 206 Annex II Table 4; 2281 Table 29
    evidence: printed
  H_SB_c:
    title: Yearly hours in standby, for cooling
    symbol: H_{SB,c}
    unit: h/a
    range: {min: 0, max: 8784}
    by: unit_type
    values: {air_air: 2142, air_water: 1377, ground_water: 1377}
    boundary: heat_pump
    ref: 206 Annex II Table 4; 2281 Table 29
    evidence: printed
  H_OFF_c:
    title: Yearly hours in off mode, for cooling
    symbol: H_{OFF,c}
    unit: h/a
    range: {min: 0, max: 8784}
    by: [unit_type, duty]
    values:
      air_air: {reversible: 0, single: 5088}
      air_water, ground_water: 0
    boundary: heat_pump
    ref: 206 Annex II Table 4; 2281 Table 29
    evidence: printed
  H_CK_c:
    title: Yearly hours of the crankcase heater, for cooling
    symbol: H_{CK,c}
    unit: h/a
    range: {min: 0, max: 8784}
    by: [unit_type, duty]
    values:
      air_air: {reversible: 2672, single: 7760}
      air_water, ground_water: 2036
    boundary: heat_pump
    ref: 206 Annex II Table 4; 2281 Table 29
    evidence: printed

  Q_C:
    title: Reference yearly cooling demand
    symbol: Q_C
    expr: P_designc*H_CE
    unit: kWh_th/a
    range: {above: 0}
    boundary: heat_pump
    ref: 206 Annex I
    evidence: printed
  Q_idle_c:
    title: Yearly electricity outside active mode, for cooling
    description: >-
      Remark. The regulation defines the hours and the power of each mode, and prints no formula for their
      energy.
    symbol: Q_{idle,c}
    expr: H_TO_c*P_TO_c + H_SB_c*P_SB_c + H_OFF_c*P_OFF_c + H_CK_c*P_CK_c
    unit: kWh_el/a
    range: {min: 0}
    boundary: heat_pump
    ref: 206 Annex I
    evidence: inferred
  Q_CE:
    title: Yearly electricity for cooling
    description: >-
      This is the electricity that the unit uses for cooling in a reference year, with standby.
    symbol: Q_{CE}
    expr: Q_C/SEER_on + Q_idle_c
    unit: kWh_el/a
    shown_to: 1
    range: {above: 0}
    boundary: heat_pump
    ref: 206 Annex I
    evidence: printed
  SEER:
    title: Seasonal energy efficiency ratio
    also_called: [seasonal EER, air conditioner efficiency]
    description: >-
      This is the cold that a unit delivers in a reference cooling season, per electricity that it
      uses. It is a rating of a product, calculated from laboratory tests at four part loads. It
      counts standby and the crankcase heater.
    symbol: SEER
    expr: Q_C/Q_CE
    unit: "-"
    shown_to: 0.01
    kind: th/el
    range: {above: 0}
    typical: [2, 10]
    boundary: heat_pump
    ref: 206 Annex I
    evidence: printed
