# The incremental figures: what the solar plant adds to a common one, in electrical equivalents.
method: task48

quantities:
  Q_hloss:
    title: Heat losses credited to the plant
    description: Remark. The slides do not define them.
    symbol: Q_{hloss}
    unit: kWh_th/a
    range: {min: 0}
    typical: [300, 1500]
    boundary: sys
    ref: slides on ΔE
  Q_closs:
    title: Cold losses credited to the plant
    description: Remark. The slides do not define them.
    symbol: Q_{closs}
    unit: kWh_th/a
    range: {min: 0}
    typical: [50, 400]
    boundary: thC
    ref: slides on ΔE
  Q_heat:
    title: Useful heat with its credited losses
    description: >-
      Remark. The slides write this sum out in the incremental figures of sys, and give it no name.
    symbol: Q_{heat}
    expr: Q_use.SH + Q_use.DHW + Q_hloss
    unit: kWh_th/a
    range: {min: 0}
    boundary: sys
    ref: slides on ΔE
    evidence: equivalent
  Q_cold:
    title: Cooling by the thermal chiller with its credited losses
    description: Remark. We read the slides' Q_HP.sys as Q_use.thC.
    symbol: Q_{cold}
    expr: Q_use.thC + Q_closs
    unit: kWh_th/a
    range: {min: 0}
    boundary: thC
    ref: slides on ΔE
    evidence: inferred
  E_cold:
    title: Electricity that the reference chiller would need for that cooling
    description: >-
      Remark. The slides have the quotient as a term of ΔE, and give it no name. We add the case without
      thermal cooling, which needs no reference chiller.
    symbol: E_{cold}
    expr: Piecewise((0, Q_cold == 0), (Q_cold/SPF_ref.thC, True))
    unit: kWh_el/a
    range: {min: 0}
    boundary: thC
    ref: slides on ΔE
    evidence: widened
  k_equ:
    title: Electrical equivalent of heat from the hot backup
    description: Remark. The slides write this factor out in each term that needs it.
    symbol: k_{equ}
    expr: epsilon_el/(epsilon_EC*eta_HB)
    unit: "-"
    kind: el/th
    range: {above: 0}
    boundary: sys
    ref: slides on ΔE
    evidence: equivalent
  E_aux:
    title: Auxiliary electricity
    symbol: E_{aux}
    unit: kWh_el/a
    range: {min: 0}
    ref: slides on ΔSPF
    evidence: inferred
    at:
      sys: Q_el - Q_el_CB
      thC, SH, DHW: Q_el
  Delta_E_aux:
    title: Auxiliary electricity beyond that of the reference boiler
    symbol: \Delta E_{aux}
    unit: kWh_el/a
    ref: slides on ΔE
    evidence: inferred
    at:
      sys: E_aux - Q_el_ref.SH - Q_el_ref.DHW
      thC: E_aux
      SH, DHW: E_aux - Q_el_ref

  Delta_E_equ:
    title: Incremental energy saved, in electrical equivalents
    description: >-
      Remark. The slides write out Q_heat, E_cold and k_equ, and keep the term of the hot backup apart from
      that of the useful heat. We read their Q_el.VCC as the electricity of the cold backup,
      Q_el_CB.
    symbol: \Delta E_{e.equ}
    unit: kWh_el/a
    ref: slides on ΔE
    evidence: equivalent
    at:
      sys: (Q_heat - Q_HB_sys)*k_equ + E_cold - Delta_E_aux - Q_el_CB
      C: Delta_E_equ.thC + Q_hloss*s_SC*k_equ - Q_el_CB
      thC: E_cold - Q_HB_sys*s_HB.C*k_equ - Delta_E_aux
      SH, DHW: (Q_use + Q_hloss*s_SC - Q_HB_sys*s_HB)*k_equ - Delta_E_aux
  Delta_SPF:
    title: Incremental seasonal performance factor
    description: >-
      This is the heat and cold that the solar plant adds to a common plant, per electricity that it
      adds. Heat from the backup counts as its electrical equivalent.

      Remark. The slides write out the sums and factors that are named Q_heat, Q_cold and k_equ here.
    symbol: \Delta SPF
    unit: "-"
    kind: th/el
    ref: slides on ΔSPF
    evidence: equivalent
    at:
      sys: (Q_heat - Q_HB_sys*(1 - s_HB.C) + Q_cold)/(Q_HB_sys*s_HB.C*k_equ + E_aux)
      C, thC: Q_cold/(Q_HB_sys*s_HB.C*k_equ + E_aux.thC)
      SH:
        expr: (Q_use + Q_hloss*s_SC - Q_HB_sys*(1 - s_HB.C - s_HB.DHW))/E_aux
        crosses: The hot backup serves all uses, and the slide takes what cooling and hot water leave.
      DHW:
        expr: (Q_use + Q_hloss*s_SC - Q_HB_sys*(1 - s_HB.C - s_HB.SH))/E_aux
        crosses: The hot backup serves all uses, and the slide takes what cooling and space heating leave.

  t_C:
    title: Running time of the thermal chiller
    symbol: t_C
    unit: h/a
    range: {min: 0, max: 8784}
    typical: [400, 2000]
    boundary: thC
    ref: slide "Incremental Solar Cooling Capacity"
  CAP:
    title: Incremental solar cooling capacity, in electrical equivalents
    description: This is a mean over the running time. For a peak, give the flows and hours of the peak period.
    symbol: CAP
    boundaries: [thC]
    expr: Delta_E_equ/t_C
    unit: kW_el
    ref: slide "Incremental Solar Cooling Capacity"
    evidence: inferred
