# A value gets the first class whose limit it reaches, and G below them all.
method: ecodesign

axes:
  label_class:
    title: Label classes above G
    labels: [A+++, A++, A+, A, B, C, D, E, F]

quantities:
  SEER_limit:
    title: Lowest SEER of each class
    symbol: SEER_{limit}
    axes: label_class
    value: {A+++: 8.5, A++: 6.1, A+: 5.6, A: 5.1, B: 4.6, C: 4.1, D: 3.6, E: 3.1, F: 2.6}
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: heat_pump
    ref: 626 Annex II
    evidence: printed
  SCOP_limit:
    title: Lowest SCOP of each class
    symbol: SCOP_{limit}
    axes: label_class
    value: {A+++: 5.1, A++: 4.6, A+: 4.0, A: 3.4, B: 3.1, C: 2.8, D: 2.5, E: 2.2, F: 1.9}
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: heat_pump
    ref: 626 Annex II
    evidence: printed
  eta_s_limit:
    title: Lowest seasonal space heating efficiency of each class
    symbol: \eta_{s,limit}
    axes: label_class
    by: application
    values:
      medium: {A+++: 150 %, A++: 125 %, A+: 98 %, A: 90 %, B: 82 %, C: 75 %, D: 36 %, E: 34 %, F: 30 %}
      low: {A+++: 175 %, A++: 150 %, A+: 123 %, A: 115 %, B: 107 %, C: 100 %, D: 61 %, E: 59 %, F: 55 %}
    unit: "%"
    kind: th/prim
    range: {min: 10 %, max: 600 %}
    boundary: heat_pump
    ref: 811 Annex II
    evidence: printed

  class_SEER:
    title: Air-to-air label class for cooling, by SEER (by law only for air-to-air units)
    description: >-
      Remark. The regulation prints a table of SEER intervals, for air conditioners. We apply it to every
      type of unit.
    symbol: C_{SEER}
    expr: classify(SEER, SEER_limit, otherwise="G")
    warnings:
      - when: unit_type != "air_air"
        message: >-
          This is the scale for air-to-air units. It is not the label class of a unit that cools
          water.
    boundary: heat_pump
    ref: 626 Annex II
    evidence: widened
  class_SCOP:
    title: Air-to-air label class for heating, by SCOP (by law only for air-to-air units in the average climate)
    description: >-
      Remark. The regulation prints a table of SCOP intervals, for air conditioners. We apply it to every
      type of unit.
    symbol: C_{SCOP}
    expr: classify(SCOP, SCOP_limit, otherwise="G")
    warnings:
      - when: unit_type != "air_air"
        message: >-
          This is the scale for air-to-air units. The label class of a unit that heats water is
          class_eta_s.
    boundary: heat_pump
    ref: 626 Annex II
    evidence: widened
  class_eta_s:
    title: Label class of a water-based space heater (by law in the average climate)
    also_called: [energy label, ErP class, efficiency class]
    description: >-
      This is the class on the EU energy label that the seasonal space heating efficiency reaches.

      Remark. The limits are printed. Rounding to a whole percent first is our reading of Annex VII 2(d).
    symbol: C_{s}
    expr: classify(round(eta_s, 2), eta_s_limit, otherwise="G")
    warnings:
      - when: unit_type == "air_air"
        message: >-
          This is the scale for water-based heaters. The label class of an air-to-air unit is
          class_SCOP.
      - when: climate != "average"
        message: The label states the class for the average climate only.
    boundary: heat_pump
    ref: 811 Annex II, Annex VII 2(d)
    evidence: inferred
  class_eta_s_pack:
    title: Label class of a water-based package (by law in the average climate)
    description: Remark. The limits are printed. Rounding to a whole percent first is our reading of Annex VII 2(d).
    symbol: C_{s,pack}
    expr: classify(round(eta_s_pack, 2), eta_s_limit, otherwise="G")
    warnings:
      - when: unit_type == "air_air"
        message: This is the scale for water-based heaters. An air-to-air unit has no package label.
      - when: climate != "average"
        message: The label states the class for the average climate only.
    boundary: package
    ref: 811 Annex II, Annex VII 2(d)
    evidence: inferred
