# A variable-speed split heat pump of 3 tons. The figures are made up.
staging: variable
duty: heat_pump

# Cooling.
Q_A_full: 36000 Btu/h
P_A_full: 2900 W
Q_B_full: 38700 Btu/h
P_B_full: 2480 W
Q_B_low: 12400 Btu/h
P_B_low: 590 W
Q_F_low: 13600 Btu/h
P_F_low: 420 W
Q_E_int: 20300 Btu/h
P_E_int: 1130 W
Cd_c: 0.15

# Heating. The tests H1_full and H2_full are estimated from the others.
Q_H0_low: 13400 Btu/h
P_H0_low: 620 W
Q_H1_low: 10500 Btu/h
P_H1_low: 670 W
Q_H1_nom: 37000 Btu/h
P_H1_nom: 3050 W
nom_is_full: false
construction: split
Q_H2_int: 17600 Btu/h
P_H2_int: 1390 W
Q_H3_full: 26500 Btu/h
P_H3_full: 3150 W
Q_H4_full: 21800 Btu/h
P_H4_full: 3020 W
Cd_h: 0.2
T_off: -10 °F
T_on: -5 °F
demand_defrost: true
t_test: 150 min
t_max: 480 min
