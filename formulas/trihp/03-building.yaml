# Sections 2.2 to 2.6: the building's electricity, and how much of it the PV covers.
method: trihp

quantities:
  P_h:
    title: Electric power of the households
    symbol: P_h
    unit: kW_el
    axes: time
    range: {min: 0}
    typical: [0.2, 4]
    boundary: building
    ref: section 2.2
  P_PV:
    title: Power from the PV field
    symbol: P_{PV}
    unit: kW_el
    axes: time
    range: {min: 0}
    typical: [0, 12]
    boundary: building
    ref: eq. 7
  P_bat:
    title: Power into the battery
    description: Negative while the battery discharges.
    symbol: P_{bat}
    unit: kW_el
    axes: time
    typical: [-3, 3]
    boundary: building
    ref: eq. 7
  P_used:
    title: Electric load of the building
    symbol: P_{used}
    expr: P_sys + P_h
    unit: kW_el
    axes: time
    range: {min: 0}
    typical: [0.2, 10]
    boundary: building
    ref: section 2.5
    evidence: inferred
  P_grid:
    title: Power bought from the grid
    symbol: P_{grid}
    expr: Max(P_used + P_bat - P_PV, 0)
    unit: kW_el
    axes: time
    range: {min: 0}
    typical: [0, 10]
    boundary: building
    ref: section 2.7
    evidence: inferred
  P_exp:
    title: Power exported to the grid
    symbol: P_{exp}
    expr: Max(P_PV - P_bat - P_used, 0)
    unit: kW_el
    axes: time
    range: {min: 0}
    typical: [0, 10]
    boundary: building
    ref: section 2.7
    evidence: inferred

  El_h:
    title: Yearly electricity of the households
    symbol: El_h
    expr: sum(P_h*dt)/period
    unit: kWh_el/a
    range: {min: 0}
    typical: [2000, 20000]
    boundary: building
    ref: section 2.2
    evidence: inferred
  El_PV:
    title: Yearly electricity from the PV field
    symbol: El_{PV}
    expr: sum(P_PV*dt)/period
    unit: kWh_el/a
    range: {min: 0}
    typical: [0, 30000]
    boundary: building
    ref: section 2.2
    evidence: inferred
  El_grid:
    title: Yearly electricity bought from the grid
    symbol: El_{grid}
    expr: sum(P_grid*dt)/period
    unit: kWh_el/a
    range: {min: 0}
    typical: [2000, 30000]
    boundary: building
    ref: section 2.2
    evidence: inferred
  El_exp:
    title: Yearly electricity exported to the grid
    symbol: El_{exp}
    expr: sum(P_exp*dt)/period
    unit: kWh_el/a
    range: {min: 0}
    typical: [0, 15000]
    boundary: building
    ref: section 2.2
    evidence: inferred
  El_used:
    title: Yearly electricity used in the building
    description: >-
      Remark. If one meter measures the system and the households together, supply P_used and use the
      variant totals. Eq. 5 and 6 print El_used and this sum as two forms of their denominator.
    symbol: El_{used}
    expr: El_sys + El_h
    unit: kWh_el/a
    range: {min: 0}
    typical: [4000, 40000]
    boundary: building
    ref: eq. 5
    evidence: equivalent

  eta_el:
    title: Electrical performance factor
    description: >-
      This is the electricity that the building uses, over the net electricity that the PV field and
      the grid supply. It falls below 1 by the losses of the battery.

      Remark. Eq. 4 is the quotient alone, with El_sys + El_h as its numerator.
    symbol: \eta_{el}
    expr: >-
      Piecewise((El_used/(El_PV + El_grid - El_exp), El_PV + El_grid - El_exp != 0),
      (undefined, True))
    unit: "-"
    range: {min: 0}
    boundary: building
    ref: eq. 4
    number: 4
    evidence: equivalent
    warnings:
      - when: El_PV + El_grid - El_exp == 0
        message: The exports equal all that the PV field and the grid deliver, so the divisor is 0.
  R_grid:
    title: Grid purchase ratio
    description: >-
      This is the share of the building's electricity use that is bought from the grid.
    symbol: R_{grid}
    expr: El_grid/El_used
    unit: "%"
    range: {min: 0, max: 1000 %}
    boundary: building
    ref: eq. 5
    number: 5
    evidence: printed
  R_PV_gen:
    title: PV generation ratio
    description: >-
      This is the electricity from the PV field in a year, over the building's use. It does not ask
      whether the two come at the same time.
    symbol: R_{PV,gen}
    expr: El_PV/El_used
    unit: "%"
    range: {min: 0, max: 2000 %}
    boundary: building
    ref: eq. 6
    number: 6
    evidence: printed
  gamma_load:
    title: Load cover factor
    also_called: [self-sufficiency, autarky]
    description: >-
      The share of the load that is met on site. Remark. Eq. 7 has integrals over time, which are sums over
      the rows here.
    symbol: \gamma_{load}
    expr: sum(Min(P_PV - P_bat, P_used)*dt)/sum(P_used*dt)
    unit: "%"
    range: {max: 100 %}
    boundary: building
    ref: eq. 7
    number: 7
    evidence: equivalent
  gamma_supply:
    title: Supply cover factor
    also_called: [self-consumption]
    description: >-
      The share of the PV electricity that stays on site. Remark. Eq. 8 has integrals over time, which are
      sums over the rows here.
    symbol: \gamma_{supply}
    expr: sum(Min(P_PV, P_used + P_bat)*dt)/sum(P_PV*dt)
    unit: "%"
    range: {max: 100 %}
    boundary: building
    ref: eq. 8
    number: 8
    evidence: equivalent
