# A family house with four flat plate collectors and a condensing boiler. The figures are made up.
climate: average
GTY_25: 1650 kWh/a
GTY_50: 1050 kWh/a
n_col: 4
tank_class: D
load_profile: L
P_4: 12.5 kW
eta_s: 92 %
eta_wh: 76 %
Q_H_pack: 10000 kWh/a
Q_HE_pack: 10870 kWh/a
TC: 2 %
Q_sol: 2700 kWh/a
Q_nonsol: 10100 kWh/a
eta_nonsol: 90 %
