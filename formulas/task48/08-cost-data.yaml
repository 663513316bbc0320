# The economic base of Task 48, and what each plant must state for its costs.
method: task48

quantities:
  T:
    title: Period under consideration
    symbol: T
    value: 25
    unit: a
    range: {above: 0}
    typical: [10, 40]
    boundary: sys
    ref: slide "Economic base"
    evidence: printed
  T_credit:
    title: Credit period
    description: Remark. The slides do not say how it enters the costs, so no formula uses it.
    symbol: T_{credit}
    value: 10
    unit: a
    range: {above: 0}
    boundary: sys
    ref: slide "Economic base"
    evidence: printed
  j:
    title: Inflation rate
    description: Remark. We apply it to every price.
    symbol: j
    value: 3 %
    unit: "%"
    range: {min: 0, below: 100 %}
    typical: [1 %, 5 %]
    boundary: sys
    ref: slide "Economic base"
    evidence: printed
  c_el:
    title: Price of electricity
    symbol: c_{el}
    value: 0.10
    unit: €/kWh_el
    range: {min: 0}
    boundary: sys
    ref: slide "Economic base"
    evidence: printed
  c_P:
    title: Price of electric power
    symbol: c_P
    value: 80
    unit: €/(kW_el*a)
    range: {min: 0}
    boundary: sys
    ref: slide "Economic base"
    evidence: printed
  c_water:
    title: Price of water
    symbol: c_{water}
    value: 2.5
    unit: €/m³
    range: {min: 0}
    boundary: sys
    ref: slide "Economic base"
    evidence: printed
  c_EC:
    title: Price of the hot backup's fuel
    description: Remark. The slides give no price for pellets, so supply one.
    symbol: c_{EC}
    unit: €/kWh_fuel
    range: {min: 0}
    by: carrier
    values: {natural_gas: 0.05, pellets: undefined}
    boundary: sys
    ref: slide "Economic base"
    evidence: printed
  c_boiler:
    title: Price of the reference boiler's fuel
    description: Remark. The slides give no price for pellets, so supply one.
    symbol: c_{boiler}
    unit: €/kWh_fuel
    range: {min: 0}
    by: carrier_ref
    values: {natural_gas: 0.05, pellets: undefined}
    boundary: sys
    ref: slide "Economic base"
    evidence: printed

  i:
    title: Interest rate
    symbol: i
    unit: "%"
    range: {min: 0, max: 30 %}
    typical: [1 %, 8 %]
    boundary: sys
    ref: VDI 2067-1
  A_0:
    title: Investment in the plant
    description: Give 0 for an item that only the reference system has.
    symbol: A_0
    axes: component
    unit: €
    range: {min: 0}
    typical: [1000, 20000]
    boundary: sys
    ref: slide "Levelized costs"
  A_0_ref:
    title: Investment in the reference system
    description: Give 0 for an item that only the plant has.
    symbol: A_{0,ref}
    axes: component
    unit: €
    range: {min: 0}
    typical: [1000, 8000]
    boundary: sys
    ref: slide "Levelized costs"
  T_N:
    title: Service life
    description: For a one-off cost, give the period T.
    symbol: T_N
    axes: component
    unit: a
    range: {min: 1, max: 100}
    typical: [10, 30]
    boundary: sys
    ref: VDI 2067-1
  f_IN:
    title: Yearly maintenance and service, as a share of the investment
    symbol: f_{IN}
    axes: component
    unit: "%"
    range: {min: 0, max: 100 %}
    typical: [0.5 %, 4 %]
    boundary: sys
    ref: VDI 2067-1
  C_op:
    title: Cost of labour for operation
    description: Remark. The slides leave it out. It is the same for the plant and the reference system.
    symbol: C_{op}
    unit: €/a
    range: {min: 0}
    typical: [100, 500]
    default: 0
    boundary: sys
    ref: VDI 2067-1
  j_op:
    title: Yearly rise in the cost of labour
    symbol: j_{op}
    unit: "%"
    range: {min: 0, below: 100 %}
    typical: [1 %, 5 %]
    default: j
    boundary: sys
    ref: VDI 2067-1
  P_el:
    title: Billed electric power of the plant
    symbol: P_{el}
    unit: kW_el
    range: {min: 0}
    typical: [1, 10]
    boundary: sys
    ref: slide "Economic base"
  P_el_ref:
    title: Billed electric power of the reference system
    symbol: P_{el,ref}
    unit: kW_el
    range: {min: 0}
    typical: [2, 15]
    boundary: sys
    ref: slide "Economic base"
  V_water:
    title: Water used by the plant
    symbol: V_{water}
    unit: m³/a
    range: {min: 0}
    typical: [10, 100]
    boundary: sys
    ref: slide "Levelized costs"
  V_water_ref:
    title: Water used by the reference system
    symbol: V_{water,ref}
    unit: m³/a
    range: {min: 0}
    typical: [5, 50]
    boundary: sys
    ref: slide "Levelized costs"
