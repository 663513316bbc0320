# A small block of flats with a propane heat pump, PV and a battery. The figures are made up.
# Eight operating states stand for the year: a day and a night in winter, spring, summer and autumn.
# Rows so long hide the peaks, and DR says so. For those, give a log with --series.
dt:         [730, 1430, 1200, 1008, 1380, 828, 910, 1274]   # h
Qdot_SH:    [10, 12, 2.5, 5, 0, 0, 3, 5.5]                  # kW, as are all powers
Qdot_SC:    [0, 0, 0, 0, 4, 1, 0, 0]
Qdot_DHW:   [2.2, 1.2, 2, 1, 1.7, 0.8, 2, 1.1]
P_heat_sys: [3.7, 4.2, 1.2, 1.6, 0.5, 0.25, 1.35, 1.8]
P_cool_sys: [0, 0, 0, 0, 0.8, 0.2, 0, 0]
P_h:        [2.2, 1.6, 1.9, 1.3, 1.8, 1.2, 2, 1.4]
P_PV:       [2.4, 0, 6, 0, 6.8, 0, 3.9, 0]
P_bat:      [0, 0, 1.4, -1.5, 1, -1.5, 0.55, -0.35]
price:      [0.34, 0.29, 0.2, 0.27, 0.16, 0.25, 0.28, 0.3]  # €/kWh
P_zero: 0.2 kW
q: 90 %
share_low: 25 %
share_high: 25 %

# The heat pump
Qdot_heat: 22 kW
P_in_heat: 4.8 kW
Qdot_cool: 18 kW
P_in_cool: 4.5 kW
Q_H: 41300 kWh/a
El_H: 10100 kWh/a
Q_C: 6300 kWh/a
El_C: 1150 kWh/a
Q_usable: 55000 kWh/a

# Costs over twenty years, with a new battery in the twelfth
I: 72000 €
OM: 650 €
RC: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6000, 0, 0, 0, 0, 0, 0, 0, 0]
DC: 2000 €
FV: 6000 €
c_grid: 0.28 €/kWh
c_exp: 0.07 €/kWh
d: 3 %

# Warming impact and primary energy
refrigerant: R290
m: 2.5 kg
l_rate: 0.02
alpha_recovery: 80 %
n_op: 20 a
beta: 0.25 kg/kWh
GWP_i: 5
m_i: 0.8 kg
alpha_i: 0 %
f_grid_nren: 2.0
f_grid_tot: 2.4
f_exp_nren: 2.0
f_exp_tot: 2.4

# The reference system: a gas boiler, and a chiller that is replaced in the fifteenth year
I_ref: 28000 €
OM_ref: 550 €
RC_ref: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5000, 0, 0, 0, 0, 0]
DC_ref: 1200 €
FV_ref: 0 €
GWP_ref: 675
m_ref: 3 kg
L_ref: 0.12 kg/a
alpha_recovery_ref: 80 %
El_sys_ref: 2200 kWh/a
E_fuel_ref: 61000 kWh/a
c_fuel: 0.12 €/kWh
beta_fuel: 0.24 kg/kWh
f_fuel_nren: 1.1
# To see its PE_tot with --compare reference, add f_fuel_tot: 1.1
