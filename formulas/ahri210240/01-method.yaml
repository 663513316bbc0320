method: ahri210240
title: US seasonal rating of air conditioners and air-source heat pumps
description: >
  This method gives no certified rating. Remark. We have read neither AHRI 210/240 nor the federal test
  procedure, so it rests on four sources that apply them. A reference names each by a letter. W is
  four runs of AHRI's web calculator, which are recorded in the repository teeeeooo/predictor_v3. P
  is the code and the notes of that repository, with the equation numbers of the 2026 edition. R is
  bigladder/resdx at c671051, with numbers mostly of the 2017 edition. E is EnergyPlus.

  The method turns the test results of a single-speed, two-speed or variable-speed unit into SEER2,
  EER2 and HSPF2. Capacities and powers are net, so they include the indoor fan. The method adds no
  fan power for a unit that is tested without a fan (coil-only), and counts no power in off mode. It
  takes the degradation coefficients as inputs. It cannot rate multi-split systems, dual-fuel
  systems, units that only heat, or northern heat pumps with three speeds.

  No outside figure checks these rules for variable-speed units, which follow the code of P: a lowest
  speed that rises in the cold, a nominal speed that differs from full speed, the estimates for the
  tests H1_full and H2_full, and the bins below 5 °F. The flow chart is our own drawing.
source: AHRI 210/240-2023 and 10 CFR 430 subpart B appendix M1
edition: "2023"
status: in force

components:
  EL: Electricity grid
  HP: Unit with its fans and resistance heater
  SH: Space heating
  SC: Space cooling

flows:
  - {from: EL, to: HP, quantity: Pc_mean}
  - {from: EL, to: HP, quantity: Ph_mean}
  - {from: EL, to: HP, quantity: RH_mean}
  - {from: SC, to: HP, quantity: Qc_mean}
  - {from: HP, to: SH, quantity: Qh_mean}

boundaries:
  unit: {title: Air conditioner or heat pump with its indoor fan and resistance heater, inside: [HP]}

functions:
  slope:
    title: The slope of the straight line through two points
    of: [x_1, y_1, x_2, y_2]
    expr: (y_2 - y_1)/(x_2 - x_1)
  line:
    title: The straight line through two points, extended both ways
    of: [x, x_1, y_1, x_2, y_2]
    expr: y_1 + slope(x_1, y_1, x_2, y_2)*(x - x_1)
  share:
    title: The position of a value between its values at low and at full speed
    of: [x, x_low, x_full]
    expr: (x - x_low)/(x_full - x_low)
  cycling:
    title: The mean power of a unit that cycles with the load factor LF
    of: [LF, P, Cd]
    expr: LF*P/(1 - Cd*(1 - LF))
    ref: R 11.66 to 11.79

quantities:
  staging:
    title: Speeds of the compressor
    choices: {single: Single speed, two: Two speeds, variable: Variable speed}
    ref: R and P
  duty:
    title: Whether the unit is a heat pump
    description: Only the SEER2 of a variable-speed unit needs it. A unit that only cools has no HSPF2.
    choices: {heat_pump: Heat pump, cooling_only: Air conditioner that only cools}
    ref: P 11.69
