# Section 3.2: the cooling season on firm heat, with an electric chiller as the reference backup.
method: tdhp

quantities:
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
    symbol: Q_C
    expr: sum(h_j*Qdot_C_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: unit
    ref: eq. 10
    evidence: printed
  SEER_on_th:
    title: Thermal seasonal EER in active mode
    symbol: SEER_{on,th}
    expr: Q_C/sum(h_j*Qdot_C_tdhp/EER_th_j)
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 10
    evidence: printed
  SEER_on_el:
    title: Electric seasonal EER in active mode
    symbol: SEER_{on,el}
    expr: Q_C/sum(h_j*(Qdot_C_tdhp/EER_el_j + P_bu_C))
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 12
    evidence: printed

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
    symbol: SEER_{th}
    expr: Q_C/(Q_C/SEER_on_th + Q_aux_C)
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 6
    evidence: printed
  SEER_el:
    title: Electric seasonal energy efficiency ratio
    symbol: SEER_{el}
    expr: Q_C/(Q_C/SEER_on_el + E_aux_C)
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 8
    evidence: printed
