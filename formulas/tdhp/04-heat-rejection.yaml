# Table 1: the cooling water temperature, in five steps of outdoor temperature.
method: tdhp

quantities:
  T_HR:
    title: Cooling water inlet temperature in each bin
    description: >-
      Remark. Table 1 has steps of whole degrees, such as 22 to 26 °C and 27 to 31 °C. We add that a
      temperature between two steps, such as 26.5 °C, takes the lower step, but all above 36 °C
      takes the last.
    symbol: T_{HR,j}
    axes: bin
    expr: >-
      Piecewise((T_HR_1, T_j < T_from_2), (T_HR_2, T_j < T_from_3), (T_HR_3, T_j < T_from_4),
      (T_HR_4, T_j <= T_to_4), (T_HR_5, True))
    unit: degC
    range: {min: 10, max: 60}
    boundary: unit
    ref: Table 1
    evidence: widened

  T_from_2:
    title: Outdoor temperature at which step 2 begins
    symbol: T_{from,2}
    value: 22
    unit: degC
    range: {min: -60, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed
  T_from_3:
    title: Outdoor temperature at which step 3 begins
    symbol: T_{from,3}
    value: 27
    unit: degC
    range: {min: -60, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed
  T_from_4:
    title: Outdoor temperature at which step 4 begins
    symbol: T_{from,4}
    value: 32
    unit: degC
    range: {min: -60, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed
  T_to_4:
    title: Outdoor temperature at which step 4 ends
    symbol: T_{to,4}
    value: 36
    unit: degC
    range: {min: -60, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed

  T_HR_1:
    title: Cooling water temperature in step 1
    symbol: T_{HR,1}
    value: 25
    unit: degC
    range: {min: 10, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed
  T_HR_2:
    title: Cooling water temperature in step 2
    symbol: T_{HR,2}
    value: 28
    unit: degC
    range: {min: 10, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed
  T_HR_3:
    title: Cooling water temperature in step 3
    symbol: T_{HR,3}
    value: 30
    unit: degC
    range: {min: 10, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed
  T_HR_4:
    title: Cooling water temperature in step 4
    symbol: T_{HR,4}
    value: 33
    unit: degC
    range: {min: 10, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed
  T_HR_5:
    title: Cooling water temperature in step 5
    symbol: T_{HR,5}
    value: 35
    unit: degC
    range: {min: 10, max: 60}
    boundary: unit
    ref: Table 1
    evidence: printed
