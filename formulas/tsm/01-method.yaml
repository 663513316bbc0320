method: tsm
title: Solar device efficiency by The Simplified Method
description: >
  This method rates a solar thermal device from the gross thermal yield on its Solar Keymark
  certificate. The rating multiplies the efficiency of the heat generator. Remark. The paper describes the
  draft revision of Regulations (EU) 811/2013 and 812/2013. It does not print the draft's label
  class limits, so this method gives no class. The flow chart is our own drawing.
source: >-
  S. Abrecht, Solarthermie-Symposium Proceedings 1 (2024), 34. Symposium Solarthermie und Innovative
  Wärmesysteme
edition: "2024"
status: draft

components:
  SOL: Collectors and tank
  GEN: Generator
  PE: Supply of primary energy
  USE: Space or water heating

flows:
  - {from: SOL, to: USE, quantity: Q_sol}
  - {from: GEN, to: USE, quantity: Q_nonsol}
  - {from: PE, to: GEN, quantity: E_nonsol}
  - {from: PE, to: SOL, quantity: E_sol}

boundaries:
  solar_device:
    title: Collectors and tank
    description: The electricity of its pump and controller is neglected.
    inside: [SOL]
  generator: {title: "Boiler, heat pump or heating rod", inside: [GEN]}
  package: {title: Solar device and generator, contains: [solar_device, generator], inside: [SOL, GEN]}

# Section 2: why two efficiencies can be multiplied.
quantities:
  Q_sol:
    title: Heat from the solar device
    symbol: Q_{sol}
    unit: kWh_th/a
    range: {min: 0}
    typical: [500, 10000]
    boundary: solar_device
    ref: eq. 2
  Q_nonsol:
    title: Heat from the generator
    symbol: Q_{nonsol}
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 30000]
    boundary: generator
    ref: eq. 2
  eta_nonsol:
    title: Efficiency of the generator
    symbol: \eta_{nonsol}
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 600 %}
    typical: [40 %, 220 %]
    boundary: generator
    ref: eq. 3

  eta_hyb:
    title: Efficiency of the package
    description: >-
      This is the heat that a generator and a solar device deliver together, per primary energy that
      they use.
    symbol: \eta_{hyb}
    expr: Q_load/(E_nonsol + E_sol)
    unit: "%"
    kind: th/prim
    range: {min: 0, max: 3000 %}
    boundary: package
    ref: eq. 1
    number: 1
    evidence: printed
  Q_load:
    title: Total heating load
    symbol: Q_{load,tot}
    expr: Q_nonsol + Q_sol
    unit: kWh_th/a
    range: {min: 0}
    boundary: package
    ref: eq. 2
    number: 2
    evidence: printed
  E_nonsol:
    title: Primary energy for the generator
    symbol: E_{nonsol}
    expr: Q_nonsol/eta_nonsol
    unit: kWh_prim/a
    range: {min: 0}
    boundary: generator
    ref: eq. 3
    number: 3
    evidence: printed
  E_sol:
    title: Primary energy for the solar device
    symbol: E_{sol}
    expr: 0
    unit: kWh_prim/a
    range: {min: 0}
    boundary: solar_device
    ref: eq. 3
    evidence: printed
  eta_sol:
    title: Solar device efficiency
    description: >-
      This is the factor by which a solar device raises the efficiency of the generator. It is 100 %
      without any solar heat.
    symbol: \eta_{sol}
    expr: 1 + Q_sol/Q_nonsol
    unit: "%"
    range: {min: 100 %, max: 2000 %}
    boundary: solar_device
    crosses: The solar device is rated by how much it relieves the generator.
    ref: eq. 4
    number: 4
    evidence: printed
  k:
    title: Solar fraction
    also_called: [solar share, solar coverage]
    description: This is the share of the heating load that the solar device covers.
    symbol: k
    expr: 1 - 1/eta_sol
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: solar_device
    ref: eq. 6
    number: 6
    evidence: printed
