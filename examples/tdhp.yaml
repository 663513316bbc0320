# A 10 kW absorption machine. The collector is the paper's flat plate; all other figures are made up.

# Rating point
pump: integrated
Qdot_H: 24.5 kW
Qdot_C: 10 kW
Qdot_in: 14.5 kW
P_in: 0.7 kW
Qdot_lp: 0.05 kW
P_lp: [0.05, 0.1, 0.08]

# Climate: a row of hours for each temperature, a column for each irradiance
T_j: [2, 7, 12, 17, 22, 27, 32, 37]
G_i: [100, 300, 500, 700, 900]
h_ij:
  - [170, 8, 2, 0, 0]
  - [880, 70, 35, 12, 3]
  - [1620, 200, 140, 90, 30]
  - [1500, 220, 190, 170, 100]
  - [1200, 190, 190, 190, 150]
  - [450, 130, 140, 170, 190]
  - [50, 30, 40, 70, 100]
  - [2, 2, 4, 8, 14]

# Heating season
Qdot_H_j: [18, 11.5, 5, 0, 0, 0, 0, 0]
Qdot_H_tdhp: [16, 11.5, 5, 0, 0, 0, 0, 0]
P_bu_H: [2, 0, 0, 0, 0, 0, 0, 0]
COP_th_j: [1.35, 1.5, 1.55, 1.55, 1.55, 1.55, 1.55, 1.55]
COP_el_j: [30, 26, 16, 16, 16, 16, 16, 16]
Q_DHW: 2500 kWh/a
PF_DHW_th: 1.1
PF_DHW_el: 15
Q_aux_H: 150 kWh/a
E_aux_H: 90 kWh/a

# Cooling season: a row of tests for each cooling water temperature, a column for each part load
P_nom: 10 kW
T_0: 17 °C
T_nom: 32 °C
T_HR_test: [25, 30, 35]
P_max_test: [12, 11, 9]
PLR_test: [0.4, 0.7, 1]
EER_th_test:
  - [0.66, 0.74, 0.72]
  - [0.62, 0.70, 0.69]
  - [0.55, 0.63, 0.62]
EER_el_test:
  - [10, 16, 22]
  - [9, 14, 20]
  - [7, 12, 16]
C_c: 0.9
EER_bu: 3
Q_aux_C: 100 kWh/a
E_aux_C: 60 kWh/a

# Collector
eta_0: 0.8
a_1: 3.3 W/m²K
a_2: 0.015 W/m²K²
T_m: 85 °C
G_nom: 800 W/m²
eta_coll_nom: 0.5
EER_nom: 0.7

# A monitored year
Q_out.unit: 12000 kWh/a
Q_in.unit: 18500 kWh/a
E_in.unit: 600 kWh/a
Q_out.system: 11400 kWh/a
Q_in.system: 21000 kWh/a
E_in.system: 1900 kWh/a
f_prim_th: 0.2
f_prim_el: 2.5
