# The results of the heating tests, and the rules that fill in those which a unit may leave out.
method: ahri210240

functions:
  frosted:
    title: A result at 35 °F with frost, estimated from those at 17 °F and 47 °F
    of: [f, x_H3, x_H1]
    expr: f*(x_H3 + 0.6*(x_H1 - x_H3))
    ref: P 11.44 and 11.50

quantities:
  Q_H0_low:
    title: Heating capacity at 62 °F and low speed
    description: For two-speed and variable-speed units.
    symbol: Q_{H0,low}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [9000, 26000]
    boundary: unit
    ref: test H0_low
  P_H0_low:
    title: Power in heating at 62 °F and low speed
    description: For two-speed and variable-speed units.
    symbol: P_{H0,low}
    unit: W
    kind: el
    range: {above: 0}
    typical: [400, 1400]
    boundary: unit
    ref: test H0_low

  Q_H1_low:
    title: Heating capacity at 47 °F and low speed
    description: For two-speed and variable-speed units.
    symbol: Q_{H1,low}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [7000, 21000]
    boundary: unit
    ref: test H1_low
  P_H1_low:
    title: Power in heating at 47 °F and low speed
    description: For two-speed and variable-speed units.
    symbol: P_{H1,low}
    unit: W
    kind: el
    range: {above: 0}
    typical: [450, 1400]
    boundary: unit
    ref: test H1_low

  Q_H1_nom:
    title: Heating capacity at 47 °F and nominal speed
    description: For variable-speed units.
    symbol: Q_{H1,nom}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [24000, 46000]
    boundary: unit
    ref: test H1_nom
  P_H1_nom:
    title: Power in heating at 47 °F and nominal speed
    description: For variable-speed units.
    symbol: P_{H1,nom}
    unit: W
    kind: el
    range: {above: 0}
    typical: [2000, 3800]
    boundary: unit
    ref: test H1_nom

  Q_H1_full:
    title: Heating capacity at 47 °F and full speed
    description: Only a variable-speed unit may leave it out.
    symbol: Q_{H1,full}
    default: >-
      Piecewise((undefined, staging != "variable"),
                (Q_H1_nom, nom_is_full),
                (Q_H3_full*(1 + 30[delta_degF]*s_Q), True))
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [24000, 46000]
    boundary: unit
    ref: test H1_full; P 11.183 to 11.186
    evidence: secondary
    warnings:
      - when: staging != "variable" and not given(Q_H1_full)
        message: This input is missing. Only a variable-speed unit may leave out the test H1_full.
      - when: given(P_H1_full) and not given(Q_H1_full)
        message: It is missing, though P_H1_full is given. Give both results of the test, or neither.
  P_H1_full:
    title: Power in heating at 47 °F and full speed
    description: Only a variable-speed unit may leave it out.
    symbol: P_{H1,full}
    default: >-
      Piecewise((undefined, staging != "variable"),
                (P_H1_nom, nom_is_full),
                (P_H3_full*(1 + 30[delta_degF]*s_P), True))
    unit: W
    kind: el
    range: {above: 0}
    typical: [2000, 3800]
    boundary: unit
    ref: test H1_full; P 11.183 to 11.186
    evidence: secondary
    warnings:
      - when: staging != "variable" and not given(P_H1_full)
        message: This input is missing. Only a variable-speed unit may leave out the test H1_full.
      - when: given(Q_H1_full) and not given(P_H1_full)
        message: It is missing, though Q_H1_full is given. Give both results of the test, or neither.

  Q_H2_low:
    title: Heating capacity at 35 °F and low speed
    description: For two-speed units, which may leave it out.
    symbol: Q_{H2,low}
    default: frosted(f_Q, Q_H3_low, Q_H1_low)
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [6000, 17000]
    boundary: unit
    ref: test H2_low; P 11.44 and 11.50
    evidence: secondary
    warnings:
      - when: given(P_H2_low) and not given(Q_H2_low)
        message: It is missing, though P_H2_low is given. Give both results of the test, or neither.
  P_H2_low:
    title: Power in heating at 35 °F and low speed
    description: For two-speed units, which may leave it out.
    symbol: P_{H2,low}
    default: frosted(f_P, P_H3_low, P_H1_low)
    unit: W
    kind: el
    range: {above: 0}
    typical: [450, 1400]
    boundary: unit
    ref: test H2_low; P 11.44 and 11.50
    evidence: secondary
    warnings:
      - when: given(Q_H2_low) and not given(P_H2_low)
        message: It is missing, though Q_H2_low is given. Give both results of the test, or neither.

  Q_H2_int:
    title: Heating capacity at 35 °F and intermediate speed
    description: For variable-speed units.
    symbol: Q_{H2,int}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [12000, 24000]
    boundary: unit
    ref: test H2_int
  P_H2_int:
    title: Power in heating at 35 °F and intermediate speed
    description: For variable-speed units.
    symbol: P_{H2,int}
    unit: W
    kind: el
    range: {above: 0}
    typical: [900, 1900]
    boundary: unit
    ref: test H2_int

  Q_H2_full:
    title: Heating capacity at 35 °F and full speed
    description: Only a variable-speed unit may leave it out.
    symbol: Q_{H2,full}
    default: >-
      Piecewise((undefined, staging != "variable"), (frosted(f_Q, Q_H3_full, Q_H1_full), True))
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [20000, 38000]
    boundary: unit
    ref: test H2_full; P 11.44 and 11.50
    evidence: secondary
    warnings:
      - when: staging != "variable" and not given(Q_H2_full)
        message: This input is missing. Only a variable-speed unit may leave out the test H2_full.
      - when: given(P_H2_full) and not given(Q_H2_full)
        message: It is missing, though P_H2_full is given. Give both results of the test, or neither.
  P_H2_full:
    title: Power in heating at 35 °F and full speed
    description: Only a variable-speed unit may leave it out.
    symbol: P_{H2,full}
    default: >-
      Piecewise((undefined, staging != "variable"), (frosted(f_P, P_H3_full, P_H1_full), True))
    unit: W
    kind: el
    range: {above: 0}
    typical: [1900, 3600]
    boundary: unit
    ref: test H2_full; P 11.44 and 11.50
    evidence: secondary
    warnings:
      - when: staging != "variable" and not given(P_H2_full)
        message: This input is missing. Only a variable-speed unit may leave out the test H2_full.
      - when: given(Q_H2_full) and not given(P_H2_full)
        message: It is missing, though Q_H2_full is given. Give both results of the test, or neither.

  Q_H3_low:
    title: Heating capacity at 17 °F and low speed
    description: For two-speed units, unless low speed is locked out at 37 °F.
    symbol: Q_{H3,low}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [5000, 13000]
    boundary: unit
    ref: test H3_low
  P_H3_low:
    title: Power in heating at 17 °F and low speed
    description: For two-speed units, unless low speed is locked out at 37 °F.
    symbol: P_{H3,low}
    unit: W
    kind: el
    range: {above: 0}
    typical: [450, 1400]
    boundary: unit
    ref: test H3_low

  Q_H3_full:
    title: Heating capacity at 17 °F and full speed
    symbol: Q_{H3,full}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [15000, 30000]
    boundary: unit
    ref: test H3_full
  P_H3_full:
    title: Power in heating at 17 °F and full speed
    symbol: P_{H3,full}
    unit: W
    kind: el
    range: {above: 0}
    typical: [1800, 3400]
    boundary: unit
    ref: test H3_full

  Q_H4_full:
    title: Heating capacity at 5 °F and full speed
    description: The test is optional.
    symbol: Q_{H4,full}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [12000, 24000]
    boundary: unit
    ref: test H4_full
  P_H4_full:
    title: Power in heating at 5 °F and full speed
    description: The test is optional.
    symbol: P_{H4,full}
    unit: W
    kind: el
    range: {above: 0}
    typical: [1700, 3200]
    boundary: unit
    ref: test H4_full

  nom_is_full:
    title: Whether the test H1_nom ran at the speed of H3_full
    description: For a variable-speed unit without the test H1_full.
    symbol: \chi_{nom}
    choices: {true: The speeds are the same, false: The speeds differ}
    ref: P 11.183 to 11.186
  construction:
    title: Construction of the unit
    description: It is needed only where nom_is_full is false.
    choices: {split: Split system, package: Single package}
    ref: P 11.183 to 11.186
  s_Q:
    title: Assumed rise of the capacity with the temperature, relative to that at 17 °F
    symbol: s_Q
    by: construction
    values: {split: 0.0204, package: 0.0262}
    unit: 1/delta_degF
    range: {min: 0}
    boundary: unit
    ref: P 11.183 to 11.186
    evidence: secondary
  s_P:
    title: Assumed rise of the power with the temperature, relative to that at 17 °F
    symbol: s_P
    value: 0.00455
    unit: 1/delta_degF
    range: {min: 0}
    boundary: unit
    ref: P 11.183 to 11.186
    evidence: secondary
  f_Q:
    title: Assumed share of the capacity that remains with frost
    symbol: f_Q
    value: 0.9
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: P 11.44
    evidence: secondary
  f_P:
    title: Assumed share of the power that remains with frost
    symbol: f_P
    value: 0.985
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: P 11.50
    evidence: secondary
  has_H4:
    title: Whether the test at 5 °F counts
    description: >-
      It counts wherever it is given. Remark. The sources say so for two-speed and variable-speed units. That
      it counts for a single-speed unit too is inferred from the two-speed rule.
    symbol: \chi_{H4}
    choices: {true: It counts, false: It was not run}
    expr: given(Q_H4_full) or given(P_H4_full)
    boundary: unit
    ref: P 11.209 to 11.218
    evidence: inferred
