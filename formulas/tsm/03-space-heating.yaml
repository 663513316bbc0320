# Section 3: the solar device factor for space heating.
method: tsm

quantities:
  P_4:
    title: Rated heat output of the boiler
    symbol: P_4
    unit: kW_th
    range: {above: 0}
    typical: [6, 75]
    boundary: generator
    ref: eq. 11
  H_boiler:
    title: Yearly hours at the boiler's rated output
    symbol: H_{boiler}
    value: 800
    unit: h/a
    range: {above: 0, max: 8784}
    boundary: generator
    ref: eq. 11
    evidence: printed
  H_HE:
    title: Yearly equivalent active mode hours
    symbol: H_{HE}
    unit: h/a
    range: {above: 0, max: 8784}
    by: climate
    values: {average: 2066, colder: 2465, warmer: 1336}
    boundary: package
    ref: below eq. 11
    evidence: printed
  P_design:
    title: Design load for heating
    description: >
      Remark. For a heat pump, supply it. For a boiler it follows from eq. 11, of which only the 800 is
      legible in our copy. The heads of Table 2 confirm this form for the average climate only.
    symbol: P_{design}
    expr: P_4*H_boiler/H_HE
    unit: kW_th
    range: {above: 0}
    typical: [2, 30]
    boundary: generator
    ref: eq. 11
    number: 11
    evidence: inferred
  Q_H:
    title: Reference yearly heating demand
    symbol: Q_H
    expr: P_design*H_HE
    unit: kWh_th/a
    range: {above: 0}
    typical: [5000, 60000]
    boundary: package
    ref: eq. 10
    number: 10
    evidence: printed

  a_sh:
    title: Quadratic coefficient for space heating
    symbol: a_{sh}
    unit: "-"
    by: climate
    values: {average: 0.00, colder: 0.00, warmer: 0.17}
    boundary: solar_device
    ref: Figure 2
    evidence: printed
  b_sh:
    title: Linear coefficient for space heating
    symbol: b_{sh}
    unit: "-"
    by: climate
    values: {average: 0.50, colder: 0.61, warmer: 0.23}
    boundary: solar_device
    ref: Figure 2
    evidence: printed
  c_sh:
    title: Constant coefficient for space heating
    symbol: c_{sh}
    unit: "-"
    by: climate
    values: {average: 1.00, colder: 1.00, warmer: 1.00}
    boundary: solar_device
    ref: Figure 2
    evidence: printed
  f_max_sh:
    title: Upper limit of the solar device factor for space heating
    description: Remark. The paper prints it for the average climate. We apply it to the other two as well.
    symbol: f_{max,sh}
    value: 300 %
    unit: "%"
    range: {min: 100 %, max: 1000 %}
    boundary: solar_device
    ref: head of Table 2
    evidence: widened

  x_sh:
    title: Yield per heating demand
    description: Remark. Eq. 9 has this quotient in its terms, and gives it no name.
    symbol: x_{sh}
    expr: GTY/Q_H
    unit: "-"
    range: {min: 0}
    boundary: solar_device
    ref: eq. 9
    evidence: equivalent
  f_curve_sh:
    title: Solar device factor for space heating, before its limits
    description: Remark. Eq. 9 writes GTY / Q_H in place of x_sh, and calls the result f_sol_sh.
    symbol: f_{curve,sh}
    expr: a_sh*x_sh**2 + b_sh*x_sh + c_sh
    unit: "-"
    boundary: solar_device
    ref: eq. 9
    number: 9
    evidence: equivalent
  f_sol_sh:
    title: Solar device factor for space heating
    description: >-
      This is the factor by which the solar device raises the efficiency of space heating, before
      the tank is taken into account.
      Remark. Eq. 9 is the curve alone. The limits come from the head of Table 2, which is for the average
      climate.
    symbol: f_{sol,sh}
    expr: Min(Max(f_curve_sh, f_min), f_max_sh)
    unit: "%"
    shown_to: 1 %
    range: {min: 100 %, max: 1000 %}
    boundary: solar_device
    ref: eq. 9, head of Table 2
    evidence: widened
    warnings:
      - when: f_curve_sh > f_max_sh and climate != "average"
        message: The upper limit decides this result, and the paper prints it for the average climate only.
