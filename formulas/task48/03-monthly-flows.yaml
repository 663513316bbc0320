# The monthly balances. Ratios are formed from their sums, never from monthly ratios.
method: task48

quantities:
  t_bal:
    title: Period of the energy balance
    symbol: t_{bal}
    value: 1
    unit: a
    range: {above: 0}
    boundary: sys
    ref: worksheet "Data"
    evidence: inferred
    warnings:
      - when: length(month) != 12
        message: The balances do not have 12 months. Their sums count as one year's and are not scaled.

  Q_SC_PS_m:
    {title: Monthly heat from the collectors to the hot store, symbol: "Q_{SC.PS,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [200, 3000], boundary: sys, ref: worksheet "Data"}
  Q_SC_HP_m:
    {title: Monthly heat from the collectors to the thermal chiller, symbol: "Q_{SC.HP,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [50, 500], boundary: thC, ref: worksheet "Data"}
  Q_SC_HD_m:
    {title: Monthly heat from the collectors to space heating, symbol: "Q_{SC.HD,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [20, 300], boundary: SH, ref: worksheet "Data"}
  Q_SC_WD_m:
    {title: Monthly heat from the collectors to hot water, symbol: "Q_{SC.WD,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [20, 200], boundary: DHW, ref: worksheet "Data"}

  Q_HB_PS_m:
    {title: Monthly heat from the hot backup to the hot store, symbol: "Q_{HB.PS,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [100, 1500], boundary: sys, ref: worksheet "Data"}
  Q_HB_HP_m:
    {title: Monthly heat from the hot backup to the thermal chiller, symbol: "Q_{HB.HP,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [20, 300], boundary: thC, ref: worksheet "Data"}
  Q_HB_HD_m:
    {title: Monthly heat from the hot backup to space heating, symbol: "Q_{HB.HD,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [100, 1000], boundary: SH, ref: worksheet "Data"}
  Q_HB_WD_m:
    {title: Monthly heat from the hot backup to hot water, symbol: "Q_{HB.WD,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [20, 300], boundary: DHW, ref: worksheet "Data"}

  Q_PS_HP_m:
    {title: Monthly heat from the hot store to the thermal chiller, symbol: "Q_{PS.HP,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [200, 1500], boundary: thC, ref: worksheet "Data"}
  Q_PS_HD_m:
    {title: Monthly heat from the hot store to space heating, symbol: "Q_{PS.HD,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [200, 1500], boundary: SH, ref: worksheet "Data"}
  Q_PS_WD_m:
    {title: Monthly heat from the hot store to hot water, symbol: "Q_{PS.WD,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [100, 500], boundary: DHW, ref: worksheet "Data"}

  Q_CD_SS_m:
    {title: Monthly cooling delivered by the cold store, symbol: "Q_{CD.SS,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [100, 800], boundary: C, ref: worksheet "Data"}
  Q_CD_HP_m:
    {title: Monthly cooling delivered directly by the thermal chiller, symbol: "Q_{CD.HP,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [50, 500], boundary: thC, ref: worksheet "Data"}
  Q_CD_CB_m:
    {title: Monthly cooling delivered by the cold backup, symbol: "Q_{CD.CB,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [20, 300], boundary: C, ref: worksheet "Data"}

  Q_SS_HP_m:
    {title: Monthly cooling of the cold store by the thermal chiller, symbol: "Q_{SS.HP,m}", axes: month,
     unit: kWh_th, range: {min: 0}, typical: [100, 800], boundary: thC, ref: worksheet "Data"}

  Q_EC_HB_m:
    {title: Monthly fuel for the hot backup, symbol: "Q_{EC.HB,m}", axes: month,
     unit: kWh_fuel, range: {min: 0}, typical: [200, 3000], boundary: sys, ref: worksheet "Data"}

  Q_el_SC_m:
    {title: Monthly electricity for the collector loop, symbol: "Q_{el.SC,m}", axes: month,
     unit: kWh_el, range: {min: 0}, typical: [5, 50], boundary: sys, ref: worksheet "Data"}
  Q_el_HB_m:
    {title: Monthly electricity for the hot backup, symbol: "Q_{el.HB,m}", axes: month,
     unit: kWh_el, range: {min: 0}, typical: [2, 30], boundary: sys, ref: worksheet "Data"}
  Q_el_HP_m:
    {title: Monthly electricity for the thermal chiller, symbol: "Q_{el.HP,m}", axes: month,
     unit: kWh_el, range: {min: 0}, typical: [10, 60], boundary: thC, ref: worksheet "Data"}
  Q_el_HR_m:
    {title: Monthly electricity for the heat rejection, symbol: "Q_{el.HR,m}", axes: month,
     unit: kWh_el, range: {min: 0}, typical: [20, 120], boundary: thC, ref: worksheet "Data"}
  Q_el_CB_m:
    {title: Monthly electricity for the cold backup, symbol: "Q_{el.CB,m}", axes: month,
     unit: kWh_el, range: {min: 0}, typical: [10, 120], boundary: C, ref: worksheet "Data"}
  Q_el_CU_m:
    {title: Monthly electricity for the controls, symbol: "Q_{el.CU,m}", axes: month,
     unit: kWh_el, range: {min: 0}, typical: [5, 30], boundary: sys, ref: worksheet "Data"}
