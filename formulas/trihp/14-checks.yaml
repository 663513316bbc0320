# These reach the branches, limits and table cells that the other examples leave out. The inputs are
# made up. The results were computed, and the tables copied, apart from these files.
method: trihp

examples:
  every_refrigerant:
    title: The warming potentials of AR4
    origin: computed
    inputs: {refrigerant: [R290, R744, R32, R134a, R407C, R410A, R404A]}
    expect: {GWP: [3, 1, 675, 1430, 1774, 2088, 3922]}
  every_refrigerant_in_ar6:
    title: The warming potentials of AR6
    origin: computed
    variant: ar6
    inputs: {refrigerant: [R290, R744, R32, R134a, R407C, R410A, R404A]}
    expect: {GWP: [0.02, 1, 771, 1530, 1908, 2256, 4728]}
  limits_of_warnings:
    title: A year of rows, its tolerance, and the longest row for a peak
    origin: computed
    expect: {hours_per_year: 8760, period_tolerance: 1 %, dt_max: 5 min}
  renewable_threshold:
    title: The least seasonal performance that counts as renewable
    origin: computed
    expect: {SPF_min: 2.52747252747}
  uneven_rows:
    title: Import, export and two rows within the band
    origin: computed
    inputs: {dt: [1, 2, 3, 4], P_grid: [3, 0, 0.05, 0], P_exp: [0, 2, 0, 0.1], P_zero: 0.1}
    expect: {t_balanced: 0.7, P_grid_peak: 3, P_exp_peak: 2}
  system_total:
    title: The electricity of a system without submeters
    origin: computed
    variant: totals
    inputs: {dt: [1, 2, 3], P_sys: [2, 1, 4]}
    expect: {El_sys: 16}
  equal_pv_and_import:
    title: A building that takes as much from the grid as from its PV
    origin: computed
    inputs: {El_used: 3800, El_PV: 2000, El_grid: 2000, El_exp: 0}
    expect: {eta_el: 0.95}
  flat_price:
    title: With one price, no hour is cheap or dear
    origin: computed
    inputs: {dt: [1, 1], P_sys: [2, 3], price: [0.3, 0.3], share_low: 0.25, share_high: 0.25}
    expect: {El_lp: undefined, El_hp: undefined}
  negative_discount_rate:
    title: Capital recovery at a rate below 0
    origin: computed
    inputs: {d: -0.02, n: [1, 2, 3]}
    expect: {CRF: 0.320089783703}
  rates_at_the_ends:
    title: Returns just within and beyond -99 % and 1000 %
    origin: computed
    inputs: {I_net: 1000, C: [[11], [9], [10950], [11050]]}
    expect: {IRR: [-0.989, undefined, 9.95, undefined]}
  nothing_to_pay_back:
    title: With no extra investment there is no rate, even if the flows change sign
    origin: computed
    inputs: {I_net: 0, C: [-100, 150], d: 0.05}
    expect: {IRR: undefined, PB: 0, PB_simple: 0}
  paid_back_on_the_last_day:
    title: The savings just reach the investment
    origin: computed
    inputs: {I_net: 300, C: [100, 200], d: 0}
    expect: {PB: 2, PB_simple: 2}
  no_exchange:
    title: Where nothing flows, the mean factors are 0
    origin: computed
    inputs:
      dt: [1, 1]
      P_grid: [0, 0]
      P_exp: [0, 0]
      f_grid_tot_t: 2.5
      f_exp_nren_t: 2
      f_exp_tot_t: 2.5
    expect: {f_grid_tot: 0, f_exp_nren: 0, f_exp_tot: 0}
  no_primary_energy:
    title: As printed, the ratio has no divisor when exports offset imports
    origin: computed
    variant: as_printed
    inputs: {PE_tot: 0, PE_ren_onsite: 500}
    expect: {RER_onsite: undefined, PE_tot_positive: false}
  equal_renewable_parts:
    title: The site and the grid give the same renewable energy
    origin: computed
    inputs: {PE_site: 1000, El_exp: 0, El_grid: 2000, f_grid_tot: 2.5, f_grid_nren: 2}
    expect: {PE_ren_onsite: 2000}
  more_export_than_yield:
    title: Exports can make the renewable energy negative
    origin: computed
    inputs: {PE_site: 0, El_exp: 4500, El_grid: 1000, f_grid_tot: 2.5, f_grid_nren: 2, PE_tot: -500,
             PE_nren: 500}
    expect: {PE_ren_onsite: -4000, PE_ren_distant: -1000}
