# The slides print no results for a plant. These plants and their label limits are made up, and a
# separate implementation computed the results.
method: task48

examples:
  plant:
    title: A 10 kW solar cooling plant, with a gas boiler and a compression chiller as backups
    origin: computed
    inputs: &plant
      Q_SC_PS: 17790
      Q_SC_HP: 1540
      Q_SC_HD: 0
      Q_SC_WD: 0
      Q_HB_PS: 8370
      Q_HB_HP: 0
      Q_HB_HD: 3350
      Q_HB_WD: 0
      Q_PS_HP: 8560
      Q_PS_HD: 10660
      Q_PS_WD: 3600
      Q_CD_SS: 3900
      Q_CD_HP: 1810
      Q_CD_CB: 800
      Q_SS_HP: 4135
      Q_EC_HB: 13015
      Q_el_SC: 271
      Q_el_HB: 162
      Q_el_HP: 271
      Q_el_HR: 564
      Q_el_CB: 286
      Q_el_CU: 131
      carrier: natural_gas
      carrier_ref: natural_gas
      VCC_type: air
      P_cool.C: 14
      P_cool.thC: 10
      Q_el_ref.SH: 280
      Q_el_ref.DHW: 80
      Q_loss_ref: 650
      Q_hloss: 650
      Q_closs: 120
      t_C: 900
      fsav_limit: [0.65, 0.45, 0.25, 0.05]
      i: 0.04
      A_0: [18000, 4500, 16000, 4200, 2400, 5200]
      A_0_ref: [0, 1200, 0, 0, 6500, 5200]
      T_N: [20, 25, 18, 15, 15, 18]
      f_IN: [0.01, 0.01, 0.015, 0.03, 0.03, 0.03]
      P_el: 3
      P_el_ref: 5.6
      V_water: 32
      V_water_ref: 0
    expect:
      s_SC.C: 0.424893892824
      s_HB.C: 0.267889672253
      SPF_el.sys: 14.3145400593
      SPF_el.thC: 5.9836280778
      SPF_th.sys: 0.523656321553
      SPF_th.C: 0.588613861386
      PER.sys: 1.291662328
      PER_ref.sys: 0.763855735958
      fsav.sys: 0.408625830917
      fsav.C: 0.130398812013
      fsav.thC: 0.19791716834
      fsav.SH: 0.472111982624
      fsav.DHW: 0.674450738496
      SPF_equ.C: 2.30105481414
      CO2.sys: 4310.65
      label.sys: 3
      label.DHW: 1
      Delta_E_equ.sys: 5139.2962963
      Delta_E_equ.C: 541.055169635
      Delta_E_equ.thC: 690.669475642
      Delta_E_equ.SH: 3534.516883
      Delta_E_equ.DHW: 1194.72424367
      Delta_SPF.sys: 5.33816539004
      Delta_SPF.C: 2.38404351286
      Delta_SPF.thC: 2.38404351286
      Delta_SPF.SH: 32.4153629665
      Delta_SPF.DHW: 41.2162131464
      CAP.thC: 0.767410528491
      A_N: 7167.98131285
      LCOE: 0.297179988095
      CR: 1.68330345928
    warns: winter fuel
  plant_reference:
    title: Its reference system
    origin: computed
    variant: reference
    inputs: *plant
    expect:
      Q_el.sys: 3613.37331334
      Q_fuel.sys: 20288.8888889
      PER.C: 0.8004
      PER.SH: 0.778493517185
      PER.DHW: 0.66092475068
      CO2.sys: 7262.46643345
      A_N: 4258.28229208
      SPF_th.sys: undefined
      Delta_E_equ.sys: undefined
      Delta_SPF.sys: undefined
      CAP.thC: undefined
  plant_as_printed:
    title: The same plant with its stored cold counted twice
    origin: computed
    variant: as_printed
    inputs: *plant
    expect:
      SPF_el.thC: 9.90896861664
      SPF_el.C: 5.08774853234

  monthly:
    title: The same plant from monthly balances
    origin: computed
    inputs: &monthly
      Q_SC_PS_m: [520, 860, 1450, 1500, 1750, 2500, 2900, 2650, 1650, 1050, 560, 400]
      Q_SC_HP_m: [0, 0, 0, 0, 150, 380, 460, 420, 130, 0, 0, 0]
      Q_SC_HD_m: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      Q_SC_WD_m: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      Q_HB_PS_m: [2150, 1400, 560, 0, 0, 60, 240, 180, 0, 330, 1350, 2100]
      Q_HB_HP_m: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      Q_HB_HD_m: [900, 700, 300, 0, 0, 0, 0, 0, 0, 100, 500, 850]
      Q_HB_WD_m: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
      Q_PS_HP_m: [0, 0, 0, 0, 980, 1900, 2480, 2200, 1000, 0, 0, 0]
      Q_PS_HD_m: [2150, 1780, 1460, 850, 90, 0, 0, 0, 60, 850, 1420, 2000]
      Q_PS_WD_m: [330, 300, 330, 310, 300, 270, 260, 260, 290, 310, 310, 330]
      Q_CD_SS_m: [0, 0, 0, 0, 420, 880, 1150, 1020, 430, 0, 0, 0]
      Q_CD_HP_m: [0, 0, 0, 0, 190, 420, 540, 480, 180, 0, 0, 0]
      Q_CD_CB_m: [0, 0, 0, 0, 0, 120, 380, 300, 0, 0, 0, 0]
      Q_SS_HP_m: [0, 0, 0, 0, 455, 930, 1210, 1075, 465, 0, 0, 0]
      Q_EC_HB_m: [3350, 2320, 970, 0, 0, 75, 290, 220, 0, 500, 2050, 3240]
      Q_el_SC_m: [9, 13, 21, 22, 27, 38, 44, 40, 25, 16, 9, 7]
      Q_el_HB_m: [40, 29, 13, 0, 0, 1, 4, 3, 0, 7, 26, 39]
      Q_el_HP_m: [0, 0, 0, 0, 32, 61, 77, 69, 32, 0, 0, 0]
      Q_el_HR_m: [0, 0, 0, 0, 58, 126, 172, 151, 57, 0, 0, 0]
      Q_el_CB_m: [0, 0, 0, 0, 0, 41, 138, 107, 0, 0, 0, 0]
      Q_el_CU_m: [11, 10, 11, 11, 11, 11, 11, 11, 11, 11, 11, 11]
      carrier: natural_gas
      carrier_ref: natural_gas
      VCC_type: air
      P_cool.C: 14
      P_cool.thC: 10
      Q_el_ref.SH: 280
      Q_el_ref.DHW: 80
      Q_loss_ref: 650
    expect:
      PER.sys: 1.291662328
      fsav.sys: 0.408625830917
      fsav.C: 0.130398812013
  monthly_shares:
    title: The same balances with the store divided month by month
    origin: computed
    variant: monthly_shares
    inputs: *monthly
    expect:
      s_SC.C: 0.579292465046
      s_SC.SH: 0.270526730095
      s_SC.DHW: 0.150180804859
      s_HB.C: 0.0367522567697
      fsav.sys: 0.408625830917
      fsav.C: 0.540005598196
      fsav.thC: 0.618208522566
      fsav.SH: 0.283485857387
      fsav.DHW: 0.686028335648

  metered:
    title: Meters on the cooling boundary alone, which do not reach the reference system
    origin: computed
    inputs:
      {Q_use.C: 6510, Q_el.C: 1250, Q_fuel.C: 0.6 MWh/a, carrier: natural_gas, carrier_ref: natural_gas,
       VCC_type: air, P_cool.C: 14}
    expect:
      SPF_el.C: 5.208
      PER.C: 1.716923076923077
      PER_ref.C: 0.8004
      fsav.C: 0.5338172043010753
  no_cooling:
    title: A plant without cooling keeps its other results
    origin: computed
    inputs:
      {Q_SC_PS: 8600, Q_SC_HP: 0, Q_SC_HD: 0, Q_SC_WD: 0, Q_HB_PS: 7900, Q_HB_HP: 0, Q_HB_HD: 3350,
       Q_HB_WD: 0, Q_PS_HP: 0, Q_PS_HD: 10660, Q_PS_WD: 3600, Q_CD_SS: 0, Q_CD_HP: 0, Q_CD_CB: 0,
       Q_SS_HP: 0, Q_EC_HB: 12430, Q_el_SC: 140, Q_el_HB: 162, Q_el_HP: 0, Q_el_HR: 0, Q_el_CB: 0,
       Q_el_CU: 131, carrier: natural_gas, carrier_ref: natural_gas, VCC_type: air, P_cool.C: 0,
       P_cool.thC: 0, Q_el_ref.SH: 280, Q_el_ref.DHW: 80, Q_loss_ref: 650, Q_hloss: 650, Q_closs: 0,
       t_C: 0}
    expect:
      fsav.sys: 0.364694033388
      fsav.C: undefined
      Delta_E_equ.sys: 3388.72839506
      Delta_E_equ.C: 0.0
  reference_chiller_alone:
    title: The reference chiller saves nothing, yet its incremental saving is negative
    origin: computed
    inputs:
      {Q_SC_PS: 0, Q_SC_HP: 0, Q_SC_HD: 0, Q_SC_WD: 0, Q_HB_PS: 0, Q_HB_HP: 0, Q_HB_HD: 0, Q_HB_WD: 0,
       Q_PS_HP: 0, Q_PS_HD: 0, Q_PS_WD: 0, Q_CD_SS: 0, Q_CD_HP: 0, Q_CD_CB: 7500, Q_SS_HP: 0,
       Q_EC_HB: 0, Q_el_SC: 0, Q_el_HB: 0, Q_el_HP: 0, Q_el_HR: 0, Q_el_CB: 4000, Q_el_CU: 0,
       carrier: natural_gas, carrier_ref: natural_gas, VCC_type: air, P_cool.C: 10, P_cool.thC: 0,
       Q_el_ref.SH: 0, Q_el_ref.DHW: 0, Q_loss_ref: 0, Q_hloss: 0, Q_closs: 0, t_C: 900}
    expect: {fsav.C: {value: 0, tol: 1e-9}, Delta_E_equ.C: -4000}

  at_the_step:
    title: Water cooled chillers below, at and above 250 kW
    origin: computed
    inputs: {VCC_type: water, P_cool.thC: [175, 250, 375]}
    expect: {ESEER.thC: [4.22, 5.84, 5.825]}
    warns: two values at 250 kW
  outside_the_table:
    title: Chillers that are too small or too large for the table
    origin: computed
    inputs: {VCC_type: [water, air], P_cool.thC: [15, 1200]}
    expect: {ESEER.thC: [undefined, undefined]}
    warns: supply ESEER
  pellet_price:
    title: Pellets have no standard price
    origin: computed
    inputs: {carrier: pellets}
    expect: {c_EC: undefined}
    warns: c_EC
  three_months:
    title: Three monthly balances are not scaled to a year
    origin: computed
    inputs: {Q_EC_HB_m: [300, 200, 100]}
    expect: {Q_fuel.sys: 600}
    warns: 12 months
  hot_store_gains:
    title: A hot store that gives more than it gets
    origin: computed
    inputs: {Q_SC_PS: 900, Q_HB_PS: 0, Q_PS_HP: 600, Q_PS_HD: 300, Q_PS_WD: 100}
    expect: {s_PS.C: 60 %}
    warns: hot store gives more
  cold_store_gains:
    title: A cold store that gives more than it gets
    origin: computed
    inputs: {Q_CD_SS: 1000, Q_SS_HP: 900, Q_CD_HP: 0, Q_CD_CB: 0}
    expect: {Q_use.C: 1000}
    warns: cold store delivers more
