# Glachant and Saguan, Table II, from the parameters of their Table I.
version: 1
name: Near gate closure
equilibrium:
  model: competitive
  penalty: [1, 1.2, 1.4]
  retail_price: 35
  system_sd: 10  # the retailers' `sd` then only sets their shares
  flexible: {count: 10, cost_slope: 3, risk_aversion: 0.1}
  retailers:
    - {name: A, risk_aversion: 0.02, demand: {mean: 66.66666667, sd: 1, p_low: 0.8}}
    - {name: B, risk_aversion: 0.02, demand: {mean: 33.33333333, sd: 1, p_low: 0.8}}
