# Where the sun stands, seen from the ground and from the collector.
method: iso9806

functions:
  projected:
    title: Angle of incidence in one plane through the collector's normal
    description: Its argument is the part of the direction to the sun that lies along the collector.
    of: [s]
    expr: Piecewise((atan(Abs(s)/s_normal), s_normal > 0), (90[deg], True))
    ref: pvlib and DistrictHeatingSim

quantities:
  lat:
    title: Latitude, positive to the north
    symbol: \phi
    headers: latitude
    unit: deg
    range: {min: -90, max: 90}
    typical: [30, 60]
    boundary: collector
    ref: pvlib and DistrictHeatingSim
  lon:
    title: Longitude, positive to the east
    symbol: \lambda
    headers: longitude
    unit: deg
    range: {min: -180, max: 180}
    typical: [0, 25]
    boundary: collector
    ref: pvlib and DistrictHeatingSim
  tz:
    title: Hours by which the clock is ahead of UTC
    symbol: t_{zone}
    headers: utc_offset
    unit: h
    range: {min: -12, max: 14}
    typical: [0, 2]
    boundary: collector
    ref: pvlib and DistrictHeatingSim
  tilt:
    title: Tilt of the collector from the horizontal
    description: >-
      Solar Keymark takes 25° at Athens, 30° at Davos, 35° at Würzburg and 45° at Stockholm.
    symbol: \beta
    headers: plane_tilt
    unit: deg
    range: {min: 0, max: 90}
    typical: [20, 60]
    boundary: collector
    ref: Keymark rules, Annex B1
  azimuth:
    title: Direction that the collector faces
    description: East is 90° and south is 180°. Solar Keymark takes south.
    symbol: \gamma
    headers: plane_azimuth
    unit: deg
    range: {min: 0, max: 360}
    typical: [120, 240]
    boundary: collector
    ref: Keymark rules, Annex B1
  day:
    title: Day of the year
    description: A typical year counts its days without 29 February.
    symbol: n
    axes: time
    headers: day_of_year
    unit: "-"
    range: {min: 1, max: 366}
    typical: [1, 365]
    boundary: collector
    ref: pvlib and DistrictHeatingSim
  hour:
    title: Clock time at the middle of the row
    description: The clock has no summer time. The row from 12:00 to 13:00 has 12.5 h.
    symbol: t_{clock}
    axes: time
    headers: hour_of_day
    unit: h
    range: {min: 0, max: 24}
    typical: [6, 18]
    boundary: collector
    ref: pvlib and DistrictHeatingSim
  B:
    title: Day of the year as an angle
    symbol: B
    axes: time
    expr: 360[deg]*(day - 1)/365
    unit: deg
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  E_t:
    title: Equation of time
    symbol: E_t
    axes: time
    expr: >-
      720[min]/pi*(0.0000075 + 0.001868*cos(B) - 0.032077*sin(B) - 0.014615*cos(2*B) -
      0.040849*sin(2*B))
    unit: min
    boundary: collector
    ref: Spencer, as pvlib has it
    evidence: secondary
  delta:
    title: Declination of the sun
    symbol: \delta
    axes: time
    expr: 23.45[deg]*sin(360[deg]*(284 + day)/365)
    unit: deg
    boundary: collector
    ref: Cooper, as pvlib has it
    evidence: secondary
  omega:
    title: Hour angle of the sun
    description: It is 0° at solar noon, and is not brought back into ±180°.
    symbol: \omega
    axes: time
    expr: 15[deg/h]*(hour - tz + E_t - 12[h]) + lon
    unit: deg
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  s_up:
    title: Upward part of the direction to the sun
    description: The direction to the sun is a vector of length 1.
    symbol: s_{up}
    axes: time
    expr: cos(lat)*cos(delta)*cos(omega) + sin(lat)*sin(delta)
    unit: "-"
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  s_south:
    title: Southward part of the direction to the sun
    symbol: s_{south}
    axes: time
    expr: sin(lat)*cos(delta)*cos(omega) - cos(lat)*sin(delta)
    unit: "-"
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  s_west:
    title: Westward part of the direction to the sun
    symbol: s_{west}
    axes: time
    expr: cos(delta)*sin(omega)
    unit: "-"
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  s_front:
    title: Horizontal part of the direction to the sun, towards the collector's front
    symbol: s_{front}
    axes: time
    expr: -s_south*cos(azimuth) - s_west*sin(azimuth)
    unit: "-"
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  s_side:
    title: Horizontal part of the direction to the sun, towards the collector's side
    symbol: s_{side}
    axes: time
    expr: s_south*sin(azimuth) - s_west*cos(azimuth)
    unit: "-"
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  s_normal:
    title: Part of the direction to the sun along the collector's normal
    symbol: s_{normal}
    axes: time
    expr: s_up*cos(tilt) + s_front*sin(tilt)
    unit: "-"
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  s_slope:
    title: Part of the direction to the sun up the collector's slope
    symbol: s_{slope}
    axes: time
    expr: s_up*sin(tilt) - s_front*cos(tilt)
    unit: "-"
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  theta_z:
    title: Zenith angle of the sun
    description: A cosine that rounding takes just beyond ±1 counts as ±1, here and in theta.
    symbol: \theta_z
    axes: time
    expr: acos(s_up)
    unit: deg
    range: {min: 0, max: 180}
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  theta:
    title: Angle of incidence on the collector
    symbol: \theta
    axes: time
    expr: acos(s_normal)
    unit: deg
    range: {min: 0, max: 180}
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  theta_T:
    title: Transversal angle of incidence
    description: >-
      The formula assumes that the tubes point from the lower edge of the collector to the upper
      one. If they lie horizontally, swap K_T_tab and K_L_tab.
    symbol: \theta_T
    axes: time
    expr: projected(s_side)
    unit: deg
    range: {min: 0, max: 90}
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
  theta_L:
    title: Longitudinal angle of incidence
    symbol: \theta_L
    axes: time
    expr: projected(s_slope)
    unit: deg
    range: {min: 0, max: 90}
    boundary: collector
    ref: pvlib and DistrictHeatingSim
    evidence: secondary
