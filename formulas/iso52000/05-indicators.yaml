# The indicators of the building.
method: iso52000

quantities:
  A_use:
    title: Reference floor area
    symbol: A_{use}
    unit: m2
    range: {above: 0}
    typical: [50, 2000]
    boundary: building
    ref: cteepbd
  E_P_ren:
    title: Renewable primary energy
    symbol: E_{P,ren}
    expr: at(E_we, "ren")
    unit: kWh_prim/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_P_nren:
    title: Non-renewable primary energy
    symbol: E_{P,nren}
    expr: at(E_we, "nren")
    unit: kWh_prim/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_P_tot:
    title: Total primary energy
    symbol: E_{P,tot}
    expr: E_P_ren + E_P_nren
    unit: kWh_prim/a
    boundary: building
    ref: cteepbd
    evidence: secondary
  EP_ren:
    title: Renewable primary energy per floor area
    symbol: EP_{ren}
    expr: E_P_ren/A_use
    unit: kWh_prim/(m2*a)
    shown_to: 0.1
    boundary: building
    ref: cteepbd
    evidence: secondary
  EP_nren:
    title: Non-renewable primary energy per floor area
    also_called: [energy performance of a building, EPBD indicator]
    description: >-
      This is the non-renewable primary energy that the rated services of a building use in a year,
      per floor area. Exported energy is credited.
    symbol: EP_{nren}
    expr: E_P_nren/A_use
    unit: kWh_prim/(m2*a)
    shown_to: 0.1
    boundary: building
    ref: cteepbd
    evidence: secondary
  EP_tot:
    title: Total primary energy per floor area
    description: >-
      This is the renewable and non-renewable primary energy that the rated services use in a year,
      per floor area. Exported energy is credited.
    symbol: EP_{tot}
    expr: E_P_tot/A_use
    unit: kWh_prim/(m2*a)
    shown_to: 0.1
    boundary: building
    ref: cteepbd
    evidence: secondary
  EP_CO2:
    title: CO2 per floor area
    description: >-
      This is the CO2 that the rated services cause in a year, per floor area. Exported energy is
      credited.
    symbol: EP_{CO2}
    expr: m_CO2/A_use
    unit: kg/(m2*a)
    boundary: building
    ref: cteepbd
    evidence: secondary
  RER:
    title: Renewable energy ratio
    also_called: [renewable share]
    description: >-
      This is the renewable share of the primary energy that the rated services use.

      It is undefined unless the total is above 0. Remark. cteepbd then prints 0, or divides all the same.
    symbol: RER
    expr: Piecewise((E_P_ren/E_P_tot, E_P_tot > 0), (undefined, True))
    unit: "%"
    range: {max: 1000 %}
    boundary: building
    ref: cteepbd
    evidence: secondary
    warnings:
      - when: RER < 0 or RER > 1
        message: >-
          The ratio is outside 0 to 100 %, because the credit for the export makes a part of the
          primary energy negative. It is then no share. RER_A is the ratio without that credit.
      - when: E_P_tot <= 0
        message: The ratio needs a total primary energy above 0, and E_P_tot is 0 or negative.
  RER_A:
    title: Renewable energy ratio after step A
    symbol: RER_A
    expr: Piecewise((at(E_we_A, "ren")/sum(E_we_A), sum(E_we_A) > 0), (undefined, True))
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: building
    ref: cteepbd
    evidence: secondary
