# How people type units, beyond the names in units.txt.

# Replaced wherever they stand, before anything else is read.
characters:
  "℃": degC
  "℉": degF
  "°C": degC
  "° C": degC
  "ºC": degC
  "deg C": degC
  "°F": degF
  "° F": degF
  "ºF": degF
  "deg F": degF
  "€ct": ct
  " p.a.": /a
  "€": EUR
  "%": percent
  "µ": μ
  "\u212A": K
  "\u2126": Ω

# Whole words that stand for one unit, or for several written together.
words:
  Euro: [EUR]
  Cent: [ct]
  Wp: [W]
  kWp: [kW]
  MWp: [MW]
  delta_degC: [K]
  delta_degF: [degR]
  Kh: [K, h]
  Kd: [K, d]
  Nm: [N, m]
  Ws: [W, s]
  kWs: [kW, s]
  TRh: [TR, h]

# The same, but only beside other units: W/mK is per metre and kelvin, mK alone a millikelvin.
in_compounds:
  mK: [m, K]

# And only below the line: l/hm2 is per hour and square metre.
below_the_line:
  hm: [h, m]
  ms: [m, s]

# What a mass is of. It is no part of the unit.
remarks: [CO2eq, CO2e, CO2]

# Units that take every prefix.
any_prefix: [meter, gram, second, kelvin, ampere, mole, candela, hertz, liter, newton, pascal,
             bar, joule, watt, watt_hour, volt, ohm, lumen, lux]

# Units that take only these. MBtu is left out: it means a thousand to some, a million to others.
some_prefixes:
  metric_ton: [kilo, mega, giga]
  euro: [kilo, mega]
  international_british_thermal_unit: [kilo]
  international_calorie: [kilo, mega, giga]
  tonne_of_oil_equivalent: [kilo, mega]

# Offered when a unit is not known.
common: [Wh, kWh, MWh, GWh, W, kW, MW, J, kJ, MJ, GJ, Btu, kBtu, kcal, toe, s, min, h, d, a, m, cm,
         mm, km, l, g, kg, t, K, degC, degF, Pa, kPa, bar, mbar, EUR, ct, percent, TR, MBH]

# Words with two meanings, and what to write for each.
ambiguous:
  ton: Write TR for a ton of refrigeration, or t for 1000 kg.
  tons: Write TR for tons of refrigeration, or t for 1000 kg.

# What a message calls a quantity in such a unit.
meanings:
  kWh: an energy
  kWh/a: a yearly energy
  kW: a power
  h: a time
  a: a number of years
  h/a: a time per year
  m: a length
  m2: an area
  m3: a volume
  kg: a mass
  K: a temperature difference
  EUR: an amount of money
  "-": a plain number
