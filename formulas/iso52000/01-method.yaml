method: iso52000
title: Primary energy, CO2 and renewable energy ratio of a building
description: >
  This method gives no certified rating. Remark. We have read neither EN ISO 52000-1 nor the report that
  explains it, ISO/TR 52000-2. The formulas rest on cteepbd, an open program for the Spanish
  building code, and the numbers of equations and tables are those that it cites.

  The method balances each energy carrier in each time step, and weights what is delivered and
  exported. The rated services are those that the standard calls EPB uses. The energy of other uses,
  such as appliances, is not rated, but they can take up surplus production. Step A subtracts the
  resources that were used to make the exported energy. Step B subtracts what the export saves in
  the grid. The method has no storage. Its factors are the same all year, and those of step A do not
  depend on where the export goes. The renewable energy ratio counts all sources, however far from
  the building they are. You must split a cogenerator's fuel between heat and electricity yourself.
  The flow chart is our own drawing.
source: >-
  EN ISO 52000-1:2017, as energiacte/cteepbd at 317b27a cites it; pyepbd 6.1, its forerunner, which
  follows the draft of 2015
edition: "2017"
status: in force

components:
  GRID: Grids and fuel supply
  SITE: On-site sources
  CGN: Cogenerator
  BAL: Balance of each carrier
  EPB: Rated services
  OTHER: Uses that are not rated

flows:
  - {from: GRID, to: BAL, quantity: E_del}
  - {from: GRID, to: CGN, quantity: E_cgn_in}
  - {from: SITE, to: BAL, quantity: E_pr_site}
  - {from: CGN, to: BAL, quantity: E_pr_cgn}
  - {from: BAL, to: EPB, quantity: E_EPus}
  - {from: BAL, to: OTHER, quantity: E_exp_nEPus}
  - {from: BAL, to: GRID, quantity: E_exp_grid}

boundaries:
  building:
    title: The rated services of a building
    description: Energy from on-site sources counts as delivered, with a factor of its own.
    inside: [CGN, BAL, EPB]

axes:
  time:
    title: Time steps
    description: A step may have any length, and holds the energy of that length of time.
    period: period
    typical_length: 12
  carrier:
    title: Energy carriers
    description: >-
      The carrier district is district heat or cold, solar is solar heat, and ambient is the heat
      that a heat pump takes from its source.
    labels: [electricity, gas, oil, biomass, district, solar, ambient]
  service:
    title: Rated services
    description: Auxiliary energy goes with its service.
    labels: [heating, cooling, ventilation, hot_water, lighting]
  weight:
    title: Renewable and non-renewable primary energy
    labels: [ren, nren]

functions:
  annual:
    title: Yearly energy from the energy of each step
    of: [E]
    expr: sum(E, time)/period
  matched:
    title: Load matching factor at a ratio of production to use
    of: [x]
    expr: (x + 1/x - 1)/(x + 1/x)
    ref: eq. 32, Table B.32 with k = n = 1

# The balance of each carrier in each step. The carriers are of different kinds of energy, so these
# quantities have no kind.
quantities:
  E_use:
    title: Use by each rated service
    description: Remark. If you need no results by service, give E_EPus in its place.
    symbol: E_{use}
    axes: [carrier, service, time]
    unit: kWh
    range: {min: 0}
    typical: [0, 500]
    boundary: building
    ref: cteepbd
  E_nEPus:
    title: Use that is not rated
    symbol: E_{nEPus}
    axes: [carrier, time]
    unit: kWh
    range: {min: 0}
    typical: [0, 300]
    default: 0
    boundary: building
    ref: cteepbd
  E_pr_site:
    title: Production from on-site sources
    description: These are PV, wind, solar heat and ambient heat.
    symbol: E_{pr,site}
    axes: [carrier, time]
    unit: kWh
    range: {min: 0}
    typical: [0, 1500]
    default: 0
    boundary: building
    ref: cteepbd
  E_pr_cgn:
    title: Cogenerated electricity
    symbol: E_{pr,cgn}
    axes: time
    unit: kWh
    range: {min: 0}
    typical: [0, 1000]
    default: 0
    boundary: building
    ref: cteepbd
  E_cgn_in:
    title: Fuel for cogenerated electricity
    description: >-
      A cogenerator makes heat and electricity. Give the fuel for the electricity here, and the fuel
      for the heat in E_use.
    symbol: E_{cgn,in}
    axes: [carrier, time]
    unit: kWh
    range: {min: 0}
    typical: [0, 1000]
    default: 0
    boundary: building
    ref: cteepbd
  matching:
    title: Load matching within a step
    choices:
      none: None, for hourly steps
      monthly: For monthly steps
    default: none
    ref: Table B.32
  dt:
    title: Duration of the step
    description: >-
      No result needs it. If it is given, a warning says when the steps do not fill the period.
    symbol: \Delta t
    axes: time
    unit: h
    range: {above: 0}
    typical: [1, 744]
    boundary: building
    ref: not in the sources
  period:
    title: Years that the rows stand for
    description: A yearly figure is the sum over the rows, divided by this. Nothing is extrapolated.
    symbol: t_{period}
    unit: a
    range: {above: 0}
    typical: [1, 3]
    default: 1
    boundary: building
    ref: not in the sources
    warnings:
      - when: Abs(sum(dt)/(8760[h/a]*period) - 1) > 1[%]
        message: >-
          The rows' total duration is more than 1 % off 8760 h per year of the period. The yearly
          energies count only these rows, and are not scaled to a full year.

  E_EPus:
    title: Use by the rated services
    symbol: E_{EPus}
    axes: [carrier, time]
    expr: sum(E_use, service)
    unit: kWh
    range: {min: 0}
    typical: [0, 1500]
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_pr_cgn_cr:
    title: Cogenerated energy of each carrier
    symbol: E_{pr,cgn,cr}
    axes: [carrier, time]
    expr: {electricity: E_pr_cgn, gas: 0, oil: 0, biomass: 0, district: 0, solar: 0, ambient: 0}
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_pr:
    title: Production
    symbol: E_{pr}
    axes: [carrier, time]
    expr: E_pr_site + E_pr_cgn_cr
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  f_match:
    title: Load matching factor
    description: Within a month, production and use do not always come at the same time.
    symbol: f_{match}
    axes: [carrier, time]
    expr: >-
      Piecewise((matched(E_pr/E_EPus), matching == "monthly" and E_pr > 0 and E_EPus > 0), (1,
      True))
    unit: "-"
    range: {min: 0, max: 1}
    boundary: building
    ref: eq. 32, Table B.32
    number: 32
    evidence: secondary
  E_pr_used:
    title: Production that the rated services use
    symbol: E_{pr,used}
    axes: [carrier, time]
    expr: f_match*Min(E_pr, E_EPus)
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: 11.6.2.4
    evidence: secondary
  E_pr_used_site:
    title: On-site production that the rated services use
    description: On-site sources are used before cogeneration.
    symbol: E_{pr,used,site}
    axes: [carrier, time]
    expr: f_match*Min(E_pr_site, E_EPus)
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: eq. 9 to 12
    evidence: secondary
  E_exp:
    title: Export
    symbol: E_{exp}
    axes: [carrier, time]
    expr: E_pr - E_pr_used
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_site:
    title: Export from on-site sources
    symbol: E_{exp,site}
    axes: [carrier, time]
    expr: E_pr_site - E_pr_used_site
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_cgn:
    title: Export from cogeneration
    symbol: E_{exp,cgn}
    axes: [carrier, time]
    expr: E_exp - E_exp_site
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_nEPus:
    title: Export to uses that are not rated
    symbol: E_{exp,nEPus}
    axes: [carrier, time]
    expr: Min(E_exp, E_nEPus)
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_grid:
    title: Export to the grid
    symbol: E_{exp,grid}
    axes: [carrier, time]
    expr: E_exp - E_exp_nEPus
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_del:
    title: Delivery from the grid
    description: It does not include the cogenerator's fuel, E_cgn_in.
    symbol: E_{del}
    axes: [carrier, time]
    expr: E_EPus - E_pr_used
    unit: kWh
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
