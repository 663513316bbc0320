# Weighting by CO2, with the same formulas as for primary energy.
method: iso52000

quantities:
  K_del:
    title: CO2 factor of delivered energy
    description: >-
      Remark. Factors are a national choice, so give your own outside Spain. That of district heat is the
      default of cteepbd.
    symbol: K_{del}
    axes: carrier
    unit: kg/kWh
    by: factor_set
    values:
      es_peninsula: [0.331, 0.252, 0.311, 0.018, 0.3, 0, 0]
      es_balearic: [0.932, 0.252, 0.311, 0.018, 0.3, 0, 0]
      es_canary: [0.776, 0.252, 0.311, 0.018, 0.3, 0, 0]
      es_ceuta_melilla: [0.721, 0.252, 0.311, 0.018, 0.3, 0, 0]
    range: {min: 0}
    typical: [0, 0.9]
    boundary: building
    ref: RITE 2014, as cteepbd has it
    evidence: secondary
  K_pr:
    title: CO2 factor of on-site sources
    symbol: K_{pr}
    axes: carrier
    unit: kg/kWh
    range: {min: 0}
    typical: [0, 0.1]
    default: 0
    boundary: building
    ref: cteepbd
  K_B_nEPus:
    title: CO2 factor of export to uses that are not rated
    description: It says how much this export saves in the grid.
    symbol: K_{B,nEPus}
    axes: carrier
    unit: kg/kWh
    range: {min: 0}
    typical: [0, 0.9]
    default: K_del
    boundary: building
    ref: cteepbd
  K_B_grid:
    title: CO2 factor of export to the grid
    description: It says how much this export saves in the grid.
    symbol: K_{B,grid}
    axes: carrier
    unit: kg/kWh
    range: {min: 0}
    typical: [0, 0.9]
    default: K_del
    boundary: building
    ref: cteepbd
  K_cgn:
    title: CO2 factor of cogenerated electricity
    description: Remark. We take the ratio of the yearly sums. cteepbd adds up the ratios of the steps.
    symbol: K_{cgn}
    expr: >-
      Piecewise((0, annual(E_pr_cgn) == 0), (sum(E_cgn_in_an*K_del, carrier)/annual(E_pr_cgn),
      True))
    unit: kg/kWh
    range: {min: 0}
    typical: [0, 0.9]
    boundary: building
    ref: cteepbd
    evidence: corrected
    warnings:
      - when: annual(E_pr_cgn) > 0 and sum(E_cgn_in_an) == 0
        message: >-
          Electricity is cogenerated, but no fuel is charged to it, so its export counts as made
          without CO2. Give E_cgn_in or K_cgn.

  m_CO2_del:
    title: CO2 of the delivered energy
    symbol: m_{CO2,del}
    axes: carrier
    expr: (E_del_an + E_cgn_in_an)*K_del + E_pr_site_an*K_pr
    unit: kg/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  m_CO2_exp_A:
    title: CO2 that went into the export
    description: Step A subtracts this.
    symbol: m_{CO2,exp,A}
    axes: carrier
    expr: E_exp_site_an*K_pr + E_exp_cgn_an*K_cgn
    unit: kg/a
    boundary: building
    ref: eq. 23 to 25
    evidence: secondary
  m_CO2_exp_AB:
    title: CO2 that the export saves beyond step A
    description: >-
      Step B values the export by what it saves in the grid. Step A values it by the resources used
      to make it.
    symbol: m_{CO2,exp,AB}
    axes: carrier
    expr: E_exp_nEPus_an*K_B_nEPus + E_exp_grid_an*K_B_grid - m_CO2_exp_A
    unit: kg/a
    boundary: building
    ref: eq. 26 to 28
    evidence: secondary
  m_CO2_exp:
    title: CO2 credited for the export
    symbol: m_{CO2,exp}
    axes: carrier
    expr: m_CO2_exp_A + k_exp*m_CO2_exp_AB
    unit: kg/a
    boundary: building
    ref: eq. 20
    evidence: secondary
  m_CO2_cr:
    title: CO2 of each carrier
    symbol: m_{CO2,cr}
    axes: carrier
    expr: m_CO2_del - m_CO2_exp
    unit: kg/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  m_CO2_A:
    title: CO2 after step A
    symbol: m_{CO2,A}
    expr: sum(m_CO2_del - m_CO2_exp_A, carrier)
    unit: kg/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  m_CO2:
    title: CO2 after steps A and B
    description: It is negative if the credit for the export is large enough.
    symbol: m_{CO2}
    expr: sum(m_CO2_cr, carrier)
    unit: kg/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  m_CO2_srv:
    title: CO2 of each service
    symbol: m_{CO2,srv}
    axes: service
    expr: sum(m_CO2_cr*share, carrier)
    unit: kg/a
    boundary: building
    ref: E.3.6
    evidence: secondary
