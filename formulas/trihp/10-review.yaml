method: trihp

variants:
  totals:
    title: For a log without submeters
    description: The yearly electricity comes from the total powers, so their parts are not needed.
    evidence: inferred
    set:
      El_sys: sum(P_sys*dt)/period
      El_used: sum(P_used*dt)/period
  ar6:
    title: Warming potentials by the IPCC's sixth assessment report
    description: A blend has the rounded mean of its parts by mass.
    ref: the data set globalwarmingpotentials; for R290, cci Wissensportal on Regulation 2024/573
    evidence: secondary
    set:
      GWP:
        by: refrigerant
        values: {R290: 0.02, R744: 1, R32: 771, R134a: 1530, R407C: 1908, R410A: 2256, R404A: 4728}
  as_printed:
    title: Eq. 25 with the total of eq. 24 as its divisor
    description: >-
      Eq. 25 is the quotient alone. We leave it undefined where the divisor is not above 0.
    ref: eq. 24 and 25
    evidence: widened
    set:
      RER_onsite:
        expr: Piecewise((PE_ren_onsite/PE_tot, PE_tot_positive), (undefined, True))
        warnings:
          - when: not PE_tot_positive
            message: The balance of eq. 24 is not above 0, so it cannot be the divisor.
      RER_distant:
        expr: Piecewise((PE_ren_distant/PE_tot, PE_tot_positive), (undefined, True))
        warnings:
          - when: not PE_tot_positive
            message: The balance of eq. 24 is not above 0, so it cannot be the divisor.

claims:
  global_lies_between:
    title: The global SPF lies between those for heating and for cooling
    statement: Min(SPF_heating, SPF_cooling) <= SPF_global <= Max(SPF_heating, SPF_cooling)
  load_cover_from_purchases:
    title: The load cover factor is the share of the load that is not bought
    statement: gamma_load == 1 - R_grid
  supply_cover_from_exports:
    title: The supply cover factor is the share of the PV electricity that is not exported
    statement: gamma_supply == 1 - El_exp/El_PV
  electricity_balances:
    title: If the battery returns all that it takes, eq. 4 gives 1
    statement: eta_el == 1
    when: sum(P_bat*dt) == 0
  cover_factors_agree:
    title: If the battery returns all that it takes, one cover factor follows from the other
    statement: gamma_load == gamma_supply*R_PV_gen
    when: sum(P_bat*dt) == 0
  load_cover_not_negative:
    title: The load cover factor is never negative
    statement: gamma_load >= 0
    expect: refuted
  supply_cover_not_negative:
    title: The supply cover factor is never negative
    statement: gamma_supply >= 0
    expect: refuted
  load_cover_without_battery:
    title: Without a battery, the load cover factor is never negative
    statement: gamma_load >= 0
    when: P_bat == 0
  supply_cover_without_battery:
    title: Without a battery, the supply cover factor is never negative
    statement: gamma_supply >= 0
    when: P_bat == 0
  time_shares_add_up:
    title: Import, export and no exchange together fill the time
    statement: t_import + t_export + t_balanced == 1
  dimension_rate_is_peak:
    title: The dimension rate is the largest exchange with the grid
    statement: DR == DR_abs
    expect: refuted
  flexibility_is_bounded:
    title: The flexibility factor lies between -1 and 1
    statement: -1 <= FF <= 1
  renewable_heat_is_a_part:
    title: The renewable energy is a part of the usable heat
    statement: 0 <= E_RES <= Q_usable

  value_is_cost_saved:
    title: The net present value is the cost saved against the reference system
    statement: NPV == reference(C_RSP) - C_RSP
  annuity_without_discounting:
    title: Without discounting, the two costs per kWh agree
    statement: COE == NPC
    when: d == 0
  no_value_at_internal_rate:
    title: At the internal rate of return, the net present value is 0
    statement: NPV == 0
    when: d == IRR
    ref: eq. 18
  payback_means_profit:
    title: An investment that is paid back makes no loss
    statement: NPV >= 0
    when: defined(PB)
    expect: refuted
  payback_means_profit_without_losses:
    title: If no year has a net cost, an investment that is paid back makes no loss
    statement: NPV >= 0
    when: [defined(PB), C >= 0]
  discounting_delays_payback:
    title: If no year has a net cost, discounting never shortens the payback
    statement: PB >= PB_simple
    when: [d >= 0, C >= 0]

  warming_not_negative:
    title: The warming impact is never negative
    statement: TEWI >= 0
    expect: refuted
  onsite_ratio_is_a_share:
    title: The renewable energy ratio on site lies between 0 and 1
    statement: 0 <= RER_onsite <= 1
    when: [El_exp <= El_PV, f_grid_nren <= f_grid_tot]
    refuted_in: as_printed
  distant_ratio_is_a_share:
    title: The renewable energy ratio with credit for exports never exceeds 1
    statement: RER_distant <= 1
    when: [El_exp <= El_PV, f_grid_nren <= f_grid_tot]
    expect: refuted

errata:
  two_El_used:
    title: El_used has two meanings
    description: >
      In eq. 3 it is the system's electricity alone. In eq. 5 and 6 the households are added. Here
      El_used is the sum, and eq. 3 uses El_sys.
    ref: eq. 3, 5 and 6
    quantities: [El_used, El_sys, SPF_global]
  two_PE_tot:
    title: PE_tot has two meanings
    description: >
      Eq. 24 leaves out the renewable energy gained on site, which the divisor of eq. 25 must
      include. Divided by eq. 24, the heat pump example of ISO/TR 52000-2, Annex J, has a ratio of
      3.8 instead of 0.83.
    ref: eq. 24 and 25
    quantities: [PE_tot, RER_onsite, RER_distant]
    variant: as_printed
    claim: onsite_ratio_is_a_share
  notation:
    title: Slips in units and symbols
    description: >
      Eq. 21 has E_annual in kW/y, where kWh/a is meant. Eq. 10 writes P for two energies, here El_lp
      and El_hp. The letter n numbers the years in eq. 17, and in eq. 21 is the operating time, here n_op.
    ref: eq. 10, 17 and 21
    quantities: [E_annual, El_lp, El_hp, n, n_op]
  no_discounting:
    title: Eq. 16 does not discount
    description: >
      The definition above it calls for present values. It also has I in €/kWh, though eq. 17 needs €,
      and leaves open which kWh are meant. Here they are the heat and cold delivered over the service
      life, undiscounted.
    ref: eq. 16
    quantities: [C_RSP, NPC, I]
  DR_unit:
    title: The dimension rate is printed in kWh
    description: As an energy it would grow with the duration of a row. Here it is a power.
    ref: section 2.7
    quantities: [DR]
  copied_text:
    title: Slips in the text
    description: >
      Section 2.6 carries over a sentence on the load cover factor from section 2.5. Eq. 12 stands
      under the heading of eq. 11, "Coefficient of performance". In section 2.8, "flow price" means
      low price.
    ref: sections 2.6, 2.8 and 2.10
    quantities: [gamma_supply, FF, EER]
  annuity_undefined:
    title: The cost of energy by annuity has no definition
    description: Section 3 lists it and never returns to it. Here it uses the usual capital recovery factor.
    ref: section 3
    quantities: [COE, CRF]
  DR_ignores_imports:
    type: finding
    title: The dimension rate ignores imports
    description: For a building that imports all the time it is negative. DR_abs covers both directions.
    ref: section 2.7
    quantities: [DR, DR_abs]
    claim: dimension_rate_is_peak
  negative_cover:
    type: finding
    title: A cover factor can be negative
    description: >
      That happens when the battery charges from the grid or discharges into it. Also, unless meters
      supply the flows at the grid, eta_el shows nothing but the battery's net intake.
    ref: eq. 4, 7 and 8
    quantities: [gamma_load, gamma_supply, eta_el]
    claim: load_cover_not_negative
  households_included:
    type: finding
    title: TEWI and the costs include the households
    description: >
      Both rest on El_grid, which is bought for the whole building. Exports count against it, and can
      make TEWI negative.
    ref: eq. 16 and 21
    quantities: [TEWI, E_annual, EC, C_RSP, NPC]
    claim: warming_not_negative
  SPF_min_rounded:
    type: finding
    title: The threshold is 2.527, not 2.5
    description: Decision 2013/114/EU states 2.5. To follow the Decision, supply that as SPF_min.
    ref: section 2.13
    quantities: [SPF_min, E_RES]
  distant_ratio_unbounded:
    type: finding
    title: The distant renewable energy ratio can exceed 1
    description: >
      It is 3.0 in the example with a PV surplus in ISO/TR 52000-2, Annex J. With still more export
      its divisor falls to 0 or below, and it is undefined.
    ref: eq. 25
    quantities: [RER_distant]
    claim: distant_ratio_is_a_share
