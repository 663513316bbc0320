# A flat plate collector near Würzburg. The figures are made up.

# Datasheet, for the gross area
A_G: 2.5 m²
eta0_b: 0.76
Kd: 0.92
a1: 3.5 W/m²K
a2: 0.015 W/m²K²
iam: table
K_tab: [1, 1, 0.99, 0.98, 0.96, 0.93, 0.86, 0.72, 0.41, 0]  # at 0°, 10°, ... 90°

# Mounting
tilt: 35 deg
azimuth: 180 deg

# One spring day in rows of two hours, which stands for every day of the year.
# For a real year, delete all that follows, and give a weather file with --series.
lat: 49.8 deg
lon: 9.9 deg
tz: 1 h
period: 0.00274 a
dt: 2 h
day: 95
hour: [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23]
T_a: [5, 4, 3, 4, 8, 11, 13, 14, 12, 9, 7, 6]
G_h: [0, 0, 0, 70, 280, 420, 450, 330, 140, 0, 0, 0]
G_dh: [0, 0, 0, 55, 160, 220, 230, 185, 95, 0, 0, 0]
