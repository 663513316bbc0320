method: tdhp

variants:
  reference:
    title: The backup chiller alone, with no collector
    set: {A_col: 0}
  as_printed:
    title: The pump signs and eq. 18 as the paper prints them
    description: >-
      Eq. 1 and 3 have the sign ± in place of the factor s, and eq. 18 is one sum over the bins.
    evidence: equivalent
    set:
      s_H: {expr: s, ref: eq. 1 and 3}
      Q_el_tot:
        expr: Q_el_ch + Q_bu
        mixes: The printed equation adds the backup's cold to the chiller's electricity.
        ref: eq. 18
  no_storage:
    title: Solar heat serves only the hours of its own irradiance bin
    description: A what-if of our own. It shows how much of the result rests on a perfect store.
    evidence: inferred
    set:
      Q_C_ch_j: sum(Min(h_ij*Qdot_C_tdhp, EER_th_j*Q_sol_ij), irradiance)

claims:
  one_power_input:
    title: Heating and cooling see the same corrected electric power
    statement: COP_el/COP_th == EER_el/EER_th
    refuted_in: as_printed
    ref: eq. 1 to 4
  total_from_parts:
    title: The total SEER is the harmonic mean of chiller and backup, weighted by their cold
    statement: 1/SEER_el_tot == F_sol/SEER_el_ch + (1 - F_sol)/EER_bu
    refuted_in: as_printed
    ref: eq. 18 to 22
  load_is_met:
    title: Chiller and backup together meet the demand
    statement: Q_C == Q_C_ch + Q_bu
  drive_within_solar_heat:
    title: The chiller uses no more heat than the collector gives
    statement: Q_dr_ch <= Q_sol
  fraction_is_a_share:
    title: The solar fraction lies between 0 and 100 %
    statement: 0 <= F_sol <= 1
  cycling_never_helps:
    title: Cycling never raises an efficiency
    statement: 0 <= f_cyc <= 1
  more_area_helps:
    title: A larger collector never lowers the solar fraction
    statement: nondecreasing(F_sol, A_col)
  storage_never_harms:
    title: Pooling the solar heat never lowers the solar fraction
    statement: under(no_storage, F_sol) <= F_sol
  standby_never_helps_th:
    title: Standby heat never raises the thermal SEER
    statement: SEER_th <= SEER_on_th
  standby_never_helps_el:
    title: Standby electricity never raises the electric SEER
    statement: SEER_el <= SEER_on_el
  reference_is_backup:
    title: Without a collector, the system is as efficient as its backup
    statement: reference(SEER_el_tot) == EER_bu
  SPF_from_parts:
    title: The thermal and the electric factor together fix the SPF
    statement: 1/SPF == 1/SPF_th + 1/SPF_el
    boundaries: [unit, system]
    mixes: The SPF adds driving heat and electricity.
  PER_is_SPF:
    title: With both primary energy factors at 1, the PER is the system's SPF
    statement: PER == SPF.system
    when: [f_prim_th == 1, f_prim_el == 1]
  season_within_best_test:
    title: The season is never better than the best test point
    statement: SEER_on_th <= maximum(EER_th_test, rejection, load)
    expect: refuted
    ref: eq. 10

errata:
  pump_signs:
    title: The pump corrections for heating have the wrong sign
    description: >
      With an integrated pump, eq. 3 adds the pump's power and eq. 4 subtracts it. Eq. 1 and 2 both
      add its heat, although that heat inflates the measured heat output and diminishes the measured
      cold. A correction is meant to remove what the pump does. Eq. 2 and 4 achieve this, so we
      reverse the signs in eq. 1 and 3.
    ref: eq. 1 to 4
    quantities: [s_H, COP_th, COP_el]
    variant: as_printed
    claim: one_power_input
  area:
    title: Eq. 13 lacks the nominal capacity
    description: A_spec is in m²/kW, so the printed product is an energy per kW of chiller.
    ref: eq. 13 and 16
    quantities: [A_col, Q_sol_ij]
  backup_electricity:
    title: Eq. 18 adds cold to electricity
    description: >-
      Q_bu is the cold that the backup delivers. We divide it by EER_bu, which section 4.2 assumes
      to be constant and eq. 18 leaves out.
    ref: eq. 18
    quantities: [Q_el_tot, SEER_el_tot]
    variant: as_printed
    claim: total_from_parts
  backup_credited:
    type: finding
    title: The unit gets the credit for the backup's output
    description: >
      The whole load stands above the line, and only the unit's driving heat below it. A unit that is
      too small can therefore score higher than one that meets the load.
    ref: eq. 9 and 10
    quantities: [SCOP_on_th, SEER_on_th]
    claim: season_within_best_test
  perfect_store:
    type: finding
    title: Solar heat is pooled over a temperature bin
    description: >
      Heat from a bin's sunny hours serves its dark ones, as if a store moved it without loss. In
      the example solar_season the solar fraction is 64 %, and 43 % without the pooling.
    ref: eq. 17
    quantities: [Q_C_ch_j, Q_bu_j, F_sol]
    variant: no_storage
    claim: storage_never_harms
  total_without_standby:
    title: The text and eq. 19 differ on standby
    description: The text refers to eq. 8 for the total SEER, but eq. 19 has no E_aux. We follow eq. 19.
    ref: eq. 8 and 19
    quantities: [SEER_el_tot]
  nominal_temperature:
    title: T_nom has two meanings
    description: >
      Section 4.2 defines it outdoors, and one paragraph later refers it to the cooling water. We
      take it outdoors, because the load is drawn over the outdoor temperature.
    ref: section 4.2
    quantities: [T_nom, Qdot_C_j]
  results:
    type: finding
    title: The paper's results cannot be reproduced
    description: >
      It reports SEER_th 0.67, SEER_el_tot 7.81 and SEER_el_ch 16.22, but gives neither the hours for
      Palermo nor the chiller's data, C_c, EER_bu, the load line or the area. Nor do the results
      settle eq. 18. They fit a solar fraction of 93 % with the printed equation, and of 76 % with
      the corrected one and an EER_bu of 3. No example uses them.
    ref: end of section 4.2
    quantities: [SEER_th_ch, SEER_el_tot, SEER_el_ch]
