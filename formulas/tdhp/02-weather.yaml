# Figure 2: the hours in each bin. Supply h_ij or h_j, or have them counted from a weather series.
method: tdhp

quantities:
  T_j:
    title: Outdoor temperature at the centre of each bin
    symbol: T_j
    axes: bin
    order: ascending
    unit: degC
    range: {min: -60, max: 60}
    typical: [14, 40]
    boundary: system
    ref: Figure 2
  G_i:
    title: Irradiance on the collector plane at the centre of each bin
    symbol: G_i
    axes: irradiance
    order: ascending
    unit: W_th/m²
    range: {min: 0, max: 1600}
    typical: [100, 1000]
    boundary: system
    ref: Figure 2
  T_amb:
    title: Outdoor temperature in each weather row
    symbol: T_{amb}
    axes: time
    headers: T_air
    unit: degC
    range: {min: -60, max: 60}
    typical: [10, 38]
    boundary: system
    ref: section 4.1
  G_t:
    title: Irradiance on the collector plane in each weather row
    description: Horizontal irradiance will not do, because the method does not tilt it.
    symbol: G_t
    axes: time
    headers: G_plane
    unit: W_th/m²
    range: {min: -20, max: 1600}
    typical: [0, 1000]
    boundary: system
    ref: section 4.1
  dt:
    title: Duration of each weather row
    symbol: \Delta t
    axes: time
    unit: h
    range: {above: 0}
    typical: [0.25, 1]
    default: 1 h
    boundary: system
    ref: section 4.1

  t_year:
    title: Period that the weather rows stand for
    symbol: t_{year}
    value: 1
    unit: a
    range: {above: 0}
    boundary: system
    ref: not in the paper; section 3.2 rates a year
    evidence: inferred
    warnings:
      - when: n_days != 365 and n_days != 366
        message: >-
          The weather rows do not cover 8760 or 8784 h. They count as one year all the same,
          unscaled.
  t_day:
    title: Length of a day
    symbol: t_{day}
    value: 24
    unit: h
    range: {above: 0}
    boundary: system
    ref: not in the paper; for the warning on a short or long series
    evidence: inferred
  n_days:
    title: Days that the weather rows cover
    symbol: n_{days}
    expr: sum(dt, time)/t_day
    unit: "-"
    range: {min: 0}
    boundary: system
    ref: not in the paper; for the warning on a short or long series
    evidence: inferred
  T_low:
    title: Lower edge of the coldest bin
    symbol: T_{low}
    expr: minimum(T_j) - (first(T_j, position(bin) == 2) - minimum(T_j))/2
    unit: degC
    boundary: system
    ref: not in the paper; for the warning on rows outside the bins
    evidence: inferred
  T_high:
    title: Upper edge of the warmest bin
    symbol: T_{high}
    expr: maximum(T_j) + (maximum(T_j) - first(T_j, position(bin) == length(bin) - 1))/2
    unit: degC
    boundary: system
    ref: not in the paper; for the warning on rows outside the bins
    evidence: inferred

  h_ij:
    title: Hours in each bin of temperature and irradiance
    description: >-
      Remark. The paper shows only the matrix. Here a row goes to the nearest centres, a tie goes up, and
      the outer bins are open.
    symbol: h_{i,j}
    axes: [bin, irradiance]
    expr: binned(dt, T_amb, T_j, G_t, G_i, ends="hold")/t_year
    unit: h/a
    range: {min: 0}
    typical: [0, 400]
    boundary: system
    ref: Figure 2
    evidence: inferred
    warnings:
      - when: any(T_amb < T_low or T_amb > T_high)
        message: >-
          Some weather rows lie more than half a step outside T_j. They count in the outer bins.
  h_j:
    title: Hours in each temperature bin
    symbol: h_j
    axes: bin
    expr: sum(h_ij, irradiance)
    unit: h/a
    range: {min: 0}
    typical: [10, 1500]
    boundary: system
    ref: eq. 9 to 12
    evidence: inferred
