# How the collectors, the hot store and the hot backup are divided among the boundaries.
# The slides use the shares %SC and %HB without defining them.
method: task48

functions:
  share:
    title: The share of a part in a whole, or 0 if the whole is 0
    of: [part, whole]
    expr: Piecewise((0, whole == 0), (part/whole, True))

quantities:
  Q_SC_sys:
    title: All heat from the collectors
    symbol: Q_{SC.sys}
    expr: flow(SC, any)
    unit: kWh_th/a
    range: {min: 0}
    boundary: sys
    ref: slides on SPF
    evidence: inferred
  Q_HB_sys:
    title: All heat from the hot backup
    symbol: Q_{HB.sys}
    expr: flow(HB, any)
    unit: kWh_th/a
    range: {min: 0}
    boundary: sys
    ref: slides on SPF
    evidence: inferred
  Q_PS_sys:
    title: All heat from the hot store
    symbol: Q_{PS.sys}
    expr: flow(PS, any)
    unit: kWh_th/a
    range: {min: 0}
    boundary: sys
    ref: energy flow chart
    evidence: inferred
    warnings:
      - when: Q_PS_sys > Q_SC_PS + Q_HB_PS
        message: The hot store gives more heat than it gets. Check its flows.

  s_PS:
    title: Share of the hot store
    symbol: s_{PS}
    boundaries: [sys, C, thC, SH, DHW]
    expr: share(flow(PS, u), Q_PS_sys)
    unit: "%"
    range: {min: 0, max: 100 %}
    ref: not on the slides; needed for %SC and %HB
    evidence: inferred
    at: {sys: 1}
  Q_SC_used:
    title: Heat from the collectors for this boundary, directly or through the store
    symbol: Q_{SC,used}
    boundaries: [C, thC, SH, DHW]
    expr: flow(SC, u) + Q_SC_PS*s_PS
    unit: kWh_th/a
    range: {min: 0}
    ref: not on the slides; needed for %SC
    evidence: inferred
  Q_HB_used:
    title: Heat from the hot backup for this boundary, directly or through the store
    symbol: Q_{HB,used}
    boundaries: [C, thC, SH, DHW]
    expr: flow(HB, u) + Q_HB_PS*s_PS
    unit: kWh_th/a
    range: {min: 0}
    ref: not on the slides; needed for %HB
    evidence: inferred
    warnings:
      - when: Q_HB_PS > 0 and 0 < s_PS.C < 1
        message: >-
          The backup heats a store that serves both cooling and heating, so yearly shares can charge
          winter fuel to summer cooling. With monthly balances, compare the variant monthly_shares.
  s_SC:
    title: Share of the collectors
    symbol: \%SC
    boundaries: [sys, C, thC, SH, DHW]
    expr: share(Q_SC_used, Q_SC_sys)
    unit: "%"
    range: {min: 0, max: 100 %}
    ref: slides on SPF and ΔE
    evidence: inferred
    at: {sys: 1}
  s_HB:
    title: Share of the hot backup
    symbol: \%HB
    boundaries: [sys, C, thC, SH, DHW]
    expr: share(Q_HB_used, Q_HB_sys)
    unit: "%"
    range: {min: 0, max: 100 %}
    ref: slides on SPF and PER
    evidence: inferred
    at: {sys: 1}

  # Only the variant monthly_shares uses these two.
  Q_PS_sys_m:
    title: All monthly heat from the hot store
    symbol: Q_{PS.sys,m}
    axes: month
    expr: Q_PS_HP_m + Q_PS_HD_m + Q_PS_WD_m
    unit: kWh_th
    range: {min: 0}
    boundary: sys
    ref: worksheet "Data"
    evidence: inferred
  s_PS_m:
    title: Monthly share of the hot store
    symbol: s_{PS,m}
    axes: month
    unit: "%"
    range: {min: 0, max: 100 %}
    ref: not on the slides; needed for monthly %SC and %HB
    evidence: inferred
    at:
      C, thC: share(Q_PS_HP_m, Q_PS_sys_m)
      SH: share(Q_PS_HD_m, Q_PS_sys_m)
      DHW: share(Q_PS_WD_m, Q_PS_sys_m)

variants:
  monthly_shares:
    title: The hot store divided month by month
    description: A second reading of the shares %SC and %HB, whose period is left open. It needs monthly balances.
    evidence: inferred
    set:
      Q_SC_used.C, Q_SC_used.thC: sum(Q_SC_HP_m + Q_SC_PS_m*s_PS_m)/t_bal
      Q_SC_used.SH: sum(Q_SC_HD_m + Q_SC_PS_m*s_PS_m)/t_bal
      Q_SC_used.DHW: sum(Q_SC_WD_m + Q_SC_PS_m*s_PS_m)/t_bal
      Q_HB_used.C, Q_HB_used.thC: sum(Q_HB_HP_m + Q_HB_PS_m*s_PS_m)/t_bal
      Q_HB_used.SH: sum(Q_HB_HD_m + Q_HB_PS_m*s_PS_m)/t_bal
      Q_HB_used.DHW: sum(Q_HB_WD_m + Q_HB_PS_m*s_PS_m)/t_bal
