# Step 4: the cold that the solar heat makes, against the demand.
method: solarbin

quantities:
  P_design:
    title: Cooling load at the design temperature
    symbol: P_{designC}
    unit: kW_th
    range: {above: 0}
    typical: [1, 15]
    boundary: kit
    ref: slide "Background"
  T_0:
    title: Outdoor temperature at zero cooling load
    symbol: T_0
    value: 16
    unit: degC
    range: {min: -50, max: 50}
    boundary: kit
    ref: slide "Background"
    evidence: printed
  T_design:
    title: Design outdoor temperature
    description: >-
      Remark. The slides give no value. In the sheet, the cooling load reaches 1.00 at this temperature.
    symbol: T_{designC}
    value: 35
    unit: degC
    range: {min: -50, max: 50}
    boundary: kit
    ref: Excel table
    evidence: inferred
  P_c:
    title: Cooling load in each bin
    description: >-
      Remark. The slide prints the straight line alone. We add the lower limit of 0, for bins colder than
      T_0.
    symbol: P_c
    axes: bin
    expr: P_design*Max(0, (T_j - T_0)/(T_design - T_0))
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: slide "Background"
    evidence: widened
  Q_c_j:
    title: Cooling demand in each bin
    symbol: Q_{c,j}
    axes: bin
    expr: h_j*P_c
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, the first "cooling energy"
    evidence: inferred
  Q_c:
    title: Cooling demand
    symbol: Q_{c}
    expr: sum(Q_c_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, the first "cooling energy"
    evidence: inferred

  T_stop:
    title: Outdoor temperature at which the chiller stops
    description: Remark. Both efficiencies of the sheet reach 0 here.
    symbol: T_{stop}
    value: 40
    unit: degC
    range: {min: -50, max: 60}
    boundary: kit
    ref: Excel table
    evidence: inferred
  fade:
    title: Share of the chiller's efficiency that is left in each bin
    description: It is 1 up to T_design, and falls on a straight line to 0 at T_stop.
    symbol: fade
    axes: bin
    expr: Min(Max((T_stop - T_j)/(T_stop - T_design), 0), 1)
    unit: "-"
    range: {min: 0, max: 1}
    boundary: kit
    ref: Excel table
    evidence: inferred
    warnings:
      - when: any(T_j >= T_stop and h_j > 0)
        message: A bin at or above T_stop has hours. The chiller gives no cold there.
      - when: T_design >= T_stop
        message: T_design is not below T_stop, so the results have no meaning. Give a higher T_stop.
      - when: T_design < maximum(T_test)
        message: >-
          T_design is below the warmest test point, so the chiller is rated below its tested
          efficiencies there.
  EER_th_test:
    title: Cold per driving heat at each test point
    symbol: EER_{th,test}
    axes: point
    unit: "-"
    range: {min: 0.01, max: 3}
    typical: [0.3, 0.8]
    boundary: kit
    ref: step 4
  EER_th:
    title: Cold per driving heat in each bin
    symbol: EER_{th}
    axes: bin
    expr: fade*interp(T_j, T_test, EER_th_test, ends="hold")
    unit: "-"
    range: {min: 0, max: 3}
    boundary: kit
    ref: Excel table, "COP_Th"
    evidence: inferred

  P_dhw:
    title: Hot water load, the same in every bin
    symbol: P_{dhw}
    unit: kW_th
    range: {min: 0}
    typical: [0, 1]
    boundary: kit
    ref: Excel table, "domestic hot water"
  P_demand:
    title: Heat needed for cooling and hot water in each bin
    symbol: P_{demand}
    axes: bin
    expr: Piecewise((undefined, fade == 0), (P_c/EER_th + P_dhw, True))
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: Excel table, "heat demand"
    evidence: inferred
  f_j:
    title: Solar fraction in each bin
    symbol: f_j
    axes: bin
    expr: Piecewise((0, fade == 0), (1, P_heat >= P_demand), (P_heat/P_demand, True))
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: kit
    ref: Excel table, "solar fraction"
    evidence: inferred
  P_dhw_sol:
    title: Solar power for hot water in each bin
    symbol: P_{dhw,sol}
    axes: bin
    expr: f_j*P_dhw
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: Excel table, "DHW power"
    evidence: inferred
  Q_dhw_j:
    title: Solar heat for hot water in each bin
    symbol: Q_{dhw,j}
    axes: bin
    expr: h_j*P_dhw_sol
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "DHW energy"
    evidence: inferred
  Q_dhw:
    title: Solar heat for hot water
    symbol: Q_{dhw}
    expr: sum(Q_dhw_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "DHW energy"
    evidence: inferred

  P_drive:
    title: Solar power left for cooling in each bin
    symbol: P_{drive}
    axes: bin
    expr: P_heat - P_dhw_sol
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: Excel table, "heat for cooling"
    evidence: inferred
  P_cool:
    title: Cooling power on offer in each bin
    symbol: P_{cool}
    axes: bin
    expr: P_drive*EER_th
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: Excel table, "cooling power"
    evidence: inferred
  P_used:
    title: Cooling power used in each bin
    symbol: P_{used}
    axes: bin
    expr: Min(P_cool, P_c)
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: Excel table, "used cooling power"
    evidence: inferred
  Q_used_j:
    title: Solar cold used in each bin
    symbol: Q_{used,j}
    axes: bin
    expr: h_j*P_used
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "used cooling energy"
    evidence: inferred
  Q_used:
    title: Solar cold used
    description: This is the cold that the kit makes from solar heat in a season, as far as there is a demand for it.
    symbol: Q_{used}
    expr: sum(Q_used_j)
    unit: kWh_th/a
    shown_to: 1
    range: {min: 0}
    boundary: kit
    ref: Excel table, "used cooling energy"
    evidence: inferred
  Q_drive:
    title: Driving heat for the cold used
    symbol: Q_{drive}
    expr: sum(h_j*P_used/EER_th, where=fade > 0)
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: step 4
    evidence: inferred
  SEER_th:
    title: Thermal seasonal energy efficiency ratio
    description: >-
      This is the solar cold that is used in a season, per solar heat that drives the chiller.
    symbol: SEER_{th}
    expr: Q_used/Q_drive
    unit: "-"
    range: {above: 0}
    boundary: kit
    ref: step 4
    evidence: inferred

  h_sol_j:
    title: Hours covered by the sun in each bin
    symbol: h_{sol,j}
    axes: bin
    expr: h_j*f_j
    unit: h/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "solar fraction in hours"
    evidence: inferred
  h_sol:
    title: Hours covered by the sun
    symbol: h_{sol}
    expr: sum(h_sol_j)
    unit: h/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "solar fraction in hours"
    evidence: inferred
  h_unc_j:
    title: Hours left uncovered in each bin
    symbol: h_{unc,j}
    axes: bin
    expr: h_j*(1 - f_j)
    unit: h/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "uncovered hours"
    evidence: inferred
  h_unc:
    title: Hours left uncovered
    symbol: h_{unc}
    expr: sum(h_unc_j)
    unit: h/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "uncovered hours"
    evidence: inferred
  F_hours:
    title: Solar fraction by hours
    description: >-
      This is the share of the season's hours that the sun covers. Each bin counts by its hours, and
      not by its load.
    symbol: F_{hours}
    expr: h_sol/sum(h_j)
    unit: "%"
    shown_to: 1 %
    range: {min: 0, max: 100 %}
    boundary: kit
    ref: Excel table, "solar fraction"
    evidence: inferred
  F_sol:
    title: Solar fraction of the cold
    also_called: [solar share, solar coverage]
    description: This is the share of the cooling demand that solar cold covers.
    symbol: F_{sol}
    expr: Q_used/Q_c
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: kit
    ref: step 4
    evidence: inferred
