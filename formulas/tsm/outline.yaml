# The main results, and the clauses of the documents. The headings are our own.
method: tsm

results: [eta_s_hyb, eta_wh_pack, eta_sol_sh, eta_sol_wh]

clauses:
  - title: Efficiency of a generator with a solar device
    text: >-
      A solar device uses no primary energy. So the efficiency {eta_hyb} of the package is that of
      the generator, {eta_nonsol}, multiplied by {eta_sol}.
    quantities: [Q_sol to k]
  - title: Yield of the collectors
    quantities: [climate to f_min]
  - title: Solar device factor for space heating
    quantities: [P_4 to f_sol_sh]
  - title: Solar device factor for water heating
    quantities: [load_profile to f_sol_wh]
  - title: Solar device efficiency with the tank
    quantities: [tank_class to k_wh]
  - title: Efficiency of the package
    quantities: [eta_s to eta_wh_pack]
  - title: Primary energy saved
    quantities: [fsav_sh to fsav_wh]
