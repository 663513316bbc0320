method: task48
title: Solar heating and cooling plants by the IEA SHC Task 48 assessment tool
description: >
  This method rates a plant from its energy flows, at five boundaries, against a boiler and a
  compression chiller that deliver the same heat and cold. Remark. The slides print no results for a plant
  and leave several symbols undefined. The report of Activity B7, on which they rest, was not at
  hand. The costs follow VDI 2067-1 (2012), as the programs jnettels/annuity and GreenDelta/Sophena
  give it.
source: D. Neyer, University of Innsbruck, slides on the assessment tool of IEA SHC Task 48
edition: undated
status: published

components:
  SC: Solar collectors
  PS: Hot store
  HB: Hot backup
  HP: Thermal chiller
  HR: Heat rejection of the thermal chiller
  SS: Cold store
  CB: Cold backup, a compression chiller with its own heat rejection
  CU: Controls
  el: Electricity grid
  EC: Fuel supply
  CD: Cold distribution
  HD: Space heat distribution
  WD: Hot water distribution

# Our copy lacks the energy flow chart, so the arrows are inferred from the formulas.
# They follow the heat: cooling runs from the cold distribution towards a chiller.
flows:
  - {from: SC, to: PS, quantity: Q_SC_PS}
  - {from: SC, to: HP, quantity: Q_SC_HP}
  - {from: SC, to: HD, quantity: Q_SC_HD}
  - {from: SC, to: WD, quantity: Q_SC_WD}
  - {from: HB, to: PS, quantity: Q_HB_PS}
  - {from: HB, to: HP, quantity: Q_HB_HP}
  - {from: HB, to: HD, quantity: Q_HB_HD}
  - {from: HB, to: WD, quantity: Q_HB_WD}
  - {from: PS, to: HP, quantity: Q_PS_HP}
  - {from: PS, to: HD, quantity: Q_PS_HD}
  - {from: PS, to: WD, quantity: Q_PS_WD}
  - {from: CD, to: SS, quantity: Q_CD_SS}
  - {from: CD, to: HP, quantity: Q_CD_HP}
  - {from: CD, to: CB, quantity: Q_CD_CB}
  - {from: SS, to: HP, quantity: Q_SS_HP}
  - {from: EC, to: HB, quantity: Q_EC_HB}
  - {from: el, to: SC, quantity: Q_el_SC}
  - {from: el, to: HB, quantity: Q_el_HB}
  - {from: el, to: HP, quantity: Q_el_HP}
  - {from: el, to: HR, quantity: Q_el_HR}
  - {from: el, to: CB, quantity: Q_el_CB}
  - {from: el, to: CU, quantity: Q_el_CU}
  - {from: HP, to: HR}

# The collectors, the hot store and the hot backup count at each boundary by their shares.
# The group "u" is where their heat goes, and "cooled" is where useful cooling takes heat from.
boundaries:
  sys:
    title: Overall system
    description: Remark. The flow chart is missing from our copy. All five boundaries are inferred from the formulas.
    contains: [C, SH, DHW]
    inside: [HP, HR, SS, CB, CU]
    shared: [SC, PS, HB]
    groups: {u: [HP, HD, WD]}
  C:
    title: Cooling
    description: With the cold store and the cold backup.
    contains: [thC]
    inside: [HP, HR, SS, CB]
    shared: [SC, PS, HB]
    groups: {u: [HP], cooled: [CD]}
  thC:
    title: Thermal cooling
    description: The absorption or adsorption chiller with its heat rejection.
    inside: [HP, HR]
    shared: [SC, PS, HB]
    groups: {u: [HP], cooled: [CD, SS]}
  SH:
    title: Space heating
    shared: [SC, PS, HB]
    groups: {u: [HD]}
  DHW:
    title: Domestic hot water
    shared: [SC, PS, HB]
    groups: {u: [WD]}

axes:
  month: {title: Months of the energy balance, typical_length: 12}
  table_row: {title: Rows of the table of reference chillers, length: 9, named_by: P_table}
  label_class: {title: Label classes but the worst, typical_length: 4}
  component: {title: Items of investment, typical_length: 6}
