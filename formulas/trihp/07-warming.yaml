# Section 4.1: the total equivalent warming impact. Its kilograms are those of CO₂.
method: trihp

quantities:
  refrigerant:
    title: Refrigerant
    description: Remark. For any other, supply GWP.
    choices:
      R290: R290 (propane)
      R744: R744 (carbon dioxide)
      R32: R32 (HFC)
      R134a: R134a (HFC)
      R407C: R407C (HFC blend)
      R410A: R410A (HFC blend)
      R404A: R404A (HFC blend)
    ref: section 4.1
  GWP:
    title: Global warming potential of the refrigerant over 100 years
    description: >
      Remark. By the IPCC's fourth assessment report; the variant ar6 has the sixth. A blend has the rounded
      mean of its parts by mass. The value for R290 is from cci Wissensportal, on Regulation 2024/573.
    symbol: GWP
    unit: "-"
    range: {min: 0}
    typical: [1, 4000]
    by: refrigerant
    values: {R290: 3, R744: 1, R32: 675, R134a: 1430, R407C: 1774, R410A: 2088, R404A: 3922}
    boundary: heat_pump
    ref: eq. 21; values from Regulation (EU) 517/2014, Annex I
    evidence: secondary
  m:
    title: Refrigerant charge
    symbol: m
    unit: kg
    range: {min: 0}
    typical: [0.5, 10]
    boundary: heat_pump
    ref: eq. 21
  l_rate:
    title: Share of the charge that leaks each year
    symbol: l_{rate}
    unit: 1/a
    range: {min: 0, max: 1}
    typical: [0.005, 0.1]
    boundary: heat_pump
    ref: section 4.1
  L:
    title: Yearly leakage
    symbol: L
    expr: l_rate*m
    unit: kg/a
    range: {min: 0}
    typical: [0.01, 0.5]
    boundary: heat_pump
    ref: section 4.1
    evidence: inferred
  n_op:
    title: Operating time
    symbol: n_{op}
    unit: a
    range: {min: 0}
    typical: [10, 25]
    boundary: heat_pump
    ref: eq. 21
  alpha_recovery:
    title: Share of the charge recovered at the end of life
    symbol: \alpha_{recovery}
    unit: "%"
    range: {min: 0, max: 100 %}
    typical: [50 %, 95 %]
    boundary: heat_pump
    ref: eq. 21
  TEWI_direct:
    title: Warming impact of leakage and of losses in recovery
    description: Remark. These are the first two terms of eq. 21, which gives them no symbol.
    symbol: TEWI_{direct}
    expr: GWP*L*n_op + GWP*m*(1 - alpha_recovery)
    unit: kg
    range: {min: 0}
    boundary: heat_pump
    ref: eq. 21
    evidence: equivalent

  beta:
    title: CO₂ emission factor of electricity
    symbol: \beta
    unit: kg/kWh_el
    range: {min: 0}
    typical: [0.05, 0.6]
    boundary: building
    ref: eq. 21
  E_annual:
    title: Yearly electricity bought, less that exported
    symbol: E_{annual}
    expr: El_grid - El_exp
    unit: kWh_el/a
    typical: [1000, 30000]
    boundary: building
    ref: eq. 21
    evidence: corrected
  TEWI_energy:
    title: Warming impact of the energy used
    description: Remark. This is the last term of eq. 21, which gives it no symbol.
    symbol: TEWI_{energy}
    expr: n_op*E_annual*beta
    unit: kg
    boundary: building
    ref: eq. 21
    evidence: equivalent
  TEWI:
    title: Total equivalent warming impact
    also_called: [carbon footprint]
    description: >-
      This is the warming that the system causes over its life, through lost refrigerant and through
      its electricity.

      Remark. Eq. 21 writes out the terms that are named TEWI_direct and TEWI_energy here.
    symbol: TEWI
    expr: TEWI_direct + TEWI_energy
    unit: kg
    boundary: building
    ref: eq. 21
    number: 21
    evidence: equivalent

  GWP_i:
    title: Global warming potential of the gas in the insulation
    symbol: GWP_i
    unit: "-"
    range: {min: 0}
    typical: [1, 1000]
    boundary: system
    ref: eq. 22
  m_i:
    title: Gas in the insulation
    symbol: m_i
    unit: kg
    range: {min: 0}
    typical: [0, 3]
    boundary: system
    ref: eq. 22
  alpha_i:
    title: Share of the insulation's gas recovered at the end of life
    symbol: \alpha_i
    unit: "%"
    range: {min: 0, max: 100 %}
    typical: [0, 80 %]
    boundary: system
    ref: eq. 22
  TEWI_ins:
    title: Warming impact of the gas in the insulation
    symbol: TEWI_{ins}
    expr: GWP_i*m_i*(1 - alpha_i)
    unit: kg
    range: {min: 0}
    boundary: system
    ref: eq. 22
    number: 22
    evidence: printed
  TEWI_total:
    title: Total equivalent warming impact, with the insulation
    description: >-
      Remark. The source prints no such equation. Its text says that eq. 22 is to be added to eq. 21.
    symbol: TEWI_{total}
    expr: TEWI + TEWI_ins
    unit: kg
    boundary: building
    ref: eq. 22
    evidence: equivalent
