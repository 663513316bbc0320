# The yearly energy of each arrow. Give it, or its monthly balances; give 0 where the plant lacks it.
# A pump counts with the component that it serves.
method: task48

quantities:
  Q_SC_PS:
    title: Heat from the collectors to the hot store
    symbol: Q_{SC.PS}
    unit: kWh_th/a
    range: {min: 0}
    typical: [2000, 30000]
    default: sum(Q_SC_PS_m)/t_bal
    boundary: sys
    ref: energy flow chart
  Q_SC_HP:
    title: Heat from the collectors to the thermal chiller
    symbol: Q_{SC.HP}
    unit: kWh_th/a
    range: {min: 0}
    typical: [500, 5000]
    default: sum(Q_SC_HP_m)/t_bal
    boundary: thC
    ref: energy flow chart
  Q_SC_HD:
    title: Heat from the collectors to space heating
    symbol: Q_{SC.HD}
    unit: kWh_th/a
    range: {min: 0}
    typical: [200, 3000]
    default: sum(Q_SC_HD_m)/t_bal
    boundary: SH
    ref: energy flow chart
  Q_SC_WD:
    title: Heat from the collectors to hot water
    symbol: Q_{SC.WD}
    unit: kWh_th/a
    range: {min: 0}
    typical: [200, 2000]
    default: sum(Q_SC_WD_m)/t_bal
    boundary: DHW
    ref: energy flow chart

  Q_HB_PS:
    title: Heat from the hot backup to the hot store
    symbol: Q_{HB.PS}
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 15000]
    default: sum(Q_HB_PS_m)/t_bal
    boundary: sys
    ref: energy flow chart
  Q_HB_HP:
    title: Heat from the hot backup to the thermal chiller
    symbol: Q_{HB.HP}
    unit: kWh_th/a
    range: {min: 0}
    typical: [200, 3000]
    default: sum(Q_HB_HP_m)/t_bal
    boundary: thC
    ref: energy flow chart
  Q_HB_HD:
    title: Heat from the hot backup to space heating
    symbol: Q_{HB.HD}
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 10000]
    default: sum(Q_HB_HD_m)/t_bal
    boundary: SH
    ref: energy flow chart
  Q_HB_WD:
    title: Heat from the hot backup to hot water
    symbol: Q_{HB.WD}
    unit: kWh_th/a
    range: {min: 0}
    typical: [200, 3000]
    default: sum(Q_HB_WD_m)/t_bal
    boundary: DHW
    ref: energy flow chart

  Q_PS_HP:
    title: Heat from the hot store to the thermal chiller
    symbol: Q_{PS.HP}
    unit: kWh_th/a
    range: {min: 0}
    typical: [2000, 15000]
    default: sum(Q_PS_HP_m)/t_bal
    boundary: thC
    ref: energy flow chart
  Q_PS_HD:
    title: Heat from the hot store to space heating
    symbol: Q_{PS.HD}
    unit: kWh_th/a
    range: {min: 0}
    typical: [2000, 15000]
    default: sum(Q_PS_HD_m)/t_bal
    boundary: SH
    ref: energy flow chart
  Q_PS_WD:
    title: Heat from the hot store to hot water
    symbol: Q_{PS.WD}
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 5000]
    default: sum(Q_PS_WD_m)/t_bal
    boundary: DHW
    ref: energy flow chart

  Q_CD_SS:
    title: Cooling delivered by the cold store
    symbol: Q_{CD.SS}
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 8000]
    default: sum(Q_CD_SS_m)/t_bal
    boundary: C
    ref: energy flow chart
  Q_CD_HP:
    title: Cooling delivered directly by the thermal chiller
    symbol: Q_{CD.HP}
    unit: kWh_th/a
    range: {min: 0}
    typical: [500, 5000]
    default: sum(Q_CD_HP_m)/t_bal
    boundary: thC
    ref: energy flow chart
  Q_CD_CB:
    title: Cooling delivered by the cold backup
    symbol: Q_{CD.CB}
    unit: kWh_th/a
    range: {min: 0}
    typical: [200, 3000]
    default: sum(Q_CD_CB_m)/t_bal
    boundary: C
    ref: energy flow chart

  Q_SS_HP:
    title: Cooling of the cold store by the thermal chiller
    symbol: Q_{SS.HP}
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 8000]
    default: sum(Q_SS_HP_m)/t_bal
    boundary: thC
    ref: energy flow chart

  Q_EC_HB:
    title: Fuel for the hot backup
    symbol: Q_{EC.HB}
    unit: kWh_fuel/a
    range: {min: 0}
    typical: [2000, 30000]
    default: sum(Q_EC_HB_m)/t_bal
    boundary: sys
    ref: energy flow chart

  Q_el_SC:
    title: Electricity for the collector loop
    symbol: Q_{el.SC}
    unit: kWh_el/a
    range: {min: 0}
    typical: [50, 500]
    default: sum(Q_el_SC_m)/t_bal
    boundary: sys
    ref: energy flow chart
  Q_el_HB:
    title: Electricity for the hot backup
    symbol: Q_{el.HB}
    unit: kWh_el/a
    range: {min: 0}
    typical: [20, 300]
    default: sum(Q_el_HB_m)/t_bal
    boundary: sys
    ref: energy flow chart
  Q_el_HP:
    title: Electricity for the thermal chiller
    symbol: Q_{el.HP}
    unit: kWh_el/a
    range: {min: 0}
    typical: [100, 600]
    default: sum(Q_el_HP_m)/t_bal
    boundary: thC
    ref: energy flow chart
  Q_el_HR:
    title: Electricity for the heat rejection
    symbol: Q_{el.HR}
    unit: kWh_el/a
    range: {min: 0}
    typical: [200, 1200]
    default: sum(Q_el_HR_m)/t_bal
    boundary: thC
    ref: energy flow chart
  Q_el_CB:
    title: Electricity for the cold backup
    symbol: Q_{el.CB}
    unit: kWh_el/a
    range: {min: 0}
    typical: [100, 1200]
    default: sum(Q_el_CB_m)/t_bal
    boundary: C
    ref: energy flow chart
  Q_el_CU:
    title: Electricity for the controls
    symbol: Q_{el.CU}
    unit: kWh_el/a
    range: {min: 0}
    typical: [50, 300]
    default: sum(Q_el_CU_m)/t_bal
    boundary: sys
    ref: energy flow chart
