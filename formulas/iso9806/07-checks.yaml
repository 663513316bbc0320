# These reach the branches and limits that the other examples leave out. The inputs are made up, and
# the results were computed apart from these files.
method: iso9806

examples:
  table_angles:
    title: The angles of the modifier tables
    origin: computed
    expect:
      theta_tab: [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]
  grey_sky:
    title: A power table without beam light goes below 0
    origin: computed
    inputs:
      A_G: 13.57
      eta0_b: 0.745
      Kd: 0.93
      a1: 2.067
      a2: 0.009
      G_b_tab: 0
      G_d_tab: 400
      dT_tab: [0, 100]
    expect:
      q_tab: [277.14, -19.56]
  cosine_limits:
    title: A cosine that rounding takes beyond 1 or -1 is limited
    origin: computed
    inputs:
      s_up: [1.0000000000000004, 1, 0, -1, -1.0000000000000004]
    expect:
      theta_z: [0, 0, 90, 180, 180]
  grazing_sun:
    title: The sun just in front of the collector, in its plane, and behind it
    origin: computed
    inputs:
      s_normal: [0.005, 0, -0.005]
      s_side: [-0.005, 0, 0.5]
      iam: table
      K_tab: [1, 1, 1, 1, 1, 1, 1, 1, 0.5, 0.5]
      G_sun: 800
      s_up: 0.01
    expect:
      theta_T: [45, 90, 90]
      K_b: [0.5, 0, 0]
      G_beam: [4, 0, 0]
      R_b: [0.286532951289, 0, 0]
  steep_modifier:
    title: The modifier from b0 never goes below 0
    origin: computed
    inputs:
      iam: b0
      b0: 0.2
      s_normal: [1, 0.5, 0.1]
    expect:
      K_b: [1, 0.8, 0]
  low_sun:
    title: The beam light near the horizon, at its upper limit, and with too much diffuse light
    origin: computed
    inputs:
      theta_z: [87.9, 88, 87, 60]
      s_up: [0.04, 0.035, 0.05, 0.5]
      G_on: 1400
      G_h: [30, 30, 120, 100]
      G_dh: [20, 20, 20, 110]
    expect:
      G_bn: [250, 0, 1400, 0]
  sunset:
    title: A given beam light counts only while the sun is up
    origin: computed
    inputs:
      s_up: [0.005, 0, -0.1, 0.5]
      G_bn: [100, 100, 100, 600]
      G_h: [10, 10, 10, 200]
    expect:
      G_sun: [100, 0, 0, 600]
      G_sky: [9.5, 10, 10, 0]
  overbright_beam:
    title: An anisotropy index above 1 leaves no light for the rest of the sky
    origin: computed
    inputs:
      A_i: [1.1]
      G_beam: 900
      G_circ: 50
      G_sky: 40
      G_h: 800
      tilt: 60
    expect:
      G_t: [990]
  warm_night:
    title: Warm air gives a yield without light, and so no efficiency
    origin: computed
    inputs:
      A_G: 13.57
      eta0_b: 0.745
      Kd: 0.93
      a1: 2.067
      a2: 0.009
      K_b: 0
      G_b: 0
      G_t: 0
      T_a: [30]
      dt: 1
    expect:
      GTY_A: [0.01011, 0, 0]
      eta_a: [undefined, undefined, undefined]
