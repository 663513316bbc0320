# yaml-language-server: $schema=heatkpi.schema.json
method: "METHOD"
title: Seasonal performance of a heat pump with a heating rod
source: Name the publication here
edition: "1"
status: draft

boundaries:
  heat_pump: {title: The heat pump alone}
  system: {title: Heat pump and heating rod, contains: [heat_pump]}

quantities:
  # Inputs have no formula. The suffixes _th and _el keep heat and electricity apart.
  Q_hp:
    title: Heat from the heat pump
    unit: kWh_th/a
    range: {min: 0}
    typical: [5000, 25000]
    boundary: heat_pump
  W_hp:
    title: Electricity for the heat pump
    unit: kWh_el/a
    range: {above: 0}
    typical: [1500, 8000]
    boundary: heat_pump
  W_rod:
    title: Electricity for the heating rod
    unit: kWh_el/a
    range: {min: 0}
    typical: [0, 1000]
    default: 0
    boundary: system

  # A parameter has a value.
  eta_rod:
    title: Efficiency of the heating rod
    value: 100 %
    unit: "%"
    kind: th/el
    range: {min: 0, max: 1}

  # A formula has an expression.
  SPF_hp:
    title: Seasonal performance factor of the heat pump
    expr: Q_hp/W_hp
    unit: "-"
    kind: th/el
    boundary: heat_pump
  SPF:
    title: Seasonal performance factor of the system
    expr: (Q_hp + eta_rod*W_rod)/(W_hp + W_rod)
    unit: "-"
    kind: th/el
    boundary: system

variants:
  reference:
    title: The heat pump without its rod
    set: {W_rod: 0}

claims:
  rod_never_helps:
    statement: SPF <= reference(SPF)
    when: SPF_hp >= eta_rod

examples:
  family_house:
    inputs: {Q_hp: 12000 kWh/a, W_hp: 3000 kWh/a, W_rod: 600 kWh/a}
    expect: {SPF_hp: 4, SPF: 3.5}
