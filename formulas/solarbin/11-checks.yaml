# These reach the branches, limits and table cells that the other examples leave out. The inputs are
# made up. The results were computed, and the tables copied, apart from these files.
method: solarbin

examples:
  reference_bins:
    title: The temperatures of the bins and of the reference climate
    origin: computed
    expect:
      T_j: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37,
            38, 39, 40]
      T_ref: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36,
              37]
  sheet_climate:
    title: The hours and irradiances of the sheet
    origin: computed
    variant: spreadsheet
    expect:
      h_j: [0, 117, 170, 199, 262, 267, 303, 316, 354, 361, 347, 321, 271, 237, 169, 158, 115, 86,
            49, 30, 14, 2, 0, 0, 0]
      G_dir: [0, 46, 56, 69, 84, 107, 112, 136, 158, 161, 228, 231, 250, 280, 317, 346, 385, 401,
              436, 417, 479, 547, 0, 0, 0]
      G_dif: [0, 32, 36, 49, 59, 64, 64, 68, 82, 91, 117, 132, 146, 141, 158, 150, 148, 142, 140,
              134, 94, 97, 0, 0, 0]
  own_bins:
    title: Own bins replace the reference climate
    origin: computed
    inputs: {T_j: [20, 24, 30], dt: [12, 24, 36]}
    expect: {own_site: true, T_high: 33, n_days: 3}
  own_weather:
    title: So does any value of a weather series
    origin: computed
    inputs: {T_amb: [21, null]}
    expect: {own_site: true}
  dark_bin:
    title: A bin without radiation has no efficiency
    origin: computed
    inputs: {T_j: [20, 30], G_j: [0, 500], eta_0: 0.8, a_1: 3, a_2: 0.01, T_col: 80}
    expect: {eta_col: [0, 0.45]}
  store_at_its_limits:
    title: No gain, a gain below the loss, equal to it, and above it
    origin: computed
    inputs: {P_acc: [0, 0.1, 0.2, 0.8], P_loss: 0.2}
    expect: {eta_sto_test: [0, 0, 0, 0.75]}
  partly_covered_hours:
    title: Heat for half of the demand, all of it, more, and a bin without demand
    origin: computed
    inputs:
      T_j: [20, 25, 30, 35]
      h_j: [100, 80, 40, 10]
      P_heat: [1, 2, 3, 0]
      P_demand: [2, 2, 2, 0]
    expect: {f_j: [0.5, 1, 1, 1], h_unc: 50}
  nearly_stopped:
    title: The chiller still works just below its highest temperature
    origin: computed
    inputs:
      T_j: [39.98, 40]
      h_j: [10, 10]
      P_used: [0.002, 0]
      P_c: [1, 1]
      P_dhw: 0.2
      EER_th_test: [0.55, 0.5, 0.4, 0.2]
    expect: {P_demand: [1250.2, undefined], Q_drive: 25}
