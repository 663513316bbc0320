# Results computed from the formulas without heatkpi. They guard against change, and confirm
# nothing about the source.
method: trihp

examples:
  building:
    title: A building over five uneven rows, against a boiler and chiller
    origin: computed
    inputs:
      dt: [2400, 1500, 900, 1960, 2000]
      period: 1 a
      Qdot_SH: [12, 6, 0, 0, 8]
      Qdot_SC: [0, 0, 5, 1, 0]
      Qdot_DHW: [2, 2, 1.5, 2, 2]
      P_heat_sys: [4, 2, 0.5, 0.5, 3]
      P_cool_sys: [0, 0, 1, 0.25, 0]
      P_h: [2, 1.5, 1, 1.25, 2]
      P_PV: [0, 6, 11, 2.25, 1]
      P_bat: [-0.5, 1, 2, 0, -0.75]
      P_zero: 0.3 kW
      q: 0.75
      price: [0.3, 0.12, 0.05, 0.2, 0.35]
      share_low: 0.25
      share_high: 0.25
      Qdot_heat: 12 kW
      Qdot_cool: 9 kW
      P_in_heat: 3 kW
      P_in_cool: 2.5 kW
      Q_H: 20000 kWh/a
      El_H: 5000 kWh/a
      Q_C: 4200 kWh/a
      El_C: 700 kWh/a
      Q_usable: 68000 kWh/a
      d: 0.03
      I: 42000 €
      DC: 1500 €
      FV: 9000 €
      OM: [500, 500, 550, 550, 600, 600]
      RC: [0, 0, 0, 3000, 0, 0]
      c_grid: [0.25, 0.26, 0.27, 0.28, 0.29, 0.3]
      c_exp: [0.08, 0.08, 0.07, 0.07, 0.06, 0.06]
      refrigerant: R290
      m: 4 kg
      m_i: 1.5 kg
      GWP_i: 5
      alpha_recovery: 0.8
      alpha_i: 0.2
      l_rate: 0.02
      n_op: 20 a
      beta: 0.3 kg/kWh
      f_grid_nren_t: [2.1, 1.6, 1.2, 1.7, 2]
      f_grid_tot_t: [2.5, 2.2, 2, 2.3, 2.4]
      f_exp_nren_t: [2.1, 1.6, 1.2, 1.7, 2]
      f_exp_tot_t: [2.5, 2.2, 2, 2.3, 2.4]
      I_ref: 18000 €
      OM_ref: [400, 400, 400, 400, 400, 400]
      RC_ref: [0, 0, 0, 0, 0, 0]
      DC_ref: 800 €
      FV_ref: 3000 €
      GWP_ref: 2088
      m_ref: 3 kg
      L_ref: 0.15 kg/a
      alpha_recovery_ref: 0.8
      El_sys_ref: 2200 kWh/a
      E_fuel_ref: 76000 kWh/a
      c_fuel: [0.11, 0.11, 0.12, 0.12, 0.13, 0.13]
      beta_fuel: 0.24 kg/kWh
      f_fuel_nren: 1.1
    expect:
      COP: 4
      EER: 3.6
      SCOP: 4
      SEER: 6
      E_RES: 51000
      SPF_heating: 3.53819271093
      SPF_cooling: 4.64748201439
      SPF_global: 3.6101774043
      eta_el: 0.98352553542
      R_grid: 0.549972082635
      R_PV_gen: 0.706588498046
      gamma_load: 0.450027917365
      gamma_supply: 0.660608455156
      NetE: -11110
      P_net_q: 1.5
      t_import: 0.502283105023
      t_export: 0.27397260274
      DR: 6.5
      FF: -0.563909774436
      NPC: 0.145120712185
      COE: 0.160733524397
      NPV: 24885.9160438
      IRR: 0.273926186334
      PB: 3.07870877748
      PB_simple: 2.88004762832
      ROI: 1.03691316849
      TEWI_total: 66673.2
      PE_nren: 29267
      PE_tot: 30823
      RER_onsite: 0.649931224209
      RER_distant: 0.726816200424
      fsav_PE: 0.751790068501
      fsav_TEWI: 0.858731030555
    warns: 5 min
  gas_boiler:
    title: A gas boiler as the reference system
    origin: computed
    variant: reference
    inputs: {El_sys_ref: 500, El_h: 3500, E_fuel_ref: 20000,
             f_grid_nren: 2, f_grid_tot: 2.5, f_fuel_nren: 1.1, f_fuel_tot: 1.15}
    expect: {El_grid: 4000, El_exp: 0, PE_nren: 30000, PE_tot: 33000}
  reference_without_factor:
    title: A building that buys nothing passes no grid factor to its reference
    origin: computed
    variant: reference
    inputs: {dt: [8760], P_grid: 0, El_sys_ref: 500, El_h: 3500, E_fuel_ref: 20000, f_fuel_nren: 1.1}
    expect: {PE_nren: 22000}
    warns: Supply f_grid_nren
  no_cooling:
    title: Yearly energies, without cooling
    origin: computed
    inputs:
      Q_SH: 30000 kWh/a
      Q_SC: 0 kWh/a
      Q_DHW: 12000 kWh/a
      El_heat_sys: 12000 kWh/a
      El_cool_sys: 0 kWh/a
      El_h: 18000 kWh/a
      El_PV: 15000 kWh/a
      El_grid: 21500 kWh/a
      El_exp: 6000 kWh/a
    expect:
      SPF_heating: 3.5
      SPF_cooling: undefined
      SPF_global: 3.5
      eta_el: 0.983606557377
      R_grid: 0.716666666667
      R_PV_gen: 0.5
      NetE: -15500
  battery_on_grid:
    title: A battery that charges from the grid, without PV
    origin: computed
    inputs: {dt: 0.25 h, P_used: [2, 1, 3, 2], P_PV: 0 kW, P_bat: [4, 0, -3, 0], P_zero: 0 kW}
    expect:
      gamma_load: -0.125
      gamma_supply: undefined
      P_net: [-6, -1, 0, -2]
      t_import: 0.75
      t_export: 0
      t_balanced: 0.25
      DR: 0
      DR_abs: 6
      El_grid: 2.25
  main_meters:
    title: Two years from the main meters alone
    origin: computed
    variant: totals
    inputs:
      dt: [8000, 5000, 4520]
      period: 2 a
      P_used: [5, 3, 2]
      P_PV: [0, 4, 7]
      P_grid: [5, 0.5, 0.2]
      P_exp: [0, 1.4, 5]
    expect:
      El_used: 32020
      El_grid: 21702
      NetE: -6902
      eta_el: 0.97854654361
      R_grid: 0.677763897564
      R_PV_gen: 0.806371018114
      P_net: [-5, 0.9, 4.8]
      DR: 4.8
  two_tariffs:
    title: Two tariffs, with their limits supplied
    origin: computed
    inputs:
      dt: [8, 12, 4]
      P_sys: [3, 1, 1.5]
      price: [0.18, 0.3, 0.18]
      price_low: 0.18 €/kWh
      price_high: 0.3 €/kWh
    expect: {El_lp: 30, El_hp: 12, FF: 0.428571428571}
  flat_tariff:
    title: A flat tariff has no flexibility factor
    origin: computed
    inputs:
      dt: 1 h
      P_sys: [3, 1, 2, 2]
      price: [0.25, 0.25, 0.25, 0.25]
      share_low: 0.25
      share_high: 0.25
    expect: {price_low: 0.25, price_high: 0.25, FF: undefined}
    warns: flat tariff
  at_threshold:
    title: SCOP exactly at the threshold
    origin: computed
    inputs: {Q_usable: 10000 kWh/a, SCOP: 2.5, SPF_min: 2.5}
    expect: {E_RES: 0}
    warns: none of the heat
  constant_costs:
    title: Constant yearly costs, no discounting
    origin: computed
    inputs:
      n: [1, 2, 3, 4, 5]
      I: 20000 €
      OM: 300 €
      RC: 0 €
      EC: 1800
      EV: 200
      DC: 500 €
      FV: 4000 €
      d: 0
      Q_del: 25000 kWh/a
    expect: {C_RSP: 26000, NPC: 0.208, CRF: 0.2, COE: 0.208}
  never_paid_back:
    title: Payback never reached
    origin: computed
    inputs: {I_net: 1000 €, C: [300, 300, 300, 150], d: 0.05}
    expect:
      NPV: -59.6202199701
      IRR: 0.0216841303613
      PB: undefined
      PB_simple: 3.66666666667
      ROI: -0.0596202199701
    warns: do not pay the investment back
  payback_lost:
    title: Payback reached and then lost
    origin: computed
    inputs: {I_net: 1000 €, C: [2300, -1320], d: 0.05}
    expect:
      NPV: -6.80272108844
      IRR: 0.2
      PB: 0.45652173913
      PB_simple: 0.434782608696
      ROI: -0.00680272108844
    warns: [dynamic payback, simple payback, largest]
  losses_only:
    title: Losses in every year
    origin: computed
    inputs: {I_net: 1000 €, C: [-50, -50, -50], d: 0.04}
    expect: {NPV: -1138.75455166, IRR: undefined, PB: undefined, ROI: -1.13875455166}
  cheaper_at_once:
    title: Cheaper than the reference from the start
    origin: computed
    inputs: {I: 9000 €, I_ref: 10000 €, C: [100, 100], d: 0.04}
    expect: {NPV: 1188.60946746, IRR: undefined, PB: 0, ROI: undefined}
    warns: no extra investment
  large_exports:
    title: Exports outweigh all use
    origin: computed
    inputs:
      El_grid: 2000 kWh/a
      El_PV: 20000 kWh/a
      El_exp: 16000 kWh/a
      E_amb: 0 kWh/a
      f_grid_nren: 2
      f_grid_tot: 2.5
      f_exp_nren: 2
      f_exp_tot: 2.5
      refrigerant: R32
      m: 2 kg
      L: 0.04 kg/a
      alpha_recovery: 0.7
      n_op: 15 a
      beta: 0.3 kg/kWh
    expect:
      PE_nren: -28000
      PE_tot: -35000
      RER_onsite: 0.555555555556
      RER_distant: undefined
      TEWI: -62190
    warns: no primary energy is left
  divided_by_eq24:
    title: Example J6 with eq. 24 as the divisor
    origin: computed
    variant: as_printed
    inputs:
      El_grid: 19 kWh/a
      El_PV: 40 kWh/a
      El_exp: 0 kWh/a
      E_amb: 131 kWh/a
      f_grid_nren: 2
      f_grid_tot: 2.5
      f_exp_nren: 2
      f_exp_tot: 2.5
    expect: {RER_onsite: 3.8, RER_distant: 3.8}
  net_zero_by_eq24:
    title: Eq. 24 gives no divisor for a building that exports as much as it buys
    origin: computed
    variant: as_printed
    inputs: {dt: [1, 1, 1], P_grid: [0.1, 0.2, 0], P_exp: [0, 0, 0.3], El_PV: 5, E_amb: 0,
             f_grid_nren: 2, f_grid_tot: 2.5, f_exp_nren: 2, f_exp_tot: 2.5}
    expect: {RER_onsite: undefined, RER_distant: undefined}
    warns: eq. 24 is not above 0
  supplied_eq24:
    title: Eq. 25 as printed, from two supplied totals
    origin: computed
    variant: as_printed
    inputs: {PE_ren_onsite: 60, PE_tot: 150}
    expect: {RER_onsite: 0.4}
  all_exported:
    title: A building that uses nothing and exports all its PV electricity
    description: In binary arithmetic 0.1 + 0.2 exceeds 0.3. That remainder must not serve as a divisor.
    origin: computed
    inputs: {dt: [1, 1], P_PV: [0.1, 0.2], El_exp: 0.3, El_grid: 0, El_used: 0, E_amb: 0,
             f_grid_nren: 2, f_grid_tot: 2.5, f_exp_nren: 0, f_exp_tot: 1}
    expect: {eta_el: undefined, RER_onsite: undefined, RER_distant: undefined}
    warns: the divisor is 0
  almost_no_discounting:
    title: A discount rate that differs from 0 only by rounding
    origin: computed
    inputs: {d: [1e-17, -1e-13], sl: 20 a}
    expect: {CRF: [0.05, 0.05]}
