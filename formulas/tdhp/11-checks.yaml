# These reach the branches, limits and table cells that the other examples leave out. The inputs are
# made up. The results were computed, and the tables copied, apart from these files.
method: tdhp

examples:
  cooling_water_steps:
    title: Table 1 on both sides of each step
    origin: computed
    inputs: {T_j: [21.9, 22, 26.9, 27, 31.9, 32, 36, 36.1]}
    expect: {T_HR: [25, 28, 28, 30, 30, 33, 33, 35]}
  reach_of_the_weather:
    title: Half a step beyond uneven bins, and the days that the rows cover
    origin: computed
    inputs: {T_j: [10, 12, 15, 20], dt: [12, 24, 36]}
    expect: {T_low: 9, T_high: 22.5, n_days: 3}
