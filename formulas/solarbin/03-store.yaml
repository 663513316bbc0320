# Steps 2 and 3: the heat that a full store rejects, and the heat that the store loses.
method: solarbin

quantities:
  T_test:
    title: Outdoor temperature at each test point
    description: Remark. The columns of the sheet have their kinks here.
    symbol: T_{test}
    axes: point
    order: ascending
    value: [20, 25, 30, 35]
    unit: degC
    range: {min: -50, max: 50}
    boundary: kit
    ref: Excel table
    evidence: inferred
  acc_test:
    title: Share of the gain that the store accepts at each test point
    symbol: acc_{test}
    axes: point
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.8, 1]
    boundary: kit
    ref: Excel table, "storage acceptance"
  acc_j:
    title: Share of the gain that the store accepts in each bin
    symbol: acc_j
    axes: bin
    expr: interp(T_j, T_test, acc_test, ends="hold")
    unit: "-"
    range: {min: 0, max: 1}
    boundary: kit
    ref: Excel table, "storage acceptance"
    evidence: inferred
  Q_rej:
    title: Heat rejected because the store is full
    symbol: Q_{rej}
    expr: sum(Q_col_j*(1 - acc_j))
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: step 2
    evidence: inferred

  UA:
    title: Heat loss rate of the store
    symbol: UA
    unit: W_th/K
    range: {min: 0}
    typical: [2, 15]
    boundary: kit
    ref: step 3
  T_sto_test:
    title: Mean temperature of the store at each test point
    symbol: T_{sto,test}
    axes: point
    unit: degC
    range: {min: 40, max: 200}
    typical: [60, 90]
    boundary: kit
    ref: step 3
  T_room:
    title: Temperature around the store
    symbol: T_{room}
    unit: degC
    range: {min: -10, max: 40}
    typical: [15, 25]
    boundary: kit
    ref: step 3
  P_acc:
    title: Power that the store accepts at each test point
    symbol: P_{acc}
    axes: point
    expr: acc_test*interp(T_test, T_j, P_col, ends="hold")
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: step 3
    evidence: inferred
    warnings:
      - when: any(interp(T_test, T_j, Piecewise((1, h_j == 0), (0, True)), ends="hold") > 0)
        message: >-
          A test point reads the collector power from a bin that has no hours, so the efficiency of
          the store may be too low there.
  P_loss:
    title: Power that the store loses at each test point
    symbol: P_{loss}
    axes: point
    expr: UA*(T_sto_test - T_room)
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: step 3
    evidence: inferred
  eta_sto_test:
    title: Efficiency of the store at each test point
    description: >-
      Remark. Supply it, or UA, T_sto_test and T_room. The first branch lets the reference system, which has
      no collector, do without those three.
    symbol: \eta_{sto,test}
    axes: point
    expr: Piecewise((0, P_acc == 0), (1 - P_loss/P_acc, P_acc > P_loss), (0, True))
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.5, 0.95]
    boundary: kit
    ref: step 3
    evidence: inferred
  eta_sto_j:
    title: Efficiency of the store in each bin
    symbol: \eta_{sto,j}
    axes: bin
    expr: interp(T_j, T_test, eta_sto_test, ends="hold")
    unit: "-"
    range: {min: 0, max: 1}
    boundary: kit
    ref: Excel table, "storage efficiency"
    evidence: inferred
  Q_loss:
    title: Heat lost by the store
    symbol: Q_{loss}
    expr: sum(Q_col_j*acc_j*(1 - eta_sto_j))
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: step 3
    evidence: inferred
  P_heat:
    title: Power that the store delivers in each bin
    symbol: P_{heat}
    axes: bin
    expr: P_col*acc_j*eta_sto_j
    unit: kW_th
    range: {min: 0}
    boundary: kit
    ref: Excel table, "heat load"
    evidence: inferred
  Q_heat_j:
    title: Heat from the store in each bin
    symbol: Q_{heat,j}
    axes: bin
    expr: h_j*P_heat
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "heat produced"
    evidence: inferred
  Q_heat:
    title: Heat from the store
    symbol: Q_{heat}
    expr: sum(Q_heat_j)
    unit: kWh_th/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "heat produced"
    evidence: inferred
