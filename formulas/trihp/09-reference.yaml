# The source asks for a comparison with reference cases, and defines none. This one is our reading.
method: trihp

variants:
  reference:
    title: A conventional system for the same demands
    description: >
      It has no PV, and may burn a fuel. The households, the prices and the factors of electricity
      stay as they are. Only its costs, TEWI, PE_nren and PE_tot have a meaning.
    ref: section 1
    evidence: inferred
    set:
      I: I_ref
      OM: OM_ref
      RC: RC_ref
      DC: DC_ref
      FV: FV_ref
      GWP: GWP_ref
      m: m_ref
      L: L_ref
      alpha_recovery: alpha_recovery_ref
      El_sys: El_sys_ref
      El_grid, E_annual: El_sys_ref + El_h
      El_exp, EV: 0
      EC: (El_grid*c_grid + E_fuel_ref*c_fuel)*one_year
      TEWI_energy: n_op*(E_annual*beta + E_fuel_ref*beta_fuel)
      PE_nren:
        expr: El_grid*f_grid_nren + E_fuel_ref*f_fuel_nren
        warnings:
          - when: El_grid > 0 and f_grid_nren == 0 and not given(f_grid_nren)
            message: >-
              The reference system's electricity counts with a factor of 0, as happens when the rated
              building buys none. Supply f_grid_nren.
      PE_tot:
        expr: El_grid*f_grid_tot + E_fuel_ref*f_fuel_tot
        warnings:
          - when: El_grid > 0 and f_grid_tot == 0 and not given(f_grid_tot)
            message: >-
              The reference system's electricity counts with a factor of 0, as happens when the rated
              building buys none. Supply f_grid_tot.

quantities:
  I_ref:
    title: Initial investment of the reference system
    symbol: I_{ref}
    unit: €
    range: {min: 0}
    typical: [8000, 25000]
    boundary: building
    ref: eq. 16
  OM_ref:
    title: Cost of operation and maintenance of the reference system in the year
    symbol: OM_{ref}
    unit: €
    axes: year
    range: {min: 0}
    typical: [100, 800]
    boundary: building
    ref: eq. 16
  RC_ref:
    title: Cost of replacements of the reference system in the year
    symbol: RC_{ref}
    unit: €
    axes: year
    range: {min: 0}
    typical: [0, 2000]
    boundary: building
    ref: eq. 16
  DC_ref:
    title: Cost of disposal of the reference system
    symbol: DC_{ref}
    unit: €
    range: {min: 0}
    typical: [0, 2000]
    boundary: building
    ref: eq. 16
  FV_ref:
    title: Final value of the reference system
    symbol: FV_{ref}
    unit: €
    range: {min: 0}
    typical: [0, 4000]
    boundary: building
    ref: eq. 16
  GWP_ref:
    title: Global warming potential of the reference system's refrigerant
    symbol: GWP_{ref}
    unit: "-"
    range: {min: 0}
    typical: [600, 2100]
    boundary: heat_pump
    ref: eq. 21
  m_ref:
    title: Refrigerant charge of the reference system
    symbol: m_{ref}
    unit: kg
    range: {min: 0}
    typical: [0, 10]
    boundary: heat_pump
    ref: eq. 21
  L_ref:
    title: Yearly leakage of the reference system
    symbol: L_{ref}
    unit: kg/a
    range: {min: 0}
    typical: [0, 0.5]
    boundary: heat_pump
    ref: eq. 21
  alpha_recovery_ref:
    title: Share of the reference system's charge recovered at the end of life
    symbol: \alpha_{recovery,ref}
    unit: "%"
    range: {min: 0, max: 100 %}
    typical: [50 %, 95 %]
    boundary: heat_pump
    ref: eq. 21
  El_sys_ref:
    title: Yearly electricity of the reference system
    symbol: El_{sys,ref}
    unit: kWh_el/a
    range: {min: 0}
    typical: [300, 5000]
    boundary: system
    ref: eq. 3
  E_fuel_ref:
    title: Yearly fuel of the reference system
    symbol: E_{fuel,ref}
    unit: kWh_fuel/a
    range: {min: 0}
    typical: [8000, 90000]
    boundary: system
    ref: not in the source, whose systems burn no fuel
  c_fuel:
    title: Price of the fuel in the year
    symbol: c_{fuel}
    unit: €/kWh_fuel
    axes: year
    range: {min: 0}
    typical: [0.06, 0.16]
    boundary: building
    ref: not in the source, whose systems burn no fuel
  beta_fuel:
    title: CO₂ emission factor of the fuel
    symbol: \beta_{fuel}
    unit: kg/kWh_fuel
    range: {min: 0}
    typical: [0.2, 0.32]
    boundary: building
    ref: not in the source, whose systems burn no fuel
  f_fuel_nren:
    title: Non-renewable primary energy factor of the fuel
    symbol: f_{fuel,nren}
    unit: "-"
    kind: prim/fuel
    range: {min: 0}
    typical: [1, 1.2]
    boundary: building
    ref: not in the source, whose systems burn no fuel
  f_fuel_tot:
    title: Total primary energy factor of the fuel
    symbol: f_{fuel,tot}
    unit: "-"
    kind: prim/fuel
    range: {min: 0}
    typical: [1.1, 1.3]
    boundary: building
    ref: not in the source, whose systems burn no fuel

  fsav_PE:
    title: Non-renewable primary energy saved
    description: Exports can lift it above 100 %.
    symbol: f_{sav,PE}
    expr: 1 - PE_nren/reference(PE_nren)
    unit: "%"
    range: {max: 1000 %}
    boundary: building
    ref: section 1
    evidence: inferred
  fsav_TEWI:
    title: Warming impact avoided
    description: Exports can lift it above 100 %.
    symbol: f_{sav,TEWI}
    expr: 1 - TEWI/reference(TEWI)
    unit: "%"
    range: {max: 1000 %}
    boundary: building
    ref: section 1
    evidence: inferred
