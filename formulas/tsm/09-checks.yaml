# These reach the branches, limits and table cells that the other examples leave out. The inputs are
# made up. The results were computed, and the tables copied, apart from these files.
method: tsm

examples:
  energy_balance:
    title: A quarter of the load comes from the sun
    origin: computed
    inputs: {Q_sol: 3000, Q_nonsol: 9000, eta_nonsol: 0.9}
    expect: {Q_load: 12000, eta_hyb: 1.2, eta_sol: 1.33333333333, k: 0.25}
  energy_balance_with_pump:
    title: The same with a pump
    origin: computed
    variant: with_pump
    inputs: {Q_sol: 3000, Q_nonsol: 9000, eta_nonsol: 0.9}
    expect: {eta_hyb: 1.19402985075}
  one_collector:
    title: The yield of one collector is the mean of its two yields
    origin: computed
    inputs: {GTY_25: 1400, GTY_50: 900}
    expect: {GTY: 1150}
  space_heating_by_climate:
    title: A 15 kW boiler in each climate
    origin: computed
    inputs: {GTY: 5000, P_4: 15, climate: [average, colder, warmer]}
    expect:
      P_design: [5.80832526621, 4.86815415822, 8.98203592814]
      f_sol_sh: [1.20833333333, 1.25416666667, 1.12534722222]
  water_heating_by_profile:
    title: The largest profile, and the colder climate before and past the vertex
    origin: computed
    inputs:
      GTY: [9000, 6000, 9000]
      climate: [average, colder, colder]
      load_profile: [4XL, XXL, L]
    expect: {f_sol_wh: [1.89993327272, 2.56722047944, 2.92184892308]}
  flow_chart_without_d:
    title: Figure 4 leaves d out
    origin: computed
    variant: figure4
    inputs: {GTY: 2000, climate: average, load_profile: L}
    expect: {f_sol_wh: 2.47424464423}
  curve_without_vertex:
    title: A straight line or an upward curve is not held
    origin: computed
    inputs: {x_wh: 2, a_wh: [0, 0.005], climate: average, load_profile: M}
    expect: {x_held: [2, 2]}
  savings_by_tank_class:
    title: The saving is the solar fraction, with each tank
    origin: computed
    inputs:
      GTY: 4000
      Q_H: 10000
      climate: average
      load_profile: XL
      tank_class: [A, B, C, D, E]
      eta_s: 0.92
      eta_wh: 0.79
    expect:
      k_sh: [0.305555555556, 0.275362318841, 0.242424242424, 0.206349206349, 0.166666666667]
      k_wh: [0.674868178911, 0.660732012776, 0.64531074063, 0.628420775898, 0.609841814693]
      fsav_sh: [0.305555555556, 0.275362318841, 0.242424242424, 0.206349206349, 0.166666666667]
      fsav_wh: [0.674868178911, 0.660732012776, 0.64531074063, 0.628420775898, 0.609841814693]
  package_with_control:
    title: A control adds its points, and none is assumed
    origin: computed
    inputs: {eta_sol_sh: 1.25, Q_H_pack: 9000, Q_HE_pack: 10000, TC: [null, 0.04]}
    expect: {eta_s_pack: [1.125, 1.165]}
