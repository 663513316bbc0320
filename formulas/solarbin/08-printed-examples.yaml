# The sheet's columns, from 16 to 40 °C, and the label table. The sheet rounds its irradiances, so a
# tolerance is half a printed digit plus the effect of 1 W/m², added in quadrature for the totals.
method: solarbin

examples:
  sheet_totals:
    title: The totals
    ref: Excel table
    origin: printed
    variant: spreadsheet
    expect:
      Q_col: {value: 2951, tol: 4.1}
      Q_c: {value: 1931, tol: 0.5}
      Q_dhw: {value: 224.1, tol: 0.34}
      h_sol: {value: 1097.8, tol: 1.47}
      Q_used: {value: 656, tol: 1.3}
      E_el: {value: 142.37, tol: 0.15}
      F_hours: {value: 26 %, tol: 0.54 %}
  sheet_collector:
    title: The columns of step 1
    ref: Excel table
    origin: printed
    variant: spreadsheet
    expect:
      P_inc:
        value: [0, 0.5, 0.59, 0.75, 0.92, 1.1, 1.13, 1.31, 1.53, 1.61, 2.21, 2.32, 2.53, 2.7, 3.04,
                3.17, 3.41, 3.48, 3.68, 3.52, 3.66, 4.12, 0, 0, 0]
        tol: 0.012
      eta_col:
        value: [0, -0.1457, -0.013, 0.1515, 0.2518, 0.3288, 0.3459, 0.397, 0.4429, 0.4585, 0.5196,
                0.5308, 0.5453, 0.556, 0.5716, 0.5782, 0.587, 0.5908, 0.5973, 0.5962, 0.6011,
                0.6106, 0, 0, 0]
        tol: 0.011
      P_col:
        value: [0, 0, 0, 0.09, 0.18, 0.29, 0.31, 0.42, 0.54, 0.59, 0.92, 0.99, 1.1, 1.2, 1.39, 1.47,
                1.6, 1.64, 1.76, 1.68, 1.76, 2.01, 0, 0, 0]
        tol: 0.0085
      Q_col_j:
        value: [0, 0, 0, 18, 48, 77, 95, 131, 193, 213, 318, 317, 299, 284, 235, 232, 184, 141, 86,
                50, 25, 4, 0, 0, 0]
        tol: 1.8
  sheet_store:
    title: The columns of steps 2 and 3
    ref: Excel table
    origin: printed
    variant: spreadsheet
    expect:
      acc_j:
        value: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0.981, 0.962, 0.943, 0.924, 0.904, 0.898, 0.892,
                0.886, 0.88, 0.874, 0.874, 0.874, 0.874, 0.874, 0.874]
        tol: 0.0005
      eta_sto_j:
        value: [0, 0, 0, 0, 0, 0.123, 0.246, 0.369, 0.492, 0.615, 0.654, 0.693, 0.732, 0.771, 0.81,
                0.815, 0.821, 0.826, 0.832, 0.837, 0.837, 0.837, 0.837, 0.837, 0.837]
        tol: 0.0005
      P_heat:
        value: [0, 0, 0, 0, 0, 0.04, 0.08, 0.15, 0.27, 0.36, 0.59, 0.66, 0.76, 0.85, 1.02, 1.07,
                1.17, 1.2, 1.29, 1.23, 1.29, 1.47, 0, 0, 0]
        tol: 0.0076
  sheet_demand:
    title: The columns of step 4, up to the heat demand
    ref: Excel table
    origin: printed
    variant: spreadsheet
    expect:
      P_c:
        value: [0, 0.05, 0.11, 0.16, 0.21, 0.26, 0.32, 0.37, 0.42, 0.47, 0.53, 0.58, 0.63, 0.68,
                0.74, 0.79, 0.84, 0.89, 0.95, 1, 1.05, 1.11, 1.16, 1.21, 1.26]
        tol: 0.005
      Q_c_j:
        value: [0, 6, 18, 31, 55, 70, 96, 116, 149, 171, 183, 186, 171, 162, 125, 125, 97, 77, 46,
                30, 15, 2, 0, 0, 0]
        tol: 0.5
      P_demand:
        value: [0.2, 0.3, 0.4, 0.49, 0.59, 0.69, 0.8, 0.91, 1.03, 1.15, 1.3, 1.46, 1.64, 1.83, 2.05,
                2.4, 2.84, 3.4, 4.15, 5.2, 6.78, 9.41, 14.68, 30.47, undefined]
        tol: 0.005
      EER_th:
        value: [0.55, 0.55, 0.55, 0.55, 0.55, 0.54, 0.53, 0.52, 0.51, 0.5, 0.48, 0.46, 0.44, 0.42,
                0.4, 0.36, 0.32, 0.28, 0.24, 0.2, 0.16, 0.12, 0.08, 0.04, 0]
        tol: 0.005
  sheet_cold:
    title: The other columns of step 4
    ref: Excel table
    origin: printed
    variant: spreadsheet
    expect:
      P_dhw_sol:
        value: [0, 0, 0, 0, 0, 0.01, 0.02, 0.034, 0.053, 0.064, 0.092, 0.092, 0.095, 0.095, 0.102,
                0.092, 0.084, 0.072, 0.063, 0.048, 0.039, 0.032, 0, 0, 0]
        tol: 0.00088
      f_j:
        value: [0, 0, 0, 0, 0, 5, 10, 17, 26, 32, 45, 45, 46, 47, 50, 45, 41, 35, 31, 24, 19, 16, 0,
                0, 0]
        unit: "%"
        tol: 0.69 %
      h_sol_j:
        value: [0, 0, 0, 0, 0, 13.7, 29.1, 53.1, 92, 113.8, 157.1, 144.4, 125.9, 110.4, 84.1, 70.8,
                47.6, 30.5, 15.2, 7.1, 2.7, 0.3, 0, 0, 0]
        tol: 0.72
      P_cool:
        value: [0, 0, 0, 0, 0, 0.014, 0.03, 0.062, 0.109, 0.149, 0.238, 0.26, 0.293, 0.319, 0.367,
                0.354, 0.348, 0.317, 0.294, 0.236, 0.2, 0.173, 0, 0, 0]
        tol: 0.0015
      P_used:
        value: [0, 0, 0, 0, 0, 0.01, 0.03, 0.06, 0.11, 0.15, 0.24, 0.26, 0.29, 0.32, 0.37, 0.35,
                0.35, 0.32, 0.29, 0.24, 0.2, 0.17, 0, 0, 0]
        tol: 0.006
      Q_used_j:
        value: [0, 0, 0, 0, 0, 3.61, 9.19, 19.56, 38.75, 53.9, 82.69, 83.59, 79.54, 75.53, 62,
                55.92, 40.08, 27.25, 14.4, 7.09, 2.8, 0.35, 0, 0, 0]
        tol: 0.32
  sheet_electricity:
    title: The columns of step 5
    ref: Excel table
    origin: printed
    variant: spreadsheet
    expect:
      EER_el:
        value: [7, 7, 7, 7, 7, 6.8, 6.6, 6.4, 6.2, 6, 5.6, 5.2, 4.8, 4.4, 4, 3.8, 3.6, 3.4, 3.2, 3,
                2.4, 1.8, 1.2, 0.6, 0]
        tol: 0.005
      P_el:
        value: [0, 0, 0, 0, 0, 0.002, 0.005, 0.01, 0.018, 0.025, 0.043, 0.05, 0.061, 0.072, 0.092,
                0.093, 0.097, 0.093, 0.092, 0.079, 0.083, 0.096, 0, 0, 0]
        tol: 0.00073

  sheet_26_to_30:
    title: The rows from 26 to 30 °C, with the kit as inputs
    ref: Excel table
    origin: printed
    inputs:
      T_j: [26, 27, 28, 29, 30]
      h_j: [347, 321, 271, 237, 169]
      H_j: [119.715, 116.523, 107.316, 99.777, 80.275]
      eta_0: 0.6699
      a_1: 0.8185
      a_2: 0.00488
      T_col: 75
      A_col: 6.4
      f_col: 0.8
      P_design: 1
      P_dhw: 0.20417
      EER_th_test: [0.55, 0.5, 0.4, 0.2]
      EER_el_test: [7, 6, 4, 3]
      acc_test: [1, 1, 0.90445, 0.87401]
      eta_sto_test: [0, 0.61535, 0.80993, 0.83725]
    expect:
      eta_col:
        value: [0.5196, 0.5308, 0.5453, 0.556, 0.5716]
        tol: 0.00049
      P_col:
        value: [0.92, 0.99, 1.1, 1.2, 1.39]
        tol: 0.0085
      P_heat:
        value: [0.59, 0.66, 0.76, 0.85, 1.02]
        tol: 0.0076
      P_cool:
        value: [0.238, 0.26, 0.293, 0.319, 0.367]
        tol: 0.0015
      Q_used_j:
        value: [82.69, 83.59, 79.54, 75.53, 62]
        tol: 0.32
  sheet_31_to_37:
    title: The rows from 31 to 37 °C, with the kit as inputs
    ref: Excel table
    origin: printed
    inputs:
      T_j: [31, 32, 33, 34, 35, 36, 37]
      h_j: [158, 115, 86, 49, 30, 14, 2]
      H_j: [78.368, 61.295, 46.698, 28.224, 16.53, 8.022, 1.288]
      eta_0: 0.6699
      a_1: 0.8185
      a_2: 0.00488
      T_col: 75
      A_col: 6.4
      f_col: 0.8
      P_design: 1
      P_dhw: 0.20417
      EER_th_test: [0.55, 0.5, 0.4, 0.2]
      EER_el_test: [7, 6, 4, 3]
      acc_test: [1, 1, 0.90445, 0.87401]
      eta_sto_test: [0, 0.61535, 0.80993, 0.83725]
    expect:
      eta_col:
        value: [0.5782, 0.587, 0.5908, 0.5973, 0.5962, 0.6011, 0.6106]
        tol: 0.00024
      P_col:
        value: [1.47, 1.6, 1.64, 1.76, 1.68, 1.76, 2.01]
        tol: 0.0085
      P_heat:
        value: [1.07, 1.17, 1.2, 1.29, 1.23, 1.29, 1.47]
        tol: 0.0076
      P_cool:
        value: [0.354, 0.348, 0.317, 0.294, 0.236, 0.2, 0.173]
        tol: 0.0014
      Q_used_j:
        value: [55.92, 40.08, 27.25, 14.4, 7.09, 2.8, 0.35]
        tol: 0.14

  label_table:
    title: Each class begins at its limit, and the SEER is not rounded
    ref: slide "Background"
    origin: printed
    inputs: {SEER_el: [8.5, 8.49, 6.1, 5.6, 5.1, 4.6, 4.599, 4.1, 3.6, 3.1, 2.6, 2.59]}
    expect: {label_class: [A+++, A++, A++, A+, A, B, C, C, D, E, F, G]}
