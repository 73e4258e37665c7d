# Every market of a round: reserves, a day-ahead auction on two nodes, storage, retailers, and balancing on the ladder
# that the reserves' winners bid. The market is illustrative.
version: 1
name: wholesale-and-retail
rounds: 4000
burn_in: 2000
replications: 4
period: 1h

day_ahead:
  auction:
    load_mw: {type: normal, mean: 900, sd: 40, autocorrelation: 0.9, daily_shape: [-250, -150, 150, 100, 250, -100]}
    lines: [{from: north, to: south, limit_mw: 350}]
    load_shares: {north: 0.3, south: 0.7}
    node: south

generators:
  - {name: hydro, count: 3, mw: 250, cost: 15, node: north}
  - name: gas
    count: 6
    mw: 100
    cost: 60
    reserve_mw: 30
    node: south
    options: {from: 0, to: 30, count: 7}
    learner: {type: ucb}
  - {name: peaker, mw: 200, cost: 130, node: south}

providers:
  - {name: flexible, count: 4, up_mw: 20, up_cost: 110, down_mw: 30, down_value: 5, capacity_cost: 4}
reserves: {up_mw: 100, down_mw: 100}
services: {frequency_control: 400, reactive_power: 150, black_start: 50}
storage: [{name: battery, mw: 40, mwh: 160, node: south}]

retailers:
  - {name: challengers, count: 3, options: {from: 0, to: 20, count: 11}, learner: {type: fictitious_play, recency: 0.01}}
  - {name: incumbent, learner: {type: fixed, position: 12}}
retail: {network_fee: 30, switching: 0.005}

balancing: {up: [{mw: 300, price: 400}], down: [{mw: 300, price: -100}]}
brps:
  - name: parties
    count: 6
    size_mw: 300
    error: {type: normal, sd: 0.04}
    options: {from: -0.04, to: 0.04, count: 9}
    learner: {type: policy_gradient}

designs: [{type: single}, {type: two_price}]
