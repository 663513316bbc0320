# Step 5: the electricity of the kit, its class, and the system with a backup chiller.
method: solarbin

quantities:
  EER_el_test:
    title: Cold per electricity at each test point
    symbol: EER_{el,test}
    axes: point
    unit: "-"
    kind: th/el
    range: {min: 0.1, max: 100}
    typical: [3, 15]
    boundary: kit
    ref: step 5
  EER_el:
    title: Cold per electricity in each bin
    symbol: EER_{el}
    axes: bin
    expr: fade*interp(T_j, T_test, EER_el_test, ends="hold")
    unit: "-"
    kind: th/el
    range: {min: 0, max: 100}
    boundary: kit
    ref: Excel table, "COP_el"
    evidence: inferred
  P_el:
    title: Electric power of the kit in each bin
    symbol: P_{el}
    axes: bin
    expr: Piecewise((0, fade == 0), (P_used/EER_el, True))
    unit: kW_el
    range: {min: 0}
    boundary: kit
    ref: Excel table, "electric power"
    evidence: inferred
  E_el_j:
    title: Electricity of the kit in each bin
    symbol: E_{el,j}
    axes: bin
    expr: h_j*P_el
    unit: kWh_el/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "electric energy"
    evidence: inferred
  E_el:
    title: Electricity of the kit
    symbol: E_{el}
    expr: sum(E_el_j)
    unit: kWh_el/a
    range: {min: 0}
    boundary: kit
    ref: Excel table, "electric energy"
    evidence: inferred
  SEER_el:
    title: Electric seasonal energy efficiency ratio
    also_called: [solar cooling efficiency]
    description: >-
      This is the solar cold that is used in a season, per electricity of the kit. It is a rating
      calculated from four test points and temperature bins. It leaves out the backup chiller, and
      so rates only the part of the demand that the sun covers.
    symbol: SEER_{el}
    expr: Q_used/E_el
    unit: "-"
    kind: th/el
    range: {above: 0}
    typical: [3, 10]
    boundary: kit
    ref: step 5
    evidence: inferred
  label_class:
    title: Label class of the kit on the air-to-air scale for cooling, to be read beside F_sol
    description: >-
      The class rates only the cold that the kit delivers, however little that is. Always state the
      solar fraction F_sol with it. Remark. The slide prints the classes as a table of SEER intervals, for
      compression chillers. We apply them to SEER_el.
    symbol: C_{SEER}
    expr: classify(SEER_el, ecodesign.SEER_limit, otherwise="G")
    boundary: kit
    ref: slide "Background"
    evidence: widened

  EER_bu:
    title: Cold per electricity of the backup chiller
    symbol: EER_{bu}
    unit: "-"
    kind: th/el
    range: {min: 0.5, max: 15}
    typical: [2.5, 5]
    boundary: system
    ref: not in the slides; as in the method tdhp
  E_tot:
    title: Electricity of the kit and the backup
    symbol: E_{tot}
    expr: E_el + (Q_c - Q_used)/EER_bu
    unit: kWh_el/a
    range: {min: 0}
    boundary: system
    ref: not in the slides; as in the method tdhp
    evidence: inferred
  SEER_el_tot:
    title: Electric seasonal EER with the backup
    description: >-
      This is the whole cooling demand of a season, per electricity of the kit and a backup chiller.
    symbol: SEER_{el,tot}
    expr: Q_c/E_tot
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: system
    ref: not in the slides; as in the method tdhp
    evidence: inferred
  fsav_el:
    title: Electricity saved against the backup alone
    symbol: f_{sav,el}
    expr: 1 - E_tot/reference(E_tot)
    unit: "%"
    range: {max: 100 %}
    boundary: system
    ref: not in the slides; as in the method tdhp
    evidence: inferred
