# How people type units, beyond the names in units.txt.

# Replaced wherever they stand, before anything else is read.
characters:
  "Δ°F": delta_degF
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
  "£": GBP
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
  CFM: [cfm]
  GPM: [gpm]
  PSI: [psi]
  lbs: [lb]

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
  USD: [kilo, mega]
  GBP: [kilo, mega]
  international_british_thermal_unit: [kilo]
  international_calorie: [kilo, mega, giga]
  tonne_of_oil_equivalent: [kilo, mega]

# Read in any letter case in a header, and two of them may run together below the line (kJ/kgK).
common: [Wh, kWh, MWh, GWh, W, kW, MW, J, kJ, MJ, GJ, Btu, kBtu, kcal, toe, s, min, h, d, a, m, cm,
         mm, km, l, g, kg, t, K, degC, degF, Pa, kPa, bar, mbar, EUR, ct, percent, TR, MBH]

# With the common units, these are offered for a slip of the keyboard.
less_common: [deg, rad, therm, cfm, gpm, psi, ft, lb, gal, delta_degF, delta_degC, ton_R, USD, GBP,
              kelvin, hour, minute, second, year, meter, litre, watt, joule, degree, radian, gallon]

# Words that are no unit here, in lower case, and what to write for each.
instead:
  $: Write USD for US dollars. A method can declare another currency under `units`.
  c: Write degC or °C for a temperature, and K for a difference.
  f: Write degF or °F for a temperature, and delta_degF for a difference.
  degk: Write K.
  grad: Write deg for an angle, degC for a temperature, or K for a difference.
  kwhr: Write kWh.
  btuh: Write Btu/h.
  mbtu: Write kBtu. An MBtu is 1 kBtu in some sources, and 1000 kBtu in others.
  mmbtu: Write kBtu or therm. 1 MMBtu is 1000 kBtu, or 10 therm.
  rt: Write TR for a ton of refrigeration.
  psia: Write psi.
  psig: Write psi, and check whether the method asks for an absolute pressure.
  rpm: Write 1/min.

# In a header these may be ordinary words or signs, as in "Power (therm)" and "Outdoor (°)".
also_words: [therm, rad, rads, radian, radians, deg, degs, degree, degrees, "°", "º", psi, "£"]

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
  deg: an angle
  "-": a plain number
