# The main results, and the clauses of the documents. The headings are our own.
method: task48

results: [SPF_el.sys, PER.sys, fsav.sys, SPF_equ.sys]

clauses:
  - title: Yearly energy flows
    quantities: [Q_SC_PS to Q_el_CU_m]
  - title: Standard values
    clauses:
      - title: Energy carriers
        quantities: [epsilon_el to f_CO2_boiler]
      - title: Reference chiller
        quantities: [VCC_type to SPF_ref]
  - title: Shares of the collectors, the hot store and the hot backup
    quantities: [Q_SC_sys to s_PS_m]
  - title: Key figures
    clauses:
      - title: Seasonal performance factors
        quantities: [Q_use to SPF_th]
      - title: Primary energy, CO2 and label class
        quantities: [PE to Q_loss_ref]
      - title: Incremental figures
        quantities: [Q_hloss to CAP]
  - title: Costs
    clauses:
      - title: Prices and investments
        quantities: [T to V_water_ref]
      - title: Annuities
        quantities: [one_year to C_run]
      - title: Levelised cost and cost ratio
        quantities: [LCOE to CR]
