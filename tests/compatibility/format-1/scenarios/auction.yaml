version: 1
name: auction
auction:
  period: 1h
  periods: 1
  pricing: uniform
  price_cap: 1000
  price_floor: -100
  offers: {file: offers.csv}
  bids: [{party: mill, mw: 10, price: 5, node: west, period: 1}]
  loads: [{party: town, mw: [120], node: east}]
  lines: [{from: west, to: east, limit_mw: 50, reactance: 1}]
  units:
    - {name: coal, party: C, node: east, max_mw: 30, min_mw: 10, price: 20, startup_cost: 10, no_load_cost: 1, min_up: 1,
       min_down: 1, ramp_mw: 30, initial_mw: 20, initial_periods: 2}
  time_limit: 1min
  reserve: {mw: 5, offers: [{party: B, mw: 10, price: 3}]}
  services: [{name: black start, party: B, cost: 40}]
  real_time:
    interval: 30min
    prices: {east: [45, 35], west: [10, 10]}
    meters:
      - {party: A, node: west, injection_mw: [50, 50]}
      - {party: town, node: east, extraction_mw: [124, 118]}
