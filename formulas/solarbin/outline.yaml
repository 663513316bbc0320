# The main results, and the clauses of the documents. The headings are our own.
method: solarbin

results: [SEER_el, label_class, F_sol, Q_used]

clauses:
  - title: Climate
    quantities: [T_j to H_weather]
  - title: Gain of the collector
    quantities: [eta_0 to Q_col]
  - title: Heat rejected and lost by the store
    quantities: [T_test to Q_heat]
  - title: Solar cold and the demand
    quantities: [P_design to F_sol]
  - title: Electricity and label class
    quantities: [EER_el_test to fsav_el]
  - title: Climate of the worked example
    quantities: [h_sheet to G_dif]
