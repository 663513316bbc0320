method: iso52000

variants:
  pro_rata:
    title: No source is used first
    description: On-site sources and cogeneration share the used energy as they share the production.
    ref: eq. 14, and pyepbd
    evidence: secondary
    set:
      E_pr_used_site: Piecewise((0, E_pr == 0), (E_pr_used*E_pr_site/E_pr, True))

claims:
  balance:
    title: What is delivered or produced is used or exported
    statement: E_del + E_pr == E_EPus + E_exp_nEPus + E_exp_grid
  no_negative_flow:
    title: No flow is negative
    statement: >-
      Min(E_pr_used, E_pr_used_site, E_exp, E_exp_site, E_exp_cgn, E_exp_nEPus, E_exp_grid, E_del)
      >= 0
  matching_limits:
    title: The load matching factor lies between 0.5 and 1
    statement: 0.5 <= f_match <= 1
  one_direction:
    title: Without load matching, no step has both delivery and export
    statement: Min(E_del, E_exp) == 0
    when: matching == "none"
  one_direction_in_a_month:
    title: With load matching, no step has both delivery and export
    statement: Min(E_del, E_exp) == 0
    when: matching == "monthly"
    expect: refuted
  no_credit:
    title: Without a credit for the export, step B changes nothing
    statement: E_we == E_we_A
    when: k_exp == 0
  no_export:
    title: Without an export, step B changes nothing
    statement: E_we == E_we_A
    when: E_exp == 0
  step_A_weights_the_use:
    title: Without cogeneration, step A weights just the energy that is used
    statement: E_we_A == sum(E_del_an*f_del + annual(E_pr_used_site)*f_pr, carrier)
    when: [E_pr_cgn == 0, E_cgn_in == 0]
  full_credit:
    title: With full credit at the grid's factors, only the yearly sums matter
    description: >-
      The length of the steps, the load matching and the order of the sources do not. This holds for
      each carrier, and so for their sum E_we.
    statement: E_we_cr == (E_EPus_an + E_cgn_in_an - E_pr_an)*f_del + E_pr_site_an*f_pr
    when: [k_exp == 1, f_B_nEPus == f_del, f_B_grid == f_del]
  other_uses_do_not_matter:
    title: With one factor for both destinations, the uses that are not rated change nothing
    description: Nothing on the right side depends on E_nEPus.
    statement: E_we == E_we_A - k_exp*sum(E_exp_an*f_B_grid - E_we_exp_A, carrier)
    when: f_B_nEPus == f_B_grid
  step_A_ratio_is_a_share:
    title: After step A, the renewable energy ratio lies between 0 and 100 %
    description: A supplied f_cgn can break this.
    statement: 0 <= RER_A <= 1
  ratio_is_a_share:
    title: The renewable energy ratio lies between 0 and 100 %
    statement: 0 <= RER <= 1
    expect: refuted
  services_add_up:
    title: The services add up to the building
    statement: sum(E_we_srv, service) == E_we
    expect: refuted

errata:
  cogeneration_factor:
    title: The cogeneration factor of cteepbd grows with the number of steps
    description: >
      It divides the fuel by the electricity in each step, and adds up these ratios. If its example
      J7 is spread evenly over twelve months, the non-renewable primary energy after step A is
      −547.8 kWh. In one step it is 214.5 kWh. We use the ratio of the yearly sums, which is the
      same for one step. The tests of cteepbd miss this, because f_cgn cancels at a k_exp of 1.
    ref: cteepbd
    quantities: [f_cgn, K_cgn]
  changed_examples:
    type: finding
    title: The examples J7 and J8 of cteepbd are probably no longer those of the report
    description: >
      Its tests are named after annex J of ISO/TR 52000-2, which we could not compare. In February
      2022 the inputs and results of J7 and J8 changed. The non-renewable primary energy of J7 went
      from 229.0 to 227.8 kWh, and after step A from 215.3 to 214.5 kWh. The older test has a given
      f_cgn, and agrees with a note in cteepbd that quotes 229 and 215. Both are examples here.
      cteepbd has no data for J4.
    ref: cteepbd
    quantities: [E_we, E_we_A, f_cgn]
  forerunner:
    type: finding
    title: pyepbd differs from cteepbd
    description: >
      It uses no source first, and has no load matching. Its k_rdel lets the surplus of one step
      cover the need of another, which neither cteepbd nor this method does. Even at a k_rdel of 0,
      it leaves that surplus out of the export. So its export to the grid in the example J9 is only
      131 kWh, where cteepbd has 552 kWh.
    ref: pyepbd
    quantities: [E_pr_used_site, E_exp_grid]
    variant: pro_rata
  ratio_is_no_share:
    type: finding
    title: The renewable energy ratio is no share once exports are credited
    description: At a k_exp of 1, it is 300 % in the example J3 and −6.5 % in J7.
    ref: cteepbd
    quantities: [RER]
    claim: ratio_is_a_share
  uncharged_carrier:
    type: finding
    title: The services need not add up to the building
    description: >
      A carrier that no rated service uses is charged to none of them. A fuel that only makes
      electricity is such a carrier.
    ref: E.3.6
    quantities: [E_we_srv, m_CO2_srv, share]
    claim: services_add_up
  halved_ambient_heat:
    type: finding
    title: Load matching halves ambient heat
    description: >
      As in cteepbd, the factor holds for all carriers. A heat pump uses exactly the ambient heat
      that it collects, so the factor is 0.5. Half of that heat then counts as exported, and as much
      as delivered. With the usual factors of ambient heat, which are 1 for renewable primary energy
      and 0 otherwise, that changes no weighted result.
    ref: eq. 32
    quantities: [f_match]
    claim: one_direction_in_a_month
