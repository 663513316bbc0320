# The package forms of 811 Annex IV. They add points of efficiency, where tsm multiplies factors.
method: ecodesign

axes:
  share: {title: Rows of the weighting table, named_by: x_w}

quantities:
  heater:
    title: Preferential heater
    choices:
      boiler: Boiler
      cogeneration: Cogeneration unit
      heat_pump: Heat pump
    ref: 811 Annex IV Figures 1 to 4
  P_rated:
    title: Rated heat output of the preferential heater
    symbol: P_{rated}
    unit: kW_th
    range: {above: 0}
    typical: [4, 40]
    boundary: package
    ref: 811 Annex IV Figures 1 to 4

  control_class:
    title: Class of the temperature control
    symbol: C_{control}
    choices:
      none: No temperature control
      I: Class I
      II: Class II
      III: Class III
      IV: Class IV
      V: Class V
      VI: Class VI
      VII: Class VII
      VIII: Class VIII
    default: none
    ref: 811 Annex IV Figures 1 to 4
  TC:
    title: Points for the temperature control
    symbol: TC
    unit: "%"
    kind: th/prim
    range: {min: 0, max: 10 %}
    by: control_class
    values: {none: 0 %, I: 1 %, II: 2 %, III: 1.5 %, IV: 2 %, V: 3 %, VI: 4 %, VII: 3.5 %, VIII: 5 %}
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, after energy-label-service
    evidence: secondary

  # A second heater.
  P_sup_boiler:
    title: Rated heat output of the supplementary boiler
    symbol: P_{sup,boiler}
    unit: kW_th
    range: {min: 0}
    typical: [5, 40]
    default: 0
    boundary: package
    ref: 811 Annex IV Figures 1 to 4
  eta_sup_boiler:
    title: Seasonal space heating efficiency of the supplementary boiler
    symbol: \eta_{sup,boiler}
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 600 %}
    typical: [75 %, 98 %]
    boundary: package
    ref: 811 Annex IV Figures 1 to 4
  P_sup_hp:
    title: Rated heat output of the supplementary heat pump
    description: It counts only beside a preferential boiler.
    symbol: P_{sup,hp}
    unit: kW_th
    range: {min: 0}
    typical: [3, 16]
    default: 0
    boundary: package
    ref: 811 Annex IV Figure 1
  eta_sup_hp:
    title: Seasonal space heating efficiency of the supplementary heat pump
    symbol: \eta_{sup,hp}
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 600 %}
    typical: [110 %, 200 %]
    boundary: package
    ref: 811 Annex IV Figure 1
  x_w:
    title: Share of the rated output, in the weighting table
    symbol: x
    axes: share
    order: ascending
    value: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    unit: "-"
    range: {min: 0, max: 1}
    boundary: package
    ref: 811 Annex IV Table 5
    evidence: printed
  w_no_tank:
    title: Weight of a heater in a package without a tank
    symbol: w_{no\,tank}
    axes: share
    value: [0, 0.30, 0.55, 0.75, 0.85, 0.95, 0.98, 1]
    unit: "-"
    range: {min: 0, max: 1}
    boundary: package
    ref: 811 Annex IV Table 5
    evidence: printed
  w_tank:
    title: Weight of a heater in a package with a tank
    symbol: w_{tank}
    axes: share
    value: [0, 0.37, 0.70, 0.85, 0.94, 0.98, 1, 1]
    unit: "-"
    range: {min: 0, max: 1}
    boundary: package
    ref: 811 Annex IV Table 5
    evidence: printed
  w:
    title: Weight of a heater in this package
    description: >-
      Remark. Table 5 has one column with a tank and one without. Table 6, which weights a supplementary
      boiler, is 1 − w.
    symbol: w
    axes: share
    expr: Piecewise((w_tank, V_tank > 0), (w_no_tank, True))
    unit: "-"
    range: {min: 0, max: 1}
    boundary: package
    ref: 811 Annex IV Table 5
    evidence: equivalent
  w_boiler:
    title: Weight of the supplementary boiler
    symbol: w_{boiler}
    expr: >-
      Piecewise((0.1, heater == "boiler"),
                (1 - interp(P_rated/(P_rated + P_sup_boiler), x_w, w, above="hold"), True))
    unit: "-"
    range: {min: 0, max: 1}
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, Table 6, after energy-label-service
    evidence: secondary
  w_hp:
    title: Weight of the supplementary heat pump
    symbol: w_{hp}
    expr: interp(P_sup_hp/(P_rated + P_sup_hp), x_w, w, above="hold")
    unit: "-"
    range: {min: 0, max: 1}
    boundary: package
    ref: 811 Annex IV Figure 1, Table 5, after energy-label-service
    evidence: secondary
  d_boiler:
    title: Points for the supplementary boiler
    symbol: \Delta_{boiler}
    expr: Piecewise((0, P_sup_boiler == 0), ((eta_sup_boiler - eta_s)*w_boiler, True))
    unit: "%"
    kind: th/prim
    range: {min: -600 %, max: 600 %}
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, after energy-label-service
    evidence: secondary
  d_hp:
    title: Points for the supplementary heat pump
    symbol: \Delta_{hp}
    expr: Piecewise((0, P_sup_hp == 0), ((eta_sup_hp - eta_s)*w_hp, heater == "boiler"), (0, True))
    unit: "%"
    kind: th/prim
    range: {min: -600 %, max: 600 %}
    boundary: package
    ref: 811 Annex IV Figure 1, after energy-label-service
    evidence: secondary
    warnings:
      - when: P_sup_hp > 0 and heater != "boiler"
        message: >-
          A supplementary heat pump counts only beside a preferential boiler, so it earns no points.

  # The solar device.
  A_sol:
    title: Aperture area of the collectors
    symbol: A_{sol}
    unit: m2
    range: {min: 0}
    typical: [2, 20]
    default: 0
    boundary: package
    ref: 811 Annex IV Figures 1 to 4
  V_tank:
    title: Volume of the tank
    symbol: V_{tank}
    unit: m3
    range: {min: 0}
    typical: [0.1, 1.5]
    default: 0
    boundary: package
    ref: 811 Annex IV Figures 1 to 4
  eta_col:
    title: Collector efficiency
    symbol: \eta_{col}
    unit: "%"
    range: {min: 0, max: 100 %}
    typical: [50 %, 75 %]
    boundary: package
    ref: 811 Annex IV Figures 1 to 4
  tank_class:
    title: Label class of the tank, on the scale in force
    description: The method tsm uses a draft's scale, on which the letters mean something else.
    symbol: C_{tank}
    choices:
      A+: Class A+
      A: Class A
      B: Class B
      C: Class C
      D: Class D
      E: Class E
      F: Class F
      G: Class G
    ref: 811 Annex IV Figures 1 to 4
  f_tank:
    title: Tank factor
    symbol: f_{tank}
    unit: "-"
    range: {min: 0, max: 1}
    by: tank_class
    values: {A+: 0.95, A: 0.91, B: 0.86, C: 0.83, D: 0.81, E: 0.81, F: 0.81, G: 0.81}
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, after energy-label-service
    evidence: secondary
  f_heater:
    title: Weight of the solar device beside this heater
    description: It turns the solar device's share of the heat output into points of efficiency.
    symbol: f_{heater}
    unit: "-"
    kind: th/prim
    range: {min: 0, max: 1}
    by: heater
    values: {boiler: 0.9, cogeneration: 0.7, heat_pump: 0.45}
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, after energy-label-service
    evidence: secondary
  c_area:
    title: Coefficient of the collector area
    symbol: c_A
    value: 294
    unit: kW_th/m2
    range: {min: 0}
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, after energy-label-service
    evidence: secondary
  c_volume:
    title: Coefficient of the tank volume
    symbol: c_V
    value: 115
    unit: kW_th/m3
    range: {min: 0}
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, after energy-label-service
    evidence: secondary
  d_sol:
    title: Points for the solar device in space heating
    symbol: \Delta_{sol}
    expr: >-
      Piecewise((0, A_sol == 0 or V_tank == 0),
                ((c_area*A_sol + c_volume*V_tank)/(11*P_rated)*f_heater*(eta_col/100)*f_tank, True))
    numeric_in:
      A_sol: m2
      V_tank: m3
      P_rated: kW
      c_area: kW/m2
      c_volume: kW/m3
      eta_col: "%"
    unit: "%"
    kind: th/prim
    range: {min: 0, max: 600 %}
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, after energy-label-service
    evidence: secondary
    warnings:
      - when: A_sol > 0 and V_tank == 0
        message: Collectors earn no points without a tank. Give V_tank.

  eta_s_pack:
    title: Seasonal space heating efficiency of the package
    description: >-
      This is the space heating efficiency of a heater together with its temperature control, a
      second heater and a solar device. Each of these adds points of efficiency to the rating of the
      heater.
    symbol: \eta_{s,pack}
    expr: eta_s + TC + d_boiler + d_sol + d_hp - Min(d_sol, d_hp)/2
    unit: "%"
    shown_to: 1 %
    kind: th/prim
    range: {min: 0, max: 1000 %}
    typical: [25 %, 220 %]
    boundary: package
    ref: 811 Annex IV Figures 1 to 4, after energy-label-service
    evidence: secondary

  # Water heating.
  load_profile:
    title: Load profile for hot water
    symbol: LP
    choices:
      M: Profile M
      L: Profile L
      XL: Profile XL
      XXL: Profile XXL
    ref: 811 Annex VII Table 15
  eta_wh:
    title: Water heating efficiency of the heater
    symbol: \eta_{wh}
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 600 %}
    typical: [35 %, 150 %]
    boundary: package
    ref: 811 Annex IV Figure 5
  Q_nonsol:
    title: Yearly heat for hot water that the sun does not supply
    symbol: Q_{nonsol}
    unit: kWh_th/a
    range: {above: 0}
    typical: [500, 4000]
    boundary: package
    ref: 811 Annex IV Figure 5
  Q_aux:
    title: Yearly auxiliary electricity of the solar device
    symbol: Q_{aux}
    unit: kWh_el/a
    range: {min: 0}
    typical: [20, 150]
    boundary: package
    ref: 811 Annex IV Figure 5
  Q_ref:
    title: Daily reference energy of the load profile
    symbol: Q_{ref}
    unit: kWh_th/d
    range: {above: 0}
    by: load_profile
    values: {M: 5.845, L: 11.655, XL: 19.07, XXL: 24.53}
    boundary: package
    ref: 811 Annex VII Table 15
    number: 15
    evidence: printed
  days_wh:
    title: Yearly days at the full load profile
    symbol: n_{d}
    value: 220
    unit: d/a
    range: {above: 0, max: 366}
    boundary: package
    ref: 811 Annex IV Figure 5, after energy-label-service
    evidence: secondary
  Q_y:
    title: Yearly demand for hot water
    symbol: Q_y
    expr: days_wh*Q_ref
    unit: kWh_th/a
    range: {above: 0}
    boundary: package
    ref: 811 Annex IV Figure 5, after energy-label-service
    evidence: secondary
  k_sun:
    title: Climate factor of the solar device in water heating
    symbol: k_{sun}
    unit: "-"
    range: {min: 0}
    by: climate
    values: {average: 1, colder: 0.8, warmer: 1.4}
    boundary: package
    ref: 811 Annex IV Figure 5, after energy-label-service
    evidence: secondary
  d_sol_wh:
    title: Points for the solar device in water heating, in the average climate
    symbol: \Delta_{sol,wh}
    expr: (1.1*eta_wh - 10[%])*Q_y/Q_nonsol - CC*Q_aux/Q_y - eta_wh
    unit: "%"
    kind: th/prim
    range: {min: -2000 %, max: 2000 %}
    mixes: The Q_aux term is primary energy per heat, yet the form subtracts it from heat per primary energy.
    boundary: package
    ref: 811 Annex IV Figure 5, after energy-label-service
    evidence: secondary
  eta_wh_pack:
    title: Water heating efficiency of the package
    description: >-
      This is the water heating efficiency of a heater together with a solar device, which adds
      points of efficiency to the rating of the heater.
    symbol: \eta_{wh,pack}
    expr: eta_wh + k_sun*d_sol_wh
    unit: "%"
    shown_to: 1 %
    kind: th/prim
    range: {max: 2000 %}
    boundary: package
    ref: 811 Annex IV Figure 5, after energy-label-service
    evidence: secondary
