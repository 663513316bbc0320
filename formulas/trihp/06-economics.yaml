# Section 3.1: what the system costs over its life.
method: trihp

quantities:
  I:
    title: Initial investment
    symbol: I
    unit: €
    range: {min: 0}
    typical: [15000, 60000]
    boundary: building
    ref: eq. 16
  OM:
    title: Cost of operation and maintenance in the year
    symbol: OM
    unit: €
    axes: year
    range: {min: 0}
    typical: [100, 800]
    boundary: building
    ref: eq. 16
  RC:
    title: Cost of replacements in the year
    symbol: RC
    unit: €
    axes: year
    range: {min: 0}
    typical: [0, 2000]
    boundary: building
    ref: eq. 16
  DC:
    title: Cost of disposal
    symbol: DC
    unit: €
    range: {min: 0}
    typical: [0, 2000]
    boundary: building
    ref: eq. 16
  FV:
    title: Final value
    symbol: FV
    unit: €
    range: {min: 0}
    typical: [0, 8000]
    boundary: building
    ref: eq. 16
  c_grid:
    title: Price of electricity bought in the year
    symbol: c_{grid}
    unit: €/kWh_el
    axes: year
    typical: [0.15, 0.4]
    boundary: building
    ref: section 3.1
  c_exp:
    title: Price of electricity exported in the year
    symbol: c_{exp}
    unit: €/kWh_el
    axes: year
    typical: [0.03, 0.12]
    boundary: building
    ref: section 3.1
  d:
    title: Discount rate
    symbol: d
    unit: "%"
    range: {min: -50 %, max: 100 %}
    typical: [0, 10 %]
    boundary: building
    ref: eq. 17

  EC:
    title: Cost of the energy bought in the year
    symbol: EC
    expr: El_grid*c_grid*one_year
    unit: €
    axes: year
    typical: [500, 8000]
    boundary: building
    ref: eq. 16
    evidence: inferred
  EV:
    title: Value of the energy exported in the year
    symbol: EV
    expr: El_exp*c_exp*one_year
    unit: €
    axes: year
    typical: [0, 1500]
    boundary: building
    ref: eq. 16
    evidence: inferred
  cost:
    title: Net cost in the year
    description: Disposal and the final value fall in the last year.
    symbol: cost
    expr: OM + RC + EC - EV + Piecewise((DC - FV, n == maximum(n)), (0, True))
    unit: €
    axes: year
    boundary: building
    ref: eq. 16
    evidence: inferred
  C_RSP:
    title: Present value of all costs in the reference study period
    symbol: C_{RSP}
    expr: I + sum(cost/(1 + d)**n)
    unit: €
    boundary: building
    ref: eq. 16
    number: 16
    evidence: corrected
  NPC:
    title: Net present cost per heat and cold delivered
    description: >-
      This is the present value of all costs, per heat and cold delivered over the service life.
    symbol: NPC
    expr: C_RSP/(Q_del*sl)
    unit: €/kWh_th
    boundary: building
    ref: eq. 16
    evidence: inferred
    warnings:
      - when: sl != maximum(n)*one_year
        message: The supplied service life sl differs from the number of years in the costs.
  CRF:
    title: Capital recovery factor
    description: >
      It turns a present value into equal yearly payments over the service life. At a rate of 0 the
      general form is 0/0, and its limit takes over.
    symbol: CRF
    expr: Piecewise((1/sl, Abs(d) < 1e-9), (d/(1 - (1 + d)**(-sl/one_year))/one_year, True))
    unit: 1/a
    range: {above: 0}
    boundary: building
    ref: section 3
    evidence: inferred
  COE:
    title: Cost of energy by annuity
    symbol: COE
    expr: C_RSP*CRF/Q_del
    unit: €/kWh_th
    boundary: building
    ref: section 3
    evidence: inferred
    warnings:
      - when: sl != maximum(n)*one_year
        message: The supplied service life sl differs from the number of years in the costs.

  # Sections 3.2 to 3.5: whether the extra investment pays, against the reference system.
  I_net:
    title: Investment beyond that of the reference system
    description: Remark. This is the I of eq. 17 to 20. For plain cash flows, supply it together with C.
    symbol: I_{net}
    expr: I - reference(I)
    unit: €
    typical: [2000, 40000]
    boundary: building
    ref: section 3.2
    evidence: inferred
  C:
    title: Net cash inflow in the year
    symbol: C_n
    expr: reference(cost) - cost
    unit: €
    axes: year
    typical: [-500, 8000]
    boundary: building
    ref: section 3.2
    evidence: inferred
  F:
    title: Discounted cash flow of the year
    description: Remark. Eq. 17 has this quotient as the term of its sum. Eq. 19 uses it by name.
    symbol: F_t
    expr: C/(1 + d)**n
    unit: €
    axes: year
    boundary: building
    ref: eq. 17
    evidence: equivalent
  NPV:
    title: Net present value
    description: >-
      This is what the system gains against the reference system over its life, discounted to the
      start and less the extra investment.

      Remark. Eq. 17 writes the discounted cash flow out, and has I for the investment, which we read as
      I_net.
    symbol: NPV_{sl}
    expr: sum(F) - I_net
    unit: €
    boundary: building
    ref: eq. 17
    number: 17
    evidence: equivalent
  IRR:
    title: Internal rate of return
    description: >-
      The largest rate from -99 % to 1000 % at which the net present value changes sign. There may
      be several even in an ordinary project, since a net cost in the last year adds one far below
      0. Remark. Other programs may pick another: numpy-financial takes the one nearest to 0. Eq. 18 says
      only that the net present value is 0 at this rate. We add the interval, the choice among
      several rates, and the case without an extra investment.
    symbol: IRR
    expr: >-
      Piecewise((root(NPV, d, -0.99, 10, scan="growth", pick="largest"), I_net > 0),
      (undefined, True))
    unit: "%"
    range: {min: -99 %, max: 1000 %}
    boundary: building
    ref: eq. 18
    number: 18
    evidence: widened
    warnings:
      - when: I_net <= 0
        message: There is no extra investment, so it has no rate of return.
  b:
    title: Discounted cash flows before the year
    description: >-
      Remark. The source defines it in words, and only for the year in which the investment is recovered.
    symbol: b
    expr: cumsum(F) - F
    unit: €
    axes: year
    boundary: building
    ref: eq. 19
    evidence: equivalent
  PB:
    title: Dynamic payback period
    also_called: [payback time]
    description: >-
      It ends in the first year in which the discounted cash flows add up to the extra investment.
      If they never do, it is undefined. Remark. Eq. 19 is a + (I − b) / F, where a is the year before the
      investment is recovered. We read I as I_net, and add the case without an extra investment.
    symbol: PB
    expr: >-
      Piecewise((0, I_net <= 0),
      (first(n - 1 + (I_net - b)/F, cumsum(F) >= I_net)*one_year, True))
    unit: a
    range: {min: 0}
    boundary: building
    ref: eq. 19
    number: 19
    evidence: widened
    warnings:
      - when: I_net > 0 and all(cumsum(F) < I_net)
        message: The discounted cash flows do not pay the investment back within the service life.
      - when: any(n*one_year > PB and cumsum(F) < I_net)
        message: >-
          The investment is paid back, but later costs undo that. The dynamic payback period ignores
          them.
  b_simple:
    title: Cash flows before the year, undiscounted
    symbol: b_{simple}
    expr: cumsum(C) - C
    unit: €
    axes: year
    boundary: building
    ref: section 3.4
    evidence: inferred
  PB_simple:
    title: Simple payback period
    symbol: PB_{simple}
    expr: >-
      Piecewise((0, I_net <= 0),
      (first(n - 1 + (I_net - b_simple)/C, cumsum(C) >= I_net)*one_year, True))
    unit: a
    range: {min: 0}
    boundary: building
    ref: section 3.4
    evidence: inferred
    warnings:
      - when: I_net > 0 and all(cumsum(C) < I_net)
        message: Even undiscounted, the cash flows do not pay the investment back within the service life.
      - when: any(n*one_year > PB_simple and cumsum(C) < I_net)
        message: >-
          The investment is paid back, but later costs undo that. The simple payback period ignores
          them.
  ROI:
    title: Return on investment
    description: >-
      This is the net present value per extra investment.

      Remark. Eq. 20 is NPV / I × 100. We read I as I_net, and add the case without an extra investment.
    symbol: ROI_{sl}
    expr: Piecewise((NPV/I_net, I_net > 0), (undefined, True))
    unit: "%"
    range: {max: 5000 %}
    boundary: building
    ref: eq. 20
    number: 20
    evidence: widened
    warnings:
      - when: I_net <= 0
        message: There is no extra investment, so it has no return.
