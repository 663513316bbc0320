# The standard values of Task 48. A national value may be supplied for each.
method: task48

quantities:
  epsilon_el:
    title: Electricity per primary energy
    description: Like every ε here, it is the reciprocal of a primary energy factor. For a factor of 2.5, give 0.4.
    symbol: \varepsilon_{el}
    value: 0.4
    unit: kWh_el/kWh_prim
    range: {above: 0}
    boundary: sys
    ref: slide "Energy Carrier"
    evidence: printed
  f_CO2_el:
    title: CO2 factor of electricity
    symbol: f_{CO2,el}
    value: 0.55
    unit: kg/kWh_el
    range: {above: 0}
    boundary: sys
    ref: slide "Energy Carrier"
    evidence: printed

  carrier:
    title: Fuel of the hot backup
    symbol: fuel_{HB}
    choices:
      natural_gas: Natural gas
      pellets: Pellets
    ref: slide "Energy Carrier"
  eta_HB:
    title: Efficiency of the hot backup
    symbol: \eta_{HB}
    unit: kWh_th/kWh_fuel
    range: {above: 0, max: 10}
    by: carrier
    values: {natural_gas: 0.9, pellets: 0.85}
    boundary: sys
    ref: slide "Energy Carrier"
    evidence: printed
  epsilon_EC:
    title: Fuel per primary energy, for the hot backup
    description: Remark. The slide prints these values per kWh of electricity. We take them per kWh of fuel.
    symbol: \varepsilon_{EC}
    unit: kWh_fuel/kWh_prim
    range: {above: 0}
    by: carrier
    values: {natural_gas: 0.9, pellets: 10}
    boundary: sys
    ref: slide "Energy Carrier"
    evidence: corrected
  f_CO2_EC:
    title: CO2 factor of the hot backup's fuel
    description: Remark. The slide prints these values per kWh of electricity. We take them per kWh of fuel.
    symbol: f_{CO2,EC}
    unit: kg/kWh_fuel
    range: {above: 0}
    by: carrier
    values: {natural_gas: 0.26, pellets: 0.045}
    boundary: sys
    ref: slide "Energy Carrier"
    evidence: corrected

  carrier_ref:
    title: Fuel of the reference boiler
    symbol: fuel_{ref}
    choices:
      natural_gas: Natural gas
      pellets: Pellets
    ref: slide "Energy Carrier"
  eta_boiler:
    title: Efficiency of the reference boiler
    description: >-
      Remark. The slide prints these values as eta_HB, for the hot backup. We use them for the reference
      boiler too.
    symbol: \eta_{boiler}
    unit: kWh_th/kWh_fuel
    range: {above: 0, max: 10}
    by: carrier_ref
    values: {natural_gas: 0.9, pellets: 0.85}
    boundary: sys
    ref: slide "Energy Carrier"
    evidence: widened
  epsilon_boiler:
    title: Fuel per primary energy, for the reference boiler
    description: >-
      Remark. The slide prints these values for the hot backup, per kWh of electricity. We take them per kWh
      of fuel, and for the reference boiler too.
    symbol: \varepsilon_{boiler}
    unit: kWh_fuel/kWh_prim
    range: {above: 0}
    by: carrier_ref
    values: {natural_gas: 0.9, pellets: 10}
    boundary: sys
    ref: slide "Energy Carrier"
    evidence: corrected
  f_CO2_boiler:
    title: CO2 factor of the reference boiler's fuel
    description: Remark. The slide prints these values per kWh of electricity. We take them per kWh of fuel.
    symbol: f_{CO2,boiler}
    unit: kg/kWh_fuel
    range: {above: 0}
    by: carrier_ref
    values: {natural_gas: 0.26, pellets: 0.045}
    boundary: sys
    ref: slide "Energy Carrier"
    evidence: corrected

  VCC_type:
    title: Cooling medium of the reference chiller
    symbol: type_{VCC}
    choices:
      air: Air-cooled
      water: Water-cooled
    ref: slide "Standard VCC"
  P_cool:
    title: Cooling capacity
    description: At C that of the plant, at thC that of the thermal chiller.
    symbol: P_{cool}
    boundaries: [C, thC]
    unit: kW_th
    range: {min: 0}
    typical: [10, 500]
    ref: slide "Standard VCC"
  P_table:
    title: Capacities of the tabulated reference chillers
    description: >-
      Remark. The slide has one row for 250 kW, with two values in each column. Here that row stands twice.
    symbol: P_{table}
    axes: table_row
    value: [5, 10, 20, 50, 100, 250, 250, 500, 1000]
    unit: kW_th
    range: {above: 0}
    boundary: C
    ref: slide "Standard VCC"
    evidence: equivalent
  ESEER_table:
    title: Seasonal efficiency ratios of the tabulated reference chillers
    description: Remark. The slide has 0 where there is no value, and both values for 250 kW in one row.
    symbol: ESEER_{table}
    axes: table_row
    unit: "-"
    kind: th/el
    range: {above: 0}
    by: VCC_type
    values:
      water: [undefined, undefined, 3.05, 4.06, 4.25, 4.19, 5.84, 5.81, 5.99]
      air: [2.5, 2.5, 2.92, 4.2, 4.19, 3.95, 3.95, 3.78, 3.94]
    boundary: C
    ref: slide "Standard VCC"
    evidence: equivalent
  P_before_step:
    title: Tabulated capacity before the step at 250 kW
    symbol: P_{before}
    value: 100
    unit: kW_th
    range: {above: 0}
    boundary: C
    ref: slide "Standard VCC"
    evidence: printed
  P_after_step:
    title: Tabulated capacity after the step at 250 kW
    symbol: P_{after}
    value: 500
    unit: kW_th
    range: {above: 0}
    boundary: C
    ref: slide "Standard VCC"
    evidence: printed
  ESEER:
    title: European seasonal energy efficiency ratio of the reference chiller
    symbol: ESEER_{ref}
    boundaries: [C, thC]
    expr: interp(P_cool, P_table, ESEER_table)
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [2.5, 6]
    ref: slide "Standard VCC"
    evidence: inferred
    warnings:
      - when: not defined(ESEER)
        message: >-
          The table covers air cooled chillers from 5 kW and water cooled ones from 20 kW, both up to
          1000 kW. For another capacity, supply ESEER.
      - when: VCC_type == "water" and P_before_step < P_cool < P_after_step
        message: >-
          The table has two values at 250 kW, which we read as a step from 4.19 to 5.84. Between 100
          and 500 kW the result depends on that reading.
  f_ESEER:
    title: Share of its ESEER that the reference chiller reaches in use
    symbol: f_{ESEER}
    value: 0.75
    unit: "-"
    range: {above: 0, max: 10}
    boundary: C
    ref: below the slide "Standard VCC"
    evidence: printed
  SPF_ref:
    title: Seasonal performance factor of the reference chiller
    symbol: SPF_{ref}
    boundaries: [C, thC]
    expr: f_ESEER*ESEER
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [1.8, 4.5]
    ref: below the slide "Standard VCC"
    evidence: printed
    at:
      thC:
        description: Remark. We take this to be the SPF_CB.th that the slides use without a definition.
        evidence: inferred
