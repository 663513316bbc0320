# Sections 2.7 and 2.8: the exchange with the grid, and the response to prices.
method: trihp

quantities:
  NetE:
    title: Net exported energy
    description: >-
      This is the electricity exported to the grid in a year, less that bought from it.
    symbol: NetE
    expr: El_exp - El_grid
    unit: kWh_el/a
    boundary: building
    ref: eq. 9
    number: 9
    evidence: printed
  P_net:
    title: Net exported power
    description: >-
      Remark. Eq. 9 is El_exp − El_grid, for energies. We apply it to the powers of each row, as the
      duration curve needs.
    symbol: P_{net}
    expr: P_exp - P_grid
    unit: kW_el
    axes: time
    boundary: building
    ref: eq. 9
    evidence: widened
  q:
    title: Share of the time at which the duration curve is read
    symbol: q
    unit: "%"
    range: {min: 0, max: 100 %}
    typical: [5 %, 95 %]
    boundary: building
    ref: section 2.7
  P_net_q:
    title: Point of the duration curve
    description: The net exported power is at or below this for the share q of the time.
    symbol: P_{net,q}
    expr: quantile(P_net, q, dt)
    unit: kW_el
    boundary: building
    ref: section 2.7
    evidence: inferred
  P_zero:
    title: Largest net power that counts as no exchange
    symbol: P_{zero}
    unit: kW_el
    range: {min: 0}
    typical: [0, 0.5]
    boundary: building
    ref: section 2.7
  t_import:
    title: Share of the time with import
    symbol: t_{import}
    expr: sum(dt, where=P_net < -P_zero)/sum(dt)
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: building
    ref: section 2.7
    evidence: inferred
  t_export:
    title: Share of the time with export
    symbol: t_{export}
    expr: sum(dt, where=P_net > P_zero)/sum(dt)
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: building
    ref: section 2.7
    evidence: inferred
  t_balanced:
    title: Share of the time without exchange
    symbol: t_{balanced}
    expr: sum(dt, where=Abs(P_net) <= P_zero)/sum(dt)
    unit: "%"
    range: {min: 0, max: 100 %}
    boundary: building
    ref: section 2.7
    evidence: inferred
  P_grid_peak:
    title: Peak of the power bought
    symbol: P_{grid,peak}
    expr: maximum(P_grid)
    unit: kW_el
    range: {min: 0}
    boundary: building
    ref: section 2.7
    evidence: inferred
  P_exp_peak:
    title: Peak of the power exported
    symbol: P_{exp,peak}
    expr: maximum(P_exp)
    unit: kW_el
    range: {min: 0}
    boundary: building
    ref: section 2.7
    evidence: inferred
  dt_max:
    title: Longest row recommended for studying the exchange
    symbol: \Delta t_{max}
    value: 5
    unit: min
    range: {above: 0}
    boundary: building
    ref: section 2.7
    evidence: printed
  DR:
    title: Dimension rate
    description: The highest net export. It takes no account of imports, which DR_abs does.
    symbol: DR
    expr: maximum(P_net)
    unit: kW_el
    boundary: building
    ref: section 2.7
    evidence: corrected
    warnings:
      - when: any(dt > dt_max)
        message: >-
          Some rows last longer than the 5 min that the source recommends. Their means hide short
          peaks.
  DR_abs:
    title: Peak of the exchange in either direction
    symbol: DR_{abs}
    expr: maximum(Abs(P_net))
    unit: kW_el
    range: {min: 0}
    boundary: building
    ref: section 2.7
    evidence: inferred

  price:
    title: Price signal
    symbol: p
    unit: €/kWh_el
    axes: time
    typical: [0.05, 0.4]
    boundary: system
    ref: section 2.8
  share_low:
    title: Share of the time that counts as cheap
    symbol: s_{low}
    unit: "%"
    range: {min: 0, max: 100 %}
    typical: [10 %, 40 %]
    boundary: system
    ref: section 2.8
  share_high:
    title: Share of the time that counts as dear
    symbol: s_{high}
    unit: "%"
    range: {min: 0, max: 100 %}
    typical: [10 %, 40 %]
    boundary: system
    ref: section 2.8
  price_low:
    title: Highest price that counts as low
    symbol: p_{low}
    expr: quantile(price, share_low, dt)
    unit: €/kWh_el
    typical: [0.05, 0.2]
    boundary: system
    ref: section 2.8
    evidence: inferred
  price_high:
    title: Lowest price that counts as high
    symbol: p_{high}
    expr: -quantile(-price, share_high, dt)
    unit: €/kWh_el
    typical: [0.25, 0.4]
    boundary: system
    ref: section 2.8
    evidence: inferred
  El_lp:
    title: Yearly electricity of the system at low prices
    symbol: El_{lp}
    expr: >-
      Piecewise((sum(P_sys*dt, where=price <= price_low)/period, price_low < price_high),
      (undefined, True))
    unit: kWh_el/a
    range: {min: 0}
    boundary: system
    ref: section 2.8
    evidence: inferred
  El_hp:
    title: Yearly electricity of the system at high prices
    symbol: El_{hp}
    expr: >-
      Piecewise((sum(P_sys*dt, where=price >= price_high)/period, price_low < price_high),
      (undefined, True))
    unit: kWh_el/a
    range: {min: 0}
    boundary: system
    ref: section 2.8
    evidence: inferred
  FF:
    title: Flexibility factor
    description: >-
      It says when the system uses its electricity. It is 1 if it runs at low prices and never at
      high ones, and −1 for the opposite.
    symbol: FF
    expr: (El_lp - El_hp)/(El_lp + El_hp)
    unit: "-"
    range: {min: -1, max: 1}
    boundary: system
    ref: eq. 10
    number: 10
    evidence: printed
    warnings:
      - when: price_low >= price_high
        message: >-
          The low and the high prices overlap, as in a flat tariff, so there is no flexibility factor.
