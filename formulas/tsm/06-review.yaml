method: tsm

variants:
  reference:
    title: The generator alone
    description: Remark. It applies to the efficiencies of eq. 16 to 18. For eq. 1 to 7, supply a Q_sol of 0.
    ref: Tables 5 to 8, rows without solar
    evidence: inferred
    set: {eta_sol_sh: 1, eta_sol_wh: 1}
  as_printed:
    title: Eq. 12 without the hold at its vertex
    description: Eq. 12 has GTY / Q_wh_sol, which is x_wh, where our curve has x_held.
    ref: eq. 12
    evidence: equivalent
    set: {x_held: x_wh}
  figure4:
    title: The water heating curve as the flow chart has it
    description: Figure 4 has b + f_profile and no coefficient d, which is the same as a d of 1.
    ref: Figure 4
    evidence: equivalent
    set: {d_wh: 1}
  with_pump:
    title: The solar pump's energy counted
    description: A what-if with a figure of our own. Once the pump draws energy, eq. 5 no longer holds.
    evidence: inferred
    set: {E_sol: 50 kWh/a}

claims:
  efficiencies_multiply:
    title: The package's efficiency is the product of the two
    statement: eta_hyb == eta_sol*eta_nonsol
    when: Q_nonsol > 0
    refuted_in: with_pump
    ref: eq. 5
  fraction_from_heat:
    title: The solar fraction is the share of the load that the generator is spared
    statement: k == 1 - Q_nonsol/Q_load
    when: Q_nonsol > 0
    ref: eq. 6
  efficiency_from_load:
    title: The solar device efficiency is the load over the generator's heat
    statement: eta_sol == Q_load/Q_nonsol
    when: Q_nonsol > 0
    ref: eq. 4
  efficiency_from_fraction:
    title: The solar device efficiency follows from the solar fraction
    statement: eta_sol == 1/(1 - k)
    when: Q_nonsol > 0
    ref: eq. 7
  saving_is_fraction_sh:
    title: In space heating, the primary energy saved equals the solar fraction
    statement: fsav_sh == k_sh
  saving_is_fraction_wh:
    title: In water heating, the primary energy saved equals the solar fraction
    statement: fsav_wh == k_wh
  package_is_hybrid:
    title: Without a control benefit, eq. 17 is eq. 16
    statement: eta_s_pack == eta_s_hyb
    when: [TC == 0, eta_s == Q_H_pack/Q_HE_pack]
  never_harms_sh:
    title: A solar device never lowers the space heating efficiency
    statement: eta_s_hyb >= eta_s
  never_harms_wh:
    title: A solar device never lowers the water heating efficiency
    statement: eta_wh_pack >= eta_wh
  more_yield_helps_sh:
    title: More yield never lowers the factor for space heating
    statement: nondecreasing(f_sol_sh, GTY)
  more_demand_dilutes_sh:
    title: More demand never raises the factor for space heating
    statement: nonincreasing(f_sol_sh, Q_H)
  more_yield_helps_wh:
    title: More yield never lowers the factor for water heating
    statement: nondecreasing(f_sol_wh, GTY)
    refuted_in: as_printed
  no_collector_no_benefit:
    title: Without a collector there is no benefit
    statement: eta_sol_sh == 1
    when: GTY == 0
    expect: refuted

errata:
  vertex:
    title: Eq. 12 falls past its vertex
    description: >
      Table 5 has 321 % for 20 m² and profile M. Eq. 12 with only its limits gives 230 %, which is
      below its result for half the area. With x held at the vertex, Table 5 comes out, and no other
      printed cell changes.
    ref: eq. 12, Table 5
    quantities: [x_held, f_curve_wh, f_sol_wh]
    variant: as_printed
    claim: more_yield_helps_wh
  figure4:
    title: Figure 4 drops the coefficient d
    description: The flow chart has b + f_profile. Table 3 comes out only with b + d·f_profile.
    ref: Figure 4
    quantities: [d_wh, f_curve_wh, f_sol_wh]
    variant: figure4
  table2:
    title: Two misprints in Table 2
    description: >
      Nine collectors have 19.0 m², not 19.9 m², and the yield of six, 6571 kWh, lacks its first
      digit. Both may be faults of our scanned copy.
    ref: Table 2
  tank_alone:
    type: finding
    title: A tank alone earns a benefit
    description: >
      With no collector at all and a tank of class A, the solar device efficiency is 120 %. The
      draft is like that, so the formulas are too.
    ref: eq. 14 and 15
    quantities: [f_tank, eta_sol_sh, eta_sol_wh]
    claim: no_collector_no_benefit
