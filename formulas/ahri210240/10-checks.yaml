# These reach the branches, limits and table cells that the other examples leave out. The inputs are
# made up. The results were computed, and the tables copied, apart from these files.
method: ahri210240

examples:
  whole_rating:
    title: A variable-speed heat pump of 3 tons, in cooling and heating
    origin: computed
    inputs: {staging: variable, duty: heat_pump, Q_A_full: 36000, P_A_full: 2900, Q_B_full: 38700,
             P_B_full: 2480, Q_B_low: 12400, P_B_low: 590, Q_F_low: 13600, P_F_low: 420,
             Q_E_int: 20300, P_E_int: 1130, Cd_c: 0.15, Q_H0_low: 13400, P_H0_low: 620,
             Q_H1_low: 10500, P_H1_low: 670, Q_H1_nom: 37000, P_H1_nom: 3050, nom_is_full: false,
             construction: split, Q_H2_int: 17600, P_H2_int: 1390, Q_H3_full: 26500,
             P_H3_full: 3150, Q_H4_full: 21800, P_H4_full: 3020, Cd_h: 0.2, T_off: -10, T_on: -5,
             demand_defrost: true, t_test: 150, t_max: 480}
    expect:
      SEER2: 19.4850238193
      EER2: 12.4137931034
      SEER2_rated: 19.5
      EER2_rated: 12.4
      HSPF2: 9.59548083241
      HSPF2_rated: 9.6
  cooling_two_speeds:
    title: A two-speed unit with its own coefficient at full speed, locked out from a bin on
    origin: computed
    inputs: {staging: two, Q_A_full: 35400, P_A_full: 2810, Q_B_full: 38100, P_B_full: 2430,
             Q_B_low: 21600, P_B_low: 1220, Q_F_low: 23900, P_F_low: 1010, Cd_c: 0.1,
             Cd_c_full: 0.16, T_lock_c: 92}
    expect: {SEER2: 16.5395969388, SEER2_rated: 16.55, EER2_rated: 12.6}
  cooling_variable_default:
    title: A variable-speed heat pump with the default coefficient
    origin: computed
    inputs: {staging: variable, duty: heat_pump, Q_A_full: 24000, P_A_full: 1880, Q_B_full: 25900,
             P_B_full: 1620, Q_B_low: 8100, P_B_low: 370, Q_F_low: 8900, P_F_low: 260,
             Q_E_int: 13400, P_E_int: 720}
    expect:
      SEER2: 20.0704252705
      Pc_j: [50.1497180634, 183.398421271, 325.797799551, 543.172539527, 821.605052016,
             1196.78057748, 1679.40789147, 2020]
  cooling_single_bins:
    title: The bins of a single-speed unit, which its SEER2 does not use
    origin: computed
    inputs: {staging: single, Cd_c: 0.08, Cd_c_full: 0.15, Q_A_full: 35200, P_A_full: 2950,
             Q_B_full: 37900, P_B_full: 2540}
    expect: {SEER2: 14.3244094488, Qc_mean: 12553.1179487, Pc_mean: 881.697368128}
  cooling_caps:
    title: In cooling, only a coefficient above its cap overrides that at full speed
    origin: computed
    inputs: {staging: two, Cd_c: [0.1, 0.1, 0.2, 0.3], Cd_c_full: [0.15, 0.4, 0.15, 0.15]}
    expect: {Cd_c_used: [0.1, 0.1, 0.2, 0.2], Cd_c_full_used: [0.15, 0.2, 0.15, 0.2]}
  cooling_cap_without_Cd:
    title: Without Cd_c, the cap holds at full speed too
    origin: computed
    inputs: {staging: two, Cd_c_full: 0.15}
    expect: {Cd_c_full_used: 0.2}
  cooling_ties:
    title: In cooling, a load that equals a capacity is met at that speed
    origin: computed
    inputs: {staging: two, T_jc: [70, 80, 90], low_barred_c_j: [false, false, true], BLc_j: [10000,
             20000, 20000], Qc_low_j: 10000, Qc_full_j: 20000}
    expect: {mode_c_j: [cycles_low, runs_full, runs_full]}
  heating_caps:
    title: In heating, only a coefficient above its cap overrides that at full speed
    origin: computed
    inputs: {staging: two, Cd_h: [0.1, 0.1, 0.25, 0.3], Cd_h_full: [0.15, 0.4, 0.15, 0.15]}
    expect: {Cd_h_used: [0.1, 0.1, 0.25, 0.25], Cd_h_full_used: [0.15, 0.25, 0.15, 0.25]}
  heating_cap_without_Cd:
    title: Without Cd_h, the cap holds at full speed too
    origin: computed
    inputs: {staging: two, Cd_h_full: 0.15}
    expect: {Cd_h_full_used: 0.25}
  heating_ties:
    title: In heating, a load that equals a capacity is met at that speed
    origin: computed
    inputs: {staging: two, T_j: [50, 40, 30], low_barred_h_j: [false, false, true], BLh_j: [10000,
             20000, 20000], Qh_low_j: 10000, Qh_full_j: 20000}
    expect: {mode_h_j: [cycles_low, runs_full, runs_full]}
  heating_lock_out:
    title: A two-speed unit with an estimated H2_low, the test H4 and a lock-out below 32 °F
    origin: computed
    inputs: {staging: two, Q_A_full: 30000, Q_H0_low: 22000, P_H0_low: 1400, Q_H1_low: 18000,
             P_H1_low: 1330, Q_H1_full: 29000, P_H1_full: 2250, Q_H2_full: 24100, P_H2_full: 2130,
             Q_H3_low: 10500, P_H3_low: 1210, Q_H3_full: 18600, P_H3_full: 1960,
             demand_defrost: false, Q_H4_full: 13900, P_H4_full: 1800, region: V, Cd_h: 0.12,
             Cd_h_full: 0.2, T_lock_h: 32}
    expect: {HSPF2: 7.04922397842, HSPF2_rated: 7.05, Q_H2_low: 13500, P_H2_low: 1262.77}
  heating_without_H3_low:
    title: A lock-out below 40 °F makes the test H3_low unnecessary
    origin: computed
    inputs: {staging: two, Q_A_full: 30000, Q_H0_low: 22000, P_H0_low: 1400, Q_H1_low: 18000,
             P_H1_low: 1330, Q_H1_full: 29000, P_H1_full: 2250, Q_H2_full: 24100, P_H2_full: 2130,
             Q_H3_full: 18600, P_H3_full: 1960, demand_defrost: false, Cd_h: 0.12, T_lock_h: 40}
    expect: {HSPF2: 8.42095979396}
  heating_single_with_H4:
    title: A single-speed unit with the test H4, in region V
    origin: computed
    inputs: {staging: single, Q_A_full: 35200, Q_H1_full: 34400, P_H1_full: 2790, Q_H2_full: 27300,
             P_H2_full: 2610, Q_H3_full: 21000, P_H3_full: 2430, demand_defrost: false,
             Q_H4_full: 14100, P_H4_full: 2260, region: V}
    expect: {HSPF2: 6.27129188255}
  nominal_is_full:
    title: A variable-speed unit whose nominal speed is its full speed
    origin: computed
    inputs: {staging: variable, Q_A_full: 24000, Q_H0_low: 9000, P_H0_low: 400, Q_H1_low: 7000,
             P_H1_low: 440, Q_H1_nom: 25000, P_H1_nom: 2010, Q_H2_int: 12400, P_H2_int: 900,
             Q_H3_full: 17500, P_H3_full: 2100, demand_defrost: false, nom_is_full: true}
    expect:
      HSPF2: 9.54379159812
      Q_H1_full: 25000
      P_H1_full: 2010
      Q_H2_full: 19800
      P_H2_full: 2015.31
  estimated_split:
    title: A split system with an estimated H1_full, whose lowest speed rises in the cold
    origin: computed
    inputs: {staging: variable, Q_A_full: 24000, Q_H0_low: 9000, P_H0_low: 400, Q_H1_low: 7000,
             P_H1_low: 440, Q_H1_nom: 25000, P_H1_nom: 2010, Q_H2_int: 12400, P_H2_int: 900,
             Q_H3_full: 17500, P_H3_full: 2100, demand_defrost: false, nom_is_full: false,
             construction: split, limits_min_speed: true}
    expect: {HSPF2: 9.45761352797, Q_H1_full: 28210, P_H1_full: 2386.65}
  estimated_package:
    title: A single package with an estimated H1_full and the test H4, in region V
    origin: computed
    inputs: {staging: variable, Q_A_full: 24000, Q_H0_low: 9000, P_H0_low: 400, Q_H1_low: 7000,
             P_H1_low: 440, Q_H1_nom: 25000, P_H1_nom: 2010, Q_H2_int: 12400, P_H2_int: 900,
             Q_H3_full: 17500, P_H3_full: 2100, demand_defrost: false, Q_H4_full: 15100,
             P_H4_full: 1980, nom_is_full: false, construction: package, region: V}
    expect: {HSPF2: 7.95827968735, Q_H1_full: 31255}
  variable_curves:
    title: The curves of a variable-speed unit at and beside the ends of their pieces
    origin: computed
    inputs: {staging: variable, Q_H0_low: 9000, P_H0_low: 400, Q_H1_low: 7000, P_H1_low: 440,
             Q_H1_nom: 25000, P_H1_nom: 2010, Q_H2_int: 12400, P_H2_int: 900, Q_H3_full: 17500,
             P_H3_full: 2100, Q_H1_full: 28000, P_H1_full: 2350, Q_H2_full: 22600, P_H2_full: 2180,
             Q_H4_full: 15100, P_H4_full: 1980, limits_min_speed: true, T_j: [48, 47.2, 47, 46.9,
             45, 44.9, 35.2, 35, 34.9, 17.1, 17, 5.02, 5, 4.9]}
    expect:
      Qh_full_j: [25312.5, 25062.5, 25000, 24968.75, 24375, 25405, 22656.6666667, 22600,
                  22571.6666667, 17528.3333333, 17500, 15104, 15100, 15065]
      Ph_full_j: [2017.12765957, 2011.42553191, 2010, 2009.28723404, 1995.74468085, 2224,
                  2180.88888889, 2180, 2179.55555556, 2100.44444444, 2100, 1980.2, 1980,
                  1979.16666667]
      Qh_low_j: [7133.33333333, 7026.66666667, 7000, 7045, 7900, 7945, 12310, 12400, 12380.5620155,
                 8920.60077519, 8901.1627907, 6572.49224806, 6568.60465116, 6549.16666667]
      Ph_low_j: [437.333333333, 439.466666667, 440, 443.833333333, 516.666666667, 520.5,
                 892.333333333, 900, 900.088472547, 915.836586001, 915.925058548, 926.524069737,
                 926.541764247, 926.630236794]
  two_speed_curves:
    title: The curves of a two-speed unit at and beside the ends of their pieces
    origin: computed
    inputs: {staging: two, Q_H0_low: 22000, P_H0_low: 1400, Q_H1_low: 18000, P_H1_low: 1330,
             Q_H1_full: 29000, P_H1_full: 2250, Q_H2_full: 24100, P_H2_full: 2130, Q_H3_low: 10500,
             P_H3_low: 1210, Q_H3_full: 18600, P_H3_full: 1960, Q_H2_low: 13900, P_H2_low: 1290,
             T_j: [40, 39.9, 17.1, 17, 2]}
    expect:
      Qh_full_j: [25627.7777778, 25597.2222222, 18630.5555556, 18600, 13400]
      Ph_full_j: [2177.22222222, 2176.27777778, 1960.94444444, 1960, 1815]
      Qh_low_j: [16133.3333333, 14825.5555556, 10518.8888889, 10500, 6750]
      Ph_low_j: [1297.33333333, 1311.77777778, 1210.44444444, 1210, 1150]
  cut_out:
    title: The compressor is off at T_off, and runs half of the time at T_on
    origin: computed
    inputs: {T_j: [17, 12, 7, 2], T_off: 2, T_on: 7, EERh_j: [3.413, 3.41, 8, 8]}
    expect: {delta_j: [1, 0, 0.5, 0]}
  cut_in_by_default:
    title: Without T_on, the compressor cuts in where it cuts out
    origin: computed
    inputs: {T_j: [7, 2], T_off: 2, EERh_j: 8}
    expect: {T_on: 2, delta_j: [1, 0]}
  cut_in_too_low:
    title: A cut-in below the cut-out has no effect
    origin: computed
    inputs: {T_j: [7, 2], T_off: 2, T_on: -5, EERh_j: 8}
    expect: {delta_j: [1, 0]}
    warns: ["lower than T_off"]
  deciding_efficiency:
    title: Each way of running has its efficiency for the cut-out
    origin: computed
    inputs: {staging: two, T_j: [50, 40, 30, 20], mode_h_j: [cycles_low, alternates, cycles_full,
             runs_full], Qh_low_j: 12000, Ph_low_j: 1000, Qh_full_j: 20000, Ph_full_j: 2000}
    expect: {EERh_j: [12, 12, 10, 10]}
  defrost_limits:
    title: The times count from 90 min and up to 720 min
    origin: computed
    inputs: {demand_defrost: true, t_test: [60, 405, 783], t_max: 900}
    expect: {F_def: [1.03, 1.015, 0.997]}
    warns: ["below 1"]
  intermediate_beyond_full:
    title: An intermediate capacity above the full one is used, with a warning
    origin: computed
    inputs: {staging: variable, Q_F_low: 9000, Q_B_low: 9000, Q_B_full: 24000, Q_A_full: 24000,
             Q_E_int: 27000}
    expect: {N_Qc: 1.2}
    warns: ["does not lie between"]
  only_cools:
    title: An air conditioner has no HSPF2
    origin: computed
    inputs: {duty: cooling_only}
    expect: {HSPF2: undefined}
  H2_full_left_out:
    title: A single-speed unit gets no estimate for H2_full
    origin: computed
    inputs: {staging: single}
    expect: {Q_H2_full: undefined}
    warns: ["Only a variable-speed unit"]
  half_of_H4:
    title: Either result of the test H4 makes it count
    origin: computed
    inputs: {Q_H4_full: 15000}
    expect: {has_H4: true}
  no_load_when_mild:
    title: Above T_zl there is no heating load
    origin: computed
    inputs: {staging: single, Q_A_full: 30000, T_j: [57, 55, 5]}
    expect: {BLh_j: [0, 0, 34500]}
  regions:
    title: The table of the regions
    origin: computed
    inputs: {region: [I, II, III, IV, V, VI]}
    expect:
      T_od: [37, 27, 17, 5, -10, 30]
      T_zl: [58, 57, 56, 55, 55, 57]
      C: [1.1, 1.06, 1.3, 1.15, 1.16, 1.11]
      C_vs: [1.03, 0.99, 1.21, 1.07, 1.08, 1.03]
  bins_of_region_I:
    title: The shares of the bins in region I
    origin: computed
    inputs: {region: I}
    expect:
      n_j: [0, 0.239, 0.194, 0.129, 0.081, 0.041, 0.019, 0.005, 0.001, 0, 0, 0, 0, 0, 0, 0, 0, 0]
  bins_of_region_II:
    title: The shares of the bins in region II
    origin: computed
    inputs: {region: II}
    expect:
      n_j: [0, 0, 0.163, 0.143, 0.112, 0.088, 0.056, 0.024, 0.008, 0.002, 0, 0, 0, 0, 0, 0, 0, 0]
  bins_of_region_III:
    title: The shares of the bins in region III
    origin: computed
    inputs: {region: III}
    expect:
      n_j: [0, 0, 0.138, 0.137, 0.135, 0.118, 0.092, 0.047, 0.021, 0.009, 0.005, 0.002, 0.001, 0, 0,
            0, 0, 0]
  bins_of_region_VI:
    title: The shares of the bins in region VI
    origin: computed
    inputs: {region: VI}
    expect:
      n_j: [0, 0, 0.215, 0.204, 0.141, 0.076, 0.034, 0.008, 0.003, 0, 0, 0, 0, 0, 0, 0, 0, 0]
  bins_of_region_IV:
    title: The shares of the bins in region IV
    origin: computed
    inputs: {region: IV}
    expect:
      n_j: [0, 0, 0.103, 0.093, 0.1, 0.109, 0.126, 0.087, 0.055, 0.036, 0.026, 0.013, 0.006, 0.002,
            0.001, 0, 0, 0]
  bins_of_region_V:
    title: The shares of the bins in region V
    origin: computed
    inputs: {region: V}
    expect:
      n_j: [0, 0, 0.086, 0.076, 0.078, 0.087, 0.102, 0.094, 0.074, 0.055, 0.047, 0.038, 0.029,
            0.018, 0.01, 0.005, 0.002, 0.001]
