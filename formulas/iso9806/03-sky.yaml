# The light on the collector's plane, by the sky model of Hay and Davies.
method: iso9806

quantities:
  G_h:
    title: Global irradiance on the horizontal
    description: >-
      Remark. If you have only the irradiance on the collector, give G_t and use the variant fixed_split.
    symbol: G_h
    axes: time
    headers: G_horizontal
    unit: W_th/m2
    range: {min: 0}
    typical: [0, 1000]
    boundary: collector
    ref: Hay and Davies, as pvlib and DistrictHeatingSim have it
  G_dh:
    title: Diffuse irradiance on the horizontal
    description: Remark. It is not needed if you give G_bn.
    symbol: G_{d,h}
    axes: time
    headers: G_diffuse_horizontal
    unit: W_th/m2
    range: {min: 0}
    typical: [0, 400]
    boundary: collector
    ref: Hay and Davies, as pvlib and DistrictHeatingSim have it
  albedo:
    title: Reflectance of the ground
    symbol: \rho
    unit: "-"
    range: {min: 0, max: 1}
    typical: [0.1, 0.4]
    default: 0.2
    boundary: collector
    ref: DistrictHeatingSim
  G_on:
    title: Irradiance outside the atmosphere
    symbol: G_{on}
    axes: time
    expr: 1367[W/m2]*(1 + 0.033*cos(360[deg]*day/365))
    unit: W_th/m2
    range: {above: 0}
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  G_bn:
    title: Beam irradiance at normal incidence
    description: >-
      Remark. Many weather files have it. The limit of 88° is pvlib's. The upper limit G_on is inferred.
    symbol: G_{b,n}
    axes: time
    headers: G_beam_normal
    expr: Piecewise((Min(Max(G_h - G_dh, 0)/s_up, G_on), theta_z < 88[deg]), (0, True))
    unit: W_th/m2
    range: {min: 0}
    typical: [0, 950]
    boundary: collector
    ref: pvlib
    evidence: secondary
  G_sun:
    title: Beam irradiance while the sun is up
    symbol: G_{sun}
    axes: time
    expr: Piecewise((G_bn, s_up > 0), (0, True))
    unit: W_th/m2
    range: {min: 0}
    boundary: collector
    ref: Hay and Davies, as pvlib and DistrictHeatingSim have it
    evidence: secondary
  G_sky:
    title: Irradiance from the sky on the horizontal
    description: All light that is not beam light counts as diffuse.
    symbol: G_{sky}
    axes: time
    expr: Max(G_h - G_sun*s_up, 0)
    unit: W_th/m2
    range: {min: 0}
    boundary: collector
    ref: Hay and Davies, as pvlib and DistrictHeatingSim have it
    evidence: secondary
  A_i:
    title: Anisotropy index
    description: This share of the sky's light comes from around the sun.
    symbol: A_i
    axes: time
    expr: G_sun/G_on
    unit: "-"
    range: {min: 0}
    boundary: collector
    ref: Hay and Davies, as pvlib and DistrictHeatingSim have it
    evidence: secondary
  R_b:
    title: Beam light on the collector over that on the horizontal
    description: The lower limit of the divisor is that of a sun 1° above the horizon.
    symbol: R_b
    axes: time
    expr: Max(s_normal, 0)/Max(s_up, 0.01745)
    unit: "-"
    range: {min: 0}
    boundary: collector
    ref: pvlib
    evidence: secondary
  G_beam:
    title: Light on the collector from the sun's disc
    symbol: G_{beam}
    axes: time
    headers: G_beam_plane
    expr: G_sun*Max(s_normal, 0)
    unit: W_th/m2
    range: {min: 0}
    boundary: collector
    ref: Hay and Davies, as pvlib and DistrictHeatingSim have it
    evidence: secondary
  G_circ:
    title: Light on the collector from around the sun
    symbol: G_{circ}
    axes: time
    expr: G_sky*A_i*R_b
    unit: W_th/m2
    range: {min: 0}
    boundary: collector
    ref: Hay and Davies, as pvlib and DistrictHeatingSim have it
    evidence: secondary
  G_t:
    title: Total irradiance on the collector
    description: >-
      Its terms come from the sun, from around the sun, from the rest of the sky and from the
      ground.
    symbol: G_t
    axes: time
    headers: G_plane
    expr: G_beam + G_circ + G_sky*Max(1 - A_i, 0)*(1 + cos(tilt))/2 + G_h*albedo*(1 - cos(tilt))/2
    unit: W_th/m2
    range: {min: 0}
    typical: [0, 1100]
    boundary: collector
    ref: Hay and Davies, as pvlib and DistrictHeatingSim have it
    evidence: secondary
  G_b:
    title: Irradiance that counts as beam light
    description: Only the sun's disc counts. The light from around the sun counts as diffuse.
    symbol: G_b
    axes: time
    expr: G_beam
    unit: W_th/m2
    range: {min: 0}
    boundary: collector
    ref: DistrictHeatingSim
    evidence: secondary
  G_d:
    title: Irradiance that counts as diffuse light
    symbol: G_d
    axes: time
    expr: G_t - G_b
    unit: W_th/m2
    boundary: collector
    ref: DistrictHeatingSim
    evidence: secondary
    warnings:
      - when: given(G_t) and G_b > G_t
        message: >-
          The beam light exceeds the total irradiance that you give. Check that G_t is for this tilt
          and azimuth.
