method: ecodesign
title: EU seasonal rating of heat pumps, air conditioners and packages
description: >
  This method turns the declared test points of an electric heat pump or air conditioner into SCOP,
  SEER, the seasonal efficiency and the label classes, and rates a package of heaters, controls and
  a solar device. It leaves out a boiler's own efficiency, sorption and hybrid units, and the
  minimum requirements. Remark. The flow chart is our own drawing.

  A reference names a regulation by its number alone. Our copies of them (legalize-dev/legalize-eu)
  lack the formula images, and we have not read EN 14825. Its rules are taken from
  SharodX/keymark-heat-pumps, which cites the 2018 edition, or are fitted to Heat Pump KEYMARK
  certificates. The package forms are taken from the UK government's calculator,
  UKGovernmentBEIS/energy-label-service.
source: Regulations (EU) 206/2012, 626/2011, 811/2013 and 2016/2281
edition: "2016"
status: in force

components:
  EL: Electricity grid
  HP: Heat pump with its electric backup
  SUP: Second heater
  SOL: Solar device
  SH: Space heating
  SC: Space cooling

flows:
  - {from: EL, to: HP, quantity: Q_HE}
  - {from: EL, to: HP, quantity: Q_CE}
  - {from: HP, to: SH, quantity: Q_H}
  - {from: SC, to: HP, quantity: Q_C}
  - {from: SUP, to: SH}
  - {from: SOL, to: SH}

boundaries:
  heat_pump: {title: Heat pump or air conditioner with its electric backup, inside: [HP]}
  package:
    title: Heater with controls, second heater and solar device
    contains: [heat_pump]
    inside: [HP, SUP, SOL]

functions:
  part_load:
    title: Heating or cooling load at the outdoor temperature T
    description: The design load times the part load ratio.
    of: [P_design, T, T_design]
    expr: P_design*(T - T_no_load)/(T_design - T_no_load)
    ref: 206 Annex I, part load
  with_cycling:
    title: A declared COP or EER, with the loss from cycling
    description: >-
      CR is the capacity ratio, and Cd the degradation coefficient. Remark. The line for water units is from
      keymark-heat-pumps. The band and the line for air_air are fitted to certificates.
    of: [declared, capacity, load, CR, Cd]
    expr: >-
      Piecewise((declared, capacity <= band*load),
                (declared*(1 - Cd*(1 - CR)), unit_type == "air_air"),
                (declared*CR/(Cd*CR + 1 - Cd), True))
    ref: EN 14825 after keymark-heat-pumps; Heat Pump KEYMARK certificates

quantities:
  unit_type:
    title: Type of unit
    description: >
      An air-to-air unit is an air conditioner of up to 12 kW.
    symbol: type
    choices:
      air_air: Air to air
      air_water: Air to water
      ground_water: Brine or water to water
    ref: 206 Article 1, 811 Annex VII
  duty:
    title: Whether the unit both heats and cools
    choices:
      reversible: Heats and cools
      single: Only heats or only cools
    ref: 206 Annex II Table 4
  climate:
    title: Reference climate
    choices:
      average: Average (Strasbourg)
      colder: Colder (Helsinki)
      warmer: Warmer (Athens)
    ref: 811 Annex VII Table 10
  application:
    title: Flow temperature of the heating system
    description: Any boiler counts as medium temperature.
    choices:
      low: Low temperature (35 °C)
      medium: Medium temperature (55 °C)
    ref: 811 Annex II

  CC:
    title: Conversion coefficient, the primary energy per unit of electricity
    symbol: CC
    value: 2.5
    unit: "-"
    kind: prim/el
    range: {above: 0}
    boundary: heat_pump
    ref: 811 Annex I
    evidence: printed
  T_no_load:
    title: Outdoor temperature at which neither heating nor cooling is needed
    symbol: T_0
    value: 16
    unit: degC
    range: {min: -273.15}
    boundary: heat_pump
    ref: 206 Annex I, part load ratio
    evidence: printed
  Cd_default:
    title: Degradation coefficient where none is declared
    symbol: C_{d,default}
    unit: "-"
    range: {min: 0, max: 1}
    by: unit_type
    values:
      air_air: 0.25
      air_water, ground_water: 0.9
    boundary: heat_pump
    ref: 206 Annex I; 811 Annex V Table 8
    evidence: printed
  band:
    title: Capacity per load up to which a unit does not cycle
    symbol: f_{band}
    value: 1.1
    unit: "-"
    range: {min: 1}
    boundary: heat_pump
    ref: Heat Pump KEYMARK certificates
    evidence: fitted
