# Section 3.2: the seasons on firm heat, such as gas or district heat, with the reference backup.
method: tdhp

quantities:
  Qdot_H_j:
    title: Heating load in each bin
    symbol: \dot{Q}_H(T_j)
    axes: bin
    unit: kW_th
    range: {min: 0}
    typical: [2, 20]
    boundary: unit
    ref: eq. 9
  Qdot_H_tdhp:
    title: Heat output of the unit in each bin
    description: Its part of the load, not its full capacity.
    symbol: \dot{Q}_{H,TDHP}(T_j)
    axes: bin
    unit: kW_th
    range: {min: 0}
    typical: [2, 15]
    boundary: unit
    ref: eq. 9
    warnings:
      - when: any(Qdot_H_tdhp > Qdot_H_j)
        message: The unit gives more heat than the load in some bin. The surplus counts as wasted.
  COP_th_j:
    title: Heat per driving heat in each bin
    symbol: COP_{th}(T_j)
    axes: bin
    unit: "-"
    range: {min: 0.01, max: 3}
    typical: [1.1, 1.7]
    boundary: unit
    ref: eq. 9
  COP_el_j:
    title: Heat per electricity in each bin
    symbol: COP_{el}(T_j)
    axes: bin
    unit: "-"
    kind: th/el
    range: {min: 0.1, max: 200}
    typical: [10, 40]
    boundary: unit
    ref: eq. 11
  P_bu_H:
    title: Electric power of the backup heater in each bin
    symbol: P_{bu,H}(T_j)
    axes: bin
    unit: kW_el
    range: {min: 0}
    typical: [0, 5]
    boundary: unit
    ref: eq. 11
  Q_H:
    title: Yearly heating demand
    description: Remark. The paper has this sum as the numerator of eq. 9 and 11, and no equation for Q_H.
    symbol: Q_H
    expr: sum(h_j*Qdot_H_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: unit
    ref: eq. 9
    evidence: equivalent
  SCOP_on_th:
    title: Thermal seasonal COP in active mode
    description: Remark. Eq. 9 writes the numerator out as the sum that gives Q_H.
    symbol: SCOP_{on,th}
    expr: Q_H/sum(h_j*Qdot_H_tdhp/COP_th_j)
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 9
    number: 9
    evidence: equivalent
  SCOP_on_el:
    title: Electric seasonal COP in active mode
    description: Remark. Eq. 11 writes the numerator out as the sum that gives Q_H.
    symbol: SCOP_{on,el}
    expr: Q_H/sum(h_j*(Qdot_H_tdhp/COP_el_j + P_bu_H))
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 11
    number: 11
    evidence: equivalent

  Q_DHW:
    title: Yearly hot water demand
    symbol: Q_{DHW}
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 5000]
    boundary: unit
    ref: eq. 5 and 7
  PF_DHW_th:
    title: Hot water heat per driving heat
    symbol: PF_{DHW,on,th}
    unit: "-"
    range: {min: 0.01, max: 3}
    typical: [0.9, 1.4]
    boundary: unit
    ref: eq. 5
  PF_DHW_el:
    title: Hot water heat per electricity
    symbol: PF_{DHW,on,el}
    unit: "-"
    kind: th/el
    range: {min: 0.1, max: 200}
    typical: [8, 30]
    boundary: unit
    ref: eq. 7
  Q_aux_H:
    title: Heat for standby and controls in the heating season
    symbol: Q_{aux,H}
    unit: kWh_th/a
    range: {min: 0}
    typical: [0, 300]
    boundary: unit
    ref: eq. 5
  E_aux_H:
    title: Electricity for standby and controls in the heating season
    symbol: E_{aux,H}
    unit: kWh_el/a
    range: {min: 0}
    typical: [20, 200]
    boundary: unit
    ref: eq. 7
  SCOP_th:
    title: Thermal seasonal coefficient of performance
    description: >-
      This is the heat for space heating and hot water in a year, per driving heat. It is a rating
      calculated from tests and temperature bins, and counts no electricity.
    symbol: SCOP_{th}
    expr: (Q_H + Q_DHW)/(Q_H/SCOP_on_th + Q_DHW/PF_DHW_th + Q_aux_H)
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 5
    number: 5
    evidence: printed
  SCOP_el:
    title: Electric seasonal coefficient of performance
    description: >-
      This is the heat for space heating and hot water in a year, per electricity. It is a rating
      calculated from tests and temperature bins. It leaves out the driving heat, so it is far above
      the SCOP of an electric heat pump.
    symbol: SCOP_{el}
    expr: (Q_H + Q_DHW)/(Q_H/SCOP_on_el + Q_DHW/PF_DHW_el + E_aux_H)
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 7
    number: 7
    evidence: printed

  EER_bu:
    title: Cold per electricity of the backup chiller
    symbol: EER_{bu}
    unit: "-"
    kind: th/el
    range: {min: 0.1, max: 200}
    typical: [2.5, 5]
    boundary: unit
    ref: section 4.2
  P_bu_C:
    title: Electric power of the backup chiller in each bin
    symbol: P_{bu,C}(T_j)
    axes: bin
    expr: (Qdot_C_j - Qdot_C_tdhp)/EER_bu
    unit: kW_el
    range: {min: 0}
    boundary: unit
    ref: section 4.2
    evidence: inferred
  Q_C:
    title: Yearly cooling demand
    description: Remark. The paper has this sum as the numerator of eq. 10 and 12, and no equation for Q_C.
    symbol: Q_C
    expr: sum(h_j*Qdot_C_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: unit
    ref: eq. 10
    evidence: equivalent
  SEER_on_th:
    title: Thermal seasonal EER in active mode
    description: Remark. Eq. 10 writes the numerator out as the sum that gives Q_C.
    symbol: SEER_{on,th}
    expr: Q_C/sum(h_j*Qdot_C_tdhp/EER_th_j)
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 10
    number: 10
    evidence: equivalent
  SEER_on_el:
    title: Electric seasonal EER in active mode
    description: Remark. Eq. 12 writes the numerator out as the sum that gives Q_C.
    symbol: SEER_{on,el}
    expr: Q_C/sum(h_j*(Qdot_C_tdhp/EER_el_j + P_bu_C))
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 12
    number: 12
    evidence: equivalent

  Q_aux_C:
    title: Heat for standby and controls in the cooling season
    symbol: Q_{aux,C}
    unit: kWh_th/a
    range: {min: 0}
    typical: [0, 300]
    boundary: unit
    ref: eq. 6
  E_aux_C:
    title: Electricity for standby and controls in the cooling season
    symbol: E_{aux,C}
    unit: kWh_el/a
    range: {min: 0}
    typical: [20, 200]
    boundary: unit
    ref: eq. 8
  SEER_th:
    title: Thermal seasonal energy efficiency ratio
    description: >-
      This is the cooling demand of a year per driving heat. It is a rating calculated from tests
      and temperature bins, and counts no electricity.
    symbol: SEER_{th}
    expr: Q_C/(Q_C/SEER_on_th + Q_aux_C)
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 6
    number: 6
    evidence: printed
  SEER_el:
    title: Electric seasonal energy efficiency ratio
    description: >-
      This is the cooling demand of a year per electricity, with a backup chiller and standby. It is
      a rating calculated from tests and temperature bins, and leaves out the driving heat.
    symbol: SEER_{el}
    expr: Q_C/(Q_C/SEER_on_el + E_aux_C)
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 8
    number: 8
    evidence: printed
