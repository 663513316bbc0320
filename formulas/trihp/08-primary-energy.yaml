# Sections 4.2 and 4.3: primary energy and its renewable share.
method: trihp

functions:
  weighted_mean:
    title: Mean of the factor f, weighted by the energy of the power P, or 0 if none flows
    of: [f, P]
    expr: Piecewise((sum(f*P*dt)/sum(P*dt), any(P > 0)), (0, True))

quantities:
  f_grid_nren_t:
    title: Non-renewable primary energy factor of electricity bought in the row
    symbol: f_{grid,nren,t}
    unit: "-"
    kind: prim/el
    axes: time
    range: {min: 0}
    typical: [1, 2.3]
    boundary: building
    ref: eq. 23
  f_grid_tot_t:
    title: Total primary energy factor of electricity bought in the row
    symbol: f_{grid,tot,t}
    unit: "-"
    kind: prim/el
    axes: time
    range: {min: 0}
    typical: [2, 2.8]
    boundary: building
    ref: eq. 24
  f_exp_nren_t:
    title: Non-renewable primary energy factor of electricity exported in the row
    symbol: f_{exp,nren,t}
    unit: "-"
    kind: prim/el
    axes: time
    range: {min: 0}
    typical: [1, 2.3]
    boundary: building
    ref: eq. 23
  f_exp_tot_t:
    title: Total primary energy factor of electricity exported in the row
    symbol: f_{exp,tot,t}
    unit: "-"
    kind: prim/el
    axes: time
    range: {min: 0}
    typical: [2, 2.8]
    boundary: building
    ref: eq. 24

  # Each mean is weighted by the energy that flows. Where a factor is constant, supply it here.
  f_grid_nren:
    title: Non-renewable primary energy factor of electricity bought
    symbol: f_{grid,nren}
    expr: weighted_mean(f_grid_nren_t, P_grid)
    unit: "-"
    kind: prim/el
    range: {min: 0}
    typical: [1, 2.3]
    boundary: building
    ref: eq. 23
    evidence: inferred
  f_grid_tot:
    title: Total primary energy factor of electricity bought
    symbol: f_{grid,tot}
    expr: weighted_mean(f_grid_tot_t, P_grid)
    unit: "-"
    kind: prim/el
    range: {min: 0}
    typical: [2, 2.8]
    boundary: building
    ref: eq. 24
    evidence: inferred
  f_exp_nren:
    title: Non-renewable primary energy factor of electricity exported
    symbol: f_{exp,nren}
    expr: weighted_mean(f_exp_nren_t, P_exp)
    unit: "-"
    kind: prim/el
    range: {min: 0}
    typical: [1, 2.3]
    boundary: building
    ref: eq. 23
    evidence: inferred
  f_exp_tot:
    title: Total primary energy factor of electricity exported
    symbol: f_{exp,tot}
    expr: weighted_mean(f_exp_tot_t, P_exp)
    unit: "-"
    kind: prim/el
    range: {min: 0}
    typical: [2, 2.8]
    boundary: building
    ref: eq. 24
    evidence: inferred
  PE_nren:
    title: Yearly balance of non-renewable primary energy
    description: >-
      This is the non-renewable primary energy of the electricity bought in a year, less that of the
      electricity exported.

      Remark. Eq. 23 sums each product over time. Yearly energies with weighted mean factors give the same
      sums.
    symbol: PE_{nren}
    expr: El_grid*f_grid_nren - El_exp*f_exp_nren
    unit: kWh_prim/a
    boundary: building
    ref: eq. 23
    number: 23
    evidence: equivalent
  PE_tot:
    title: Yearly balance of total primary energy at the grid
    description: >-
      Remark. Eq. 24 sums each product over time. Yearly energies with weighted mean factors give the same
      sums.
    symbol: PE_{tot}
    expr: El_grid*f_grid_tot - El_exp*f_exp_tot
    unit: kWh_prim/a
    boundary: building
    ref: eq. 24
    number: 24
    evidence: equivalent
  PE_tot_positive:
    title: Whether the balance of total primary energy is above 0
    description: Remark. Only the variant as_printed needs this, because it divides by that balance.
    symbol: positive_{PE,tot}
    expr: Piecewise((PE_tot > 0, given(PE_tot)), (El_grid*f_grid_tot - El_exp*f_exp_tot > 0, True))
    boundary: building
    ref: eq. 24 and 25
    evidence: inferred

  f_PV:
    title: Primary energy factor of electricity made on site
    symbol: f_{PV}
    value: 1
    unit: "-"
    kind: prim/el
    range: {min: 0}
    boundary: building
    ref: section 4.3
    evidence: printed
  f_amb:
    title: Primary energy factor of heat gained on site
    symbol: f_{amb}
    value: 1
    unit: "-"
    kind: prim/th
    range: {min: 0}
    boundary: building
    ref: section 4.3
    evidence: printed
  E_amb:
    title: Yearly renewable heat gained on site
    description: Remark. Supply it if solar heat or free cooling should count too.
    symbol: E_{amb}
    expr: E_RES
    unit: kWh_th/a
    range: {min: 0}
    typical: [0, 50000]
    boundary: building
    ref: section 4.3
    evidence: inferred
  PE_site:
    title: Yearly primary energy gained on site
    symbol: PE_{site}
    expr: El_PV*f_PV + E_amb*f_amb
    unit: kWh_prim/a
    range: {min: 0}
    boundary: building
    ref: section 4.3
    evidence: inferred
  # The next two test their own sums for 0, so that a remainder of rounding never becomes a divisor.
  PE_ren_onsite:
    title: Yearly renewable primary energy, without credit for exports
    symbol: PE_{ren,onsite}
    expr: >-
      Piecewise((0, PE_site - El_exp*f_PV + El_grid*(f_grid_tot - f_grid_nren) == 0),
      (PE_site - El_exp*f_PV + El_grid*(f_grid_tot - f_grid_nren), True))
    unit: kWh_prim/a
    boundary: building
    ref: section 4.3
    evidence: inferred
  PE_ren_distant:
    title: Yearly renewable primary energy, with credit for exports
    symbol: PE_{ren,distant}
    expr: Piecewise((0, PE_site + PE_tot - PE_nren == 0), (PE_site + PE_tot - PE_nren, True))
    unit: kWh_prim/a
    boundary: building
    ref: section 4.3
    evidence: inferred
  RER_onsite:
    title: Renewable energy ratio on site
    description: >-
      This is the renewable share of the primary energy that the building uses, without a credit for
      exports.

      Remark. This agrees with step A of ISO/TR 52000-2, Annex J, as cteepbd (IETcc-CSIC) computes it. What
      that program calls the on-site ratio is another figure, whose numerator omits the renewable
      share of the grid.
    symbol: RER_{onsite}
    expr: >-
      Piecewise((PE_ren_onsite/(PE_ren_onsite + El_grid*f_grid_nren),
      PE_ren_onsite + El_grid*f_grid_nren > 0), (undefined, True))
    unit: "-"
    boundary: building
    ref: eq. 25
    evidence: corrected
    warnings:
      - when: PE_ren_onsite + El_grid*f_grid_nren <= 0
        message: The primary energy used on site is not above 0, so it has no renewable share.
  RER_distant:
    title: Renewable energy ratio, with credit for exports
    description: >-
      This is the renewable share of the primary energy that the building uses, with a credit for
      exports.

      Remark. This agrees with step B of ISO/TR 52000-2, Annex J, as cteepbd computes it.
    symbol: RER_{distant}
    expr: >-
      Piecewise((PE_ren_distant/(PE_ren_distant + PE_nren), PE_ren_distant + PE_nren > 0),
      (undefined, True))
    unit: "-"
    boundary: building
    ref: eq. 25
    number: 25
    evidence: corrected
    warnings:
      - when: PE_ren_distant + PE_nren <= 0
        message: After the credit for exports no primary energy is left, so it has no renewable share.
