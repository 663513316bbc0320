# These reach the branches, limits and table cells that the other examples leave out. The inputs are
# made up. The results were computed, and the tables copied, apart from these files.
method: task48

examples:
  direct_flows_by_month:
    title: Flows that bypass the store add up over the months
    origin: computed
    inputs: {Q_SC_HD_m: [40, 70], Q_SC_WD_m: [15, 30], Q_HB_HP_m: [0, 120], Q_HB_WD_m: [90, 10]}
    expect: {Q_SC_HD: 110, Q_SC_WD: 45, Q_HB_HP: 120, Q_HB_WD: 100}
  pellet_factors:
    title: The standard values for pellets
    origin: computed
    inputs: {carrier: pellets, carrier_ref: pellets}
    expect:
      epsilon_EC: 10
      f_CO2_EC: 0.045
      eta_boiler: 0.85
      epsilon_boiler: 10
      f_CO2_boiler: 0.045
  air_cooled_around_250_kW:
    title: The air-cooled reference chiller on both sides of 250 kW
    origin: computed
    inputs: {VCC_type: air, P_cool.C: [175, 375]}
    expect: {ESEER.C: [4.07, 3.865]}
  values_that_no_result_uses:
    title: The stretch in which the step warns, and the credit period
    origin: computed
    expect: {P_before_step: 100, P_after_step: 500, T_credit: 10}
  shares_of_nothing:
    title: Where no heat flows, a share is 0, but that of the whole plant is 1
    origin: computed
    inputs: {Q_SC_PS: 0, Q_SC_HP: 0, Q_SC_HD: 0, Q_SC_WD: 0, Q_HB_PS: 0, Q_HB_HP: 0, Q_HB_HD: 0,
             Q_HB_WD: 0, Q_PS_HP: 0, Q_PS_HD: 0, Q_PS_WD: 0}
    expect: {s_PS.sys: 1, s_PS.C: 0, s_SC.C: 0, s_HB.C: 0}
  month_with_idle_store:
    title: A month in which the store gives nothing
    origin: computed
    inputs: {Q_PS_HP_m: [0, 500], Q_PS_HD_m: [0, 300], Q_PS_WD_m: [0, 200]}
    expect: {s_PS_m.C: [0, 0.5], s_PS_m.SH: [0, 0.3], s_PS_m.DHW: [0, 0.2]}
  chiller_with_three_sources:
    title: Collectors, store and backup all drive the chiller
    origin: computed
    inputs: {Q_use.thC: 6000, Q_SC_HP: 1000, Q_PS_HP: 7000, Q_HB_HP: 2000}
    expect: {SPF_th.C: 0.6}
  saving_on_a_limit:
    title: A saving that equals a limit earns its class
    origin: computed
    inputs: {fsav.sys: [0.45, 0.449], fsav_limit: [0.65, 0.45, 0.25]}
    expect: {label.sys: [2, 3]}
  interest_around_inflation:
    title: No interest, and interest below, at and above the rise of prices
    origin: computed
    inputs: {i: [0, 0.02, 0.03, 0.05], j_op: 0.02, A_0: [1000], T_N: [10]}
    expect:
      a_N: [0.04, 0.0512204384174, 0.0574278710391, 0.0709524572992]
      b_N: [36.4592643218, 27.6222284155, 24.2718446602, 19.0850787027]
      b_op: [32.0302997232, 24.5098039216, 21.643744008, 17.1841500857]
      A_repl: [[3150.02761401], [2317.94060231], [2000], [1505.75240618]]
