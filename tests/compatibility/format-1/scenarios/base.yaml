version: 1
seed: 7
period: 15min
start: 2023-01-01T00:00:00+01:00
timezone: Europe/Brussels
currency: EUR
day_ahead:
  price: {file: series.csv, column: price, fill: linear, repeat: true, timezone: Europe/Brussels, encoding: utf-8,
          decimal: point, date_order: day_first, stamps: start, scale: 1, unit: EUR/MWh}
balancing:
  up: [{mw: 20, price: 90}, {mw: 300, price: 120}]
  down: [{mw: 20, price: 30}, {mw: 300, price: -10}]
  remuneration: marginal
  shortage_price: 1000
  surplus_price: -500
