# The main results, and the clauses of the documents. The headings are our own.
method: tdhp

results: [SEER_el_tot, F_sol, SEER_el_ch, SEER_th_ch]

clauses:
  - title: Performance at a test point
    quantities: [Qdot_H to EER_el]
  - title: Hours in the bins of temperature and irradiance
    quantities: [T_j to h_j]
  - title: Seasonal performance with a firm heat supply
    clauses:
      - title: Heating
        quantities: [Qdot_H_j to SCOP_el]
      - title: Cooling
        quantities: [EER_bu to SEER_el]
  - title: The chiller in each bin
    clauses:
      - title: Cooling water temperature
        quantities: [T_HR]
      - title: Load, capacity and efficiency
        quantities: [P_nom to EER_el_j]
  - title: Seasonal performance with solar heat
    clauses:
      - title: Heat from the collectors
        quantities: [G_nom to Q_sol]
      - title: Solar cold, backup and solar fraction
        quantities: [Q_C_ch_j to fsav_el]
  - title: Figures from monitoring
    quantities: [Q_out to PER]
