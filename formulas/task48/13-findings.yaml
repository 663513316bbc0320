# Findings of `heatkpi check` that stand, and why.
method: task48

accept:
  - type: zero_divisor
    quantities: [SPF_el, SPF_th, PER, Delta_SPF, fsav]
    reason: A plant may lack a subsystem or a source of energy. Its figure is then undefined.
  - type: zero_divisor
    variant: as_printed
    quantities: [SPF_el.thC]
    reason: Without electricity for thermal cooling, the figure is undefined in either reading.
  - type: zero_divisor
    quantities: [CAP, LCOE, CR]
    reason: Without running hours, useful energy or a reference cost, there is nothing to relate to.
  - type: out_of_range
    variant: monthly_shares
    quantities: [s_SC, s_HB]
    reason: A share can exceed 100 % if supplied yearly flows contradict the monthly ones.
  - type: unused
    quantities: [T_credit]
    reason: The slides give it, but do not say how it enters the costs.
