method: tdhp
title: Thermally driven heat pumps and solar chillers
description: >
  This method rates a heat pump or chiller that runs on heat: at a rating point, over a season of
  temperature bins, and from monitoring. For solar cooling, each temperature bin is split by
  irradiance. Remark. The paper leans on EN 14511 and EN 14825, which were not at hand. The flow chart is
  our own drawing.
source: >-
  T. Núñez, I. Malenkovic, D. Mugnier, J. Döll, P. Schossig, Proposal for a performance calculation
  and evaluation procedure for solar cooling applications
edition: "2011"
status: proposal

components:
  HS: Supply of driving heat or fuel
  EL: Supply of electricity
  PL: All other components
  TD: Thermally driven machine
  USE: Use of heat and cold

flows:
  - {from: HS, to: PL, quantity: Q_in.system}
  - {from: EL, to: PL, quantity: E_in.system}
  - {from: PL, to: TD, quantity: Q_in.unit}
  - {from: PL, to: TD, quantity: E_in.unit}
  - {from: TD, to: PL, quantity: Q_out.unit}
  - {from: PL, to: USE, quantity: Q_out.system}

boundaries:
  unit: {title: The thermally driven machine, inside: [TD]}
  system: {title: The machine and all other components, contains: [unit], inside: [TD, PL]}
  primary: {title: The system and its energy supply, contains: [system], inside: [TD, PL, HS, EL]}

axes:
  bin: {title: Outdoor temperature bins, named_by: T_j}
  irradiance: {title: Irradiance bins, named_by: G_i}
  time: {title: Rows of a weather series, period: t_year}
  component: {title: Liquid pumps}
  rejection: {title: Tested cooling water temperatures, named_by: T_HR_test}
  load: {title: Tested part loads, named_by: PLR_test}

# Section 3.1: the rating point.
quantities:
  Qdot_H:
    title: Measured heat output
    symbol: \dot{Q}_H
    unit: kW_th
    range: {above: 0}
    typical: [10, 100]
    boundary: unit
    ref: eq. 1
  Qdot_C:
    title: Measured cooling output
    symbol: \dot{Q}_C
    unit: kW_th
    range: {above: 0}
    typical: [5, 50]
    boundary: unit
    ref: eq. 2
  Qdot_in:
    title: Measured driving heat
    symbol: \dot{Q}_{in,unit}
    unit: kW_th
    range: {above: 0}
    typical: [8, 70]
    boundary: unit
    ref: eq. 1 and 2
  P_in:
    title: Measured electric power
    symbol: P_{in,unit}
    unit: kW_el
    range: {above: 0}
    typical: [0.5, 3]
    boundary: unit
    ref: eq. 3 and 4

  pump:
    title: Place of the liquid pumps
    choices:
      integrated: Integrated in the unit
      external: Outside the unit
    ref: section 3.1
  Qdot_lp:
    title: Correction for the heat of the liquid pumps
    symbol: \dot{Q}_{lp}
    unit: kW_th
    range: {min: 0}
    typical: [0.02, 0.3]
    boundary: unit
    ref: eq. 1 to 4
  P_lp:
    title: Correction for the power of each liquid pump
    description: A list, even for one pump or for no correction.
    symbol: P_{lp,i}
    axes: component
    unit: kW_el
    range: {min: 0}
    typical: [0.02, 0.15]
    boundary: unit
    ref: eq. 3 and 4
  s:
    title: Sign of the pump corrections in cooling
    description: Remark. The paper writes ± and ∓, and says that the upper sign is for an integrated pump.
    symbol: s
    unit: "-"
    by: pump
    values: {integrated: 1, external: -1}
    range: {min: -1, max: 1}
    boundary: unit
    ref: section 3.1
    evidence: equivalent
  s_H:
    title: Sign of the pump corrections in heating
    symbol: s_H
    expr: -s
    unit: "-"
    range: {min: -1, max: 1}
    boundary: unit
    ref: eq. 1 and 3
    evidence: corrected

  COP_th:
    title: Thermal coefficient of performance
    description: This is the heat output of the unit per driving heat, at one test point.
    symbol: COP_{th}
    expr: (Qdot_H + s_H*Qdot_lp)/Qdot_in
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 1
    number: 1
    evidence: corrected
    warnings:
      - when: Qdot_H + s_H*Qdot_lp <= 0
        message: The heat output is not positive after the pump correction.
  EER_th:
    title: Thermal energy efficiency ratio
    also_called: [absorption chiller COP, adsorption chiller COP]
    description: >-
      This is the cooling output of the unit per driving heat, at one test point.

      Remark. Eq. 2 has the sign ± in place of the factor s.
    symbol: EER_{th}
    expr: (Qdot_C + s*Qdot_lp)/Qdot_in
    unit: "-"
    range: {above: 0}
    boundary: unit
    ref: eq. 2
    number: 2
    evidence: equivalent
    warnings:
      - when: Qdot_C + s*Qdot_lp <= 0
        message: The cooling output is not positive after the pump correction.
  COP_el:
    title: Electric coefficient of performance
    description: This is the heat output of the unit per electric power, at one test point.
    symbol: COP_{el}
    expr: (Qdot_H + s_H*Qdot_lp)/(P_in + s_H*sum(P_lp, component))
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 3
    number: 3
    evidence: corrected
    warnings:
      - when: Qdot_H + s_H*Qdot_lp <= 0
        message: The heat output is not positive after the pump correction.
      - when: P_in + s_H*sum(P_lp, component) <= 0
        message: The electric power is not positive after the pump correction.
  EER_el:
    title: Electric energy efficiency ratio
    description: >-
      This is the cooling output of the unit per electric power, at one test point.

      Remark. Eq. 4 has the signs ± and ∓ in place of the factor s.
    symbol: EER_{el}
    expr: (Qdot_C + s*Qdot_lp)/(P_in - s*sum(P_lp, component))
    unit: "-"
    kind: th/el
    range: {above: 0}
    boundary: unit
    ref: eq. 4
    number: 4
    evidence: equivalent
    warnings:
      - when: Qdot_C + s*Qdot_lp <= 0
        message: The cooling output is not positive after the pump correction.
      - when: P_in - s*sum(P_lp, component) <= 0
        message: The electric power is not positive after the pump correction.
