# The slides' tables, and cost results that others have published.
method: task48

examples:
  water_cooled:
    title: Water cooled reference chillers
    ref: slide "Standard VCC"
    origin: printed
    inputs: {VCC_type: water, P_cool.C: [20, 50, 100, 500, 1000]}
    expect:
      ESEER.C: [3.05, 4.06, 4.25, 5.81, 5.99]
      SPF_ref.C: [2.2875, 3.045, 3.1875, 4.3575, 4.4925]
  air_cooled:
    title: Air cooled reference chillers
    ref: slide "Standard VCC"
    origin: printed
    inputs: {VCC_type: air, P_cool.C: [5, 10, 20, 50, 100, 250, 500, 1000]}
    expect:
      ESEER.C: [2.5, 2.5, 2.92, 4.2, 4.19, 3.95, 3.78, 3.94]
      SPF_ref.C: [1.875, 1.875, 2.19, 3.15, 3.1425, 2.9625, 2.835, 2.955]
  natural_gas:
    title: Standard values for natural gas
    ref: slides "Energy Carrier" and "Economic base"
    origin: printed
    inputs: {carrier: natural_gas}
    expect: {eta_HB: 0.9, epsilon_EC: 0.9, f_CO2_EC: 0.26 kg/kWh, c_EC: 5 ct/kWh}
  pellets:
    title: Standard values for pellets
    ref: slide "Energy Carrier"
    origin: printed
    inputs: {carrier: pellets}
    expect: {eta_HB: 0.85, epsilon_EC: 10, f_CO2_EC: 0.045 kg/kWh}
  economic_base:
    title: Standard values for electricity and costs
    ref: slides "Energy Carrier" and "Economic base"
    origin: printed
    inputs: {}
    expect:
      epsilon_el: 0.4
      f_CO2_el: 0.55 kg/kWh
      T: 25 a
      T_credit: 10 a
      j: 3 %
      c_el: 10 ct/kWh
      c_P: 80 €/(kW*a)
      c_water: 2.5 €/m³

  one_replacement:
    title: An item that is replaced once
    ref: cost tests of GreenDelta/Sophena
    origin: published
    inputs: {T: 20 a, i: 2 %, j: 1.5 %, A_0: [10000], T_N: [15]}
    expect: {A_N_K: 836.640588, R_W: [5609.135604], A_repl: [9289.408414]}
  lasts_the_period:
    title: An item that lasts just the period
    ref: cost tests of GreenDelta/Sophena
    origin: published
    inputs: {T: 20 a, i: 2 %, j: 1.5 %, A_0: [10000], T_N: [20]}
    expect: {A_N_K: 611.567181, R_W: {value: [0], tol: 1e-6}}
  equal_rates:
    title: Prices that rise at the interest rate
    ref: cost tests of GreenDelta/Sophena
    origin: published
    inputs: {T: 20 a, i: 2 %, j: 2 %}
    expect: {a_N: 0.0611567181, b_N: 19.607843137}
  oil_boiler:
    title: The oil boiler of VDI 2067-1, Annex B
    description: Remark. This is the program's own result. It quotes 5633.44 €/a from the guideline.
    ref: jnettels/annuity
    origin: published
    inputs:
      T: 30
      i: 7 %
      j: 3 %
      j_op: 2 %
      C_op: 300
      A_0: [6045, 2000, 75, 2800, 4426, 40, 286, 50, 616, 500, 7551, 950, 2500, 100, 633, 250, 1920, 684]
      T_N: [20, 12, 12, 50, 40, 15, 10, 20, 40, 30, 30, 25, 50, 50, 20, 10, 30, 20]
      f_IN: [0.035, 0.12, 0.025, 0.02, 0.01, 0.02, 0.03, 0.025, 0, 0, 0.01, 0.015, 0.03, 0.03, 0, 0.03, 0.02, 0.01]
      Q_fuel.sys: 14012
      c_EC: 0.06
      Q_el.sys: 417
      c_el: 0.2
      P_el: 0
      V_water: 0
    expect: {A_N: 5632.544904}
