# Sections 2.9 to 2.13: the heat pump by itself.
method: trihp

quantities:
  Qdot_heat:
    title: Heating capacity
    symbol: \dot{Q}_{heat}
    unit: kW_th
    range: {min: 0}
    typical: [5, 30]
    boundary: heat_pump
    ref: eq. 11
  P_in_heat:
    title: Effective power input when heating
    symbol: P_{in,heat}
    unit: kW_el
    range: {min: 0}
    typical: [1.5, 8]
    boundary: heat_pump
    ref: eq. 11
  COP:
    title: Coefficient of performance
    also_called: [COP]
    description: >-
      This is the heat output of the heat pump per electric power, at one operating point.
    symbol: COP
    expr: Qdot_heat/P_in_heat
    unit: "-"
    kind: th/el
    range: {min: 0}
    boundary: heat_pump
    ref: eq. 11
    number: 11
    evidence: printed
  Qdot_cool:
    title: Cooling capacity
    symbol: \dot{Q}_{cool}
    unit: kW_th
    range: {min: 0}
    typical: [5, 30]
    boundary: heat_pump
    ref: eq. 12
  P_in_cool:
    title: Effective power input when cooling
    symbol: P_{in,cool}
    unit: kW_el
    range: {min: 0}
    typical: [1.5, 8]
    boundary: heat_pump
    ref: eq. 12
  EER:
    title: Energy efficiency ratio
    description: >-
      This is the cooling output of the heat pump per electric power, at one operating point.
    symbol: EER
    expr: Qdot_cool/P_in_cool
    unit: "-"
    kind: th/el
    range: {min: 0}
    boundary: heat_pump
    ref: eq. 12
    number: 12
    evidence: printed

  Q_H:
    title: Reference yearly heating demand
    symbol: Q_H
    unit: kWh_th/a
    range: {min: 0}
    typical: [10000, 40000]
    boundary: heat_pump
    ref: eq. 13
  El_H:
    title: Yearly electricity for the reference heating demand
    symbol: El_H
    unit: kWh_el/a
    range: {min: 0}
    typical: [3000, 10000]
    boundary: heat_pump
    ref: eq. 13
  SCOP:
    title: Seasonal coefficient of performance
    description: >-
      This is the reference heating demand of a year per electricity that the heat pump uses for it.
      It rates the product under the conditions of EN 14825, and not an installation.

      Remark. The method ecodesign derives it from test points and temperature bins.
    symbol: SCOP
    expr: Q_H/El_H
    unit: "-"
    kind: th/el
    range: {min: 0}
    typical: [2, 5.5]
    boundary: heat_pump
    ref: eq. 13
    number: 13
    evidence: printed
  Q_C:
    title: Reference yearly cooling demand
    symbol: Q_C
    unit: kWh_th/a
    range: {min: 0}
    typical: [2000, 10000]
    boundary: heat_pump
    ref: eq. 14
  El_C:
    title: Yearly electricity for the reference cooling demand
    symbol: El_C
    unit: kWh_el/a
    range: {min: 0}
    typical: [400, 2000]
    boundary: heat_pump
    ref: eq. 14
  SEER:
    title: Seasonal energy efficiency ratio
    description: >-
      This is the reference cooling demand of a year per electricity that the heat pump uses for it.
      It rates the product, and not an installation.
    symbol: SEER
    expr: Q_C/El_C
    unit: "-"
    kind: th/el
    range: {min: 0}
    typical: [4, 8]
    boundary: heat_pump
    ref: eq. 14
    number: 14
    evidence: printed

  Q_usable:
    title: Yearly usable heat from the heat pump
    symbol: Q_{usable}
    unit: kWh_th/a
    range: {min: 0}
    typical: [5000, 70000]
    boundary: heat_pump
    ref: eq. 15
  eta_power:
    title: Electricity generated in the EU per primary energy
    symbol: \eta
    value: 45.5 %
    unit: "%"
    kind: el/prim
    range: {above: 0, max: 100 %}
    boundary: heat_pump
    ref: section 2.13; the value is that of Decision 2013/114/EU, as gigawat.info reports it
    evidence: secondary
  PER_min:
    title: Heat per primary energy that a heat pump must exceed
    symbol: PER_{min}
    value: 1.15
    unit: "-"
    kind: th/prim
    range: {min: 0}
    boundary: heat_pump
    ref: section 2.13
    evidence: printed
  SPF_min:
    title: Performance factor that a heat pump must exceed to count as renewable
    description: Remark. The source prints the condition SPF > 1.15 · 1/η, and gives the threshold no name.
    symbol: SPF_{min}
    expr: PER_min/eta_power
    unit: "-"
    kind: th/el
    range: {min: 0}
    boundary: heat_pump
    ref: section 2.13
    evidence: equivalent
  E_RES:
    title: Yearly energy from renewable sources
    description: >-
      This is the part of the usable heat that the heat pump takes from its surroundings.

      Remark. Eq. 15 is the first case alone, with an SPF that refers to SCOP. The text below it excludes
      heat pumps up to the threshold, and we give them 0.
    symbol: E_{RES}
    expr: Piecewise((Q_usable*(1 - 1/SCOP), SCOP > SPF_min), (0, True))
    unit: kWh_th/a
    range: {min: 0}
    mixes: This is the heat pump's energy balance, in which the electricity ends as heat.
    boundary: heat_pump
    ref: eq. 15
    number: 15
    evidence: widened
    warnings:
      - when: SCOP <= SPF_min
        message: SCOP does not exceed SPF_min, so none of the heat counts as renewable.
