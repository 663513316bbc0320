# What the manufacturer declares for cooling.
method: ecodesign

quantities:
  P_designc:
    title: Design load for cooling
    symbol: P_{designc}
    unit: kW_th
    range: {above: 0}
    typical: [2.5, 12]
    boundary: heat_pump
    ref: 206 Annex I Table 1

  Pdc_A:
    title: Declared cooling capacity at 35 °C
    symbol: P_{dc,A}
    unit: kW_th
    range: {above: 0}
    typical: [2.5, 12]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  EER_A:
    title: Declared EER at 35 °C
    symbol: EER_A
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [2.5, 4.5]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  Cdc_A:
    title: Degradation coefficient for cooling at 35 °C
    symbol: C_{dc,A}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 206 Annex I Table 1

  Pdc_B:
    title: Declared cooling capacity at 30 °C
    symbol: P_{dc,B}
    unit: kW_th
    range: {above: 0}
    typical: [2, 9]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  EER_B:
    title: Declared EER at 30 °C
    symbol: EER_B
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [3.5, 6.5]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  Cdc_B:
    title: Degradation coefficient for cooling at 30 °C
    symbol: C_{dc,B}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 206 Annex I Table 1

  Pdc_C:
    title: Declared cooling capacity at 25 °C
    symbol: P_{dc,C}
    unit: kW_th
    range: {above: 0}
    typical: [1, 6]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  EER_C:
    title: Declared EER at 25 °C
    symbol: EER_C
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [4.5, 10]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  Cdc_C:
    title: Degradation coefficient for cooling at 25 °C
    symbol: C_{dc,C}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 206 Annex I Table 1

  Pdc_D:
    title: Declared cooling capacity at 20 °C
    symbol: P_{dc,D}
    unit: kW_th
    range: {above: 0}
    typical: [1, 5]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  EER_D:
    title: Declared EER at 20 °C
    symbol: EER_D
    unit: "-"
    kind: th/el
    range: {above: 0, max: 50}
    typical: [5.5, 15]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  Cdc_D:
    title: Degradation coefficient for cooling at 20 °C
    symbol: C_{dc,D}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.25, 1]
    default: Cd_default
    boundary: heat_pump
    ref: 206 Annex I Table 1

  P_TO_c:
    title: Power with the thermostat off, for cooling
    symbol: P_{TO,c}
    unit: W_el
    range: {min: 0}
    typical: [5, 60]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  P_SB_c:
    title: Power in standby, for cooling
    symbol: P_{SB,c}
    unit: W_el
    range: {min: 0}
    typical: [2, 30]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  P_OFF_c:
    title: Power in off mode, for cooling
    symbol: P_{OFF,c}
    unit: W_el
    range: {min: 0}
    typical: [2, 30]
    boundary: heat_pump
    ref: 206 Annex I Table 1
  P_CK_c:
    title: Power of the crankcase heater, for cooling
    symbol: P_{CK,c}
    unit: W_el
    range: {min: 0}
    typical: [0, 50]
    boundary: heat_pump
    ref: 206 Annex I Table 1
