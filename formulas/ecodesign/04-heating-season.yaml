# The heating season: from the bins to SCOP and the seasonal efficiency.
method: ecodesign

axes:
  bin: {title: Outdoor temperature bins of the heating season, named_by: T_j}

quantities:
  T_j:
    title: Outdoor temperature of each heating bin
    symbol: T_j
    axes: bin
    order: ascending
    value: [-30, -29, -28, -27, -26, -25, -24, -23, -22, -21,
            -20, -19, -18, -17, -16, -15, -14, -13, -12, -11,
            -10,  -9,  -8,  -7,  -6,  -5,  -4,  -3,  -2,  -1,
              0,   1,   2,   3,   4,   5,   6,   7,   8,   9,
             10,  11,  12,  13,  14,  15]
    unit: degC
    range: {min: -273.15, max: 16}
    boundary: heat_pump
    ref: 811 Annex VII Table 12
    evidence: printed
  h_j:
    title: Yearly hours in each heating bin
    symbol: h_j
    axes: bin
    unit: h/a
    range: {min: 0, max: 8784}
    by: climate
    values:
      average: [  0,   0,   0,   0,   0,   0,   0,   0,   0,   0,  # from -30 °C
                  0,   0,   0,   0,   0,   0,   0,   0,   0,   0,  # from -20 °C
                  1,  25,  23,  24,  27,  68,  91,  89, 165, 173,  # from -10 °C
                240, 280, 320, 357, 356, 303, 330, 326, 348, 335,  # from 0 °C
                315, 215, 169, 151, 105,  74]                      # from 10 °C
      colder:  [  0,   0,   0,   0,   0,   0,   0,   0,   1,   6,
                 13,  17,  19,  26,  39,  41,  35,  52,  37,  41,
                 43,  54,  90, 125, 169, 195, 278, 306, 454, 385,
                490, 533, 380, 228, 261, 279, 229, 269, 233, 230,
                243, 191, 146, 150,  97,  61]
      warmer:  [  0,   0,   0,   0,   0,   0,   0,   0,   0,   0,
                  0,   0,   0,   0,   0,   0,   0,   0,   0,   0,
                  0,   0,   0,   0,   0,   0,   0,   0,   0,   0,
                  0,   0,   3,  22,  63,  63, 175, 162, 259, 360,
                428, 430, 503, 444, 384, 294]
    boundary: heat_pump
    ref: 811 Annex VII Table 12
    number: 12
    evidence: printed
  Ph_j:
    title: Heating load in each bin
    description: >-
      Remark. The regulation defines it in words, as the design load times the part load ratio. The function
      part_load writes the ratio out.
    symbol: P_h(T_j)
    axes: bin
    expr: part_load(P_designh, T_j, T_designh)
    unit: kW_th
    range: {min: 0}
    boundary: heat_pump
    ref: 206 Annex I, part load
    evidence: equivalent
  Pdh_j:
    title: Heating capacity in each bin
    symbol: P_{dh}(T_j)
    axes: bin
    expr: interp(T_j, T_point, Pdh_point, where=is_used_point, order="any", ends="hold")
    unit: kW_th
    range: {min: 0}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
  COP_j:
    title: COP in each bin
    description: Above 12 °C the line through the two warmest points continues, even if it falls.
    symbol: COP_{bin}(T_j)
    axes: bin
    expr: interp(T_j, T_point, COP_point, where=is_used_point, order="any", below="hold", above="extend")
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
  elbu_j:
    title: Heat from the electric backup heater in each bin
    symbol: elbu(T_j)
    axes: bin
    expr: Piecewise((Ph_j, T_j < TOL), (Max(0, Ph_j - Pdh_j), T_j < T_biv), (0, True))
    unit: kW_th
    range: {min: 0}
    boundary: heat_pump
    ref: 206 Annex I; EN 14825 after keymark-heat-pumps
    evidence: secondary
  COP_backup:
    title: COP of the electric backup heater
    symbol: COP_{backup}
    value: 1
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
  SCOP_on:
    title: Seasonal COP in active mode
    description: >-
      This is the seasonal COP of the hours in which there is a heating load. It counts the electric
      backup heater, and leaves out standby and the crankcase heater.
    symbol: SCOP_{on}
    expr: >-
      Piecewise((undefined, any(COP_j <= 0)),
                (sum(h_j*Ph_j)/sum(h_j*((Ph_j - elbu_j)/COP_j + elbu_j/COP_backup)), True))
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [2.5, 6]
    boundary: heat_pump
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
    warnings:
      - when: any(COP_j <= 0)
        message: >-
          The line through the two warmest points reaches a COP of 0 by 15 °C, so there is no SCOP.
          Check COP_C, COP_D and their degradation coefficients.
  f_backup:
    title: Share of the heat that comes from the backup heater
    symbol: f_{backup}
    expr: sum(h_j*elbu_j)/sum(h_j*Ph_j)
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: heat_pump
    ref: not in the regulations; from the bins of SCOP_on
    evidence: inferred

  H_HE:
    title: Yearly equivalent active mode hours for heating
    symbol: H_{HE}
    unit: h/a
    range: {above: 0, max: 8784}
    by: [unit_type, climate]
    values:
      air_air: {average: 1400, colder: 2100, warmer: 1400}
      air_water, ground_water: {average: 2066, colder: 2465, warmer: 1336}
    boundary: heat_pump
    ref: 206 Annex II Table 4; 811 Annex VII 4(c)
    evidence: printed
  # The next four are printed for air_air. That water units share them is from keymark-heat-pumps.
  H_TO:
    title: Yearly hours with the thermostat off, for heating
    symbol: H_{TO}
    unit: h/a
    range: {min: 0, max: 8784}
    by: climate
    values: {average: 179, colder: 131, warmer: 755}
    boundary: heat_pump
    ref: 206 Annex II Table 4; for water units, keymark-heat-pumps
    evidence: secondary
  H_SB:
    title: Yearly hours in standby, for heating
    symbol: H_{SB}
    value: 0
    unit: h/a
    range: {min: 0, max: 8784}
    boundary: heat_pump
    ref: 206 Annex II Table 4; for water units, keymark-heat-pumps
    evidence: secondary
  H_OFF:
    title: Yearly hours in off mode, for heating
    symbol: H_{OFF}
    unit: h/a
    range: {min: 0, max: 8784}
    by: [duty, climate]
    values:
      reversible: 0
      single: {average: 3672, colder: 2189, warmer: 4345}
    boundary: heat_pump
    ref: 206 Annex II Table 4; for water units, keymark-heat-pumps
    evidence: secondary
  H_CK:
    title: Yearly hours of the crankcase heater, for heating
    symbol: H_{CK}
    unit: h/a
    range: {min: 0, max: 8784}
    by: [duty, climate]
    values:
      reversible: H_TO
      single: {average: 3851, colder: 2944, warmer: 4476}
    boundary: heat_pump
    ref: 206 Annex II Table 4; for water units, keymark-heat-pumps
    evidence: secondary

  Q_H:
    title: Reference yearly heating demand
    symbol: Q_H
    expr: P_designh*H_HE
    unit: kWh_th/a
    range: {above: 0}
    boundary: heat_pump
    ref: 811 Annex VII 4(c)
    evidence: printed
  Q_idle_h:
    title: Yearly electricity outside active mode, for heating
    description: >-
      Remark. The regulation defines the hours and the power of each mode, and prints no formula for their
      energy.
    symbol: Q_{idle,h}
    expr: H_TO*P_TO + H_SB*P_SB + H_OFF*P_OFF + H_CK*P_CK
    unit: kWh_el/a
    range: {min: 0}
    boundary: heat_pump
    ref: 206 Annex I
    evidence: inferred
  Q_HE:
    title: Yearly electricity for heating
    also_called: [annual energy consumption]
    description: >-
      This is the electricity that the heat pump and its backup heater use for space heating in a
      reference year, with standby.
    symbol: Q_{HE}
    expr: Q_H/SCOP_on + Q_idle_h
    unit: kWh_el/a
    shown_to: 1
    range: {above: 0}
    boundary: heat_pump
    ref: 206 Annex I; 811 Annex VII 4(d)
    evidence: printed
  SCOP:
    title: Seasonal coefficient of performance
    also_called: [seasonal COP, heat pump efficiency, heat pump rating]
    description: >-
      This is the heat that a heat pump delivers for space heating in a reference year, per
      electricity that it uses. It is a rating of a product, calculated from laboratory tests at a
      few outdoor temperatures. It counts the electric backup heater, standby and the crankcase
      heater. It leaves out hot water, and the rest of the plant in a building.
    symbol: SCOP
    expr: Q_H/Q_HE
    unit: "-"
    shown_to: 0.01
    kind: th/el
    range: {above: 0}
    typical: [1.5, 6]
    boundary: heat_pump
    ref: 811 Annex VII 4(e)
    evidence: printed

  F1:
    title: Deduction for the temperature control, in points of efficiency
    symbol: F(1)
    value: 3 %
    unit: "%"
    kind: th/prim
    range: {min: 0, max: 20 %}
    boundary: heat_pump
    ref: 811 Annex VII 4(f); the value is from keymark-heat-pumps
    evidence: secondary
  F2:
    title: Deduction for the brine or ground water pump, in points of efficiency
    symbol: F(2)
    unit: "%"
    kind: th/prim
    range: {min: 0, max: 20 %}
    by: unit_type
    values: {air_air: 0 %, air_water: 0 %, ground_water: 5 %}
    boundary: heat_pump
    ref: 811 Annex VII 4(f); the value is from keymark-heat-pumps
    evidence: secondary
  eta_s:
    title: Seasonal space heating efficiency
    also_called: [ErP efficiency, ηs, eta s]
    description: >-
      This is the heat for space heating per primary energy, in a reference year. The EU label class
      of a water-based heater follows from it. For a heat pump it is the SCOP, converted to primary
      energy and less two deductions.

      Remark. For a boiler or a cogeneration unit in a package, supply it.
    symbol: \eta_s
    expr: SCOP/CC - F1 - F2
    unit: "%"
    shown_to: 1 %
    kind: th/prim
    range: {min: 10 %, max: 600 %}
    typical: [25 %, 220 %]
    boundary: heat_pump
    ref: 811 Annex VII 4(f); EN 14825 after keymark-heat-pumps
    evidence: secondary
