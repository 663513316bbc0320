# The main results, and the clauses of the documents. The headings are our own.
method: iso9806

results: [GTY_25, GTY_50, GTY_75, P_peak]

clauses:
  - title: Peak power and power table
    quantities: [A_G to P_tab]
  - title: Position of the sun
    quantities: [lat to theta_L]
  - title: Irradiance on the collector
    quantities: [G_h to G_d]
  - title: Incidence angle modifier
    quantities: [iam to K_b]
  - title: Yearly yield
    quantities: [T_a to GTY]
