# A 10 kW kit with vacuum tubes, in the slides' reference climate. The kit's figures are made up.

# Collector
eta_0: 0.72
a_1: 1.2 W/m²K
a_2: 0.006 W/m²K²
T_col: 75 °C
A_col: 50 m²
f_col: 1

# Store. A list holds the test points at 20, 25, 30 and 35 °C outdoors.
acc_test: [0.9, 0.95, 1, 1]
UA: 8 W/K
T_sto_test: [65, 70, 72, 72]
T_room: 20 °C

# Loads and chillers
P_design: 10 kW
P_dhw: 0.5 kW
EER_th_test: [0.65, 0.62, 0.56, 0.45]
EER_el_test: [11, 10, 8, 6]
EER_bu: 3.2
