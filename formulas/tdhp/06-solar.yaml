# Sections 4.1 and 4.2: the cooling season on solar heat.
method: tdhp

quantities:
  G_nom:
    title: Irradiance for sizing the collector
    symbol: \bar{G}
    unit: W_th/m²
    range: {min: 100, max: 1600}
    typical: [700, 1000]
    boundary: system
    ref: eq. 16
  eta_coll_nom:
    title: Nominal collector efficiency
    symbol: \eta_{coll,nom}
    unit: "-"
    range: {min: 0.1, max: 1}
    typical: [0.4, 0.6]
    boundary: system
    ref: eq. 16
  EER_nom:
    title: Nominal cold per driving heat
    symbol: EER_{nom}
    unit: "-"
    range: {min: 0.01, max: 3}
    typical: [0.5, 0.8]
    boundary: unit
    ref: eq. 16
  A_spec:
    title: Collector area per cooling capacity
    symbol: A_{spec}
    expr: 1/(G_nom*eta_coll_nom*EER_nom)
    unit: m²/kW_th
    range: {min: 0}
    boundary: system
    ref: eq. 16
    number: 16
    evidence: printed
  A_col:
    title: Collector area
    symbol: A_{col}
    expr: A_spec*P_nom
    unit: m²
    range: {min: 0}
    typical: [10, 150]
    boundary: system
    ref: eq. 13
    evidence: corrected

  eta_0:
    title: Optical efficiency of the collector
    symbol: \eta_0
    unit: "-"
    range: {min: 0.1, max: 1}
    typical: [0.6, 0.85]
    boundary: system
    ref: eq. 15
  a_1:
    title: Linear loss coefficient of the collector
    symbol: a_1
    unit: W_th/m²K
    range: {min: 0, max: 30}
    typical: [1, 4]
    boundary: system
    ref: eq. 15
  a_2:
    title: Quadratic loss coefficient of the collector
    symbol: a_2
    unit: W_th/m²K²
    range: {min: 0, max: 0.2}
    typical: [0.004, 0.02]
    boundary: system
    ref: eq. 15
  T_m:
    title: Mean collector temperature
    symbol: T_m
    unit: degC
    range: {min: 60, max: 200}
    typical: [70, 95]
    boundary: system
    ref: eq. 15
  eta_coll:
    title: Collector efficiency in each bin
    symbol: \eta_{coll,i,j}
    axes: [bin, irradiance]
    expr: eta_0 - a_1*(T_m - T_j)/G_i - a_2*(T_m - T_j)**2/G_i
    unit: "-"
    range: {max: 1}
    boundary: system
    ref: eq. 15
    number: 15
    evidence: printed
  Q_sol_ij:
    title: Solar heat in each bin
    symbol: Q_{sol,i,j}
    axes: [bin, irradiance]
    expr: Piecewise((0, G_i == 0), (Max(0, eta_coll*G_i*A_col*h_ij), True))
    unit: kWh_th/a
    range: {min: 0}
    boundary: system
    ref: eq. 13
    number: 13
    evidence: corrected
    warnings:
      - when: any(h_j != sum(h_ij, irradiance))
        message: >-
          The h_j that you gave are not the row sums of h_ij, so the load and the solar heat belong
          to different years. Leave out h_j.
  Q_sol:
    title: Solar heat available to the chiller
    symbol: Q_{sol}
    expr: sum(Q_sol_ij, bin, irradiance)
    unit: kWh_th/a
    range: {min: 0}
    boundary: system
    ref: eq. 14
    number: 14
    evidence: printed

  Q_C_ch_j:
    title: Cold from the solar chiller in each bin
    symbol: Q_{C,ch,j}
    axes: bin
    expr: Min(h_j*Qdot_C_tdhp, EER_th_j*sum(Q_sol_ij, irradiance))
    unit: kWh_th/a
    range: {min: 0}
    boundary: unit
    ref: section 4.2
    evidence: inferred
  Q_bu_j:
    title: Cold from the backup in each bin
    description: >-
      Remark. Eq. 17 has two cases: 0 where the chiller meets the demand, and else the difference.
    symbol: Q_{bu,j}
    axes: bin
    expr: Max(0, h_j*Qdot_C_j - Q_C_ch_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: system
    ref: eq. 17
    number: 17
    evidence: equivalent
  Q_C_ch:
    title: Cold from the solar chiller
    description: >-
      Remark. The paper has this sum as the numerator of eq. 20 and 21, and no equation for Q_C_ch.
    symbol: Q_{C,ch}
    expr: sum(Q_C_ch_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: unit
    ref: eq. 20
    evidence: equivalent
  Q_bu:
    title: Cold from the backup
    description: >-
      Remark. Eq. 18 sums the backup's cold together with the chiller's electricity, and not on its own.
    symbol: Q_{bu}
    expr: sum(Q_bu_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: system
    ref: eq. 18
    evidence: equivalent
  Q_dr_ch:
    title: Driving heat of the solar chiller
    symbol: Q_{dr,ch}
    expr: sum(Q_C_ch_j/EER_th_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: unit
    ref: eq. 21
    evidence: inferred
  Q_el_ch:
    title: Electricity of the solar chiller
    symbol: Q_{el,ch}
    expr: sum(Q_C_ch_j/EER_el_j)
    unit: kWh_el/a
    range: {min: 0}
    boundary: unit
    ref: eq. 20
    evidence: inferred
  Q_el_tot:
    title: Electricity of the solar chiller and the backup
    symbol: Q_{el,tot}
    expr: Q_el_ch + Q_bu/EER_bu
    unit: kWh_el/a
    range: {min: 0}
    boundary: system
    ref: eq. 18
    number: 18
    evidence: corrected

  SEER_el_tot:
    title: Electric seasonal EER with the backup
    also_called: [solar cooling efficiency]
    description: >-
      This is the cooling demand of a year per electricity of the solar chiller and its backup
      together. It is calculated from tests and from bins of temperature and irradiance.
    symbol: SEER_{el,tot}
    expr: Q_C/Q_el_tot
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: system
    ref: eq. 19
    number: 19
    evidence: printed
  SEER_el_ch:
    title: Electric seasonal EER of the solar chiller
    description: >-
      This is the cold from the solar chiller in a year, per electricity of that chiller alone.

      Remark. Eq. 20 writes the numerator and the denominator as sums over the bins.
    symbol: SEER_{el,ch}
    expr: Q_C_ch/Q_el_ch
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 20
    number: 20
    evidence: equivalent
  SEER_th_ch:
    title: Thermal seasonal EER of the solar chiller
    description: >-
      This is the cold from the solar chiller in a year, per solar heat that drives it.

      Remark. Eq. 21 writes the numerator and the denominator as sums over the bins.
    symbol: SEER_{th,ch}
    expr: Q_C_ch/Q_dr_ch
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 21
    number: 21
    evidence: equivalent
  F_sol:
    title: Solar cooling fraction
    also_called: [solar share, solar coverage]
    description: This is the share of the yearly cooling demand that the solar chiller covers.
    symbol: F_{sol}
    expr: Q_C_ch/Q_C
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: system
    ref: eq. 22
    number: 22
    evidence: printed
  fsav_el:
    title: Electricity saved against the backup alone
    symbol: f_{sav,el}
    expr: 1 - Q_el_tot/reference(Q_el_tot)
    unit: "%"
    range: {max: 100 %}
    boundary: system
    ref: section 3
    evidence: inferred
