# Textbook example 12.3: the same offers against a day of inelastic load.
version: 1
extends: example-12-2.yaml
auction:
  bids: []
  loads:
    - party: load
      mw: [390, 375, 300, 275, 225, 300, 425, 550, 650, 750, 775, 825,
           810, 775, 750, 750, 825, 875, 925, 825, 750, 650, 450, 425]
