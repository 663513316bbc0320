# Section 3: figures from monitoring. The paper has only words for them, and our copy lacks Figure 1.
method: tdhp

quantities:
  Q_out:
    title: Monitored useful heat and cold
    symbol: Q_{out}
    unit: kWh_th/a
    range: {min: 0}
    typical: [5000, 50000]
    boundaries: [unit, system]
    ref: section 3
  Q_in:
    title: Monitored driving heat or fuel
    symbol: Q_{in}
    unit: kWh_th/a
    range: {min: 0}
    typical: [5000, 70000]
    boundaries: [unit, system]
    ref: section 3
  E_in:
    title: Monitored electricity
    symbol: E_{in}
    unit: kWh_el/a
    range: {min: 0}
    typical: [300, 5000]
    boundaries: [unit, system]
    ref: section 3
  SPF_th:
    title: Thermal seasonal performance factor
    description: >-
      This is the useful heat and cold per driving heat or fuel, from monitoring one installation.
      It counts no electricity.
    symbol: SPF_{th}
    expr: Q_out/Q_in
    unit: "-"
    range: {min: 0}
    boundaries: [unit, system]
    ref: section 3
    evidence: inferred
  SPF_el:
    title: Electric seasonal performance factor
    description: >-
      This is the useful heat and cold per electricity, from monitoring one installation. It counts
      no driving heat and no fuel.
    symbol: SPF_{el}
    expr: Q_out/E_in
    unit: "-"
    kind: th/el
    range: {min: 0}
    boundaries: [unit, system]
    ref: section 3
    evidence: inferred
  SPF:
    title: Seasonal performance factor
    description: >-
      This is the useful heat and cold per all energy supplied, from monitoring one installation. It
      adds driving heat and electricity without weighting them.
    differs_from:
      tdhp.SCOP_th: >-
        The SPF comes from monitoring an installation, and counts driving heat and electricity
        together. The thermal SCOP is calculated from tests and temperature bins, and counts the
        driving heat alone.
      trihp.SPF_global: >-
        Both are measured on an installation. This SPF adds driving heat to the electricity, so it
        is far lower than that of an electric heat pump. That of TRI-HP is for a system that uses
        electricity only.
    symbol: SPF
    expr: Q_out/(Q_in + E_in)
    unit: "-"
    range: {min: 0}
    boundaries: [unit, system]
    mixes: The paper's SPF counts all energy that goes in, whether it is driving heat or electricity.
    ref: section 3
    evidence: inferred

  f_prim_th:
    title: Primary energy per driving heat or fuel
    symbol: f_{prim,th}
    unit: "-"
    kind: prim/th
    range: {min: 0, max: 5}
    typical: [0.1, 1.3]
    boundary: primary
    ref: section 3
  f_prim_el:
    title: Primary energy per electricity
    symbol: f_{prim,el}
    unit: "-"
    kind: prim/el
    range: {min: 0, max: 5}
    typical: [1.5, 3]
    boundary: primary
    ref: section 3
  PER:
    title: Primary energy ratio
    description: >-
      This is the useful heat and cold of a monitored system, per primary energy for its driving
      heat and its electricity.
    symbol: PER
    expr: Q_out.system/(f_prim_th*Q_in.system + f_prim_el*E_in.system)
    unit: "-"
    kind: th/prim
    range: {min: 0}
    boundary: primary
    ref: section 3
    evidence: inferred
