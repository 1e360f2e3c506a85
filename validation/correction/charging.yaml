# The note's curves of volume against charging flow.
format: 1
scenario: store.yaml
job: margin
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      delivery: [mixing-valve, {type: exchanger, return: 17 °C, approach: 3 K}]
  heaters.0.via.flow: {from: 0 l/h, to: 150 l/h, step: 10 l/h}
