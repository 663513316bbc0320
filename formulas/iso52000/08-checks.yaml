# These reach the branches, limits and table cells that the published examples leave out. The inputs
# are made up. The results were computed, and the tables copied, apart from these files.
method: iso52000

examples:
  two_seasons:
    title: PV, a heat pump, solar heat and a cogenerator, with load matching
    origin: computed
    inputs: &building
      E_use: [[[900, 50], [0, 300], [200, 200], [250, 150], [400, 250]], [[3000, 0], [0, 0], [0, 0],
        [600, 300], [0, 0]], [[0, 0], [0, 0], [0, 0], [0, 0], [0, 0]], [[0, 0], [0, 0], [0, 0], [0,
        0], [0, 0]], [[500, 0], [0, 0], [0, 0], [0, 0], [0, 0]], [[0, 0], [0, 0], [0, 0], [200,
        700], [0, 0]], [[1800, 100], [0, 0], [0, 0], [0, 0], [0, 0]]]
      E_nEPus: [[700, 600], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0]]
      E_pr_site: [[600, 2400], [0, 0], [0, 0], [0, 0], [0, 0], [200, 700], [1800, 100]]
      E_pr_cgn: [1500, 200]
      E_cgn_in: [[0, 0], [1900, 250], [0, 0], [300, 0], [0, 0], [0, 0], [0, 0]]
      factor_set: es_peninsula
      matching: monthly
      k_exp: 0.4
      A_use: 120
      period: 2
    expect:
      f_match: [[0.508196721311, 0.677650897227], [1, 1], [1, 1], [1, 1], [1, 1], [0.5, 0.5], [0.5,
        0.5]]
      E_pr_an: [2350, 0, 0, 0, 0, 450, 950]
      E_pr_used_an: [766.55630733, 0, 0, 0, 0, 225, 475]
      E_pr_used_site_an: [474.343192576, 0, 0, 0, 0, 225, 475]
      E_exp_an: [1583.44369267, 0, 0, 0, 0, 225, 475]
      E_exp_cgn_an: [557.786885246, 0, 0, 0, 0, 0, 0]
      f_cgn: [0.183323529412, 1.511]
      K_cgn: 0.321882352941
      E_we_A: [2179.20842088, 4227.08299187]
      m_CO2_A: 853.578107211
      E_we: [2368.15505253, 3326.58979512]
      m_CO2: 715.746864327
      E_we_srv: [[1244.02389313, 2881.7802413], [89.1755613919, -67.0289116531], [118.900748523,
        -89.3718822041], [572.391133138, 741.339656257], [193.213716349, -145.229308582]]
      m_CO2_srv: [617.6659195, -13.8059039637, -18.4078719516, 157.507512664, -29.9127919214]
      EP_ren: 19.7346254377
      EP_nren: 27.721581626
      EP_tot: 47.4562070637
      EP_CO2: 5.96455720272
      RER: 0.415849193578
      RER_A: 0.340166920372
  no_source_first:
    title: A building with PV and a cogenerator, with no source used first
    variant: pro_rata
    origin: computed
    inputs: *building
    expect:
      E_pr_used_site_an: [424.173035266, 0, 0, 0, 0, 225, 475]
      E_we_A: [2138.23563388, 4302.89009957]
      E_we: [2343.57138033, 3372.07405974]
      m_CO2: 725.436197296
  own_factors:
    title: A building with its own factors for PV and for each destination
    origin: computed
    inputs:
      E_use: [[[900, 50], [0, 300], [200, 200], [250, 150], [400, 250]], [[3000, 0], [0, 0], [0, 0],
        [600, 300], [0, 0]], [[0, 0], [0, 0], [0, 0], [0, 0], [0, 0]], [[0, 0], [0, 0], [0, 0], [0,
        0], [0, 0]], [[500, 0], [0, 0], [0, 0], [0, 0], [0, 0]], [[0, 0], [0, 0], [0, 0], [200,
        700], [0, 0]], [[1800, 100], [0, 0], [0, 0], [0, 0], [0, 0]]]
      E_nEPus: [[700, 600], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0]]
      E_pr_site: [[600, 2400], [0, 0], [0, 0], [0, 0], [0, 0], [200, 700], [1800, 100]]
      E_pr_cgn: [1500, 200]
      E_cgn_in: [[0, 0], [1900, 250], [0, 0], [300, 0], [0, 0], [0, 0], [0, 0]]
      factor_set: es_peninsula
      k_exp: 0.4
      A_use: 120
      f_pr: [[0.9, 0.1], [1, 0], [1, 0], [1, 0], [1, 0], [1, 0], [1, 0]]
      K_pr: [0.04, 0, 0, 0, 0, 0, 0]
      f_B_nEPus: [[0.4, 2.2], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0]]
      K_B_nEPus: [0.45, 0, 0, 0, 0, 0, 0]
      f_B_grid: [[0.3, 1.6], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0], [0, 0]]
      K_B_grid: [0.35, 0, 0, 0, 0, 0, 0]
    expect:
      EP_ren: 39.2471102941
      EP_nren: 50.5505833333
      EP_tot: 89.7976936275
      EP_CO2: 11.1748235294
      RER: 0.437061451232
      RER_A: 0.381198441722
      E_we_A: [4425.32205882, 7183.65]
      m_CO2_A: 1564.96470588
      E_we: [4709.65323529, 6066.07]
      m_CO2: 1340.97882353
  es_peninsula:
    title: The factors of mainland Spain
    origin: computed
    inputs:
      factor_set: es_peninsula
    expect:
      f_del: [[0.414, 1.954], [0.005, 1.19], [0.003, 1.179], [1.003, 0.034], [0, 1.3], [1, 0], [1,
        0]]
      K_del: [0.331, 0.252, 0.311, 0.018, 0.3, 0, 0]
  es_balearic:
    title: The factors of the Balearic Islands
    origin: computed
    inputs:
      factor_set: es_balearic
    expect:
      f_del: [[0.082, 2.968], [0.005, 1.19], [0.003, 1.179], [1.003, 0.034], [0, 1.3], [1, 0], [1,
        0]]
      K_del: [0.932, 0.252, 0.311, 0.018, 0.3, 0, 0]
  es_canary:
    title: The factors of the Canary Islands
    origin: computed
    inputs:
      factor_set: es_canary
    expect:
      f_del: [[0.07, 2.924], [0.005, 1.19], [0.003, 1.179], [1.003, 0.034], [0, 1.3], [1, 0], [1,
        0]]
      K_del: [0.776, 0.252, 0.311, 0.018, 0.3, 0, 0]
  es_ceuta_melilla:
    title: The factors of Ceuta and Melilla
    origin: computed
    inputs:
      factor_set: es_ceuta_melilla
    expect:
      f_del: [[0.072, 2.718], [0.005, 1.19], [0.003, 1.179], [1.003, 0.034], [0, 1.3], [1, 0], [1,
        0]]
      K_del: [0.721, 0.252, 0.311, 0.018, 0.3, 0, 0]
  default_factors:
    title: The factors of on-site sources
    origin: computed
    expect:
      f_pr: [[1, 0], [1, 0], [1, 0], [1, 0], [1, 0], [1, 0], [1, 0]]
      K_pr: 0
  nothing_else:
    title: Production and the uses that are not rated are 0 unless given
    origin: computed
    expect:
      E_pr_site: 0
      E_nEPus: 0
  tiny_flows:
    title: Load matching needs both production and use, however small
    origin: computed
    inputs:
      matching: monthly
      E_EPus: [[0.005, 0, 5], [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0]]
      E_pr_site: [[0.005, 5, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0]]
    expect:
      f_match: [[0.5, 1, 1], [1, 1, 1], [1, 1, 1], [1, 1, 1], [1, 1, 1], [1, 1, 1], [1, 1, 1]]
  no_cogeneration:
    title: Without cogeneration, its factors are 0
    origin: computed
    inputs:
      E_pr_cgn: [0]
      factor_set: es_peninsula
    expect:
      f_cgn: [0, 0]
      K_cgn: 0
  no_fuel:
    title: A cogenerator without fuel gets a warning
    warns: made from nothing
    origin: computed
    inputs:
      E_pr_cgn: [10]
      factor_set: es_peninsula
    expect:
      f_cgn: [0, 0]
  unused_carriers:
    title: A carrier without use is charged to no service
    origin: computed
    inputs:
      E_use: [[[30], [10], [0], [0], [0]], [[0], [0], [0], [0], [0]], [[0], [0], [0], [0], [0]],
        [[0], [0], [0], [0], [0]], [[0], [0], [0], [0], [0]], [[0], [0], [0], [0], [0]], [[0], [0],
        [0], [0], [0]]]
    expect:
      share: [[0.75, 0.25, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0,
        0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0]]
  totals_near_zero:
    title: A ratio needs a total above 0
    origin: computed
    inputs:
      E_we: [[0.001, 0.003], [5, -5], [5, -9]]
      E_we_A: [[0.001, 0.003], [0, 0], [5, -9]]
    expect:
      RER: [0.25, undefined, undefined]
      RER_A: [0.25, undefined, undefined]
    warns: ["E_P_tot is 0 or negative"]
