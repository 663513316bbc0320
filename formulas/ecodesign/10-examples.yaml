# The certificates are declared by the manufacturers and published by Heat Pump KEYMARK. We took
# them from hplib (Tjaden, Hoops and Rösken 2021, doi:10.5281/zenodo.5521597, CC BY 4.0). They are
# among those that agree: SCOP and SEER within 0.5 %, energy within 1 %, eta_s within one point.
method: ecodesign

examples:
  keymark_average:
    title: Mitsubishi Electric PUZ-WM85VAA, whose bivalent point replaces point A
    description: Remark. The class is the one that 811 Annex II gives for the declared efficiency.
    ref: Heat Pump KEYMARK certificate, from hplib
    origin: published
    inputs: {unit_type: air_water, duty: single, climate: average, application: low, P_designh: 8.5,
             T_biv: -7, Pdh_biv: 7.5, COP_biv: 3.1,
             TOL: -20, Pdh_TOL: 7.18, COP_TOL: 2.8,
             Pdh_A: 7.5, COP_A: 3.1, Cdh_A: 0.99,
             Pdh_B: 4.6, COP_B: 4.71, Cdh_B: 0.98,
             Pdh_C: 3.2, COP_C: 6.81, Cdh_C: 0.97,
             Pdh_D: 3.2, COP_D: 9.14, Cdh_D: 0.96,
             P_TO: 15, P_SB: 15, P_OFF: 15, P_CK: 0}
    expect:
      SCOP: {value: 4.89, tol: 0.024}
      Q_HE: {value: 3592, tol: 35.9}
      eta_s: {value: 193, unit: "%", tol: 1}
      class_eta_s: A+++
  keymark_colder:
    title: Bosch CS7001iAW 9 ORMB-S, with point G and a backup that works alone below −17 °C
    ref: Heat Pump KEYMARK certificate, from hplib
    origin: published
    inputs: {unit_type: air_water, duty: reversible, climate: colder, P_designh: 6.5,
             T_biv: -17, Pdh_biv: 5.64, COP_biv: 2.29,
             TOL: -17, Pdh_TOL: 5.64, COP_TOL: 2.29,
             Pdh_G: 5.44, COP_G: 2.43,
             Pdh_A: 3.83, COP_A: 3.56,
             Pdh_B: 2.36, COP_B: 5.16,
             Pdh_C: 1.61, COP_C: 5.93,
             Pdh_D: 1.69, COP_D: 6.17,
             P_TO: 25, P_SB: 17, P_OFF: 17, P_CK: 7}
    expect:
      SCOP: {value: 4.00, tol: 0.02}
      Q_HE: {value: 4001, tol: 40}
      eta_s: {value: 157, unit: "%", tol: 1}
  keymark_warmer:
    title: ELCO AEROTOP SG14, without point A
    ref: Heat Pump KEYMARK certificate, from hplib
    origin: published
    inputs: {unit_type: air_water, duty: single, climate: warmer, P_designh: 9.75,
             T_biv: 2, Pdh_biv: 9.75, COP_biv: 2.88,
             TOL: 2, Pdh_TOL: 9.75, COP_TOL: 2.88,
             Pdh_B: 9.75, COP_B: 2.88, Cdh_B: 0.99,
             Pdh_C: 6.35, COP_C: 3.87, Cdh_C: 0.98,
             Pdh_D: 4.3, COP_D: 5.66, Cdh_D: 0.96,
             P_TO: 24, P_SB: 24, P_OFF: 24, P_CK: 24}
    expect:
      SCOP: {value: 4.19, tol: 0.021}
      Q_HE: {value: 3109, tol: 31.1}
      eta_s: {value: 165, unit: "%", tol: 1}
  keymark_ground:
    title: Kaukora Star-16 inverter, with a ground source
    description: Remark. The class is the one that 811 Annex II gives for the declared efficiency.
    ref: Heat Pump KEYMARK certificate, from hplib
    origin: published
    inputs: {unit_type: ground_water, duty: single, climate: average, application: low, P_designh: 16,
             T_biv: -10, Pdh_biv: 15.9, COP_biv: 3.9,
             TOL: -10, Pdh_TOL: 15.9, COP_TOL: 3.9,
             Pdh_A: 14.2, COP_A: 4.19, Cdh_A: 0.98,
             Pdh_B: 8.7, COP_B: 5.26, Cdh_B: 0.98,
             Pdh_C: 5.7, COP_C: 6.06, Cdh_C: 0.98,
             Pdh_D: 5.8, COP_D: 5.85, Cdh_D: 0.98,
             P_TO: 30, P_SB: 7, P_OFF: 2, P_CK: 30}
    expect:
      SCOP: {value: 5.18, tol: 0.026}
      Q_HE: {value: 6373, tol: 63.7}
      eta_s: {value: 199, unit: "%", tol: 1}
      class_eta_s: A+++
  keymark_air_heating:
    title: Saunier Duval SDH1-080MNA4O, an air conditioner that heats
    ref: Heat Pump KEYMARK certificate, from hplib
    origin: published
    inputs: {unit_type: air_air, duty: reversible, climate: average, P_designh: 6.7,
             T_biv: -7, Pdh_biv: 6.21, COP_biv: 2.64,
             TOL: -10, Pdh_TOL: 4.42, COP_TOL: 2.28,
             Pdh_A: 6.21, COP_A: 2.64,
             Pdh_B: 3.68, COP_B: 4.17,
             Pdh_C: 2.43, COP_C: 4.8,
             Pdh_D: 2.34, COP_D: 6.09,
             P_TO: 33, P_SB: 9, P_OFF: 9, P_CK: 0}
    expect:
      SCOP: {value: 4.00, tol: 0.02}
      Q_HE: {value: 2342, tol: 23.4}
  keymark_air_cooling:
    title: Ariston NEVIS EVO R32 35, an air conditioner that cools
    ref: Heat Pump KEYMARK certificate, from hplib
    origin: published
    inputs: {unit_type: air_air, duty: reversible, P_designc: 3.5,
             Pdc_A: 3.5, EER_A: 3.8,
             Pdc_B: 2.35, EER_B: 6.27,
             Pdc_C: 1.06, EER_C: 10.07,
             Pdc_D: 1, EER_D: 17.3,
             P_TO_c: 13, P_SB_c: 1, P_OFF_c: 1, P_CK_c: 0}
    expect:
      SEER: {value: 8.50, tol: 0.043}
      Q_CE: {value: 144, tol: 1.4}
  keymark_water_cooling:
    title: BAXI Platinum BC V200 16ET iR32, cooling water to 7 °C
    ref: Heat Pump KEYMARK certificate, from hplib
    origin: published
    inputs: {unit_type: air_water, P_designc: 12.36,
             Pdc_A: 12.36, EER_A: 2.27,
             Pdc_B: 9.4, EER_B: 3.41,
             Pdc_C: 5.89, EER_C: 4.8,
             Pdc_D: 2.81, EER_D: 5.8,
             P_TO_c: 10, P_SB_c: 20, P_OFF_c: 20, P_CK_c: 0}
    expect:
      SEER: {value: 4.20, tol: 0.021}
      Q_CE: {value: 1766, tol: 17.7}

  annex_h:
    title: The standard's worked example
    description: Remark. The tolerance allows for the finding annex_h.
    ref: EN 14825:2018 Annex H, as SharodX/keymark-heat-pumps quotes it
    origin: published
    inputs: {unit_type: air_water, climate: average, P_designh: 11.46,
             T_biv: -6, Pdh_biv: 9.7, COP_biv: 3.3,
             TOL: -10, Pdh_TOL: 7.8, COP_TOL: 2.6,
             Pdh_A: 9.55, COP_A: 3.26,
             Pdh_B: 11.17, COP_B: 4,
             Pdh_C: 12.66, COP_C: 4.91,
             Pdh_D: 14.3, COP_D: 5.5}
    expect:
      SCOP_on: {value: 3.61, tol: 0.02}

  # Tests of the UK government's calculator. Their inputs are not those of real products.
  boiler_package:
    title: A boiler with controls, a second boiler, a heat pump and a solar device
    ref: tests of UKGovernmentBEIS/energy-label-service
    origin: published
    inputs: {heater: boiler, application: medium, P_rated: 1235, eta_s: 85 %, control_class: I,
             P_sup_boiler: 1500, eta_sup_boiler: 42 %, P_sup_hp: 2000, eta_sup_hp: 42 %,
             A_sol: 8, eta_col: 89 %, V_tank: 0.042, tank_class: A}
    expect: {d_boiler: -4.3 %, d_sol: 0.1264569 %, d_hp: -43 %, eta_s_pack: 60.32646 %,
             class_eta_s: B, class_eta_s_pack: D}
  heat_pump_package:
    title: A heat pump with controls, a boiler and a solar device
    ref: tests of UKGovernmentBEIS/energy-label-service
    origin: published
    inputs: {heater: heat_pump, application: low, P_rated: 42, eta_s: 80 %, control_class: V,
             P_sup_boiler: 42, eta_sup_boiler: 42 %,
             A_sol: 42, eta_col: 42 %, V_tank: 0.042, tank_class: B}
    expect:
      d_boiler: -0.76 %
      d_sol: 4.34595 %
      eta_s_pack: {value: 0.86585945, unit: "-", tol: 1e-6}
      class_eta_s_pack: D
  water_heating_package:
    title: Solar water heating in each climate and load profile
    ref: tests of UKGovernmentBEIS/energy-label-service
    origin: published
    inputs:
      load_profile: [M, L, XL, XXL]
      climate: [average, warmer, colder, average]
      eta_wh: [96 %, 35 %, 24 %, 200 %]
      Q_nonsol: [900, 600, 800, 5000]
      Q_aux: [541, 141, 241, 5000]
    expect:
      d_sol_wh: {value: [-0.6458811, 0.7304723, 0.47644734, -2.0497007], unit: "-", tol: 1e-6}
      eta_wh_pack: {value: [0.31411886, 1.3726614, 0.6211579, -0.049700737], unit: "-", tol: 1e-6}

  classes_626:
    title: Each limit of SEER and SCOP, and a value below the last
    ref: 626 Annex II
    origin: printed
    inputs:
      SEER: [8.5, 6.1, 5.6, 5.1, 4.6, 4.1, 3.6, 3.1, 2.6, 2.59]
      SCOP: [5.1, 4.6, 4.0, 3.4, 3.1, 2.8, 2.5, 2.2, 1.9, 1.89]
    expect:
      class_SEER: [A+++, A++, A+, A, B, C, D, E, F, G]
      class_SCOP: [A+++, A++, A+, A, B, C, D, E, F, G]
  classes_811_medium:
    title: Each limit at 55 °C, and one point less
    ref: 811 Annex II
    origin: printed
    inputs:
      application: medium
      eta_s: [150 %, 125 %, 98 %, 90 %, 82 %, 75 %, 36 %, 34 %, 30 %]
      eta_s_pack: [149 %, 124 %, 97 %, 89 %, 81 %, 74 %, 35 %, 33 %, 29 %]
    expect:
      class_eta_s: [A+++, A++, A+, A, B, C, D, E, F]
      class_eta_s_pack: [A++, A+, A, B, C, D, E, F, G]
  classes_811_low:
    title: Each limit at 35 °C, and one point less
    ref: 811 Annex II
    origin: printed
    inputs:
      application: low
      eta_s: [175 %, 150 %, 123 %, 115 %, 107 %, 100 %, 61 %, 59 %, 55 %]
      eta_s_pack: [174 %, 149 %, 122 %, 114 %, 106 %, 99 %, 60 %, 58 %, 54 %]
    expect:
      class_eta_s: [A+++, A++, A+, A, B, C, D, E, F]
      class_eta_s_pack: [A++, A+, A, B, C, D, E, F, G]

  # No source prints the following results. They were worked out apart from these files.
  rounding:
    title: The efficiency is rounded before it is classed
    origin: computed
    inputs: {application: medium, eta_s: [149.5 %, 149.49 %]}
    expect: {class_eta_s: [A+++, A++]}
  backup_alone:
    title: The operation limit replaces point A, and below it the backup works alone
    origin: computed
    inputs: {unit_type: air_water, duty: single, climate: average, application: low, P_designh: 11.46,
             T_biv: -4, Pdh_biv: 8.8, COP_biv: 3.3,
             TOL: -7, Pdh_TOL: 9, COP_TOL: 3,
             Pdh_A: 9.55, COP_A: 3.26,
             Pdh_B: 11.17, COP_B: 4,
             Pdh_C: 12.66, COP_C: 4.91,
             Pdh_D: 14.3, COP_D: 5.5,
             P_TO: 20, P_SB: 10, P_OFF: 10, P_CK: 30}
    expect: {SCOP_on: 3.4054916065, f_backup: 2.5542973534 %, Q_H: 23676.36, Q_idle_h: 155.83,
             Q_HE: 7108.2359184, SCOP: 3.3308348614, eta_s: 130.23339446 %, class_eta_s: A+}
  within_band:
    title: Points B and C have less than 10 % of surplus capacity, and do not cycle
    origin: computed
    inputs: &within_band
      {unit_type: air_water, duty: single, climate: average, P_designh: 11.46,
       T_biv: -6, Pdh_biv: 9.7, COP_biv: 3.3,
       TOL: -10, Pdh_TOL: 7.8, COP_TOL: 2.6,
       Pdh_A: 9.55, COP_A: 3.26,
       Pdh_B: 6.6, COP_B: 4,
       Pdh_C: 4.3, COP_C: 4.91,
       Pdh_D: 3, COP_D: 5.5,
       P_TO: 20, P_SB: 10, P_OFF: 10, P_CK: 30}
    expect: {SCOP_on: 4.0787674774, SCOP: 3.9721350993}
  without_band:
    title: The same unit, if they do cycle
    origin: computed
    variant: no_band
    inputs: *within_band
    expect: {SCOP_on: 4.0575549577, SCOP: 3.9520144757}
  lower_coefficient:
    title: A conversion coefficient of 1.9 lifts 120 % to 160 %
    origin: computed
    variant: cc_1_9
    inputs: {SCOP: 3.2, unit_type: ground_water, application: medium}
    expect: {eta_s: 160.42105263 %, class_eta_s: A+++}
  falling_COP:
    title: A COP that falls steeply from 7 to 12 °C leaves no result
    origin: computed
    inputs: {unit_type: air_water, climate: average, P_designh: 11.46,
             T_biv: -6, Pdh_biv: 9.7, COP_biv: 3.3,
             TOL: -10, Pdh_TOL: 7.8, COP_TOL: 2.6,
             Pdh_A: 9.55, COP_A: 3.26,
             Pdh_B: 11.17, COP_B: 4,
             Pdh_C: 12.66, COP_C: 4.91,
             Pdh_D: 14.3, COP_D: 1.5}
    expect: {SCOP_on: undefined}
    warns: reaches a COP of 0
  bivalent_below_limit:
    title: A bivalent point colder than the operation limit drops out
    origin: computed
    inputs: {climate: average, T_biv: -9, TOL: -8}
    expect: {is_used_point: [false, true, true, true, true, true, false]}
    warns: below the operation limit
  bivalent_too_warm:
    title: A bivalent temperature above Table 10 still counts
    origin: computed
    inputs: {climate: colder, T_biv: 2, TOL: -20}
    expect: {is_used_point: [false, true, false, true, true, true, true]}
    warns: bivalent temperature is higher
  limit_too_warm:
    title: An operation limit above Table 10 still counts
    origin: computed
    inputs: {climate: average, TOL: -5}
    expect: {T_E: -5}
    warns: operation limit is higher
  cooling_only:
    title: An air conditioner that only cools, and cycles at three points
    origin: computed
    inputs: {unit_type: air_air, duty: single, P_designc: 3.5,
             Pdc_A: 3.5, EER_A: 3.2,
             Pdc_B: 3.8, EER_B: 3.7,
             Pdc_C: 4, EER_C: 4.3,
             Pdc_D: 4.2, EER_D: 4.9,
             P_TO_c: 20, P_SB_c: 2, P_OFF_c: 1, P_CK_c: 5}
    expect: {SEER_on: 3.6151560235, Q_C: 1225, Q_idle_c: 52.592, Q_CE: 391.44321197,
             SEER: 3.1294449937, class_SEER: E}
  hybrid_package:
    title: A boiler with a heat pump and a solar device, where half the smaller gain is taken off
    origin: computed
    inputs: {heater: boiler, application: medium, P_rated: 18, eta_s: 93 %, control_class: VI,
             P_sup_hp: 5, eta_sup_hp: 130 %, A_sol: 10, V_tank: 0.75, eta_col: 61 %, tank_class: B}
    expect: {d_hp: 26.865217391 %, d_sol: 7.2162306818 %, eta_s_pack: 127.47333273 %,
             class_eta_s_pack: A++}
  cogeneration_package:
    title: A cogeneration unit with a boiler and no tank
    origin: computed
    inputs: {heater: cogeneration, P_rated: 6, eta_s: 125 %, P_sup_boiler: 20, eta_sup_boiler: 92 %}
    expect: {d_boiler: -12.819230769 %, eta_s_pack: 112.18076923 %}
  parts_without_points:
    title: Collectors without a tank, and a second heat pump beside a heat pump
    origin: computed
    inputs: {heater: heat_pump, P_rated: 8, eta_s: 125 %, A_sol: 10, P_sup_hp: 5}
    expect: {d_sol: 0, d_hp: 0, eta_s_pack: 125 %}
    warns: [without a tank, only beside a preferential boiler]
