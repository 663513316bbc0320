method: iso9806

variants:
  isotropic:
    title: A sky that is equally bright everywhere
    ref: oemof.thermal
    evidence: secondary
    set: {A_i: 0}
  circumsolar_beam:
    title: The light from around the sun counts as beam light
    description: No source does this. It shows how much the choice matters.
    ref: not in the sources
    evidence: inferred
    set: {G_b: G_beam + G_circ}
  fixed_split:
    title: 85 % of the light on the collector counts as beam light
    description: Use it for weather that has only the irradiance on the collector, G_t.
    ref: ISO 24194, formula 1, as SunPeek cites it
    evidence: secondary
    set: {G_b: 0.85*G_t}

claims:
  unit_vector:
    title: The direction to the sun has the length 1
    statement: s_up**2 + s_south**2 + s_west**2 == 1
  projected_angles:
    title: The two projected angles make up the angle of incidence
    statement: tan(theta)**2 == tan(theta_T)**2 + tan(theta_L)**2
    when: s_normal > 0
  level_plane:
    title: A horizontal collector gets the global irradiance
    description: A supplied G_bn can break this, because it need not agree with G_h.
    statement: G_t == G_h
    when: tilt == 0
  table_starts_at_peak:
    title: Without a temperature difference, the table gives the peak power
    statement: P_tab == P_peak
    when: [dT_tab == 0, not given(G_b_tab), not given(G_d_tab)]
  hotter_yields_less:
    title: A hotter fluid never yields more, in air of up to 25 °C
    statement: GTY_25 >= GTY_50 >= GTY_75 >= 0
    when: T_a <= 25[degC]
  peak_efficiency_helps:
    title: A higher peak efficiency never lowers the power in a row, and so no yield
    statement: nondecreasing(q, eta0_b)
  diffuse_modifier_helps:
    title: A higher modifier for diffuse light never lowers the power in a row, and so no yield
    statement: nondecreasing(q, Kd)
  losses_never_help:
    title: In air of up to 25 °C, a higher loss coefficient never raises the power, and so no yield
    statement: nonincreasing(q, a1)
    when: T_a <= 25[degC]
  losses_never_help_in_any_air:
    title: A higher loss coefficient never raises a yield, however warm the air is
    statement: nonincreasing(GTY_A, a1)
    expect: refuted
  peak_is_the_limit:
    title: The yearly efficiency never exceeds the peak efficiency
    description: It can, because modifiers may exceed 1 and warm air counts as yield.
    statement: eta_a <= eta0_b
    expect: refuted
  one_table_twice:
    title: One table used in both directions gives the modifier of that table
    statement: K_b == interp(theta, theta_tab, K_T_tab)
    when: [iam == "biaxial", K_L_tab == K_T_tab, "theta < 90[deg]"]
    expect: refuted

# The percentages are changes of the yields of a flat plate and of a tube collector, in the weather
# of four sites.
errata:
  simple_sun:
    type: finding
    title: The simple formulas misplace the sun by about 1°
    description: >
      The sun is 1° off in NREL's worked example, and up to 1.6° off the height that an hourly PVGIS
      file states. With the exact sun and refraction, yields from horizontal weather data are 0.4 to
      1.1 % lower. So H_t is not the sum of the G_plane that --tilt computes for other methods.
    ref: pvlib
    quantities: [delta, theta_z, theta, H_t]
  projection:
    type: finding
    title: SunPeek projects the angle of incidence in another way
    description: >
      It measures the direction of the sun in the horizontal plane, and not in that of the
      collector. The two agree only at a tilt of 0. It also swaps the transversal and the
      longitudinal direction. pvlib and DistrictHeatingSim agree with the formulas here. SunPeek's
      way gives a tube collector 0.5 to 1.0 % more. For a flat plate, one table used in both
      directions changes the yield by less than 0.2 %.
    ref: SunPeek
    quantities: [theta_T, theta_L, K_b]
    claim: one_table_twice
  sky_model:
    type: finding
    title: The sky model matters most
    description: >
      For a flat plate and a tube collector, the variant isotropic gives 2.4 to 6.8 % less. The
      variant circumsolar_beam changes the yields by −0.2 to +1.0 %, and fixed_split by −1.5 to
      +2.3 %. The only evidence for our choice is DistrictHeatingSim, which says that it follows
      ScenoCalc Fernwärme 2.0, a tool for district heating.
    ref: DistrictHeatingSim
    quantities: [A_i, G_t, G_b]
    variant: isotropic
  low_sun:
    type: finding
    title: DistrictHeatingSim has no lower limit for the sun's height
    description: >
      So one hour of low sun at Greensboro gets 2225 W/m² there, and the year of a tube collector is
      0.16 % higher. Its equation of time has 229.2 min, 0.000075 and 0.04089 in place of pvlib's
      constants, which changes it by 0.03 min at most.
    ref: DistrictHeatingSim
    quantities: [R_b, E_t]
  warm_air:
    type: finding
    title: Warm air counts as yield
    description: >
      In air above 25 °C, the power at the lowest level is positive even at night. oemof.thermal
      counts no yield in the dark. That changes the yields that we tried by 0.03 % at most. We do
      not know what ScenoCalc does.
    ref: oemof.thermal
    quantities: [q, GTY_A, GTY_25]
    claim: losses_never_help_in_any_air
  other_skies:
    type: finding
    title: The standard may have power tables for two more skies
    description: >
      We understand that it has a hazy sky with 440 W/m² of beam and 260 W/m² of diffuse light, and a
      grey one with 0 and 400 W/m². None of our sources confirms them. To get such a table, give
      G_b_tab and G_d_tab.
    ref: not in the sources
    quantities: [G_b_tab, G_d_tab, P_tab]
