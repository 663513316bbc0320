# A water-cooled chiller of 200 tons. The figures are made up.
condenser: water
Q_A: 200 ton_R
P_A: 128 kW

# It runs at exactly 75 % load.
Q_B: 150 ton_R
P_B: 79 kW

# Two of its steps enclose 50 % load.
Q_C: 112 ton_R
P_C: 48 kW
Q_C_lo: 70 ton_R
P_C_lo: 33 kW

# Its lowest step is above 25 % load, so it cycles there.
Q_D: 70 ton_R
P_D: 33 kW
