# Step 1: the gain of the collector.
method: solarbin

quantities:
  eta_0:
    title: Optical efficiency of the collector
    symbol: \eta_0
    unit: "-"
    range: {min: 0.1, max: 1}
    typical: [0.6, 0.85]
    boundary: collector
    ref: slide "Calculation of solar gain"
  a_1:
    title: Linear loss coefficient of the collector
    symbol: a_1
    unit: W_th/m²K
    range: {min: 0, max: 30}
    typical: [0.5, 4]
    boundary: collector
    ref: slide "Calculation of solar gain"
  a_2:
    title: Quadratic loss coefficient of the collector
    symbol: a_2
    unit: W_th/m²K²
    range: {min: 0, max: 0.2}
    typical: [0.003, 0.02]
    boundary: collector
    ref: slide "Calculation of solar gain"
  T_col:
    title: Collector temperature
    symbol: T_{col}
    unit: degC
    range: {min: 50, max: 200}
    typical: [65, 95]
    boundary: collector
    ref: slide "Calculation of solar gain"
  A_col:
    title: Collector area
    symbol: A_{col}
    unit: m²
    range: {min: 0}
    typical: [5, 80]
    boundary: collector
    ref: Excel table
  f_col:
    title: Factor on the collector gain
    description: Remark. Step 1 has no such factor. The sheet uses 0.8 and does not say why.
    symbol: f_{col}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.7, 1]
    default: 1
    boundary: collector
    ref: Excel table

  G_limit:
    title: Highest credible irradiance
    symbol: G_{limit}
    value: 1600
    unit: W_th/m²
    range: {above: 0}
    boundary: collector
    ref: not in the slides; for the warning on G_j
    evidence: inferred
  G_j:
    title: Mean irradiance in each bin
    symbol: G_j
    axes: bin
    expr: Piecewise((0, h_j == 0), (H_j/h_j, True))
    unit: W_th/m²
    range: {min: 0}
    boundary: collector
    ref: slide "Calculation of solar gain 2"
    evidence: inferred
    warnings:
      - when: not own_site and (given(h_j) and not given(H_j) or given(H_j) and not given(h_j))
        message: Only one of h_j and H_j is given. The other is that of the reference climate.
      - when: any(H_j > 0 and h_j == 0)
        message: A bin has irradiation but no hours. Its irradiation does not count.
      - when: any(G_j > G_limit)
        message: >-
          A bin's mean irradiance is more than the sun gives. Check that H_j is in kWh/m² and
          belongs to the hours h_j.
  P_2:
    title: Collector losses per area in each bin
    description: >-
      Remark. The slide has no equation for P_2. It prints the efficiency curve twice, once with these two
      terms divided by the irradiance and once with P_2 in their place.
    symbol: P_2
    axes: bin
    expr: a_1*(T_col - T_j) + a_2*(T_col - T_j)**2
    unit: W_th/m²
    range: {min: 0}
    boundary: collector
    ref: slide "Calculation of solar gain"
    evidence: equivalent
  eta_col:
    title: Collector efficiency in each bin
    description: >-
      Remark. The slide prints eta_0 − P_2 / G for any irradiance G. We take each bin's mean, and add the
      case of a bin without irradiance.
    symbol: \eta_{col}
    axes: bin
    expr: Piecewise((0, G_j == 0), (eta_0 - P_2/G_j, True))
    unit: "-"
    range: {max: 1}
    boundary: collector
    ref: slide "Calculation of solar gain"
    evidence: widened
  q_col:
    title: Collector gain per area in each bin
    description: >-
      Remark. The slides call this the gain potential, P_col. The lower limit of 0 is from the sheet, which
      shows no gain in bins with a negative efficiency.
    symbol: q_{col}
    axes: bin
    expr: Max(0, eta_0*G_j - P_2)
    unit: W_th/m²
    range: {min: 0}
    boundary: collector
    ref: slides "Calculation of solar gain" and "Calculation of solar gain 2"
    evidence: corrected
  P_inc:
    title: Radiation that reaches the collector in each bin
    description: >-
      Remark. Despite its head, this column of the sheet is not the gain potential of the slides, q_col.
    symbol: P_{inc}
    axes: bin
    expr: A_col*G_j
    unit: kW_th
    range: {min: 0}
    boundary: collector
    ref: Excel table, "collector gain potential"
    evidence: inferred
  P_col:
    title: Collector power in each bin
    symbol: P_{col}
    axes: bin
    expr: f_col*A_col*q_col
    unit: kW_th
    range: {min: 0}
    boundary: collector
    ref: Excel table, "collector power"
    evidence: inferred
  Q_col_j:
    title: Collector gain in each bin
    symbol: Q_{col,j}
    axes: bin
    expr: h_j*P_col
    unit: kWh_th/a
    range: {min: 0}
    boundary: collector
    ref: Excel table, "collector gain"
    evidence: inferred
  Q_col:
    title: Collector gain
    symbol: Q_{col}
    expr: sum(Q_col_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: collector
    ref: Excel table, "collector gain"
    evidence: inferred
