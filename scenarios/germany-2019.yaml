# Learning BRPs on Germany's real aFRR bids, imbalance and day-ahead prices of November 2019.
# Put the files in downloads/ beside this one; docs/studies.md says where to get them.
# The BRPs are illustrative. Their imbalance comes on top of the recorded one, and adds 2% to its variance.
#
# Checks that it raises:
#   equilibrium: These BRPs choose without forecasts and ignore the last published imbalance, so they leave money on
#     the table.
#   edge: The recorded imbalance is far larger than these BRPs, so they lean against it as far as they can.
#   ladder: The list holds aFRR only, which the recorded imbalance sometimes exceeds.
version: 1
name: germany-2019
rounds: 28800        # the month ten times over, so that the BRPs can learn it
burn_in: 14400
replications: 16
period: 15min
start: 2019-11-01T00:00:00+01:00
timezone: Europe/Berlin

day_ahead:
  price: {file: downloads/entsoe_day_ahead_DE-LU_2019.csv, repeat: 30d}

external_imbalance_mw:
  file: downloads/nrv_rebap_frr_2019-07_2019-12_derived.csv
  column: ACE_MW
  positive: short
  repeat: 30d

balancing:
  file: downloads/bids_2019/afrr_2019-11-*.csv   # a list of patterns would stack mFRR on these
  country: DE
  repeat: 30d
  remuneration: as_bid

brps:
  - name: small
    count: 5
    size_mw: 300
    error: &error {type: normal, sd: 0.015, autocorrelation: 0.6}
    options: &options {from: -0.03, to: 0.03, count: 9}
    learner: &learner {type: regret_matching, price_impact: true}
  - {name: medium, count: 3, size_mw: 1000, error: *error, options: *options, learner: *learner}
  - {name: large, count: 2, size_mw: 2500, error: *error, options: *options, learner: *learner}

designs:
  - {type: average}    # nearest to the rule of the time
  - {type: single}
  - {type: dual}
  - {type: two_price}
  - {type: additive, component: 20, threshold_mw: 500}
  - {type: penalty, k: 1.2}

log: {level: rounds, every: 7}
