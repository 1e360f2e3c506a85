# An inlet worse than any that the laboratory tank had: a share of the store is stirred whenever water is drawn.
format: 1
scenario: store.yaml
job: margin
set: {tank.inlet_mixing: {zone: 0.1}}
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      delivery: [mixing-valve, {type: exchanger, return: 17 °C, approach: 3 K}]
  tank.inlet_mixing.zone: [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5]
