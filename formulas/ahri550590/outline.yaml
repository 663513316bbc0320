# The main results, and the clauses of the documents. The headings are our own.
method: ahri550590

results: [IPLV, IPLV_kW_ton, COP_A]

clauses:
  - title: Rating points and their conditions
    quantities: [load to T_cond]
  - title: Efficiency at each rating point
    clauses:
      - title: Full load
        quantities: [Q_A to Q_load]
      - title: 75 % load
        quantities: [Q_B to COP_B]
      - title: 50 % load
        quantities: [Q_C to COP_C]
      - title: 25 % load
        quantities: [Q_D to COP_D]
  - title: Part-load values
    quantities: [COP_X to IPLV_kW_ton]
