# An input file as a user stored it.
plant.P_rooms: "[2000, 4000] W"
dt: 2000
W_HP: {value: 3, unit: MWh/a}
speed: high
