# The worked example of the slides, from 16 to 40 °C. Its kit is an example, and never a default.
method: solarbin

quantities:
  h_sheet:
    title: Hours in each bin of the worked example
    symbol: h_{sheet}
    axes: bin
    value: [0, 117, 170, 199, 262, 267, 303, 316, 354, 361, 347, 321, 271,
            237, 169, 158, 115, 86, 49, 30, 14, 2, 0, 0, 0]
    unit: h/a
    range: {min: 0}
    boundary: collector
    ref: Excel table, "hours"
    evidence: printed
  G_dir:
    title: Direct irradiance in each bin of the worked example
    symbol: G_{dir}
    axes: bin
    value: [0, 46, 56, 69, 84, 107, 112, 136, 158, 161, 228, 231, 250,
            280, 317, 346, 385, 401, 436, 417, 479, 547, 0, 0, 0]
    unit: W_th/m²
    range: {min: 0, max: 1600}
    boundary: collector
    ref: Excel table, "radiation (direct)"
    evidence: printed
  G_dif:
    title: Diffuse irradiance in each bin of the worked example
    symbol: G_{dif}
    axes: bin
    value: [0, 32, 36, 49, 59, 64, 64, 68, 82, 91, 117, 132, 146,
            141, 158, 150, 148, 142, 140, 134, 94, 97, 0, 0, 0]
    unit: W_th/m²
    range: {min: 0, max: 1600}
    boundary: collector
    ref: Excel table, "radiation (diffus)"
    evidence: printed

variants:
  spreadsheet:
    title: The kit and the climate of the sheet
    description: >
      The fitted kit gives 424 of the 567 cells from 17 to 37 °C to their last digit. The others
      come from the rounded irradiances: a shift of less than 0.75 W/m² per row matches them all.
      The fit is not unique, since a collector at 76 °C with a smaller a_1 loses as much. The sun
      never meets a row's whole demand, which leaves the upper limits of f_j and P_used unconfirmed.
      Step 3 is confirmed indirectly: the store efficiencies amount to a nearly constant loss of
      0.23 to 0.24 kW.
    ref: Excel table
    evidence: fitted
    set:
      T_j:
        value: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28,
                29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40]
        evidence: printed
      h_j: {expr: h_sheet, evidence: printed}
      H_j: {expr: h_sheet*(G_dir + G_dif), evidence: inferred}
      eta_0: 0.6699
      a_1: 0.8185 W/m²K
      a_2: 0.00488 W/m²K²
      T_col: 75 °C
      A_col: 6.4 m²
      f_col: 0.8
      acc_test: [1, 1, 0.90445, 0.87401]
      eta_sto_test: [0, 0.61535, 0.80993, 0.83725]
      P_dhw: 0.20417 kW
      P_design: {value: 1 kW, evidence: inferred}
      EER_th_test: {value: [0.55, 0.5, 0.4, 0.2], evidence: printed}
      EER_el_test: {value: [7, 6, 4, 3], evidence: printed}
