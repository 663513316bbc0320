# The main results, and the clauses of the documents. The headings are our own.
method: iso52000

results: [EP_nren, EP_tot, RER, EP_CO2]

clauses:
  - title: Energy balance in each time step
    quantities: [E_use to E_del]
  - title: Yearly sums for each carrier
    quantities: [E_EPus_an to share]
  - title: Weighting by primary energy
    quantities: [factor_set to E_we_srv]
  - title: Weighting by CO2
    quantities: [K_del to m_CO2_srv]
  - title: Indicators of the building
    quantities: [A_use to RER_A]
