# These reach the branches, limits and table cells that the other examples leave out. The inputs are
# made up. The results were computed, and the tables copied, apart from these files.
method: ecodesign

examples:
  colder_season:
    title: The colder climate, with point G and two bins below the operation limit
    origin: computed
    inputs: {climate: colder, unit_type: air_water, T_biv: -10, TOL: -20, P_designh: 10, Pdh_G: 6.5,
             COP_G: 2.2, Pdh_A: 6.4, COP_A: 3, Pdh_B: 4.5, COP_B: 4.1, Pdh_C: 3.4, COP_C: 5.2,
             Pdh_D: 3.8, COP_D: 6.5, Pdh_biv: 6.8, COP_biv: 2.6, Pdh_TOL: 5, COP_TOL: 1.8}
    expect: {SCOP_on: 3.31560696837, H_bins: 2464.76315789}
  colder_season_without_band:
    title: The same when any surplus cycles, even 0.5 % at point A
    origin: computed
    variant: no_band
    inputs: {climate: colder, unit_type: air_water, T_biv: -10, TOL: -20, P_designh: 10, Pdh_G: 6.5,
             COP_G: 2.2, Pdh_A: 6.08, COP_A: 3, Pdh_B: 4.5, COP_B: 4.1, Pdh_C: 3.4, COP_C: 5.2,
             Pdh_D: 3.8, COP_D: 6.5, Pdh_biv: 6.8, COP_biv: 2.6, Pdh_TOL: 5, COP_TOL: 1.8}
    expect: {SCOP_on: 3.31521945522}
  capacity_between_points:
    title: The capacity of that unit between its points
    origin: computed
    inputs: {climate: colder, unit_type: air_water, T_biv: -10, TOL: -20, P_designh: 10, Pdh_G: 6.5,
             COP_G: 2.2, Pdh_A: 6.4, COP_A: 3, Pdh_B: 4.5, COP_B: 4.1, Pdh_C: 3.4, COP_C: 5.2,
             Pdh_D: 3.8, COP_D: 6.5, Pdh_biv: 6.8, COP_biv: 2.6, Pdh_TOL: 5, COP_TOL: 1.8,
             T_j: [-18, -12, -2, 5, 9]}
    expect: {Pdh_j: [5.6, 6.68, 5.34444444444, 3.84, 3.56]}
  warmer_season:
    title: An air conditioner whose bivalent point replaces point C. Point G is too cold to count
    origin: computed
    inputs: {climate: warmer, unit_type: air_air, T_biv: 7, TOL: 2, P_designh: 10, Pdh_G: 6.5,
             COP_G: 2.2, Pdh_B: 4.5, COP_B: 4.1, Pdh_C: 3.4, COP_C: 5.2, Pdh_D: 3.8, COP_D: 6.5,
             Pdh_biv: 6.8, COP_biv: 2.6, Pdh_TOL: 5, COP_TOL: 1.8}
    expect: {SCOP_on: 3.48488815136}
  average_season:
    title: In the average climate, point G does not count though it is given
    origin: computed
    inputs: {climate: average, unit_type: air_water, T_biv: -5, TOL: -20, P_designh: 10, Pdh_G: 6.5,
             COP_G: 2.2, Pdh_A: 6.4, COP_A: 3, Pdh_B: 4.5, COP_B: 4.1, Pdh_C: 3.4, COP_C: 5.2,
             Pdh_D: 3.8, COP_D: 6.5, Pdh_biv: 6.8, COP_biv: 2.6, Pdh_TOL: 5, COP_TOL: 1.8}
    expect: {SCOP_on: 3.89317202037, is_used_point: [false, true, true, true, true, true, true]}
  half_of_point_G:
    title: Either value of point G makes it count
    origin: computed
    inputs: {climate: colder, T_biv: -10, TOL: -20, Pdh_G: 6}
    expect: {is_used_point: [true, true, true, true, true, true, true]}
  edge_of_the_band:
    title: A capacity of 110 % of the load does not cycle, and one of 110.5 % does
    origin: computed
    inputs:
      unit_type: air_water
      Ph_X: 10
      Pdh_X: [11, 11.05, 11, 11, 11]
      COP_X: 4
      Pc_X: 10
      Pdc_X: [11, 11.05, 20, 40]
      EER_X: 4
    expect:
      COP_part_X: [4, 3.95843641762, 4, 4, 4]
      EER_part_X: [4, 3.95843641762, 3.63636363636, 3.07692307692]
  tiny_COP:
    title: A season is defined while every COP is above 0
    origin: computed
    inputs: {T_j: [0, 15], h_j: [100, 10], Ph_j: [5, 1], elbu_j: 0, COP_j: [4, 0.005]}
    expect: {SCOP_on: 0.24}
  COP_falls_to_zero:
    title: The line through points C and D reaches 0 at 15 °C
    origin: computed
    inputs:
      climate: average
      T_biv: -7
      TOL: -10
      COP_TOL: 2
      COP_biv: 3
      COP_part_X: [2, 3, 4, 8, 3]
      P_designh: 10
      elbu_j: 0
    expect: {SCOP_on: undefined}
  bin_temperatures:
    title: The bins for heating and cooling
    origin: computed
    expect:
      T_j: [-30, -29, -28, -27, -26, -25, -24, -23, -22, -21, -20, -19, -18, -17, -16, -15, -14,
            -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
            10, 11, 12, 13, 14, 15]
      T_jc: [17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38,
             39, 40]
  limits_of_warnings:
    title: The highest bivalent temperature and operation limit of each climate
    origin: computed
    inputs: {climate: [average, colder, warmer]}
    expect: {T_biv_max: [2, -7, 7], TOL_max: [-7, -15, 2]}
  heating_hours:
    title: The hours of each climate, for both duties
    origin: computed
    inputs:
      climate: [average, colder, warmer, average, colder, warmer]
      unit_type: [air_air, air_air, air_air, ground_water, ground_water, ground_water]
      duty: [single, single, single, reversible, reversible, reversible]
      P_designh: 8
      SCOP_on: 4
      P_TO: 30
      P_SB: 15
      P_OFF: 12
      P_CK: 25
    expect:
      Q_HE: [2945.709, 4303.798, 2986.69, 4141.845, 4937.205, 2713.525]
      eta_s: [1.49085626924, 1.53141157183, 1.46998828134, 1.51619686396, 1.51766507569,
              1.49551524309]
  standby_hours:
    title: Standby counts if its hours are supplied
    origin: computed
    inputs: {climate: average, duty: reversible, H_SB: 1000, P_TO: 30, P_SB: 15, P_OFF: 12,
             P_CK: 25}
    expect: {Q_idle_h: 24.845}
  cooling_hours:
    title: The cooling hours of each type of unit
    origin: computed
    inputs:
      unit_type: [air_air, air_water, ground_water]
      duty: reversible
      P_designc: 8
      SEER_on: 5
      P_TO_c: 30
      P_SB_c: 15
      P_OFF_c: 12
      P_CK_c: 25
    expect: {Q_CE: [665.56, 1051.325, 1051.325]}
  every_control:
    title: The points of each control class
    origin: computed
    inputs: {control_class: [none, I, II, III, IV, V, VI, VII, VIII]}
    expect: {TC: [0, 0.01, 0.02, 0.015, 0.02, 0.03, 0.04, 0.035, 0.05]}
  added_heat_pump_no_tank:
    title: A heat pump of growing share beside a boiler, without a tank
    origin: computed
    inputs:
      heater: boiler
      eta_s: 0.9
      eta_sup_hp: 1.4
      V_tank: 0
      P_sup_hp: [0.5, 1.5, 3.5, 4.5, 6.5, 8]
      P_rated: [9.5, 8.5, 6.5, 5.5, 3.5, 2]
    expect: {d_hp: [0.075, 0.2125, 0.4, 0.45, 0.495, 0.5]}
  added_heat_pump_tank:
    title: A heat pump of growing share beside a boiler, with a tank
    origin: computed
    inputs:
      heater: boiler
      eta_s: 0.9
      eta_sup_hp: 1.4
      V_tank: 0.3
      P_sup_hp: [0.5, 1.5, 3.5, 4.5, 6.5, 8]
      P_rated: [9.5, 8.5, 6.5, 5.5, 3.5, 2]
    expect: {d_hp: [0.0925, 0.2675, 0.4475, 0.48, 0.5, 0.5]}
  heat_pump_beside_no_boiler:
    title: An added heat pump counts only beside a boiler
    origin: computed
    inputs: {heater: cogeneration, eta_s: 0.9, eta_sup_hp: 1.4, P_rated: 10, P_sup_hp: 5}
    expect: {d_hp: 0}
  bare_boiler:
    title: With nothing added, a package is its boiler
    origin: computed
    inputs: {heater: boiler, eta_s: 0.9, P_rated: 10, V_tank: 0.3}
    expect: {eta_s_pack: 0.9}
  every_tank:
    title: Collectors beside a cogeneration heater, with each tank
    origin: computed
    inputs:
      heater: cogeneration
      P_rated: 10
      A_sol: 8
      V_tank: 0.5
      eta_col: 0.6
      tank_class: [A+, A, B, C, D, E, F, G]
    expect:
      d_sol: [0.0873991363636, 0.0837191727273, 0.0791192181818, 0.0763592454545, 0.0745192636364,
              0.0745192636364, 0.0745192636364, 0.0745192636364]
  package_rounded_up:
    title: A package is classed after rounding to a whole percent
    origin: computed
    inputs: {application: medium, eta_s_pack: [1.246, 1.244]}
    expect: {class_eta_s_pack: [A++, A+]}
