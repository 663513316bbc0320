method: ahri210240

variants:
  edition_2026:
    title: The 2026 edition
    description: We know of no other change for the units that this method rates.
    ref: P
    evidence: secondary
    set: {EER_res: 3.412}

claims:
  cooling_shares_add_up:
    title: The shares of the cooling bins add up to 1
    statement: sum(n_jc) == 1
  heating_shares_add_up:
    title: The shares of the heating bins add up to 1
    statement: sum(n_j) == 1
    expect: refuted
  defrost_credit_is_limited:
    title: The credit for defrosting on demand lies between 0 and 3 %
    statement: 1 <= F_def <= 1.03
    when: t_test <= Min(t_max, 720[min])
  cycling_never_helps_cooling:
    title: A higher degradation coefficient never raises SEER2
    description: The conditions hold if the capacity and the power at each speed are above 0 in every bin.
    statement: nonincreasing(SEER2, Cd_c)
    when: [Qc_j > 0, Pc_j > 0]
  cycling_never_helps_heating:
    title: A higher degradation coefficient never raises HSPF2
    description: The second condition holds if the capacity and the power at each speed are above 0 in every bin.
    statement: nonincreasing(HSPF2, Cd_h)
    when: [F_def > 0, Ph_j >= 0]
  heater_never_negative:
    title: The resistance heater never has a negative power
    statement: RH_j >= 0
    vary: T_j
  cooling_load_is_met:
    title: The unit meets the whole cooling load
    description: A load beyond the full capacity goes unmet, and SEER2 counts no cost for it.
    statement: Qc_mean == sum(n_jc*BLc_j)
    when: staging != "single"
    expect: refuted
  season_beats_full_load:
    title: SEER2 is never below EER2
    description: >-
      With the default degradation coefficient, a single-speed unit fails it if its test B is less than
      11 % more efficient than its test A.
    statement: SEER2 >= EER2
    expect: refuted

errata:
  btu_per_watt_hour:
    type: finding
    title: The sources have three values for the Btu in a watt-hour
    description: >
      AHRI's calculator has 3.413, predictor_v3 has 3.412 and resdx has 3.41214. This method follows
      the calculator, whose HSPF2 of 8.5695 becomes 8.5689 with 3.412.
    ref: W, P and R
    quantities: [EER_res]
    variant: edition_2026
  heating_shares:
    type: finding
    title: The shares of the heating bins do not add up to 1
    description: >
      Bins without a load have the share 0. resdx and EnergyPlus scale the other shares up, which
      leaves HSPF2 the same.
    ref: Table 14 of 2023, after R and E
    quantities: [n_j]
    claim: heating_shares_add_up
  resdx_departs:
    type: finding
    title: resdx departs from AHRI's calculator and from predictor_v3
    description: >
      It has no factor V. It caps the degradation coefficient for cooling at 0.25, where the calculator
      turns 0.24 into 0.20. It uses the test H4 only for variable-speed units. If such a unit cannot
      meet the load, resdx follows the line through H4 and H3, however warm the bin is. For a
      two-speed unit that heats under lock-out, it takes the loss from cycling from the share of the
      time at low speed. Where such a unit alternates between its speeds, it reuses the delta_j of a
      warmer bin. These slips in heating move HSPF2 by up to 17 %. This method follows the other two
      sources.
    ref: R
    quantities: [V, Cd_c_cap, Qh_full_j, Ph_full_j, Ph_on_j, delta_j]
  efficiency_at_low_speed:
    type: finding
    title: The sources differ on whether a poor efficiency stops the compressor at low speed
    description: >
      It does in resdx and predictor_v3, and in this method. AHRI's calculator leaves that test out at
      low speed. None of its recorded results depends on it.
    ref: W, P and R
    quantities: [delta_j]
  limited_position:
    type: finding
    title: predictor_v3 keeps the intermediate speed between low and full speed
    description: >
      In cooling, it limits N to the range from 0 to 1, and the intermediate capacity to that between
      the other two. In heating, it refuses such tests. resdx does neither, and this method only warns.
    ref: P and R
    quantities: [N_Qc, N_Pc, N_Qh, N_Ph, Qc_int_j]
  finer_rounding:
    type: finding
    title: predictor_v3 rounds the HSPF2 of a variable-speed unit to a multiple of 0.025
    description: It quotes 0.05 from the standard, and this method rounds to that.
    ref: P 6.1.2
    quantities: [HSPF2_rated]
  load_from_cooling:
    type: finding
    title: The cooling capacity sets the heating load
    description: >
      With the same heating tests, 10 % more Q_A_full takes the HSPF2 of the calculator's two-speed
      unit from 8.57 to 8.30.
    ref: P 11.106
    quantities: [BLh_j, HSPF2]
  cap_at_both_speeds:
    type: finding
    title: A degradation coefficient above its cap at low speed also overrides that at full speed
    description: >
      For a unit with three speeds, AHRI's calculator was given 0.28 at low speed and 0.22 at full
      speed, and it used 0.25 for both. predictor_v3 does the same for three speeds, but for two
      speeds it caps each coefficient separately. No two-speed run of the calculator decides between
      them. This method follows the calculator.
    ref: W and P
    quantities: [Cd_h_full_used, Cd_c_full_used]
