# The yearly sums of each carrier.
method: iso52000

quantities:
  E_EPus_an:
    title: Yearly use by the rated services
    symbol: E_{EPus,an}
    axes: carrier
    expr: annual(E_EPus)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_pr_site_an:
    title: Yearly production from on-site sources
    symbol: E_{pr,site,an}
    axes: carrier
    expr: annual(E_pr_site)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_cgn_in_an:
    title: Yearly fuel for cogenerated electricity
    symbol: E_{cgn,in,an}
    axes: carrier
    expr: annual(E_cgn_in)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_pr_an:
    title: Yearly production
    symbol: E_{pr,an}
    axes: carrier
    expr: annual(E_pr)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_pr_used_an:
    title: Yearly production that the rated services use
    symbol: E_{pr,used,an}
    axes: carrier
    expr: annual(E_pr_used)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_pr_used_site_an:
    title: Yearly on-site production that the rated services use
    symbol: E_{pr,used,site,an}
    axes: carrier
    expr: annual(E_pr_used_site)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_an:
    title: Yearly export
    symbol: E_{exp,an}
    axes: carrier
    expr: annual(E_exp)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_site_an:
    title: Yearly export from on-site sources
    symbol: E_{exp,site,an}
    axes: carrier
    expr: annual(E_exp_site)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_cgn_an:
    title: Yearly export from cogeneration
    symbol: E_{exp,cgn,an}
    axes: carrier
    expr: annual(E_exp_cgn)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_nEPus_an:
    title: Yearly export to uses that are not rated
    symbol: E_{exp,nEPus,an}
    axes: carrier
    expr: annual(E_exp_nEPus)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_exp_grid_an:
    title: Yearly export to the grid
    symbol: E_{exp,grid,an}
    axes: carrier
    expr: annual(E_exp_grid)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  E_del_an:
    title: Yearly delivery from the grid
    symbol: E_{del,an}
    axes: carrier
    expr: annual(E_del)
    unit: kWh/a
    range: {min: 0}
    boundary: building
    ref: cteepbd
    evidence: secondary
  share:
    title: Share of each service in the use of a carrier
    symbol: s
    axes: [carrier, service]
    expr: Piecewise((0, E_EPus_an == 0), (annual(E_use)/E_EPus_an, True))
    unit: "-"
    range: {min: 0, max: 1}
    boundary: building
    ref: E.3.6
    evidence: secondary
