# Textbook example 12.1: two straight curves, which cross at 500 units and a price of 10.
version: 1
auction:
  curves:
    supply: {price: [5, 0.01]}
    demand: {price: [20, -0.02]}
