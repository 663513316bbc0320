method: trihp
title: Key performance indicators of TRI-HP
description: >
  This method gives technical, economic and environmental indicators for an all-electric heat pump
  system with PV and a battery. Start from a log of mean powers, or supply yearly energies and cash
  flows directly. Give 0 for whatever the building lacks. Remark. The source has no worked example, and its
  drawings of the boundaries are missing from our copy. The flow chart is our own drawing.
source: TRI-HP project, deliverable D1.2
edition: D1.2
status: published

components:
  GRID: Electricity grid
  PV: PV field
  BAT: Battery
  BUS: The building's wiring
  HH: Households
  PL: Rest of the plant
  HP: Heat pump
  SH: Space heating
  SC: Space cooling
  DHW: Hot water

flows:
  - {from: GRID, to: BUS, quantity: El_grid}
  - {from: BUS, to: GRID, quantity: El_exp}
  - {from: PV, to: BUS, quantity: El_PV}
  - {from: BUS, to: BAT, quantity: P_bat}
  - {from: BUS, to: HH, quantity: El_h}
  - {from: BUS, to: PL, quantity: El_sys}
  - {from: PL, to: HP, quantity: P_in_heat}
  - {from: HP, to: PL, quantity: Qdot_heat}
  - {from: PL, to: SH, quantity: Q_SH}
  - {from: PL, to: DHW, quantity: Q_DHW}
  - {from: SC, to: PL, quantity: Q_SC}

boundaries:
  heat_pump: {title: Heat pump, inside: [HP]}
  system: {title: "All plant for heating, cooling and hot water", contains: [heat_pump], inside: [HP, PL]}
  building:
    title: System, households, PV and battery
    description: Purchases from the grid and exports to it cross this boundary.
    contains: [system]
    inside: [HP, PL, BUS, HH, PV, BAT]

axes:
  time:
    title: Rows of a log or a simulation
    description: Each row holds the mean powers over its own duration.
    period: period
    typical_length: 24
  year:
    title: Years of the period of analysis
    description: The investment is paid at the start, and every other amount at the end of its year.
    max_length: 100
    typical_length: 20

quantities:
  dt:
    title: Duration of the row
    symbol: \Delta t
    unit: h
    axes: time
    range: {above: 0}
    typical: [0.05, 1000]
    boundary: building
    ref: eq. 7 and 8
  period:
    title: Years that the rows stand for
    description: A yearly energy is the sum over the rows, divided by this. Nothing is extrapolated.
    symbol: t_{period}
    unit: a
    range: {above: 0}
    typical: [1, 3]
    default: 1
    boundary: building
    ref: section 2.1
    warnings:
      - when: Abs(sum(dt)/(hours_per_year*period) - 1) > period_tolerance
        message: >-
          The rows' total duration is more than 1 % off 8760 h per year of the period. The yearly
          energies count only these rows, and are not scaled to a full year.
  hours_per_year:
    title: Hours per year
    symbol: h_{a}
    value: 8760
    unit: h/a
    range: {above: 0, max: 8784}
    boundary: building
    ref: not in the source; a year of 365 days
    evidence: inferred
  period_tolerance:
    title: Share by which the rows may miss the period without a warning
    symbol: \epsilon_{period}
    value: 1 %
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: building
    ref: not in the source; it decides only a warning
    evidence: inferred

  one_year:
    title: Length of one step in the cash flows
    symbol: t_{a}
    value: 1
    unit: a
    range: {above: 0}
    boundary: building
    ref: eq. 17
    evidence: inferred
  n:
    title: Number of the year
    description: >-
      Remark. If every yearly amount is a single value, supply the list 1, 2, ... to say how many years
      there are. Eq. 17 has it as the index of its sum, which starts at 1.
    symbol: n
    expr: position(year)
    unit: "-"
    axes: year
    range: {min: 1, max: 100}
    order: ascending
    boundary: building
    ref: eq. 17
    evidence: equivalent
    warnings:
      - when: any(n != position(year))
        message: The years n should count 1, 2, 3 and so on, with none left out.
  sl:
    title: Service life, the period of analysis
    description: >-
      Remark. Eq. 17 has it as the upper limit of its sum, and the source gives no formula for it.
    symbol: sl
    expr: maximum(n)*one_year
    unit: a
    range: {above: 0}
    typical: [10, 30]
    boundary: building
    ref: eq. 17
    evidence: equivalent
