# Textbook example 12.2: a double auction that trades 750 MW at 40.
version: 1
auction:
  offers:
    - {party: A, mw: 100, price: 0}
    - {party: A, mw: 100, price: 30}
    - {party: A, mw: 50, price: 50}
    - {party: B, mw: 100, price: 15}
    - {party: B, mw: 100, price: 40}
    - {party: B, mw: 50, price: 90}
    - {party: C, mw: 100, price: 0}
    - {party: C, mw: 100, price: 25}
    - {party: C, mw: 50, price: 65}
    - {party: D, mw: 50, price: 10}
    - {party: D, mw: 50, price: 20}
    - {party: D, mw: 100, price: 35}
  bids:
    - {party: P, mw: 100, price: 200}
    - {party: P, mw: 100, price: 175}
    - {party: P, mw: 50, price: 150}
    - {party: Q, mw: 100, price: 200}
    - {party: Q, mw: 50, price: 175}
    - {party: Q, mw: 50, price: 10}
    - {party: R, mw: 100, price: 200}
    - {party: R, mw: 100, price: 175}
    - {party: R, mw: 50, price: 15}
    - {party: S, mw: 100, price: 200}
    - {party: S, mw: 50, price: 175}
    - {party: S, mw: 50, price: 5}
