# A file as a user stored it in format 1, with every key. It must load, unchanged, for ever.
format: 1
method: plant
title: Heat pump with a circulation pump
description: A made-up method.
source: None
edition: "1.10"
status: draft

axes:
  time: {title: Rows of a log, description: One for each reading., period: years, typical_length: 3, max_length: 100}
  point: {length: 2}
  grade: {labels: [A+, A]}

components:
  grid: Electricity grid
  HP: {title: Heat pump, description: With its controls.}
  pump: Circulation pump
  rooms: Heated rooms
flows:
  - {from: grid, to: HP, quantity: W_HP, title: Drive}
  - {from: grid, to: pump, quantity: W_pump}
  - {from: HP, to: rooms, quantity: Q_rooms}
boundaries:
  unit: {title: The heat pump, description: Without pumps., ref: Figure 1, inside: [HP], groups: {served: [rooms]}}
  circuit: {inside: [pump], shared: [HP]}
  system: {inside: [HP, pump], contains: [unit, circuit], groups: {served: [rooms]}}

quantities:
  years: {unit: a, default: 1, range: {above: 0}}
  dt: {unit: h, axes: time, range: {above: 0}}
  P_rooms: {unit: kW_th, axes: time, range: {above: 0, below: 1e3}, headers: [heat]}
  Q_rooms: {unit: kWh_th/a, range: {above: 0}, default: sum(P_rooms*dt)/years, typical: [5000, 20000]}
  W_HP: {unit: kWh/a, kind: el, range: {above: 0, max: 1 GWh/a}, boundary: unit}
  speed: {choices: [no, off, high]}
  W_pump:
    unit: kWh_el/a
    boundary: circuit
    by: speed
    values: {"no, off": 0, high: 1 MWh/a}
  T_test: {unit: °C, axes: point, order: ascending, default: [-7, 7]}
  T_mean: {unit: degC, expr: mean(T_test)}
  SPF_limit: {axes: grade, value: {A+: 4, A: 3}}
  SPF:
    title: Seasonal performance factor
    symbol: \mathit{SPF}
    description: Heat for each unit of electricity.
    boundaries: [unit, system]
    expr: flow(HP, served)/flow(grid, inside)
    kind: th/el
    round_to: 0.01
    ref: eq. 1
    evidence: printed
    at:
      system: {evidence: inferred}
  Q_ambient:
    unit: MWh_th/a
    expr: Q_rooms - W_HP
    mixes: The electricity ends as heat.
    warnings: [{when: Q_rooms < W_HP, message: It loses heat., mixes: Likewise.}]
  pump_share:
    unit: "%"
    expr: W_pump/W_HP
    boundary: unit
    crosses: It compares the two.
    accept: {out_of_range: A large pump may use more.}
    range: {min: 0, max: 100 %}
  label: {expr: 'classify(SPF.system, SPF_limit, otherwise="B")'}

variants:
  reference:
    title: Without the pump
    description: Gravity moves the water.
    ref: Annex A
    evidence: secondary
    set:
      W_pump: {to: 0, ref: Annex A}
  as_printed:
    set: {Q_ambient: {expr: Q_rooms + W_HP, mixes: As the formula.}}

claims:
  pumps_cost:
    title: A pump never helps
    description: It only adds electricity.
    ref: eq. 1
    statement: SPF <= reference(SPF)
    boundaries: [unit, system]
  less_than_all:
    statement: Q_ambient < Q_rooms
    when: W_HP > 0
    refuted_in: as_printed
  always_gains:
    statement: Q_rooms > W_HP + W_pump
    mixes: It is an energy balance.
    vary: W_pump
    variant: as_printed
    expect: refuted

examples:
  from_a_log:
    title: Two long rows
    description: 12,000 kWh of heat for 3,000 kWh and 1,000 kWh of electricity.
    ref: Table 1
    origin: computed
    inputs: {P_rooms: [2, 4], dt: 2000 h, W_HP: 3 MWh/a, speed: high}
    expect:
      SPF.unit: 4
      SPF.system: 3
      Q_ambient: {value: 9000, unit: kWh/a, tol: 0.5}
      label: A
      T_mean: 0
  poor:
    variant: reference
    inputs: {Q_rooms: 1000, W_HP: 3000}
    expect: {SPF.system: 0.33, Q_ambient: -2}
    warns: loses heat

errata:
  sign:
    title: The source adds the electricity
    description: Its own table subtracts it.
    ref: eq. 2
    type: erratum
    quantities: [Q_ambient]
    variant: as_printed
    claim: less_than_all

accept:
  - {type: out_of_range, quantities: [pump_share], reason: As above., variant: as_printed}
