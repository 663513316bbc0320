method: ahri550590
title: Integrated part-load value of a chiller
description: >
  This method gives no certified rating. Remark. We have not read AHRI 550/590 or its worked examples, so it
  rests on two simulation tools. A reference names each by a letter. E is EnergyPlus 25.2, which cites
  the 2011 editions, and C is pnnl/copper at 10ac67f. Neither tool interpolates between tests, and
  neither has an NPLV. We have no document for the formulas that are marked as inferred. They are
  written from memory of what is usual in the industry. No outside figure checks T_design or the
  variant band_2.

  The method turns a chiller's tests at 100, 75, 50 and 25 % of its capacity into IPLV or NPLV, as a
  COP, in Btu/(W·h) and in kW per ton. The variant si has the test temperatures of AHRI 551/591. The
  method takes the test results as they are. It applies no test tolerance, and does not correct for
  air pressure or dirty heat exchangers. It rates only cooling, and only for a chiller that has its
  own condenser. It does not check the limits of ASHRAE 90.1. The flow chart is our own drawing.
source: AHRI 550/590 (I-P) and AHRI 551/591 (SI)
edition: "2011"
status: in force

components:
  EL: Electricity grid
  CH: Chiller
  CW: Chilled water
  HR: Condenser water or outdoor air

flows:
  - {from: EL, to: CH, quantity: P_A}
  - {from: CW, to: CH, quantity: Q_A}
  - {from: CH, to: HR}

boundaries:
  chiller: {title: Chiller, inside: [CH]}

axes:
  point: {title: Rating points, labels: [A, B, C, D]}

quantities:
  load:
    title: Load at each rating point, as a share of the full capacity
    symbol: load
    axes: point
    value: {A: 100 %, B: 75 %, C: 50 %, D: 25 %}
    unit: "%"
    range: {above: 0, max: 100 %}
    boundary: chiller
    ref: E and C
    evidence: secondary
  weight:
    title: Weight of each rating point
    symbol: w
    axes: point
    value: {A: 0.01, B: 0.42, C: 0.45, D: 0.12}
    unit: "-"
    range: {min: 0, max: 1}
    boundary: chiller
    ref: E and C
    evidence: secondary

  # The temperatures tell how to run the tests. They enter no rating.
  condenser:
    title: How the condenser is cooled
    description: Only the test temperatures need it.
    choices: {water: Water-cooled, air: Air-cooled, evaporative: Evaporatively cooled}
    ref: E and C
  T_chilled:
    title: Temperature of the leaving chilled water
    symbol: T_{chilled}
    value: 44
    unit: degF
    boundary: chiller
    ref: E and C
    evidence: secondary
  T_cond_IPLV:
    title: Condenser temperature at each rating point of an IPLV
    description: >-
      It is that of the entering water for a water-cooled chiller, the dry bulb for an air-cooled one,
      and the wet bulb for an evaporatively cooled one.
    symbol: T_{cond,IPLV}
    axes: point
    by: condenser
    values:
      water: {A: 85, B: 75, C: 65, D: 65}
      air: {A: 95, B: 80, C: 65, D: 55}
      evaporative: {A: 75, B: 68.75, C: 62.5, D: 56.25}
    unit: degF
    boundary: chiller
    ref: E and C; for evaporative, E alone
    evidence: secondary
  T_design:
    title: Temperature of the entering condenser water at full load, for an NPLV
    description: Leave it out for an IPLV.
    symbol: T_{design}
    unit: degF
    typical: [60, 100]
    boundary: chiller
    ref: usual practice, from memory
  T_cond_NPLV:
    title: Condenser temperature at each rating point of an NPLV
    description: Remark. We know this rule for water-cooled chillers only.
    symbol: T_{cond,NPLV}
    axes: point
    expr:
      A: T_design
      B: (T_design + Min(T_design, at(T_cond_IPLV, "C")))/2
      C: Min(T_design, at(T_cond_IPLV, "C"))
      D: Min(T_design, at(T_cond_IPLV, "D"))
    applies_when: given(T_design) and condenser == "water"
    unit: degF
    boundary: chiller
    ref: usual practice, from memory
    evidence: inferred
  T_cond:
    title: Condenser temperature at which to test each rating point
    description: Every test for a point is run at this temperature, whatever load it reaches.
    symbol: T_{cond}
    axes: point
    expr: Piecewise((T_cond_NPLV, given(T_design)), (T_cond_IPLV, True))
    unit: degF
    boundary: chiller
    ref: E and C; with T_design, usual practice, from memory
    evidence: secondary
