# From the declared test points to the points that the bins are read from.
method: ecodesign

axes:
  heating_test: {title: Lettered test points for heating, labels: [G, A, B, C, D]}
  heating_point:
    title: Lettered test points, operation limit and bivalent point
    labels: [G, A, B, C, D, TOL, biv]

quantities:
  T_designh:
    title: Design temperature for heating
    symbol: T_{designh}
    unit: degC
    range: {min: -273.15, below: 16}
    by: climate
    values: {average: -10, colder: -22, warmer: 2}
    boundary: heat_pump
    ref: 811 Annex VII Table 10
    number: 10
    evidence: printed
  T_biv_max:
    title: Highest bivalent temperature allowed
    symbol: T_{biv,max}
    unit: degC
    range: {min: -40, max: 7}
    by: climate
    values: {average: 2, colder: -7, warmer: 7}
    boundary: heat_pump
    ref: 811 Annex VII Table 10
    number: 10
    evidence: printed
  TOL_max:
    title: Highest operation limit allowed
    symbol: TOL_{max}
    unit: degC
    range: {min: -40, max: 7}
    by: climate
    values: {average: -7, colder: -15, warmer: 2}
    boundary: heat_pump
    ref: 811 Annex VII Table 10
    number: 10
    evidence: printed

  # A unit with too much capacity at a lettered point cycles, and its COP falls.
  Th_X:
    title: Outdoor temperature of each heating test
    symbol: T_{h,X}
    axes: heating_test
    value: {G: -15, A: -7, B: 2, C: 7, D: 12}
    unit: degC
    range: {min: -273.15, below: 16}
    boundary: heat_pump
    ref: 811 Annex V Table 8
    evidence: printed
  Pdh_X:
    title: Declared capacity in each heating test
    description: Remark. The regulation's table has one row for each test. Here the rows form one series.
    symbol: P_{dh,X}
    axes: heating_test
    expr: [Pdh_G, Pdh_A, Pdh_B, Pdh_C, Pdh_D]
    unit: kW_th
    range: {above: 0}
    boundary: heat_pump
    ref: 811 Annex V Table 8
    evidence: equivalent
  COP_X:
    title: Declared COP in each heating test
    description: Remark. The regulation's table has one row for each test. Here the rows form one series.
    symbol: COP_X
    axes: heating_test
    expr: [COP_G, COP_A, COP_B, COP_C, COP_D]
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    boundary: heat_pump
    ref: 811 Annex V Table 8
    evidence: equivalent
  Cdh_X:
    title: Degradation coefficient in each heating test
    description: >-
      Remark. The regulation's table has one coefficient for all heating tests. Here each test may have its
      own.
    symbol: C_{dh,X}
    axes: heating_test
    expr: [Cdh_G, Cdh_A, Cdh_B, Cdh_C, Cdh_D]
    unit: "-"
    range: {min: 0, max: 1}
    boundary: heat_pump
    ref: 811 Annex V Table 8
    evidence: widened
  Ph_X:
    title: Load in each heating test
    description: >-
      Remark. The regulation defines it in words, as the design load times the part load ratio. The function
      part_load writes the ratio out.
    symbol: P_{h,X}
    axes: heating_test
    expr: part_load(P_designh, Th_X, T_designh)
    unit: kW_th
    range: {min: 0}
    boundary: heat_pump
    ref: 206 Annex I, part load
    evidence: equivalent
  CRh_X:
    title: Capacity ratio, the load per capacity, in each heating test
    symbol: CR_{h,X}
    axes: heating_test
    expr: Ph_X/Pdh_X
    unit: "-"
    range: {min: 0}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
  COP_part_X:
    title: COP in each heating test, with the loss from cycling
    description: Remark. The rule of with_cycling is partly fitted to certificates.
    symbol: COP_{part,X}
    axes: heating_test
    expr: with_cycling(COP_X, Pdh_X, Ph_X, CRh_X, Cdh_X)
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps; Heat Pump KEYMARK certificates
    evidence: fitted

  # The operation limit and the bivalent point join the lettered ones, with no loss from cycling.
  T_E:
    title: Temperature of the coldest point
    symbol: T_E
    expr: Max(TOL, T_designh)
    unit: degC
    range: {min: -40, max: 7}
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
  is_kept_X:
    title: Whether a lettered point is warmer than the coldest point, and is not the bivalent point
    symbol: \chi_{kept,X}
    axes: heating_test
    choices: [true, false]
    expr: Th_X > T_E and Th_X != T_biv
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
  is_used_point:
    title: Whether a point counts
    description: >
      Nothing colder than T_E counts. Of several points at one temperature, the bivalent point
      comes first, then the operation limit, then the lettered point.
    symbol: \chi_{point}
    axes: heating_point
    choices: {true: Counts, false: Is left out}
    expr:
      G: at(is_kept_X, "G") and (given(Pdh_G) or given(COP_G))
      A: at(is_kept_X, "A")
      B: at(is_kept_X, "B")
      C: at(is_kept_X, "C")
      D: at(is_kept_X, "D")
      TOL: T_E != T_biv
      biv: T_biv >= T_E
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
  T_point:
    title: Outdoor temperature of each point
    symbol: T_{point}
    axes: heating_point
    expr:
      G: at(Th_X, "G")
      A: at(Th_X, "A")
      B: at(Th_X, "B")
      C: at(Th_X, "C")
      D: at(Th_X, "D")
      TOL: T_E
      biv: T_biv
    unit: degC
    range: {min: -273.15, below: 16}
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
  Pdh_point:
    title: Heating capacity at each point
    symbol: P_{dh,point}
    axes: heating_point
    expr:
      G: at(Pdh_X, "G")
      A: at(Pdh_X, "A")
      B: at(Pdh_X, "B")
      C: at(Pdh_X, "C")
      D: at(Pdh_X, "D")
      TOL: Pdh_TOL
      biv: Pdh_biv
    unit: kW_th
    range: {above: 0}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
  COP_point:
    title: COP at each point
    symbol: COP_{point}
    axes: heating_point
    expr:
      G: at(COP_part_X, "G")
      A: at(COP_part_X, "A")
      B: at(COP_part_X, "B")
      C: at(COP_part_X, "C")
      D: at(COP_part_X, "D")
      TOL: COP_TOL
      biv: COP_biv
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
