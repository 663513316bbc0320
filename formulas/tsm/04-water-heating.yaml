# Section 3: the solar device factor for water heating.
method: tsm

quantities:
  load_profile:
    title: Load profile for hot water
    symbol: LP
    choices:
      M: Profile M
      L: Profile L
      XL: Profile XL
      XXL: Profile XXL
      3XL: Profile 3XL
      4XL: Profile 4XL
    ref: Table 1
  Q_ref:
    title: Daily reference energy of the load profile
    symbol: Q_{ref}
    unit: kWh_th/d
    range: {above: 0}
    by: load_profile
    values: {M: 5.845, L: 11.655, XL: 19.07, XXL: 24.53, 3XL: 46.76, 4XL: 93.52}
    boundary: package
    ref: Table 1
    number: 1
    evidence: printed
  Q_extra:
    title: Daily addition to the reference energy
    symbol: Q_{extra}
    value: 1.09
    unit: kWh_th/d
    range: {min: 0}
    boundary: package
    ref: eq. 13
    evidence: printed
  days_per_year:
    title: Days per year
    symbol: n_{d}
    value: 366
    unit: d/a
    range: {above: 0, max: 366}
    boundary: package
    ref: eq. 13
    evidence: printed
  Q_wh_sol:
    title: Yearly demand for solar water heating
    symbol: Q_{wh,sol}
    expr: 0.6*days_per_year*(Q_ref + Q_extra)
    unit: kWh_th/a
    range: {above: 0}
    boundary: package
    ref: eq. 13
    number: 13
    evidence: printed

  a_wh:
    title: Quadratic coefficient for water heating
    symbol: a_{wh}
    unit: "-"
    by: climate
    values: {average: -0.22, colder: -0.52, warmer: 1.17}
    boundary: solar_device
    ref: Figure 2
    evidence: printed
  b_wh:
    title: Linear coefficient for water heating
    symbol: b_{wh}
    unit: "-"
    by: climate
    values: {average: 1.93, colder: 1.94, warmer: 0.59}
    boundary: solar_device
    ref: Figure 2
    evidence: printed
  c_wh:
    title: Constant coefficient for water heating
    symbol: c_{wh}
    unit: "-"
    by: climate
    values: {average: 0.55, colder: 0.60, warmer: 0.83}
    boundary: solar_device
    ref: Figure 2
    evidence: printed
  d_wh:
    title: Weight of the load profile factor
    symbol: d_{wh}
    unit: "-"
    by: climate
    values: {average: 0.36, colder: 0.28, warmer: 0.50}
    boundary: solar_device
    ref: Figure 2
    evidence: printed
  f_profile:
    title: Load profile factor
    symbol: f_{profile}
    unit: "-"
    by: load_profile
    values: {M: 0, L: 0.92, XL: 1.38, XXL: 1.64, 3XL: 2.43, 4XL: 3.56}
    boundary: solar_device
    ref: Figure 2
    evidence: printed
  f_max_wh:
    title: Upper limit of the solar device factor for water heating
    description: Remark. The paper prints it for the average climate. We apply it to the other two as well.
    symbol: f_{max,wh}
    value: 450 %
    unit: "%"
    range: {min: 100 %, max: 1000 %}
    boundary: solar_device
    ref: head of Table 3
    evidence: widened

  x_wh:
    title: Yield per hot water demand
    description: Remark. Eq. 12 has this quotient in its terms, and gives it no name.
    symbol: x_{wh}
    expr: GTY/Q_wh_sol
    unit: "-"
    range: {min: 0}
    boundary: solar_device
    ref: eq. 12
    evidence: equivalent
  x_held:
    title: Yield per hot water demand, held at the curve's vertex
    symbol: x_{held}
    expr: Piecewise((Min(x_wh, -(b_wh + d_wh*f_profile)/(2*a_wh)), a_wh < 0), (x_wh, True))
    unit: "-"
    range: {min: 0}
    boundary: solar_device
    ref: Table 5
    evidence: corrected
    warnings:
      - when: x_held < x_wh and climate != "average"
        message: The hold at the vertex decides this result, and the paper shows it for the average climate only.
  f_curve_wh:
    title: Solar device factor for water heating, before its limits
    description: >-
      Remark. Eq. 12 has GTY / Q_wh_sol in place of x_held, so the printed curve falls again past its
      vertex. The variant as_printed gives that curve.
    symbol: f_{curve,wh}
    expr: a_wh*x_held**2 + (b_wh + d_wh*f_profile)*x_held + c_wh
    unit: "-"
    boundary: solar_device
    ref: eq. 12
    number: 12
    evidence: corrected
  f_sol_wh:
    title: Solar device factor for water heating
    description: >-
      This is the factor by which the solar device raises the efficiency of water heating, before
      the tank is taken into account.
      Remark. Eq. 12 is the curve alone, without the hold at its vertex. The limits come from the head of
      Table 3, which is for the average climate.
    symbol: f_{sol,wh,lp}
    expr: Min(Max(f_curve_wh, f_min), f_max_wh)
    unit: "%"
    shown_to: 1 %
    range: {min: 100 %, max: 1000 %}
    boundary: solar_device
    ref: eq. 12, head of Table 3
    evidence: corrected
    warnings:
      - when: f_curve_wh < f_min
        message: The curve lies below its lower limit, which is the result. Table 3 prints a dash for such a case.
      - when: f_curve_wh > f_max_wh and climate != "average"
        message: The upper limit decides this result, and the paper prints it for the average climate only.
