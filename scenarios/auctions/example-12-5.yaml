# Textbook example 12.5: two settlements leave Blue with 1,670 and cost Orange 1,093.
version: 1
auction:
  offers:
    - {party: Blue, mw: 100, price: 23, node: Patagonia}
  loads:
    - {party: Orange, mw: 50, node: Patagonia}
    - {party: others, mw: 50, node: Patagonia}  # buy the rest of Blue's output
  real_time:
    interval: 15min
    prices:
      Patagonia: [25, 20, 23, 30]
    meters:
      - {party: Blue, node: Patagonia, injection_mw: [92, 104, 100, 20]}
      - {party: Orange, node: Patagonia, extraction_mw: [50, 46, 54, 42]}
