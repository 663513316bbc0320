# A small office with a 10 kW absorption chiller, a gas boiler and a backup chiller. The figures are made up.
carrier: natural_gas
carrier_ref: natural_gas
VCC_type: air
P_cool.C: 14 kW
P_cool.thC: 10 kW
t_C: 900 h/a

# Heat. Only the collectors charge the store, and the boiler serves each use directly.
Q_SC_PS: 17800 kWh/a
Q_SC_HP: 1500 kWh/a
Q_SC_HD: 0
Q_SC_WD: 0
Q_HB_PS: 0
Q_HB_HP: 500 kWh/a
Q_HB_HD: 9300 kWh/a
Q_HB_WD: 900 kWh/a
Q_PS_HP: 8100 kWh/a
Q_PS_HD: 4700 kWh/a
Q_PS_WD: 2700 kWh/a
Q_hloss: 650 kWh/a

# Cooling
Q_CD_SS: 3900 kWh/a
Q_CD_HP: 1800 kWh/a
Q_CD_CB: 800 kWh/a
Q_SS_HP: 4150 kWh/a
Q_closs: 120 kWh/a

# Fuel and electricity
Q_EC_HB: 11900 kWh/a
Q_el_SC: 270 kWh/a
Q_el_HB: 160 kWh/a
Q_el_HP: 270 kWh/a
Q_el_HR: 560 kWh/a
Q_el_CB: 290 kWh/a
Q_el_CU: 130 kWh/a

# The reference boiler and the label
Q_el_ref.SH: 280 kWh/a
Q_el_ref.DHW: 80 kWh/a
Q_loss_ref: 650 kWh/a
fsav_limit: [65 %, 45 %, 25 %, 5 %]

# Costs of the collectors, stores, thermal chiller, heat rejection, compression chiller and boiler
A_0: {value: [18000, 4500, 16000, 4200, 2400, 5200], unit: €}
A_0_ref: {value: [0, 1200, 0, 0, 6500, 5200], unit: €}
T_N: {value: [20, 25, 18, 15, 15, 18], unit: a}
f_IN: [1 %, 1 %, 1.5 %, 3 %, 3 %, 3 %]
i: 4 %
P_el: 3 kW
P_el_ref: 5.6 kW
V_water: 32 m³/a
V_water_ref: 0
