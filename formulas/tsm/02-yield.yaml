# Section 3: the yield from the certificate.
method: tsm

quantities:
  climate:
    title: Reference climate
    description: The certificate's sites are Würzburg (average), Stockholm (colder) and Athens (warmer).
    choices:
      average: Average (Würzburg)
      colder: Colder (Stockholm)
      warmer: Warmer (Athens)
    ref: section 3
  GTY_25:
    title: Gross thermal yield of one collector at 25 °C
    description: From the Solar Keymark certificate, for the site of the chosen climate.
    symbol: GTY_{25}
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 3000]
    boundary: solar_device
    ref: eq. 8
  GTY_50:
    title: Gross thermal yield of one collector at 50 °C
    description: From the Solar Keymark certificate, for the site of the chosen climate.
    symbol: GTY_{50}
    unit: kWh_th/a
    range: {min: 0}
    typical: [500, 2000]
    boundary: solar_device
    ref: eq. 8
  n_col:
    title: Number of collectors
    symbol: n_{col}
    unit: "-"
    range: {min: 0}
    typical: [1, 10]
    default: 1
    boundary: solar_device
    ref: Table 2
  GTY:
    title: Gross thermal yield of all collectors
    also_called: [collector yield, solar yield]
    description: >-
      Remark. Eq. 8 is GTY = (GTY_25 + GTY_50) / 2, for one collector. We add the factor n_col, as the rows
      of Tables 2 and 3 do.
    symbol: GTY
    expr: n_col*(GTY_25 + GTY_50)/2
    unit: kWh_th/a
    range: {min: 0}
    typical: [1000, 15000]
    boundary: solar_device
    ref: eq. 8
    number: 8
    evidence: widened

  f_min:
    title: Lower limit of both solar device factors
    description: Remark. The paper prints it for the average climate. We apply it to the other two as well.
    symbol: f_{min}
    value: 100 %
    unit: "%"
    range: {min: 0, max: 1000 %}
    boundary: solar_device
    ref: heads of Tables 2 and 3
    evidence: widened
