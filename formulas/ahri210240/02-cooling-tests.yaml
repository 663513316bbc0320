# The results of the cooling tests. Capacities and powers are net, so they include the indoor fan.
method: ahri210240

quantities:
  Q_A_full:
    title: Cooling capacity at 95 °F and full speed
    symbol: Q_{A,full}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [24000, 48000]
    boundary: unit
    ref: test A_full
  P_A_full:
    title: Power in cooling at 95 °F and full speed
    symbol: P_{A,full}
    unit: W
    kind: el
    range: {above: 0}
    typical: [2000, 4000]
    boundary: unit
    ref: test A_full

  Q_B_full:
    title: Cooling capacity at 82 °F and full speed
    symbol: Q_{B,full}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [26000, 52000]
    boundary: unit
    ref: test B_full
  P_B_full:
    title: Power in cooling at 82 °F and full speed
    symbol: P_{B,full}
    unit: W
    kind: el
    range: {above: 0}
    typical: [1700, 3500]
    boundary: unit
    ref: test B_full

  Q_B_low:
    title: Cooling capacity at 82 °F and low speed
    description: For two-speed and variable-speed units.
    symbol: Q_{B,low}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [9000, 24000]
    boundary: unit
    ref: test B_low
  P_B_low:
    title: Power in cooling at 82 °F and low speed
    description: For two-speed and variable-speed units.
    symbol: P_{B,low}
    unit: W
    kind: el
    range: {above: 0}
    typical: [500, 1400]
    boundary: unit
    ref: test B_low

  Q_F_low:
    title: Cooling capacity at 67 °F and low speed
    description: For two-speed and variable-speed units.
    symbol: Q_{F,low}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [10000, 26000]
    boundary: unit
    ref: test F_low
  P_F_low:
    title: Power in cooling at 67 °F and low speed
    description: For two-speed and variable-speed units.
    symbol: P_{F,low}
    unit: W
    kind: el
    range: {above: 0}
    typical: [350, 1100]
    boundary: unit
    ref: test F_low

  Q_E_int:
    title: Cooling capacity at 87 °F and intermediate speed
    description: For variable-speed units.
    symbol: Q_{E,int}
    unit: Btu/h
    kind: th
    range: {above: 0}
    typical: [14000, 30000]
    boundary: unit
    ref: test E_int
  P_E_int:
    title: Power in cooling at 87 °F and intermediate speed
    description: For variable-speed units.
    symbol: P_{E,int}
    unit: W
    kind: el
    range: {above: 0}
    typical: [800, 1900]
    boundary: unit
    ref: test E_int
