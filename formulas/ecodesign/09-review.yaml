method: ecodesign

# These two serve only the claims on the active mode hours.
quantities:
  H_bins:
    title: Yearly hours at the design load that the heating bins add up to
    symbol: H_{bins}
    expr: sum(h_j*Ph_j)/P_designh
    unit: h/a
    range: {min: 0, max: 8784}
    boundary: heat_pump
    ref: not in the regulations; from 811 Annex VII Table 12
    evidence: inferred
  H_rounding:
    title: Largest error from rounding to whole hours
    symbol: H_{rounding}
    value: 0.5
    unit: h/a
    range: {min: 0}
    boundary: heat_pump
    ref: 811 Annex VII 4(c), which prints whole hours
    evidence: inferred

variants:
  cc_1_9:
    title: A conversion coefficient of 1.9
    description: >
      A what-if, not law. Regulation (EU) 2024/1103 has this value for local space heaters. The
      class limits stay as they are.
    ref: Regulation (EU) 2024/1103
    evidence: inferred
    set: {CC: 1.9}
  no_band:
    title: Any surplus capacity makes the unit cycle
    ref: EN 14825 after keymark-heat-pumps
    evidence: secondary
    set: {band: 1}

claims:
  idling_never_helps_heating:
    title: Idle electricity never raises the SCOP
    statement: SCOP <= SCOP_on
  idling_never_helps_cooling:
    title: Idle electricity never raises the SEER
    statement: SEER <= SEER_on
  hours_match_bins_water:
    title: The active mode hours of water units are those of the bins
    statement: Abs(H_bins - H_HE) <= H_rounding
    when: unit_type != "air_air"
  hours_match_bins_air:
    title: The active mode hours of air conditioners are those of the bins
    description: In the average climate the bins add up to 2066 h, and 206 prescribes 1400 h.
    statement: Abs(H_bins - H_HE) <= H_rounding
    when: unit_type == "air_air"
    expect: refuted
  reversible_idles_less:
    title: A reversible unit never has more idle electricity in heating than one that only heats
    description: The trend runs in the order of the choices, from reversible to single.
    statement: nondecreasing(Q_idle_h, duty)
  class_follows_SEER:
    title: A higher SEER never gets a worse class
    statement: nonincreasing(rank(class_SEER), SEER)
  class_follows_SCOP:
    title: A higher SCOP never gets a worse class
    statement: nonincreasing(rank(class_SCOP), SCOP)
  class_follows_eta_s:
    title: A more efficient heater never gets a worse class
    statement: nonincreasing(rank(class_eta_s), eta_s)
  class_follows_eta_s_pack:
    title: A more efficient package never gets a worse class
    statement: nonincreasing(rank(class_eta_s_pack), eta_s_pack)
  package_never_harms:
    title: Controls and a solar device never lower the space heating efficiency
    statement: eta_s_pack >= eta_s
    when: [P_sup_boiler == 0, P_sup_hp == 0]
    vary: eta_s
  one_yearly_electricity:
    title: Both definitions of the yearly electricity agree
    statement: Q_HE == Q_H/(CC*eta_s)
    expect: refuted
    ref: 811 Annex VII 4(d) and 4(g)
  no_saving_no_points:
    title: A solar device that saves nothing and uses nothing earns no points
    statement: d_sol_wh == 0
    when: [Q_nonsol == Q_y, Q_aux == 0]
    expect: refuted
    ref: 811 Annex IV Figure 5

errata:
  two_definitions:
    title: Regulation 811/2013 defines the yearly consumption twice
    description: >
      Point 4(d) adds up the electricity of all modes. Point 4(g) divides Q_H by eta_s, which as
      electricity is about 2 % more. This method follows 4(d), as the certificates do: 71 % of them
      are within 1 % of it, and 8 % within 1 % of 4(g).
    ref: 811 Annex VII 4(d) and 4(g)
    quantities: [Q_HE]
    claim: one_yearly_electricity
  idle_solar_device:
    type: finding
    title: A solar device that saves nothing moves the water heating efficiency
    description: >
      It earns 0.1·(eta_wh − 1): a gain for a heater above 100 %, and a loss for one below. With
      much auxiliary electricity, the efficiency of the package is even negative.
    ref: 811 Annex IV Figure 5
    quantities: [d_sol_wh, eta_wh_pack]
    claim: no_saving_no_points
  crankcase_hours:
    title: Two regulations differ on the crankcase heater's hours
    description: >
      For a unit that only heats, 2281 has 2320 h in the colder climate and 5100 h in the warmer,
      which is H_TO + H_OFF. This method takes the 2944 h and 4476 h of 206. The certificates do
      not show which is meant.
    ref: 206 Annex II Table 4; 2281 Table 29
    quantities: [H_CK]
  band_jump:
    type: finding
    title: SCOP jumps at the edge of the band
    description: >
      The loss from cycling sets in at once where a capacity passes 110 % of its load. With the
      band, 56 % of the certificates are reproduced within 0.25 %, and without it 52 %. Its edge is
      uncertain, since a capacity ratio of at least 0.9 fits them as well.
    ref: Heat Pump KEYMARK certificates
    quantities: [band, COP_part_X, EER_part_X]
    variant: no_band
  crowded_top_class:
    type: finding
    title: A conversion coefficient of 1.9 puts nearly every heat pump in the top class
    description: Of 3416 certified ratings for the average climate, 1408 come out as A+++. With 1.9, 3375 do.
    ref: Heat Pump KEYMARK certificates
    quantities: [CC, class_eta_s]
    variant: cc_1_9
  annex_h:
    type: finding
    title: The standard's worked example comes out 0.01 lower
    description: >
      keymark-heat-pumps quotes a SCOP_on of 3.61 for it. Its own calculation gives 3.60, and so do
      these formulas.
    ref: EN 14825:2018 Annex H after keymark-heat-pumps
    quantities: [SCOP_on]
