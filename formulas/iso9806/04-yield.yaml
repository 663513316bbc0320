# The modifier for beam light, the power in each row, and the yield of the year.
method: iso9806

quantities:
  iam:
    title: Form of the incidence angle modifier for beam light
    symbol: IAM
    choices:
      b0: One coefficient, from the modifier at 50°
      table: One table
      biaxial: A transversal and a longitudinal table
    ref: SunPeek
  K50:
    title: Modifier for beam light at 50°
    symbol: K_{50}
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.85, 0.98]
    boundary: collector
    ref: SunPeek
  b0:
    title: Coefficient of the modifier for beam light
    symbol: b_0
    expr: (1 - K50)/(1/cos(50[deg]) - 1)
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.05, 0.3]
    boundary: collector
    ref: SunPeek
    evidence: secondary
  theta_tab:
    title: Angles of the modifier tables
    symbol: \theta_{tab}
    axes: angle
    order: ascending
    value: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
    unit: deg
    range: {min: 0, max: 90}
    boundary: collector
    ref: SunPeek
    evidence: secondary
  K_tab:
    title: Modifier for beam light at 0°, 10°, … 90°
    description: >-
      A datasheet starts at 10°, so put a 1 in front. The same holds for the other two tables.
    symbol: K_{tab}
    axes: angle
    unit: "-"
    range: {min: 0, max: 2}
    typical: [0.3, 1.2]
    boundary: collector
    ref: SunPeek
  K_T_tab:
    title: Transversal modifier at 0°, 10°, … 90°
    symbol: K_{T,tab}
    axes: angle
    unit: "-"
    range: {min: 0, max: 2}
    typical: [0.3, 1.2]
    boundary: collector
    ref: SunPeek
  K_L_tab:
    title: Longitudinal modifier at 0°, 10°, … 90°
    symbol: K_{L,tab}
    axes: angle
    unit: "-"
    range: {min: 0, max: 2}
    typical: [0.3, 1.2]
    boundary: collector
    ref: SunPeek
  K_b:
    title: Incidence angle modifier for beam light
    description: The tables are linear between their points.
    symbol: K_b
    axes: time
    expr: >-
      Piecewise((0, theta >= 90[deg]), (Max(1 - b0*(1/s_normal - 1), 0), iam == "b0"),
      (interp(theta, theta_tab, K_tab), iam == "table"), (interp(theta_T, theta_tab,
      K_T_tab)*interp(theta_L, theta_tab, K_L_tab), True))
    unit: "-"
    range: {min: 0}
    boundary: collector
    ref: pvlib, SunPeek and DistrictHeatingSim
    evidence: secondary

  T_a:
    title: Air temperature
    symbol: T_a
    axes: time
    headers: T_air
    unit: degC
    typical: [-10, 35]
    boundary: collector
    ref: SunPeek
  dt:
    title: Duration of the row
    symbol: \Delta t
    axes: time
    unit: h
    range: {above: 0}
    typical: [0.25, 1]
    boundary: collector
    ref: Keymark rules, Annex B1
  period:
    title: Years that the rows stand for
    description: A yearly figure is the sum over the rows, divided by this. Nothing is extrapolated.
    symbol: t_{period}
    unit: a
    range: {above: 0}
    typical: [1, 3]
    default: 1
    boundary: collector
    ref: not in the sources
    warnings:
      - when: Abs(sum(dt)/(8760[h/a]*period) - 1) > 1[%]
        message: >-
          The rows' total duration is more than 1 % off 8760 h per year of the period. The yearly
          yields count only these rows, and are not scaled to a full year.
  T_m:
    title: Mean fluid temperature
    symbol: T_m
    axes: level
    value: {T25: 25, T50: 50, T75: 75}
    unit: degC
    boundary: collector
    ref: Keymark rules, Annex B1
    evidence: secondary
  q:
    title: Power per gross area in each row
    description: It is negative where the losses exceed the gain.
    symbol: q
    axes: [level, time]
    expr: power(K_b*G_b, G_d, T_m - T_a)
    unit: W_th/m2
    boundary: collector
    ref: SunPeek
    evidence: secondary
  H_t:
    title: Yearly irradiation on the collector
    symbol: H_t
    expr: annual(G_t)
    unit: kWh_th/(m2*a)
    range: {min: 0}
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  GTY_A:
    title: Gross thermal yield per gross area
    description: A collector that would lose heat is switched off.
    symbol: GTY_A
    axes: level
    expr: annual(Max(q, 0))
    unit: kWh_th/(m2*a)
    range: {min: 0}
    boundary: collector
    ref: Keymark rules, Annex B1; the limit of 0 from oemof.thermal and DistrictHeatingSim
    evidence: secondary
  eta_a:
    title: Yearly efficiency
    description: It is undefined without light.
    symbol: \eta_a
    axes: level
    expr: GTY_A/H_t
    unit: "%"
    range: {min: 0, max: 400 %}
    boundary: collector
    ref: not in the sources
    evidence: inferred
  GTY_25:
    title: Gross thermal yield of the collector at 25 °C
    description: >-
      This is the heat that one collector gives in a weather year with its fluid at a constant 25
      °C, before any loss in pipes or a store.
    symbol: GTY_{25}
    expr: A_G*at(GTY_A, "T25")
    unit: kWh_th/a
    shown_to: 1
    range: {min: 0}
    boundary: collector
    ref: Keymark rules, Annex B1
    evidence: secondary
  GTY_50:
    title: Gross thermal yield of the collector at 50 °C
    description: >-
      This is the heat that one collector gives in a weather year with its fluid at a constant 50
      °C, before any loss in pipes or a store.
    symbol: GTY_{50}
    expr: A_G*at(GTY_A, "T50")
    unit: kWh_th/a
    shown_to: 1
    range: {min: 0}
    boundary: collector
    ref: Keymark rules, Annex B1
    evidence: secondary
  GTY_75:
    title: Gross thermal yield of the collector at 75 °C
    description: >-
      This is the heat that one collector gives in a weather year with its fluid at a constant 75
      °C, before any loss in pipes or a store.
    symbol: GTY_{75}
    expr: A_G*at(GTY_A, "T75")
    unit: kWh_th/a
    shown_to: 1
    range: {min: 0}
    boundary: collector
    ref: Keymark rules, Annex B1
    evidence: secondary
  GTY:
    title: Gross thermal yield, mean of 25 and 50 °C
    also_called: [collector yield, annual collector output]
    description: >-
      Remark. This is the GTY of the method tsm, for one collector. That method expects a yield for one of
      three reference sites (Würzburg, Stockholm and Athens) at the tilt that Solar Keymark sets. So
      heatkpi does not pass this result on automatically.
    symbol: GTY
    expr: (GTY_25 + GTY_50)/2
    unit: kWh_th/a
    range: {min: 0}
    boundary: collector
    ref: Abrecht 2024, The Simplified Method, eq. 8
    evidence: printed
