method: solarbin
title: Solar cooling kits by the bin method
description: >
  This method rates a kit of collector, hot store and thermal chiller by adding solar radiation to
  the bin method of Regulation (EU) 206/2012. Remark. The slides name five steps, and print formulas only
  for the first and for the cooling load. The rest is rebuilt from their "Excel table", here called
  the sheet. The flow chart is our own drawing.
source: >-
  M. Schicktanz, Fraunhofer ISE, Bin method for the rating of solar cooling, slides for the IEA SHC
  Task 48 meeting of 2013-04-09
edition: "2013"
status: proposal

components:
  SUN: Sun
  COL: Collector field
  ST: Hot store
  CH: Thermal chiller with heat rejection
  BU: Electric backup chiller
  EL: Electricity grid
  DHW: Hot water
  SC: Space cooling

flows:
  - {from: SUN, to: COL, quantity: P_inc}
  - {from: COL, to: ST, quantity: Q_col}
  - {from: ST, to: DHW, quantity: Q_dhw}
  - {from: ST, to: CH, quantity: Q_drive}
  - {from: EL, to: CH, quantity: E_el}
  - {from: SC, to: CH, quantity: Q_used}
  - {from: EL, to: BU}
  - {from: SC, to: BU}

boundaries:
  collector: {title: Collector field, inside: [COL]}
  kit:
    title: Collector, hot store, thermal chiller and heat rejection
    contains: [collector]
    inside: [COL, ST, CH]
  system: {title: The kit and an electric backup chiller, contains: [kit], inside: [COL, ST, CH, BU]}

axes:
  bin: {title: Outdoor temperature bins, named_by: T_j}
  point: {title: Test points, length: 4, named_by: T_test}
  time: {title: Rows of a weather series, period: t_year}
  reference_bin: {title: Rows of the reference climate, length: 22, named_by: T_ref}

# The climate: your own T_j, h_j and H_j, or else a weather series, or else the reference climate.
quantities:
  T_j:
    title: Outdoor temperature at the centre of each bin
    description: Remark. With your own T_j, give h_j and H_j too, or a weather series.
    symbol: T_j
    axes: bin
    order: ascending
    value: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28,
            29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40]
    unit: degC
    range: {min: -50, max: 50}
    typical: [16, 40]
    boundary: collector
    ref: Excel table
    evidence: printed
  h_j:
    title: Hours in each bin
    description: >-
      The reference climate has 4148 h, and none from 38 °C on. Remark. The slide prints it as a table for
      16 to 37 °C, here h_ref. We add the case of your own site.
    symbol: h_j
    axes: bin
    expr: Piecewise((h_weather, own_site), (binned(h_ref, T_ref, T_j), True))
    unit: h/a
    range: {min: 0}
    typical: [10, 400]
    boundary: collector
    ref: slide "Bin-Method for solar cooling"
    evidence: widened
  H_j:
    title: Irradiation on the collector in each bin
    description: >-
      The reference climate has 1053.8 kWh/m². Remark. The slide prints it as a table for 16 to 37 °C, here
      H_ref. We add the case of your own site.
    symbol: H_j
    axes: bin
    expr: Piecewise((H_weather, own_site), (binned(H_ref, T_ref, T_j), True))
    unit: kWh_th/m²a
    range: {min: 0}
    typical: [5, 120]
    boundary: collector
    ref: slide "Bin-Method for solar cooling"
    evidence: widened
  own_site:
    title: Whether supplied bins or weather replace the reference climate
    symbol: \chi_{own}
    choices: {true: Your own bins or weather, false: The reference climate}
    expr: any(given(T_j)) or any(given(T_amb) or given(G_t))
    boundary: collector
    ref: not in the slides
    evidence: inferred

  T_ref:
    title: Outdoor temperatures of the reference climate
    symbol: T_{ref}
    axes: reference_bin
    order: ascending
    value: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28,
            29, 30, 31, 32, 33, 34, 35, 36, 37]
    unit: degC
    range: {min: -50, max: 50}
    boundary: collector
    ref: slide "Bin-Method for solar cooling"
    evidence: printed
  h_ref:
    title: Hours of the reference climate
    symbol: h_{ref}
    axes: reference_bin
    value: [117, 170, 199, 262, 267, 303, 316, 354, 361, 345, 321, 271, 237,
            169, 158, 115, 85, 49, 30, 14, 2, 3]
    unit: h/a
    range: {min: 0}
    boundary: collector
    ref: slide "Bin-Method for solar cooling"
    evidence: printed
  H_ref:
    title: Irradiation on the collector in the reference climate
    symbol: H_{ref}
    axes: reference_bin
    value: [9.5, 12.7, 17.2, 29.4, 37.4, 51.2, 54.7, 71.2, 84.7, 84.4, 110.2, 97.9, 92.8,
            70.3, 75.1, 56.4, 44.5, 26.4, 17.0, 7.7, 1.1, 2.0]
    unit: kWh_th/m²a
    range: {min: 0}
    boundary: collector
    ref: slide "Bin-Method for solar cooling"
    evidence: printed

  T_amb:
    title: Outdoor temperature in each weather row
    symbol: T_{amb}
    axes: time
    headers: T_air
    unit: degC
    range: {min: -60, max: 60}
    typical: [10, 38]
    boundary: collector
    ref: slide "Calculation of solar gain 2"
  G_t:
    title: Irradiance on the collector plane in each weather row
    description: Horizontal irradiance will not do, because the method does not tilt it.
    symbol: G_t
    axes: time
    headers: G_plane
    unit: W_th/m²
    range: {min: -20, max: 1600}
    typical: [0, 1000]
    boundary: collector
    ref: slide "Calculation of solar gain 2"
  dt:
    title: Duration of each weather row
    symbol: \Delta t
    axes: time
    unit: h
    range: {above: 0}
    typical: [0.25, 1]
    default: 1 h
    boundary: collector
    ref: slide "Calculation of solar gain 2"
  G_mini:
    title: Irradiance that a weather row must exceed to count
    description: >-
      Remark. The slides give no value. Choose one near the irradiance at which the collector begins to
      gain.
    symbol: G_{mini}
    unit: W_th/m²
    range: {min: 0, max: 1600}
    typical: [0, 300]
    boundary: collector
    ref: slide "Calculation of solar gain 2"
  t_year:
    title: Period that the weather rows stand for
    symbol: t_{year}
    value: 1
    unit: a
    range: {above: 0}
    boundary: collector
    ref: not in the slides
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
    boundary: collector
    ref: not in the slides; for the warning on a short or long series
    evidence: inferred
  n_days:
    title: Days that the weather rows cover
    symbol: n_{days}
    expr: sum(dt, time)/t_day
    unit: "-"
    range: {min: 0}
    boundary: collector
    ref: not in the slides; for the warning on a short or long series
    evidence: inferred
  T_high:
    title: Upper edge of the warmest bin
    symbol: T_{high}
    expr: maximum(T_j) + (maximum(T_j) - first(T_j, position(bin) == length(bin) - 1))/2
    unit: degC
    boundary: collector
    ref: not in the slides; for the warning on rows above the bins
    evidence: inferred
  h_weather:
    title: Hours of the weather series in each bin
    description: >-
      A row goes to the nearest centre, and a tie goes up. Rows more than half a step outside T_j do
      not count.
    symbol: h_{weather}
    axes: bin
    expr: binned(dt, T_amb, T_j, where=G_t > G_mini, ends="drop")/t_year
    unit: h/a
    range: {min: 0}
    boundary: collector
    ref: slide "Calculation of solar gain 2"
    evidence: inferred
    warnings:
      - when: any(T_amb >= T_high and G_t > G_mini)
        message: Some sunny weather rows are too warm for the last bin and do not count. Extend T_j.
  H_weather:
    title: Irradiation of the weather series in each bin
    symbol: H_{weather}
    axes: bin
    expr: binned(G_t*dt, T_amb, T_j, where=G_t > G_mini, ends="drop")/t_year
    unit: kWh_th/m²a
    range: {min: 0}
    boundary: collector
    ref: slide "Calculation of solar gain 2"
    evidence: inferred
