# Results of EnergyPlus 25.2 and of pnnl/copper at 10ac67f. The tests are the performance curves of
# their chillers, read at each rating point.
method: ahri550590

examples:
  air_cooled:
    title: The air-cooled test chiller of EnergyPlus
    ref: E, ChillerIPLVTestAirCooled and a run
    origin: published
    inputs: {condenser: air, Q_A: 215.84229 kW, P_A: 76.687362, Q_B: 161.88172 kW, P_B: 45.06664,
             Q_C: 107.92114 kW, P_C: 26.614608, Q_D: 53.960572 kW, P_D: 12.261599}
    expect:
      IPLV: {value: 3.89, tol: 0.005}
      IPLV_EER: {value: 13.271977, tol: 0.000002}
      T_cond: {value: [35, 26.6675, 18.335, 12.78], unit: degC, tol: 0.005}
  water_cooled:
    title: The water-cooled test chiller of EnergyPlus
    ref: E, ChillerIPLVTestWaterCooled and a run
    origin: published
    inputs: {condenser: water, Q_A: 387.80358 kW, P_A: 65.896701, Q_B: 290.85268 kW, P_B: 47.864422,
             Q_C: 193.90179 kW, P_C: 35.602984, Q_D: 96.950894 kW, P_D: 28.382321}
    expect:
      IPLV: {value: 5.47, tol: 0.005}
      IPLV_EER: {value: 18.6703077, tol: 0.000002}
      T_cond: {value: [29.44, 23.885, 18.33, 18.33], unit: degC, tol: 0.005}
  air_cooled_si:
    title: The air-cooled chiller at the temperatures of AHRI 551/591
    ref: a run of E
    origin: computed
    variant: si
    inputs: {condenser: air, Q_A: 218.02285 kW, P_A: 76.981932, Q_B: 163.51714 kW, P_B: 45.651447,
             Q_C: 109.01142 kW, P_C: 26.975677, Q_D: 54.505712 kW, P_D: 12.382075}
    expect:
      IPLV: {value: 3.8794365, tol: 0.000001}
      T_cond: {value: [35, 27, 19, 13], unit: degC, tol: 0.000000001}
      T_chilled: {value: 7, unit: degC, tol: 0.000000001}
  cycles_at_D:
    title: A water-cooled chiller that cycles at 25 % load
    ref: a run of E
    origin: computed
    inputs: {condenser: water, Q_A: 387.80358 kW, P_A: 65.896701, Q_B: 290.85268 kW, P_B: 47.864422,
             Q_C: 193.90179 kW, P_C: 35.602984, Q_D: 167.51124 kW, P_D: 33.389029}
    expect:
      IPLV_EER: {value: 19.2192261, tol: 0.000002}
      T_cond: {value: [29.44, 23.885, 18.33, 18.33], unit: degC, tol: 0.005}
  one_step:
    title: An evaporatively cooled chiller with one step
    ref: a run of E
    origin: computed
    inputs: {condenser: evaporative, Q_A: 240.74918 kW, P_A: 64.351783, Q_B: 240.74918 kW,
             P_B: 61.08474, Q_C: 240.74918 kW, P_C: 59.415253, Q_D: 240.74918 kW, P_D: 59.343324}
    expect:
      IPLV_EER: {value: 12.9535304, tol: 0.000002}
      T_cond: {value: [23.89, 20.4175, 16.945, 13.4725], unit: degC, tol: 0.005}
  between_steps:
    title: Tests 3 % above and 5 % below each load, beside a run at the exact loads
    ref: a run of E
    origin: computed
    inputs: {condenser: water, Q_A: 387.80358 kW, P_A: 65.896701, Q_B: 302.48679 kW, P_B: 49.499369,
             Q_B_lo: 271.4625 kW, P_B_lo: 45.24246, Q_C: 205.5359 kW, P_C: 36.638016,
             Q_C_lo: 174.51161 kW, P_C_lo: 33.958193, Q_D: 108.585 kW, P_D: 29.116366,
             Q_D_lo: 77.560715 kW, P_D_lo: 27.239175}
    expect: {IPLV_EER: {value: 18.67, tol: 0.06}}
  centrifugal:
    title: A variable-speed centrifugal chiller
    ref: a run of C, library chiller 72
    origin: computed
    inputs: {condenser: water, Q_A: 500, P_A: 307.12974, Q_B: 375, P_B: 190.86078, Q_C: 250,
             P_C: 93.88494, Q_D: 125, P_D: 47.020732}
    expect:
      IPLV: {value: 8.2954542, tol: 0.000001}
      IPLV_EER: {value: 28.3052647, tol: 0.000002}
      IPLV_kW_ton: {value: 0.4239494, tol: 0.0000001}
      EER_A: {value: 19.5357179, tol: 0.000002}
      kW_ton_A: {value: 0.61425948, tol: 0.0000001}
      T_cond: {value: [85, 75, 65, 65], tol: 0.000000001}
      T_chilled: {value: 44, tol: 0.000000001}
  supplied_COP:
    title: A chiller whose four COP are known
    ref: C, its test of library chiller 6
    origin: published
    variant: si
    inputs: {condenser: water, COP_A: 5.8850226, COP_B: 6.07449, COP_C: 5.3835181, COP_D: 3.3820408}
    expect:
      IPLV: {value: 5.4385641, tol: 0.000001}
      T_cond: {value: [30.0, 24.5, 19.0, 19.0], unit: degC, tol: 0.000000001}
