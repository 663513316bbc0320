# The ratings. heatkpi converts between a COP, Btu/(W*h) and kW/ton, so no formula has a factor.
method: ahri550590

quantities:
  COP_X:
    title: COP at each rating point
    symbol: COP_X
    axes: point
    expr: [COP_A, COP_B, COP_C, COP_D]
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: chiller
    ref: E and C
    evidence: secondary
  IPLV:
    title: Integrated part-load value
    also_called: [chiller efficiency, part load efficiency]
    description: >-
      This is a weighted mean of a chiller's COP in tests at 100 %, 75 %, 50 % and 25 % load. It
      compares products under standard conditions, and does not predict the energy use of a plant.
    symbol: IPLV
    expr: sum(weight*COP_X)
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: chiller
    ref: E and C
    evidence: secondary
    warnings:
      - when: given(T_design)
        message: T_design is given, so the tests are not at the conditions of an IPLV. Ask for NPLV.
  NPLV:
    title: Non-standard part-load value
    description: >-
      This is a weighted mean of a chiller's COP at four loads, under the conditions of a project.

      The same sum has this name where the tests are not at the conditions of an IPLV.
    symbol: NPLV
    expr: sum(weight*COP_X)
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: chiller
    ref: usual practice, from memory
    evidence: inferred
  EER_A:
    title: Energy efficiency ratio at full load
    symbol: EER_A
    expr: COP_A
    unit: Btu/(W*h)
    kind: th/el
    range: {above: 0}
    boundary: chiller
    ref: E and C
    evidence: secondary
  IPLV_EER:
    title: Integrated part-load value as an energy efficiency ratio
    description: This is the same rating in Btu/(W·h).
    symbol: IPLV_{EER}
    expr: IPLV
    unit: Btu/(W*h)
    kind: th/el
    range: {above: 0}
    boundary: chiller
    ref: E and C
    evidence: secondary
  kW_ton_A:
    title: Power per capacity at full load
    symbol: p_A
    expr: 1/COP_A
    unit: kW/ton_R
    kind: el/th
    range: {above: 0}
    boundary: chiller
    ref: C
    evidence: secondary
  kW_ton_B:
    title: Power per capacity at 75 % load
    symbol: p_B
    expr: 1/COP_B
    unit: kW/ton_R
    kind: el/th
    range: {above: 0}
    boundary: chiller
    ref: C
    evidence: secondary
  kW_ton_C:
    title: Power per capacity at 50 % load
    symbol: p_C
    expr: 1/COP_C
    unit: kW/ton_R
    kind: el/th
    range: {above: 0}
    boundary: chiller
    ref: C
    evidence: secondary
  kW_ton_D:
    title: Power per capacity at 25 % load
    symbol: p_D
    expr: 1/COP_D
    unit: kW/ton_R
    kind: el/th
    range: {above: 0}
    boundary: chiller
    ref: C
    evidence: secondary
  kW_ton_X:
    title: Power per capacity at each rating point
    symbol: p_X
    axes: point
    expr: 1/COP_X
    unit: kW/ton_R
    kind: el/th
    range: {above: 0}
    boundary: chiller
    ref: C
    evidence: secondary
  IPLV_kW_ton:
    title: Integrated part-load value as power per capacity
    description: >-
      This is the same rating as electric power per cooling capacity. In this form, a lower figure
      is better.
    symbol: IPLV_{kW/ton}
    expr: 1/IPLV
    unit: kW/ton_R
    kind: el/th
    range: {above: 0}
    boundary: chiller
    ref: C
    evidence: secondary
