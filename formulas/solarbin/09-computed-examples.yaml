# The slides print none of these results. They were computed apart from these files.
method: solarbin

examples:
  reference_climate:
    title: The sheet's kit in the reference climate
    origin: computed
    inputs: &sheet_kit
      eta_0: 0.6699
      a_1: 0.8185
      a_2: 0.00488
      T_col: 75
      A_col: 6.4
      f_col: 0.8
      P_design: 1
      P_dhw: 0.20417
      EER_th_test: [0.55, 0.5, 0.4, 0.2]
      EER_el_test: [7, 6, 4, 3]
      acc_test: [1, 1, 0.90445, 0.87401]
      eta_sto_test: [0, 0.61535, 0.80993, 0.83725]
      EER_bu: 3
    expect:
      Q_col: 2475.56080159
      Q_rej: 117.617139249
      Q_loss: 870.27988042
      Q_heat: 1487.66378192
      Q_dhw: 192.763356092
      Q_drive: 1294.90042583
      Q_c: 1714.47368421
      Q_used: 545.70012107
      E_el: 115.100033264
      SEER_th: 0.421422458582
      SEER_el: 4.74109438193
      F_sol: 0.318290170386
      F_hours: 0.227611291189
      label_class: B
      SEER_el_tot: 3.39707451397
      fsav_el: 0.116887195833
  losses_added:
    title: The same with the plus sign in the gain
    origin: computed
    variant: as_printed
    inputs: *sheet_kit
    expect:
      Q_col: 4776.53722614
      Q_used: 873.885674625
      F_sol: 0.509710754194
  sheet_with_backup:
    title: The sheet with a backup chiller
    origin: computed
    variant: spreadsheet
    inputs:
      EER_bu: 3
    expect:
      SEER_th: 0.407936031045
      SEER_el: 4.60948845383
      F_sol: 0.339938544495
      label_class: B
      SEER_el_tot: 3.40404616167
      fsav_el: 0.118695852665

  own_climate:
    title: Own bins, a store with a UA, full cover in some bins, and hours above 40 °C
    origin: computed
    inputs: &own_plant
      T_j: [15, 18, 23, 28, 33, 38, 41]
      h_j: [300, 500, 900, 700, 250, 40, 5]
      H_j: [30, 90, 400, 380, 160, 28, 4]
      eta_0: 0.78
      a_1: 1.5
      a_2: 0.007
      T_col: 80
      A_col: 60
      P_design: 10
      P_dhw: 0.5
      EER_th_test: [0.7, 0.68, 0.62, 0.5]
      EER_el_test: [11, 10, 8, 6]
      acc_test: [0.85, 0.9, 0.95, 1]
      UA: 12
      T_room: 20
      T_sto_test: [70, 75, 80, 80]
      EER_bu: 3.2
    expect:
      eta_sto_j: [0.890728256107, 0.890728256107, 0.929493514548, 0.961151836626, 0.969505276071,
                  0.972489872834, 0.972489872834]
      P_demand: [0.5, 2.0037593985, 5.85495716034, 10.3071265119, 16.827314637, 58.3947368421,
                 undefined]
      f_j: [0, 0.464573229366, 1, 1, 1, 0.470286530994, 0]
      P_cool: [0, 0.489024451964, 7.70641163314, 10.9550631427, 12.635435781, 5.44542299045, 0]
      P_used: [0, 0.489024451964, 3.68421052632, 6.31578947368, 8.94736842105, 5.44542299045, 0]
      Q_col: 34697.2377
      Q_rej: 2721.08214
      Q_loss: 1572.2618675
      Q_heat: 30403.8936925
      Q_dhw: 1050.54903796
      Q_drive: 17204.66644
      Q_c: 11028.9473684
      Q_used: 10436.0133561
      E_el: 1263.15105787
      SEER_th: 0.606580394484
      SEER_el: 8.26188862456
      F_sol: 0.946238385905
      F_hours: 0.779628228543
      label_class: A++
      SEER_el_tot: 7.61434716472
      fsav_el: 0.579740727501
    warns: T_stop
  backup_alone:
    title: The same without a collector
    origin: computed
    variant: reference
    inputs: *own_plant
    expect:
      Q_col: 0.0
      Q_used: 0.0
      SEER_el: undefined
      E_tot: 3446.54605263
      SEER_el_tot: 3.2
      fsav_el: 0.0
  empty_bin:
    title: The test point at 35 °C falls on a bin without hours
    origin: computed
    inputs:
      T_j: [20, 25, 30, 35]
      h_j: [500, 400, 100, 0]
      P_col: [1, 2, 3, 0]
      acc_test: [1, 1, 0.9, 0.9]
    expect: {P_acc: [1, 2, 2.7, 0]}
    warns: no hours

  reference_totals:
    title: Without weather, the bins are those of the reference climate
    origin: computed
    inputs: {P_design: 19 kW}
    expect: {Q_c: 32575}
  weather:
    title: Weather into bins, with a tie, a dim row, and rows beyond both ends
    origin: computed
    inputs:
      T_j: [20, 21, 22]
      T_amb: [12, 20.4, 20.5, 21, 21.2, 22, 30]
      G_t: [500, 400, 600, 100, 300, 800, 900]
      G_mini: 100 W/m²
    expect:
      h_j: [1, 2, 1]
      H_j: [0.4, 0.9, 0.8]
    warns: [too warm, "8760"]

  irradiation_in_Wh:
    title: Irradiation typed in Wh/m², and some in a bin without hours
    origin: computed
    inputs: {T_j: [25, 30], h_j: [400, 0], H_j: [160000, 50000]}
    expect: {G_j: [400000, 0]}
    warns: [more than the sun gives, irradiation but no hours]
  design_above_stop:
    title: A design temperature above that at which the chiller stops
    origin: computed
    inputs: {T_j: [25, 30], h_j: [400, 100], T_design: 42}
    expect: {fade: [0, 0]}
    warns: not below T_stop
  design_below_test:
    title: A design temperature below the warmest test point
    origin: computed
    inputs: {T_j: [30, 35], h_j: [400, 100], T_design: 30, EER_th_test: [0.55, 0.5, 0.4, 0.2]}
    expect: {EER_th: [0.4, 0.1]}
    warns: below the warmest test point
