# Section 3: the tank, and the efficiency of the package.
method: tsm

quantities:
  tank_class:
    title: Label class of the tank, on the draft's scale
    description: Remark. Class D of the draft is class B of the regulation in force (Table 9).
    symbol: C_{tank}
    choices:
      A: Class A
      B: Class B
      C: Class C
      D: Class D
      E: Class E
    ref: Table 4
  f_tank:
    title: Tank factor
    description: Remark. If the yield was derived by the SOLICS method, supply 1 (section 4).
    symbol: f_{tank}
    unit: "-"
    range: {min: 1, max: 2}
    by: tank_class
    values: {A: 1.20, B: 1.15, C: 1.10, D: 1.05, E: 1.00}
    boundary: solar_device
    ref: Table 4
    number: 4
    evidence: printed
  eta_sol_sh:
    title: Solar device efficiency for space heating
    description: >-
      This is the factor by which collectors and tank raise the space heating efficiency of a
      generator. It is calculated from the certified yield, and not measured on a plant.
    symbol: \eta_{sol,sh}
    expr: f_sol_sh*f_tank
    unit: "%"
    shown_to: 1 %
    range: {min: 100 %, max: 2000 %}
    boundary: solar_device
    ref: eq. 14
    number: 14
    evidence: printed
  eta_sol_wh:
    title: Solar device efficiency for water heating
    description: >-
      This is the factor by which collectors and tank raise the water heating efficiency of a
      generator, for one load profile. It is calculated from the certified yield.
    symbol: \eta_{sol,wh,lp}
    expr: f_sol_wh*f_tank
    unit: "%"
    shown_to: 1 %
    range: {min: 100 %, max: 2000 %}
    boundary: solar_device
    ref: eq. 15
    number: 15
    evidence: printed
  k_sh:
    title: Solar fraction of space heating
    description: >-
      This is the share of the space heating demand that the solar device covers.

      Remark. Eq. 6 is k = 1 − 1 / eta_sol, for any solar device. We apply it to the result of eq. 14.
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
      This is the share of the hot water demand that the solar device covers.

      Remark. Eq. 6 is k = 1 − 1 / eta_sol, for any solar device. We apply it to the result of eq. 15.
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
    also_called: [solar combi efficiency, solar heating label]
    description: >-
      This is the heat for space heating per primary energy, for a generator that is sold with a
      solar device. It is the rating of the generator, multiplied by that of the solar device.
    symbol: \eta_{s,hyb}
    expr: eta_sol_sh*eta_s
    unit: "%"
    shown_to: 1 %
    kind: th/prim
    range: {min: 10 %, max: 3000 %}
    boundary: package
    ref: eq. 16
    number: 16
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
    description: >-
      This is the heat for space heating per primary energy, for a package of generators, a
      temperature control and a solar device.
    symbol: \eta_{s,pack}
    expr: eta_sol_sh*Q_H_pack/Q_HE_pack + TC
    unit: "%"
    shown_to: 1 %
    kind: th/prim
    range: {min: 0, max: 3000 %}
    boundary: package
    ref: eq. 17
    number: 17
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
    also_called: [solar hot water efficiency]
    description: >-
      This is the heat for hot water per primary energy, for a generator with a solar device. It is
      the rating of the generator, multiplied by that of the solar device.
    symbol: \eta_{wh,pack,lp}
    expr: eta_sol_wh*eta_wh
    unit: "%"
    shown_to: 1 %
    kind: th/prim
    range: {min: 10 %, max: 3600 %}
    boundary: package
    ref: eq. 18
    number: 18
    evidence: printed

  fsav_sh:
    title: Primary energy saved in space heating
    description: >-
      This is the share of its primary energy that the generator saves in space heating through the
      solar device.
    symbol: f_{sav,sh}
    expr: 1 - reference(eta_s_hyb)/eta_s_hyb
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: package
    ref: not in the paper; the saving of IEA SHC Task 48
    evidence: inferred
  fsav_wh:
    title: Primary energy saved in water heating
    description: >-
      This is the share of its primary energy that the generator saves in water heating through the
      solar device.
    symbol: f_{sav,wh}
    expr: 1 - reference(eta_wh_pack)/eta_wh_pack
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: package
    ref: not in the paper; the saving of IEA SHC Task 48
    evidence: inferred
