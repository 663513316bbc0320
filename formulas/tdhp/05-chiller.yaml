# Section 4.2: the load and the chiller in each bin. The paper has words here, and no formulas.
method: tdhp

quantities:
  P_nom:
    title: Nominal cooling capacity
    symbol: P_{ch,nom}
    unit: kW_th
    range: {above: 0}
    typical: [5, 50]
    boundary: unit
    ref: section 4.2
  T_0:
    title: Outdoor temperature at zero cooling load
    symbol: T_0
    unit: degC
    range: {min: 0, max: 24}
    typical: [14, 20]
    boundary: unit
    ref: section 4.2
  T_nom:
    title: Outdoor temperature at which the load equals the nominal capacity
    description: >-
      Remark. An outdoor temperature, although the paper also uses the symbol for the cooling water.
    symbol: T_{nom}
    unit: degC
    range: {min: 25, max: 50}
    typical: [30, 38]
    boundary: unit
    ref: section 4.2
  Qdot_C_j:
    title: Cooling load in each bin
    symbol: \dot{Q}_C(T_j)
    axes: bin
    expr: P_nom*Max(0, (T_j - T_0)/(T_nom - T_0))
    unit: kW_th
    range: {min: 0}
    boundary: unit
    ref: section 4.2
    evidence: inferred

  T_HR_test:
    title: Tested cooling water inlet temperatures
    symbol: T_{HR,test}
    axes: rejection
    order: ascending
    unit: degC
    range: {min: 10, max: 60}
    typical: [24, 36]
    boundary: unit
    ref: section 4.2
  P_max_test:
    title: Full cooling capacity at each tested temperature
    symbol: P_{max,test}
    axes: rejection
    unit: kW_th
    range: {above: 0}
    typical: [5, 50]
    boundary: unit
    ref: section 4.2
  PLR_test:
    title: Tested shares of the full capacity
    description: The first is the lowest at which the chiller runs steadily.
    symbol: PLR_{test}
    axes: load
    order: ascending
    unit: "-"
    range: {min: 0.01, max: 1}
    typical: [0.3, 1]
    boundary: unit
    ref: section 4.2
  EER_th_test:
    title: Cold per driving heat at each test point
    symbol: EER_{th,test}
    axes: [rejection, load]
    unit: "-"
    range: {min: 0.01, max: 3}
    typical: [0.5, 0.8]
    boundary: unit
    ref: section 4.2
  EER_el_test:
    title: Cold per electricity at each test point
    symbol: EER_{el,test}
    axes: [rejection, load]
    unit: "-"
    kind: th/el
    range: {min: 0.1, max: 200}
    typical: [6, 25]
    boundary: unit
    ref: section 4.2
  C_c:
    title: Cycling coefficient
    description: At 1, cycling loses nothing.
    symbol: C_c
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.7, 1]
    boundary: unit
    ref: section 4.2

  T_HR_held:
    title: Cooling water temperature in each bin, held within the tested ones
    symbol: T_{HR,held,j}
    axes: bin
    expr: Min(Max(T_HR, minimum(T_HR_test)), maximum(T_HR_test))
    unit: degC
    range: {min: 10, max: 60}
    boundary: unit
    ref: section 4.2
    evidence: inferred
    warnings:
      - when: any(h_j > 0 and Qdot_C_j > 0 and T_HR_held != T_HR)
        message: >-
          A bin with load and hours has its T_HR outside T_HR_test. The nearest tested values are
          used.
  P_max:
    title: Full cooling capacity in each bin
    symbol: P_{max}(T_j)
    axes: bin
    expr: interp(T_HR_held, T_HR_test, P_max_test)
    unit: kW_th
    range: {above: 0}
    boundary: unit
    ref: section 4.2
    evidence: inferred
  Qdot_C_tdhp:
    title: Cooling output of the unit in each bin
    symbol: \dot{Q}_{C,TDHP}(T_j)
    axes: bin
    expr: Min(Qdot_C_j, P_max)
    unit: kW_th
    range: {min: 0}
    boundary: unit
    ref: section 4.2
    evidence: inferred
  PLR:
    title: Part load ratio in each bin
    symbol: PLR(T_j)
    axes: bin
    expr: Qdot_C_tdhp/P_max
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: section 4.2
    evidence: inferred
  CR:
    title: Output as a share of the lowest steady output
    symbol: CR(T_j)
    axes: bin
    expr: Min(1, PLR/minimum(PLR_test, load))
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: section 4.2
    evidence: inferred
  f_cyc:
    title: Factor for cycling losses in each bin
    description: >-
      Remark. Section 4.2 introduces C_c but never shows how it acts. We apply it as is customary for water
      chillers.
    symbol: f_{cyc}(T_j)
    axes: bin
    expr: Piecewise((1, CR == 0), (CR/(C_c*CR + 1 - C_c), True))
    unit: "-"
    range: {min: 0, max: 1}
    boundary: unit
    ref: section 4.2
    evidence: inferred
  EER_th_j:
    title: Cold per driving heat in each bin
    symbol: EER_{th}(T_j)
    axes: bin
    expr: f_cyc*interp2(T_HR_held, PLR, T_HR_test, PLR_test, EER_th_test, ends="hold")
    unit: "-"
    range: {above: 0, max: 3}
    boundary: unit
    ref: section 4.2
    evidence: inferred
  EER_el_j:
    title: Cold per electricity in each bin
    symbol: EER_{el}(T_j)
    axes: bin
    expr: f_cyc*interp2(T_HR_held, PLR, T_HR_test, PLR_test, EER_el_test, ends="hold")
    unit: "-"
    kind: th/el
    range: {above: 0, max: 200}
    boundary: unit
    ref: section 4.2
    evidence: inferred
