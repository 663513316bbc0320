# From the tests to the efficiency at each rating point.
method: ahri550590

functions:
  between:
    title: The straight line between two tests, at a capacity that they enclose
    of: [Q, Q_1, y_1, Q_2, y_2]
    expr: >-
      Piecewise((y_1 + (y_2 - y_1)*(Q - Q_1)/(Q_2 - Q_1), encloses(Q, Q_1, Q_2)), (undefined, True))
    ref: usual practice, from memory
  encloses:
    title: Whether two tests differ in their capacity, and enclose a third capacity
    of: [Q, Q_1, Q_2]
    expr: Q_1 != Q_2 and Min(Q_1, Q_2) <= Q <= Max(Q_1, Q_2)

quantities:
  Q_A:
    title: Net capacity at full load
    symbol: Q_A
    unit: ton_R
    kind: th
    range: {above: 0}
    typical: [180, 220]
    boundary: chiller
    ref: E and C
  P_A:
    title: Total power at full load
    symbol: P_A
    unit: kW
    kind: el
    range: {above: 0}
    typical: [110, 240]
    boundary: chiller
    ref: E and C
  COP_A:
    title: COP at full load
    description: This is the net cooling capacity per total power, in the test at full load.
    symbol: COP_A
    expr: Q_A/P_A
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [2.8, 6.5]
    boundary: chiller
    ref: E and C
    evidence: secondary
  Q_load:
    title: Load at each rating point
    symbol: Q_{load}
    axes: point
    expr: load*Q_A
    unit: ton_R
    kind: th
    range: {above: 0}
    boundary: chiller
    ref: E and C
    evidence: secondary
  band:
    title: Share of the full capacity by which a test may miss its load
    description: Remark. It serves a warning and the variant band_2.
    symbol: f_{band}
    value: 2 %
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: chiller
    ref: usual practice, from memory
    evidence: inferred

  # Point B.
  Q_B:
    title: Net capacity in the test for 75 % load
    description: If the chiller cannot run at that load, give its nearest step above.
    symbol: Q_B
    unit: ton_R
    kind: th
    range: {above: 0}
    typical: [150, 195]
    boundary: chiller
    ref: E and C
    warnings:
      - when: Q_B < at(Q_load, "B") - band*Q_A
        message: It is more than 2 % of Q_A below the load of point B. Give the nearest step above that load.
  P_B:
    title: Total power in the test for 75 % load
    symbol: P_B
    unit: kW
    kind: el
    range: {above: 0}
    typical: [60, 150]
    boundary: chiller
    ref: E and C
  Q_B_lo:
    title: Net capacity of the nearest step below 75 % load
    description: Leave it out if the chiller runs at that load, or does not unload so far.
    symbol: Q_{B,lo}
    unit: ton_R
    kind: th
    range: {above: 0}
    typical: [90, 135]
    boundary: chiller
    ref: usual practice, from memory
  P_B_lo:
    title: Total power of the nearest step below 75 % load
    symbol: P_{B,lo}
    unit: kW
    kind: el
    range: {above: 0}
    typical: [45, 120]
    boundary: chiller
    ref: usual practice, from memory
  LF_B:
    title: Load factor (share of running time) of the lowest step at 75 % load
    symbol: LF_B
    expr: Min(1, at(Q_load, "B")/Q_B)
    unit: "-"
    range: {min: 0, max: 1}
    boundary: chiller
    ref: E
    evidence: secondary
  CD_B:
    title: Degradation factor for cycling at 75 % load
    description: It counts only without Q_B_lo.
    symbol: C_{D,B}
    expr: 1.13 - 0.13*LF_B
    unit: "-"
    range: {min: 1}
    boundary: chiller
    ref: E
    evidence: secondary
  COP_B_steps:
    title: COP between two steps at 75 % load
    symbol: COP_{B,steps}
    expr: between(at(Q_load, "B"), Q_B_lo, Q_B_lo/P_B_lo, Q_B, Q_B/P_B)
    applies_when: given(Q_B_lo)
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: chiller
    ref: usual practice, from memory
    evidence: inferred
  COP_B:
    title: COP at 75 % load
    symbol: COP_B
    expr: Piecewise((COP_B_steps, given(Q_B_lo)), (Q_B/(P_B*CD_B), True))
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [3, 10]
    boundary: chiller
    ref: E
    evidence: secondary
    warnings:
      - when: Piecewise((not encloses(at(Q_load, "B"), Q_B_lo, Q_B), given(Q_B_lo)), (False, True))
        message: Q_B_lo and Q_B must differ and enclose the load of point B. If the chiller does not unload so far, leave out Q_B_lo.
      - when: given(P_B_lo) and not given(Q_B_lo)
        message: P_B_lo is not used, because Q_B_lo is missing. Give both results of the lower step, or neither.

  # Point C.
  Q_C:
    title: Net capacity in the test for 50 % load
    description: If the chiller cannot run at that load, give its nearest step above.
    symbol: Q_C
    unit: ton_R
    kind: th
    range: {above: 0}
    typical: [100, 130]
    boundary: chiller
    ref: E and C
    warnings:
      - when: Q_C < at(Q_load, "C") - band*Q_A
        message: It is more than 2 % of Q_A below the load of point C. Give the nearest step above that load.
  P_C:
    title: Total power in the test for 50 % load
    symbol: P_C
    unit: kW
    kind: el
    range: {above: 0}
    typical: [40, 100]
    boundary: chiller
    ref: E and C
  Q_C_lo:
    title: Net capacity of the nearest step below 50 % load
    description: Leave it out if the chiller runs at that load, or does not unload so far.
    symbol: Q_{C,lo}
    unit: ton_R
    kind: th
    range: {above: 0}
    typical: [60, 90]
    boundary: chiller
    ref: usual practice, from memory
  P_C_lo:
    title: Total power of the nearest step below 50 % load
    symbol: P_{C,lo}
    unit: kW
    kind: el
    range: {above: 0}
    typical: [30, 80]
    boundary: chiller
    ref: usual practice, from memory
  LF_C:
    title: Load factor (share of running time) of the lowest step at 50 % load
    symbol: LF_C
    expr: Min(1, at(Q_load, "C")/Q_C)
    unit: "-"
    range: {min: 0, max: 1}
    boundary: chiller
    ref: E
    evidence: secondary
  CD_C:
    title: Degradation factor for cycling at 50 % load
    description: It counts only without Q_C_lo.
    symbol: C_{D,C}
    expr: 1.13 - 0.13*LF_C
    unit: "-"
    range: {min: 1}
    boundary: chiller
    ref: E
    evidence: secondary
  COP_C_steps:
    title: COP between two steps at 50 % load
    symbol: COP_{C,steps}
    expr: between(at(Q_load, "C"), Q_C_lo, Q_C_lo/P_C_lo, Q_C, Q_C/P_C)
    applies_when: given(Q_C_lo)
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: chiller
    ref: usual practice, from memory
    evidence: inferred
  COP_C:
    title: COP at 50 % load
    symbol: COP_C
    expr: Piecewise((COP_C_steps, given(Q_C_lo)), (Q_C/(P_C*CD_C), True))
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [3, 10]
    boundary: chiller
    ref: E
    evidence: secondary
    warnings:
      - when: Piecewise((not encloses(at(Q_load, "C"), Q_C_lo, Q_C), given(Q_C_lo)), (False, True))
        message: Q_C_lo and Q_C must differ and enclose the load of point C. If the chiller does not unload so far, leave out Q_C_lo.
      - when: given(P_C_lo) and not given(Q_C_lo)
        message: P_C_lo is not used, because Q_C_lo is missing. Give both results of the lower step, or neither.

  # Point D.
  Q_D:
    title: Net capacity in the test for 25 % load
    description: If the chiller cannot run at that load, give its nearest step above.
    symbol: Q_D
    unit: ton_R
    kind: th
    range: {above: 0}
    typical: [50, 65]
    boundary: chiller
    ref: E and C
    warnings:
      - when: Q_D < at(Q_load, "D") - band*Q_A
        message: It is more than 2 % of Q_A below the load of point D. Give the nearest step above that load.
  P_D:
    title: Total power in the test for 25 % load
    symbol: P_D
    unit: kW
    kind: el
    range: {above: 0}
    typical: [20, 50]
    boundary: chiller
    ref: E and C
  Q_D_lo:
    title: Net capacity of the nearest step below 25 % load
    description: Leave it out if the chiller runs at that load, or does not unload so far.
    symbol: Q_{D,lo}
    unit: ton_R
    kind: th
    range: {above: 0}
    typical: [30, 45]
    boundary: chiller
    ref: usual practice, from memory
  P_D_lo:
    title: Total power of the nearest step below 25 % load
    symbol: P_{D,lo}
    unit: kW
    kind: el
    range: {above: 0}
    typical: [15, 40]
    boundary: chiller
    ref: usual practice, from memory
  LF_D:
    title: Load factor (share of running time) of the lowest step at 25 % load
    symbol: LF_D
    expr: Min(1, at(Q_load, "D")/Q_D)
    unit: "-"
    range: {min: 0, max: 1}
    boundary: chiller
    ref: E
    evidence: secondary
  CD_D:
    title: Degradation factor for cycling at 25 % load
    description: It counts only without Q_D_lo.
    symbol: C_{D,D}
    expr: 1.13 - 0.13*LF_D
    unit: "-"
    range: {min: 1}
    boundary: chiller
    ref: E
    evidence: secondary
  COP_D_steps:
    title: COP between two steps at 25 % load
    symbol: COP_{D,steps}
    expr: between(at(Q_load, "D"), Q_D_lo, Q_D_lo/P_D_lo, Q_D, Q_D/P_D)
    applies_when: given(Q_D_lo)
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: chiller
    ref: usual practice, from memory
    evidence: inferred
  COP_D:
    title: COP at 25 % load
    symbol: COP_D
    expr: Piecewise((COP_D_steps, given(Q_D_lo)), (Q_D/(P_D*CD_D), True))
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [3, 10]
    boundary: chiller
    ref: E
    evidence: secondary
    warnings:
      - when: Piecewise((not encloses(at(Q_load, "D"), Q_D_lo, Q_D), given(Q_D_lo)), (False, True))
        message: Q_D_lo and Q_D must differ and enclose the load of point D. If the chiller does not unload so far, leave out Q_D_lo.
      - when: given(P_D_lo) and not given(Q_D_lo)
        message: P_D_lo is not used, because Q_D_lo is missing. Give both results of the lower step, or neither.
