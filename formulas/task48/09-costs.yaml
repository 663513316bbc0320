# The levelised cost, by the annuity method of VDI 2067-1.
# Where two rates agree, the general form is 0/0, and its limit takes over.
method: task48

functions:
  present_value:
    title: Present value factor of a yearly cost that rises at the rate j, by the factor r
    description: Where j equals the interest rate, the general form is 0/0, and its limit takes over.
    of: [j, r]
    expr: Piecewise((T/q, Abs(i - j) < 1e-9), (one_year*(1 - (r/q)**n_T)/(q - r), True))
    ref: VDI 2067-1

quantities:
  one_year:
    title: Interval at which interest and prices are compounded
    symbol: t_a
    value: 1
    unit: a
    range: {above: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  n_T:
    title: Number of years under consideration
    symbol: n_T
    expr: T/one_year
    unit: "-"
    range: {above: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  q:
    title: Interest factor
    symbol: q
    expr: 1 + i
    unit: "-"
    range: {min: 1}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  r:
    title: Price change factor
    symbol: r
    expr: 1 + j
    unit: "-"
    range: {min: 1}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  r_op:
    title: Price change factor of labour
    symbol: r_{op}
    expr: 1 + j_op
    unit: "-"
    range: {min: 1}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  a_N:
    title: Annuity factor
    symbol: a_N
    expr: Piecewise((1/T, i < 1e-9), (i/(1 - q**-n_T)/one_year, True))
    unit: 1/a
    range: {above: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  b_N:
    title: Present value factor for rising prices
    symbol: b_N
    expr: present_value(j, r)
    unit: a
    range: {above: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  b_op:
    title: Present value factor for labour
    symbol: b_{op}
    expr: present_value(j_op, r_op)
    unit: a
    range: {above: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary

  n_repl:
    title: Number of replacements
    symbol: n_{repl}
    axes: component
    expr: ceiling(T/T_N) - 1
    unit: "-"
    range: {min: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  g:
    title: Present value of a replacement, over that of the purchase before it
    symbol: g
    axes: component
    expr: (r/q)**(T_N/one_year)
    unit: "-"
    range: {above: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  A_repl:
    title: Present value of the replacements
    symbol: A_{repl}
    axes: component
    expr: Piecewise((A_0*n_repl, Abs(i - j) < 1e-9), (A_0*g*(1 - g**n_repl)/(1 - g), True))
    unit: €
    range: {min: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  R_W:
    title: Residual value, discounted to the start
    symbol: R_W
    axes: component
    expr: A_0*r**(n_repl*T_N/one_year)*((n_repl + 1)*T_N - T)/T_N/q**n_T
    unit: €
    range: {min: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary

  A_N_K:
    title: Annuity of the capital costs
    symbol: A_{N,K}
    expr: a_N*sum(A_0 + A_repl - R_W)
    unit: €/a
    range: {min: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  A_N_B:
    title: Annuity of maintenance, service and labour
    symbol: A_{N,B}
    expr: a_N*(b_N*sum(f_IN*A_0)/one_year + b_op*C_op)
    unit: €/a
    range: {min: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  A_N_V:
    title: Annuity of energy and water
    symbol: A_{N,V}
    expr: a_N*b_N*C_run
    unit: €/a
    range: {min: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  A_N:
    title: Annuity of all costs
    symbol: A_N
    expr: A_N_K + A_N_B + A_N_V
    unit: €/a
    range: {min: 0}
    boundary: sys
    ref: VDI 2067-1
    evidence: secondary
  C_run:
    title: Cost of energy and water in the first year
    symbol: C_{run}
    expr: Q_el.sys*c_el + P_el*c_P + Q_fuel.sys*c_EC + V_water*c_water
    unit: €/a
    range: {min: 0}
    boundary: sys
    ref: slide "Levelized costs"
    evidence: inferred
  LCOE:
    title: Levelised cost of useful heat and cold
    also_called: [levelized cost of energy, cost of heat]
    description: >-
      This is the yearly cost of the plant, with its investment spread over the period, per useful
      heat and cold.
    symbol: LCOE
    expr: A_N/Q_use.sys
    unit: €/kWh_th
    range: {min: 0}
    boundary: sys
    ref: slide "Levelized costs"
    evidence: inferred
  CR:
    title: Cost ratio of the plant to the reference system
    description: >-
      This is the yearly cost of the plant over that of the reference system. Below 1, the plant is
      the cheaper one.
    symbol: CR
    expr: A_N/reference(A_N)
    unit: "-"
    range: {min: 0}
    boundary: sys
    ref: slide "Levelized costs"
    evidence: inferred
