# The main results, and the clauses of the documents. The headings are our own.
method: ahri210240

results: [SEER2_rated, EER2_rated, HSPF2_rated]

clauses:
  - title: Cooling
    clauses:
      - title: Bins and building load
        quantities: [T_jc to BLc_j]
      - title: Capacity and power at each speed
        quantities: [Qc_low_j to Pc_int_j]
      - title: Operation in each bin
        quantities: [Cd_c to Pc_j]
      - title: SEER2 and EER2
        quantities: [Qc_mean to SEER2_rated]
  - title: Heating
    clauses:
      - title: Estimates for tests that were left out
        quantities: [Q_H0_low to has_H4]
      - title: Bins and building load
        quantities: [region to BLh_j]
      - title: Capacity and power at each speed
        quantities: [r_Q to Ph_low_j]
      - title: Operation in each bin
        quantities: [Cd_h to RH_j]
      - title: HSPF2
        quantities: [demand_defrost to HSPF2_rated]
