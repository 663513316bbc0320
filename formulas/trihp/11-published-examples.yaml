# The source prints no results. The published ones below come from other documents. None was found
# for the seasonal performance factors, the cover factors, the duration curve, FF, NPC or COE.
method: trihp

examples:
  irr_five_years:
    title: Internal rate of return over five years
    ref: Microsoft Excel help, IRR
    origin: published
    inputs: {I_net: 70000, C: [12000, 15000, 18000, 21000, 26000]}
    expect: {IRR: 8.7 %}
  irr_four_years:
    title: The same a year shorter, which makes a loss
    ref: Microsoft Excel help, IRR
    origin: published
    inputs: {I_net: 70000, C: [12000, 15000, 18000, 21000]}
    expect: {IRR: -2.1 %}
  irr_one_root:
    title: Internal rate of return of uneven cash flows
    ref: numpy-financial 1.0.0 manual, irr, example 1
    origin: published
    inputs: {I_net: 100, C: [39, 59, 55, 20]}
    expect: {IRR: 0.28095}
  irr_two_roots:
    title: A cost in the last year adds a second root
    ref: numpy-financial 1.0.0 manual, irr, example 3
    origin: published
    inputs: {I_net: 100, C: [100, 0, -7]}
    expect: {IRR: {value: -0.0833, tol: 0.000005}}
    warns: largest
  npv:
    title: Net present value at 8 %
    ref: numpy-financial 1.0.0 manual, npv
    origin: published
    inputs: {I_net: 40000, C: [5000, 8000, 12000, 30000], d: 8 %}
    expect: {NPV: 3065.22267}
  npv_without_investment:
    title: Present value of four payments
    ref: Adobe FormCalc reference, NPV
    origin: published
    inputs: {I_net: 0, C: [500, 1500, 4000, 10000], d: 10 %}
    expect: {NPV: {value: 11529.60863329007, tol: 0.000001}}
  discounted_payback:
    title: Dynamic payback at 17 %
    ref: educationexpert.net, discounted payback
    origin: published
    inputs: {I_net: 11000, C: [7000, 4000, 3000, 2000], d: 17 %}
    expect: {PB: 3.21, NPV: {value: 845.37, tol: 0.01}}
  capital_recovery:
    title: Capital recovery factor over five years
    ref: HOMER Grid glossary
    origin: published
    inputs: {d: 7 %, sl: 5 a}
    expect: {CRF: 0.2439}

  least_SPF:
    title: The threshold for renewable heat
    ref: Decision 2013/114/EU, as gigawat.info reports it
    origin: published
    inputs: {}
    expect: {SPF_min: 2.5}
  renewable_heat:
    title: Renewable energy of a heat pump
    description: Remark. The forum cuts 666.7 kWh off to 666.
    ref: masterclima.info forum
    origin: published
    inputs: {Q_usable: 1000, SCOP: 3, eta_power: 46 %}
    expect: {SPF_min: 2.50, E_RES: {value: 666, tol: 1}}
  tewi_R404A:
    title: Warming impact of a plant with R404A
    ref: a web guide to refrigerants that names no author
    origin: published
    inputs: {GWP: 3920, m: 100, l_rate: 0.1, alpha_recovery: 80 %, E_annual: 50000, n_op: 15, beta: 0.42}
    expect: {TEWI_direct: 666400, TEWI_energy: 315000, TEWI: 981400}
  R32_in_ar6:
    title: R32 by the sixth assessment report
    ref: BITZER refrigerant report
    origin: published
    variant: ar6
    inputs: {refrigerant: R32}
    expect: {GWP: 771}

  annex_J1:
    title: All electricity from the grid
    ref: ISO/TR 52000-2, example J1, in the tests of cteepbd
    origin: published
    inputs: {El_grid: 100, El_PV: 0, El_exp: 0, E_amb: 0,
             f_grid_nren: 2, f_grid_tot: 2.5, f_exp_nren: 2, f_exp_tot: 2.5}
    expect: {PE_nren: 200.0, PE_tot: 250.0, PE_ren_distant: 50.0, RER_onsite: 0.20}
  annex_J3:
    title: A PV surplus
    ref: ISO/TR 52000-2, example J3, in the tests of cteepbd
    origin: published
    inputs: {El_grid: 0, El_PV: 140, El_exp: 40, E_amb: 0,
             f_grid_nren: 2, f_grid_tot: 2.5, f_exp_nren: 2, f_exp_tot: 2.5}
    expect: {PE_nren: -80.0, PE_ren_distant: 120.0, PE_ren_onsite: 100.0, RER_onsite: 1.00}
  annex_J6:
    title: A heat pump with PV
    ref: ISO/TR 52000-2, example J6, in the tests of cteepbd
    origin: published
    inputs: {El_grid: 19, El_PV: 40, El_exp: 0, E_amb: 131,
             f_grid_nren: 2, f_grid_tot: 2.5, f_exp_nren: 2, f_exp_tot: 2.5}
    expect: {PE_nren: 38.0, PE_ren_distant: 180.5, PE_ren_onsite: 180.5, RER_onsite: 0.83}
  annex_J9:
    title: A monthly balance
    description: Each month is a row of 1 h, so that its power in kW stands for its energy in kWh.
    ref: ISO/TR 52000-2, example J9, in the tests of cteepbd
    origin: published
    inputs:
      dt: 1 h
      P_used: [200, 160, 100, 90, 50, 60, 80, 70, 50, 80, 120, 160]
      P_PV: [44, 55, 77, 110, 187, 209, 220, 198, 176, 132, 88, 55]
      P_bat: 0
      E_amb: 0
      f_grid_nren: 2
      f_grid_tot: 2.5
      f_exp_nren: 2
      f_exp_tot: 2.5
    expect: {PE_nren: -662.0, PE_ren_distant: 1385.5, PE_ren_onsite: 1009.5, RER_onsite: 0.55}
    warns: not scaled
