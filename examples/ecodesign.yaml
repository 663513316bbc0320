# A reversible air-to-water heat pump with a boiler and a solar device. The figures are made up.
unit_type: air_water
duty: reversible
climate: average
application: medium

# Heating. Point G (-15 °C) is for the colder climate only.
P_designh: 8 kW
T_biv: -5 °C
TOL: -10 °C
Pdh_A: 6.2 kW
COP_A: 2.25
Pdh_B: 4.4 kW
COP_B: 3.45
Pdh_C: 2.9 kW
COP_C: 4.6
Pdh_D: 2.6 kW
COP_D: 6.2
Cdh_D: 0.96
Pdh_biv: 6.5 kW
COP_biv: 2.45
Pdh_TOL: 5.6 kW
COP_TOL: 1.95
P_TO: 18 W
P_SB: 12 W
P_OFF: 12 W
P_CK: 0 W

# Cooling.
P_designc: 6.5 kW
Pdc_A: 6.5 kW
EER_A: 3.0
Pdc_B: 4.8 kW
EER_B: 4.2
Pdc_C: 3.1 kW
EER_C: 5.7
Pdc_D: 2.4 kW
EER_D: 7.3
P_TO_c: 15 W
P_SB_c: 12 W
P_OFF_c: 12 W
P_CK_c: 0 W

# The package.
heater: heat_pump
P_rated: 8 kW
control_class: VI
P_sup_boiler: 12 kW
eta_sup_boiler: 93 %
A_sol: 7.5 m2
eta_col: 62 %
V_tank: 0.5 m3
tank_class: B
load_profile: L
eta_wh: 115 %
Q_nonsol: 1250 kWh/a
Q_aux: 60 kWh/a
