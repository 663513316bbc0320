# These reach the branches, limits and table cells that the other examples leave out. The inputs are
# made up. The results were computed, and the tables copied, apart from these files.
method: ahri550590

examples:
  steps:
    title: Two steps enclose each load
    origin: computed
    inputs: {condenser: water, Q_A: 200, P_A: 130, Q_B: 170, P_B: 92, Q_B_lo: 120, P_B_lo: 58,
             Q_C: 115, P_C: 50, Q_C_lo: 70, P_C_lo: 29, Q_D: 72, P_D: 30, Q_D_lo: 40, P_D_lo: 19}
    expect:
      T_cond: [85, 75, 65, 65]
      COP_B: 6.80961835911
      COP_C: 8.22215940318
      COP_D: 7.72782137665
      IPLV: 7.54145543579
      NPLV: 7.54145543579
      IPLV_kW_ton: 0.466336090163
      kW_ton_B: 0.516453735966
      kW_ton_C: 0.427728613569
      kW_ton_D: 0.455089820359
      kW_ton_X: [0.65, 0.516453735966, 0.427728613569, 0.455089820359]
  steps_in_kW_per_ton:
    title: The same steps, interpolated in kW per ton
    origin: computed
    variant: linear_kW_ton
    inputs: {Q_A: 200, P_A: 130, Q_B: 170, P_B: 92, Q_B_lo: 120, P_B_lo: 58, Q_C: 115, P_C: 50,
             Q_C_lo: 70, P_C_lo: 29, Q_D: 72, P_D: 30, Q_D_lo: 40, P_D_lo: 19}
    expect: {COP_B: 6.78877725002, COP_C: 8.21789996477, COP_D: 7.69938136462}
  step_on_the_load:
    title: Either step may lie exactly on the load
    origin: computed
    inputs: {Q_A: 200, Q_B: [150, 170], P_B: 80, Q_B_lo: [120, 150], P_B_lo: 70}
    expect: {COP_B: [6.59409907887, 7.536113233]}
  steps_beside_the_load:
    title: Steps that are equal, or do not enclose the load, give no COP
    origin: computed
    inputs: {Q_A: 200, Q_B: [150, 170, 149], P_B: 80, Q_B_lo: [150, 160, 120], P_B_lo: 70}
    expect: {COP_B: [undefined, undefined, undefined]}
    warns: ["must differ and enclose"]
  half_a_step:
    title: The power of a lower step without its capacity gets a warning
    origin: computed
    inputs: {Q_A: 200, Q_B: 150, P_B: 75, P_B_lo: 50, Q_C: 100, P_C: 50, P_C_lo: 30, Q_D: 50, P_D: 25,
             P_D_lo: 15}
    expect: {COP_B: 7.03370568413, COP_C: 7.03370568413, COP_D: 7.03370568413}
    warns: ["Q_B_lo is missing", "Q_C_lo is missing", "Q_D_lo is missing"]
  edge_of_the_band:
    title: A test 2 % above its load does not cycle, and one just beyond does
    origin: computed
    variant: band_2
    inputs: {Q_A: 200, Q_B: [154, 154.02], Q_C: [104, 104.02], Q_D: [54, 54.02]}
    expect: {CD_B: [1, 1.00339306584], CD_C: [1, 1.00502403384], CD_D: [1, 1.00967419474]}
  below_the_load:
    title: A test below its load does not cycle
    origin: computed
    inputs: {Q_A: 200, Q_B: 140, Q_C: 90, Q_D: 40}
    expect: {LF_B: 1, LF_C: 1, LF_D: 1}
    warns: ["more than 2 % of Q_A below"]
  design_temperature:
    title: The test temperatures of an NPLV
    origin: computed
    inputs: {condenser: water, T_design: 95}
    expect: {T_cond: [95, 80, 65, 65]}
  own_table:
    title: Points C and D each have their own limit
    origin: computed
    inputs: {condenser: water, T_design: 90, T_cond_IPLV: [85, 75, 66, 60]}
    expect: {T_cond: [90, 78, 66, 60]}
  loads:
    title: The loads of a chiller of 200 tons
    origin: computed
    inputs: {Q_A: 200}
    expect: {Q_load: [200, 150, 100, 50]}
  cold_design:
    title: No test is warmer than the design
    origin: computed
    inputs: {condenser: water, T_design: 60}
    expect: {T_cond: [60, 60, 60, 60]}
  design_for_air:
    title: An air-cooled chiller has no rule for the test temperatures of an NPLV
    origin: computed
    inputs: {condenser: air, T_design: 100}
    expect: {T_cond: [undefined, undefined, undefined, undefined]}
  IPLV_with_a_design:
    title: With T_design, the result is no IPLV
    origin: computed
    inputs: {T_design: 95, COP_A: 5, COP_B: 6, COP_C: 7, COP_D: 8}
    expect: {IPLV: 6.68}
    warns: ["Ask for NPLV"]
  evaporative_si:
    title: The wet-bulb temperatures of AHRI 551/591
    origin: computed
    variant: si
    inputs: {condenser: evaporative}
    expect: {T_cond: {value: [24, 20.5, 17, 13.5], unit: degC}}
