# Only Table 1 can be tried against the paper. All other inputs are made up, and their results were
# computed apart from these files.
method: tdhp

examples:
  table1:
    title: Both ends of each step of the cooling water temperature
    ref: Table 1
    origin: printed
    inputs:
      T_j: [16, 21, 22, 26, 27, 31, 32, 36, 37, 40]
    expect:
      T_HR: [25, 25, 28, 28, 30, 30, 33, 33, 35, 35]

  integrated_pumps:
    title: Rating point with integrated pumps
    origin: computed
    inputs: &rating_point
      Qdot_H: 26
      Qdot_C: 10
      Qdot_in: 16
      Qdot_lp: 0.05
      P_in: 0.6
      P_lp: [0.05, 0.1, 0.08]
      pump: integrated
    expect:
      COP_th: 1.621875
      EER_th: 0.628125
      COP_el: 70.1351351351
      EER_el: 27.1621621622
  external_pumps:
    title: Rating point with external pumps
    origin: computed
    inputs:
      Qdot_H: 26
      Qdot_C: 10
      Qdot_in: 16
      Qdot_lp: 0.05
      P_in: 0.6
      P_lp: [0.05, 0.1, 0.08]
      pump: external
    expect:
      COP_th: 1.628125
      EER_th: 0.621875
      COP_el: 31.3855421687
      EER_el: 11.9879518072
  printed_signs:
    title: Integrated pumps with the printed signs
    origin: computed
    variant: as_printed
    inputs: *rating_point
    expect:
      COP_th: 1.628125
      EER_th: 0.628125
      COP_el: 31.3855421687
      EER_el: 27.1621621622
  pumps_too_large:
    title: The pump correction exceeds the measured power
    origin: computed
    inputs: {Qdot_C: 10, Qdot_lp: 0, P_in: 0.2, P_lp: [0.1, 0.2], pump: integrated}
    expect: {EER_el: -100}
    warns: not positive

  weather:
    title: Weather into bins, with ties and with rows beyond the outer bins
    origin: computed
    inputs:
      T_j: [20, 21, 22, 23]
      G_i: [0, 400, 800]
      T_amb: [12, 20.4, 20.5, 21.5, 21.49, 22.5, 22.2, 30, 21, 21]
      G_t: [-2, 199, 200, 600, 599, 1100, 0, 810, 0, 150]
    expect:
      h_ij: [[2, 0, 0], [2, 2, 0], [1, 0, 1], [0, 0, 2]]
      h_j: [2, 4, 2, 2]
    warns: [half a step, "8760"]
  heating_season:
    title: Heating season with a backup heater in the coldest bin
    origin: computed
    inputs:
      h_j: [100, 900, 2000, 1500]
      Qdot_H_j: [18, 13, 8, 4]
      Qdot_H_tdhp: [14, 13, 8, 4]
      COP_th_j: [1.2, 1.35, 1.5, 1.55]
      COP_el_j: [25, 28, 22, 15]
      P_bu_H: [4, 0, 0, 0]
      Q_DHW: 2500
      PF_DHW_th: 1.1
      PF_DHW_el: 15
      Q_aux_H: 150
      E_aux_H: 90
    expect:
      Q_H: 35500.0
      SCOP_on_th: 1.45665122435
      SCOP_on_el: 17.7399780643
      SCOP_th: 1.41824410479
      SCOP_el: 16.8305688226
  output_above_load:
    title: The unit's capacity is given in place of its output
    origin: computed
    inputs: {h_j: [100, 900], Qdot_H_j: [10, 5], Qdot_H_tdhp: [10, 10], COP_th_j: [1.25, 1.25]}
    expect: {SCOP_on_th: 0.6875}
    warns: more heat than the load
  cooling_season:
    title: Cooling season on firm heat
    origin: computed
    inputs:
      T_j: [14, 18, 22, 27, 32, 37]
      P_nom: 10
      T_0: 16
      T_nom: 32
      C_c: 0.9
      T_HR_test: [26, 30, 34]
      PLR_test: [0.4, 0.7, 1]
      P_max_test: [12, 11, 9]
      EER_th_test: [[0.66, 0.74, 0.72], [0.62, 0.7, 0.69], [0.55, 0.63, 0.62]]
      EER_el_test: [[10, 16, 22], [9, 14, 20], [7, 12, 16]]
      EER_bu: 3
      h_j: [1200, 1200, 1120, 770, 250, 21]
      Q_aux_C: 100
      E_aux_C: 60
    expect:
      Qdot_C_j: [0, 1.25, 3.75, 6.875, 10, 13.125]
      P_max: [12, 12, 11.5, 11, 9.5, 9]
      PLR: [0, 0.104166666667, 0.326086956522, 0.625, 1, 1]
      f_cyc: [1, 0.778816199377, 0.977835723598, 1, 1, 1]
      EER_th_j: [0.66, 0.514018691589, 0.625814863103, 0.68, 0.6375, 0.62]
      EER_el_j: [10, 7.78816199377, 9.28943937419, 12.75, 17, 16]
      SEER_on_th: 0.642087938849
      SEER_on_el: 10.7406892135
      SEER_th: 0.639107677715
      SEER_el: 10.2604732792
    warns: outside T_HR_test

  solar_season:
    title: The same chiller on the paper's flat plate collector
    origin: computed
    inputs: &solar_plant
      T_j: [14, 18, 22, 27, 32, 37]
      P_nom: 10
      T_0: 16
      T_nom: 32
      C_c: 0.9
      T_HR_test: [26, 30, 34]
      PLR_test: [0.4, 0.7, 1]
      P_max_test: [12, 11, 9]
      EER_th_test: [[0.66, 0.74, 0.72], [0.62, 0.7, 0.69], [0.55, 0.63, 0.62]]
      EER_el_test: [[10, 16, 22], [9, 14, 20], [7, 12, 16]]
      EER_bu: 3
      G_i: [0, 300, 600, 900]
      h_ij:
        - [900, 200, 80, 20]
        - [700, 300, 150, 50]
        - [500, 250, 250, 120]
        - [200, 150, 220, 200]
        - [30, 30, 80, 110]
        - [1, 2, 6, 12]
      eta_0: 0.8
      a_1: 3.3
      a_2: 0.015
      T_m: 85
      G_nom: 800
      eta_coll_nom: 0.5
      EER_nom: 0.7
    expect:
      A_spec: 3.57142857143
      A_col: 35.7142857143
      Q_sol: 14742.2303571
      Q_C_ch_j: [0, 923.636515354, 2401.54330415, 3594.74228571, 1754.31575893, 180.260571429]
      Q_bu_j: [0, 576.363484646, 1798.45669585, 1699.00771429, 745.684241071, 95.3644285714]
      Q_C: 13769.375
      Q_C_ch: 8854.49843558
      Q_bu: 4914.87656442
      Q_dr_ch: 13963.3553571
      Q_el_ch: 773.520860432
      Q_el_tot: 2411.81304857
      SEER_el_tot: 5.70913861178
      SEER_el_ch: 11.447006653
      SEER_th_ch: 0.634123977304
      F_sol: 0.643057396256
      fsav_el: 0.474526683621
  solar_as_printed:
    title: The same with eq. 18 as printed
    origin: computed
    variant: as_printed
    inputs: *solar_plant
    expect:
      Q_el_tot: 5688.39742485
      SEER_el_tot: 2.42060706586
  solar_no_storage:
    title: The same without pooling the solar heat
    origin: computed
    variant: no_storage
    inputs: *solar_plant
    expect:
      Q_C_ch_j: [0, 250, 1387.5, 2647.348, 1539.65787946, 148.218514286]
      SEER_el_tot: 4.45926367049
      F_sol: 0.433768736326
  backup_alone:
    title: The same without a collector
    origin: computed
    variant: reference
    inputs: *solar_plant
    expect:
      F_sol: 0.0
      SEER_el_tot: 3.0
      SEER_el_ch: undefined
      fsav_el: 0.0
  two_sets_of_hours:
    title: The hours of the load are not those of the solar heat
    origin: computed
    inputs: {G_i: [0, 500], h_ij: [[100, 200]], h_j: [250], eta_coll: [[0, 0.4]], A_col: 10}
    expect: {Q_sol: 400}
    warns: not the row sums

  monitored_year:
    title: A monitored year
    origin: computed
    inputs:
      Q_out.unit: 12000
      Q_in.unit: 18500
      E_in.unit: 600
      Q_out.system: 11400
      Q_in.system: 21000
      E_in.system: 1900
      f_prim_th: 0.2
      f_prim_el: 2.5
    expect:
      SPF_th.unit: 0.648648648649
      SPF_el.unit: 20.0
      SPF.unit: 0.628272251309
      SPF_th.system: 0.542857142857
      SPF_el.system: 6.0
      SPF.system: 0.497816593886
      PER: 1.27374301676
