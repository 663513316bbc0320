# The main results, and the clauses of the documents. The headings are our own.
method: ecodesign

results: [SCOP, eta_s, class_eta_s, SEER]

clauses:
  - title: Declared data
    quantities: [unit_type to P_CK, P_designc to P_CK_c]
  - title: Space heating
    clauses:
      - title: Test points and part load
        quantities: [T_designh to COP_point]
      - title: Temperature bins and active mode
        quantities: [T_j to f_backup]
      - title: Seasonal coefficient of performance and efficiency
        quantities: [H_HE to eta_s]
      - title: Hours that the bins add up to
        quantities: [H_bins]
  - title: Space cooling
    clauses:
      - title: Test points and part load
        quantities: [T_designc to EER_part_X]
      - title: Temperature bins and active mode
        quantities: [T_jc to SEER_on]
      - title: Seasonal energy efficiency ratio
        quantities: [H_CE to SEER]
  - title: Packages
    clauses:
      - title: Temperature control and second heater
        quantities: [heater to d_hp]
      - title: Space heating with a solar device
        quantities: [A_sol to eta_s_pack]
      - title: Water heating with a solar device
        quantities: [load_profile to eta_wh_pack]
  - title: Label classes
    quantities: [SEER_limit to class_eta_s_pack]
