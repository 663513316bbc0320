# A house in mainland Spain with a heat pump, solar hot water, a gas boiler and PV. The figures are
# made up. A list has the four quarters of the year, in kWh. A real rating takes months or hours.
factor_set: es_peninsula
matching: monthly
k_exp: 0
A_use: 150 m²

E_use:
  # The services are heating, cooling, ventilation, hot water and lighting.
  electricity: [[900, 120, 0, 650], [0, 60, 380, 0], [90, 90, 90, 90], [20, 25, 25, 20], [0, 0, 0, 0]]
  gas:         [[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [420, 130, 60, 450], [0, 0, 0, 0]]
  oil: &unused [[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]]
  biomass: *unused
  district: *unused
  solar:       [[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [260, 480, 500, 220], [0, 0, 0, 0]]
  ambient:     [[2100, 330, 0, 1600], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]]

E_pr_site:
  electricity: [520, 900, 930, 450]
  gas: &none [0, 0, 0, 0]
  oil: *none
  biomass: *none
  district: *none
  solar: [260, 480, 500, 220]
  ambient: [2100, 330, 0, 1600]
