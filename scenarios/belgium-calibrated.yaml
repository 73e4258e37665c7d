# Three designs in a market fitted to Belgium's first quarter of 2023. It needs no downloads.
# Fitted by `brpsim calibrate` on 2022-12-31T23:00:00Z to 2023-03-31T22:00:00Z, from
#   imbalance: 'System imbalance' in elia_ods047_2023-01-01_2023-05-23.csv
#   price: 'Negative imbalance price' in elia_ods047_2023-01-01_2023-05-23.csv
#   day-ahead price: 'Belgien [€/MWh] Originalauflösungen' in smard_day_ahead_hourly_2023.csv
#
# Checks that it raises:
#   equilibrium: These BRPs choose without forecasts and ignore the last published imbalance, so they leave money on
#     the table.
#   settled: Under `average` a position hardly matters, so it still creeps.
#   assumptions: They are the calibration's notes at the end of this file.
version: 1
seed: 1
rounds: 40000
burn_in: 20000
replications: 16
period: 15min
start: '2022-12-31T23:00:00Z'  # only sets the time of day
timezone: Europe/Brussels
currency: EUR

day_ahead:
  price:
    type: normal
    mean: 127.42
    sd: 42.616
    autocorrelation: 0.99106
    daily_shape:  # added to the mean, by local hour
      [-14.9, -21.3, -23.3, -30.7, -32.7, -25.3, -6.3, 14.8, 26.5, 21.5, 10.2, 2.3,
       -7.0, -14.1, -12.5, -8.0, -0.5, 19.2, 35.6, 38.6, 23.9, 7.6, 3.6, -7.3]

# Around its daily shape, the recorded imbalance has a standard deviation of 154.46 MW. The BRPs below cause
# 50% of that variance, and hold 43 MW on purpose. This is the rest.
external_imbalance_mw:
  type: student_t
  df: 4.602
  mean: -80.458
  sd: 109.22
  autocorrelation: 0.56183
  daily_shape:  # added to the mean, by local hour
    [13.0, 15.4, 28.9, 32.7, 31.3, 19.3, -20.6, -19.8, -10.4, 12.1, 2.6, 8.6,
     55.9, 34.4, 27.3, 9.3, 1.2, -48.0, -63.2, -65.6, -42.5, -20.2, -24.9, 23.5]

# A monotone fit of the imbalance price against the imbalance. The last step goes well beyond the record.
balancing:
  relative_to_day_ahead: true
  up:
    - {mw: 76.675, price: 70.921}
    - {mw: 25.355, price: 72.04}
    - {mw: 28.86, price: 79.406}
    - {mw: 33.435, price: 85.78}
    - {mw: 44.462, price: 85.839}
    - {mw: 35.142, price: 100.87}
    - {mw: 43.045, price: 113.99}
    - {mw: 56.364, price: 127.94}
    - {mw: 73.185, price: 139.69}
    - {mw: 136.86, price: 232.9}
    - {mw: 2895.6, price: 521.05}
  down:
    - {mw: 12.062, price: -101.48}
    - {mw: 44.717, price: -102.92}
    - {mw: 18.487, price: -108.06}
    - {mw: 46.88, price: -110.57}
    - {mw: 39.657, price: -117.74}
    - {mw: 24.153, price: -131.5}
    - {mw: 37.344, price: -135.93}
    - {mw: 43.274, price: -146.4}
    - {mw: 50.802, price: -150.93}
    - {mw: 93.025, price: -186.08}
    - {mw: 1904, price: -216.75}

# Only the BRPs' combined error is fitted. Their sizes, options and learner are assumptions.
brps:
  - name: small
    count: 5
    size_mw: 400
    error: {type: student_t, df: 4.602, sd: 0.021168, autocorrelation: 0.56183}
    options: {from: -0.021168, to: 0.021168, count: 9}
    learner: {type: policy_gradient, spread: 0.1}
  - name: medium
    count: 3
    size_mw: 1200
    error: {type: student_t, df: 4.602, sd: 0.021168, autocorrelation: 0.56183}
    options: {from: -0.021168, to: 0.021168, count: 9}
    learner: {type: policy_gradient, spread: 0.1}
  - name: large
    count: 2
    size_mw: 3200
    error: {type: student_t, df: 4.602, sd: 0.021168, autocorrelation: 0.56183}
    options: {from: -0.021168, to: 0.021168, count: 9}
    learner: {type: policy_gradient, spread: 0.1}

# The fit is made under the first design. Add your own.
designs:
  - {type: single}
  - {type: two_price}
  - {type: average}

log: {level: rounds, every: 10}

# Every result of this scenario shows these notes.
calibration:
  assumptions:
    - "the BRPs' sizes, options and learner are assumed, as is that they cause 50% of the imbalance's variance"
    - "these BRPs have no forecasts, so they respond less to a design than real ones do"
    - "the ladder is the same in every period, so extreme prices are rarer than in the record"
