# Findings of `heatkpi check` that stand, and why.
method: iso9806

accept:
  - type: jump
    quantities: [G_bn]
    reason: Near the horizon, the division by s_up would magnify any error of the weather data.
  - type: jump
    quantities: [G_sun]
    reason: A weather row may have beam light although the sun has set at the row's middle.
  - type: jump
    quantities: [theta_T, theta_L, K_b]
    reason: A sun behind the collector gives no beam light, whatever the tables have at 90°.
  - type: out_of_range
    quantities: [b0]
    reason: Only a K50 below 0.45 gives a b0 above 1. The range is there to catch typing errors.
  - type: out_of_range
    quantities: [eta_a]
    reason: Warm air counts as yield, even with almost no light.
  - type: zero_divisor
    quantities: [eta_a]
    reason: Without light, a collector has no efficiency.
