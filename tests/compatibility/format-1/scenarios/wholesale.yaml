version: 1
name: wholesale
rounds: 8
period: 1h
start: 2023-01-01T00:00:00+01:00
timezone: Europe/Brussels
day_ahead:
  auction:
    load_mw: {file: series.csv, column: load, unit: MW, repeat: true}
    pricing: uniform
    price_cap: 2000
    price_floor: -100
    commitment_rounds: 4
    lines: [{from: north, to: south, limit_mw: 350, reactance: 2}]
    load_shares: {north: 0.3, south: 0.7}
    node: south
generators:
  - {name: hydro, count: 2, mw: 200, cost: 15, node: north}
  - {name: coal, mw: 200, cost: 30, node: south,
     commitment: {min_mw: 50, startup_cost: 500, no_load_cost: 20, min_up: 2, min_down: 2, ramp_mw: 150}}
  - {name: gas, count: 4, mw: 100, cost: 60, reserve_mw: 20, capacity_cost: 2, node: south,
     options: {from: 0, to: 30, count: 3}, learner: {type: ucb}}
providers:
  - {name: flexible, count: 2, up_mw: 20, up_cost: 110, down_mw: 30, down_value: 5, capacity_cost: 4, options: [0, 10],
     learner: {type: softmax}}
reserves: {up_mw: 40, down_mw: 40}
services: {black_start: 50}
storage: [{name: battery, mw: 40, mwh: 160, efficiency: 0.85, margin: 2, recency: 0.01, node: south}]
retailers:
  - {name: challengers, count: 2, options: [0, 10], learner: {type: fictitious_play}}
  - {name: incumbent, tariff: 90}
retail: {network_fee: 30, switching: 0.005, sensitivity: 4}
balancing: {up: [{mw: 300, price: 400}], down: [{mw: 300, price: -100}]}
brps: [{name: steady, size_mw: 1000, learner: {type: fixed, position: 0.004}}]
designs: [{type: single}]
