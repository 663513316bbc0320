# Section 3: the tank, and the efficiency of the package.
method: tsm

quantities:
  tank_class:
    title: Label class of the tank, on the draft's scale
    description: Class D of the draft is class B of the regulation in force (Table 9).
    choices:
      A: Class A
      B: Class B
      C: Class C
      D: Class D
      E: Class E
    ref: Table 4
  f_tank:
    title: Tank factor
    description: If the yield was derived by the SOLICS method, supply 1 (section 4).
    symbol: f_{tank}
    unit: "-"
    range: {min: 1, max: 2}
    by: tank_class
    values: {A: 1.20, B: 1.15, C: 1.10, D: 1.05, E: 1.00}
    boundary: solar_device
    ref: Table 4
    evidence: printed
  eta_sol_sh:
    title: Solar device efficiency for space heating
    symbol: \eta_{sol,sh}
    expr: f_sol_sh*f_tank
    unit: "%"
    range: {min: 100 %, max: 2000 %}
    boundary: solar_device
    ref: eq. 14
    evidence: printed
  eta_sol_wh:
    title: Solar device efficiency for water heating
    symbol: \eta_{sol,wh,lp}
    expr: f_sol_wh*f_tank
    unit: "%"
    range: {min: 100 %, max: 2000 %}
    boundary: solar_device
    ref: eq. 15
    evidence: printed
  k_sh:
    title: Solar fraction of space heating
    description: >-
      Eq. 6 is k = 1 − 1 / eta_sol, for any solar device. We apply it to the result of eq. 14.
    symbol: k_{sh}
    expr: 1 - 1/eta_sol_sh
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: solar_device
    ref: eq. 6
    evidence: widened
  k_wh:
    title: Solar fraction of water heating
    description: >-
      Eq. 6 is k = 1 − 1 / eta_sol, for any solar device. We apply it to the result of eq. 15.
    symbol: k_{wh}
    expr: 1 - 1/eta_sol_wh
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: solar_device
    ref: eq. 6
    evidence: widened

  eta_s:
    title: Space heating efficiency of the generator
    symbol: \eta_s
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 600 %}
    typical: [80 %, 220 %]
    boundary: generator
    ref: eq. 16
  eta_s_hyb:
    title: Space heating efficiency of a solar hybrid
    symbol: \eta_{s,hyb}
    expr: eta_sol_sh*eta_s
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 3000 %}
    boundary: package
    ref: eq. 16
    evidence: printed

  Q_H_pack:
    title: Reference yearly heating demand of the package
    symbol: Q_{H,pack}
    unit: kWh_th/a
    range: {above: 0}
    typical: [5000, 60000]
    boundary: package
    ref: eq. 17
  Q_HE_pack:
    title: Yearly energy consumption of the package
    symbol: Q_{HE,pack}
    unit: kWh_prim/a
    range: {above: 0}
    typical: [3000, 60000]
    boundary: package
    ref: eq. 17
  TC:
    title: Benefit of the temperature control
    symbol: TC
    unit: "%"
    kind: th/prim
    range: {min: 0, max: 10 %}
    default: 0
    boundary: package
    ref: eq. 17
  eta_s_pack:
    title: Space heating efficiency of a solar assisted package
    symbol: \eta_{s,pack}
    expr: eta_sol_sh*Q_H_pack/Q_HE_pack + TC
    unit: "%"
    kind: th/prim
    range: {min: 0, max: 3000 %}
    boundary: package
    ref: eq. 17
    evidence: printed

  eta_wh:
    title: Water heating efficiency of the generator
    symbol: \eta_{wh,lp}
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 600 %}
    typical: [35 %, 180 %]
    boundary: generator
    ref: eq. 18
  eta_wh_pack:
    title: Water heating efficiency of the package
    symbol: \eta_{wh,pack,lp}
    expr: eta_sol_wh*eta_wh
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 3600 %}
    boundary: package
    ref: eq. 18
    evidence: printed

  fsav_sh:
    title: Primary energy saved in space heating
    symbol: f_{sav,sh}
    expr: 1 - reference(eta_s_hyb)/eta_s_hyb
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: package
    ref: not in the paper; the saving of IEA SHC Task 48
    evidence: inferred
  fsav_wh:
    title: Primary energy saved in water heating
    symbol: f_{sav,wh}
    expr: 1 - reference(eta_wh_pack)/eta_wh_pack
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: package
    ref: not in the paper; the saving of IEA SHC Task 48
    evidence: inferred
