# The key figures. In a formula, a bare name is that of the same boundary.
method: task48

quantities:
  Q_use:
    title: Useful heat and cold
    description: >-
      Remark. The slides write this sum out in the numerators of SPF and PER, and give it no name.
    symbol: Q_{use}
    unit: kWh_th/a
    range: {min: 0}
    typical: [2000, 30000]
    ref: numerators of SPF and PER
    evidence: equivalent
    at:
      sys:
        expr: Q_use.C + Q_use.SH + Q_use.DHW
        warnings:
          - when: Q_PS_sys > Q_SC_PS + Q_HB_PS
            message: The hot store gives more heat than it gets. Check its flows.
      C, thC:
        expr: flow(cooled, inside)
        warnings:
          - when: Q_CD_SS > Q_SS_HP
            message: The cold store delivers more cooling than it gets. Check its flows.
      SH, DHW: flow(any, u)
  Q_el:
    title: Electricity used
    symbol: Q_{el}
    boundaries: [sys, C, thC, SH, DHW]
    expr: s_SC*Q_el_SC + s_HB*Q_el_HB + flow(el, inside)
    unit: kWh_el/a
    range: {min: 0}
    typical: [50, 3000]
    ref: denominators of SPF and PER
    evidence: inferred
  Q_fuel:
    title: Fuel used
    description: >-
      Remark. The slides write this product out in the denominators of PER. For sys they print the fuel
      without a share, and for thC they take the share of C, which is the same.
    symbol: Q_{fuel}
    boundaries: [sys, C, thC, SH, DHW]
    expr: s_HB*Q_EC_HB
    unit: kWh_fuel/a
    range: {min: 0}
    typical: [500, 20000]
    ref: denominators of PER
    evidence: equivalent

  SPF_el:
    title: Electrical seasonal performance factor
    also_called: [SPF, annual COP, Jahresarbeitszahl]
    description: >-
      This is the useful heat and cold of a plant in a year, per electricity used inside the
      boundary. It comes from the measured or simulated energies of one plant. It counts pumps, heat
      rejection, controls and the cold backup as far as they lie inside the boundary, and no fuel.

      Remark. The slides print one formula for each boundary, with the flows of Q_use written out as its
      numerator.
    differs_from:
      ecodesign.SCOP: >-
        This SPF comes from the measured or simulated energies of one plant, and the SCOP from
        laboratory tests of a product. This SPF counts heat from collectors and from a boiler as
        useful, while it counts only electricity as used. So it can be many times the SCOP of a heat
        pump. To compare the two, take the equivalent seasonal performance factor.
    symbol: SPF_{el}
    boundaries: [sys, C, thC, SH, DHW]
    expr: Q_use/Q_el
    unit: "-"
    kind: th/el
    range: {min: 0}
    ref: slides on SPF
    evidence: equivalent
    at:
      thC:
        description: >-
          This is the useful heat and cold of a plant in a year, per electricity used inside the
          boundary.

          Remark. The slide has Q_CD_SS + Q_SS_HP + Q_CD_HP as the numerator.
        evidence: corrected
  SPF_th:
    title: Thermal seasonal performance factor
    description: >-
      This is the cold from the thermal chiller in a year, per heat that drives it. It comes from
      the measured or simulated energies of one plant, and counts no electricity.

      At sys the losses of the hot store count, at C they do not. Both cover cooling alone. Remark. The
      slides write the numerator out as Q_SS_HP + Q_CD_HP.
    symbol: SPF_{th}
    unit: "-"
    range: {min: 0}
    ref: slides on SPF
    evidence: equivalent
    at:
      sys: Q_use.thC/(Q_SC_sys*s_SC.C + Q_HB_sys*s_HB.C)
      C: Q_use.thC/(Q_SC_HP + Q_PS_HP + Q_HB_HP)

  PE:
    title: Non-renewable primary energy used
    description: Remark. The slides have this sum as the denominator of each PER, and give it no name.
    symbol: PE_{NRE}
    boundaries: [sys, C, thC, SH, DHW]
    expr: Q_el/epsilon_el + Q_fuel/epsilon_EC
    unit: kWh_prim/a
    range: {min: 0}
    ref: denominators of PER
    evidence: equivalent
  PER:
    title: Primary energy ratio
    also_called: [PER, primary energy efficiency]
    description: >-
      This is the useful heat and cold of a plant in a year, per non-renewable primary energy for
      its electricity and its fuel.
    symbol: PER_{NRE}
    boundaries: [sys, C, thC, SH, DHW]
    expr: Q_use/PE
    unit: "-"
    kind: th/prim
    range: {min: 0}
    ref: slides on PER
    evidence: equivalent
    at:
      sys:
        description: >-
          This is the useful heat and cold of a plant in a year, per non-renewable primary energy
          for its electricity and its fuel.

          Remark. The slides print (Q_use.C + Q_use.SH + Q_use.DHW) / (Q_el.sys / epsilon_el + Q_EC_HB /
          epsilon_EC).
      C:
        description: >-
          This is the useful heat and cold of a plant in a year, per non-renewable primary energy
          for its electricity and its fuel.

          Remark. The slides print (Q_CD_SS + Q_CD_HP + Q_CD_CB) / (Q_el.C / epsilon_el + Q_EC_HB · s_HB.C /
          epsilon_EC).
      thC:
        description: >-
          This is the useful heat and cold of a plant in a year, per non-renewable primary energy
          for its electricity and its fuel.

          Remark. The slides print (Q_SS_HP + Q_CD_HP) / (Q_el.thC / epsilon_el + Q_EC_HB · s_HB.C /
          epsilon_EC).
      SH:
        description: >-
          This is the useful heat and cold of a plant in a year, per non-renewable primary energy
          for its electricity and its fuel.

          Remark. The slides print Q_use.SH / (Q_el.SH / epsilon_el + Q_EC_HB · s_HB.SH / epsilon_EC).
      DHW:
        description: >-
          This is the useful heat and cold of a plant in a year, per non-renewable primary energy
          for its electricity and its fuel.

          Remark. The slides print Q_use.DHW / (Q_el.DHW / epsilon_el + Q_EC_HB · s_HB.DHW / epsilon_EC).
  PER_ref:
    title: Primary energy ratio of the reference system
    description: >-
      This is the primary energy ratio of a boiler and a compression chiller that deliver the same
      heat and cold.
    symbol: PER_{NRE,ref}
    boundaries: [sys, C, thC, SH, DHW]
    expr: reference(PER)
    unit: "-"
    kind: th/prim
    range: {min: 0}
    ref: slides on PER
    evidence: equivalent
    at:
      sys:
        description: >-
          This is the primary energy ratio of a boiler and a compression chiller that deliver the
          same heat and cold.

          Remark. The slides print (Q_use.C + Q_use.SH + Q_use.DHW) over the sum of the reference boiler's
          electricity divided by epsilon_el, then Q_use.C / (SPF_ref.C · epsilon_el), and (Q_use.SH
          + Q_use.DHW + Q_loss_ref) / (epsilon_boiler · eta_boiler).
      C:
        description: >-
          This is the primary energy ratio of a boiler and a compression chiller that deliver the
          same heat and cold.

          Remark. The slides print SPF_ref.C · epsilon_el. That is the same wherever the plant cools.
      thC:
        description: >-
          This is the primary energy ratio of a boiler and a compression chiller that deliver the
          same heat and cold.

          Remark. The slides print SPF_CB.th · epsilon_el. We read the first factor as SPF_ref.thC.
      SH:
        description: >-
          This is the primary energy ratio of a boiler and a compression chiller that deliver the
          same heat and cold.

          Remark. The slides print Q_use.SH / (Q_el_ref.SH / epsilon_el + Q_use.SH / (epsilon_boiler ·
          eta_boiler)).
      DHW:
        description: >-
          This is the primary energy ratio of a boiler and a compression chiller that deliver the
          same heat and cold.

          Remark. The slides print Q_use.DHW / (Q_el_ref.DHW / epsilon_el + (Q_use.DHW + Q_loss_ref) /
          (epsilon_boiler · eta_boiler)).
  fsav:
    title: Fractional saving of non-renewable primary energy
    also_called: [fractional savings, primary energy savings]
    description: >-
      This is the share of non-renewable primary energy that the plant saves against the reference
      system.

      It is negative where the plant uses more than the reference system.
    symbol: f_{sav}
    boundaries: [sys, C, thC, SH, DHW]
    expr: 1 - PER_ref/PER
    unit: "%"
    range: {max: 100 %}
    ref: slide "Energy Labelling"
    evidence: printed
  SPF_equ:
    title: Equivalent seasonal performance factor
    description: >-
      This is the primary energy ratio on the scale of an electric chiller's SEER. It converts the
      fuel into electricity of the same primary energy, so that a plant with a boiler can be
      compared with an electric one.
    symbol: SPF_{equ}
    boundaries: [sys, C, thC, SH, DHW]
    expr: PER/epsilon_el
    unit: "-"
    kind: th/el
    range: {min: 0}
    ref: slide "Equivalent Seasonal Performance Factor"
    evidence: inferred
  CO2:
    title: CO2 emitted
    also_called: [carbon emissions]
    description: >-
      This is the CO2 that the electricity and the fuel inside the boundary cause in a year.
    symbol: m_{CO2}
    boundaries: [sys, C, thC, SH, DHW]
    expr: Q_el*f_CO2_el + Q_fuel*f_CO2_EC
    unit: kg/a
    range: {min: 0}
    ref: slide "Energy Carrier", which gives the factors only
    evidence: inferred

  fsav_limit:
    title: Lowest saving of each label class but the worst
    description: Remark. Our copy of the slides lacks the classes and their limits.
    symbol: f_{sav,limit}
    axes: label_class
    unit: "%"
    range: {min: -100 %, max: 100 %}
    typical: [5 %, 80 %]
    boundary: sys
    ref: slide "Energy Labelling"
  label:
    title: Label class, counted from 1 for the best
    symbol: n_{label}
    boundaries: [sys, C, thC, SH, DHW]
    expr: 1 + count(fsav_limit > fsav)
    unit: "-"
    range: {min: 1}
    ref: slide "Energy Labelling"
    evidence: inferred

  Q_el_ref:
    title: Electricity for the reference boiler
    symbol: Q_{el.ref}
    boundaries: [SH, DHW]
    unit: kWh_el/a
    range: {min: 0}
    typical: [50, 400]
    ref: slides on PER
  Q_loss_ref:
    title: Loss of the reference system's hot water store
    symbol: Q_{loss.ref}
    unit: kWh_th/a
    range: {min: 0}
    typical: [300, 1200]
    boundary: DHW
    ref: slides on PER

variants:
  reference:
    title: A boiler and a compression chiller that deliver the same heat and cold
    ref: slides on PER
    set:
      # Without cooling, no reference chiller is needed.
      Q_el.C, Q_el.thC: Piecewise((0, Q_use == 0), (Q_use/SPF_ref, True))
      Q_el.SH, Q_el.DHW: Q_el_ref
      Q_el.sys: Q_el.C + Q_el.SH + Q_el.DHW

      Q_fuel.C, Q_fuel.thC: 0
      Q_fuel.SH: Q_use/eta_boiler
      Q_fuel.DHW: (Q_use + Q_loss_ref)/eta_boiler
      Q_fuel.sys: Q_fuel.SH + Q_fuel.DHW

      epsilon_EC: epsilon_boiler
      f_CO2_EC: f_CO2_boiler
      c_EC: c_boiler
      A_0: A_0_ref
      P_el: P_el_ref
      V_water: V_water_ref

      # These describe the solar plant only.
      SPF_th, Delta_E_equ, Delta_SPF, CAP: undefined
