# The paper's tables. A list runs down a column or along a row.
method: tsm

examples:
  table1:
    title: Yearly demand of each load profile
    ref: Table 1
    origin: printed
    inputs: {load_profile: [M, L, XL, XXL, 3XL, 4XL]}
    expect: {Q_wh_sol: [1523, 2799, 4427, 5626, 10508, 20776]}

  table2_heads:
    title: Design load and demand of a boiler
    description: Remark. The table rounds 6.25 and 18.75 kW to 6.3 and 18.8.
    ref: Table 2
    origin: printed
    inputs: {climate: average, P_4: [6.25, 12.5, 18.75, 25, 37.5, 75]}
    expect:
      P_design: [2.4, 4.8, 7.3, 9.7, 14.5, 29.0]
      Q_H: [5000, 10000, 15000, 20000, 30000, 60000]
  table2:
    title: Space heating with four to ten collectors
    ref: Table 2
    origin: printed
    inputs:
      climate: average
      GTY: [[4380], [5475], [6571], [7666], [8761], [9856], [10951]]
      Q_H: [5000, 10000, 15000, 20000, 30000, 60000]
    expect:
      f_sol_sh:
        unit: "%"
        value:
          - [144, 122, 115, 111, 107, 104]
          - [155, 127, 118, 114, 109, 105]
          - [166, 133, 122, 116, 111, 105]
          - [177, 138, 126, 119, 113, 106]
          - [188, 144, 129, 122, 115, 107]
          - [199, 149, 133, 125, 116, 108]
          - [210, 155, 137, 127, 118, 109]
  table2_small:
    title: Space heating with two and three collectors
    description: Remark. The first column of these two rows is not legible in our copy.
    ref: Table 2
    origin: printed
    inputs: {climate: average, GTY: [[2190], [3285]], Q_H: [10000, 15000, 20000, 30000, 60000]}
    expect:
      f_sol_sh: {unit: "%", value: [[111, 107, 105, 104, 102], [116, 111, 108, 105, 103]]}

  table3_A168:
    title: One collector of 2.11 m², profile M
    ref: Table 3
    origin: printed
    inputs: {GTY: 1095 kWh/a, climate: average, load_profile: M}
    expect: {f_sol_wh: 182 %}
  table3:
    title: Water heating with the pre-designed systems
    description: Where 100 % stands here, the table has a dash.
    ref: Table 3
    origin: printed
    inputs:
      climate: average
      GTY: [[1095], [1308], [1667], [2190], [2616], [3334]]
      load_profile: [M, L, XL, XXL, 3XL, 4XL]
    expect:
      f_sol_wh:
        unit: "%"
        value:
          - [182, 140, 114, 103, 100, 100]
          - [205, 156, 125, 112, 100, 100]
          - [240, 182, 143, 128, 100, 100]
          - [287, 218, 170, 150, 113, 100]
          - [322, 247, 191, 167, 123, 100]
          - [372, 293, 225, 197, 142, 106]
    warns: dash

  table5:
    title: Water heating with a condensing boiler and 10, 14 and 20 m²
    description: Remark. Here and in Tables 6 to 8, the collectors yield 537 kWh/m²a and the tank has class D (Table 9).
    ref: Table 5
    origin: printed
    inputs:
      climate: average
      tank_class: D
      GTY: [[5370], [7518], [10740]]
      load_profile: [M, L, XL, XXL]
      eta_wh: [68 %, 76 %, 79 %, 79 %]
    expect:
      eta_wh_pack:
        unit: "%"
        value:
          - [321, 325, 263, 229]
          - [321, 359, 335, 292]
          - [321, 359, 373, 373]
  table5_small:
    title: The same with 4 m²
    description: Remark. The cells for L and XXL are not legible in our copy.
    ref: Table 5
    origin: printed
    inputs: {climate: average, tank_class: D, GTY: 2148, load_profile: [M, XL], eta_wh: [68 %, 79 %]}
    expect: {eta_wh_pack: [202 %, 139 %]}
  table5_boiler_alone:
    title: The same without the solar device
    ref: Table 5
    origin: printed
    variant: reference
    inputs: {eta_wh: [68 %, 76 %, 79 %, 79 %]}
    expect: {eta_wh_pack: [68 %, 76 %, 79 %, 79 %]}
  table6:
    title: Space heating with a condensing boiler
    description: Remark. Our copy lacks most cells and the columns of the rest. We placed each by its value.
    ref: Table 6
    origin: printed
    inputs:
      climate: average
      tank_class: D
      eta_s: 92 %
      GTY: [5370, 5370, 7518, 10740, 10740]
      Q_H: [15000, 20000, 7500, 5000, 10000]
    expect: {eta_s_hyb: [114 %, 110 %, 145 %, 200 %, 148 %]}
  table7:
    title: Space heating with a heat pump at medium temperature
    description: Remark. Our copy lacks most cells and the columns of the rest. We placed each by its value.
    ref: Table 7
    origin: printed
    inputs:
      climate: average
      tank_class: D
      eta_s: 155 %
      GTY: [5370, 7518, 7518, 7518, 10740, 10740, 10740]
      Q_H: [10000, 5000, 7500, 10000, 7500, 10000, 15000]
    expect: {eta_s_hyb: [206 %, 285 %, 244 %, 224 %, 279 %, 250 %, 221 %]}
  table8:
    title: Space heating with a heat pump at low temperature
    description: Remark. Our copy lacks most cells and the columns of the rest. We placed each by its value.
    ref: Table 8
    origin: printed
    inputs: {climate: average, tank_class: D, eta_s: 220 %, GTY: [7518, 10740], Q_H: 5000}
    expect: {eta_s_hyb: [405 %, 479 %]}

  house:
    title: A house with a gas boiler and four collectors
    origin: computed
    inputs:
      climate: average
      GTY_25: 1600
      GTY_50: 1100
      n_col: 4
      tank_class: D
      P_4: 15
      load_profile: L
      eta_s: 92 %
      eta_wh: 76 %
    expect:
      eta_sol_sh: 128.625 %
      eta_sol_wh: 429.847571157 %
      eta_s_hyb: 118.335 %
      eta_wh_pack: 326.684154079 %
  past_the_vertex:
    title: Eq. 12 as printed misses the 321 % of Table 5
    origin: computed
    variant: as_printed
    inputs: {GTY: 10740, climate: average, load_profile: M, tank_class: D, eta_wh: 68 %}
    expect: {eta_wh_pack: {value: 230 %, tol: 0.5 %}}
  tank_alone:
    title: A tank of class A without a collector
    origin: computed
    inputs: {GTY: 0, Q_H: 10000, climate: average, tank_class: A}
    expect: {eta_sol_sh: 120 %}
  all_solar:
    title: With no heat from the generator, eq. 4 has no value
    origin: computed
    inputs: {Q_sol: 2 MWh/a, Q_nonsol: 0}
    expect: {eta_sol: undefined}
  colder_vertex:
    title: In the colder climate, the hold at the vertex decides
    origin: computed
    inputs: {x_wh: 3, climate: colder, load_profile: M}
    expect: {f_sol_wh: 2.40942307692}
    warns: hold at the vertex
  warmer_limits:
    title: In the warmer climate, the upper limits decide
    origin: computed
    inputs: {x_sh: [1, 4], x_wh: [1, 4], climate: warmer, load_profile: L}
    expect: {f_sol_sh: [140 %, 300 %], f_sol_wh: [305 %, 450 %]}
    warns: upper limit
  flow_chart:
    title: The curve of Figure 4 misses the 140 % of Table 3
    origin: computed
    variant: figure4
    inputs: {GTY: 1095, climate: average, load_profile: L}
    expect: {f_sol_wh: {value: 163 %, tol: 0.5 %}}
