# Results of other programs: AHRI's web calculator and the tests of teeeeooo/predictor_v3, as that
# repository records them, and runs of bigladder/resdx at c671051. resdx has its own EER_res.
method: ahri210240

examples:
  calculator_cooling:
    title: AHRI's calculator for a two-speed unit whose Cd_c is above its cap
    ref: W, dual_stage_seer2_synthetic_01
    origin: published
    inputs: {staging: two, duty: heat_pump, Cd_c: 0.24, Cd_c_full: 0.18, Q_A_full: 48000,
             P_A_full: 4300, Q_B_full: 52000, P_B_full: 3900, Q_B_low: 30000, P_B_low: 2200,
             Q_F_low: 34000, P_F_low: 2500}
    expect:
      SEER2: {value: 12.4540352056775, tol: 0.000000001}
      Qc_mean: {value: 17117.2027972028, tol: 0.000001}
      Pc_mean: {value: 1374.4302560988, tol: 0.0000001}
      BLc_j: {value: [2909.09090909091, 10181.8181818182, 17454.5454545455, 24727.2727272727, 32000,
              39272.7272727273, 46545.4545454545, 53818.1818181818], tol: 0.000001}
  calculator_heating:
    title: AHRI's calculator for a two-speed unit with the full defrost credit
    ref: W, dual_stage_hspf2_synthetic_01
    origin: published
    inputs: {staging: two, Q_A_full: 30000, Cd_h: 0.18, Cd_h_full: 0.22, Q_H0_low: 22000,
             P_H0_low: 1450, Q_H1_full: 25000, P_H1_full: 1800, Q_H1_low: 18000, P_H1_low: 1350,
             Q_H2_full: 21500, P_H2_full: 1900, Q_H2_low: 14500, P_H2_low: 1450, Q_H3_full: 19500,
             P_H3_full: 2100, Q_H3_low: 10500, P_H3_low: 1600, F_def: 1.03}
    expect:
      HSPF2: {value: 8.5695257081792, tol: 0.000000001}
      Qh_mean: {value: 10398.99, tol: 0.000001}
      Ph_mean: {value: 934.5634003919118, tol: 0.0000001}
      RH_mean: {value: 315.32604095452024, tol: 0.0000001}
      Qh_low_j: {value: [22000, 20666.6666666667, 19333.3333333333, 18000, 16666.6666666667,
                 14944.4444444444, 13833.3333333333, 12722.2222222222, 11611.1111111111, 10500,
                 9250, 8000, 6750, 5500, 4250, 3000, 1750, 500], tol: 0.000001}
  heating_in_2026:
    title: The same two-speed unit by the 2026 edition
    ref: P, a test
    origin: published
    variant: edition_2026
    inputs: {staging: two, Q_A_full: 30000, Cd_h: 0.18, Cd_h_full: 0.22, Q_H0_low: 22000,
             P_H0_low: 1450, Q_H1_full: 25000, P_H1_full: 1800, Q_H1_low: 18000, P_H1_low: 1350,
             Q_H2_full: 21500, P_H2_full: 1900, Q_H2_low: 14500, P_H2_low: 1450, Q_H3_full: 19500,
             P_H3_full: 2100, Q_H3_low: 10500, P_H3_low: 1600, F_def: 1.03, T_off: -40, T_on: -40}
    expect:
      HSPF2: {value: 8.56889212463095, tol: 0.000000001}
      RH_mean: {value: 315.41845773088437, tol: 0.0000001}
      HSPF2_rated: {value: 8.55, tol: 0.000000001}
  variable_heat_pump_cooling:
    title: A variable-speed heat pump in cooling
    ref: P, a test
    origin: published
    inputs: {staging: variable, duty: heat_pump, Q_A_full: 36000, P_A_full: 3000, Q_B_full: 30000,
             P_B_full: 2200, Q_B_low: 18000, P_B_low: 1200, Q_E_int: 24000, P_E_int: 1700,
             Q_F_low: 12000, P_F_low: 900}
    expect:
      SEER2: {value: 13.677, tol: 0.0005}
      EER2: {value: 12.0, tol: 0.000000001}
      Qc_mean: {value: 11961.491, tol: 0.0005}
      Pc_mean: {value: 874.552, tol: 0.0005}
  single_speed:
    title: A single-speed heat pump that defrosts on demand
    ref: a run of R
    origin: computed
    inputs: {staging: single, duty: heat_pump, Q_A_full: 35200, P_A_full: 2950, Q_B_full: 37900,
             P_B_full: 2540, Q_H1_full: 34400, P_H1_full: 2790, Q_H2_full: 27300, P_H2_full: 2610,
             Q_H3_full: 21000, P_H3_full: 2430, Cd_c: 0.08, Cd_h: 0.12, demand_defrost: true,
             t_test: 180, t_max: 480, EER_res: 3.4121411565}
    expect:
      SEER2: {value: 14.324409449, tol: 0.00000001}
      EER2: {value: 11.93220339, tol: 0.00000001}
      HSPF2: {value: 7.929614668, tol: 0.00000001}
  single_speed_region_V:
    title: The same unit in region V, with a cut-out and a COP below 1 in the coldest bins
    ref: a run of R
    origin: computed
    inputs: {staging: single, Q_A_full: 35200, Q_H1_full: 34400, P_H1_full: 2790, Q_H2_full: 27300,
             P_H2_full: 2610, Q_H3_full: 21000, P_H3_full: 2430, region: V, demand_defrost: false,
             T_off: -20, T_on: -5, EER_res: 3.4121411565}
    expect: {HSPF2: {value: 6.439728538, tol: 0.00000001}}
  cooling_lock_out:
    title: A two-speed unit that locks out low speed from 90 °F on
    ref: a run of R
    origin: computed
    inputs: {staging: two, duty: heat_pump, Cd_c: 0.11, Q_A_full: 35400, P_A_full: 2810,
             Q_B_full: 38100, P_B_full: 2430, Q_B_low: 27600, P_B_low: 1520, Q_F_low: 29900,
             P_F_low: 1230, T_lock_c: 90, Cd_c_full: 0.11}
    expect:
      SEER2: {value: 16.777668973, tol: 0.00000001}
      EER2: {value: 12.597864769, tol: 0.00000001}
  variable_air_conditioner:
    title: A variable-speed air conditioner
    ref: a run of R
    origin: computed
    inputs: {staging: variable, duty: cooling_only, Cd_c: 0.15, Q_A_full: 24000, P_A_full: 1880,
             Q_B_full: 25900, P_B_full: 1620, Q_B_low: 8100, P_B_low: 370, Q_F_low: 8900,
             P_F_low: 260, Q_E_int: 13400, P_E_int: 720}
    expect:
      SEER2: {value: 19.993378892, tol: 0.00000001}
      EER2: {value: 12.765957447, tol: 0.00000001}
  variable_heating:
    title: A variable-speed heat pump with the test H4 and a cut-out at 3 °F
    ref: a run of R
    origin: computed
    inputs: {staging: variable, Q_A_full: 24000, Cd_h: 0.15, limits_min_speed: false,
             demand_defrost: true, t_test: 60, t_max: 900, Q_H0_low: 9000, P_H0_low: 400,
             Q_H1_low: 7000, P_H1_low: 440, Q_H1_nom: 27000, P_H1_nom: 2250, Q_H1_full: 27000,
             P_H1_full: 2250, Q_H2_int: 12400, P_H2_int: 900, Q_H2_full: 22600, P_H2_full: 2180,
             Q_H3_full: 19000, P_H3_full: 2100, Q_H4_full: 15100, P_H4_full: 1980, T_off: 3,
             T_on: 10, EER_res: 3.4121411565}
    expect: {HSPF2: {value: 10.000647876, tol: 0.00000001}}
