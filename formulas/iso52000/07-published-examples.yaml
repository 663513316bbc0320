# The results that the tests of cteepbd assert. They are named after annex J of ISO/TR 52000-2, which
# we could not compare. The rows are electricity, gas, oil, biomass, district, solar and ambient.
method: iso52000

examples:
  J2:
    title: PV covers half of the use
    ref: cteepbd, test J2
    origin: published
    inputs:
      E_EPus: [[100], [0], [0], [0], [0], [0], [0]]
      E_pr_site: [[50], [0], [0], [0], [0], [0], [0]]
      f_del: &f_del [[0.5, 2], [0, 1.1], [0, 0], [1, 0.1], [0, 0], [1, 0], [1, 0]]
      K_del: &K_del [0.42, 0.22, 0, 0.07, 0, 0, 0]
      k_exp: 1
    expect:
      E_we: {value: [75, 100], unit: kWh/a, tol: 0.05}
      E_we_A: {value: [75, 100], unit: kWh/a, tol: 0.05}
      m_CO2_A: {value: 21, unit: kg/a, tol: 0.05}
  J3:
    title: PV makes more than is used
    ref: cteepbd, test J3
    warns: no share
    origin: published
    inputs:
      E_EPus: [[100], [0], [0], [0], [0], [0], [0]]
      E_pr_site: [[140], [0], [0], [0], [0], [0], [0]]
      f_del: *f_del
      K_del: *K_del
      k_exp: 1
    expect:
      E_we: {value: [120, -80], unit: kWh/a, tol: 0.05}
      E_we_A: {value: [100, 0], unit: kWh/a, tol: 0.05}
      m_CO2_A: {value: 0, unit: kg/a, tol: 0.05}
      RER: 300 %
  J6:
    title: A heat pump and PV
    ref: cteepbd, test J6
    origin: published
    inputs:
      E_EPus: [[59], [0], [0], [0], [0], [0], [131]]
      E_pr_site: [[40], [0], [0], [0], [0], [0], [131]]
      f_del: *f_del
      K_del: *K_del
      k_exp: 1
    expect:
      E_we: {value: [180.5, 38], unit: kWh/a, tol: 0.05}
      E_we_A: {value: [180.5, 38], unit: kWh/a, tol: 0.05}
      m_CO2_A: {value: 8, unit: kg/a, tol: 0.05}
  J7:
    title: A gas boiler and a gas cogenerator
    ref: cteepbd, test J7
    origin: published
    inputs:
      E_EPus: [[20], [150], [0], [0], [0], [0], [0]]
      E_cgn_in: [[0], [108], [0], [0], [0], [0], [0]]
      E_pr_cgn: [48]
      f_del: *f_del
      K_del: *K_del
      k_exp: 1
    expect:
      E_we: {value: [-14, 227.8], unit: kWh/a, tol: 0.05}
      E_we_A: {value: [0, 214.5], unit: kWh/a, tol: 0.05}
      m_CO2_A: {value: 42.9, unit: kg/a, tol: 0.05}
      RER: -6.5 %
  J7_before_2022:
    title: The older form of that test, with a given factor of cogeneration
    ref: cteepbd, test J7
    origin: published
    inputs:
      E_EPus: [[20], [258], [0], [0], [0], [0], [0]]
      E_pr_cgn: [47.4]
      f_cgn: [0, 2.5]
      K_cgn: 0.82
      f_del: *f_del
      K_del: *K_del
      k_exp: 1
    expect:
      E_we: {value: [-13.7, 229], unit: kWh/a, tol: 0.05}
      E_we_A: {value: [0, 215.3], unit: kWh/a, tol: 0.05}
      m_CO2_A: {value: 34.3, unit: kg/a, tol: 0.05}
  J9:
    title: Twelve months with PV and uses that are not rated
    ref: cteepbd, test J9
    origin: published
    inputs:
      E_EPus: [[200, 160, 100, 90, 50, 60, 80, 70, 50, 80, 120, 160], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0,
        0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0,
        0, 0, 0, 0]]
      E_nEPus: [[30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30, 30], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0,
        0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0,
        0, 0, 0]]
      E_pr_site: [[44, 55, 77, 110, 187, 209, 220, 198, 176, 132, 88, 55], [0, 0, 0, 0, 0, 0, 0, 0,
        0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0,
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0,
        0, 0, 0, 0, 0, 0]]
      f_del: *f_del
      K_del: *K_del
      k_exp: 1
    expect:
      E_we: {value: [1385.5, -662], unit: kWh/a, tol: 0.05}
      E_we_A: {value: [1009.5, 842], unit: kWh/a, tol: 0.05}
      m_CO2_A: {value: 176.8, unit: kg/a, tol: 0.05}
