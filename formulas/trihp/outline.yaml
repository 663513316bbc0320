# The main results, and the clauses of the documents. The headings are our own.
method: trihp

results: [SPF_heating, SPF_global, gamma_load, gamma_supply]

clauses:
  - title: Period of analysis
    quantities: [dt to sl]
  - title: Technical indicators
    clauses:
      - title: Seasonal performance factors
        quantities: [Qdot_SH to SPF_global]
      - title: Electricity of the building and cover factors
        quantities: [P_h to gamma_supply]
      - title: Exchange with the grid
        quantities: [NetE to DR_abs]
      - title: Flexibility factor
        quantities: [price to FF]
      - title: The heat pump by itself
        quantities: [Qdot_heat to E_RES]
  - title: Economic indicators
    clauses:
      - title: Net present cost
        quantities: [I to COE]
      - title: Net present value, payback and return
        quantities: [I_net to ROI]
  - title: Environmental indicators
    clauses:
      - title: Total equivalent warming impact
        quantities: [refrigerant to TEWI_total]
      - title: Primary energy
        quantities: [f_grid_nren_t to PE_tot_positive]
      - title: Renewable energy ratio
        quantities: [f_PV to RER_distant]
  - title: Comparison with a reference system
    quantities: [I_ref to fsav_TEWI]
