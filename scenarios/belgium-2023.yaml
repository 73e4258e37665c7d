# Six designs on Belgium's recorded system imbalance and day-ahead prices, 1 January to 22 May 2023.
# Put the two downloads in downloads/ beside this file; docs/studies.md says where to get them.
# The BRPs and the ladder are illustrative, and the BRPs' imbalance comes on top of the recorded one.
#
# Checks that it raises:
#   equilibrium: These BRPs choose without forecasts and ignore the last published imbalance, so they leave money on
#     the table.
version: 1
name: belgium-2023
seed: 1
rounds: 13628        # 142 days of quarter-hours, less the hour that the clocks skip on 26 March
burn_in: 5664        # January and February
replications: 32
period: 15min
start: 2023-01-01T00:00:00+01:00
timezone: Europe/Brussels

day_ahead:
  price: {file: downloads/smard_day_ahead_hourly_2023.csv, column: Belgien}

external_imbalance_mw: {file: downloads/elia_ods047_2023-01-01_2023-05-23.csv, column: System imbalance}

balancing:
  relative_to_day_ahead: true   # so that up bids stay above the day-ahead price and down bids below it
  up:
    - {mw: 100, price: 30}
    - {mw: 100, price: 80}
    - {mw: 200, price: 150}
    - {mw: 300, price: 300}
    - {mw: 1300, price: 800}
  down:
    - {mw: 100, price: -30}
    - {mw: 100, price: -80}
    - {mw: 200, price: -140}
    - {mw: 300, price: -250}
    - {mw: 1300, price: -500}

brps:
  - name: small
    count: 5
    size_mw: 200
    error: &error {type: student_t, df: 5, sd: 0.015, autocorrelation: 0.6}
    options: &options {from: -0.02, to: 0.02, count: 9}
    learner: &learner {type: softmax, recency: 0.01, temperature: 0.06}
  - {name: medium, count: 3, size_mw: 600, error: *error, options: *options, learner: *learner}
  - {name: large, count: 2, size_mw: 1500, error: *error, options: *options, learner: *learner}

error_correlation: 0.1

designs:
  - {name: single, type: single}
  - {name: dual, type: dual}
  - {name: two_price, type: two_price}
  - {name: additive, type: additive, component: 20, threshold_mw: 150}
  - {name: average, type: average}
  - {name: penalty, type: penalty, k: 1.2}

log: {level: rounds}
