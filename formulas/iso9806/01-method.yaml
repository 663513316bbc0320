method: iso9806
title: Power and estimated yearly yield of a solar collector
description: >
  This method gives estimates and no certified rating. Remark. We have not read ISO 9806, and we did not have
  ScenoCalc, the calculator of Solar Keymark. We could not compare the results with the yields or
  the power table of any certificate. The formulas rest on open programs: SunPeek for the collector,
  and pvlib and DistrictHeatingSim for the sun and the sky.

  From a collector's datasheet, the method gives the power table. With hourly weather, it gives the
  gross thermal yield at a mean fluid temperature of 25, 50 and 75 °C. All parameters refer to the
  gross area. The method leaves out the terms a3 to a8 for wind, long-wave radiation and heat
  capacity, so it does not suit unglazed collectors. It also leaves out tracking, shading and
  asymmetric modifiers. The flow chart is our own drawing.
source: >-
  ISO 9806:2017, as SunPeek 0.7.31 cites it; pvlib 0.16.1; DistrictHeatingSim at 2cdf159;
  oemof.thermal 0.0.8; Solar Keymark scheme rules, Annex B1 (2012)
edition: "2017"
status: in force

components:
  SUN: Sun, sky and ground
  COL: Collector
  USE: Fluid at a constant temperature

flows:
  - {from: SUN, to: COL, quantity: G_t}
  - {from: COL, to: USE, quantity: q}

boundaries:
  collector:
    title: One collector
    description: Pipes, pump and store are outside, so the yield is gross.
    inside: [COL]

axes:
  time:
    title: Rows of a weather series
    description: Each row holds the means over its own duration.
    period: period
    typical_length: 24
  level: {title: Levels of the fluid temperature, labels: [T25, T50, T75]}
  angle: {title: Angles of the modifier tables, length: 10, named_by: theta_tab}
  column: {title: Columns of the power table, typical_length: 5, named_by: dT_tab}

functions:
  power:
    title: Useful power per gross area
    description: >-
      The collector equation, for the beam light after its modifier, the diffuse light, and the
      fluid's temperature above that of the air.
    of: [beam, diffuse, dT]
    expr: eta0_b*(beam + Kd*diffuse) - a1*dT - a2*dT**2
    ref: SunPeek
  annual:
    title: Yearly energy from a mean power in each row
    of: [x]
    expr: sum(x*dt, time)/period

# The datasheet and its power table.
quantities:
  A_G:
    title: Gross area
    description: >-
      If a datasheet refers to the aperture, first multiply its eta0_b, a1 and a2 by the aperture
      area over the gross area.
    symbol: A_G
    unit: m2
    range: {above: 0}
    typical: [1.5, 15]
    boundary: collector
    ref: SunPeek
  eta0_b:
    title: Peak efficiency for beam light
    symbol: \eta_{0,b}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.4, 0.85]
    boundary: collector
    ref: SunPeek
  Kd:
    title: Incidence angle modifier for diffuse light
    symbol: K_d
    unit: "-"
    range: {min: 0, max: 2}
    typical: [0.8, 1.2]
    boundary: collector
    ref: SunPeek
  a1:
    title: Linear heat loss coefficient
    symbol: a_1
    unit: W_th/(m2*K)
    range: {min: 0}
    typical: [0.5, 4.5]
    boundary: collector
    ref: SunPeek
  a2:
    title: Quadratic heat loss coefficient
    symbol: a_2
    unit: W_th/(m2*K2)
    range: {min: 0}
    typical: [0.001, 0.02]
    boundary: collector
    ref: SunPeek
  eta0_hem:
    title: Peak efficiency for hemispherical light
    symbol: \eta_{0,hem}
    expr: eta0_b*(0.85 + 0.15*Kd)
    unit: "-"
    range: {min: 0}
    boundary: collector
    ref: annex B, as SunPeek cites it
    evidence: secondary
  P_peak:
    title: Peak power
    description: >-
      This is the power of one collector in full sun, with its fluid as warm as the air.
    symbol: P_{peak}
    expr: A_G*eta0_hem*1000[W/m2]
    unit: W_th
    range: {min: 0}
    boundary: collector
    ref: rebuilt from eta0_hem
    evidence: inferred
  dT_tab:
    title: Fluid temperature above the air in each column
    description: Remark. The default columns are inferred. None of our sources prints them.
    symbol: \Delta T_{tab}
    axes: column
    unit: K
    typical: [0, 100]
    default: [0, 10, 30, 50, 70]
    boundary: collector
    ref: not in the sources
    evidence: inferred
  G_b_tab:
    title: Beam irradiance of the power table
    description: Remark. The default is inferred from the 85 % of beam light in eta0_hem.
    symbol: G_{b,tab}
    unit: W_th/m2
    range: {min: 0}
    typical: [0, 900]
    default: 850
    boundary: collector
    ref: rebuilt from eta0_hem
    evidence: inferred
  G_d_tab:
    title: Diffuse irradiance of the power table
    description: Remark. The default is inferred from the 15 % of diffuse light in eta0_hem.
    symbol: G_{d,tab}
    unit: W_th/m2
    range: {min: 0}
    typical: [100, 400]
    default: 150
    boundary: collector
    ref: rebuilt from eta0_hem
    evidence: inferred
  q_tab:
    title: Power per gross area in each column
    description: It is negative where the losses exceed the gain.
    symbol: q_{tab}
    axes: column
    expr: power(G_b_tab, G_d_tab, dT_tab)
    unit: W_th/m2
    boundary: collector
    ref: rebuilt from the collector equation
    evidence: inferred
  P_tab:
    title: Power of the collector in each column
    symbol: P_{tab}
    axes: column
    expr: A_G*q_tab
    unit: W_th
    boundary: collector
    ref: rebuilt from the collector equation
    evidence: inferred
