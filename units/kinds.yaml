# Kinds of energy. Two kinds do not add up, though their units agree.
th: heat or cold
el: electricity
fuel: fuel
prim: primary energy
