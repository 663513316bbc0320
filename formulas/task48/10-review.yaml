method: task48

variants:
  as_printed:
    title: SPF_el.thC with the stored cold counted twice
    description: The slide writes the numerator out as Q_CD_SS + Q_SS_HP + Q_CD_HP.
    ref: slides on SPF
    evidence: equivalent
    set:
      SPF_el.thC: (Q_CD_SS + Q_use.thC)/Q_el.thC

claims:
  # What the slides say about reading the figures.
  no_fuel_no_difference:
    title: Without fuel, the electrical and the equivalent SPF agree
    statement: SPF_el == SPF_equ
    when: Q_EC_HB == 0
    boundaries: [sys, C, thC, SH, DHW]
    ref: slide "Interpretation hints"
  stored_cold_counts_once:
    title: Without fuel, the two SPFs of thermal cooling agree, if stored cold counts once
    statement: SPF_el.thC == SPF_equ.thC
    when: Q_EC_HB == 0
    refuted_in: as_printed
    ref: slide "Interpretation hints"
  thC_is_C_with_hot_backup:
    title: With a hot backup, thermal cooling and cooling have the same electrical SPF
    statement: SPF_el.thC == SPF_el.C
    when: Q_HB_sys > 0
    expect: refuted
    ref: slide "Interpretation hints"
  thC_is_C_without_cold_backup:
    title: With no cold backup and no cold store loss, thermal cooling and cooling have the same electrical SPF
    statement: SPF_el.thC == SPF_el.C
    when: [Q_CD_CB == 0, Q_el_CB == 0, Q_CD_SS == Q_SS_HP]
    refuted_in: as_printed
  high_SPF_means_saving:
    title: A very high electrical SPF means a saving
    description: The slides warn that it does not, because the SPF leaves out the backup's fuel.
    statement: fsav.DHW > 0
    when: SPF_el.DHW > 150
    expect: refuted
    ref: slide "Interpretation hints"
  SPF_el_compares_without_fuel:
    title: Without fuel, thermal cooling saves exactly when its electrical SPF beats the reference chiller
    statement: Equivalent(SPF_el.thC > SPF_ref.thC, fsav.thC > 0)
    when: Q_EC_HB == 0
    ref: slide "Interpretation hints"
  SPF_el_always_compares:
    title: Even with fuel, thermal cooling saves exactly when its electrical SPF beats the reference chiller
    statement: Equivalent(SPF_el.thC > SPF_ref.thC, fsav.thC > 0)
    expect: refuted
    ref: slide "Interpretation hints"
  SPF_equ_always_compares:
    title: Cooling saves exactly when its equivalent SPF beats the reference chiller
    statement: Equivalent(SPF_equ.C > SPF_ref.C, fsav.C > 0)
    ref: slide "Equivalent Seasonal Performance Factor"
  saving_is_primary_energy:
    title: The saving is the share of the reference's primary energy that is avoided
    statement: fsav == 1 - PE/reference(PE)
    boundaries: [sys, C, thC, SH, DHW]
    ref: slide "Fractional Savings"

  # How the figures fit together.
  fuel_only_lowers_SPF:
    title: The equivalent SPF never exceeds the electrical one
    statement: SPF_equ <= SPF_el
    boundaries: [sys, C, thC, SH, DHW]
  reference_chiller:
    title: The reference system gives the printed form of PER_ref for cooling
    statement: PER_ref == SPF_ref*epsilon_el
    boundaries: [C, thC]
    ref: slides on PER
  store_losses_lower_SPF_th:
    title: Counting the hot store's losses never raises the thermal SPF
    statement: SPF_th.sys <= SPF_th.C
    when: Q_SC_PS + Q_HB_PS >= Q_PS_sys
  primary_energy_adds_up:
    title: Controls aside, the three uses add up to the system's primary energy
    statement: PE.sys == PE.C + PE.SH + PE.DHW
    when: [Q_el_CU == 0, Q_SC_sys > 0, Q_HB_sys > 0, Q_PS_sys > 0]
  energy_saved_adds_up:
    title: Controls aside, the three uses add up to the system's incremental saving
    statement: Delta_E_equ.sys == Delta_E_equ.C + Delta_E_equ.SH + Delta_E_equ.DHW
    when: [Q_el_CU == 0, Q_SC_sys > 0, Q_HB_sys > 0, Q_PS_sys > 0]
  incremental_SPF_is_equivalent:
    title: With no cold loss and a backup at its standard efficiency, the incremental SPF is the equivalent one
    statement: Delta_SPF.thC == SPF_equ.thC
    when: [Q_closs == 0, Q_HB_sys == eta_HB*Q_EC_HB]
  energy_saved_is_primary_energy:
    title: The incremental saving is the primary energy saved, as electricity
    description: This needs no cold loss, and a backup at its standard efficiency.
    statement: Delta_E_equ.thC == epsilon_el*(reference(PE.thC) - PE.thC)
    when: [Q_closs == 0, Q_HB_sys == eta_HB*Q_EC_HB]
  savings_agree_in_sign:
    title: The incremental and the fractional saving of cooling have the same sign
    statement: Equivalent(Delta_E_equ.C > 0, fsav.C > 0)
    expect: refuted
  no_replacement:
    title: If every item lasts just the period, the capital cost is the annuity of the investment
    statement: A_N_K == a_N*sum(A_0)
    when: T_N == T

errata:
  stored_cold:
    title: SPF_el.thC counts stored cold twice
    description: >
      The slide adds the cold that leaves the store, Q_CD.SS, to the cold that enters it, Q_SS.HP.
      PER.thC and SPF_th have only the latter, and the hint that SPF_el equals SPF_equ without a hot
      backup fails with both. The 10 kW plant of the examples gets 9.9 in place of 6.0.
    ref: slides on SPF
    quantities: [SPF_el.thC]
    variant: as_printed
    claim: thC_is_C_without_cold_backup
  wrong_backup:
    title: A hint names the wrong backup
    description: >
      The slide ties the equality of SPF_el.thC and SPF_el.C to the hot backup, which plays no part in
      it. The two agree when there is no cold backup and the cold store loses nothing.
    ref: slide "Interpretation hints"
    quantities: [SPF_el.thC, SPF_el.C]
    claim: thC_is_C_with_hot_backup
  ESEER_step:
    title: The ESEER table has two values at 250 kW
    description: >
      We read them as a step: for water the line ends at 4.19, and goes on from 5.84 at 250 kW itself.
      We take the zeros for water below 20 kW as no value. The column for air is headed 50 to 600 kW,
      but has values from 5 to 1000 kW, and we use them all.
    ref: slide "Standard VCC"
    quantities: [ESEER_table, ESEER]
  fuel_factors:
    title: The fuel factors are printed per kWh of electricity
    description: >
      We take them per kWh of fuel. Each ε is final over primary energy, which is the inverse of the
      usual primary energy factor: 0.4 stands for 2.5.
    ref: slide "Energy Carrier"
    quantities: [epsilon_EC, epsilon_boiler, f_CO2_EC, f_CO2_boiler, epsilon_el]
  boundary_names:
    title: Two figures do not match the boundary in their name
    description: >
      Delta_SPF.C has the formula of Delta_SPF.thC, although Delta_E_equ differs between the two.
      SPF_th.sys covers cooling alone, although the general definition takes all useful energy. We
      keep both as printed.
    ref: slides on ΔSPF and SPF
    quantities: [Delta_SPF.C, SPF_th.sys]
  cold_backup:
    type: finding
    title: In the incremental saving, the cold backup counts only as a cost
    description: >
      Its electricity is subtracted, while the cooling that it delivers is not added. So a plant that
      consists of the reference chiller has an fsav.C of 0, yet a negative Delta_E_equ.C.
      Delta_E_equ also values the heat saved by the plant's own fuel, whereas fsav takes the fuel of
      the reference boiler.
    ref: slides on ΔE
    quantities: [Delta_E_equ]
    claim: savings_agree_in_sign
  yearly_shares:
    type: finding
    title: With yearly shares, cooling bears fuel that was burnt in winter
    description: >
      This happens when the backup heats the store. The slides leave open over what period the shares
      are taken. The 10 kW plant of the examples has an fsav.C of 13 % with yearly shares, and of 54 %
      with monthly ones.
    ref: slides on PER
    quantities: [s_PS, s_SC, s_HB, fsav]
    variant: monthly_shares
  lost_pictures:
    title: The label classes and the investment cost curves are missing from our copy
    description: They were pictures. The class limits and the investments are therefore inputs, and a class is a number.
    ref: slides "Energy Labelling" and "Standard Investment costs"
    quantities: [fsav_limit, label, A_0, A_0_ref]
