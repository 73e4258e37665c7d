# An invented day: three units and wind on a triangle of lines, with reserve and contracted services.
version: 1
auction:
  units:
    - {name: coal, node: north, min_mw: 120, max_mw: 400, price: 25, startup_cost: 9000, min_up: 8, min_down: 6,
       ramp_mw: 80, initial_mw: 200}
    - {name: gas, node: south, min_mw: 60, max_mw: 300, price: 45, startup_cost: 2500, min_up: 3, ramp_mw: 150}
    - {name: peaker, node: city, min_mw: 10, max_mw: 150, price: 110, startup_cost: 200}
  offers:
    - party: wind
      node: north
      price: -5
      mw: [150, 160, 170, 160, 140, 120, 100, 80, 70, 60, 60, 70, 80, 80, 70, 60, 50, 40, 40, 60, 90, 110, 130, 140]
  loads:
    - party: retailer
      node: city
      mw: [310, 290, 280, 280, 300, 350, 450, 540, 580, 590, 590, 580,
           570, 560, 560, 580, 630, 690, 700, 650, 570, 490, 410, 350]
  lines:
    - {from: north, to: city, limit_mw: 330}
    - {from: north, to: south, limit_mw: 300}
    - {from: south, to: city, limit_mw: 400}
  reserve:
    mw: 60
    offers:
      - {party: peaker, mw: 40, price: 3}
      - {party: gas, mw: 50, price: 8}
  services:
    - {name: black start, party: peaker, cost: 40}
    - {name: reactive power, party: gas, cost: 25}
