# Textbook example 12.4: a full line splits the price into 30 and 90.
version: 1
auction:
  offers:
    - {party: A, mw: 100, price: 0, node: west}
    - {party: A, mw: 100, price: 30, node: west}
    - {party: A, mw: 50, price: 50, node: west}
    - {party: B, mw: 100, price: 15, node: east}
    - {party: B, mw: 100, price: 40, node: east}
    - {party: B, mw: 50, price: 90, node: east}
    - {party: C, mw: 100, price: 0, node: east}
    - {party: C, mw: 100, price: 25, node: east}
    - {party: C, mw: 50, price: 65, node: east}
    - {party: D, mw: 50, price: 10, node: west}
    - {party: D, mw: 50, price: 20, node: west}
    - {party: D, mw: 100, price: 35, node: west}
  loads:
    - {party: west load, mw: 225, node: west}
    - {party: east load, mw: 525, node: east}
  lines:
    - {from: west, to: east, limit_mw: 50}
