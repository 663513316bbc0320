# Weighting by primary energy.
method: iso52000

quantities:
  factor_set:
    title: Set of weighting factors
    description: Remark. We did not find the standard's own default factors.
    symbol: set_{f}
    choices:
      es_peninsula: Spain, mainland
      es_balearic: Spain, Balearic Islands
      es_canary: Spain, Canary Islands
      es_ceuta_melilla: Spain, Ceuta and Melilla
    ref: RITE 2014, as cteepbd has it
  k_exp:
    title: Weight of step B in the credit for exported energy
    description: With 0, the result is that of step A. With 1, step B counts in full.
    symbol: k_{exp}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0, 1]
    boundary: building
    ref: eq. 20
  f_del:
    title: Primary energy factor of delivered energy
    description: >-
      Remark. Factors are a national choice, so give your own outside Spain. That of district heat is the
      default of cteepbd.
    symbol: f_{del}
    axes: [carrier, weight]
    unit: "-"
    by: factor_set
    values:
      es_peninsula:
        [[0.414, 1.954], [0.005, 1.190], [0.003, 1.179], [1.003, 0.034], [0, 1.3], [1, 0], [1, 0]]
      es_balearic:
        [[0.082, 2.968], [0.005, 1.190], [0.003, 1.179], [1.003, 0.034], [0, 1.3], [1, 0], [1, 0]]
      es_canary:
        [[0.070, 2.924], [0.005, 1.190], [0.003, 1.179], [1.003, 0.034], [0, 1.3], [1, 0], [1, 0]]
      es_ceuta_melilla:
        [[0.072, 2.718], [0.005, 1.190], [0.003, 1.179], [1.003, 0.034], [0, 1.3], [1, 0], [1, 0]]
    range: {min: 0}
    typical: [0, 3]
    boundary: building
    ref: RITE 2014, as cteepbd has it
    evidence: secondary
  f_pr:
    title: Primary energy factor of on-site sources
    symbol: f_{pr}
    axes: [carrier, weight]
    unit: "-"
    range: {min: 0}
    typical: [0, 1]
    default: [[1, 0], [1, 0], [1, 0], [1, 0], [1, 0], [1, 0], [1, 0]]
    boundary: building
    ref: cteepbd
  f_B_nEPus:
    title: Primary energy factor of export to uses that are not rated
    description: It says how much this export saves in the grid.
    symbol: f_{B,nEPus}
    axes: [carrier, weight]
    unit: "-"
    range: {min: 0}
    typical: [0, 3]
    default: f_del
    boundary: building
    ref: cteepbd
  f_B_grid:
    title: Primary energy factor of export to the grid
    description: It says how much this export saves in the grid.
    symbol: f_{B,grid}
    axes: [carrier, weight]
    unit: "-"
    range: {min: 0}
    typical: [0, 3]
    default: f_del
    boundary: building
    ref: cteepbd
  f_cgn:
    title: Primary energy factor of cogenerated electricity
    description: Remark. We take the ratio of the yearly sums. cteepbd adds up the ratios of the steps.
    symbol: f_{cgn}
    axes: weight
    expr: >-
      Piecewise((0, annual(E_pr_cgn) == 0), (sum(E_cgn_in_an*f_del, carrier)/annual(E_pr_cgn),
      True))
    unit: "-"
    range: {min: 0}
    typical: [0, 3]
    boundary: building
    ref: cteepbd
    evidence: corrected
    warnings:
      - when: annual(E_pr_cgn) > 0 and sum(E_cgn_in_an) == 0
        message: >-
          Electricity is cogenerated, but no fuel is charged to it, so its export counts as made
          from nothing. Give E_cgn_in or f_cgn.

  E_we_del:
    title: Primary energy of the delivered energy
    symbol: E_{we,del}
    axes: [carrier, weight]
    expr: (E_del_an + E_cgn_in_an)*f_del + E_pr_site_an*f_pr
    unit: kWh_prim/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_we_exp_A:
    title: Primary energy that went into the export
    description: Step A subtracts this.
    symbol: E_{we,exp,A}
    axes: [carrier, weight]
    expr: E_exp_site_an*f_pr + E_exp_cgn_an*f_cgn
    unit: kWh_prim/a
    boundary: building
    ref: eq. 23 to 25
    evidence: secondary
  E_we_exp_AB:
    title: Primary energy that the export saves beyond step A
    description: >-
      Step B values the export by what it saves in the grid. Step A values it by the resources used
      to make it.
    symbol: E_{we,exp,AB}
    axes: [carrier, weight]
    expr: E_exp_nEPus_an*f_B_nEPus + E_exp_grid_an*f_B_grid - E_we_exp_A
    unit: kWh_prim/a
    boundary: building
    ref: eq. 26 to 28
    evidence: secondary
  E_we_exp:
    title: Primary energy credited for the export
    symbol: E_{we,exp}
    axes: [carrier, weight]
    expr: E_we_exp_A + k_exp*E_we_exp_AB
    unit: kWh_prim/a
    boundary: building
    ref: eq. 20
    number: 20
    evidence: secondary
  E_we_cr:
    title: Primary energy of each carrier
    symbol: E_{we,cr}
    axes: [carrier, weight]
    expr: E_we_del - E_we_exp
    unit: kWh_prim/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_we_A:
    title: Primary energy after step A
    symbol: E_{we,A}
    axes: weight
    expr: sum(E_we_del - E_we_exp_A, carrier)
    unit: kWh_prim/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_we:
    title: Primary energy after steps A and B
    description: It is negative if the credit for the export is large enough.
    symbol: E_{we}
    axes: weight
    expr: sum(E_we_cr, carrier)
    unit: kWh_prim/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_we_srv:
    title: Primary energy of each service
    symbol: E_{we,srv}
    axes: [service, weight]
    expr: sum(E_we_cr*share, carrier)
    unit: kWh_prim/a
    boundary: building
    ref: E.3.6
    evidence: secondary
