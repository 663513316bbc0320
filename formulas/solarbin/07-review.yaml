method: solarbin

variants:
  reference:
    title: The backup chiller alone, with no collector
    set: {A_col: 0}
  as_printed:
    title: The collector's losses added to its gain
    description: >-
      The slide has the plus sign in the integral over the irradiance. We apply it to each bin's
      mean, and keep the lower limit of 0.
    ref: slide "Calculation of solar gain"
    evidence: widened
    set:
      q_col: Max(0, eta_0*G_j + P_2)

# What holds is tried in any climate. What fails already does so in the reference climate.
claims:
  heat_balance:
    title: The gain is rejected, lost or delivered
    statement: Q_col == Q_rej + Q_loss + Q_heat
    vary: &climate [T_j, h_j, H_j]
  use_within_supply:
    title: Hot water and chiller use no more heat than the store delivers
    statement: Q_heat >= Q_dhw + Q_drive
    vary: *climate
  one_fraction:
    title: Cooling and hot water have the same solar fraction
    statement: P_used == f_j*P_c
    vary: *climate
  fraction_is_a_share:
    title: The solar fraction of the cold lies between 0 and 100 %
    statement: 0 <= F_sol <= 1
    vary: *climate
  hours_are_a_share:
    title: The solar fraction by hours lies between 0 and 100 %
    statement: 0 <= F_hours <= 1
    vary: *climate
  more_area_helps:
    title: A larger collector never gives less cold
    statement: nondecreasing(Q_used, A_col)
    vary: *climate
  losses_never_help:
    title: A higher loss coefficient never raises the gain
    statement: nonincreasing(Q_col, a_1)
    vary: *climate
    refuted_in: as_printed
  reference_is_backup:
    title: Without a collector, the system is as efficient as its backup
    statement: reference(SEER_el_tot) == EER_bu
    vary: *climate
  hours_weigh_as_energy:
    title: The solar fraction is the same by hours as by energy
    statement: F_hours == F_sol
    when: not own_site
    expect: refuted
  more_area_rates_higher:
    title: A larger collector never lowers the electric SEER
    statement: nondecreasing(SEER_el, A_col)
    when: not own_site
    expect: refuted

errata:
  loss_sign:
    title: One slide adds the losses to the gain
    description: >
      The integral has + P_2 on the first slide about the gain, and - P_2 on the next. With the plus,
      the sheet's gain would be 5213 kWh, where it prints 2951 kWh.
    ref: slides "Calculation of solar gain" and "Calculation of solar gain 2"
    quantities: [q_col, Q_col]
    variant: as_printed
    claim: losses_never_help
  shifted_hours:
    title: The sheet pairs each temperature with the hours of the one below
    description: >
      The reference climate has 117 h at 16 °C and the sheet has them at 17 °C, and so on upwards.
      The irradiances have not moved: they agree within 7 % at equal temperatures. Two entries
      differ as well, 347 h for 345 h and 86 h for 85 h, and the warmest 3 h are missing. The
      sheet's kit has a Q_used of 657 kWh and a SEER_el of 4.61, against 546 kWh and 4.74 in the
      reference climate.
    ref: Excel table
    quantities: [h_sheet, h_j]
    variant: spreadsheet
  sheet_gain:
    title: The sheet departs from step 1
    description: >
      It multiplies the gain by 0.8 and gives no reason. Its "specific collector gain" of 785.9 is
      just the direct irradiation, and no other column uses it. In our scanned copy, the heads and
      the cells of rows without hours have slipped.
    ref: Excel table
    quantities: [f_col, P_col]
    variant: spreadsheet
  fraction_by_hours:
    type: finding
    title: The sheet weights its solar fraction by hours
    description: It prints 26 %. Of the cold, the kit delivers 34 %.
    ref: Excel table
    quantities: [F_hours, F_sol]
    claim: hours_weigh_as_energy
  uncovered_load:
    type: finding
    title: The class ignores the load that is left uncovered
    description: >
      With the sheet's store efficiencies, 1 m² of collector delivers 5 % of the cold, and 12.8 m²
      deliver 68 %. Both have a SEER_el of 4.61 and class B, so always show F_sol beside the class.
    ref: step 5
    quantities: [SEER_el, label_class, F_sol]
    claim: more_area_rates_higher
  cut_off:
    type: finding
    title: The promised error of 1 % needs a cut-off that suits the collector
    description: >
      The slides give no G_mini, and each dim hour above it counts as a loss. We tried the hourly
      PVGIS weather of one site for 2016, with all daylight hours in the bins from 16 °C. Against an
      hourly sum, the gain is 3 % too low for the sheet's collector, and 49 % for the flat plate of
      the method tdhp. A G_mini of 100 W/m² for the first and 300 W/m² for the second brings both
      within 1 %.
    ref: slide "Calculation of solar gain 2"
    quantities: [G_mini, h_weather, H_weather, Q_col]
