version: 1
auction:
  curves:
    supply: {price: [5, 0.01], up_to: 2000}
    demand: {price: [20, -0.02]}
