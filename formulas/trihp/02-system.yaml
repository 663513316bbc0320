# Section 2.1: the seasonal performance factors of the system.
method: trihp

quantities:
  Qdot_SH:
    title: Space heating demand in the row
    description: It is negative while a defrost takes heat back, and counts with its sign.
    symbol: \dot{Q}_{SH}
    unit: kW_th
    axes: time
    typical: [0, 15]
    boundary: system
    ref: section 2.1
  Qdot_SC:
    title: Space cooling demand in the row
    symbol: \dot{Q}_{SC}
    unit: kW_th
    axes: time
    range: {min: 0}
    typical: [0, 8]
    boundary: system
    ref: section 2.1
  Qdot_DHW:
    title: Hot water demand in the row
    symbol: \dot{Q}_{DHW}
    unit: kW_th
    axes: time
    range: {min: 0}
    typical: [0, 4]
    boundary: system
    ref: section 2.1
  P_heat_sys:
    title: Electric power for space heating and hot water
    symbol: P_{heat,sys}
    unit: kW_el
    axes: time
    range: {min: 0}
    typical: [0, 5]
    boundary: system
    ref: section 2.1
  P_cool_sys:
    title: Electric power for cooling
    symbol: P_{cool,sys}
    unit: kW_el
    axes: time
    range: {min: 0}
    typical: [0, 2]
    boundary: system
    ref: section 2.1
  P_sys:
    title: Electric power of the system
    symbol: P_{sys}
    expr: P_heat_sys + P_cool_sys
    unit: kW_el
    axes: time
    range: {min: 0}
    typical: [0, 6]
    boundary: system
    ref: section 2.1
    evidence: inferred

  Q_SH:
    title: Yearly space heating demand
    symbol: Q_{SH}
    expr: sum(Qdot_SH*dt)/period
    unit: kWh_th/a
    range: {min: 0}
    typical: [5000, 60000]
    boundary: system
    ref: section 2.1
    evidence: inferred
  Q_SC:
    title: Yearly space cooling demand
    symbol: Q_{SC}
    expr: sum(Qdot_SC*dt)/period
    unit: kWh_th/a
    range: {min: 0}
    typical: [0, 15000]
    boundary: system
    ref: section 2.1
    evidence: inferred
  Q_DHW:
    title: Yearly hot water demand
    symbol: Q_{DHW}
    expr: sum(Qdot_DHW*dt)/period
    unit: kWh_th/a
    range: {min: 0}
    typical: [2000, 20000]
    boundary: system
    ref: section 2.1
    evidence: inferred
  El_heat_sys:
    title: Yearly electricity for space heating and hot water
    symbol: El_{heat,sys}
    expr: sum(P_heat_sys*dt)/period
    unit: kWh_el/a
    range: {min: 0}
    typical: [2000, 20000]
    boundary: system
    ref: section 2.1
    evidence: inferred
  El_cool_sys:
    title: Yearly electricity for cooling
    symbol: El_{cool,sys}
    expr: sum(P_cool_sys*dt)/period
    unit: kWh_el/a
    range: {min: 0}
    typical: [0, 4000]
    boundary: system
    ref: section 2.1
    evidence: inferred
  El_sys:
    title: Yearly electricity of the system
    description: >
      Remark. If one meter measures heating and cooling together, supply P_sys and use the variant totals.
    symbol: El_{sys}
    expr: El_heat_sys + El_cool_sys
    unit: kWh_el/a
    range: {min: 0}
    typical: [2000, 24000]
    boundary: system
    ref: eq. 3
    evidence: printed
  Q_del:
    title: Yearly heat and cold delivered
    description: Remark. Eq. 3 has this sum as its numerator, and gives it no name.
    symbol: Q_{del}
    expr: Q_SH + Q_SC + Q_DHW
    unit: kWh_th/a
    range: {min: 0}
    typical: [7000, 90000]
    boundary: system
    ref: eq. 3
    evidence: equivalent

  SPF_heating:
    title: Seasonal performance factor for heating
    also_called: [SPF, annual COP, measured heat pump efficiency, Jahresarbeitszahl, JAZ]
    description: >-
      This is the heat for space heating and hot water that a system delivers in a year, per
      electricity that it uses for them. It comes from the measured or simulated energies of one
      installation. It counts all electricity of the system, with auxiliaries and backup.
    differs_from:
      ecodesign.SCOP: >-
        This SPF is measured or simulated on one installation, in its own weather and with its own
        users. The SCOP is calculated from laboratory tests of a product, for a reference climate
        and a declared design load. This SPF counts hot water and all electricity of the system,
        pumps included. The SCOP counts space heating only, and the electricity of the unit with its
        backup heater and standby.
      task48.SPF_el.sys: >-
        Both come from the energies of one installation. This SPF is for an all-electric system, so
        it counts all energy that is bought. That of Task 48 counts the electricity of a plant that
        may also burn fuel, and leaves that fuel out. It also adds cold to the heat.
    symbol: SPF_{heating}
    expr: (Q_SH + Q_DHW)/El_heat_sys
    unit: "-"
    kind: th/el
    range: {min: 0}
    boundary: system
    ref: eq. 1
    number: 1
    evidence: printed
  SPF_cooling:
    title: Seasonal performance factor for cooling
    description: >-
      This is the cold that a system delivers in a year, per electricity that it uses for cooling.
      It comes from the measured or simulated energies of one installation, with auxiliaries.
    differs_from:
      ecodesign.SEER: >-
        This SPF is measured or simulated on one installation, and counts all electricity of the
        system for cooling. The SEER is calculated from laboratory tests of a product for a
        reference season, and counts the unit alone, with its standby.
    symbol: SPF_{cooling}
    expr: Q_SC/El_cool_sys
    unit: "-"
    kind: th/el
    range: {min: 0}
    boundary: system
    ref: eq. 2
    number: 2
    evidence: printed
  SPF_global:
    title: Seasonal performance factor for heating and cooling together
    description: >-
      This is all heat and cold that a system delivers in a year, per electricity that it uses. It
      comes from the measured or simulated energies of one installation, and leaves out the
      households.

      Remark. Eq. 3 writes the numerator out as Q_SH + Q_SC + Q_DHW.
    symbol: SPF_{global}
    expr: Q_del/El_sys
    unit: "-"
    kind: th/el
    range: {min: 0}
    boundary: system
    ref: eq. 3
    number: 3
    evidence: equivalent
